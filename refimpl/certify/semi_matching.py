"""Solvers, the witness search and explanations for semi-matching."""

import numpy as np

from refimpl.certify.pairs import misused_pairs
from refimpl.certify.proposer import Solver
from refimpl.certify.symbolic import Diagrams, SymbolicProposer
from refimpl.conditions.exact import Violation
from refimpl.conditions.field_criteria import FieldStatement
from refimpl.conditions.fields import Over
from refimpl.explicit import brute_force
from refimpl.explicit.semi_matching import cost_reducing_paths, hungarian_style
from refimpl.papers.semi_matching import levels, optimal_semi_matching
from refimpl.problems.answers import Witness
from refimpl.problems.bipartite import SemiMatching
from refimpl.problems.edges import Edges, indices
from refimpl.problems.errors import some
from refimpl.problems.instance import Settings
from refimpl.problems.numbers import Indices, Rationals
from refimpl.relations.graph import SymbolicGraph
from refimpl.relations.priority import Priority

_BULK_FROM, _BULK_ROUNDS = 2000, 40


class SemiMatchingProposer(SymbolicProposer[SemiMatching]):
    def references(self) -> dict[str, Solver[SemiMatching]]:
        return {
            "cost-reducing-paths": cost_reducing_paths,
            "hungarian-style": hungarian_style,
            "brute-force": brute_force.semi_matching,
        }

    def run(self, graph: SymbolicGraph, settings: Settings, prefer: Priority) -> Diagrams:
        matching, phases = optimal_semi_matching(graph, prefer)
        statistics: dict[str, int | str] = {"algorithm": "reconstructed", "phases": phases}
        return Diagrams(matching, {"levels": levels(graph, matching)}, statistics)

    def explain(self, statement: FieldStatement[SemiMatching], violation: Violation) -> str:
        if violation.over is Over.LEFT and violation.index not in statement.edges.tails:
            return f"task {statement.instance.left.label(violation.index)} is on no machine"
        return misused_pairs(statement, violation)

    def search(self, statement: FieldStatement[SemiMatching]) -> Witness | str:
        """Spread each load, from the least up, to the machines that can pass a task towards it."""
        instance = statement.instance
        pairs, graph = statement.edges, instance.graph
        load = _loads(instance, pairs)
        if len(graph) > _BULK_FROM and (found := _levels_in_bulk(graph, pairs, load)) is not None:
            return Witness({"levels": Rationals(found)})
        machine_of = dict(zip(pairs.tails.tolist(), pairs.heads.tolist(), strict=True))
        suitors = Edges.of(graph.heads, graph.tails).merged(add=False).neighbours(len(load))
        level: dict[int, int] = {}
        move: dict[int, tuple[int, int]] = {}
        for root in sorted(range(len(load)), key=load.__getitem__):
            queue = [] if root in level else [root]
            level.setdefault(root, load[root])
            for machine in queue:
                if load[machine] >= load[root] + 2:
                    return _path_in_words(instance, load, move, machine)
                for task in suitors[machine]:
                    if machine_of[task] not in level:
                        level[machine_of[task]], move[machine_of[task]] = (
                            load[root],
                            (task, machine),
                        )
                        queue.append(machine_of[task])
        return Witness({"levels": Rationals(indices([level[m] for m in range(len(load))]))})


def _loads(instance: SemiMatching, pairs: Edges) -> list[int]:
    return list(np.bincount(pairs.heads, minlength=len(instance.right)).tolist())


def _levels_in_bulk(graph: Edges, pairs: Edges, load: list[int]) -> Indices | None:
    """The same levels by whole rounds in numpy, if the paths are short and none lowers the cost."""
    holders = pairs.heads[np.argsort(pairs.tails)][graph.tails]
    level, options = indices(load), graph.heads
    for _ in range(_BULK_ROUNDS):
        offered = level[options]
        lower = np.flatnonzero(offered < level[holders])
        if not len(lower):
            return level if (level + 1 >= load).all() else None
        np.minimum.at(level, holders[lower], offered[lower])
        may_fall = level[holders] > level.min()
        holders, options = holders[may_fall], options[may_fall]
    return None


def _path_in_words(
    instance: SemiMatching, load: list[int], move: dict[int, tuple[int, int]], heavy: int
) -> str:
    tasks, machines = instance.left, instance.right
    moves, machine = [], heavy
    while machine in move:
        task, onto = move[machine]
        moves.append(
            f"{tasks.label(task)} from {machines.label(machine)} to {machines.label(onto)}"
        )
        machine = onto
    return (
        f"moving {some(moves, 12)} lowers the cost by {load[heavy] - load[machine] - 1}: "
        f"machine {machines.label(heavy)} has load {load[heavy]}, "
        f"and {machines.label(machine)} only {load[machine]}"
    )


PROPOSER = SemiMatchingProposer()
