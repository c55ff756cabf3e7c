"""Mutation testing of the trusted code: `refimpl/conditions/` and `refimpl/kernel/`.

Each mutant meets only the tests that run its line, the likeliest and then the quickest, until one
fails. Words on the command line pick mutants by name. The exit status is 1 if one survives without
a listed reason.
"""

import importlib
import os
import sys
import tempfile
import time
from collections import Counter, defaultdict
from functools import partial
from itertools import accumulate

import pytest
from _pytest.runner import runtestprotocol

from refimpl.processes.worker import Failure
from tests.benchmarks.mutation import in_a_child, listed_in, mutants_of, note_loaded_functions
from tests.support import modules_in

FILES = {path: name for folder in ("conditions", "kernel") for name, path in modules_in(folder)}
TESTS = ["tests/conditions", "tests/kernel", "tests/certify"]
SECONDS = 3  # of the likeliest tests for one mutant, and as many of the quickest
LISTED = listed_in("equivalent.toml")


def passes(test):
    return not any(report.failed for report in runtestprotocol(test, log=False))


def starts_a_program(test):
    """A new interpreter would load the code unchanged."""
    return not {"cli", "cli_json", "subprocess"}.isdisjoint(test.function.__code__.co_names)


def lines_run(test):
    """Through a file, since a command does its work in a process of its own."""
    files, seen = set(map(str, FILES)), set()

    def note(frame, event, argument):
        if frame.f_code.co_filename not in files:
            return None
        if (line := (frame.f_code.co_filename, frame.f_lineno)) not in seen:
            seen.add(line)
            log.write(f"{line[0]}:{line[1]}\n".encode())
        return note

    with tempfile.TemporaryFile("a+b", buffering=0) as log:
        sys.settrace(note)
        passed = passes(test)
        sys.settrace(None)
        log.seek(0)
        return set(log.read().decode().splitlines()) if passed else None


def measured(tests):
    """For each test, its seconds of work and the lines that it runs."""
    found = []
    for test in tests:
        start, lines = seconds_so_far(), lines_run(test)
        if lines is None:
            return Failure("exception", f"{test.nodeid} fails with no mutation at all")
        found.append((seconds_so_far() - start, lines))
    return found


def seconds_so_far():
    return time.process_time() + os.times().children_user


def affordable(numbers, runs):
    spent = accumulate((runs[n][0] for n in numbers), initial=0)
    return [n for n, before in zip(numbers, spent, strict=False) if before < SECONDS]


def first_to_fail(mutant, tests, numbers):
    mutant.apply()
    return next((number for number in numbers if not passes(tests[number])), None)


class Run:
    """A pytest plugin that takes over once the tests are collected."""

    def __init__(self, mutants):
        self.mutants, self.survivors = mutants, []

    def pytest_runtestloop(self, session):
        if session.testsfailed:
            raise SystemExit("the tests cannot be collected")
        tests = [test for test in session.items if not starts_a_program(test)]
        kills = defaultdict(Counter)
        note_loaded_functions()
        runs = in_a_child(partial(measured, tests), 3600)
        if isinstance(runs, Failure):
            raise SystemExit(runs.detail)
        for mutant in self.mutants:
            lines = {f"{mutant.path}:{line}" for line in mutant.lines}
            killers = kills[mutant.path, mutant.function]
            numbers = [n for n, (_, run) in enumerate(runs) if not lines.isdisjoint(run)]
            own_tests = f"test_{FILES[mutant.path].rpartition('.')[2]}"
            own = {n for n in numbers if tests[n].path.stem == own_tests}
            numbers.sort(key=lambda n: (n not in own, runs[n][0] / (1 + 100 * killers[n])))
            # One slow test among the likeliest must not crowd out all the quick ones.
            quickest = affordable(sorted(numbers, key=lambda n: runs[n][0]), runs)
            numbers = list(dict.fromkeys(affordable(numbers, runs) + quickest))
            allowed = 10 + round(2 * sum(runs[n][0] for n in numbers))
            killer = in_a_child(partial(first_to_fail, mutant, tests, numbers), allowed)
            killers[killer] += 1
            if killer is None:
                self.survivors.append(mutant.name)
                print(f"{mutant.name}\n    {LISTED.get(mutant.name, 'SURVIVED')}", flush=True)
        return True


def main(*words):
    for name in FILES.values():
        importlib.import_module(f"refimpl.{name}")
    mutants = (mutant for path in FILES for mutant in mutants_of(path))
    run = Run([mutant for mutant in mutants if any(word in mutant.name for word in words or [""])])
    options = ["-qq", "-s", "--assert=plain", "--tb=no", "--hypothesis-profile=unshrunk"]
    if pytest.main([*options, *TESTS], plugins=[run]):
        return 2
    for folder, count in Counter(mutant.name.partition("/")[0] for mutant in run.mutants).items():
        left = [name for name in run.survivors if name.startswith(folder)]
        explained = sum(name in LISTED for name in left)
        print(f"{folder}: {count} mutants, {len(left)} survive, {explained} of those listed")
    return int(not LISTED.keys() >= set(run.survivors))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
