"""Prove every theorem. The exit status is 0 only if all are proved."""

import argparse
import json
import sys
from pathlib import Path

from proofs import THEOREMS
from refimpl.review.specs import links_in


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m proofs", description=__doc__)
    parser.add_argument("--json", action="store_true", help="for `refimpl review --theorems`")
    parser.add_argument("--smt2", type=Path, metavar="FOLDER", help="export each obligation")
    arguments = parser.parse_args()
    rows = [
        {
            "name": t.name,
            "clauses": t.clauses,
            "statement": t.statement,
            "scope": t.scope,
            "outcome": t.outcome(),
        }
        for t in THEOREMS.values()
    ]
    if arguments.smt2:
        arguments.smt2.mkdir(parents=True, exist_ok=True)
        for theorem in THEOREMS.values():
            for number, obligation in enumerate(theorem.obligations(), 1):
                (arguments.smt2 / f"{theorem.name}-{number}.smt2").write_text(obligation.smt_lib())
    if arguments.json:
        tests: dict[str, list[str]] = {}
        for link in links_in(Path(__file__).parent.parent / "tests"):
            tests.setdefault(link.clause, []).append(f"{link.file}::{link.function}")
        print(json.dumps({"theorems": rows, "tests": tests}))
    else:
        print("\n".join(f"{row['outcome']:<8}{row['name']} ({row['scope']})" for row in rows))
    return int(any(row["outcome"] != "proved" for row in rows))


if __name__ == "__main__":
    sys.exit(main())
