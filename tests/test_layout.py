"""A problem with needs of its own keeps them in one module of its own name in each folder."""

import ast

import pytest

from refimpl.overrides import own
from tests.support import modules_in

# These offer the problem to users by name, in Python or through another library.
DOORS = ("api", "strategies", "audit.adapters.")


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


@pytest.mark.parametrize("problem", ["min_cost_flow", "general_matching"])
def test_no_shared_module_imports_the_problem(problem):
    users = [
        name
        for name, path in modules_in("")
        if any(problem in imported.split(".") for imported in imports_of(path))
    ]
    assert f"certify.{problem}" in users
    others = [name for name in users if name.split(".")[1:2] != [problem]]
    assert [name for name in others if not name.startswith(DOORS)] == []


def test_a_problem_gets_the_usual_unless_it_has_its_own():
    usual = object()
    assert own("audit", "min-cost-flow", "SKETCH", usual) is not usual
    assert own("audit", "general-matching", "SKETCH", usual) is usual
    assert own("audit", "matching", "SKETCH", usual) is usual
