"""What solving, checking and verifying return."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction
from typing import Any, Generic, TypeVar

from refimpl import problems
from refimpl.problems.answers import Answer, Deviation
from refimpl.problems.echo import Echo, Notes
from refimpl.problems.errors import InputError
from refimpl.problems.instance import Instance
from refimpl.problems.nodes import Node
from refimpl.problems.numbers import show

InstanceT = TypeVar("InstanceT", covariant=True)  # noqa: PLC0105
AnswerT = TypeVar("AnswerT", covariant=True)  # noqa: PLC0105


class Verdict(StrEnum):
    CERTIFIED = "certified"
    REFUTED = "refuted"
    UNKNOWN = "unknown"


@dataclass(frozen=True)
class Run:
    """One method's part in a result."""

    method: str
    verdict: Verdict
    value: Fraction | None
    seconds: float
    statistics: dict[str, int | str]


@dataclass(frozen=True, repr=False)
class Result(Generic[InstanceT, AnswerT]):
    """A verdict with its evidence. `witness` proves `better` if there is one, else `answer`."""

    verdict: Verdict
    problem: str
    instance: InstanceT
    answer: AnswerT
    value: Fraction | None = None
    witness: dict[str, object] = field(default_factory=dict)
    checked_by: tuple[str, ...] = ()
    conditions: tuple[str, ...] = ()
    reason: str | None = None
    optimum: Fraction | None = None
    better: AnswerT | None = None
    deviations: list[Deviation] | None = None
    tolerance: Fraction | None = None
    gap: Fraction | None = None
    details: dict[str, object] = field(default_factory=dict)
    runs: tuple[Run, ...] = ()
    answer_notes: Notes | None = None

    @property
    def echo(self) -> Echo:
        """How the instance and the answer were read, and what was left unread."""
        return Echo.of(getattr(self.instance, "notes", Notes()), self.answer_notes)

    def min_cut(self, u: Node | None = None, v: Node | None = None) -> problems.trees.MinCut:
        """From the certified cut tree: the value and u's side. With no nodes, the least cut."""
        certified = self.better or (self.answer if self else None)
        tree = certified.tree if isinstance(certified, Answer) else None
        if tree is None or not isinstance(self.instance, Instance):
            raise InputError("only a result with a certified cut tree has minimum cuts to give")
        return problems.trees.min_cut_in(self.instance, tree, u, v)

    def __bool__(self) -> bool:
        """True only when certified, so that `assert check(...)` means what it says."""
        return self.verdict is Verdict.CERTIFIED

    def __repr__(self) -> str:
        value = "" if self.value is None else f", value {show(self.value)}"
        if self and self.tolerance is not None:
            value += f", within tolerance {show(self.tolerance)}"
        return f"<{self.problem} {self.verdict}{value}{f': {self.reason}' if self.reason else ''}>"


def undecided(instance: Any, answer: Any, reason: str) -> Result[Any, Any]:
    """The one verdict that anyone may give."""
    return Result(Verdict.UNKNOWN, instance.problem, instance, answer, reason=reason)
