"""A network with costs, in which each of several parallel arcs is drawn with its own terms."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from refimpl.kernel.verdicts import Listed
from refimpl.problems.answers import Answer, positioned
from refimpl.problems.min_cost_flow import MinCostFlow
from refimpl.problems.min_cost_flow.amounts import Bundles, amounts_on_arcs
from refimpl.problems.numbers import Exact
from refimpl.report.pictures import Dot, Picture, Scene, Spot, Stroke, brief

_MARKS = {
    "stranded": "ringed nodes cannot meet their supplies",
    "cycle": "the arcs in use gain without end",
}
_MOST_LABELLED = 16  # arcs; past this only those in use are labelled
_STRETCH = 1.7  # these labels are longer than a capacity alone


def scene_of(result: Listed) -> tuple[Scene, list[str]]:
    assert isinstance(result.instance, MinCostFlow)
    marks = [words for part, words in _MARKS.items() if part in result.witness]
    return PricedScene(result.instance, result), ["an arc shows amount of capacity @ cost", *marks]


class PricedScene(Scene):
    """For "unbounded", the arcs that stand out are those of the endless cycle."""

    def __init__(self, instance: MinCostFlow, result: Listed) -> None:
        super().__init__(instance, result.answer, result.better)
        self._network, self._result = instance, result
        self._places = {spot: (x * _STRETCH, y) for spot, (x, y) in self._places.items()}

    def given(self, notes: Mapping[Spot, str], marks: set[Spot]) -> Picture:
        result = self._result
        return self._redrawn(super().given(notes, marks), result.answer, result.better, "wrong")

    def better(self, notes: Mapping[Spot, str], marks: set[Spot]) -> Picture:
        result = self._result
        return self._redrawn(super().better(notes, marks), result.better, result.answer, "better")

    def _on_arcs(self, answer: Answer | None) -> list[Exact]:
        network, result = self._network, self._result
        if answer is (result.better or result.answer) and "cycle" in result.witness:
            cycle: Any = result.witness["cycle"]
            return list(cycle)
        rows = answer.flow or [] if answer else []
        flow = positioned(network, (r for r in rows if all(v in network.nodes for v in r[:2])))
        return amounts_on_arcs(network, flow, Bundles.of(network.listed, flow)).tolist()

    def _redrawn(
        self, picture: Picture, answer: Answer | None, rival: Answer | None, differing: str
    ) -> Picture:
        network, amounts = self._network, self._on_arcs(answer)
        others = self._on_arcs(rival) if rival and rival.flow else amounts
        dots = dict(zip((node for _, node in self._places), picture.dots, strict=True))
        arcs = [
            (arc, u, v) for arc, (u, v, _) in enumerate(network.listed) if {u, v} <= dots.keys()
        ]
        rows, drawn, loops = network.rows, Counter[tuple[int, int]](), dict.fromkeys(dots, "")
        strokes = [stroke for stroke in picture.strokes if stroke.text == "no edge"]
        for arc, u, v in sorted(arcs, key=lambda arc: bool(amounts[arc[0]])):
            text = _terms(rows[arc], amounts[arc])
            if u == v:
                loops[u] += f"\nloop {text}"
                continue
            style = "chosen" if amounts[arc] == others[arc] else differing
            bend = 0.25 if (v, u) in self._edges or not _are_next(dots[u], dots[v]) else 0
            is_plain = not amounts[arc]
            text *= not is_plain or len(arcs) <= _MOST_LABELLED
            bend += 0.25 * drawn[u, v]
            strokes.append(Stroke(dots[u], dots[v], text, "plain" if is_plain else style, bend))
            drawn[u, v] += 1
        noted = [self._noted(dot, node, loops[node]) for node, dot in dots.items()]
        return replace(picture, dots=noted, strokes=strokes)

    def _noted(self, dot: Dot, node: int, loops: str) -> Dot:
        supply = self._network.supplies[node]
        duty = f"{'supply' if supply > 0 else 'demand'} {brief(abs(supply))}" * bool(supply)
        return dot._replace(note=("\n".join(filter(None, [duty, dot.note])) + loops).lstrip())


def _are_next(start: Dot, end: Dot) -> bool:
    return 100 * _STRETCH < end.x - start.x < 200 * _STRETCH


def _terms(row: tuple[Any, ...], amount: Exact) -> str:
    _, _, capacity, cost, *lower = row
    bounds = "..".join(map(brief, (*lower, capacity)))
    return f"{brief(amount)} of " * bool(amount) + f"{bounds} @ {brief(cost)}"
