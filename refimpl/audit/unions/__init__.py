"""Passing many small answers with one proof, since a proof costs most in getting started.

The graphs are set side by side as one. An answer to their union is optimal only if each part is.
Nothing here accuses: an answer that is not passed must be judged alone.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from fractions import Fraction

from refimpl.audit.replies import Reply
from refimpl.audit.sketch import is_rounded
from refimpl.audit.unions import flows, pairs
from refimpl.audit.unions.pieces import Piece
from refimpl.problems.answers import claim_of
from refimpl.problems.errors import InputError, UndecidedError
from refimpl.problems.instance import Instance
from refimpl.processes.worker import Failure

_MOST_EDGES = 400  # a larger graph is judged as quickly alone

_Judge = Callable[[Sequence[Piece]], bool]


def plainly_right(
    answered: Sequence[tuple[Instance, Reply]], tolerance: Fraction | None
) -> set[int]:
    """The places of answers that are right. The tolerance is for weights that come rounded."""
    groups = defaultdict[tuple[_Judge, Hashable], dict[int, Piece]](dict)
    for place, (instance, reply) in enumerate(answered):
        may_join = len(instance.listed) <= _MOST_EDGES and "tree" not in instance.answer_parts
        if isinstance(reply, Failure) or not may_join:
            continue
        allowed = tolerance if tolerance and is_rounded(instance) else Fraction(0)
        with suppress(InputError):
            piece = Piece(instance, claim_of(instance, reply.answer), allowed)
            if pairs.takes(piece):
                groups[pairs.are_right, (piece.parts, instance.settings)][place] = piece
            elif flows.takes(piece):
                groups[flows.are_right, piece.parts][place] = piece
    passed = set[int]()
    for (are_right, _), group in groups.items():
        with suppress(InputError, UndecidedError):
            passed |= group.keys() if are_right(list(group.values())) else set()
    return passed
