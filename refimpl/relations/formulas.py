"""Turning a user's formula over node codes into a diagram."""

from collections.abc import Callable, Sequence

from refimpl.problems import limits
from refimpl.problems.errors import InputError
from refimpl.relations.relation import Relation, constant
from refimpl.relations.space import Space
from refimpl.relations.table import Table
from refimpl.relations.variables import Variable


def space_for(bits: int | Sequence[int]) -> Space:
    """A code of one or more fields, lowest first. Their bits interleave by rising significance."""
    widths = list(bits) if isinstance(bits, Sequence) else [bits]
    if not all(type(width) is int and width >= 0 for width in widths) or not sum(widths):
        raise InputError("bits must be a positive number, or the widths of a code's fields")
    limits.require_within(sum(widths), limits.CODE_BITS, "bits in a code")
    ranks = [rank for width in widths for rank in range(width)]
    return Space(len(ranks), sorted(range(len(ranks)), key=ranks.__getitem__), large=True)


def relation_of(formula: Callable[..., object] | None, space: Space, *over: Variable) -> Relation:
    """No formula means everywhere."""
    found = True if formula is None else formula(*(Table.code(space, var) for var in over))
    if not isinstance(found, Relation | bool):
        raise InputError("a condition must give a comparison, such as `code != 0`")
    if isinstance(found, bool):
        return constant(space, found, *over)
    return found & constant(space, True, *over)


def table_of(formula: Callable[..., object], space: Space, *over: Variable) -> Table:
    found = formula(*(Table.code(space, var) for var in over))
    if not isinstance(found, Table | Relation | int):
        raise InputError(f"an amount must be a whole number, not a {type(found).__name__}")
    return Table.constant(space, 0, *over) + found
