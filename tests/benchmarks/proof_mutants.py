"""Mutation of the steps in `refimpl/papers/`, with theorems alone to kill the mutants.

A mutant is refuted if z3 finds a counterexample to a theorem, unproved if a proof no longer goes
through, and broken if the proof cannot even run it.
The exit status is 1 if one survives that `unproved.toml` does not list.
"""

import argparse
import ast
import sys
from collections import Counter, defaultdict
from functools import partial

from proofs import THEOREMS
from proofs.coverage import functions_run
from refimpl.processes.worker import Failure
from refimpl.relations.variables import Variable
from tests.benchmarks import mutation
from tests.support import ROOT

FILES = [path for path in sorted(ROOT.glob("refimpl/papers/[a-z]*.py")) if path.stem != "steps"]
VARIABLES = {variable.name for variable in Variable}
OTHER_PART = {"left": "right", "right": "left", "minimum": "maximum", "maximum": "minimum"}
OUTCOMES = ("refuted", "unproved", "broken", "survived")
ON_CONDITIONS = {f"proofs.{name}" for name in ("any_size", "bounded", "fairness", "words")}
_CPU_SECONDS = 120


def changes(node):
    yield from mutation.changes(node)
    match node:
        case ast.Call(ast.Name("exists" | "forall") as quantifier, [bound, body]):
            dual = ast.Call(quantifier, [bound, ast.UnaryOp(ast.Invert(), body)], [])
            yield ast.UnaryOp(ast.Invert(), dual)  # the other quantifier
        case ast.Attribute(value, name, ast.Load()) if name in OTHER_PART:
            yield ast.Attribute(value, OTHER_PART[name])
        case ast.Call(relation, [*others, ast.Name(a), ast.Name(b)]) if {a, b} <= VARIABLES:
            yield ast.Call(relation, [*others, ast.Name(b), ast.Name(a)], [])


def idle_results(function):
    """What a step could return if it did nothing: what it was given, or an empty relation."""
    given = defaultdict(list)
    for argument in function.args.args:
        given[ast.unparse(argument.annotation)].append(argument.arg)
    returns = ast.unparse(function.returns)
    yield from given[returns]
    if returns == "Relation":
        yield from (f"{name}.nothing()" for name in given["Relation"][:1])
    if returns == "tuple[Relation, Relation]":
        yield ", ".join(given["Relation"][:2])


def idle_mutants(path):
    for name, function in mutation.functions_in(ast.parse(path.read_text())):
        if "step" in map(ast.unparse, function.decorator_list):
            for result in idle_results(function):
                [new], body = ast.parse(f"return {result}").body, function.body
                yield mutation.mutant(path, name, f"idle, gives {result}", body[1], body[-1], new)


def fingerprint(obligation):
    return tuple(term.get_id() for term in (*obligation.hypotheses, obligation.goal))


def outcome_of(mutant, theorems, proved):
    """Only what the mutant changes is put to z3: first for a counterexample, which is quicker."""
    mutant.apply()
    changed = []
    for theorem in theorems:
        for obligation in theorem.obligations():
            if fingerprint(obligation) not in proved:
                if obligation.has_counterexample():
                    return "refuted"
                changed.append(obligation)
    return "survived" if all(each.outcome() == "proved" for each in changed) else "unproved"


def chosen_mutants():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", default=[""], help="only mutants with one in the name")
    parser.add_argument("--every", type=int, default=1, help="a sample, beside all idle steps")
    asked = parser.parse_args()
    mutants = [mutant for path in FILES for mutant in idle_mutants(path)]
    mutants += [m for path in FILES for m in mutation.mutants_of(path, changes)][:: asked.every]
    return [mutant for mutant in mutants if any(word in mutant.name for word in asked.words)]


def baseline():
    """The theorems that run each function, and their obligations on the unchanged code."""
    theorems, proved = defaultdict(list), {}
    for theorem in THEOREMS.values():
        if theorem.clauses and theorem.obligations.__module__ not in ON_CONDITIONS:
            # Kept, so that z3 gives a term that comes up again the same id.
            proved |= {fingerprint(each): each for each in theorem.obligations()}
            for place in functions_run(theorem):
                theorems[place].append(theorem)
    return theorems, proved


def main():
    mutants, (theorems, proved) = chosen_mutants(), baseline()
    mutation.note_loaded_functions()
    listed, counts, unlisted = mutation.listed_in("unproved.toml"), defaultdict(Counter), 0
    for mutant in mutants:
        chosen = theorems[mutant.path, mutant.function.rpartition(".")[2]]
        found = mutation.in_a_child(partial(tried, mutant, chosen, proved), _CPU_SECONDS)
        outcome = "unproved" if isinstance(found, Failure) else found
        counts[mutant.path.stem][outcome] += 1
        counts["idle steps"][outcome] += ": idle, " in mutant.name
        counts["all"][outcome] += 1
        print(outcome, mutant.name, file=sys.stderr, flush=True)
        if outcome == "survived":
            reason = listed.get(mutant.name) or listed.get(mutant.name.partition(":")[0])
            unlisted += reason is None
            print(f"{mutant.name}\n    {reason or 'SURVIVED'}", flush=True)
    for group, count in counts.items():
        print(f"{group}: {count.total()} mutants,", ", ".join(f"{count[o]} {o}" for o in OUTCOMES))
    return int(unlisted > 0)


def tried(mutant, theorems, proved):
    try:
        return outcome_of(mutant, theorems, proved)
    except Exception:  # noqa: BLE001  # a mutant can go wrong in any way
        return "broken"


if __name__ == "__main__":
    sys.exit(main())
