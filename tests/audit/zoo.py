"""Solvers that are subtly wrong, each in a way seen in real code. The audit must catch them all."""

from collections import Counter, defaultdict
from fractions import Fraction
from functools import partial
from itertools import combinations
from unittest.mock import patch

import networkx as nx

import refimpl
from refimpl.explicit.general_matching import edmonds
from refimpl.explicit.general_matching.blossoms import Nesting
from refimpl.explicit.general_matching.primal_dual import PrimalDual
from refimpl.kernel.documents import instance_from
from refimpl.papers.errata import PRINTED
from refimpl.problems.answers import answer_of
from refimpl.review.replays import printed_claim
from refimpl.review.specs import ALGORITHMS, read_spec
from tests.audit import priced_zoo, textbook

ZOO = {}


def wrong_at(problem, **options):
    def register(solver):
        ZOO[solver.__name__] = problem, solver, options
        return solver

    return register


def right(graph, **changes):
    return refimpl.solve(instance_from(graph | changes), prover="exact").answer


@wrong_at("assignment")
def zero_is_no_edge(graph):
    return right(graph, edges=[edge for edge in graph["edges"] if edge[2]])


@wrong_at("assignment")
def rounds_to_doubles(graph):
    return right(graph, edges=[(u, v, float(w)) for u, v, w in graph["edges"]])


@wrong_at("assignment")
def forbids_with_a_million(graph):
    weights = {(u, v): w for u, v, w in graph["edges"]}
    forbidden = 10**6 if graph["minimize"] else -(10**6)
    padded = [(u, v, weights.get((u, v), forbidden)) for u in graph["left"] for v in graph["right"]]
    return {"pairs": [pair for pair in right(graph, edges=padded).pairs if pair in weights]}


def _without(graph, *keys):
    return {key: part for key, part in graph.items() if key not in keys}


def _copies(graph, side):
    places = dict(graph.get(f"{side}_capacity", ()))
    return {node: [(node, n) for n in range(places.get(node, 1))] for node in graph[side]}


@wrong_at("assignment", left_capacity=True, right_capacity=True)
def copies_the_nodes_of_both_sides(graph):
    """Right for one side alone. For both, it can take a pair twice."""
    left, right_nodes = _copies(graph, "left"), _copies(graph, "right")
    edges = [(a, b, w) for u, v, w in graph["edges"] for a in left[u] for b in right_nodes[v]]
    plain = _without(graph, "left", "right", "left_capacity", "right_capacity")
    return {"pairs": [(a[0], b[0]) for a, b in right(plain, edges=edges).pairs]}


@wrong_at("assignment", right_capacity=True)
def no_places_means_one(graph):
    return right(graph, right_capacity=[(v, n or 1) for v, n in graph.get("right_capacity", ())])


@wrong_at("assignment", right_capacity=True)
def fills_places_round_by_round(graph):
    room, pairs = {v: len(copies) for v, copies in _copies(graph, "right").items()}, {}
    while True:
        edges = [e for e in graph["edges"] if e[0] not in pairs and room[e[1]]]
        if not (more := right(_without(graph, "right_capacity"), edges=edges).pairs):
            return {"pairs": list(pairs.items())}
        pairs.update(more)
        room.update({v: room[v] - 1 for _, v in more})


@wrong_at("assignment", unmatched=True)
def drops_dear_pairs_afterwards(graph):
    """As trackers often do: a full assignment first, and the threshold after it."""
    sign, weights = -1 if graph["minimize"] else 1, {(u, v): w for u, v, w in graph["edges"]}
    pairs = right(_without(graph, "unmatched"), any_size=False).pairs
    return {"pairs": [p for p in pairs if sign * (weights[p] - 2 * graph["unmatched"]) >= 0]}


@wrong_at("assignment", unmatched=True)
def charges_one_side_only(graph):
    return {"pairs": right(graph, unmatched=Fraction(graph["unmatched"]) / 2).pairs}


def places_in_a_byte(graph):
    places = [(v, n % 256) for v, n in graph.get("right_capacity", ())]
    return {"pairs": right(graph, right_capacity=places).pairs}


def augmenting(graph, depth=99, keeps_marks=False, gives_up=False):
    mate, seen = {}, set()

    def place(u, depth):
        for v in (v for t, v in graph["edges"] if t == u and depth):
            if v not in seen:
                seen.add(v)
                if v not in mate or place(mate[v], depth - 1):
                    mate[v] = u
                    return True
        return False

    for u in graph["left"]:
        seen = seen if keeps_marks else set()
        if not place(u, depth) and gives_up:
            break
    return {"pairs": [(u, v) for v, u in mate.items()]}


@wrong_at("matching")
def paths_of_five_edges_at_most(graph):
    return augmenting(graph, depth=3)


@wrong_at("matching")
def never_clears_its_marks(graph):
    return augmenting(graph, keeps_marks=True)


@wrong_at("matching")
def stops_at_the_first_failure(graph):
    return augmenting(graph, gives_up=True)


def balancing(graph, moves, heaviest_only=False):
    """Start greedily, then take cost-reducing paths of up to `moves` moves."""
    options, machine_of, load = defaultdict(list), {}, Counter()
    for task, machine in graph["edges"]:
        options[task].append(machine)
    for task in graph["left"]:
        machine_of[task] = min(options[task], key=load.__getitem__)
        load[machine_of[task]] += 1

    def relieve(origin):
        paths = {origin: []}
        for machine in (queue := [origin]):
            if load[machine] <= load[origin] - 2:
                machine_of.update(paths[machine])
                load.update({origin: -1, machine: 1})
                return True
            for task in (t for t, m in machine_of.items() if m == machine):
                for onto in (
                    m for m in options[task] if m not in paths and len(paths[machine]) < moves
                ):
                    paths[onto] = [*paths[machine], (task, onto)]
                    queue.append(onto)
        return False

    while any(relieve(m) for m in list(load) if not heaviest_only or load[m] == max(load.values())):
        pass
    return {"pairs": list(machine_of.items())}


@wrong_at("semi-matching")
def moves_one_task_at_a_time(graph):
    return balancing(graph, 1)


@wrong_at("semi-matching")
def moves_two_tasks_at_most(graph):
    return balancing(graph, 2)


@wrong_at("semi-matching")
def minds_only_the_makespan(graph):
    return balancing(graph, 99, heaviest_only=True)


@wrong_at("max-flow")
def has_no_reverse_arcs(graph):
    room, total = Counter(), 0
    for u, v, capacity in graph["edges"]:
        room[u, v] += capacity
    while True:
        network = nx.DiGraph(arc for arc in room if room[arc] > 0)
        try:
            path = list(
                nx.utils.pairwise(nx.shortest_path(network, graph["source"], graph["sink"]))
            )
        except nx.NetworkXException:
            return {"value": total}
        amount = min(room[arc] for arc in path)
        room.subtract(dict.fromkeys(path, amount))
        total += amount


@wrong_at("max-flow")
def overwrites_parallel_arcs(graph):
    return right(graph, edges=list({(u, v): (u, v, c) for u, v, c in graph["edges"]}.values()))


@wrong_at("max-flow")
def infinity_is_two_to_the_31(graph):
    return right(graph, edges=[(u, v, min(c, 2**31 - 1)) for u, v, c in graph["edges"]])


def greedy(edges, is_taken=lambda node, mate: node in mate):
    mate = {}
    for u, v in edges:
        if not is_taken(u, mate) and not is_taken(v, mate):
            mate |= {u: v, v: u}
    return {"pairs": [(u, v) for u, v in mate.items() if u <= v]}


@wrong_at("maximal-matching")
def takes_loops(graph):
    return greedy(graph["edges"])


@wrong_at("maximal-matching")
def reads_one_triangle(graph):
    return greedy((u, v) for u, v in graph["edges"] if u < v)


@wrong_at("maximal-matching")
def node_zero_is_falsy(graph):
    return greedy(((u, v) for u, v in graph["edges"] if u != v), lambda node, mate: mate.get(node))


def with_step(graph, kind, **steps):
    """Our own algorithm, with some of its steps replaced."""
    instance = instance_from(graph)
    with patch.multiple(kind, **steps):
        return answer_of(instance, edmonds(instance).claim)


@wrong_at("general-matching")
def never_shrinks_a_blossom(graph):
    return with_step(graph, PrimalDual, shrink=lambda *_: None)


@wrong_at("general-matching")
def never_expands_a_blossom(graph):
    return with_step(graph, PrimalDual, expand=lambda *_: None)


@wrong_at("general-matching", size=20, profiles=("small",))
def nests_two_deep_at_most(graph, shrink=PrimalDual.shrink):
    def shallow(self, u, v):
        if not any(child.children for end in (u, v) for child in self.top[end].children):
            shrink(self, u, v)

    return with_step(graph, PrimalDual, shrink=shallow)


@wrong_at("general-matching")
def turns_only_the_outermost_cycle(graph, turn=Nesting._turn):
    return with_step(graph, Nesting, _turn=lambda *arguments: turn(*arguments)[:0])


@wrong_at("general-matching")
def rounds_an_assignment_of_nodes_to_nodes(graph):
    """Each edge both ways, as a bipartite graph. Its odd cycles are then broken greedily."""
    arcs = [arc for u, v, w in graph["edges"] if u != v for arc in ((u, v, w), (v, u, w))]
    objective = {key: graph[key] for key in ("minimize", "any_size")}
    return greedy(right({"problem": "assignment", "edges": arcs, **objective}).pairs)


@wrong_at("general-matching")
def forgets_the_rule_on_size(graph):
    return right(graph, any_size=True)


@wrong_at("cut-tree")
def right_values_only(graph):
    solved = refimpl.solve(instance_from(graph), prover="exact")
    values = nx.Graph()
    values.add_weighted_edges_from(
        (*p, solved.min_cut(*p).value) for p in combinations(graph["nodes"], 2)
    )
    return nx.maximum_spanning_tree(values)


@wrong_at("cut-tree")
def skips_isolated_nodes(graph):
    return right(graph, nodes=sorted({node for edge in graph["edges"] for node in edge[:2]}))


@wrong_at("cut-tree")
def overwrites_parallel_edges(graph):
    return right(graph, edges=list({frozenset(edge[:2]): edge for edge in graph["edges"]}.values()))


LEAST_PERFECT = {"square": True, "complete": True, "objectives": "min"}
NEEDS_SIZE = {
    "paths_of_five_left_nodes": ("matching", partial(textbook.kuhn, longest=5), {}),
    "paths_of_200_left_nodes": ("matching", partial(textbook.kuhn, longest=200), {}),
    "rows_of_255_edges": ("matching", partial(textbook.kuhn, degree=255), {}),
    "marks_in_one_word": ("matching", partial(textbook.kuhn, slot=lambda v: v % 64), {}),
    "marks_for_2000_nodes": ("matching", partial(textbook.kuhn, slot=range(2000).__getitem__), {}),
    "recursion": ("matching", textbook.recursive_kuhn, {}),
    "twenty_phases": ("matching", partial(textbook.hopcroft_karp, most_phases=20), {}),
    "no_dead_ends": ("matching", partial(textbook.hopcroft_karp, marks_dead_ends=False), {}),
    "loses_its_place": ("max-flow", partial(textbook.dinic, keeps_its_place=False), {}),
    "a_hundred_phases": ("max-flow", partial(textbook.dinic, most_phases=100), {}),
    "levels_in_a_byte": ("max-flow", partial(textbook.dinic, level_bits=8), {}),
    "fixed_epsilon": ("max-flow", partial(textbook.dinic, epsilon=1e-9), {}),
    "places_in_a_byte": ("assignment", places_in_a_byte, {"right_capacity": True}),
    "fifty_steps_a_row": ("assignment", partial(textbook.hungarian, most_steps=50), LEAST_PERFECT),
}
ZOO |= {name: ("min-cost-flow", *wrong) for name, wrong in priced_zoo.WRONG.items()}
NEEDS_SIZE |= {n: ("min-cost-flow", *wrong) for n, wrong in priced_zoo.WRONG_WHEN_LARGE.items()}


def as_printed(erratum):
    def solver(graph):
        instance = instance_from(graph)
        return answer_of(instance, printed_claim(PRINTED[erratum], instance))

    return solver


# The brute-force formulations can take only tiny graphs, and FLO-E9 is a table entry, not a solver.
NARROWED = {
    "HUN-E14": {"size": 2},
    "HUN-E15": {"size": 2},
    "HUN-E16": {"exhaustive": 2},
    "FLO-E6": {"exhaustive": 3},
}
NARROWED["FLO-E8"] = {"profiles": ("decimal",), "size": 2}
for algorithm, solves in ALGORITHMS.items():
    for found in read_spec(algorithm).errata:
        if found.id != "FLO-E9":
            narrowed = {"profiles": ("small",), "size": 7} | NARROWED.get(found.id, {})
            ZOO[found.id] = solves, as_printed(found.id), narrowed
