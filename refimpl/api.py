"""The functions that `refimpl` exports."""

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from typing import Any, overload

from refimpl.certify import implicit, solving
from refimpl.certify.certifier import Certifier
from refimpl.certify.options import Options
from refimpl.formats.answers.objects import received
from refimpl.formats.answers.request import AnswerHints
from refimpl.formats.instances import read_instance
from refimpl.formats.request import Hints
from refimpl.kernel import json_text
from refimpl.kernel.certificates import result_document
from refimpl.kernel.result import Result
from refimpl.kernel.source import FilePath
from refimpl.problems.answers import Answer
from refimpl.problems.bulk import collector_paused
from refimpl.problems.errors import InputError
from refimpl.problems.instance import Instance, Settings
from refimpl.problems.min_cost_flow import Supplies
from refimpl.problems.nodes import Node
from refimpl.problems.numbers import as_tolerance
from refimpl.relations.implicit_answer import ImplicitAnswer
from refimpl.relations.implicit_graph import ImplicitGraph
from refimpl.writing import write_whole


def read(
    problem: str,
    path: FilePath,
    *,
    minimize: bool = False,
    any_size: bool = False,
    source: Node | None = None,
    sink: Node | None = None,
    left_capacity: object = None,
    right_capacity: object = None,
    unmatched: object = None,
    supplies: FilePath | Supplies | None = None,
    format: str | None = None,
    weight: str | None = None,
    zeros: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    header: str | None = None,
    index: str | None = None,
    counts: str | None = None,
    margins: str | None = None,
    node_names: str | None = None,
    capacities: str | None = None,
) -> Instance:
    """Read an instance from a file. The keywords are the command's flags of the same names."""
    flags = Settings(bool(minimize), bool(any_size), source, sink, supplies=supplies)
    flags = replace(
        flags, left_capacity=left_capacity, right_capacity=right_capacity, unmatched=unmatched
    )
    table = header, index, counts, margins
    hints = Hints(format, weight, zeros, decimal, encoding, sheet, *table, node_names)
    hints = replace(hints, capacities=capacities)
    return read_instance(problem, path, flags, hints)


@overload
def solve(
    instance: Instance,
    method: str = "explicit",
    *,
    prover: str = "auto",
    timeout: float | None = None,
    priority: str | None = None,
    reading: Iterable[str] = (),
) -> Result[Instance, Answer]: ...
@overload
def solve(
    instance: ImplicitGraph,
    method: str = "symbolic",
    *,
    priority: str | None = None,
    reading: Iterable[str] = (),
) -> Result[ImplicitGraph, ImplicitAnswer]: ...
def solve(
    instance: Instance | ImplicitGraph,
    method: str | None = None,
    *,
    prover: str = "auto",
    timeout: float | None = None,
    priority: str | None = None,
    reading: Iterable[str] = (),
) -> Result[Any, Any]:
    """Solve an instance, and certify the answer. The method defaults to explicit where it can.

    `prover="auto"` adds z3 to the exact checker on small instances, `"z3"` always, and `"exact"`
    never. `timeout` bounds each z3 query, in seconds. `reading` names errata, whose steps then
    run as printed, or readings of the cut-tree heuristic.
    """
    readings = (reading,) if isinstance(reading, str) else tuple(reading)
    options = Options(prover, timeout, priority=priority, reading=readings)
    if isinstance(instance, ImplicitGraph):
        return implicit.solve(instance, method or "symbolic", options)
    return solving.solve(_required(instance), method or "explicit", options)


@overload
def check(
    instance: Instance,
    answer: object,
    *,
    tolerance: float | Fraction | str | None = None,
    prover: str = "auto",
    timeout: float | None = None,
    shape: str | None = None,
    base: int | str | None = None,
) -> Result[Instance, Answer]: ...
@overload
def check(instance: ImplicitGraph, answer: object) -> Result[ImplicitGraph, ImplicitAnswer]: ...
def check(
    instance: Instance | ImplicitGraph,
    answer: object,
    *,
    tolerance: float | Fraction | str | None = None,
    prover: str = "auto",
    timeout: float | None = None,
    shape: str | None = None,
    base: int | str | None = None,
) -> Result[Any, Any]:
    """Judge anyone's answer: a list of pairs, a JSON shape, or what a library returns.

    If it can be read in two ways, `shape` picks one, and `base` says whether its numbers are
    positions from 0 or 1, or "names". For an implicit graph the answer is a formula.
    """
    allowed = as_tolerance(tolerance)
    options = Options(prover, timeout, allowed)
    if isinstance(instance, ImplicitGraph):
        return implicit.check(instance, answer, options)
    with collector_paused():
        claimed = received(_required(instance), answer, AnswerHints(shape, base, allowed))
        return replace(
            Certifier(instance, options).check(claimed.answer), answer_notes=claimed.notes
        )


@collector_paused()
def save(result: Result[Any, Any], path: FilePath) -> None:
    """Write a result as a certificate."""
    write_whole(path, json_text.dumps(result_document(result)))


def _required(instance: object) -> Instance:
    if not isinstance(instance, Instance):
        raise InputError(
            f"expected an instance, not a {type(instance).__name__}; build one with refimpl.read, "
            "or with from_edges, from_matrix or from_networkx on a class such as refimpl.Assignment"
        )
    return instance
