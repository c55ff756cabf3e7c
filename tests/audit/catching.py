"""Whether an audit would find any fault, without the cost of following it up."""

from unittest.mock import patch

from refimpl.audit import climbing, findings, probing, sweeps
from refimpl.audit.asking import Asked
from refimpl.audit.harness import Harness
from refimpl.audit.plan import DEFAULT_CASES


class _FoundError(Exception):
    pass


def _small_fault(harness, cases):
    faults = (sweeps.first_failure(harness, name, cases, None) for name in harness.plan.profiles)
    return next(filter(None, faults), None)


def _unless_it_hangs(harness, fault, asked):
    if fault.kind != "hang":
        raise _FoundError
    return findings.finding_of(harness, fault, asked)


def _fails_the_climb(harness):
    try:
        with (
            patch.object(climbing._Climber, "_record", side_effect=_FoundError),
            patch.object(climbing, "finding_of", _unless_it_hangs),
        ):
            return bool(climbing.climb(harness, ()).findings)
    except _FoundError:
        return True


def is_caught(problem, solver, options, **more):
    """On the very graphs that a default audit tries, but with the climb after the first few."""
    asked = Asked(problem=problem, solver=solver, **options | more)
    if asked.exhaustive:
        return bool(asked.run().findings)
    plan = probing.prepared(asked.plan())
    with Harness(plan) as harness:
        harness.plan = plan = probing.paced(harness)
        cases = asked.cases or DEFAULT_CASES
        fault = _small_fault(harness, min(cases, sweeps.SHARD))
        if fault is None and plan.size is None and _fails_the_climb(harness):
            return True
        if fault is None and cases > sweeps.SHARD:
            fault = _small_fault(harness, cases)
    # Only the whole audit says whether a late answer is held against the solver.
    return fault is not None and (fault.kind != "hang" or bool(asked.run().findings))
