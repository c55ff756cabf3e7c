"""The second checker stands alone, and agrees with the kernel."""

import ast
import copy
import gzip
import json
import random
import shutil
import subprocess
import sys
from collections import Counter
from fractions import Fraction
from pathlib import Path

import pytest

import refimpl
from refimpl import InputError, standalone
from refimpl.conditions.registry import PROBLEMS, criteria_of
from refimpl.kernel import json_text
from refimpl.kernel.certificates import instance_document, result_document
from refimpl.kernel.documents import KEYS, digest, instance_from
from refimpl.kernel.verifying import verify_document
from tests.priced_networks import priced_network
from tests.support import ROOT

SCRIPT = Path(standalone.__file__)
STORED = ROOT / "tests" / "formats" / "stored"
NAMES = [0, 1, "a", "b", "7", 7, "07", "é\n"]
WEIGHTS = [0, 1, 1, 2, 3, 5, "1/3", "0.25", 10**20]
ODDITIES = [
    *(
        None,
        True,
        False,
        [],
        {},
        "",
        "x",
        "ab",
        [[]],
        [0, 1],
        {"cut": 0},
        {"flow": []},
        {"value": 1},
    ),
    *(0, 1, -1, 2.0, 0.5, "0", "1", "1/0", "1e-9", " +2D0 ", "1_0", "inf", "-inf", float("nan")),
    *("certified", "refuted", "unknown", *PROBLEMS, *NAMES),
]
NEW_KEYS = [*KEYS, "pairs", "flow", "cut", "tree", "minimize", "nodes", "minimum_cut", "remark"]
NEW_KEYS += ["supplies", "source", "infeasible", "unbounded"]


def outcome(status, line):
    """The exit code, and whether it is the certificate that is at fault."""
    return status, "does not hold" in line


def by_the_kernel(text, most=None):
    try:
        result = verify_document(json_text.loads(text), most)
    except InputError:
        return outcome(2, "")
    return outcome(
        {"certified": 0, "refuted": 1, "unknown": 3}[result.verdict], result.reason or ""
    )


def by_the_second_checker(text, most=None):
    try:
        return outcome(*standalone.verify(json_text.loads(text), most)[:2])
    except standalone.FaultError:
        return outcome(2, "")


def random_instance(problem, rng):
    names = rng.sample(NAMES, rng.randint(2, 5))
    if problem == "min-cost-flow":
        return instance_document(priced_network(rng, names=names))
    pairs = [(u, v) for u in names for v in names if rng.random() < 0.5]
    if problem == "assignment":
        edges = [[u, v, rng.choice([*WEIGHTS, -1, -4])] for u, v in pairs]
        settings = {"minimize": rng.random() < 0.5, "any_size": rng.random() < 0.3}
        places = [[name, rng.randint(0, 3)] for name in names]
        option = rng.choice(
            [{}, {}, {"unmatched": rng.choice([1, -2])}, {"right_capacity": places}]
        )
        return {"edges": edges, "right": names, **settings, **option}
    if problem == "general-matching":
        names, weights = rng.sample(NAMES, rng.randint(3, 8)), rng.choice([[1], [7, 8, 9], WEIGHTS])
        pairs = [(u, v) for at, u in enumerate(names) for v in names[at:] if rng.random() < 0.5]
        settings = {"minimize": rng.random() < 0.3, "any_size": rng.random() < 0.3}
        return {"edges": [[u, v, rng.choice(weights)] for u, v in pairs], **settings}
    edges = [[u, v, rng.choice(WEIGHTS)] for u, v in pairs + pairs[:1]]
    if problem == "max-flow":
        edges += [[names[-1], names[0], "inf"], [names[0], rng.choice(names[:-1]), "inf"]]
        return {"edges": edges, "nodes": names, "source": names[0], "sink": names[-1]}
    return {"edges": edges}


def places(holder):
    """Every (container, key) within a JSON value."""
    for key in list(holder) if isinstance(holder, dict) else range(len(holder)):
        yield holder, key
        if isinstance(holder[key], dict | list):
            yield from places(holder[key])


def nudged(entry, rng):
    try:
        step = rng.choice([1, -1, Fraction(1, 1000), Fraction(-1, 1000)])
        return entry + rng.choice([1, -1]) if type(entry) is int else str(Fraction(entry) + step)
    except (TypeError, ValueError, ZeroDivisionError):
        return rng.choice(NAMES)


def edit(document, rng):
    field = rng.choice(list(document))
    within = list(places(document[field])) if isinstance(document[field], dict | list) else []
    holder, key = rng.choice([(document, field), *within])
    other, other_key = rng.choice(within or [(holder, key)])
    kind = rng.choice(["nudge", "nudge", "oddity", "copy", "drop", "add"])
    if kind == "nudge":
        holder[key] = nudged(holder[key], rng)
    elif kind == "drop":
        del holder[key]
    elif kind == "add" and isinstance(holder, list):
        holder.append(copy.deepcopy(holder[key]))
    else:
        new = other[other_key] if kind == "copy" else rng.choice(ODDITIES)
        holder[rng.choice(NEW_KEYS) if kind == "add" else key] = copy.deepcopy(new)


def another_answer(solved, rng):
    """Right for a nearby instance, or only a part of a right answer, or a little off."""
    answer, instance = copy.deepcopy(solved["answer"]), copy.deepcopy(solved["instance"])
    if instance["problem"] == "min-cost-flow" and rng.random() < 0.5:
        for edge in instance["edges"]:
            edge[2:4] = rng.choice([edge[2], edge[2], "inf"]), nudged(edge[3], rng)
        nearby = result_document(refimpl.solve(instance_from(instance), prover="exact"))["answer"]
        return rng.choice([nearby, nearby, {"infeasible": True}, {"unbounded": True}])
    if instance["problem"] != "min-cost-flow" and rng.random() < 0.5:
        instance["edges"] = [
            edge[:2] + [nudged(weight, rng) for weight in edge[2:] if weight != "inf"]
            for edge in instance["edges"]
            if rng.random() < 0.8 and "inf" not in edge
        ]
        for edge in instance["edges"]:
            edge[2:] = [weight.lstrip("-") for weight in edge[2:]]
        nearby = refimpl.solve(instance_from(instance), prover="exact")
        return result_document(nearby)["answer"]
    answer["value"] = rng.choice([solved["value"], nudged(solved["value"], rng)])
    if rng.random() < 0.5:
        edit(answer, rng)
    return {part: claim for part, claim in answer.items() if rng.random() < 0.7}


def honest_certificates(problem, rng):
    instance = instance_from({"problem": problem, **random_instance(problem, rng)})
    result = refimpl.solve(instance, prover="exact")
    solved = result_document(result)
    if problem == "cut-tree" and len(instance.nodes) > 1:
        value, side = result.min_cut(*instance.nodes.names[:2])
        cut = {"between": instance.nodes.names[:2], "value": str(value), "side": side}
        solved["details"]["minimum_cut"] = cut
        solved["sha256"] = digest(solved)
    yield solved
    for tolerance in (None, None, "0.01", "0.6"):
        try:
            answer = another_answer(solved, rng)
            result = refimpl.check(instance, answer, tolerance=tolerance, prover="exact")
        except InputError:
            continue
        yield result_document(result)


def edited(honest, rng):
    document = json.loads(honest)
    if rng.random() < 0.7:
        del document["sha256"]
    for _ in range(rng.choice([1, 1, 1, 2])):
        edit(document, rng)
    if "sha256" in document and rng.random() < 0.5:
        document["sha256"] = digest(json_text.loads(json.dumps(document)))
    return json.dumps(document)


def compare(problem, seeds):
    seen = Counter()
    for rng in map(random.Random, seeds):
        for document in honest_certificates(problem, rng):
            honest = json.dumps(document)
            status, is_faulty = by_the_kernel(honest)
            assert not is_faulty, honest
            assert (status == 0) == (document["verdict"] == "certified"), honest
            for text in (honest, *(edited(honest, rng) for _ in range(20))):
                most = rng.choice([None, None, Fraction(0), Fraction(1, 10)])
                found = by_the_kernel(text, most)
                assert by_the_second_checker(text, most) == found, (most, text)
                seen[found] += 1
    return seen


@pytest.mark.parametrize("problem", PROBLEMS)
def test_both_checkers_agree_on_honest_and_edited_certificates(problem):
    assert compare(problem, range(8)).keys() >= {(0, False), (1, False), (1, True), (2, False)}


@pytest.mark.slow
@pytest.mark.parametrize("problem", PROBLEMS)
def test_both_checkers_agree_at_length(problem):
    assert compare(problem, range(8, 200))


ONE_EDGE = {"problem": "matching", "edges": [[0, 0]], "left": [0, 1], "right": [0, 1]}
SQUARE = {"problem": "matching", "edges": [[0, 0], [0, 1], [1, 0], [1, 1]]}
WEIGHTED = ONE_EDGE | {"problem": "assignment", "edges": [[0, 0, 2]], "any_size": True}
TASKS = SQUARE | {"problem": "semi-matching"}
PATH = {"problem": "maximal-matching", "edges": [[0, 1], [1, 2]]}
PIPES = {"problem": "max-flow", "edges": [[0, 1, 2], [1, 2, 2], [2, 1, 2]], "source": 0, "sink": 2}
LINE = {"problem": "cut-tree", "edges": [[0, 1, 1]]}
LEVEL = {"levels": [[0, 0], [1, 0]]}
FULL, LOOPING = [[0, 1, 2], [1, 2, 2]], [[0, 1, 1], [1, 2, 2], [2, 1, 1]]


def cover(left, right):
    return {"left_cover": left, "right_cover": right}


def labels(left, right):
    return {"left_labels": [*enumerate(left)], "right_labels": [*enumerate(right)]}


BREACHES = [
    ("pairs-are-edges", ONE_EDGE, [[0, 1]], cover([0], [])),
    ("left-used-once", SQUARE, [[0, 0], [0, 1]], cover([], [0, 1])),
    ("right-used-once", SQUARE, [[0, 0], [1, 0]], cover([0, 1], [])),
    ("cover-touches-edges", ONE_EDGE, [], cover([], [])),
    ("cover-takes-one-end", ONE_EDGE, [[0, 0]], cover([0], [0])),
    ("left-cover-is-matched", ONE_EDGE, [], cover([0], [])),
    ("right-cover-is-matched", ONE_EDGE, [], cover([], [0])),
    ("labels-cover-edges", WEIGHTED, [], labels([0, 0], [0, 0])),
    ("pairs-are-tight", WEIGHTED, [[0, 0]], labels([3, 0], [0, 0])),
    ("left-labels-not-negative", WEIGHTED, [[0, 0]], labels([-1, 0], [3, 0])),
    ("right-labels-not-negative", WEIGHTED, [[0, 0]], labels([3, 0], [-1, 0])),
    ("free-left-labels-zero", WEIGHTED, [], labels([2, 0], [0, 0])),
    ("free-right-labels-zero", WEIGHTED, [], labels([0, 0], [2, 0])),
    ("pairs-are-edges", TASKS | {"edges": [[0, 0], [1, 1]]}, [[0, 1], [1, 0]], LEVEL),
    ("task-placed-once", TASKS, [[0, 0]], LEVEL),
    ("load-fits-level", TASKS, [[0, 0], [1, 0]], LEVEL),
    ("no-lower-level", TASKS, [[0, 0], [1, 0]], {"levels": [[0, 1], [1, 0]]}),
    ("pairs-are-edges", PATH, [[0, 2]], {}),
    ("node-used-once", PATH, [[0, 1], [1, 2]], {}),
    ("no-free-edge", PATH, [], {}),
    ("flow-not-negative", PIPES, [[0, 1, 2], [2, 1, -2]], {"cut": [0]}),
    ("flow-within-capacity", PIPES, [[0, 1, 2], [1, 2, 3], [2, 1, 1]], {"cut": [0]}),
    ("flow-conserved", PIPES, [[0, 1, 2]], {"cut": [0]}),
    ("cut-has-source", PIPES, FULL, {"cut": []}),
    ("cut-lacks-sink", PIPES, FULL, {"cut": [0, 1, 2]}),
    ("leaving-arcs-full", PIPES, [], {"cut": [0]}),
    ("entering-arcs-empty", PIPES, LOOPING, {"cut": [0, 1]}),
    ("tree-spans", LINE, [], {"flows": []}),
    ("tree-edge-splits", LINE, [[0, 0, 0]], {"flows": [[]]}),
    ("leaving-arcs-full", LINE, [[0, 1, 0]], {"flows": [[]]}),
    ("flow-has-tree-weight", LINE, [[0, 1, 2]], {"flows": [[[0, 1, 1]]]}),
]


@pytest.mark.parametrize(("name", "instance", "rows", "witness"), BREACHES)
def test_each_condition_can_fail(name, instance, rows, witness):
    answer = {criteria_of(instance["problem"]).kind.answer_parts[0]: rows}
    head = {"format_version": 1, "verdict": "certified", "problem": instance["problem"]}
    text = json.dumps(head | {"instance": instance, "answer": answer, "witness": witness})
    assert f"condition {name} fails" in standalone.verify(json.loads(text)).line
    assert f"condition {name} fails" in verify_document(json.loads(text)).reason


def run(*arguments, script=SCRIPT, flags=("-I", "-S"), **options):
    command = [sys.executable, *flags, script, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert "Traceback" not in done.stderr
    return done.returncode, done.stdout, done.stderr


@pytest.mark.parametrize("path", sorted(STORED.glob("v*/*.json")), ids=lambda path: path.stem)
def test_a_copy_of_the_script_reads_every_stored_certificate(path, tmp_path):
    status, line, _ = run(path, script=shutil.copy(SCRIPT, tmp_path), cwd=tmp_path)
    assert line.count("\n") == 1
    if "implicit" in path.name:
        assert (status, "implicit" in line) == (3, True)
    else:
        expected = ["certified", "refuted"].index(json.loads(path.read_text())["verdict"]), False
        assert outcome(status, line) == by_the_kernel(path.read_text()) == expected


def test_it_runs_in_its_own_folder_and_takes_a_tolerance():
    near = STORED / "v1" / "tolerance.json"
    status, line, _ = run(near, script=SCRIPT.name, flags=(), cwd=SCRIPT.parent)
    assert (status, line.startswith("CERTIFIED within tolerance")) == (0, True)
    assert [run(near, "--tolerance", most)[0] for most in ("1e-7", "1e-8", 1)] == [0, 1, 2]


@pytest.mark.parametrize(
    "data",
    [b"", b"[1]", b"\xff\xfe\xfd", b"[" * 10**5, b'{"a": 1, "a": 1}', gzip.compress(b"{}")[:-3]],
    ids=["empty", "a list", "no text", "deep", "a key twice", "cut gzip"],
)
def test_bad_input_gets_one_message(data, tmp_path):
    (path := tmp_path / "bad.json").write_bytes(data)
    status, line, message = run(path)
    assert (status, line, message.count("\n")) == (2, "", 1)


def test_it_imports_only_the_standard_library():
    tree = list(ast.walk(ast.parse(SCRIPT.read_text())))
    modules = [a.name for node in tree if isinstance(node, ast.Import) for a in node.names]
    modules += [
        "." * node.level + (node.module or "") for node in tree if isinstance(node, ast.ImportFrom)
    ]
    assert {module.split(".")[0] for module in modules} <= sys.stdlib_module_names - {"importlib"}


def test_it_knows_every_problem():
    assert set(standalone.PROBLEMS) == set(PROBLEMS)
