"""A result in a few lines: the verdict first, then what it rests on."""

from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from typing import Any

from refimpl.kernel.result import Result, Run, Verdict
from refimpl.problems.answers import Answer, Deviation
from refimpl.problems.errors import counted, some
from refimpl.problems.instance import Instance
from refimpl.problems.nodes import label
from refimpl.problems.numbers import approximately, literal, show

_CHECKERS = {"exact": "the exact checker", "z3": "z3", "diagrams": "the conditions on diagrams"}
_SHOWN = 8
_WORST = 5

Line = tuple[str, str]  # a heading, or none if it continues the last, and its text


def verdict_line(result: Result[Any, Any]) -> str:
    if result.verdict is not Verdict.CERTIFIED:
        return f"{result.verdict.upper()}: {result.reason}"
    within = (
        f" within tolerance {approximately(result.tolerance)}"
        if result.tolerance is not None
        else ""
    )
    found = next(iter(result.answer)) if result.value is None else f"value {show(result.value)}"
    return f"CERTIFIED{within}: {result.problem}, {found}"


def facts(result: Result[Any, Any], origin: str | None) -> list[Line]:
    echo = result.echo
    origin = origin or echo.instance
    lines = [("Instance", f"{origin}: " * bool(origin) + result.instance.describe())]
    lines += [("Given as", echo.answer)] if echo.answer else []
    lines += [("Not read", some(echo.unread, 30))] if echo.unread else []
    lines += [("Warning", warning) for warning in echo.warnings]
    lines.append(("Objective", result.instance.objective))
    lines += [("" if n else "Method", _run(run)) for n, run in enumerate(result.runs)]
    if result.verdict is Verdict.REFUTED and result.value is not None:
        lines.append(("Value", show(result.value)))
    lines += _answer("Answer", result.answer, result.instance)
    if result.optimum is not None:
        lines.append(("Optimum", show(result.optimum)))
    if result.gap is not None:
        lines.append(("Gap", f"{approximately(result.gap)} of the optimum"))
    if result.better is not None:
        lines += _answer("Better", result.better, result.instance)
    lines += _details(result)
    if result.checked_by:
        checkers = " and ".join(_CHECKERS[name] for name in result.checked_by)
        how_many = f" ({counted(len(result.conditions), 'condition')})" * (
            result.better is None and bool(result.conditions)
        )
        lines.append(("Checked by", checkers + how_many))
    return lines


def render(result: Result[Any, Any], origin: str | None = None) -> str:
    return "\n".join([verdict_line(result), *aligned(facts(result, origin))])


def aligned(lines: list[Line]) -> list[str]:
    width = max((len(heading) for heading, _ in lines), default=0)
    return [f"  {heading:<{width}}  {text}" for heading, text in lines]


def columns(rows: list[list[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def _run(run: Run) -> str:
    value = "" if run.value is None else f" {show(run.value)}"
    work = [
        f"{key} {figure}" if isinstance(figure, str) else f"{key.replace('_', ' ')} {figure:,}"
        for key, figure in run.statistics.items()
    ]
    return (
        f"{run.method}: {run.verdict}{value} in {run.seconds:.2f} s"
        + f" ({', '.join(work)})" * bool(work)
    )


def _answer(heading: str, answer: Any, instance: Any) -> list[Line]:
    texts = answer_in_words(answer, instance) if isinstance(answer, Answer) else [answer.describe()]
    return [("" if n else heading, text) for n, text in enumerate(texts)]


def answer_in_words(answer: Answer, instance: Instance, most: int = _SHOWN) -> list[str]:
    parts = []
    if answer.pairs is not None:
        listed = [f"({label(u)}, {label(v)})" for u, v in answer.pairs]
        parts.append(f"{counted(len(listed), 'pair')}{': ' * bool(listed)}{some(listed, most)}")
    for what, arrow, triples in (("flow", "->", answer.flow), ("tree", "--", answer.tree)):
        if triples is not None:
            listed = [
                f"{label(u)} {arrow} {label(v)}: {literal(w)}"
                for u, v, w in triples
                if w or what == "tree"
            ]
            parts.append(f"{what} {some(listed, most) or 'none'}")
    if answer.cut is not None:
        parts.append(f"cut {_set(answer.cut)} on the source's side")
    if answer.value is not None:
        parts.append(f"value {literal(answer.value)}")
    denial = "infeasible" if instance.may_lack_optimum else "no full matching"
    return parts + [denial] * bool(answer.infeasible) + ["unbounded"] * bool(answer.unbounded)


def _set(nodes: Any) -> str:
    return "{" + some([label(node) for node in nodes], _SHOWN) + "}"


def _details(result: Result[Any, Any]) -> Iterator[Line]:
    detail: Any
    for key, detail in result.details.items():
        texts = _WORDINGS[key](detail) if key in _WORDINGS else [plainly(detail)]
        if key == "wrong_pairs":
            texts += _worst_pairs(result.deviations or [], detail)
        heading = _HEADINGS.get(key, key.replace("_", " ").capitalize())
        yield from (("" if n else heading, text) for n, text in enumerate(texts))


def plainly(detail: object) -> str:
    return show(detail) if isinstance(detail, Fraction) else str(detail)


def _bottleneck(detail: Mapping[str, Any]) -> list[str]:
    nodes, neighbours = detail["nodes"], detail["neighbours"]
    crowd = f"{counted(len(nodes), detail['side'] + ' node')} {_set(nodes)}"
    few = f"{counted(len(neighbours), 'neighbour')} {_set(neighbours)}"
    return [f"no full matching: {crowd} with {few}"]


def _odd_groups(detail: Mapping[str, Any]) -> list[str]:
    barrier, groups = detail["barrier"], detail["groups"]
    cause = f"removing {_set(barrier)} leaves" if barrier else "the graph has"
    odd = f"{counted(len(groups), 'separate group')} of odd size"
    return [f"no full matching: {cause} {odd}, {some(list(map(_set, groups)), _WORST)}"]


def _loads(detail: Any) -> list[str]:
    return [some([f"{label(machine)}: {load}" for machine, load in detail], _SHOWN)]


def _minimum_cut(detail: Mapping[str, Any]) -> list[str]:
    u, v = map(label, detail["between"])
    return [
        f"{show(detail['value'])} between {u} and {v}, with {_set(detail['side'])} on {u}'s side"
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
    for (u, v, claimed, true), proof in zip(deviations[:_WORST], detail["proofs"], strict=False):
        shown = f"the cut {_set(detail['cuts'][proof['cut']])}" if "cut" in proof else "a flow"
        lines.append(
            f"({label(u)}, {label(v)}): claimed {show(claimed)}, but {shown} gives {show(true)}"
        )
    return lines + [f"and {len(deviations) - _WORST:,} more, in --json"] * (
        len(deviations) > _WORST
    )


def _wrong_cuts(detail: Any) -> list[str]:
    listed = [
        f"({label(u)}, {label(v)}) {show(cut)} for {show(weight)}" for u, v, weight, cut in detail
    ]
    return [
        f"tree edges of the right weight that split along a heavier cut: {some(listed, _WORST)}"
    ]


_HEADINGS = {
    "too_few_neighbours": "Bottleneck",
    "too_many_odd_groups": "Bottleneck",
    "global_minimum_cut": "Least cut",
}
_WORDINGS: dict[str, Callable[[Any], list[str]]] = {
    "too_few_neighbours": _bottleneck,
    "too_many_odd_groups": _odd_groups,
    "loads": _loads,
    "stranded_nodes": lambda nodes: [_set(nodes)],
    "endless_arcs": lambda arcs: [some([f"{label(u)} -> {label(v)}" for u, v in arcs], _SHOWN)],
    "minimum_cut": _minimum_cut,
    "wrong_pairs": _wrong_pairs,
    "wrong_cuts": _wrong_cuts,
}
