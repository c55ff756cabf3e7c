"""The judge of semi-matching."""

from collections.abc import Iterable, Mapping
from fractions import Fraction

import numpy as np

from refimpl.certify.judge import FieldTrial, Findings, Proof, Solver, used_edges
from refimpl.certify.options import Options
from refimpl.certify.pairs import misused_pairs
from refimpl.certify.symbolic import Diagram, Diagrams, SymbolicJudge, as_table
from refimpl.conditions.exact import Violation
from refimpl.conditions.fields import Condition, F, Graph, Over
from refimpl.conditions.semi_matching import is_balanced, is_semi_matching, twice_the_cost
from refimpl.explicit import brute_force
from refimpl.explicit.semi_matching import cost_reducing_paths, hungarian_style
from refimpl.papers.semi_matching import levels, optimal_semi_matching
from refimpl.problems.answers import Claim, Shape, Witness
from refimpl.problems.bipartite import SemiMatching
from refimpl.problems.edges import Edges, indices
from refimpl.problems.errors import some
from refimpl.problems.instance import Settings
from refimpl.problems.numbers import Rationals
from refimpl.relations.graph import SymbolicGraph
from refimpl.relations.priority import Priority
from refimpl.relations.variables import x


class SemiMatchingJudge(SymbolicJudge[SemiMatching]):
    kind = SemiMatching
    value_divisor = 2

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

    def witness_shapes(self, settings: Settings) -> dict[str, Shape]:
        return {"levels": Shape.RIGHT_NUMBERS}

    def feasible(self, g: Graph[F], f: Mapping[str, F]) -> Iterable[Condition[F]]:
        return is_semi_matching(g, f["amount"])

    def optimal(
        self, g: Graph[F], f: Mapping[str, F], settings: Settings
    ) -> Iterable[Condition[F]]:
        return is_balanced(g, f["amount"], f["levels"])

    def value(self, g: Graph[F], f: Mapping[str, F]) -> F:
        return twice_the_cost(g, f["amount"])

    def explain(self, trial: FieldTrial[SemiMatching], violation: Violation) -> str:
        if violation.over is Over.LEFT and violation.index not in used_edges(trial.claim).tails:
            return f"task {trial.instance.left.label(violation.index)} is on no machine"
        return misused_pairs(trial, violation)

    def search(self, instance: SemiMatching, claim: Claim) -> Witness | str:
        """Spread each load, from the least up, to the machines that can pass a task towards it."""
        pairs, graph = used_edges(claim), instance.graph
        load = _loads(instance, pairs)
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

    def findings(
        self, instance: SemiMatching, claim: Claim, best: Proof, options: Options
    ) -> Findings:
        load = _loads(instance, used_edges(claim))
        spread = _load_summary(len(load), sum(load), sum(k * k for k in load), max(load, default=0))
        return Findings(
            {"loads": [list(row) for row in zip(instance.right, load, strict=True)], **spread}
        )

    def implicit_details(self, graph: SymbolicGraph, answer: Diagram) -> dict[str, object]:
        load = as_table(answer).sum_over(x)
        sums = load.total(), (load * load).total()
        return _load_summary(graph.right.count(), *sums, load.maximum(graph.right))


def _load_summary(machines: int, total: int, squares: int, makespan: int) -> dict[str, object]:
    variance = Fraction(squares * machines - total**2, max(machines, 1) ** 2)
    return {"cost": Fraction(squares + total, 2), "makespan": makespan, "variance": variance}


def _loads(instance: SemiMatching, pairs: Edges) -> list[int]:
    return list(np.bincount(pairs.heads, minlength=len(instance.right)).tolist())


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
