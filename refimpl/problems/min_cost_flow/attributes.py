"""Minimum-cost flow from attributes on nodes and arcs. One rule reads files and networkx."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from refimpl.problems.echo import Notes
from refimpl.problems.errors import AmbiguityError, InputError, counted, excerpt, located, some
from refimpl.problems.instance import Place, Settings
from refimpl.problems.networks import Attributes, is_number, keys_of, name_unread, spelled
from refimpl.problems.nodes import Node, label
from refimpl.problems.numbers import Exact, finite

if TYPE_CHECKING:
    from refimpl.problems.min_cost_flow import MinCostFlow

Kind = TypeVar("Kind", bound="MinCostFlow")

_OTHER_NAMES = {
    "demand": ("supply",),
    "capacity": ("cap", "upper", "upper_bound"),
    "weight": ("cost", "unit_cost"),
    "lower": ("lower_bound", "low"),
}
_NO_COSTS = ("id", "key", "networkx_key", "label", "flow")


class Keys(NamedTuple):
    """The attributes to read. One that has its usual name may go by another usual name."""

    demand: str = "demand"
    capacity: str = "capacity"
    weight: str = "weight"
    lower: str = "lower"


class Arc(NamedTuple):
    tail: Node
    head: Node
    attributes: Attributes
    key: object = None  # in a multigraph


def from_networkx(kind: type[Kind], graph: Any, settings: Settings, keys: Keys) -> Kind:
    if not hasattr(graph, "adj"):
        raise InputError(f"expected a networkx graph, not {excerpt(graph)}")
    if not graph.is_directed():
        raise InputError(
            f"{kind.problem} needs a directed graph; to_directed() gives two arcs each"
        )
    if graph.is_multigraph():
        arcs = [Arc(u, v, data, key) for u, v, key, data in graph.edges(keys=True, data=True)]
    else:
        arcs = [Arc(*edge) for edge in graph.edges(data=True)]

    def place(arc: int) -> str:
        return f"({label(arcs[arc].tail)}, {label(arcs[arc].head)})"

    instance = from_attributes(kind, graph.nodes, arcs, settings, keys=keys, place=place)
    instance.notes.origin = "networkx graph"
    name_unread(instance.notes, "graph", graph.graph)
    return instance


def from_attributes(
    kind: type[Kind],
    nodes: Mapping[Node, Attributes],
    arcs: Sequence[Arc],
    settings: Settings,
    *,
    keys: Keys,
    place: Place,
) -> Kind:
    notes = Notes()
    columns = _arc_numbers([arc.attributes for arc in arcs], keys, notes)
    rows = [(*arc[:2], *numbers) for arc, *numbers in zip(arcs, *columns, strict=True)]
    if settings.supplies is None:
        settings = replace(settings, supplies=_supplies(nodes, keys, notes))
    else:
        name_unread(notes, "node", keys_of(nodes.values()))
    instance = kind.build(rows, settings, nodes, None, place)
    if any(arc.key is not None for arc in arcs):
        instance.arc_keys = [arc.key for arc in arcs]
    notes.add(instance.notes)
    instance.notes = notes
    return instance


def _key_for(role: str, keys: Keys, present: list[Any], notes: Notes) -> Any:
    asked = getattr(keys, role)
    names = (asked, *_OTHER_NAMES[role]) if asked == role else (asked,)
    found = [key for name in names if (key := spelled(name, present)) is not None]
    if not found and asked != role:
        known = some(list(map(excerpt, present))) or "none"
        raise InputError(f"nothing has the attribute {excerpt(asked)}; the attributes are {known}")
    if len(found) > 1:
        notes.warn(f"{excerpt(found[0])} is read, as networkx would, and not {excerpt(found[1])}")
    return found[0] if found else None


def _arc_numbers(arcs: list[Attributes], keys: Keys, notes: Notes) -> list[list[object]]:
    """The capacities, the costs and the lower bounds."""
    present = keys_of(arcs)
    defaults = {"capacity": math.inf, "weight": 0, "lower": 0}
    read = {role: _key_for(role, keys, present, notes) if arcs else None for role in defaults}
    rest = [key for key in present if key not in read.values() and key not in _NO_COSTS]
    numeric = [key for key in rest if any(is_number(arc.get(key)) for arc in arcs)]
    if read["weight"] is None and numeric:
        raise AmbiguityError(
            f"name the cost with --weight: {some(list(map(excerpt, numeric)))}? "
            "(from_networkx takes weight=)"
        )
    name_unread(notes, "edge", present, (*read.values(), "id", "key", "networkx_key"))
    for (role, key), what in zip(
        read.items(), ("capacities", "costs", "lower bounds"), strict=True
    ):
        if key is not None:
            notes.chose(f"{what} from {excerpt(key)}")
        if role != "lower" and (bare := sum(key not in arc for arc in arcs)):
            notes.chose(f"{what} of {defaults[role]} for {counted(bare, 'arc')} with none")
    return [[arc.get(key, defaults[role]) for arc in arcs] for role, key in read.items()]


def _supplies(nodes: Mapping[Node, Attributes], keys: Keys, notes: Notes) -> dict[Node, Exact]:
    present = keys_of(nodes.values())
    key = _key_for("demand", keys, present, notes)
    name_unread(notes, "node", present, [key])
    if key is None:
        return {}
    is_supply = str(key).lower() == "supply" and keys.demand == "demand"
    notes.chose(f"{'supplies' if is_supply else 'demands'} from {excerpt(key)}")
    supplies = {}
    for node, attributes in nodes.items():
        with located(f"node {label(node)}"):
            supplies[node] = finite(attributes.get(key, 0)) * (1 if is_supply else -1)
    return {node: amount for node, amount in supplies.items() if amount}
