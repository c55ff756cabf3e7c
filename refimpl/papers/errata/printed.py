"""The register of printed forms, by erratum."""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

from refimpl.papers.steps import Step

Function = TypeVar("Function", bound=Callable[..., Any])


class Printed(NamedTuple):
    """If `replaces` is None, `function` takes an instance and gives a claim all by itself."""

    function: Callable[..., Any]
    replaces: Step | None


PRINTED: dict[str, Printed] = {}


def printed(erratum: str, *, replaces: Step | None = None) -> Callable[[Function], Function]:
    def register(function: Function) -> Function:
        PRINTED[erratum] = Printed(function, replaces)
        return function

    return register
