"""The one rule for input that can be read in several ways: all that fit must agree."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from refimpl.problems.echo import Notes
from refimpl.problems.errors import AmbiguityError

Meaning = TypeVar("Meaning")


@dataclass(frozen=True)
class Interpretation(Generic[Meaning]):
    """One way to read an input that has the form for it."""

    words: str  # completes "this may be ..."
    flag: str  # what picks it, such as "--format matrix"
    meaning: Meaning
    notes: Notes = field(default_factory=Notes)  # for the echo, if it is taken


def agreed(
    fitting: Sequence[Interpretation[Meaning]],
    key: Callable[[Meaning], object] = lambda meaning: meaning,
    subject: str = "this",
) -> Interpretation[Meaning]:
    """The first of one or more, if all mean the same by `key`. The likelier is never picked."""
    if len(fitting) == 1:
        return fitting[0]
    keys = [key(one.meaning) for one in fitting]
    distinct = [one for place, one in enumerate(fitting) if keys[place] not in keys[:place]]
    if len(distinct) == 1:
        return distinct[0]
    options = [f"{one.words} ({one.flag})" for one in fitting]
    error = AmbiguityError(
        f"{subject} may be {', '.join(options[:-1])} or {options[-1]}; say which"
    )
    error.flags = tuple(one.flag for one in fitting)
    raise error
