"""What an adapter is, and what several of them share."""

import importlib
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from refimpl.audit.functions import Function
from refimpl.audit.profiles import PROFILES
from refimpl.audit.promises import Promises
from refimpl.problems.errors import InputError

Document = dict[str, Any]
MACHINE_INTEGERS = ("small", "int32", "int64")
MACHINE_NUMBERS = (*MACHINE_INTEGERS, "decimal", "float", "tiny")
SIMPLE, FULL = Promises(simple=True), Promises(full=True, objectives=("max", "min"))
GREATEST = Promises(objectives=("max", "max-any-size"))
LEAST_PERFECT = Promises(square=True, full=True, objectives=("min",))


@dataclass(frozen=True)
class Adapter:
    problem: str
    module: str
    solve: Callable[[Any, Document], object]
    promises: Promises = field(default_factory=Promises)
    profiles: tuple[str, ...] = tuple(PROFILES)

    def load(self) -> Function:
        try:
            return partial(self.solve, importlib.import_module(self.module))
        except ImportError:
            raise InputError(f"{self.module.partition('.')[0]} is not installed") from None


def columns(graph: Document) -> tuple[Any, Any, Any]:
    tails, heads = (np.array([edge[end] for edge in graph["edges"]], np.int32) for end in (0, 1))
    weights = [edge[2] if len(edge) > 2 else 1 for edge in graph["edges"]]
    return tails, heads, np.array(weights, type(weights[0]) if weights else int)


def dense(graph: Document) -> Any:
    tails, heads, weights = columns(graph)
    matrix = np.zeros((len(graph["left"]), len(graph["right"])), weights.dtype)
    matrix[tails, heads] = weights
    return matrix
