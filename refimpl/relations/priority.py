"""Priority functions: for each base, a strict total order on the nodes."""

from collections.abc import Callable
from functools import reduce
from operator import xor
from typing import TypeAlias

from refimpl.relations.relation import Relation
from refimpl.relations.space import Space
from refimpl.relations.table import Table
from refimpl.relations.variables import Variable

Proximity: TypeAlias = Callable[[Table, Table, Table], Relation]
Base: TypeAlias = Variable | tuple[Variable, Variable]


def relative_proximity(base: Table, first: Table, second: Table) -> Relation:
    """HUN-3 (section 4.2): `first` is nearer the base. The paper's distance is the XOR."""
    return (first ^ base) < (second ^ base)


def datum_proximity(base: Table, first: Table, second: Table) -> Relation:
    """HUN-3 (section 4.2): `first` has the lower code, whatever the base."""
    return first < second


PROXIMITIES: dict[str, Proximity] = {"relative": relative_proximity, "datum": datum_proximity}


class Priority:
    """`prefer(base, a, b)` holds when the base ranks a before b.

    A pair of variables as the base stands for the XOR of their codes.
    """

    def __init__(self, space: Space, proximity: Proximity) -> None:
        self._space, self._proximity = space, proximity
        self._built: dict[tuple[Base, Variable, Variable], Relation] = {}

    def __call__(self, base: Base, first: Variable, second: Variable) -> Relation:
        key = base, first, second
        if key not in self._built:
            bases = base if isinstance(base, tuple) else (base,)
            *origins, a, b = (Table.code(self._space, var) for var in (*bases, first, second))
            self._built[key] = self._proximity(reduce(xor, origins), a, b)
        return self._built[key]
