"""Whether an audit would find any fault, without the cost of following it up."""

from unittest.mock import patch

from refimpl.audit import climbing, findings, probing, sweeps
from refimpl.audit.asking import Asked
from refimpl.audit.harness import Harness
from refimpl.audit.plan import DEFAULT_CASES


def is_caught(problem, solver, options, **more):
    """On the very graphs that a default audit tries, and in the same order."""
    asked = Asked(problem=problem, solver=solver, **options | more)
    if asked.exhaustive:
        return bool(asked.run().findings)
    plan = probing.prepared(asked.plan())
    with Harness(plan) as harness, patch.object(findings, "SHRINK_BUDGET", 0):
        harness.plan = plan = probing.paced(harness)
        cases = asked.cases or (DEFAULT_CASES if plan.size else plan.cases)
        faults = (sweeps.first_failure(harness, name, cases, None) for name in plan.profiles)
        fault = next(filter(None, faults), None)
        if fault is None:
            return plan.size is None and bool(climbing.climb(harness, ()).findings)
    # Only the whole audit says whether a late answer is held against the solver.
    return fault.kind != "hang" or bool(asked.run().findings)
