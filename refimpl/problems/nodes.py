"""Node names. Algorithms see only the positions 0, 1, 2, ... of the names."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import TypeAlias

import numpy as np

from refimpl.problems import limits
from refimpl.problems.errors import InputError, excerpt, some
from refimpl.problems.numbers import Mask, extended

Node: TypeAlias = Hashable


def as_node(name: object) -> Node:
    """Check a name, and drop the wrapper from a numpy scalar or a whole `2.0`."""
    if type(name) is int or type(name) is str:
        return name
    if isinstance(name, np.generic):
        return as_node(name.item())
    if isinstance(name, Decimal):
        return as_node(extended(name))
    if isinstance(name, float | Fraction) and name % 1 == 0:
        return int(name)
    if name is None or isinstance(name, bool | float | Fraction) or not isinstance(name, Hashable):
        raise InputError(f"{excerpt(name)} cannot name a node; use a string or an integer")
    return name


def label(name: Node) -> str:
    """A name as it stands in a sentence: bare when plain, else quoted with escapes."""
    text = str(name)
    plain = text and text.isprintable() and text == text.strip()
    return text if plain else repr(name)


class Nodes:
    """The nodes of one name space, in order."""

    def __init__(self, names: Iterable[object], *, by_mention: bool = False) -> None:
        self.by_mention = by_mention  # if so, nobody chose the order
        self.names: Sequence[Node]
        if isinstance(names, range):
            limits.require_within(names.stop - names.start, limits.NODES, "nodes")
            self.names = names
            return
        self.names = tuple(map(as_node, names))
        limits.require_within(len(self.names), limits.NODES, "nodes")
        if len(self._positions) < len(self.names):
            [(repeated, _)] = Counter(self.names).most_common(1)
            raise InputError(f"node {label(repeated)} is listed twice")

    def __len__(self) -> int:
        return len(self.names)

    def __iter__(self) -> Iterator[Node]:
        return iter(self.names)

    def __getitem__(self, position: int) -> Node:
        return self.names[position]

    def __contains__(self, name: Node) -> bool:
        return self.find(name) is not None

    def __repr__(self) -> str:
        return f"Nodes({self.names!r})"

    @cached_property
    def _positions(self) -> dict[Node, int]:
        return {name: position for position, name in enumerate(self.names)}

    @cached_property
    def _positions_by_text(self) -> dict[str, int]:
        return {str(name): position for position, name in enumerate(self.names)}

    def find(self, name: Node) -> int | None:
        """The position of a name. Text files cannot tell 7 from "7", so either finds the other."""
        if isinstance(self.names, range) and type(name) is int:
            return self.names.index(name) if name in self.names else None
        position = self._positions.get(name)
        return self._positions_by_text.get(str(name)) if position is None else position

    def label(self, position: int) -> str:
        return label(self.names[position])

    def among(self, members: Mask) -> list[Node]:
        return [self.names[position] for position in np.flatnonzero(members).tolist()]

    def describe(self) -> str:
        if isinstance(self.names, range) and self.names:
            return f"numbered {self.names[0]} to {self.names[-1]}"
        return some([label(name) for name in self.names], 5) or "none"
