"""The trails into which a pairing cuts a graph, and the squaring that finds them.

`gap(v, w, x, y)` is the least number of steps from the arc (v, w) to the arc (x, y), or negative if
there is no way. The proofs assume the laws of such a distance, and derive the rest by induction.
"""

from collections.abc import Iterator
from typing import Any

import z3

from proofs.contracts import Contract, Loop, State
from proofs.first_order import always, equivalent, implies, relation, same, table, within
from proofs.goals import goals_of
from proofs.maximal.codes import EDGES, NODES, PAIRING, differ, is_graph, with_codes
from proofs.maximal.squaring import BY_INVARIANT, is_pairing
from proofs.paths import Check, Claims, here
from proofs.powers import power, two_to_the
from proofs.theorem import Break, Obligation, Term, theorem
from refimpl.papers.halving import Trails, trails
from refimpl.relations.relation import exists
from refimpl.relations.variables import theta, v, w, x, xi, y

gap, BETWEEN_ARCS = table("gap", v, w, x, y), relation("between_arcs", v, w, x, y)
TRAIL = table("trail", x, y)
REACH, TOGETHER = gap >= 0, TRAIL(v, w) == TRAIL
_SAME_ARC = same(v, x) & same(w, y)
_TO_MIDDLE, _FROM_MIDDLE = (v, w, xi, theta), (xi, theta, x, y)


def follows(pairing: Any) -> Any:
    return same(w, x) & pairing(w, v, y)


def laws_of_a_distance(pairing: Any) -> list[Term]:
    before, after = gap(*_TO_MIDDLE), gap(*_FROM_MIDDLE)
    return [
        equivalent(gap == 0, _SAME_ARC),
        equivalent(gap == 1, follows(pairing) & ~_SAME_ARC),
        within((before >= 0) & (after >= 0), REACH & (gap <= before + after)),
    ]


def law_of_a_stop(steps: Any) -> Any:
    """A shortest way passes some arc after any number of its steps, and both parts are shortest."""
    stop = (gap(*_TO_MIDDLE) == steps) & (gap(*_FROM_MIDDLE) == gap - steps)
    return implies(REACH & (gap - steps >= 0) & (gap - steps <= gap), exists((xi, theta), stop))


def _is_transitive(reach: Any) -> Term:
    return within(reach(*_TO_MIDDLE) & reach(*_FROM_MIDDLE), reach)


def _enters(reach: Any) -> Any:
    return implies(reach & ~_SAME_ARC, exists(xi, reach(v, w, xi, x)))


def are_trails(reach: Any, edges: Any) -> Claims:
    """`TRAIL` names the directed trail that an arc is on."""
    return {
        "on one trail, one arc reaches the other": equivalent(reach | reach(x, y, v, w), TOGETHER),
        "a trail can be walked back": within(reach, reach(y, x, w, v)),
        "it keeps to the edges": within(reach, ~differ(edges(v, w), edges)),
        "it is not its own way back": always(~(edges & reach(x, y, y, x))),
        "it enters the node that it leaves": always(_enters(reach)),
    }


def _by_induction(name: str, claim: Any, steps: Any, facts: list[Term]) -> Check:
    """If it holds wherever `steps` is from 0 to less than k, then it holds where that is k."""
    k = z3.Int("k")
    earlier = within((steps >= 0) & (steps < k), claim)
    return _plainly(name, claim.term, [*facts, earlier, steps.term == k, k >= 0])


def _plainly(name: str, claim: Term, facts: list[Term]) -> Check:
    return Check("trails", facts, {name: claim}, [])


def _facts_of_trails(pairing: Any, edges: Any) -> Iterator[Check]:
    """A hypothesis with free variables is a law, cited at the very arcs of the goal."""
    *paired, _ = is_pairing(pairing, edges).values()
    known = [*is_graph(edges).values(), *paired, *laws_of_a_distance(pairing)]
    first_step, last_step = law_of_a_stop(1), law_of_a_stop(gap - 1)
    by_last_step, back = [*known, last_step.term], gap(y, x, w, v)
    yield _by_induction("walked back", (back >= 0) & (back <= gap), gap, by_last_step)
    yield _by_induction("on the edges", ~differ(edges(v, w), edges), gap, by_last_step)
    peeled = [first_step(x, y, y, x).term, always(last_step)]
    yield _by_induction("not its own way back", ~edges, gap(x, y, y, x), [*known, *peeled])
    yield _plainly("entering", _enters(REACH).term, by_last_step)
    along = REACH | REACH(x, y, v, w)
    in_line = implies(REACH(*_TO_MIDDLE), along(*_FROM_MIDDLE))
    yield _by_induction("never forking", in_line, gap, [*by_last_step, always(first_step)])
    yield _plainly("a preorder", z3.And(_is_transitive(REACH), within(_SAME_ARC, REACH)), known)
    so_far = [_is_transitive(REACH), within(REACH, back >= 0), within(REACH, in_line)]
    yield _plainly("an equivalence", _is_transitive(along), so_far)


@theorem(
    "any size, by induction over the steps along a trail",
    Break(follows, "same(w, x) & ", ""),
)
def a_pairing_cuts_the_edges_into_trails() -> Iterator[Obligation]:
    """Being on one directed trail is an equivalence, so trails can be named. Each keeps to the
    edges, and has a way back that is another trail."""
    return goals_of(list(_facts_of_trails(PAIRING, EDGES)), [], nodes=3)


def _keeps_the_side(side: Any) -> Any:
    return ~differ(side(v), side)


def _squaring(s: State) -> Claims:
    last = s.distances.length - 1
    stride, latest = power(last), s.distances.at(last)
    first = z3.And(within(latest, REACH & ~_keeps_the_side(s.side)), within(gap == 1, latest))
    return {
        "there is a distance": last >= 0,
        "what is within the stride is reachable": equivalent(s.reachable, REACH & (gap <= stride)),
        "the first distance is one step": z3.Implies(last == 0, first),
        "the others are even, and double": s.distances.each(
            lambda i, distance: z3.Implies(i > 0, is_a_jump(distance, two_to_the(i), s.side))
        ),
    }


def is_a_jump(distance: Any, steps: Term, side: Any) -> Term:
    return z3.And(within(distance, REACH & _keeps_the_side(side)), within(gap == steps, distance))


def _doubled(head: State, reachable: Any, latest: Any) -> Claims:
    stride, doubled = power(head.distances.length - 1), power(head.distances.length)
    here().assume(always(law_of_a_stop(stride)))
    return {
        "no more is reachable": within(reachable, REACH & (gap <= doubled)),
        "and no less": within(REACH & (gap <= doubled), reachable),
        "the new distance is two of the last": is_a_jump(latest, doubled, head.side),
    }


def _nothing_is_further(s: State) -> Claims:
    reachable, distances = s.result
    stride = power(s.head.distances.length - 1)
    lemmas = _doubled(s.head, reachable, distances.at(distances.length - 1))
    here().assume(always(law_of_a_stop(stride + 1)))
    return {
        **lemmas,
        "nothing is just past the stride": always(gap != stride + 1),
        "so nothing is past it": always(gap <= stride),
    }


def _are_found(s: State) -> Claims:
    reachable, distances = s.result
    return {
        "all that can be reached is": equivalent(reachable, REACH),
        "the distances span it": always(gap < power(distances.length)),
        "they are even, and double": distances.each(
            lambda i, distance: is_a_jump(distance, two_to_the(i + 1), s.side)
        ),
    }


def _measuring(s: State) -> dict[str, Any]:
    here().assume(*laws_of_a_distance(s.pairing))
    return {}


TRAILS = Contract(
    trails,
    arguments={"pairing": PAIRING, "side": NODES},
    requires=lambda s: {"a step changes sides": within(s.pairing, differ(s.side, s.side(y)))},
    result=Trails(BETWEEN_ARCS, [BETWEEN_ARCS]),
    ensures=_are_found,
    lemmas=_nothing_is_further,
    loops=[
        Loop(
            _squaring,
            measure=lambda s: [~s.reachable],
            ghosts=_measuring,
            lemmas=lambda before, after: _doubled(
                before, after.reachable, after.distances.at(before.distances.length)
            ),
        )
    ],
)


@theorem(
    BY_INVARIANT,
    Break(trails, "squared(distances[-1])", "squared(distances[0])"),
    Break(trails, "distances[1:]", "distances"),
)
def squaring_finds_the_trails() -> Iterator[Obligation]:
    """MAX-5: the squaring ends. REACHABLE then holds of just the arcs that follow on one trail, and
    the even distances 2, 4, 8 and so on span the longest."""
    return with_codes(TRAILS)
