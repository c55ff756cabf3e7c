"""The details of a cut tree, in words."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from refimpl.problems.answers import Deviation
from refimpl.problems.errors import some
from refimpl.problems.nodes import label
from refimpl.problems.numbers import approximately, show
from refimpl.report.terminal import WORST, set_of


def in_words(key: str, detail: Any, deviations: list[Deviation]) -> list[str]:
    if key == "wrong_pairs":
        return _wrong_pairs(detail) + _worst_pairs(deviations, detail)
    return _minimum_cut(detail) if key == "minimum_cut" else _wrong_cuts(detail)


def _minimum_cut(detail: Mapping[str, Any]) -> list[str]:
    u, v = map(label, detail["between"])
    return [
        f"{show(detail['value'])} between {u} and {v}, with {set_of(detail['side'])} on {u}'s side"
    ]


def _wrong_pairs(detail: Mapping[str, Any]) -> list[str]:
    ratio = detail["worst_ratio"]
    worst = approximately(ratio) if isinstance(ratio, Fraction) else ratio
    share = f"{detail['count']:,} of {detail['of']:,} ({float(detail['share']):.1%})"
    return [
        f"{share}, worst ratio {worst}" + ", confirmed by z3" * ("z3" in detail["confirmed_by"])
    ]


def _worst_pairs(deviations: list[Deviation], detail: Mapping[str, Any]) -> list[str]:
    lines = []
    for (u, v, claimed, true), proof in zip(deviations[:WORST], detail["proofs"], strict=False):
        shown = f"the cut {set_of(detail['cuts'][proof['cut']])}" if "cut" in proof else "a flow"
        lines.append(
            f"({label(u)}, {label(v)}): claimed {show(claimed)}, but {shown} gives {show(true)}"
        )
    return lines + [f"and {len(deviations) - WORST:,} more, in --json"] * (len(deviations) > WORST)


def _wrong_cuts(detail: Any) -> list[str]:
    listed = [
        f"({label(u)}, {label(v)}) {show(cut)} for {show(weight)}" for u, v, weight, cut in detail
    ]
    return [f"tree edges of the right weight that split along a heavier cut: {some(listed, WORST)}"]
