"""The conditions on a graph of which everything is unknown, through the reading that asks z3.

A theorem knows no more than the kernel does. Each node may or may not exist, and a condition binds
only on the domain that it declares. A set in a witness is any numbers at all.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

import z3

from proofs.theorem import Obligation, Term
from refimpl.conditions.fields import Condition, Over
from refimpl.conditions.registry import criteria_of
from refimpl.conditions.terms import Script, TermGraph, Terms, boolean, numeric
from refimpl.problems.instance import Settings

Pairs = Sequence[tuple[int, int]]


def criteria_for(problem: object) -> Any:
    """A problem by its name, or the criteria of one of its options."""
    return criteria_of(problem) if isinstance(problem, str) else problem


def ones(size: int) -> Terms:
    return Terms([1] * size)


def marking(place: int, size: int) -> Terms:
    return Terms([int(other == place) for other in range(size)])


@dataclass(frozen=True, eq=False)
class OpenGraph(TermGraph):
    """`domains` marks the entries that exist. A graph that is not bipartite has no RIGHT."""

    domains: Mapping[Over, Terms]

    def domain_of(self, values: Terms, over: Over) -> Terms:
        """A field that does not fit its declared domain is read nowhere."""
        domain, size = self.domains.get(over, ones(0)), len(values.entries)
        return domain if len(domain.entries) == size else ones(size) * 0

    def total(self, values: Terms, over: Over) -> Terms:
        return super().total(values * self.domain_of(values, over), over)

    def required(self, condition: Condition[Terms]) -> Terms:
        return self.domain_of(condition.holds, condition.over).implies(condition.holds)


def graph_on(pairs: Pairs, edges: Terms, left: Terms, right: Terms | None = None) -> OpenGraph:
    """As in an implicit graph, what is offered as an edge is one only if both its ends exist."""
    tails, heads = [u for u, _ in pairs], [v for _, v in pairs]
    domains = {Over.WHOLE: ones(1), Over.PAIRS: ones(len(pairs)), Over.LEFT: left}
    if right is not None:
        domains[Over.RIGHT] = right
    at_heads = domains.get(Over.RIGHT, left)
    g = TermGraph(tails, heads, len(left.entries), len(at_heads.entries), edges)
    is_edge = edges & g.at_tail(left) & g.at_head(at_heads)
    return OpenGraph(tails, heads, g.left_size, g.right_size, is_edge, domains)


class Unknowns(Script):
    def __init__(self) -> None:
        super().__init__("a theorem")

    def parsed(self, texts: Iterable[str]) -> list[Term]:
        return list(z3.parse_smt2_string("".join([*self.lines, *(f"(assert {t})" for t in texts)])))

    def truths_of(self, field: Terms) -> list[Term]:
        return self.parsed(map(boolean, field.entries))

    def numbers_of(self, field: Terms) -> list[Term]:
        return [
            term.arg(0) for term in self.parsed(f"(<= {numeric(e)} 0.0)" for e in field.entries)
        ]

    def counts(self, name: str, size: int) -> Terms:
        """Any whole numbers from 0 up."""
        wholes = self._declare(name, size, "Int")
        return Terms([f"(to_real (abs {whole}))" for whole in wholes])

    def holding(self, g: OpenGraph, conditions: Iterable[Condition[Terms]]) -> list[Term]:
        return [term for condition in conditions for term in self.truths_of(g.required(condition))]

    def any_graph(self, pairs: Pairs, left: int, right: int | None = None) -> OpenGraph:
        """Each node and each edge may be absent, so smaller graphs are covered too."""
        rights = None if right is None else self.truths("right", right)
        return graph_on(pairs, self.truths("edge", len(pairs)), self.truths("left", left), rights)

    def bipartite_graph(self, left: int, right: int) -> OpenGraph:
        return self.any_graph(list(product(range(left), range(right))), left, right)

    def network(self, nodes: int) -> tuple[OpenGraph, dict[str, Terms]]:
        """With node 0 as the source and node 1 as the sink, and the instance's fields."""
        pairs = list(product(range(nodes), range(nodes)))
        exists = Terms([1, 1, *self.truths("node", nodes - 2).entries])
        g = graph_on(pairs, self.truths("edge", len(pairs)), exists)
        return g, {
            "weight": self.numbers("capacity", len(pairs)) * g.is_edge,
            "unlimited": self.truths("unlimited", len(pairs)) & g.is_edge,
            "is_source": marking(0, nodes),
            "is_sink": marking(1, nodes),
        }

    def accepted(
        self, problem: object, g: OpenGraph, given: Mapping[str, Terms], settings: Settings
    ) -> tuple[list[Term], dict[str, Terms]]:
        """That the kernel accepts these fields with some witness, and that witness."""
        criteria = criteria_for(problem)
        sizes = {Over.WHOLE: 1, Over.LEFT: g.left_size, Over.RIGHT: g.right_size}
        witness = {
            name: self.numbers(name, sizes[part.over])
            for name, part in criteria.witness_parts(settings).items()
        }
        fields = {**given, **witness}
        conditions = [*criteria.feasible(g, fields), *criteria.proved(g, fields, settings)]
        return self.holding(g, conditions), witness

    def lists_no_pair_twice(
        self, problem: object, g: OpenGraph, given: Mapping[str, Terms] | None = None
    ) -> Obligation:
        """Of any counts. After this a theorem may take amounts as truths, and so stay linear."""
        criteria = criteria_for(problem)
        counts = self.counts("count", len(g.tails))
        feasible = self.holding(g, criteria.feasible(g, {**(given or {}), "amount": counts}))
        amounts = self.numbers_of(counts)
        goal = z3.And([z3.Or(amount == 0, amount == 1) for amount in amounts])
        return Obligation(feasible, goal, (sum(amounts) > 0,))
