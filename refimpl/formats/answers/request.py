"""What a shape is given to read an answer with, and what a shape is."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, NamedTuple, TypeVar

from refimpl.problems.answers import Answer
from refimpl.problems.echo import Notes
from refimpl.problems.errors import require_one_of
from refimpl.problems.instance import Instance

BASES = ("0", "1", "names")
Found = TypeVar("Found")


@dataclass(frozen=True)
class AnswerHints:
    """What the user says of an answer that cannot say it itself."""

    shape: str | None = None
    base: int | str | None = None
    tolerance: Fraction | None = None
    # Shapes to try first, such as those in which an audited solver answered the plain graphs.
    settled: tuple[str, ...] | None = None

    def __post_init__(self) -> None:
        if self.base is not None:
            require_one_of("--answer-base", str(self.base), BASES)

    @property
    def first_number(self) -> int | None:
        return None if self.base in (None, "names") else int(str(self.base))


@dataclass(frozen=True)
class AnswerRequest:
    """A strict request asks for a shape's full form, which tells it from the others.

    A lenient one takes whatever the shape can read. It serves a shape that the user names, and a
    broken answer that has the full form of none.
    """

    instance: Instance
    hints: AnswerHints
    strict: bool = True
    is_json_shape: bool = False  # rows of the documented width, under their own key
    is_under_key: bool = False  # its key says which part it is
    beside_value: bool = False
    notes: Notes = field(default_factory=Notes)
    fitted: set[str] = field(default_factory=set)  # the names of all shapes that fitted
    shared: dict[object, tuple[Any, Notes]] = field(default_factory=dict)

    def afresh(self) -> AnswerRequest:
        """For a trial reading, whose notes may be thrown away."""
        return replace(self, notes=Notes())

    def once(self, step: Callable[[Any, AnswerRequest], Found], given: object) -> Found:
        """A costly step that several shapes take in one round over the same input."""
        if step not in self.shared:
            trial = self.afresh()
            self.shared[step] = step(given, trial), trial.notes
        found: Found
        found, notes = self.shared[step]
        self.notes.add(notes)
        return found

    def lenient(self) -> AnswerRequest:
        return replace(self, strict=False)

    @property
    def sides(self) -> tuple[int, int]:
        return len(self.instance.left), len(self.instance.right)


class AnswerShape(NamedTuple):
    name: str
    part: str  # "pairs", "flow", "cut" or "tree"
    words: str
    read: Callable[[Any, AnswerRequest], Answer | None]  # None if the input lacks this form
    reads_json_shape: bool = False
