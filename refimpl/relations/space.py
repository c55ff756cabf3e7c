"""A space of node codes: the variables, their order, and a count of the work done."""

from collections.abc import Iterable, Sequence

from refimpl.problems.errors import UndecidedError
from refimpl.relations.manager import Bdd, Manager
from refimpl.relations.variables import Variable


class BudgetError(UndecidedError):
    """More operations were used than the space's budget allows."""


class Space:
    """Codes of `bits` bits. `order` lists their bits from the top of a diagram down.

    The vectors are interleaved, so that comparing or renaming them keeps a diagram small.
    Operations are counted as Bollig and Pröger count them: 1 for a negation, synthesis or test,
    3 per quantified bit, and 3 per bit of each vector but one in a reordering.
    """

    def __init__(self, bits: int, order: Sequence[int] | None = None, *, large: bool = False):
        self.bits = bits
        self.order = list(reversed(range(bits)) if order is None else order)
        self.levels = [(variable, bit) for bit in self.order for variable in Variable]
        self.names = {var: [f"{var.name}{bit}" for bit in range(bits)] for var in Variable}
        self.manager = Manager([self.names[var][bit] for var, bit in self.levels], large=large)
        self.bdd = self.manager.bdd
        self.true: Bdd = self.bdd.true
        self.false: Bdd = self.bdd.false
        self.literals = {var: list(map(self.bdd.var, self.names[var])) for var in Variable}
        self.operations = 0
        self.budget: int | None = None

    def charge(self, operations: int) -> None:
        self.operations += operations
        if self.budget is not None and self.operations > self.budget:
            raise BudgetError(f"no end after {self.budget:,} operations")

    def bit_names(self, variables: Iterable[Variable]) -> list[str]:
        return [name for variable in variables for name in self.names[variable]]

    def renamed(self, node: Bdd, old: Sequence[Variable], new: Sequence[Variable]) -> Bdd:
        if len(old) != len(new):
            raise TypeError(f"{len(new)} arguments for a diagram over {len(old)}")
        changes = {
            name: literal
            for before, after in zip(old, new, strict=True)
            if before != after
            for name, literal in zip(self.names[before], self.literals[after], strict=True)
        }
        if not changes:
            return node
        self.charge(3 * max(1, len(old) - 1) * self.bits)
        return node if node in (self.true, self.false) else self.bdd.let(changes, node)

    def statistics(self) -> dict[str, int | str]:
        return {
            "operations": self.operations,
            "peak_nodes": self.manager.peak_nodes(),
            "backend": f"dd.{self.manager.backend}",
        }
