"""Flows in several networks, judged as one flow.

A common source feeds each network's source without limit, and each sink feeds a common sink. So
the flow on a feeding arc is that network's value.
"""

from collections.abc import Sequence

import numpy as np

from refimpl.audit.unions.pieces import Piece, as_entries, firsts, side_by_side, state_their_values
from refimpl.certify.certifier import Certifier
from refimpl.certify.options import Options
from refimpl.explicit.dinic import dinic
from refimpl.problems.answers import Claim, used_edges
from refimpl.problems.edges import Edges, indices
from refimpl.problems.instance import Settings, by_number
from refimpl.problems.max_flow import MaxFlow
from refimpl.problems.nodes import Nodes
from refimpl.problems.numbers import Indices, Rationals, integers


def takes(piece: Piece) -> bool:
    """A listed flow must be whole, since one in floats is seldom exactly right."""
    claim = piece.claim
    if not isinstance(piece.instance, MaxFlow) or claim.outcome:
        return False
    if claim.edges is None:
        return claim.value is not None or claim.cut is not None
    return claim.edges.weights.denominator == piece.scale == 1


def are_right(pieces: Sequence[Piece]) -> bool:
    """They claim the same parts."""
    networks = [piece.instance for piece in pieces if isinstance(piece.instance, MaxFlow)]
    starts, count = firsts([network.nodes for network in networks]), len(pieces)
    sources, sinks = (indices([n.terminals[end] for n in networks]) + starts[:-1] for end in (0, 1))
    source, sink = int(starts[-1]), int(starts[-1]) + 1
    ends = np.append([source] * count, sinks), np.append(sources, [sink] * count)
    feeding = Edges(*ends, Rationals(np.zeros(2 * count, np.int64)), np.ones(2 * count, bool))
    shifts, nodes = np.append(starts[:-1], 0), Nodes(range(sink + 1))
    arcs = side_by_side([*(network.listed for network in networks), feeding], shifts, shifts)
    union = MaxFlow(nodes, nodes, as_entries(arcs), Settings(source=source, sink=sink), by_number)
    if pieces[0].claim.edges is None:
        flow = used_edges(dinic(union).claim)
    else:
        own = [used_edges(piece.claim) for piece in pieces]
        fed = _net_outflow(side_by_side(own, shifts, shifts), sink).take(np.tile(sources, 2))
        flow = side_by_side([*own, Edges.of(*ends, fed)], shifts, shifts)
    cuts = [piece.claim.cut for piece in pieces if piece.claim.cut is not None]
    cut = np.concatenate([*cuts, [True, False]]) if cuts else None
    is_proved = Certifier(union, Options("exact")).proves(Claim(flow, cut))
    return is_proved and state_their_values(pieces, _fed(flow, source, sources))


def _net_outflow(flow: Edges, size: int) -> Rationals:
    out, back = (flow.weights.added_by(ends, size).tolist() for ends in (flow.tails, flow.heads))
    return Rationals(integers([int(a - b) for a, b in zip(out, back, strict=True)]))


def _fed(flow: Edges, source: int, sources: Indices) -> Rationals:
    feeding = flow.take(flow.tails == source)
    return feeding.weights.added_by(feeding.heads, source).take(sources)
