"""The flags of `solve`."""

from dataclasses import dataclass
from typing import Annotated

from typer import Argument, Option

from refimpl.cli.arguments import Problem
from refimpl.cli.command import AsJson, Command
from refimpl.cli.commands.judging import JudgingFlags
from refimpl.cli.outcome import Outcome
from refimpl.cli.supervisor import Limits
from refimpl.problems.errors import InputError


@dataclass(frozen=True, kw_only=True)
class Solve(Command):
    """Solve an instance and certify the answer."""

    problem: Problem
    file: Annotated[
        str | None, Argument(metavar="FILE", help="The graph; - is standard input.")
    ] = None
    family: Annotated[
        str | None,
        Option(
            "--family",
            metavar="NAME:K",
            help="A built-in graph that grows as 2^K: xor, complete, hourglass or grid.",
        ),
    ] = None
    method: Annotated[
        str | None,
        Option(
            "--method",
            metavar="NAME",
            help="explicit (the default), symbolic, symbolic-scaled, heuristic, all, or a "
            "textbook algorithm by name, such as dinic.",
        ),
    ] = None
    skip: Annotated[
        list[str] | None,
        Option("--skip", metavar="NAME", help="Leave this out of --method all. May be repeated."),
    ] = None
    priority: Annotated[
        str | None,
        Option("--priority", metavar="relative|datum", help="symbolic: the rule that breaks ties."),
    ] = None
    reading: Annotated[
        list[str] | None,
        Option(
            "--reading",
            metavar="ID",
            help="symbolic: run an erratum's step as printed, such as HUN-E7. heuristic: strict, "
            "best-partner, increment-over-smaller, lighter-keeps-edges, bound-never-rises or "
            "lemma-caps-arcs. May be repeated.",
        ),
    ] = None
    between: Annotated[
        tuple[str, str] | None,
        Option("--between", metavar="U V", help="cut-tree: show this pair's minimum cut."),
    ] = None
    shared: JudgingFlags
    dot: Annotated[
        str | None, Option("--dot", metavar="FILE", help="Save a small graph's BDDs for Graphviz.")
    ] = None
    trace: Annotated[bool, Option("--trace", help="Show the paper's algorithm step by step.")] = (
        False
    )
    as_json: AsJson = False

    def __post_init__(self) -> None:
        if (self.file is None) == (self.family is None):
            raise InputError("give either a FILE or --family NAME:K")
        if self.skip and self.method != "all":
            raise InputError("--skip leaves a method out of --method all; add that, or drop --skip")

    def prepare(self) -> int:
        return self.shared.prepare([self.file], self.dot, as_json=self.as_json)

    def limits(self) -> Limits:
        advice = "; leave it out with --skip" if self.method == "all" else "; try --method explicit"
        return Limits(self.shared.timeout, self.shared.max_memory, advice)

    def work(self) -> Outcome:
        from refimpl.cli.work.solve import solve  # noqa: PLC0415

        return solve(self)
