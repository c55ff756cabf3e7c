"""Integer-valued diagrams: the papers' ADDs, which `dd` lacks.

A table is one BDD per bit of its value, in two's complement. It widens as needed, so it is exact.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import singledispatch
from typing import TypeAlias

from refimpl.relations.flat import Flat
from refimpl.relations.manager import Bdd
from refimpl.relations.relation import Relation
from refimpl.relations.space import Space
from refimpl.relations.variables import Variable


class Table:
    """An integer for each tuple of codes. Comparing tables gives a `Relation`."""

    def __init__(self, space: Space, bits: Sequence[Bdd], variables: Iterable[Variable]) -> None:
        width = len(bits)
        while width > 1 and bits[width - 1] == bits[width - 2]:
            width -= 1
        self.space = space
        self.bits = list(bits[:width])  # the least significant first; the last is the sign
        self.variables = tuple(sorted(set(variables)))

    @classmethod
    def constant(cls, space: Space, value: int, *variables: Variable) -> Table:
        width = value.bit_length() + 1
        bits = [space.true if value >> bit & 1 else space.false for bit in range(width)]
        return cls(space, bits, variables)

    @classmethod
    def code(cls, space: Space, variable: Variable) -> Table:
        """The code of the node that the variable holds."""
        return cls(space, [*space.literals[variable], space.false], [variable])

    @classmethod
    def indicator(cls, relation: Relation) -> Table:
        return cls(relation.space, [relation.node, relation.space.false], relation.variables)

    def __call__(self, *arguments: Variable) -> Table:
        bits = [self.space.renamed(bit, self.variables, arguments) for bit in self.bits]
        return Table(self.space, bits, arguments)

    def _lift(self, other: Table | Relation | int) -> Table:
        if isinstance(other, Table):
            return other
        if isinstance(other, Relation):
            return Table.indicator(other)
        if isinstance(other, int):
            return Table.constant(self.space, other)
        raise TypeError(f"a formula over codes takes whole numbers, not {type(other).__name__}")

    def _columns(self, other: Table, spare: int = 0) -> list[tuple[Bdd, Bdd]]:
        """The bits of both operands, sign-extended to one width."""
        width = max(len(self.bits), len(other.bits)) + spare
        self.space.charge(width)
        mine, theirs = (t.bits + t.bits[-1:] * (width - len(t.bits)) for t in (self, other))
        return list(zip(mine, theirs, strict=True))

    def _bitwise(self, other: Table | int, gate: Callable[[Bdd, Bdd], Bdd]) -> Table:
        other = self._lift(other)
        bits = [gate(a, b) for a, b in self._columns(other)]
        return Table(self.space, bits, self.variables + other.variables)

    def __and__(self, other: Table | int) -> Table:
        return self._bitwise(other, lambda a, b: a & b)

    def __or__(self, other: Table | int) -> Table:
        return self._bitwise(other, lambda a, b: a | b)

    def __xor__(self, other: Table | int) -> Table:
        return self._bitwise(other, lambda a, b: self.space.bdd.ite(a, ~b, b))

    def __lshift__(self, places: int) -> Table:
        return Table(self.space, [self.space.false] * _shift(places) + self.bits, self.variables)

    def __rshift__(self, places: int) -> Table:
        return Table(self.space, self.bits[_shift(places) :] or self.bits[-1:], self.variables)

    def field(self, start: int, width: int) -> Table:
        """The unsigned number in `width` bits from bit `start` up."""
        return (self >> start) & ((1 << width) - 1)

    def _add(self, other: Table, *, subtract: bool) -> Table:
        ite = self.space.bdd.ite
        carry, bits = self.space.false, []
        for a, b in self._columns(other, spare=1):
            differ = ite(a, ~b, b)
            bits.append(ite(carry, ~differ, differ))
            carry = ite(differ, b, carry) if subtract else ite(differ, carry, a)
        return Table(self.space, bits, self.variables + other.variables)

    def __add__(self, other: Table | Relation | int) -> Table:
        return self._add(self._lift(other), subtract=False)

    def __sub__(self, other: Table | Relation | int) -> Table:
        return self._add(self._lift(other), subtract=True)

    def __rsub__(self, other: int) -> Table:
        return self._lift(other) - self

    def __neg__(self) -> Table:
        return 0 - self

    def __abs__(self) -> Table:
        return ite(self < 0, -self, self)

    def __mul__(self, other: Table | Relation | int) -> Table:
        """The product. With a relation, it is the table where that holds and 0 elsewhere."""
        other = self._lift(other)
        product = Table.constant(self.space, 0, *self.variables, *other.variables)
        for place, bit in enumerate(other.bits):
            if bit != self.space.false:
                self.space.charge(len(self.bits))
                term = Table(self.space, [b & bit for b in self.bits], product.variables) << place
                if place == len(other.bits) - 1:
                    product -= term
                else:
                    product = product + term if place else term
        return product

    __radd__, __rmul__, __rand__, __ror__, __rxor__ = __add__, __mul__, __and__, __or__, __xor__

    def _below(self, bound: int) -> Relation:
        """From the top bit down, so that the work for one threshold is cached for the next."""
        *columns, (my_sign, their_sign) = self._columns(self._lift(bound))
        less, level = my_sign & ~their_sign, my_sign.equiv(their_sign)
        while columns and columns[0][1] == self.space.false:
            del columns[0]
        for mine, theirs in reversed(columns):
            if theirs == self.space.true:
                less, level = less | (level & ~mine), level & mine
            else:
                level &= ~mine
        return Relation(self.space, less, self.variables)

    def __lt__(self, other: Table | int) -> Relation:
        if isinstance(other, int):
            return self._below(other)
        other = self._lift(other)
        ite = self.space.bdd.ite
        *columns, (my_sign, their_sign) = self._columns(other)
        less = self.space.false
        for a, b in [*columns, (their_sign, my_sign)]:
            less = ite(a, b & less, b | less)
        return Relation(self.space, less, self.variables + other.variables)

    def __gt__(self, other: Table | int) -> Relation:
        return self._lift(other) < self

    def __le__(self, other: Table | int) -> Relation:
        return ~(self > other)

    def __ge__(self, other: Table | int) -> Relation:
        return ~(self < other)

    def __eq__(self, other: Table | int) -> Relation:  # type: ignore[override]
        other = self._lift(other)
        same = self.space.true
        for a, b in reversed(self._columns(other)):
            same = self.space.bdd.ite(b, same & a, same & ~a)
        return Relation(self.space, same, self.variables + other.variables)

    def __ne__(self, other: Table | int) -> Relation:  # type: ignore[override]
        return ~(self == other)

    def __bool__(self) -> bool:
        raise TypeError("a table has no single truth value; compare it, and choose with ite()")

    def max_over(self, variable: Variable, where: Relation) -> Table:
        """The greatest entry along one variable among those in `where`, or 0 if there is none."""
        return self._extreme((variable,), where, greatest=True)

    def maximum(self, where: Relation) -> int:
        """The greatest entry among those in `where`, or 0 if there is none."""
        return self._extreme(self.variables + where.variables, where, greatest=True).at()

    def minimum(self, where: Relation) -> int:
        return self._extreme(self.variables + where.variables, where, greatest=False).at()

    def _extreme(self, bound: tuple[Variable, ...], where: Relation, *, greatest: bool) -> Table:
        """From the top bit down, keep the candidates with the better bit wherever there are any."""
        space, bound = self.space, tuple(set(bound))
        names = space.bit_names(bound)
        space.charge(len(self.bits) * 3 * (len(names) + 1))
        candidates, bits = where.node, []
        anywhere = space.bdd.exist(names, candidates)
        for place, bit in enumerate(reversed(self.bits)):
            want_one = greatest != (place == 0)  # a 1 in the sign makes a number smaller
            better = candidates & (bit if want_one else ~bit)
            found = space.bdd.exist(names, better)
            candidates = space.bdd.ite(found, better, candidates)
            bits.append(found if want_one else anywhere & ~found)
        return Table(space, bits[::-1], set(self.variables + where.variables) - set(bound))

    def sum_over(self, variable: Variable) -> Table:
        """Add up along one variable, by adding the two cofactors of each bit, the top one first."""
        space, total = self.space, self
        rest = set(self.variables) - {variable}
        for bit in space.order:
            name = space.names[variable][bit]
            total = total._cofactor(name, False, rest) + total._cofactor(name, True, rest)
        return total

    def _cofactor(self, name: str, value: bool, variables: Iterable[Variable]) -> Table:
        """A wide sum has few distinct bits, so each is restricted once."""
        restricted = {bit: self.space.bdd.let({name: value}, bit) for bit in set(self.bits)}
        return Table(self.space, [restricted[bit] for bit in self.bits], variables)

    def total(self) -> int:
        """The sum over all tuples of codes."""
        return signed_value(Flat.of(self.space, self.bits).counts(self.variables))

    def at(self, *codes: int) -> int:
        at = dict(zip(self.variables, codes, strict=True))
        return signed_value(Flat.of(self.space, self.bits).holds(at))


Diagram: TypeAlias = Relation | Table


def as_table(diagram: Diagram) -> Table:
    return diagram if isinstance(diagram, Table) else Table.indicator(diagram)


def _shift(places: int) -> int:
    if not isinstance(places, int) or places < 0:
        raise TypeError("a code shifts by a fixed number of places, 0 or more")
    return places


def signed_value(digits: Sequence[int]) -> int:
    *rest, sign = digits
    return sum(digit << place for place, digit in enumerate(rest)) - (sign << len(rest))


@singledispatch  # the proofs read conditions as first-order formulas
def ite(condition: Relation, then: Table | int, otherwise: Table | int) -> Table:
    """`then` where the condition holds and `otherwise` elsewhere."""
    space, chooser = condition.space, Table.indicator(condition)
    yes, no = chooser._lift(then), chooser._lift(otherwise)
    bits = [space.bdd.ite(condition.node, a, b) for a, b in yes._columns(no)]
    return Table(space, bits, condition.variables + yes.variables + no.variables)


def times(amount: int, where: Relation) -> Table:
    """The papers' product of a number and a Boolean function."""
    return ite(where, amount, 0)
