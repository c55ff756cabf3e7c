"""The solver under audit: how to start it, and trial runs to learn how it talks."""

from __future__ import annotations

import shlex
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import partial
from time import monotonic

from refimpl.audit.adapters import adapter_named
from refimpl.audit.commands import CommandRunner
from refimpl.audit.functions import Function, FunctionRunner, Reply, load
from refimpl.formats.answers.request import AnswerHints
from refimpl.problems.errors import InputError
from refimpl.problems.instance import Instance
from refimpl.processes.worker import Failure

Runner = FunctionRunner | CommandRunner

_FIRST_ANSWER_FACTOR = 4  # a runtime may have to start, or a compiler to run
_PROBE_SECONDS = 1.0


@dataclass(frozen=True)
class SolverSpec:
    solver: str | Function | None = None
    command: str | None = None
    adapter: str | None = None
    answers: AnswerHints = field(default_factory=AnswerHints)
    close_input: bool = False
    start_seconds: float = 0  # allowed on top of the time for a case

    def __post_init__(self) -> None:
        if sum(part is not None for part in (self.solver, self.command, self.adapter)) != 1:
            raise InputError("name one solver, with --solver, --command or --adapter")

    @property
    def name(self) -> str:
        if callable(self.solver):
            return getattr(self.solver, "__name__", "solver")
        return self.solver or self.command or self.adapter or ""

    @property
    def keyword(self) -> str:
        return "command" if self.command else "adapter" if self.adapter else "solver"

    def as_flag(self) -> str:
        told = {"--answer-shape": self.answers.shape, "--answer-base": self.answers.base}
        flags = [f"{flag} {said}" for flag, said in told.items() if said is not None]
        return " ".join([f"--{self.keyword} {shlex.quote(self.name)}", *flags])

    def runner(self, problem: str) -> Runner:
        solver = self.solver
        if self.command is not None:
            return CommandRunner(self.command, self.answers, close_input=self.close_input)
        if solver is None:
            return FunctionRunner(adapter_named(problem, self.name).load, self.name, self.answers)
        return FunctionRunner(
            partial(load, solver) if isinstance(solver, str) else lambda: solver,
            self.name,
            self.answers,
        )

    def probed(self, smoke_tests: list[Instance], timeout: float) -> SolverSpec:
        """Try a few plain graphs. If none gets a readable answer, the set-up is at fault."""
        failures = []
        for instance in smoke_tests:
            spec, reply = self._first_run(instance, timeout * _FIRST_ANSWER_FACTOR)
            if not isinstance(reply, Failure) or not self._blames_the_set_up(reply):
                return spec
            failures.append(reply)
            if reply.kind == "hang":
                break
        shape = f'{{"{smoke_tests[0].answer_parts[0]}": ...}}'
        how = (
            f"print one line of JSON, {shape}, for each line read"
            if self.command
            else f"return {shape}"
        )
        raise InputError(f"the solver gave no readable answer: {failures[0].detail}. It must {how}")

    def with_shape_settled(self, probes: list[Instance], timeout: float) -> SolverSpec:
        """Keep the shapes that fit every answer to some lopsided graphs, and use them from now."""
        fitting: list[set[str]] = []
        with closing(self.runner(probes[0].problem)) as runner:
            replies = [runner.ask(probe, timeout + self.start_seconds) for probe in probes]
        for reply in replies:
            if not isinstance(reply, Failure):
                fitting.append(set(reply.shapes))
            elif reply.flags:
                fitting.append({flag.removeprefix("--answer-shape ") for flag in reply.flags})
        doubts = [r for r in replies if isinstance(r, Failure) and r.kind == "ambiguous"]
        if len(doubts) == len(replies) and not any(doubt.flags for doubt in doubts):
            raise InputError(f"the solver's answer cannot be read: {doubts[0].detail}")
        shapes = tuple(sorted(set.intersection(*fitting))) if fitting else ()
        return replace(self, answers=replace(self.answers, settled=shapes))

    def _blames_the_set_up(self, failure: Failure) -> bool:
        if failure.kind == "exception":
            return failure.detail.startswith(("ModuleNotFoundError", "ImportError"))
        if self.command is None or failure.detail.startswith("killed by"):
            return failure.kind == "malformed"
        return failure.kind != "hang" or "it printed" in failure.detail

    def _first_run(self, instance: Instance, patience: float) -> tuple[SolverSpec, Reply]:
        if self.command is None:
            return self._timed(instance, patience)
        spec, reply = self._timed(instance, _PROBE_SECONDS)
        if not _hung(reply):
            return spec, reply
        # It is slow to start, or it answers only at the end of its input.
        closed, reply = replace(self, close_input=True)._timed(instance, patience)
        if isinstance(reply, Failure):
            return closed, reply
        spec, again = self._timed(instance, closed.start_seconds + _PROBE_SECONDS / 2)
        return (closed, reply) if _hung(again) else (spec, again)

    def _timed(self, instance: Instance, patience: float) -> tuple[SolverSpec, Reply]:
        with closing(self.runner(instance.problem)) as runner:
            runner.restart()
            start = monotonic()
            reply = runner.ask(instance, patience)
            seconds = 0 if _hung(reply) else 2 * (monotonic() - start)
            if isinstance(runner, CommandRunner) and runner.answers_twice():
                raise InputError("the solver printed two answers for one instance")
        return replace(self, start_seconds=seconds), reply


def _hung(reply: Reply) -> bool:
    return isinstance(reply, Failure) and reply.kind == "hang"
