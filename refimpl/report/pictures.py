"""What to draw of an instance with an answer: which nodes, where, and how each edge looks."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from refimpl.conditions.fields import Over
from refimpl.conditions.registry import criteria_of
from refimpl.conditions.witness import LEFT_NUMBERS, RIGHT_NUMBERS
from refimpl.kernel.verdicts import Listed
from refimpl.problems.answers import Answer
from refimpl.problems.bipartite import Assignment
from refimpl.problems.edges import mask
from refimpl.problems.instance import Instance
from refimpl.problems.nodes import Nodes
from refimpl.problems.numbers import Exact, Extended, approximately, show

MOST_NODES = 24
_MOST_LABELLED = 26  # edges; past this only the answer's own are labelled
_STEP, _MARGIN = 64, 46

Spot = tuple[bool, int]  # whether on the right side, and the position there
Pair = tuple[int, int]


class Dot(NamedTuple):
    x: float
    y: float
    name: str
    note: str
    marked: bool


class Stroke(NamedTuple):
    start: Dot
    end: Dot
    text: str
    style: str  # plain, chosen, wrong or better
    bend: float


class OddSet(NamedTuple):
    members: set[int]  # by position
    label: Exact | None


class Outline(NamedTuple):
    """Round some nodes that stand side by side. One that holds others keeps further off."""

    corners: list[Dot]
    text: str
    levels_within: int


@dataclass(frozen=True)
class Picture:
    width: float
    height: float
    dots: list[Dot]
    strokes: list[Stroke]
    arrows: bool
    caption: str
    outlines: Sequence[Outline] = ()


def brief(number: Extended) -> str:
    text = show(number)
    return text if len(text) <= 8 else "≈" + approximately(Fraction(number))


def _amounts(instance: Instance, answer: Answer | None) -> dict[Pair, Fraction]:
    """The answer's pairs by position. Nodes that the instance lacks cannot be drawn."""
    answer = answer or Answer()
    rows = [*((u, v, 1) for u, v in answer.pairs or ()), *(answer.flow or ()), *(answer.tree or ())]
    amounts: dict[Pair, Fraction] = {}
    for u, v, amount in rows:
        tail, head = instance.left.find(u), instance.right.find(v)
        if tail is not None and head is not None and (amount or answer.tree):
            pair = (tail, head) if instance.directed else (min(tail, head), max(tail, head))
            amounts[pair] = amounts.get(pair, Fraction(0)) + amount
    return amounts


class Scene:
    """One layout, on which an answer and a better one can be drawn side by side."""

    def __init__(
        self,
        instance: Instance,
        answer: Answer | None,
        better: Answer | None = None,
        sets: Sequence[OddSet] = (),
    ) -> None:
        self.instance = instance
        self._given, self._better = _amounts(instance, answer), _amounts(instance, better)
        self._spots = self._focus()
        sides = (False, instance.bipartite)
        left, right = ([node for side, node in self._spots if side == wanted] for wanted in sides)
        graph = instance.graph
        near = (
            mask(left, len(instance.left))[graph.tails]
            & mask(right, len(instance.right))[graph.heads]
        )
        shown = graph.take(near)
        self._edges: dict[Pair, Extended] = {
            (u, v): math.inf if endless else w
            for (u, v, w), endless in zip(shown, shown.unlimited.tolist(), strict=True)
            if instance.bipartite or u != v
        }
        self._sets = [each for each in sets if each.members <= set(left)]
        left.sort(key=lambda node: [node not in each.members for each in self._sets])
        self._places = self._lay_out(left, right)

    def _ends(self, pair: Pair) -> tuple[Spot, Spot]:
        return (False, pair[0]), (self.instance.bipartite, pair[1])

    def _focus(self) -> list[Spot]:
        """All nodes if they are few. Otherwise where the two answers differ, followed outwards."""
        instance = self.instance
        if len(instance.left) + instance.bipartite * len(instance.right) <= MOST_NODES:
            rights = range(len(instance.right) * instance.bipartite)
            return [(False, u) for u in range(len(instance.left))] + [(True, v) for v in rights]
        pairs = self._given | self._better
        pairs = {
            p: n for p, n in pairs.items() if self._given.get(p) != self._better.get(p)
        } or pairs
        around: dict[Spot, list[Spot]] = {}
        for pair in pairs:
            first, second = self._ends(pair)
            around.setdefault(first, []).append(second)
            around.setdefault(second, []).append(first)
        terminals = [(False, node) for node in getattr(instance, "terminals", ())]
        chosen = dict.fromkeys(terminals)
        for root in [*terminals, *around, (False, 0)]:
            stack = [root]
            while stack and len(chosen) < MOST_NODES:
                chosen[spot := stack.pop()] = None
                stack += around.pop(spot, [])
        return sorted(chosen)

    def _lay_out(self, left: list[int], right: list[int]) -> dict[Spot, tuple[float, float]]:
        if self.instance.bipartite:
            return _in_columns([[(False, u) for u in left], [(True, v) for v in right]], 250, _STEP)
        if self.instance.directed:
            return _in_columns(
                [[(False, u) for u in layer] for layer in self._layers(left)], 150, 120
            )
        spacing = 22 if self._sets else 13  # outlines and labels need room
        radius, turn = max(80, spacing * len(left)), 2 * math.pi / max(len(left), 1)
        return {
            (False, node): (radius * (1 + math.sin(n * turn)), radius * (1 - math.cos(n * turn)))
            for n, node in enumerate(left)
        }

    def _layers(self, nodes: list[int]) -> list[list[int]]:
        first, last = _sources_and_sinks(self.instance, nodes)
        layers, rest = [first], [node for node in nodes if node not in (*first, *last)]
        while rest:
            layers.append(
                [v for v in rest if any((u, v) in self._edges for u in layers[-1])] or rest[:5]
            )
            rest = [node for node in rest if node not in layers[-1]]
        return [layer for layer in (*layers, last) if layer] or [[]]

    def outlined(self, picture: Picture) -> Picture:
        """With the sets of the witness."""
        dots, outlines = dict(zip(self._places, picture.dots, strict=True)), list[Outline]()
        for members, label in reversed(self._sets):
            corners = [dot for (_, node), dot in dots.items() if node in members]
            within = [o.levels_within + 1 for o in outlines if o.corners[0] in corners]
            text = "" if label is None else f"label {brief(label)}"
            outlines.append(Outline(corners, text, max(within, default=0)))
        return replace(picture, outlines=outlines[::-1])

    def given(self, notes: Mapping[Spot, str], marks: set[Spot]) -> Picture:
        return self._picture(self._given, self._better or None, "wrong", notes, marks)

    def better(self, notes: Mapping[Spot, str], marks: set[Spot]) -> Picture:
        return self._picture(self._better, self._given or None, "better", notes, marks)

    def _picture(
        self,
        amounts: dict[Pair, Fraction],
        other: dict[Pair, Fraction] | None,
        differing: str,
        notes: Mapping[Spot, str],
        marks: set[Spot],
    ) -> Picture:
        instance, dots = self.instance, {}
        for spot, (x, y) in self._places.items():
            name = (instance.right if spot[0] else instance.left).label(spot[1])
            dots[spot] = Dot(
                x + 1.6 * _MARGIN, y + _MARGIN, name, notes.get(spot, ""), spot in marks
            )
        strokes = []
        for pair in sorted(self._edges | amounts, key=lambda pair: pair in amounts):
            start, end = (dots.get(spot) for spot in self._ends(pair))
            if start and end and start is not end:
                agrees = other is None or other.get(pair) == amounts.get(pair)
                style = "plain" if pair not in amounts else "chosen" if agrees else differing
                strokes.append(
                    Stroke(
                        start, end, self._text(pair, amounts), style, self._bend(pair, start, end)
                    )
                )
        total = len(instance.left) + instance.bipartite * len(instance.right)
        caption = f"{len(dots)} of {total:,} nodes" * (len(dots) < total)
        width = max((dot.x for dot in dots.values()), default=0)
        height = max((dot.y for dot in dots.values()), default=0)
        arrows = instance.directed and not instance.bipartite
        return Picture(
            width + 1.6 * _MARGIN, height + _MARGIN, list(dots.values()), strokes, arrows, caption
        )

    def _text(self, pair: Pair, amounts: dict[Pair, Fraction]) -> str:
        part, weight = self.instance.answer_parts[0], self._edges.get(pair)
        if pair in amounts and part == "tree":
            return brief(amounts[pair])
        if weight is None:
            return "no edge"
        if not self.instance.weighted or (
            pair not in amounts and len(self._edges) > _MOST_LABELLED
        ):
            return ""
        carried = f"{brief(amounts[pair])} of " if part == "flow" and pair in amounts else ""
        return carried + brief(weight)

    def _bend(self, pair: Pair, start: Dot, end: Dot) -> float:
        """Arcs that skip a layer, stay in one, or have a twin must not hide behind others."""
        if self.instance.bipartite or not self.instance.directed:
            return 0
        return 0.25 if pair[::-1] in self._edges or not 100 < end.x - start.x < 200 else 0


def _sources_and_sinks(instance: Any, nodes: list[int]) -> tuple[list[int], list[int]]:
    if instance.terminals:
        return [instance.terminals[0]], [instance.terminals[1]]
    supplies = instance.supplies
    return [v for v in nodes if supplies[v] > 0], [v for v in nodes if supplies[v] < 0]


def _in_columns(
    columns: list[list[Spot]], gap: float, step: float
) -> dict[Spot, tuple[float, float]]:
    tallest = max(map(len, columns))
    return {
        spot: (gap * across, step * (down + (tallest - len(column)) / 2) + 12)
        for across, column in enumerate(columns)
        for down, spot in enumerate(column)
    }


def _spot(nodes: Nodes, name: Any, on_right: bool) -> Spot:
    position = nodes.find(name)
    return on_right, -1 if position is None else position


def _places_and_prices(instance: Assignment, answer: Answer) -> dict[Spot, str]:
    """How full each node is that has a capacity, or what each free node adds."""
    loads = Counter((bool(n), pair[n]) for pair in _amounts(instance, answer) for n in (0, 1))
    spots = [
        ((bool(side), node), places)
        for side in (0, 1)
        for node, places in enumerate(instance.places[side].tolist())
    ]
    if instance.has_capacities:
        return {spot: f"{loads[spot]} of {places}" for spot, places in spots if places != 1}
    return {spot: f"adds {brief(instance.price)}" for spot, _ in spots if not loads[spot]}


def markings(result: Listed, answer: Answer, *, proved: bool) -> tuple[dict[Spot, str], set[Spot]]:
    """Numbers beside nodes and rings round them: the cut, the loads and the witness."""
    instance, notes = result.instance, dict[Spot, str]()
    marks = {_spot(instance.left, node, False) for node in answer.cut or ()}
    if instance.serves_all_left:
        heads = [head for _, head in _amounts(instance, answer)]
        loads = np.bincount(np.array(heads, dtype=np.int64), minlength=len(instance.right))
        notes = {(True, machine): f"load {load}" for machine, load in enumerate(loads.tolist())}
    if isinstance(instance, Assignment) and instance.options:
        notes = _places_and_prices(instance, answer)
    parts = criteria_of(instance.problem).witness_parts(instance.settings)
    entries: Any
    for name, entries in result.witness.items() if proved else ():
        part = parts[name]
        if part.is_set and answer.cut is None:
            marks |= {
                _spot(part.nodes(instance), node, part.over is Over.RIGHT) for node in entries
            }
        elif part in (LEFT_NUMBERS, RIGHT_NUMBERS):
            word = name.rpartition("_")[2].removesuffix("s")
            takes_offset = part == LEFT_NUMBERS and instance.bipartite
            offset: Any = result.witness.get("offset", 0) if takes_offset else 0
            for node, number in entries:  # with the offset, these are the labels of a trace
                spot = _spot(part.nodes(instance), node, part.over is Over.RIGHT)
                notes[spot] = ", ".join(
                    filter(None, [notes.get(spot), f"{word} {brief(number + offset)}"])
                )
    return notes, marks
