"""The register of printed forms, by erratum."""

import math
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, TypeVar

from refimpl.papers.steps import Step
from refimpl.problems.answers import Claim
from refimpl.problems.errors import InputError, UndecidedError

Function = TypeVar("Function", bound=Callable[..., Any])

_MOST_CANDIDATES = 100_000


class UndefinedError(UndecidedError):
    """A printed step has no meaning on this input. The message says what it asks for."""


class Printed(NamedTuple):
    """If `replaces` is None, `function` takes an instance and gives a claim all by itself.

    So does `repair`, which is None where the repaired algorithm is the erratum's stated repair.
    """

    function: Callable[..., Any]
    replaces: Step | None
    repair: Callable[[Any], Claim] | None = None
    is_figure: bool = False  # a number in a table, which runs nothing


PRINTED: dict[str, Printed] = {}


def printed(
    erratum: str,
    *,
    replaces: Step | None = None,
    repair: Callable[[Any], Claim] | None = None,
    is_figure: bool = False,
) -> Callable[[Function], Function]:
    def register(function: Function) -> Function:
        PRINTED[erratum] = Printed(function, replaces, repair, is_figure)
        return function

    return register


def require_few(choices: Iterable[int]) -> None:
    """Given the number of choices for each unknown of a formulation."""
    if sum(map(math.log2, choices)) > math.log2(_MOST_CANDIDATES):
        raise InputError(
            "this reading is a formulation, which is solved by trying every answer, and the graph "
            f"has more than {_MOST_CANDIDATES:,}; take a smaller one"
        )
