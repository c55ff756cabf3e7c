"""Matchings of several graphs, judged as one matching of their union."""

from collections.abc import Sequence

import numpy as np

from refimpl.audit.unions.pieces import Piece, as_entries, firsts, side_by_side, state_their_values
from refimpl.certify.certifier import Certifier
from refimpl.certify.options import Options
from refimpl.conditions.registry import criteria_of
from refimpl.problems.answers import Claim, used_edges
from refimpl.problems.instance import by_number
from refimpl.problems.nodes import Nodes


def takes(piece: Piece) -> bool:
    """A stated value must be the total weight of the pairs, which a cost of loads is not."""
    instance, claim = piece.instance, piece.claim
    # The proof of a weighted matching in a general graph takes more than linear time.
    is_plain = instance.answer_parts == ("pairs",) and (instance.bipartite or not instance.weighted)
    if not is_plain or instance.options or claim.outcome or claim.cut is not None:
        return False
    if claim.value is None:
        return claim.edges is not None
    has_one_value = claim.edges is not None or criteria_of(instance.problem).one_optimum
    return has_one_value and not instance.serves_all_left


def are_right(pieces: Sequence[Piece]) -> bool:
    """They have the same settings, and either all list their pairs or none does."""
    graphs = [piece.instance for piece in pieces]
    left, right = firsts([g.left for g in graphs]), firsts([g.right for g in graphs])
    edges, first = side_by_side([g.listed for g in graphs], left, right), graphs[0]
    tails = Nodes(range(left[-1]))
    heads = Nodes(range(right[-1])) if first.bipartite else tails
    union = type(first)(tails, heads, as_entries(edges), first.settings, by_number)
    certifier = Certifier(union, Options("exact"))
    if pieces[0].claim.edges is None:
        chosen = used_edges(certifier.best.statement.claim)
    else:
        chosen = side_by_side([used_edges(piece.claim) for piece in pieces], left, right)
        if not certifier.proves(Claim(chosen)):
            return False
    weights = union.graph.weights.take(union.graph.find(chosen)) if union.weighted else None
    owners = np.searchsorted(left, chosen.tails, side="right") - 1
    return state_their_values(pieces, (weights or chosen.weights).added_by(owners, len(pieces)))
