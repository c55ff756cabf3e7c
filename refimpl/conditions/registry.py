"""The problems by name. Each folder finds its module for a problem by that name."""

import importlib
from typing import Any

from refimpl.conditions.criteria import Criteria
from refimpl.problems.errors import require_one_of

PROBLEMS = (
    "assignment",
    "matching",
    "semi-matching",
    "max-flow",
    "maximal-matching",
    "cut-tree",
    "general-matching",
    "min-cost-flow",
)


def module_of(folder: str, problem: object) -> Any:
    """A problem has one module of its own name in each folder that it needs."""
    require_one_of("problem", problem, PROBLEMS)
    return importlib.import_module(f"refimpl.{folder}.{str(problem).replace('-', '_')}")


def criteria_of(problem: object) -> Criteria[Any]:
    criteria: Criteria[Any] = module_of("conditions", problem).CRITERIA
    return criteria
