"""Running our own solvers, whose answers are judged like anyone else's."""

from collections.abc import Callable
from dataclasses import replace
from time import perf_counter

from refimpl.certify.options import Options
from refimpl.certify.result import Run, Verdict
from refimpl.certify.verdicts import Hearing, Listed
from refimpl.explicit.brute_force import TooLargeError
from refimpl.problems.answers import Answer, Solution, answer_of
from refimpl.problems.bulk import collector_paused
from refimpl.problems.errors import UndecidedError, require_one_of
from refimpl.problems.instance import Instance
from refimpl.problems.progress import announce


@collector_paused()
def solve(instance: Instance, method: str, options: Options) -> Listed:
    hearing = Hearing(instance, options)
    solvers = hearing.judge.methods(options)
    require_one_of(f"{instance.problem} method", method, ("explicit", *solvers, "all"))
    first = next(iter(solvers))
    if method != "all":
        name = first if method == "explicit" else method
        return _run(hearing, name, solvers[name])
    results = {}
    for name, solver in solvers.items():
        try:
            results[name] = _run(hearing, name, solver)
        except TooLargeError:
            continue  # `all` means all that apply; the list of runs shows which did
    exact = [result for name, result in results.items() if name not in hearing.judge.heuristics]
    failed = [result for result in exact if result.verdict is not Verdict.CERTIFIED]
    outcome = failed[0] if failed else exact[0]
    if not failed and hearing.judge.one_optimum and len({result.value for result in exact}) > 1:
        outcome = hearing.unknown(Answer(), "two certified values differ: a fault in refimpl")
    return replace(outcome, runs=tuple(run for result in results.values() for run in result.runs))


def _run(hearing: Hearing, name: str, solver: Callable[[Instance], Solution]) -> Listed:
    start, answer = perf_counter(), Answer()
    statistics: dict[str, int | str] = {}
    seconds = None
    try:
        announce(f"solving by {name}")
        solution = solver(hearing.instance)
        seconds, statistics = perf_counter() - start, solution.statistics
        announce("checking")
        answer = answer_of(hearing.instance, solution.claim)
        result = hearing.decide(solution.claim, answer, solution.witness)
        if result.verdict is Verdict.REFUTED and name not in hearing.judge.heuristics:
            raise UndecidedError(f"refimpl's own {name} answer failed its check: {result.reason}")
    except UndecidedError as limit:
        result = hearing.unknown(answer, str(limit))
    run = Run(name, result.verdict, result.value, seconds or perf_counter() - start, statistics)
    return replace(result, runs=(run,))
