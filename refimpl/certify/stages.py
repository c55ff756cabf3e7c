"""Saying how far a method has come."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count

from refimpl.papers.steps import Step, also_watched
from refimpl.problems.progress import announce, listener


@contextmanager
def stage(name: str, advice: str = "") -> Iterator[None]:
    """What is announced inside is a detail of this stage."""
    tell = listener.get()
    announce(f"{name}\n{advice}")
    token = listener.set(tell and (lambda detail: tell(f"{name}, {detail}\n{advice}")))
    try:
        yield
    finally:
        listener.reset(token)


@contextmanager
def counting(counted: Step, words: str) -> Iterator[None]:
    """Announce `words`, with the next number in its braces, now and each time that a step ends."""
    numbers = count(1)

    def watch(step: Step, _: object) -> None:
        if step is counted:
            announce(words.format(next(numbers)))

    watch(counted, None)
    with also_watched(watch):
        yield
