"""The flags of `audit`."""

import os
import shlex
from contextlib import suppress
from dataclasses import dataclass
from typing import Annotated

from typer import Option

from refimpl.cli.arguments import AnswerFlags, Html, Jobs, Problem, Scheduler, Seed
from refimpl.cli.command import AsJson, Command, Timeout
from refimpl.cli.files import report_stream, require_writable
from refimpl.cli.outcome import Outcome
from refimpl.cli.supervisor import Limits


@dataclass(frozen=True)
class PromiseFlags:
    """The fields of `Promises`."""

    objectives: Annotated[
        list[str] | None,
        Option("--objective", metavar="NAME", help="max, min, max-any-size or min-any-size."),
    ] = None
    square: Annotated[bool, Option("--square", help="Only sides of equal size.")] = False
    complete: Annotated[bool, Option("--complete", help="Only complete graphs.")] = False
    full: Annotated[bool, Option("--full", help="Only if a full matching exists.")] = False
    non_negative: Annotated[bool, Option("--non-negative", help="No weight below 0.")] = False
    non_zero: Annotated[bool, Option("--non-zero", help="No weight of 0.")] = False
    simple: Annotated[bool, Option("--simple", help="No loops or parallel edges.")] = False
    wide: Annotated[bool, Option("--wide", help="No more rows than columns.")] = False
    non_empty: Annotated[bool, Option("--non-empty", help="At least one edge.")] = False
    whole: Annotated[bool, Option("--whole", help="Only whole numbers.")] = False
    max_weight: Annotated[
        str | None, Option("--max-weight", metavar="W", help="No weight past, say, 1e9 or 2^53.")
    ] = None
    sum_bits: Annotated[
        int | None, Option("--sum-bits", metavar="32|64", help="The sum of all weights fits.")
    ] = None
    max_size: Annotated[
        int | None, Option("--max-size", metavar="N", help="At most N nodes, per side.")
    ] = None
    left_capacity: Annotated[
        bool, Option("--left-capacity", help="assignment: give the left nodes capacities.")
    ] = False
    right_capacity: Annotated[
        bool, Option("--right-capacity", help="assignment: give the right nodes capacities.")
    ] = False
    unmatched: Annotated[
        bool, Option("--unmatched", help="assignment: set a price for staying unmatched.")
    ] = False
    values_only: Annotated[
        bool, Option("--values-only", help="cut-tree: judge the pairs' values, not the cuts.")
    ] = False
    feasible: Annotated[bool, Option("--feasible", help="min-cost-flow: some flow exists.")] = False
    no_lower_bounds: Annotated[
        bool, Option("--no-lower-bounds", help="min-cost-flow: every lower bound is 0.")
    ] = False
    no_negative_cycles: Annotated[
        bool, Option("--no-negative-cycles", help="min-cost-flow: no cycle costs less than 0.")
    ] = False
    with_supplies: Annotated[
        bool, Option("--with-supplies", help="min-cost-flow: supplies, never a source and a sink.")
    ] = False
    with_terminals: Annotated[
        bool, Option("--with-terminals", help="min-cost-flow: a source and a sink, never supplies.")
    ] = False


@dataclass(frozen=True)
class TalkingFlags:
    protocol: Annotated[
        str,
        Option("--protocol", metavar="NAME", help="For --command: json, text, matrix or dimacs."),
    ] = "json"
    input: Annotated[
        str,
        Option("--input", metavar="NAME", help="For --solver: dict, matrix, sparse or networkx."),
    ] = "dict"
    decline_on: Annotated[
        list[str] | None,
        Option("--decline-on", metavar="EXCEPTION", help="It means: this graph is beyond me."),
    ] = None


@dataclass(frozen=True, kw_only=True)
class Audit(Command):
    """Test a solver on generated graphs, and shrink any failure."""

    problem: Problem
    solver: Annotated[
        str | None,
        Option("--solver", metavar="FILE:FUNCTION", help="Or MODULE:FUNCTION."),
    ] = None
    command: Annotated[
        str | None,
        Option("--command", metavar="CMD", help="A program, run by the shell."),
    ] = None
    adapter: Annotated[
        str | None, Option("--adapter", metavar="NAME", help="Such as scipy.maximum_flow.")
    ] = None
    talking: TalkingFlags
    told: AnswerFlags
    seed: Seed = 0
    cases: Annotated[
        int | None, Option("--cases", metavar="N", help="Graphs per profile (1,250; 250 if slow).")
    ] = None
    size: Annotated[
        int | None, Option("--size", metavar="N", help="About the most nodes, per side (2,050).")
    ] = None
    exhaustive: Annotated[
        int | None, Option("--exhaustive", metavar="N", help="Try every graph of up to N nodes.")
    ] = None
    replay: Annotated[
        str | None, Option("--replay", metavar="FILE", help="Try just this instance.")
    ] = None
    profiles: Annotated[
        list[str] | None,
        Option(
            "--profile",
            metavar="NAME",
            help="small, int32, int64, big, decimal, float, tiny or infinite.",
        ),
    ] = None
    promised: PromiseFlags
    tolerance: Annotated[
        str | None, Option("--tolerance", metavar="T", help="For fractional weights (1e-6).")
    ] = None
    case_timeout: Annotated[
        float | None,
        Option("--case-timeout", metavar="SECONDS", help="The time for one graph (2)."),
    ] = None
    jobs: Jobs = 1
    scheduler: Scheduler = None
    timeout: Timeout = None
    save: Annotated[str, Option("--save", metavar="FOLDER", help="Where failing instances go.")] = (
        "."
    )
    junit: Annotated[
        str | None, Option("--junit", metavar="FILE", help="Save a report for CI.")
    ] = None
    html: Html = None
    as_json: AsJson = False

    def prepare(self) -> int:
        require_writable([self.html, self.junit], [self.replay, *self._solver_files()])
        return report_stream([self.html, self.junit], as_json=self.as_json)

    def _solver_files(self) -> list[str]:
        place = (self.solver or "").rpartition(":")[0]
        words = [self.command or ""]
        with suppress(ValueError):  # the audit itself reports a command that it cannot run
            words = shlex.split(words[0])
        names = [place, place.replace(".", os.sep) + ".py", *words]
        return [os.path.abspath(name) for name in names if os.path.isfile(name)]

    def limits(self) -> Limits:
        return Limits(self.timeout)

    def work(self) -> Outcome:
        from refimpl.cli.work.audit import audit  # noqa: PLC0415

        return audit(self)
