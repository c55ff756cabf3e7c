"""Wherever a condition is stated or passed on, the theorems need it, and need its domain."""

import ast
import importlib
from functools import cache

import pytest

from proofs import THEOREMS
from proofs.coverage import functions_run
from proofs.theorem import Break
from refimpl.conditions.fields import Over
from tests.support import modules_in

pytestmark = pytest.mark.proofs

SOUNDNESS = [
    t
    for t in THEOREMS.values()
    if t.obligations.__module__ in ("proofs.bounded", "proofs.min_cost_flow")
    or t.name.startswith("an_accepted_")
]
# These hand known numbers to the conditions, so only tests can run them.
ON_LISTED_GRAPHS = {"NetworkStatement", "Cheapest", "TreeStatement"}


def functions_in(name, path):
    module = importlib.import_module(f"refimpl.{name}")
    for node in ast.parse(path.read_text()).body:
        if isinstance(node, ast.FunctionDef):
            yield getattr(module, node.name), node
        elif isinstance(node, ast.ClassDef) and node.name not in ON_LISTED_GRAPHS:
            methods = (part for part in node.body if isinstance(part, ast.FunctionDef))
            yield from ((getattr(getattr(module, node.name), m.name, None), m) for m in methods)


def edits_of(node, text):
    match node:
        case ast.Expr(ast.Yield() | ast.YieldFrom()):
            yield "yield from ()"
        case ast.Call(ast.Name("Condition"), [_, over, _]):
            others = (str(other) for other in Over if str(other) != ast.unparse(over))
            yield from (text.replace(ast.unparse(over), other, 1) for other in others)


def edits():
    for module, path in modules_in("conditions"):
        source = path.read_text()
        for function, definition in functions_in(module, path):
            if not definition.returns or "Condition[F]" not in ast.unparse(definition.returns):
                continue
            for node in ast.walk(definition):
                old = isinstance(node, ast.Expr | ast.Call) and ast.get_source_segment(source, node)
                for number, new in enumerate(edits_of(node, old)):
                    name = f"{module}.{definition.name}:{node.lineno}:{type(node).__name__}"
                    yield pytest.param(path, Break(function, old, new), id=f"{name}-{number}")


@cache
def run_by(name):
    return functions_run(THEOREMS[name])


@pytest.mark.parametrize(("path", "edit"), list(edits()))
def test_a_theorem_fails_without_it_or_on_another_domain(path, edit):
    theorems = [t for t in SOUNDNESS if (path, edit.function.__name__) in run_by(t.name)]
    with edit.applied():
        assert any(each.has_counterexample() for t in theorems for each in t.obligations())
