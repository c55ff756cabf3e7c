"""What a result says beyond its verdict, in words."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

from refimpl.kernel.result import Result
from refimpl.problems.errors import counted, some
from refimpl.problems.nodes import label
from refimpl.report.terminal import SHOWN, WORST, Line, plainly, set_of


def details_in_words(result: Result[Any, Any]) -> Iterator[Line]:
    detail: Any
    for key, detail in result.details.items():
        if key in ("minimum_cut", "wrong_pairs", "wrong_cuts"):
            from refimpl.report import cuts  # noqa: PLC0415  # only a cut tree loads these

            texts = cuts.in_words(key, detail, result.deviations or [])
        else:
            texts = _WORDINGS[key](detail) if key in _WORDINGS else [plainly(detail)]
        heading = _HEADINGS.get(key, key.replace("_", " ").capitalize())
        yield from (("" if n else heading, text) for n, text in enumerate(texts))


def _bottleneck(detail: Mapping[str, Any]) -> list[str]:
    nodes, neighbours = detail["nodes"], detail["neighbours"]
    crowd = f"{counted(len(nodes), detail['side'] + ' node')} {set_of(nodes)}"
    few = f"{counted(len(neighbours), 'neighbour')} {set_of(neighbours)}"
    return [f"no full matching: {crowd} with {few}"]


def _odd_groups(detail: Mapping[str, Any]) -> list[str]:
    barrier, groups = detail["barrier"], detail["groups"]
    cause = f"removing {set_of(barrier)} leaves" if barrier else "the graph has"
    odd = f"{counted(len(groups), 'separate group')} of odd size"
    return [f"no full matching: {cause} {odd}, {some(list(map(set_of, groups)), WORST)}"]


def _unfilled(detail: Mapping[str, Any]) -> list[str]:
    crowd = f"{counted(len(detail['nodes']), detail['side'] + ' node')} {set_of(detail['nodes'])}"
    return [f"{crowd} can fill at most {detail['most_pairs']:,} of {detail['places']:,} places"]


def _loads(detail: Any) -> list[str]:
    return [some([f"{label(machine)}: {load}" for machine, load in detail], SHOWN)]


_HEADINGS = {
    "too_few_neighbours": "Bottleneck",
    "too_many_odd_groups": "Bottleneck",
    "unfilled_places": "Bottleneck",
    "global_minimum_cut": "Least cut",
}
_WORDINGS: dict[str, Callable[[Any], list[str]]] = {
    "too_few_neighbours": _bottleneck,
    "too_many_odd_groups": _odd_groups,
    "unfilled_places": _unfilled,
    "loads": _loads,
    "stranded_nodes": lambda nodes: [set_of(nodes)],
    "endless_arcs": lambda arcs: [some([f"{label(u)} -> {label(v)}" for u, v in arcs], SHOWN)],
}
