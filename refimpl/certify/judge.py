"""What a problem must supply to be solved and judged, and one answer on trial."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import ClassVar, Generic, NamedTuple, TypeAlias, TypeVar

from refimpl.certify.layout import Layout
from refimpl.certify.options import Options
from refimpl.certify.result import Deviation
from refimpl.certify.smt import Script
from refimpl.conditions.exact import Exactly, Violation, violations
from refimpl.conditions.fields import Condition, F, Graph, Over
from refimpl.conditions.tolerance import relative_error
from refimpl.problems.answers import Claim, Shape, Solution, Witness
from refimpl.problems.edges import Edges
from refimpl.problems.instance import Instance, Settings
from refimpl.problems.numbers import Exact, show

InstanceT = TypeVar("InstanceT", bound=Instance)
Solver: TypeAlias = Callable[[InstanceT], Solution]

SMALL = 400  # edges and nodes together; up to here z3 costs less than starting Python


class Proof(NamedTuple):
    """An answer that the exact checker has accepted."""

    claim: Claim
    witness: Witness
    value: Fraction
    conditions: tuple[str, ...]


class Error(NamedTuple):
    """How far an answer is off, relative to the optimum, and the largest cause in words."""

    gap: Fraction
    cause: str | None


@dataclass(frozen=True)
class Findings:
    """What more there is to say of an answer, beyond the verdict."""

    details: dict[str, object]
    deviations: list[Deviation] | None = None


class Judge(ABC, Generic[InstanceT]):
    kind: type[InstanceT]
    heuristics: ClassVar[tuple[str, ...]] = ()  # methods that may be wrong without being broken
    one_optimum: ClassVar[bool] = True  # whether all right answers have the same value

    @abstractmethod
    def methods(self, options: Options) -> dict[str, Solver[InstanceT]]:
        """The solvers by name. `explicit` means the first."""

    @abstractmethod
    def witness_shapes(self, settings: Settings) -> dict[str, Shape]: ...

    @abstractmethod
    def trial(self, instance: InstanceT, claim: Claim) -> Trial: ...

    @abstractmethod
    def search(self, instance: InstanceT, claim: Claim) -> Witness | str:
        """For a feasible claim, a witness, or in words how to do better. Not trusted."""

    def findings(
        self, instance: InstanceT, claim: Claim, best: Proof, options: Options
    ) -> Findings:
        return Findings({})

    def completed(self, claim: Claim, witness: Witness) -> Claim:
        """The claim with any part of the answer that the witness supplies."""
        return claim

    def with_value(self, instance: InstanceT, value: Exact, options: Options) -> Claim | None:
        """Unless `one_optimum`: a right answer of this value, if there is one."""
        return None


class Trial(ABC):
    """One complete claim under the conditions. Each test gives None, or the fault in words."""

    def __init__(self, claim: Claim) -> None:
        self.claim = claim
        self.conditions: dict[str, None] = {}  # those that were run, in order

    @property
    @abstractmethod
    def value(self) -> Fraction: ...

    @property
    @abstractmethod
    def is_small(self) -> bool: ...

    @abstractmethod
    def infeasibility(self) -> str | None: ...

    @abstractmethod
    def shortfall(self, witness: Witness) -> str | None:
        """Why the witness does not prove this feasible claim optimal."""

    @abstractmethod
    def query(self) -> str:
        """The conditions with the witness left unknown: satisfiable just if the claim is right."""

    def shortfall_beside(self, best: Proof) -> str | None:
        """By complementary slackness, one optimal answer's witness fits every other."""
        return self.shortfall(best.witness)

    def error(self, best: Proof) -> Error | None:
        """None if rounding cannot be what is wrong."""
        return None

    def misstatement(self) -> str | None:
        claimed = self.claim.value
        if claimed is None or claimed == self.value:
            return None
        return f"the value is {show(self.value)}, not the claimed {show(claimed)}"

    def first_violation(self, conditions: Iterable[Condition[Exactly]]) -> Violation | None:
        for condition in conditions:
            self.conditions[condition.name] = None
            for violation in violations([condition]):
                return violation
        return None


class FieldJudge(Judge[InstanceT]):
    """A problem whose conditions read one graph, with named fields on it.

    The fields are `weight`, `unlimited`, `is_loop`, the answer's `amount`, and the witness.
    """

    value_divisor: ClassVar[int] = 1

    @abstractmethod
    def feasible(self, g: Graph[F], f: Mapping[str, F]) -> Iterable[Condition[F]]: ...

    @abstractmethod
    def optimal(
        self, g: Graph[F], f: Mapping[str, F], settings: Settings
    ) -> Iterable[Condition[F]]: ...

    @abstractmethod
    def value(self, g: Graph[F], f: Mapping[str, F]) -> F:
        """The value, times `value_divisor`."""

    def trial(self, instance: InstanceT, claim: Claim) -> Trial:
        return FieldTrial(self, instance, claim)

    def layout(self, instance: InstanceT, claim: Claim) -> Layout:
        used = used_edges(claim) if instance.directed else used_edges(claim).undirected()
        return Layout.of(instance.graph, used, len(instance.left), len(instance.right))

    def explain(self, trial: FieldTrial[InstanceT], violation: Violation) -> str | None:
        """A sentence for an infeasible answer that says more than the condition's name."""
        return None

    def error(self, trial: FieldTrial[InstanceT], best: Proof) -> Error | None:
        """Where the answer itself holds no number, only its stated value can be rounded."""
        claimed = trial.claim.value
        if claimed is None or trial.infeasibility() or trial.shortfall_beside(best):
            return None
        gap = relative_error(claimed - trial.value, trial.value, trial.instance.graph.weights)
        return Error(gap, trial.misstatement())


class FieldTrial(Trial, Generic[InstanceT]):
    def __init__(self, judge: FieldJudge[InstanceT], instance: InstanceT, claim: Claim) -> None:
        super().__init__(claim)
        self.judge, self.instance = judge, instance
        self.layout = judge.layout(instance, claim)

    @cached_property
    def value(self) -> Fraction:
        return self.judge.value(self.layout.graph, self.layout.fields)[0] / self.judge.value_divisor

    @property
    def is_small(self) -> bool:
        g = self.layout.graph
        return len(g.tails) + g.left_size + g.right_size <= SMALL

    def infeasibility(self) -> str | None:
        violation = self.first_violation(self.judge.feasible(self.layout.graph, self.layout.fields))
        if violation is None:
            return None
        return self.judge.explain(self, violation) or self._name_and_place(violation)

    def shortfall(self, witness: Witness) -> str | None:
        fields = self.layout.with_fields(witness.vectors)
        conditions = self.judge.optimal(self.layout.graph, fields, self.instance.settings)
        violation = self.first_violation(conditions)
        return None if violation is None else self._name_and_place(violation)

    def error(self, best: Proof) -> Error | None:
        return self.judge.error(self, best)

    def query(self) -> str:
        script = Script(f"{self.instance.problem}: satisfiable if and only if the answer is right")
        g, fields = self.layout.as_terms()
        for name, shape in self.judge.witness_shapes(self.instance.settings).items():
            size = 1 if shape is Shape.NUMBER else len(shape.nodes(self.instance))
            fields[name] = (script.truths if shape.is_set else script.numbers)(name, size)
        script.require(self.judge.feasible(g, fields))
        script.require(self.judge.optimal(g, fields, self.instance.settings))
        return script.text()

    def place(self, violation: Violation) -> str:
        instance, index = self.instance, violation.index
        if violation.over is Over.PAIRS:
            return instance.pair_label(*self.layout.pair(index))
        if violation.over is Over.RIGHT:
            return f"right node {instance.right.label(index)}"
        return f"{'left ' if instance.bipartite else ''}node {instance.left.label(index)}"

    def _name_and_place(self, violation: Violation) -> str:
        return f"the condition {violation.name} fails at {self.place(violation)}"


def used_edges(claim: Claim) -> Edges:
    assert claim.edges is not None, "only a complete claim goes on trial"
    return claim.edges
