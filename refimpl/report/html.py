"""Self-contained pages: no script, no font and no request to anywhere."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from refimpl.kernel.result import Result, Verdict
from refimpl.kernel.verdicts import Listed
from refimpl.overrides import own
from refimpl.problems.instance import Instance
from refimpl.problems.numbers import show
from refimpl.report import terminal
from refimpl.report.pictures import Scene, markings
from refimpl.report.svg import svg

_MOST_DEVIATIONS = 50
_RINGS = {
    "left_cover": "ringed nodes cover every edge",
    "cut": "ringed nodes are the cut",
}


class Panel(NamedTuple):
    title: str
    drawing: Markup
    caption: str


def page(template: str, context: Mapping[str, object]) -> str:
    pages = Environment(
        loader=PackageLoader("refimpl.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return pages.get_template(template).render(context, show=show)


def _scene_of(result: Listed) -> tuple[Scene, list[str]]:
    """With any words that its caption needs."""
    return Scene(result.instance, result.answer, result.better), []


def panels(
    result: Listed, given: str = "The answer", better: str = "A certified optimum"
) -> list[Panel]:
    """A refuted answer beside the better one, or a certified answer alone, with its witness."""
    scene, rings = own("report", result.problem, "scene_of", _scene_of)(result)
    rings += [words for part, words in _RINGS.items() if part in result.witness]
    if "offset" in result.witness:
        where = "left labels include" if result.instance.bipartite else "every edge also gets"
        rings.append(f"{where} the offset, {terminal.plainly(result.witness['offset'])}")
    alone = result.better is None
    first = scene.given(*markings(result, result.answer, proved=alone))
    if result.better is None:
        return [
            Panel(
                given, svg(scene.outlined(first)), "; ".join(filter(None, [first.caption, *rings]))
            )
        ]
    second = scene.better(*markings(result, result.better, proved=True))
    return [
        Panel(
            given,
            svg(first),
            "; ".join(filter(None, [first.caption, "dashed red differs from the optimum"])),
        ),
        Panel(better, svg(scene.outlined(second)), "; ".join(["green is what changes", *rings])),
    ]


def result_page(result: Result[Any, Any], origin: str, trace: list[str]) -> str:
    drawable = isinstance(result.instance, Instance) and result.verdict is not Verdict.UNKNOWN
    return page(
        "result.html",
        {
            "result": result,
            "headline": terminal.verdict_line(result),
            "facts": terminal.facts(result, origin),
            "panels": panels(result) if drawable else [],
            "deviations": (result.deviations or [])[:_MOST_DEVIATIONS],
            "trace": trace,
        },
    )
