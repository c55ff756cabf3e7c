"""Slips of the kind that real solvers have, three for each problem.

`SLIPS` gives each one's problem, the solver, and its promises as keywords of
`assert_passes_audit`. `MENDED` gives the same solver without its bug.
"""

from functools import partial

from tests.audit.planted import bipartite, flows, general
from tests.audit.planted.arithmetic import int32

SLIPS = {}
MENDED = {}


def planted(problem, mended, **options):
    def register(solver):
        SLIPS[solver.__name__] = problem, solver, options
        MENDED[solver.__name__] = mended
        return solver

    return register


FULL_SIZE = {"objectives": ("max", "min")}
UNWEIGHTED = {"whole": True, "non_negative": True, "non_zero": True, "max_weight": 1, **FULL_SIZE}
NO_CYCLES = {"no_negative_cycles": True, "max_size": 200}


@planted("assignment", bipartite.shortest_paths, whole=True, max_weight=10**7)
def fixed_penalty(graph):
    """A free row costs 10^9, which a long chain of dear pairs can exceed."""
    return bipartite.shortest_paths(graph, penalty=10**9)


@planted(
    "assignment",
    bipartite.auction,
    square=True,
    complete=True,
    whole=True,
    max_weight=10**6,
    max_size=150,
    **FULL_SIZE,
)
def coarse_auction(graph):
    """The last epsilon is 1/10 whatever the size, where it must be below 1/n."""
    return bipartite.auction(graph, precision=10)


@planted("assignment", bipartite.shortest_paths, complete=True, wide=True, **FULL_SIZE)
def reduced_columns(graph):
    """Starts with column reduction, which is valid only if every column gets a row."""
    return bipartite.shortest_paths(graph, reduce_columns=True)


@planted("matching", bipartite.hopcroft_karp)
def deep_recursion(graph):
    """The search is recursive, and a long augmenting path exhausts the stack."""
    return bipartite.hopcroft_karp(graph, recursive=True)


@planted("matching", bipartite.hopcroft_karp)
def too_few_phases(graph):
    """Takes the bound of O(sqrt n) phases to mean sqrt(n) + 2."""
    return bipartite.hopcroft_karp(graph, root_phases=True)


@planted("matching", bipartite.hopcroft_karp)
def wrong_stride(graph):
    """Drops repeated edges by the key u * rows + v, which should be u * columns + v."""
    return bipartite.hopcroft_karp(graph, stride="left")


@planted("semi-matching", bipartite.unload)
def busiest_only(graph):
    """Stops once the busiest machines can shed nothing, with the others still uneven."""
    return bipartite.unload(graph, busiest_only=True)


@planted("semi-matching", bipartite.unload)
def too_few_passes(graph):
    """Makes as many passes as there are machines, though more tasks may have to move."""
    return bipartite.unload(graph, pass_per_machine=True)


@planted("semi-matching", bipartite.unload)
def short_queue(graph):
    """The search's ring buffer has 128 places, and overwrites the oldest when full."""
    return bipartite.unload(graph, queue_size=128)


@planted("max-flow", flows.dinic, whole=True, simple=True, max_weight=2**31 - 1)
def residual_overflow(graph):
    """Opposite arcs share 32-bit residuals, which overflow though each capacity fits."""
    return flows.dinic(graph, store=int32)


@planted("max-flow", flows.dinic)
def dead_ends_revisited(graph):
    """Dinic's search forgets its dead ends, and takes exponential time on layers."""
    return flows.dinic(graph, prune=False)


@planted("max-flow", flows.push_relabel)
def stale_gap_counts(graph):
    """Global relabelling does not recount the heights, so the gap rule sees false gaps."""
    return flows.push_relabel(graph, recount=False)


@planted("maximal-matching", general.greedy)
def joined_keys(graph):
    """Drops repeated edges by their ends' digits, so 1-112 hides 11-12."""
    return general.greedy(graph, separator="")


@planted("maximal-matching", general.handshakes)
def too_few_rounds(graph):
    """Runs O(log n) rounds, which is enough only if priorities are random."""
    return general.handshakes(graph, logarithmic=True)


@planted("maximal-matching", general.least_degree)
def degrees_run_out(graph):
    """A degree counts distinct neighbours, but falls once for each parallel edge."""
    return general.least_degree(graph, degree_of=lambda row: len(set(row)))


@planted("cut-tree", flows.gusfield, max_size=200)
def later_nodes_only(graph):
    """Moves only later nodes to the new parent, as for a tree that is just flow-equivalent."""
    return flows.gusfield(graph, later_only=True)


@planted("cut-tree", flows.gusfield, max_size=200)
def one_word_mask(graph):
    """A cut's side is kept in one 64-bit word, and the shift wraps round."""
    return flows.gusfield(graph, bit=lambda node: 1 << node % 64)


@planted("cut-tree", flows.gusfield, whole=True, sum_bits=64, max_size=200)
def double_capacities(graph):
    """Keeps 64-bit capacities in doubles."""
    return flows.gusfield(graph, number=float)


@planted("min-cost-flow", partial(flows.cheapest_paths, spfa=True), **NO_CYCLES)
def false_negative_cycle(graph):
    """Reports a negative cycle after n relaxations of a node, not n turns in the queue."""
    return flows.cheapest_paths(graph, spfa=True, count_relaxations=True)


@planted("min-cost-flow", flows.cheapest_paths, **NO_CYCLES)
def unsettled_potentials(graph):
    """Dijkstra stops at the sink, but adds unsettled distances to the potentials."""
    return flows.cheapest_paths(graph, clamp=False)


@planted("min-cost-flow", flows.cheapest_paths, whole=True, max_weight=10**5, **NO_CYCLES)
def narrow_product(graph):
    """The total has 64 bits, but each amount times its path's cost has 32."""
    return flows.cheapest_paths(graph, product=int32)


@planted("general-matching", general.cardinality, **UNWEIGHTED)
def inner_blossoms_left_out(graph):
    """Contraction moves the bases on the cycle, but not the nodes of blossoms inside it."""
    return general.cardinality(graph, nested=False)


@planted("general-matching", partial(general.cardinality, shuffles=5), **UNWEIGHTED)
def shuffles_for_blossoms(graph):
    """Trusts five rounds of shuffled depth-first search to do the work of blossoms."""
    return general.cardinality(graph, shuffles=5, blossoms=False)


@planted("general-matching", general.primal_dual, max_size=100)
def never_expands(graph):
    """An inner blossom is not expanded when its dual reaches 0."""
    return general.primal_dual(graph, expand=False)
