"""Prove every theorem. The exit status is 0 only if all are proved."""

import argparse
import json
import sys
from pathlib import Path
from typing import Any

from proofs import THEOREMS
from proofs.coverage import earned, reasons
from proofs.goals import Goal
from proofs.theorem import Theorem
from refimpl.review.specs import links_in


def row_of(theorem: Theorem) -> dict[str, Any]:
    """`clauses` has only those that the theorem earned, and `ran` their functions that it ran."""
    ran = earned(theorem)
    return {
        "name": theorem.name,
        "clauses": list(ran),
        "ran": ran,
        "statement": theorem.statement,
        "scope": theorem.scope,
        "outcome": theorem.outcome(),
    }


def evidence(theorems: list[Theorem]) -> dict[str, Any]:
    rows = [row_of(theorem) for theorem in theorems]
    tests: dict[str, list[str]] = {}
    for link in links_in(Path(__file__).parent.parent / "tests"):
        tests.setdefault(link.clause, []).append(f"{link.file}::{link.function}")
    covered = (clause for row in rows for clause in row["clauses"])
    return {"theorems": rows, "tests": tests, "without_theorem": reasons(covered)}


def export(theorem: Theorem, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for number, obligation in enumerate(theorem.obligations(), 1):
        (folder / f"{theorem.name}-{number}.smt2").write_text(obligation.smt_lib())


def report(theorem: Theorem) -> str:
    """Print the outcome, and under it each named claim that was not proved."""
    outcome = theorem.outcome()
    print(f"{outcome:<8}{theorem.name} ({theorem.scope})", flush=True)
    for obligation in theorem.obligations() if outcome != "proved" else ():
        if isinstance(obligation, Goal) and (own := obligation.outcome()) != "proved":
            print(f"    {own:<8}{obligation.name}", flush=True)
    return outcome


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m proofs", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="THEOREM", help="prove only these")
    parser.add_argument("--json", action="store_true", help="for `refimpl review --theorems`")
    parser.add_argument("--smt2", type=Path, metavar="FOLDER", help="export each obligation")
    arguments = parser.parse_args()
    if strange := [name for name in arguments.names if name not in THEOREMS]:
        parser.error(f"there is no theorem named {strange[0]}")
    if arguments.json and arguments.names:
        parser.error("--json reports on all the theorems, so it takes no names")
    theorems = [THEOREMS[name] for name in arguments.names or THEOREMS]
    for theorem in theorems if arguments.smt2 else ():
        export(theorem, arguments.smt2)
    if arguments.json:
        found = evidence(theorems)
        print(json.dumps(found))
        outcomes = [row["outcome"] for row in found["theorems"]]
    else:
        outcomes = [report(theorem) for theorem in theorems]
    return int(any(outcome != "proved" for outcome in outcomes))


if __name__ == "__main__":
    sys.exit(main())
