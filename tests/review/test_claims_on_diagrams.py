"""Worked examples and the sizes of diagrams, as the claims in `specs/` cite them."""

import math
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import refimpl
from refimpl import Matching, families
from refimpl.papers.halving import neighbour_order
from refimpl.relations.codec import Encoder
from refimpl.relations.flat import Flat
from refimpl.relations.graph import encode
from refimpl.relations.priority import PROXIMITIES, Priority, datum_proximity
from refimpl.relations.space import Space
from refimpl.relations.table import Table
from refimpl.relations.variables import x, y, z
from refimpl.review.values import rows_of
from refimpl.studies.diagram_sizes import add_size, interleaved, nodes_by_level
from tests.review.calls import tuples
from tests.support import matrix


def size(relation):
    return len(Flat.of(relation.space, [relation.node]).levels)


def truth_table(function, variables):
    return np.array([function(*at) for at in product((0, 1), repeat=variables)])


def width(values, every=1):
    """Of the complete diagram: the most subfunctions at any level."""
    levels = range(0, int(math.log2(len(values))), every)
    return max(len({row.tobytes() for row in values.reshape(2**n, -1)}) for n in levels)


def test_the_example_diagrams():
    obdd = truth_table(lambda a, b, c: a & c | b & c, 3)
    assert (obdd[0b010], sum(nodes_by_level(obdd))) == (0, 5)
    assert sum(nodes_by_level(truth_table(lambda a, b, c, d: a * b + 2 * c * d, 4))) == 10


def cubes(printed):
    """Each term as its bits, with 0 for a primed variable."""
    return {int(term, 2) for term in printed.split()}


def test_the_example_sets_and_relation():
    code = Table.code(Space(3), x)
    a, b = code < 4, (code == 4) | (code == 5) | (code == 6)
    assert [{c for [c] in rows_of(each)} for each in (a, b)] == [
        cubes("000 001 010 011"),
        cubes("100 101 110"),
    ]
    assert {c for [c] in rows_of(a | b)} - cubes("100 001 010 011 100 101 110") == {0b000}
    pairs = [("a", 1), ("a", 5), ("b", 1), ("b", 7), ("c", 1), ("c", 5), ("d", 7)]
    edges = encode(Matching.from_edges(pairs).graph, 4, 3).edges
    assert {4 * u + v for u, v in tuples(edges)} == cubes("0000 0001 0100 0110 1000 1001 1110")


def test_the_example_matrix():
    example = matrix("6 6 3 3; 2 0 2 2; 4 4 3 0; 2 2 3 3")
    terms = {6: "0000 0001", 4: "1000 1001", 3: "0010 0011 1010 1110 1111"}
    terms[2] = "0100 0110 0111 1100 1101"
    entries = rows_of(encode(example.graph, 4, 4).weights)
    assert {(4 * u + v, w) for u, v, w in entries} == {
        (at, w) for w, printed in terms.items() for at in cubes(printed)
    }
    assert add_size(example.graph.weights.numerators.reshape(4, 4)) == 14
    assert refimpl.solve(example, "symbolic").value == 15


@pytest.mark.parametrize("proximity", PROXIMITIES.values())
def test_the_priority_functions_have_linear_size(proximity):
    def sizes(bits):
        space = Space(bits)
        same = Table.code(space, x) == Table.code(space, y)
        return np.array([size(Priority(space, proximity)(x, y, z)), size(same)])

    assert (sizes(48) - sizes(32) == sizes(32) - sizes(16)).all()


@pytest.mark.parametrize("name", ["xor:40", "hourglass:30"])
def test_graphs_too_large_to_list(name):
    graph = families.family(name)
    assert graph.edge_count > 10**18
    assert refimpl.solve(graph)


tables = st.lists(st.booleans(), min_size=64, max_size=64).map(np.array)


def relation_of(values):
    tails, heads = np.nonzero(values.reshape(8, 8))
    return Encoder(Space(3), {x: tails, y: heads}).relation()


@settings(max_examples=30)
@given(tables)
def test_theorem_2_nodes_are_distinct_subfunctions(values):
    relation, in_order = relation_of(values), interleaved(values.reshape(8, 8))
    levels = Flat.of(relation.space, [relation.node]).levels[2:]
    ours = [n for n, (variable, _) in enumerate(relation.space.levels) if variable in (x, y)]
    for depth, level in enumerate(ours):
        halves = in_order.reshape(2**depth, 2, -1)
        depending = {both.tobytes() for both in halves if (both[0] != both[1]).any()}
        assert levels.count(level) == len(depending) == nodes_by_level(in_order)[depth]


@pytest.mark.parametrize("moduli", [(3, 5), (3, 7), (5, 7)])
def test_lemma_1_quantifying_bounds_the_width(moduli):
    """The first variable picks a test of divisibility, and quantifying it multiplies the widths."""
    values = np.array([np.arange(2**12) % modulus == 0 for modulus in moduli])
    before, after = width(values.ravel()), width(values.any(axis=0))
    assert before < after <= 2**before


def test_lemma_2_the_grid_has_linear_size():
    small, middle, large = (size(families.grid(k).graph.edges) for k in (8, 16, 24))
    assert large - middle == middle - small


def test_lemma_3_a_step_on_the_grid_has_constant_width():
    def widest_level(k):
        edges = families.grid(k).graph.edges
        order = neighbour_order(edges | edges(y, x), Priority(edges.space, datum_proximity))
        return np.bincount(Flat.of(edges.space, [order.node]).levels).max()

    assert widest_level(6) == widest_level(12) == widest_level(18)


def test_the_width_of_the_grid():
    for k in (3, 4):
        r1, r2, c1, c2 = np.indices((2**k,) * 4)
        joined = (abs(r1 - r2) + abs(c1 - c2) == 1).reshape((2,) * 4 * k)
        least_first = [part * k + bit for bit in reversed(range(k)) for part in range(4)]
        values = joined.transpose(least_first).ravel()
        assert (width(values), width(values, every=4)) == (10, 6)


@pytest.mark.parametrize("density", [0.001, 0.02, 0.5])
def test_a_graph_has_a_diagram_of_bounded_size(density):
    joined = np.random.default_rng(0).random((128, 128)) < density
    assert add_size(joined) <= min(2 * 128**2 / 7, 2 + 2 * 7 * joined.sum())
