"""Sets and relations of nodes, written the way the papers write them."""

from __future__ import annotations

from collections.abc import Iterable

from refimpl.relations.flat import Flat
from refimpl.relations.manager import Bdd
from refimpl.relations.space import Space
from refimpl.relations.variables import Variable


class Relation:
    """A Boolean function of some variables. Combine with `&`, `|` and `~`.

    Calling it renames its variables, taken in their standard order: if `edges` is over x and y,
    then `edges(y, x)` is its transpose.
    """

    def __init__(
        self, space: Space, node: Bdd, variables: Iterable[Variable], conjunct: Bdd = None
    ) -> None:
        self.space = space
        self.variables = tuple(sorted(set(variables)))
        # A conjunction waits until it is needed, since `exists` does better without building it.
        self._node, self._conjunct = node, conjunct
        self._renamings: dict[tuple[Variable, ...], Bdd] = {}

    @property
    def node(self) -> Bdd:
        if self._conjunct is not None:
            self._node, self._conjunct = self._node & self._conjunct, None
        return self._node

    def __call__(self, *arguments: Variable) -> Relation:
        if arguments not in self._renamings:
            self._renamings[arguments] = self.space.renamed(self.node, self.variables, arguments)
        return Relation(self.space, self._renamings[arguments], arguments)

    def _lift(self, other: Relation | bool) -> Relation:
        if isinstance(other, bool):
            return constant(self.space, other)
        if not isinstance(other, Relation):
            raise TypeError(f"a test combines with a test, not with {other!r}")
        return other

    def __and__(self, other: Relation | bool) -> Relation:
        other = self._lift(other)
        self.space.charge(1)
        return Relation(self.space, self.node, self.variables + other.variables, other.node)

    def __or__(self, other: Relation | bool) -> Relation:
        other = self._lift(other)
        self.space.charge(1)
        return Relation(self.space, self.node | other.node, self.variables + other.variables)

    def __xor__(self, other: Relation | bool) -> Relation:
        return (self & ~self._lift(other)) | (~self & other)

    # Python's own `==` would compare the objects, and quietly give a formula no edges.
    def __eq__(self, other: Relation | bool) -> Relation:  # type: ignore[override]
        return ~(self ^ other)

    def __ne__(self, other: Relation | bool) -> Relation:  # type: ignore[override]
        return self ^ other

    __rand__, __ror__, __rxor__ = __and__, __or__, __xor__

    def __invert__(self) -> Relation:
        self.space.charge(1)
        return Relation(self.space, ~self.node, self.variables)

    def exists(self, bound: tuple[Variable, ...]) -> Relation:
        names = self.space.bit_names(bound)
        self.space.charge(3 * len(names))
        if self._conjunct is None:
            node = self.space.bdd.exist(names, self._node)
        else:
            node = self.space.manager.and_exists(self._node, self._conjunct, names)
        return Relation(self.space, node, set(self.variables) - set(bound))

    def nothing(self) -> Relation:
        """The empty relation over the same variables."""
        return Relation(self.space, self.space.false, self.variables)

    def is_empty(self) -> bool:
        self.space.charge(1)
        return bool(self.node == self.space.false)

    def same_as(self, other: Relation) -> bool:
        self.space.charge(1)
        return bool(self.node == other.node)

    def __bool__(self) -> bool:
        raise TypeError(
            "a relation has no single truth value: write (a < b) & (b < c), with &, | and ~ "
            "for and, or and not"
        )

    def count(self) -> int:
        return Flat.of(self.space, [self.node]).counts(self.variables)[0]

    def first(self) -> tuple[int, ...] | None:
        """Some tuple of codes in the relation."""
        return Flat.of(self.space, [self.node]).first(self.variables)

    def holds(self, *codes: int) -> bool:
        at = dict(zip(self.variables, codes, strict=True))
        return Flat.of(self.space, [self.node]).holds(at)[0]


def exists(bound: Variable | tuple[Variable, ...], body: Relation) -> Relation:
    return body.exists(bound if isinstance(bound, tuple) else (bound,))


def forall(bound: Variable | tuple[Variable, ...], body: Relation) -> Relation:
    return ~exists(bound, ~body)


def union(first: Relation, *others: Relation) -> Relation:
    for other in others:
        first |= other
    return first


def constant(space: Space, value: bool, *variables: Variable) -> Relation:
    return Relation(space, space.true if value else space.false, variables)
