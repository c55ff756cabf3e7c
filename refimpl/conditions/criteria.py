"""What each problem's file must say: feasible, optimal, value, and the parts of the witness."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar, Generic, NamedTuple, TypeVar

from refimpl.conditions.exact import Exactly, Violation, violations
from refimpl.conditions.fields import Condition, F
from refimpl.conditions.tolerance import Error
from refimpl.conditions.witness import Arithmetic, OnNumbers, Part
from refimpl.problems.answers import Claim, Deviation, Witness, used_edges
from refimpl.problems.instance import Instance, Settings
from refimpl.problems.numbers import show

InstanceT = TypeVar("InstanceT", bound=Instance)


class Optimum(NamedTuple):
    """An answer, with the witness under which it has met every condition."""

    statement: Statement[Any]
    witness: Witness

    @property
    def value(self) -> Fraction:
        return self.statement.value


class Facts(NamedTuple):
    """What a result says beyond its verdict. `verify` works it out again."""

    details: dict[str, object]
    deviations: list[Deviation] | None = None


class Criteria(ABC, Generic[InstanceT]):
    kind: type[InstanceT]
    one_optimum: ClassVar[bool] = True  # whether all right answers have the same value

    @abstractmethod
    def witness_parts(self, settings: Settings) -> dict[str, Part]: ...

    def parts_for(self, settings: Settings, claim: Claim) -> dict[str, Part]:
        """Those of the witness's parts that prove this claim."""
        return self.witness_parts(settings)

    @abstractmethod
    def statement(self, instance: InstanceT, claim: Claim) -> Statement[InstanceT]: ...

    def completed(self, claim: Claim, witness: Witness) -> Claim:
        """The claim with any part of the answer that the witness supplies."""
        return claim


class Statement(ABC, Generic[InstanceT]):
    """That one complete claim is right, as conditions."""

    def __init__(self, instance: InstanceT, claim: Claim) -> None:
        self.instance, self.claim, self.edges = instance, claim, used_edges(claim)
        self.conditions_run: dict[str, None] = {}

    @property
    @abstractmethod
    def value(self) -> Fraction: ...

    @property
    def value_if_any(self) -> Fraction | None:
        return None if self.instance.may_lack_optimum and self.claim.outcome else self.value

    def lent_to(self, claim: Claim) -> Claim:
        """The other claim, with what it needs of this one to be complete."""
        return claim if claim.edges is not None else replace(claim, edges=self.edges)

    @property
    @abstractmethod
    def size(self) -> int:
        """Roughly how many entries the conditions have."""

    @abstractmethod
    def feasible(self, on: Arithmetic[F]) -> Iterable[Condition[F]]: ...

    @abstractmethod
    def optimal(self, on: Arithmetic[F]) -> Iterable[Condition[F]]: ...

    @abstractmethod
    def place(self, violation: Violation) -> str: ...

    @abstractmethod
    def error(self, optimum: Optimum) -> Error | None:
        """How far the claim is off. None if rounding cannot be what is wrong."""

    @abstractmethod
    def facts(self, optimum: Optimum) -> Facts:
        """Of a feasible claim."""

    def confirms(self, key: str, stated: Any, optimum: Optimum) -> bool:
        """Whether a detail that `facts` does not give in this form is true all the same."""
        return False

    def first_violation(self, conditions: Iterable[Condition[Exactly]]) -> Violation | None:
        for condition in conditions:
            self.conditions_run[condition.name] = None
            for violation in violations([condition]):
                return violation
        return None

    @cached_property
    def infeasibility(self) -> Violation | None:
        return self.first_violation(self.feasible(OnNumbers(Witness())))

    def shortfall(self, witness: Witness) -> str | None:
        """Why the witness does not prove this feasible claim optimal."""
        violation = self.first_violation(self.optimal(OnNumbers(witness)))
        return None if violation is None else self.in_words(violation)

    def shortfall_beside(self, optimum: Optimum) -> str | None:
        """By complementary slackness, one optimal answer's witness fits every other."""
        return self.shortfall(optimum.witness)

    @property
    def denies_a_full_matching(self) -> bool:
        """Whether the claim is that there is none, though its own pairs are one."""
        return bool(self.claim.infeasible) and self.instance.is_full(len(self.edges))

    def misstatement(self) -> str | None:
        if self.denies_a_full_matching:
            return self.instance.when_full
        claimed = self.claim.value
        if claimed is None or claimed == self.value:
            return None
        return f"the value is {show(self.value)}, not the claimed {show(claimed)}"

    def in_words(self, violation: Violation) -> str:
        return f"the condition {violation.name} fails at {self.place(violation)}"
