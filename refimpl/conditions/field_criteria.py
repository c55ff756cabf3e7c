"""Criteria whose conditions read one graph, so that they serve implicit graphs too."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from functools import cached_property
from typing import ClassVar

from refimpl.conditions.criteria import Criteria, Facts, InstanceT, Optimum, Statement
from refimpl.conditions.exact import Violation
from refimpl.conditions.fields import Condition, F, Graph, Measurable, Over
from refimpl.conditions.layout import Layout
from refimpl.conditions.tolerance import Error, relative_error
from refimpl.conditions.witness import Arithmetic, in_range
from refimpl.problems.answers import Claim, used_edges
from refimpl.problems.instance import Settings


class FieldCriteria(Criteria[InstanceT]):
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

    def proved(self, g: Graph[F], f: Mapping[str, F], settings: Settings) -> Iterator[Condition[F]]:
        """All that is asked of a witness."""
        yield from in_range(self.witness_parts(settings), f)
        yield from self.optimal(g, f, settings)

    def statement(self, instance: InstanceT, claim: Claim) -> FieldStatement[InstanceT]:
        return FieldStatement(self, instance, claim)

    def layout(self, instance: InstanceT, claim: Claim) -> Layout:
        used = used_edges(claim) if instance.directed else used_edges(claim).undirected()
        return Layout.of(instance.graph, used, len(instance.left), len(instance.right))

    def may_be_rounding(self, statement: FieldStatement[InstanceT], optimum: Optimum) -> bool:
        """Whether a tolerance may cover this feasible answer. By default, only its stated value."""
        return statement.shortfall_beside(optimum) is None

    def error(self, statement: FieldStatement[InstanceT], optimum: Optimum) -> Error | None:
        if statement.infeasibility or not self.may_be_rounding(statement, optimum):
            return None
        right = optimum.value if self.one_optimum else statement.value
        claimed, weights = statement.claim.value, statement.instance.graph.weights
        gap = relative_error(statement.value - right, right, weights)
        misstated = relative_error(0 if claimed is None else claimed - right, right, weights)
        return Error(misstated, statement.misstatement()) if misstated > gap else Error(gap, None)

    def details(self, statement: FieldStatement[InstanceT], optimum: Optimum) -> dict[str, object]:
        """Of a listed answer, by node."""
        return {}

    def figures(self, g: Measurable[F], f: Mapping[str, F]) -> dict[str, object]:
        """Of any answer, listed or implicit."""
        return {}


class FieldStatement(Statement[InstanceT]):
    def __init__(self, criteria: FieldCriteria[InstanceT], instance: InstanceT, claim: Claim):
        super().__init__(instance, claim)
        self.criteria, self.layout = criteria, criteria.layout(instance, claim)

    @cached_property
    def value(self) -> Fraction:
        scaled = self.criteria.value(self.layout.graph, self.layout.fields)
        return scaled[0] / self.criteria.value_divisor

    @property
    def size(self) -> int:
        g = self.layout.graph
        return len(g.tails) + g.left_size + g.right_size

    def known_fields(self, on: Arithmetic[F]) -> dict[str, F]:
        return {name: on.known(values) for name, values in self.layout.fields.items()}

    def feasible(self, on: Arithmetic[F]) -> Iterable[Condition[F]]:
        return self.criteria.feasible(on.graph(self.layout.graph), self.known_fields(on))

    def optimal(self, on: Arithmetic[F]) -> Iterable[Condition[F]]:
        fields, settings = self.known_fields(on), self.instance.settings
        for name, part in self.criteria.witness_parts(settings).items():
            fields[name] = on.vector(name, part, part.length(self.instance))
        return self.criteria.proved(on.graph(self.layout.graph), fields, settings)

    def place(self, violation: Violation) -> str:
        instance, index = self.instance, violation.index
        if violation.over is Over.PAIRS:
            return instance.pair_label(*self.layout.pair(index))
        if violation.over is Over.RIGHT:
            return f"right node {instance.right.label(index)}"
        return f"{'left ' if instance.bipartite else ''}node {instance.left.label(index)}"

    def error(self, optimum: Optimum) -> Error | None:
        return None if self.denies_a_full_matching else self.criteria.error(self, optimum)

    def facts(self, optimum: Optimum) -> Facts:
        figures = self.criteria.figures(self.layout.graph, self.layout.fields)
        return Facts(self.criteria.details(self, optimum) | figures)
