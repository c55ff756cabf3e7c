"""Choices about how to solve and how to check."""

from dataclasses import dataclass
from fractions import Fraction

from refimpl.papers.min_cut_tree import READINGS
from refimpl.problems.errors import InputError, require_one_of
from refimpl.relations.priority import PROXIMITIES

PROVERS = ("auto", "exact", "z3")


@dataclass(frozen=True)
class Options:
    prover: str = "auto"  # the exact checker always runs; "auto" adds z3 on small instances
    timeout: float | None = None  # for each z3 query
    tolerance: Fraction | None = None
    priority: str | None = None  # None leaves it to the paper
    reading: tuple[str, ...] = ()
    budget: int | None = None  # of operations, for a symbolic run that may not end
    may_search: bool = True  # False while verifying

    def __post_init__(self) -> None:
        for reading in self.reading:
            require_one_of("reading", reading, tuple(READINGS))
        require_one_of("prover", self.prover, PROVERS)
        if self.priority is not None:
            require_one_of("priority", self.priority, tuple(PROXIMITIES))
        if self.timeout is not None and not self.timeout > 0:
            raise InputError("the timeout must be a positive number of seconds")
        if self.tolerance is not None and not 0 <= self.tolerance < 1:
            raise InputError("the tolerance is relative, so it must be at least 0 and below 1")

    def wants_z3(self, *, is_small: bool) -> bool:
        return self.prover == "z3" or (self.prover == "auto" and is_small)
