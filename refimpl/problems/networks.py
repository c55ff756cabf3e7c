"""Graphs whose nodes and edges carry attributes. One rule reads them, in files and in networkx."""

from collections.abc import Collection, Container, Iterable, Mapping, Sequence
from numbers import Number
from typing import Any, TypeVar

from refimpl.problems.echo import Notes
from refimpl.problems.errors import AmbiguityError, InputError, counted, excerpt, some
from refimpl.problems.instance import Instance, Place, Settings, Usual
from refimpl.problems.nodes import Node, label
from refimpl.problems.numbers import looks_numeric

Row = tuple[Node, Node, object]
Attributes = Mapping[Any, object]
Kind = TypeVar("Kind", bound=Instance)

_WEIGHTS = ("weight", "value", "capacity", "cost")
_CAPACITIES = ("capacity", "weight", "value")
_NOT_WEIGHTS = ("id", "key", "label", "source", "target", "networkx_key", "_igraph_index")
_IS_LEFT = {"0": True, "0.0": True, "false": True, "1": False, "1.0": False, "true": False}


def keys_of(parts: Iterable[Attributes]) -> list[Any]:
    return list({key: None for part in parts for key in part})


def spelled(wanted: object, keys: Collection[Any]) -> Any:
    """The key as the graph spells it, or None. Letter case matters only between two keys."""
    if wanted in keys:
        return wanted
    alike = [key for key in keys if str(key).lower() == str(wanted).lower()]
    if len(alike) > 1:
        raise InputError(f"{excerpt(wanted)} may be any of {some(list(map(excerpt, alike)))}")
    return alike[0] if alike else None


def name_unread(notes: Notes, owner: str, keys: Iterable[Any], read: Container[Any] = ()) -> None:
    for key in keys:
        if key not in read:
            notes.left_unread(f"{owner} attribute {excerpt(key)}")


def warn_if_maximised(notes: Notes, kind: type[Instance], settings: Settings, costs: str) -> None:
    if "minimize" in kind.setting_names and not settings.minimize:
        notes.warn(f"{costs} are being maximised; for the least total add --minimize")


def weight_key(kind: type[Instance], edges: Sequence[Attributes], asked: str | None) -> Any:
    """The attribute that holds the weights, or None if no edge has a number."""
    keys = keys_of(edges)
    usual = _CAPACITIES if kind.repeats_add else _WEIGHTS
    is_told = asked is not None and not isinstance(asked, Usual)
    found = (spelled(wanted, keys) for wanted in ((asked,) if is_told else usual))
    key = next((key for key in found if key is not None), None)
    # Beside a cost, a capacity is no likelier to be the weight of a pair.
    is_rivalled = not kind.repeats_add and str(key).lower() == "capacity" and spelled("cost", keys)
    if key is not None and (is_told or not is_rivalled):
        return key
    numeric = [
        excerpt(key)
        for key in keys
        if str(key).lower() not in _NOT_WEIGHTS and any(is_number(e.get(key)) for e in edges)
    ]
    if not numeric:
        return None
    lack = f"no edge has {excerpt(asked)}; " if is_told else ""
    option = "capacity=" if "source" in kind.setting_names else "weight="
    raise AmbiguityError(
        f"{lack}name the weight with --weight: {some(numeric)}? (from_networkx takes {option})"
    )


def is_number(value: object) -> bool:
    if isinstance(value, str):
        return looks_numeric(value)
    return isinstance(value, Number) and not isinstance(value, bool)


def weights_under(
    key: Any, edges: Sequence[Attributes], default: object, place: Place, notes: Notes
) -> list[object]:
    """With a `default` of None, every edge must have the key."""
    if key is None:
        notes.chose(f"no weights, so each is {default}")
        return [default] * len(edges)
    notes.chose(f"weights from {excerpt(key)}")
    if bare := [index for index, edge in enumerate(edges) if key not in edge]:
        if default is None:
            raise InputError(f"{place(bare[0])}: this edge has no {excerpt(key)}; others do")
        notes.chose(f"{default} for {counted(len(bare), 'edge')} without it")
    return [edge.get(key, default) for edge in edges]


def marked_sides(nodes: Sequence[Attributes]) -> tuple[str, list[bool]] | None:
    """Which nodes are on the left, by networkx's `bipartite` or igraph's `type`."""
    keys = keys_of(nodes)
    for key in filter(None, (spelled(name, keys) for name in ("bipartite", "type"))):
        marks = [str(node.get(key)).strip().lower() for node in nodes]
        if all(mark in _IS_LEFT for mark in marks):
            return key, [_IS_LEFT[mark] for mark in marks]
    return None


def oriented(row: Row, lefts: Container[Node]) -> Row:
    """The edge, turned to start on the left."""
    u, v, weight = row
    if (u in lefts) == (v in lefts):
        raise InputError(f"the edge ({label(u)}, {label(v)}) has both ends on one side")
    return row if u in lefts else (v, u, weight)


class NetworkxGraph:
    """An instance on its way out of a networkx graph. networkx itself is never imported."""

    def __init__(self, graph: Any, settings: Settings | None = None) -> None:
        if not hasattr(graph, "adj"):
            raise InputError(f"expected a networkx graph, not {excerpt(graph)}")
        self._graph, self._settings = graph, settings or Settings()
        self._notes = Notes("networkx graph")
        self._edges = list(graph.edges(data=True))
        self._weight_key: object = None
        self._side_key: object = None

    def instance(
        self,
        kind: type[Kind],
        *,
        left: Iterable[Node] | None = None,
        weight: str | None = None,
        default: object = 1,
        optional: Collection[str] = (),
    ) -> Kind:
        """An edge may lack the attribute that was asked for, or one of the `optional` ones."""
        rows = self._weighed(kind, weight, default, optional)
        if kind.bipartite:
            lefts = dict.fromkeys(self._marked_left() if left is None else left)
            rights = [node for node in self._graph if node not in lefts]
            rows = [oriented(row, lefts) for row in rows]
            instance = kind.build(rows, self._settings, lefts, rights)
        else:
            instance = kind.build(self._directed_for(kind, rows), self._settings, self._graph)
        self._name_unread()
        instance.notes = self._notes
        return instance

    def _weighed(
        self, kind: type[Instance], asked: str | None, default: object, optional: Collection[str]
    ) -> list[Row]:
        if asked is None or not self._edges:
            return [(u, v, default) for u, v, _ in self._edges]
        data = [attributes for *_, attributes in self._edges]
        self._weight_key = key = weight_key(kind, data, asked)
        if "cost" in str(key).lower():
            warn_if_maximised(self._notes, kind, self._settings, f"the costs in {excerpt(key)}")
        may_lack = key is None or key in optional or not isinstance(asked, Usual)
        may_lack |= kind.weights_optional
        weights = weights_under(key, data, default if may_lack else None, self._place, self._notes)
        return [(u, v, weight) for (u, v, _), weight in zip(self._edges, weights, strict=True)]

    def _place(self, edge: int) -> str:
        return "({}, {})".format(*map(label, self._edges[edge][:2]))

    def _marked_left(self) -> list[Node]:
        nodes = list(self._graph.nodes.values())
        marked = marked_sides(nodes)
        if marked is None:
            marks = [node.get("bipartite") for node in nodes]
            if None in marks:
                raise InputError(
                    "pass left=..., or give each node a `bipartite` attribute of 0 or 1"
                )
            marked = "bipartite", [mark == 0 for mark in marks]  # any other mark is the right
        self._side_key, is_left = marked
        self._notes.chose(f"sides from {self._side_key!r}")
        return [node for node, left in zip(self._graph, is_left, strict=True) if left]

    def _directed_for(self, kind: type[Instance], rows: list[Row]) -> list[Row]:
        if kind.directed == self._graph.is_directed():
            return rows
        if kind.directed:
            self._notes.chose("each edge as two opposite arcs")
            return rows + [(v, u, weight) for u, v, weight in rows if u != v]
        for edge, (u, v, _) in enumerate(rows if kind.weighted else ()):
            if u != v and self._graph.has_edge(v, u):
                raise AmbiguityError(
                    f"the arc {self._place(edge)} and its opposite may be one edge or two; "
                    f"{kind.problem} needs an undirected graph"
                )
        self._notes.left_unread("the directions of the edges")
        return rows

    def _name_unread(self) -> None:
        edge_keys = keys_of(attributes for *_, attributes in self._edges)
        name_unread(self._notes, "edge", edge_keys, [self._weight_key])
        name_unread(self._notes, "node", keys_of(self._graph.nodes.values()), [self._side_key])
        name_unread(self._notes, "graph", self._graph.graph)
