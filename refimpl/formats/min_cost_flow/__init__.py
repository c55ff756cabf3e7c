"""Reading minimum-cost flow, whose arcs have several numbers and whose nodes have one."""

import os
import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from refimpl.formats.min_cost_flow.answers import SHAPES
from refimpl.formats.min_cost_flow.graphs import read_attributed, read_dimacs
from refimpl.formats.min_cost_flow.tables import read_supplies, read_table
from refimpl.formats.request import Request
from refimpl.kernel import json_text
from refimpl.kernel.source import Source
from refimpl.problems.errors import InputError, located
from refimpl.problems.instance import Instance

__all__ = ["SHAPES", "read"]

_ONE_NUMBER_PER_EDGE = ("matrix-market", "pajek", "metis", "numpy", "or-library")
_SOUNDS_LIKE_A_TERM = re.compile(
    r"key '(suppl[yi](?!er)|demand|balance|lower|capacit|cost|b')", re.I
)


def read(request: Request, form: str, usual: Callable[[Request], Instance]) -> Instance:
    """`usual` is the reader that the other problems have for this format."""
    if form in _ONE_NUMBER_PER_EDGE:
        raise InputError(
            f"{form} has one number for an edge, and min-cost-flow needs a capacity and a cost"
        )
    is_from_a_file = isinstance(request.settings.supplies, str | os.PathLike)
    settings = replace(request.settings, supplies=_supplies(request))
    request = replace(request, settings=settings, own_graph=read_attributed, own_table=read_table)
    instance = read_dimacs(request) if form == "dimacs" else usual(request)
    for part in filter(
        _SOUNDS_LIKE_A_TERM.match, request.source.notes.unread + instance.notes.unread
    ):
        raise InputError(
            f'{part} would be left unread; give "supplies" as [node, amount], with a demand as a '
            "negative amount, and each arc as [u, v, capacity, cost, lower]"
        )
    if is_from_a_file and not _touch_an_arc(instance):
        raise InputError(
            "no arc touches any node of the supplies; put the nodes in their first column"
        )
    if not instance.settings.supplies and instance.settings.source is None:
        instance.notes.chose("no supplies")
        if form not in ("dimacs", "json") and settings.supplies is None:
            instance.notes.warn("flow can only circulate; add --supplies, or --source and --sink")
    return instance


def _touch_an_arc(instance: Instance) -> bool:
    ends = {*instance.listed.tails.tolist(), *instance.listed.heads.tolist()}
    supplies: Any = instance.settings.supplies
    return not (supplies and ends) or any(instance.left.find(node) in ends for node, _ in supplies)


def _supplies(request: Request) -> object:
    """Those that were given apart from the file: as they are, or in a file of their own."""
    given = request.settings.supplies
    if not isinstance(given, str | os.PathLike):
        return given
    source = Source.open(given, request.hints.encoding)
    request.note(f"supplies from {source.name}")
    with located(source.name):
        if source.is_archive or not json_text.is_json(source.text):
            supplies: object = read_supplies(source, request.hints)
        else:
            supplies = json_text.loads(source.text)
    request.source.notes.add(source.notes)
    if isinstance(supplies, Mapping) and list(supplies) == ["supplies"]:
        return supplies["supplies"]
    return supplies
