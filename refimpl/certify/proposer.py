"""What a problem supplies beside its conditions. None of it is trusted: the kernel decides."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, ClassVar, Generic, TypeAlias, TypeVar

from refimpl.certify.options import Options
from refimpl.conditions.criteria import InstanceT, Optimum, Statement
from refimpl.conditions.exact import Violation
from refimpl.conditions.registry import module_of
from refimpl.problems.answers import Solution, Witness
from refimpl.problems.errors import InputError

Solver: TypeAlias = Callable[[InstanceT], Solution]
StatementT = TypeVar("StatementT", bound=Statement[Any])


class UncoveredError(InputError):
    """A method does not cover an option of the instance."""


class Proposer(ABC, Generic[InstanceT, StatementT]):
    heuristics: ClassVar[tuple[str, ...]] = ()  # methods that may be wrong without being broken

    @abstractmethod
    def methods(self, options: Options) -> dict[str, Solver[InstanceT]]:
        """The solvers by name. `explicit` means the first."""

    @abstractmethod
    def search(self, statement: StatementT) -> Witness | str:
        """For a feasible claim, a witness, or in words how to do better."""

    @abstractmethod
    def explain(self, statement: StatementT, violation: Violation) -> str:
        """Why a claim is infeasible, in words that say more than the condition's name."""

    def evidence(
        self, details: dict[str, Any], statement: StatementT, optimum: Optimum, options: Options
    ) -> dict[str, object]:
        """The details of a refutation, with whatever a search can add to them."""
        return details


def proposer_of(problem: object) -> Proposer[Any, Any]:
    proposer: Proposer[Any, Any] = module_of("certify", problem).PROPOSER
    return proposer
