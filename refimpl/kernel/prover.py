"""Asking z3. Its `unknown` never becomes a yes or a no."""

import importlib
from typing import Any

from refimpl.problems.errors import UndecidedError

_LONGEST_MILLISECONDS = 2**32 - 2


def true_unknowns(script: str, timeout: float | None) -> set[str] | None:
    """The Boolean unknowns that are true in some model of the script, or None if it has none."""
    z3: Any = importlib.import_module("z3")
    solver = z3.Solver(ctx=z3.Context())
    if timeout is not None:
        solver.set("timeout", max(1, int(min(timeout * 1000, _LONGEST_MILLISECONDS))))
    solver.from_string(script)
    outcome = solver.check()
    if outcome == z3.unsat:
        return None
    if outcome != z3.sat:
        raise UndecidedError(f"z3 gave no answer ({solver.reason_unknown()})")
    model = solver.model()
    return {unknown.name() for unknown in model.decls() if z3.is_true(model[unknown])}


def satisfiable(script: str, timeout: float | None) -> bool:
    return true_unknowns(script, timeout) is not None
