"""Node codes and their bits as formulas. A code is any whole number that no other node has."""

from collections.abc import Iterator
from typing import Any
from unittest.mock import patch

import z3

from proofs.contracts import Contract
from proofs.finite import AnyRanking
from proofs.first_order import Formula, Quantity, equivalent, relation, same, table, within
from proofs.paths import Claims, here
from proofs.theorem import Obligation, Term
from refimpl.relations.table import Table
from refimpl.relations.variables import Variable, x, y, z

NODES, EDGES, PAIRING = relation("nodes", x), relation("edges", x, y), relation("pairing", x, y, z)
PREFER = AnyRanking()
CODE, BITS = table("code", x), z3.Int("bits")
HAS_CODES = {"a code has 0 bits or more": BITS >= 0}

_digit = z3.Function("digit", z3.IntSort(), z3.IntSort(), z3.BoolSort())


def bit(place: Term, code: Any = CODE) -> Any:
    return Formula(_digit(place, code.term), code.variables)


def _code(space: object, variable: Variable) -> Any:
    here().assume(within(CODE(y) == CODE, same(x, y)))
    return CODE(variable)


def _field(code: Quantity, start: Quantity, width: int) -> Any:
    if width != 1:
        raise TypeError("the proofs read a code one bit at a time")
    return Table.indicator(bit(start.term, code))


def agree_below(places: Term) -> Any:
    """The codes of x and y have the same lowest bits."""
    i = z3.Int("i")
    agree = z3.Implies(z3.And(i >= 0, i < places), bit(i).term == bit(i, CODE(y)).term)
    return Formula(z3.ForAll([i], agree), (x, y))


def with_codes(*contracts: Contract) -> Iterator[Obligation]:
    for contract in contracts:
        with (
            patch.object(Table, "code", _code),
            patch.object(Quantity, "field", _field, create=True),
            patch.object(Formula, "same_as", lambda a, b: Formula(equivalent(a, b)), create=True),
        ):
            obligations = list(contract.obligations())
        yield from obligations


def differ(a: Any, b: Any) -> Any:
    return (a & ~b) | (b & ~a)


def is_graph(edges: Any) -> Claims:
    return {
        "an edge is two opposite arcs": within(edges, edges(y, x) & ~same(x, y)),
        **HAS_CODES,
    }


def is_bipartite(edges: Any, side: Any) -> Claims:
    return {**is_graph(edges), "edges join the two sides": within(edges, differ(side, side(y)))}
