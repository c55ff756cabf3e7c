"""What the instances of all problems have in common."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, fields
from enum import Enum, auto
from functools import cached_property
from typing import Any, ClassVar, Self, TypeAlias

import numpy as np

from refimpl import problems
from refimpl.problems import limits
from refimpl.problems.echo import Notes
from refimpl.problems.edges import Edges, Entries, indices
from refimpl.problems.errors import InputError, counted, excerpt, located
from refimpl.problems.nodes import Node, Nodes, as_node, label
from refimpl.problems.numbers import TOO_LARGE, Extended, Rationals, extended

Place: TypeAlias = Callable[[int], str]  # says where the n-th edge was written, for messages
_ROW = (list, tuple, np.ndarray)


def by_number(edge: int) -> str:
    return f"edge {edge + 1}"


@dataclass(frozen=True)
class Settings:
    """What an instance says beyond its graph."""

    minimize: bool = False
    any_size: bool = False
    source: Node | None = None
    sink: Node | None = None
    left_capacity: Any = None  # an instance settles the form of these three
    right_capacity: Any = None
    unmatched: Any = None
    supplies: Any = None  # (node, amount) for each, as given


class Usual(str):
    """An attribute's name as a default. Unlike a name that was asked for, it may give way."""


USUAL_WEIGHT, USUAL_CAPACITY = Usual("weight"), Usual("capacity")


class Order(Enum):
    """Where the order of the nodes comes from, which says what a position in an answer means."""

    MATRIX = auto()
    LISTED = auto()
    FIRST_MENTION = auto()


class Instance(ABC):
    """A graph with a question about it. Build one with a `from_` method or `refimpl.read`."""

    problem: ClassVar[str]
    bipartite: ClassVar[bool] = False
    directed: ClassVar[bool] = True
    weighted: ClassVar[bool] = True
    weights_optional: ClassVar[bool] = False  # whether an edge with no weight weighs 1
    repeats_add: ClassVar[bool] = False
    serves_all_left: ClassVar[bool] = False
    may_lack_optimum: ClassVar[bool] = False  # if so, an outcome is a whole answer, with no value
    setting_names: ClassVar[tuple[str, ...]] = ()
    option_names: ClassVar[tuple[str, ...]] = ()  # settings that are written only if given
    answer_parts: ClassVar[tuple[str, ...]] = ("pairs",)
    when_full: ClassVar[str] = "the smaller side can be fully matched"

    def __init__(
        self, left: Nodes, right: Nodes, entries: Entries, settings: Settings, place: Place
    ) -> None:
        self.require_settings(settings)
        limits.require_within(len(entries.tails), limits.EDGES, "edges")
        self.left, self.right, self.settings = left, right, settings
        self.notes = Notes()
        self.node_order = Order.MATRIX
        if not self.weighted:
            self.listed = Edges.of(entries.tails, entries.heads)
        else:
            self._require_modest(entries.weights, place)
            self.listed = self._admit(entries, place)
        self._validate()

    @property
    def outcomes(self) -> tuple[str, ...]:
        """What an answer may claim in a word. Under a rule on size: that no matching is full."""
        has_size_rule = self.bipartite and not (self.serves_all_left or self.settings.any_size)
        return ("infeasible",) * has_size_rule

    def is_full(self, pairs: int) -> bool:
        return pairs == min(len(self.left), len(self.right))

    @property
    def options(self) -> dict[str, Any]:
        given = {name: getattr(self.settings, name) for name in self.option_names}
        return {name: option for name, option in given.items() if option is not None}

    @classmethod
    def require_settings(cls, settings: Settings) -> None:
        for setting in fields(settings):
            given = getattr(settings, setting.name) is not setting.default
            if given and setting.name not in cls.setting_names + cls.option_names:
                raise InputError(f"{cls.problem} takes no --{setting.name.replace('_', '-')}")

    @staticmethod
    def _require_modest(weights: Rationals, place: Place) -> None:
        if weights.bound >= TOO_LARGE * weights.denominator:
            where = place(int(np.abs(weights.numerators).argmax()))
            raise InputError(f"{where}: the weight is past the limit of {limits.DIGITS} digits")

    def _admit(self, entries: Entries, place: Place) -> Edges:
        """Check weighted entries against the problem's rules. By default they are capacities."""
        negative = np.flatnonzero((entries.weights.numerators < 0) | (entries.infinite < 0))
        if negative.size:
            raise InputError(f"{place(int(negative[0]))}: a capacity cannot be negative")
        return Edges(entries.tails, entries.heads, entries.weights, entries.infinite > 0)

    def _validate(self) -> None:  # noqa: B027
        """Refuse an instance that has no answer."""

    @classmethod
    def build(
        cls,
        rows: Iterable[Sequence[object]],
        settings: Settings,
        left: Iterable[object] | None = None,
        right: Iterable[object] | None = None,
        place: Place = by_number,
    ) -> Self:
        """From rows (u, v[, weight]). Unless the graph is bipartite, `left` lists all nodes."""
        if hasattr(rows, "itertuples") or (cls.weighted and isinstance(rows, dict)):
            raise InputError("edges are (u, v, weight) rows, as from frame.itertuples(index=False)")
        tail_names = _Naming(left, "left node" if cls.bipartite else "node")
        head_names = _Naming(right, "right node") if cls.bipartite else tail_names
        tails: list[int] = []
        heads: list[int] = []
        weights: list[Extended] = []
        try:
            for row in rows:
                if not isinstance(row, _ROW) or len(row) not in (2, 3):
                    raise InputError(f"an edge is [u, v] or [u, v, weight], not {excerpt(row)}")
                if cls.weighted and len(row) == 2 and not cls.weights_optional:
                    raise InputError(f"the edge has no weight, which {cls.problem} needs")
                tails.append(tail_names.position(row[0]))
                heads.append(head_names.position(row[1]))
                weights.append(extended(row[2]) if cls.weighted and len(row) == 3 else 1)
        except InputError:
            with located(place(len(weights))):
                raise
        entries = Entries.of(indices(tails), indices(heads), weights)
        tail_nodes = tail_names.nodes()
        head_nodes = head_names.nodes() if cls.bipartite else tail_nodes
        instance = cls(tail_nodes, head_nodes, entries, settings, place)
        instance.node_order = Order.FIRST_MENTION if left is None else Order.LISTED
        if cls.bipartite and left is None and right is None:
            problems.shared_names.warn_if_any(instance)
        return instance

    @classmethod
    def build_from_matrix(
        cls,
        matrix: problems.matrices.Matrix,
        settings: Settings,
        names: tuple[Nodes, Nodes] | None = None,
        place: Place | None = None,
        zeros_are_edges: bool | None = None,
    ) -> Self:
        return matrix.as_instance(cls, settings, names, place, zeros_are_edges)

    @cached_property
    def graph(self) -> Edges:
        """The edges as algorithms see them: sorted, and one per pair."""
        listed = self.listed if self.directed else self.listed.undirected()
        return listed.merged(add=self.repeats_add)

    @property
    def edges(self) -> list[tuple[Node, Node, Extended]]:
        """The edges as they were given, as (u, v, weight)."""
        rows = zip(self.listed, self.listed.unlimited.tolist(), strict=True)
        left, right = self.left.names, self.right.names
        return [(left[u], right[v], math.inf if endless else w) for (u, v, w), endless in rows]

    @property
    def rows(self) -> Sequence[tuple[Any, ...]]:
        """The edges in their JSON shape: two nodes, and then the problem's numbers."""
        return self.edges if self.weighted else [edge[:2] for edge in self.edges]

    @property
    def stated_settings(self) -> dict[str, Any]:
        return {name: getattr(self.settings, name) for name in self.setting_names} | self.options

    def to_dict(self) -> dict[str, object]:
        """The instance in its JSON shape, with all nodes listed and exact Python numbers."""
        sides = {"left": self.left, "right": self.right} if self.bipartite else {"nodes": self.left}
        return {
            "problem": self.problem,
            **{key: list(nodes) for key, nodes in sides.items()},
            "edges": list(map(list, self.rows)),
            **self.stated_settings,
        }

    @classmethod
    @abstractmethod
    def objective_for(cls, settings: Settings) -> str:
        """What is asked for, in words."""

    @property
    def objective(self) -> str:
        return self.objective_for(self.settings)

    def describe(self) -> str:
        """The size in words, to echo what was read."""
        return size_in_words(type(self), len(self.left), len(self.right), len(self.listed))

    def pair_label(self, tail: int, head: int) -> str:
        return f"({self.left.label(tail)}, {self.right.label(head)})"

    def source_code(self) -> str:
        """A Python expression that builds this instance."""
        return problems.python_source.expression_for(self)

    def __repr__(self) -> str:
        is_small = len(self.listed) + len(self.left) + len(self.right) <= 100
        return self.source_code() if is_small else f"<{type(self).__name__}: {self.describe()}>"


def size_in_words(kind: type[Instance], left: int, right: int, edges: int) -> str:
    if kind.bipartite:
        return f"{left:,} left and {counted(right, 'right node')}, {counted(edges, 'edge')}"
    return f"{counted(left, 'node')}, {counted(edges, 'arc' if kind.directed else 'edge')}"


class _Naming:
    """Positions for names: from a given list, or in order of first appearance."""

    def __init__(self, listed: Iterable[object] | None, noun: str) -> None:
        self._listed = None if listed is None else Nodes(listed)
        self._noun = noun
        self._seen: dict[Node, int] = {}

    def position(self, name: object) -> int:
        if (type(name) is int or type(name) is str) and name in self._seen:
            return self._seen[name]
        node = as_node(name)
        if self._listed is None:
            return self._seen.setdefault(node, len(self._seen))
        position = self._listed.find(node)
        if position is None:
            known = f"the {self._noun}s are {self._listed.describe()}"
            raise InputError(f"unknown {self._noun} {label(node)} ({known})")
        return self._seen.setdefault(node, position)

    def nodes(self) -> Nodes:
        return Nodes(self._seen, by_mention=True) if self._listed is None else self._listed
