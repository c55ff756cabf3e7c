"""Mutation testing of `refimpl/conditions/`. Each mutant runs in a copy of the checkout.

The exit status is 1 if a mutant survives that is not listed as equivalent.
"""

import ast
import os
import shutil
import sys
import tempfile
from contextlib import closing
from copy import deepcopy
from pathlib import Path

import pytest

from refimpl.processes.parallel import in_order
from refimpl.processes.worker import Worker
from tests.support import ROOT

TESTS = [f"tests/conditions/test_{name}.py" for name in ("each_condition", "measures", "exact")]
SWAPPED_OPERATORS = {
    ast.Add: [ast.Sub],
    ast.Sub: [ast.Add],
    ast.Mult: [ast.Add],
    ast.FloorDiv: [ast.Mult],
    ast.BitAnd: [ast.BitOr],
    ast.BitOr: [ast.BitAnd],
    ast.LtE: [ast.GtE],
    ast.GtE: [ast.LtE],
    ast.Eq: [ast.NotEq],
}
TWINS = [
    ("sum_out", "sum_in"),
    ("at_tail", "at_head"),
    ("tails", "heads"),
    ("left_size", "right_size"),
    ("is_source", "is_sink"),
    ("left_labels", "right_labels"),
    ("left_cover", "right_cover"),
    ("LEFT", "RIGHT"),
    ("min", "max"),
    ("all", "any"),
    ("first", "second"),
]
OTHER_NAME = dict(TWINS) | {second: first for first, second in TWINS}
_COUNT = "equivalent: a count of pairs is never below 0"
_ONE_SIDE = "equivalent: a network's left and right nodes are the same nodes"
EQUIVALENT = {
    "assignment.is_heaviest: g.sum_out(chosen).equals(0) -> g.sum_out(chosen) <= 0": _COUNT,
    "assignment.is_heaviest: g.sum_in(chosen).equals(0) -> g.sum_in(chosen) <= 0": _COUNT,
    "exact.of: 1 -> 2": "equivalent: a looser bound on a truth value is still a bound",
    "max_flow.flow_value: Over.LEFT -> Over.RIGHT": _ONE_SIDE,
    "tolerance.flow_defect: Over.LEFT -> Over.RIGHT": _ONE_SIDE,
}


def changes(node):
    """What could stand in a node's place."""
    match node:
        case ast.BinOp(left, op, right):
            yield from (
                ast.BinOp(left, other(), right) for other in SWAPPED_OPERATORS.get(type(op), [])
            )
            yield from (left, right)
        case ast.Compare(left, [op], rest):
            yield from (
                ast.Compare(left, [other()], rest) for other in SWAPPED_OPERATORS.get(type(op), [])
            )
        case ast.UnaryOp(_, operand):
            yield operand
        case ast.Constant(int(number)) if not isinstance(number, bool):
            yield from (ast.Constant(number + 1), ast.Constant(number - 1))
        case ast.Attribute(value, name) if name in OTHER_NAME:
            yield ast.Attribute(value, OTHER_NAME[name])
        case ast.Name(name, ast.Load()) if name in OTHER_NAME:
            yield ast.Name(OTHER_NAME[name])
        case ast.Call(ast.Attribute(premise, "implies"), [conclusion]):
            yield ast.Call(ast.Attribute(conclusion, "implies"), [premise], [])
        case ast.Call(ast.Attribute(left, "equals"), [right]):
            yield from (ast.Compare(left, [op], [right]) for op in (ast.LtE(), ast.GtE()))
        case ast.Call(ast.Name("abs"), [inner]):
            yield inner
        case ast.Expr(ast.Yield() | ast.YieldFrom()):
            yield ast.Expr(ast.YieldFrom(ast.Tuple([])))
        case ast.IfExp(test, body, otherwise):
            yield ast.IfExp(test, otherwise, body)


class Replacer(ast.NodeTransformer):
    def __init__(self, old, new):
        self.old, self.new = old, new

    def visit(self, node):
        return self.new if node is self.old else self.generic_visit(node)


def mutants():
    for path in sorted((ROOT / "refimpl/conditions").glob("*.py")):
        tree = ast.parse(path.read_text())
        for function in (node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)):
            for old in (node for statement in function.body for node in ast.walk(statement)):
                for new in changes(old):
                    copy, place, replacement = deepcopy((tree, old, new))
                    name = f"{path.stem}.{function.name}: {ast.unparse(old)} -> {ast.unparse(new)}"
                    yield name, path.name, ast.unparse(Replacer(place, replacement).visit(copy))


def survives(mutant):
    _, file, source = mutant
    with tempfile.TemporaryDirectory() as folder:
        for part in ("refimpl", "tests"):
            shutil.copytree(ROOT / part, Path(folder, part))
        shutil.copy(ROOT / "pyproject.toml", folder)
        for path in Path(folder, "refimpl/conditions").glob("*.py"):
            # All are rewritten, so that the unchanged run shows that the layout kills nothing.
            path.write_text(
                source if path.name == file else ast.unparse(ast.parse(path.read_text()))
            )
        with closing(Worker(run_tests)) as worker:
            return worker.call(folder, 120) == 0


def run_tests(folder):
    """In a forked child, which has the libraries loaded but must forget our own modules."""
    for name in [name for name in sys.modules if name.partition(".")[0] in ("refimpl", "tests")]:
        del sys.modules[name]
    os.chdir(folder)
    sys.path.insert(0, folder)
    return int(pytest.main(["-xq", "--assert=plain", "--hypothesis-profile=unshrunk", *TESTS]))


def main(word=""):
    if not survives(("unchanged", None, None)):
        raise SystemExit("the tests fail with no mutation at all")
    chosen = [mutant for mutant in mutants() if word in mutant[0]]
    survivors = []
    for (name, _, _), survived in zip(chosen, in_order(survives, chosen, 0, None), strict=True):
        if survived:
            survivors.append(name)
            print(f"{name}\n    {EQUIVALENT.get(name, 'SURVIVED')}", flush=True)
    unexplained = [name for name in survivors if name not in EQUIVALENT]
    print(f"{len(chosen)} mutants, {len(survivors)} survive, {len(unexplained)} unexplained")
    return bool(unexplained)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
