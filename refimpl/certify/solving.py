"""Running our own solvers, whose answers are judged like anyone else's."""

from collections.abc import Callable, Collection
from dataclasses import replace
from time import perf_counter

from refimpl.certify import readings
from refimpl.certify.certifier import Certifier
from refimpl.certify.options import Options
from refimpl.certify.proposer import UncoveredError
from refimpl.certify.stages import stage
from refimpl.conditions.registry import criteria_of
from refimpl.explicit.brute_force import TooLargeError
from refimpl.kernel.result import Run, undecided
from refimpl.kernel.verdicts import Listed
from refimpl.problems.answers import Answer, Solution
from refimpl.problems.bulk import collector_paused
from refimpl.problems.echo import Notes
from refimpl.problems.errors import InputError, UndecidedError, require_one_of
from refimpl.problems.instance import Instance
from refimpl.problems.progress import announce


@collector_paused()
def solve(instance: Instance, method: str, options: Options, skip: Collection[str] = ()) -> Listed:
    certifier = Certifier(instance, options)
    solvers, heuristics = certifier.proposer.methods(options), certifier.proposer.heuristics
    require_one_of(f"{instance.problem} method", method, ("explicit", *solvers, "all"))
    if options.errata:
        return readings.solve(certifier, method)
    if method != "all":
        name = next(iter(solvers)) if method == "explicit" else method
        result = _run(certifier, name, solvers[name])
        if options.reading and name not in heuristics:
            unused = (
                f"{options.reading[0]} is a reading of the cut-tree heuristic, which did not run"
            )
            return replace(result, answer_notes=Notes(warnings=[unused]))
        return result
    for name in skip:
        require_one_of("method to skip", name, tuple(solvers))
    return _run_all(certifier, {name: solvers[name] for name in solvers if name not in skip})


def _run_all(certifier: Certifier, solvers: dict[str, Callable[[Instance], Solution]]) -> Listed:
    instance, heuristics = certifier.instance, certifier.proposer.heuristics
    results = {}
    for number, (name, solver) in enumerate(solvers.items(), 1):
        place = f" (method {number} of {len(solvers)})"
        try:
            results[name] = _run(certifier, name, solver, place, _what_to_skip([*solvers]))
        except (TooLargeError, UncoveredError):
            continue  # `all` means all that apply; the list of runs shows which did
    exact = [result for name, result in results.items() if name not in heuristics]
    if not exact:
        raise InputError("--skip leaves no exact method that applies to this instance")
    outcome = next((result for result in exact if not result), exact[0])
    values = {result.value for result in exact}
    if outcome and criteria_of(instance.problem).one_optimum and len(values) > 1:
        outcome = undecided(instance, Answer(), "two certified values differ: a fault in refimpl")
    return replace(outcome, runs=tuple(run for result in results.values() for run in result.runs))


def _what_to_skip(names: list[str]) -> str:
    return (
        f"--method all tries {', '.join(names)}, in that order. To leave a slow one out, "
        f"stop this run and add --skip NAME, such as --skip {names[-1]}."
    )


def _run(
    certifier: Certifier,
    name: str,
    solver: Callable[[Instance], Solution],
    place: str = "",
    advice: str = "",
) -> Listed:
    start, answer = perf_counter(), Answer()
    statistics: dict[str, int | str] = {}
    seconds = None
    try:
        with stage(f"solving by {name}{place}", advice):
            solution = solver(certifier.instance)
        seconds, statistics = perf_counter() - start, solution.statistics
        announce("checking")
        result = certifier.decide(solution.claim, solution.witness)
        if not result and name not in certifier.proposer.heuristics:
            answer = result.answer
            raise UndecidedError(f"refimpl's own {name} answer failed its check: {result.reason}")
    except UndecidedError as limit:
        result = undecided(certifier.instance, answer, str(limit))
    run = Run(name, result.verdict, result.value, seconds or perf_counter() - start, statistics)
    return replace(result, runs=(run,))
