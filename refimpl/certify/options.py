"""Choices about how to solve and how to check."""

from dataclasses import dataclass
from fractions import Fraction

from refimpl.papers.errata import PRINTED
from refimpl.papers.min_cut_tree import READINGS, TREE_READINGS
from refimpl.problems.errors import InputError, excerpt, require_one_of
from refimpl.problems.numbers import as_tolerance
from refimpl.relations.priority import PROXIMITIES

PROVERS = ("auto", "exact", "z3")
_SMALL = 400  # edges and nodes together; up to here z3 costs less than starting Python


@dataclass(frozen=True)
class Options:
    prover: str = "auto"  # the exact checker always runs; "auto" adds z3 on small instances
    timeout: float | None = None  # for each z3 query
    tolerance: Fraction | None = None
    priority: str | None = None  # None leaves it to the paper
    reading: tuple[str, ...] = ()  # of the cut-tree heuristic by name, or errata by id
    points_to_tolerance: bool = True  # when an answer is off only by rounding
    budget: int | None = None  # of operations, for a symbolic run that may not end

    def __post_init__(self) -> None:
        for reading in self.reading:
            if reading not in (*READINGS, *PRINTED):
                raise InputError(
                    f"unknown reading {excerpt(reading)}; choose from {', '.join(READINGS)}, "
                    "or an erratum's id from `refimpl review`, such as HUN-E7"
                )
        if len(trees := [name for name in TREE_READINGS if name in self.reading]) > 1:
            raise InputError(f"{trees[0]} and {trees[1]} each build the tree; choose one")
        require_one_of("prover", self.prover, PROVERS)
        if self.priority is not None:
            require_one_of("priority", self.priority, tuple(PROXIMITIES))
        if self.timeout is not None and not self.timeout > 0:
            raise InputError("the timeout must be a positive number of seconds")
        as_tolerance(self.tolerance)

    @property
    def errata(self) -> list[str]:
        return [reading for reading in dict.fromkeys(self.reading) if reading in PRINTED]

    def wants_z3(self, size: int) -> bool:
        return self.prover == "z3" or (self.prover == "auto" and size <= _SMALL)
