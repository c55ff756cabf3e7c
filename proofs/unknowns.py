"""The conditions on a graph of which everything is unknown, through the reading that asks z3."""

from collections.abc import Iterable, Mapping
from itertools import product
from typing import Any

import z3

from proofs.theorem import Term
from refimpl.conditions.fields import Condition, Over
from refimpl.conditions.registry import criteria_of
from refimpl.conditions.terms import Script, TermGraph, Terms, boolean, numeric
from refimpl.problems.instance import Settings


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

    def holding(self, conditions: Iterable[Condition[Terms]]) -> list[Term]:
        return [term for condition in conditions for term in self.truths_of(condition.holds)]

    def complete_graph(self, left: int, right: int) -> TermGraph:
        """Each pair may or may not be an edge, so smaller graphs are covered too."""
        tails, heads = zip(*product(range(left), range(right)), strict=True)
        return TermGraph(tails, heads, left, right, self.truths("edge", len(tails)))

    def accepted(
        self, problem: str, g: TermGraph, given: Mapping[str, Terms], settings: Settings
    ) -> tuple[list[Term], dict[str, Terms]]:
        """That the kernel accepts these fields with some witness, and that witness."""
        criteria: Any = criteria_of(problem)
        witness = {}
        for name, part in criteria.witness_parts(settings).items():
            sizes = {Over.WHOLE: 1, Over.LEFT: g.left_size, Over.RIGHT: g.right_size}
            witness[name] = self.vector(name, part, sizes[part.over])
        fields = {**given, **witness}
        return self.holding(
            [*criteria.feasible(g, fields), *criteria.optimal(g, fields, settings)]
        ), witness
