"""Running errata as printed on any instance, and judging what comes out."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from time import perf_counter
from typing import Any

from refimpl.certify.certifier import Certifier
from refimpl.certify.definitions import doubts
from refimpl.certify.options import Options
from refimpl.certify.proposer import proposer_of
from refimpl.certify.symbolic import SymbolicProposer
from refimpl.kernel import implicit as kernel
from refimpl.kernel.implicit import Implicit
from refimpl.kernel.result import Result, Run, undecided
from refimpl.kernel.verdicts import Listed
from refimpl.papers.errata import PRINTED, Printed, UndefinedError
from refimpl.papers.steps import Step, swapped, watched
from refimpl.problems.answers import Answer, Solution, used_edges
from refimpl.problems.echo import Notes
from refimpl.problems.errors import InputError, UndecidedError
from refimpl.problems.instance import Instance
from refimpl.problems.progress import announce
from refimpl.relations.implicit_answer import ImplicitAnswer
from refimpl.relations.implicit_graph import ImplicitGraph
from refimpl.relations.space import BudgetError

LEAST_BUDGET = 100_000  # operations
_PATIENCE = 20  # times the repaired run's operations, if that is more
_PROBLEMS = {  # by the letters of an erratum's id
    "HUN": ("assignment", "matching"),
    "SEM": ("semi-matching",),
    "FLO": ("max-flow",),
    "MAX": ("maximal-matching",),
    "CUT": ("cut-tree",),
}

Statistics = dict[str, int | str]


@contextmanager
def as_printed(forms: Sequence[Printed]) -> Iterator[None]:
    with ExitStack() as swaps:
        for form in forms:
            if form.replaces is not None:
                swaps.enter_context(swapped(form.replaces, form.function))
        yield


def solution_as_printed(forms: Sequence[Printed], instance: Instance, options: Options) -> Solution:
    if forms[0].replaces is None:
        return Solution(forms[0].function(instance), None, {})
    with as_printed(forms):
        solution = proposer_of(instance.problem).methods(options)["symbolic"](instance)
    used = used_edges(solution.claim)
    if (used.tails >= len(instance.left)).any() or (used.heads >= len(instance.right)).any():
        raise UndefinedError("its answer holds a code that belongs to no node")
    return solution


class _Attempt:
    """One run with the chosen errata as printed."""

    def __init__(self, problem: str, method: str, options: Options) -> None:
        _require_runnable(problem, method, options)
        self._method, self._errata = method, options.errata
        self._name = " and ".join(self._errata)
        self._reached: set[str] = set()
        self.forms = [self._noting(erratum) for erratum in self._errata]
        self.options = replace(options, reading=())
        self._repaired_operations = 0

    def _noting(self, erratum: str) -> Printed:
        def run(*arguments: object, **keywords: object) -> object:
            self._reached.add(erratum)
            return PRINTED[erratum].function(*arguments, **keywords)

        return PRINTED[erratum]._replace(function=run)

    def budget_by(self, repaired: Statistics) -> None:
        self._repaired_operations = int(repaired["operations"])
        budget = max(LEAST_BUDGET, _PATIENCE * self._repaired_operations)
        self.options = replace(self.options, budget=budget)

    def why_no_answer(self, error: UndecidedError) -> str:
        if isinstance(error, BudgetError):
            return (
                f"with {self._name} as printed, the run does not end within "
                f"{self.options.budget:,} operations; repaired, it takes "
                f"{self._repaired_operations:,}"
            )
        if isinstance(error, UndefinedError):
            return f"with {self._name} as printed, the run is undefined here: {error}"
        return str(error)

    def reported(
        self, result: Result[Any, Any], seconds: float, statistics: Statistics, warnings: list[str]
    ) -> Result[Any, Any]:
        idle = [erratum for erratum in self._errata if erratum not in self._reached]
        unreached = [f"this run never reaches the step of {erratum}" for erratum in idle]
        statistics = {"reading": self._name, **statistics}
        run = Run(self._method, result.verdict, result.value, seconds, statistics)
        return replace(result, runs=(run,), answer_notes=Notes(warnings=warnings + unreached))


def _require_runnable(problem: str, method: str, options: Options) -> None:
    replaced: dict[Step | None, str] = {}
    for erratum in options.errata:
        form, problems = PRINTED[erratum], _PROBLEMS[erratum[:3]]
        if form.is_figure:
            raise InputError(f"{erratum} is a figure in a table, and has no step to run")
        if problem not in (problems if form.replaces else problems[:1]):
            raise InputError(f"{erratum} is a reading for {problems[0]}, not for {problem}")
        wanted = "symbolic" if isinstance(proposer_of(problem), SymbolicProposer) else "heuristic"
        if method != wanted:
            raise InputError(
                f"{erratum} is a reading of a paper's algorithm; add --method {wanted}"
            )
        if form.replaces is None and len(set(options.reading)) > 1:
            raise InputError(f"{erratum} stands for a whole run, so it goes with no other reading")
        if (other := replaced.setdefault(form.replaces, erratum)) != erratum:
            raise InputError(f"{other} and {erratum} replace the same step; choose one")
    if names := set(options.reading) - set(options.errata):
        raise InputError(f"{min(names)} is a reading for cut-tree, not for {problem}")


@contextmanager
def _untraced() -> Iterator[None]:
    with watched(lambda *_: None):
        yield


def solve(certifier: Certifier, method: str) -> Listed:
    instance = certifier.instance
    attempt = _Attempt(instance.problem, method, certifier.options)
    if instance.options:
        raise InputError(f"a paper's reading takes no --{min(instance.options).replace('_', '-')}")
    if attempt.forms[0].replaces is not None:
        announce("solving with every step repaired")
        with _untraced():
            repaired = certifier.proposer.methods(attempt.options)[method](instance)
        attempt.budget_by(repaired.statistics)
    elif instance.settings.minimize or instance.settings.any_size:
        raise InputError(
            "this reading is the paper's own objective; drop --minimize and --any-size"
        )
    announce("solving as printed")
    start, seconds, statistics = perf_counter(), None, Statistics()
    try:
        solution = solution_as_printed(attempt.forms, instance, attempt.options)
        seconds, statistics = perf_counter() - start, solution.statistics
        announce("checking")
        result = certifier.decide(solution.claim)
    except UndecidedError as error:
        result = undecided(instance, Answer(), attempt.why_no_answer(error))
    warnings = [] if result else doubts(instance)
    return attempt.reported(result, seconds or perf_counter() - start, statistics, warnings)


def solve_implicit(
    instance: ImplicitGraph, options: Options, solve_repaired: Callable[[Options], Implicit]
) -> Implicit:
    attempt = _Attempt(instance.problem, "symbolic", options)
    if attempt.forms[0].replaces is None:
        raise InputError(f"{options.errata[0]} needs the edges listed; expand the graph")
    with _untraced():
        best = solve_repaired(attempt.options)
    attempt.budget_by(best.runs[0].statistics)
    proposer = proposer_of(instance.problem)
    assert isinstance(proposer, SymbolicProposer), "only these problems have implicit graphs"
    announce("solving as printed")
    start, seconds, statistics = perf_counter(), None, Statistics()
    try:
        with as_printed(attempt.forms):
            found = proposer.solve_diagrams(instance.graph, instance.settings, attempt.options)
        seconds, statistics = perf_counter() - start, found.statistics
        result = kernel.judge(best, found.answer)
    except UndecidedError as error:
        nothing = ImplicitAnswer(instance, instance.graph.edges.nothing())
        result = undecided(instance, nothing, attempt.why_no_answer(error))
    return attempt.reported(result, seconds or perf_counter() - start, statistics, [])
