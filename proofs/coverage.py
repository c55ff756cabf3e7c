"""Which clauses a theorem has earned: those that it names and whose code it really runs."""

import sys
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from types import FrameType

from proofs.theorem import Theorem
from refimpl.review.specs import ALGORITHMS, PACKAGE, Link, links_in, read_spec

# Why an implemented clause has no theorem. A test keeps this list exact.
WITHOUT_A_THEOREM = {
    "HUN-13": "Encoding works on arrays and diagram nodes, below the interface that the proofs "
    "read. Tests decode what it encodes, and every answer is checked on the graph as listed.",
}
_NO_REASON = "No theorem runs it yet."


@cache
def links() -> tuple[Link, ...]:
    return tuple(links_in(PACKAGE))


def implemented_clauses() -> list[str]:
    specs = map(read_spec, ALGORITHMS)
    return [clause.id for spec in specs for clause in spec.clauses if clause.is_implemented]


def functions_run(theorem: Theorem) -> set[tuple[Path, str]]:
    """By file and name. A function that a contract stands in for is not run."""
    entered = set()

    def note(frame: FrameType, event: str, argument: object) -> None:
        entered.add((frame.f_code.co_filename, frame.f_code.co_name))

    earlier = sys.gettrace()
    sys.settrace(note)
    try:
        list(theorem.obligations())
    finally:
        sys.settrace(earlier)
    return {(Path(file).resolve(), name) for file, name in entered}


def earned(theorem: Theorem) -> dict[str, list[str]]:
    """For each clause earned, those of its functions that the theorem runs."""
    run = functions_run(theorem)
    functions = {
        clause: [
            link.function
            for link in links()
            if link.clause == clause
            and ((PACKAGE.parent / link.file).resolve(), link.function) in run
        ]
        for clause in theorem.clauses
    }
    return {clause: names for clause, names in functions.items() if names}


def reasons(covered: Iterable[str]) -> dict[str, str]:
    """For each implemented clause but these, why it has no theorem."""
    covered = set(covered)
    return {
        clause: WITHOUT_A_THEOREM.get(clause, _NO_REASON)
        for clause in implemented_clauses()
        if clause not in covered
    }
