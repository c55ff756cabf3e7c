"""Running a paper's algorithm on a listed graph: encode, run, decode."""

from abc import abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import ClassVar, TypeAlias

import numpy as np

from refimpl.certify.options import Options
from refimpl.certify.proposer import Proposer, Solver
from refimpl.conditions.criteria import InstanceT
from refimpl.conditions.field_criteria import FieldStatement
from refimpl.conditions.registry import criteria_of
from refimpl.conditions.witness import NUMBER, Part
from refimpl.problems.answers import Claim, Solution, Witness
from refimpl.problems.edges import Edges
from refimpl.problems.instance import Settings
from refimpl.problems.numbers import Rationals, integers
from refimpl.relations.codec import tuples_of, values_of
from refimpl.relations.graph import SymbolicGraph, encode
from refimpl.relations.priority import PROXIMITIES, Priority
from refimpl.relations.relation import Relation
from refimpl.relations.table import Diagram, as_table


@dataclass(frozen=True, eq=False)
class Diagrams:
    """An algorithm's outcome: pairs or a flow over x and y, and the parts of the witness."""

    answer: Diagram
    witness: dict[str, Diagram]
    statistics: dict[str, int | str]


Algorithm: TypeAlias = Callable[[SymbolicGraph, Settings, Priority], Diagrams]


class SymbolicProposer(Proposer[InstanceT, FieldStatement[InstanceT]]):
    """A problem that one of the papers solves on diagrams."""

    default_priority: ClassVar[str] = "relative"

    @abstractmethod
    def references(self) -> dict[str, Solver[InstanceT]]:
        """The explicit solvers by name, the default first."""

    @abstractmethod
    def run(self, graph: SymbolicGraph, settings: Settings, prefer: Priority) -> Diagrams: ...

    def algorithms(self) -> dict[str, Algorithm]:
        """The methods that run on diagrams, by name. `symbolic` is the paper's."""
        return {"symbolic": self.run}

    def encoded(self, instance: InstanceT) -> tuple[SymbolicGraph, Settings]:
        return encode(instance.graph, len(instance.left), len(instance.right)), instance.settings

    def methods(self, options: Options) -> dict[str, Solver[InstanceT]]:
        return self.references() | {
            name: partial(self.solve_listed, options=options, method=name)
            for name in self.algorithms()
        }

    def solve_diagrams(
        self, graph: SymbolicGraph, settings: Settings, options: Options, method: str = "symbolic"
    ) -> Diagrams:
        space = graph.space
        space.operations, space.budget = 0, options.budget
        priority = options.priority or self.default_priority
        try:
            found = self.algorithms()[method](
                graph, settings, Priority(space, PROXIMITIES[priority])
            )
        finally:
            space.budget = None
        found.statistics.update(space.statistics(), priority=priority)
        return found

    def solve_listed(
        self, instance: InstanceT, options: Options, method: str = "symbolic"
    ) -> Solution:
        found = self.solve_diagrams(*self.encoded(instance), options, method)
        scale = instance.graph.weights.denominator
        vectors = {
            name: _vector(found.witness[name], part, len(part.nodes(instance)), scale)
            for name, part in criteria_of(instance.problem).witness_parts(instance.settings).items()
        }
        return Solution(Claim(_listed(found.answer, scale)), Witness(vectors), found.statistics)


def _listed(answer: Diagram, scale: int) -> Edges:
    if isinstance(answer, Relation):
        tails, heads = tuples_of(answer)
        return Edges.of(tails, heads)
    tails, heads = tuples_of(answer != 0)
    return Edges.of(tails, heads, Rationals(values_of(answer, (tails, heads)), scale))


def _vector(diagram: Diagram, part: Part, size: int, scale: int) -> Rationals:
    if part == NUMBER:
        return Rationals(integers([as_table(diagram).at()]), scale)
    return Rationals(values_of(as_table(diagram), [np.arange(size)]), 1 if part.is_set else scale)
