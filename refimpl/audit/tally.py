"""What the climb has tried and found so far."""

from dataclasses import dataclass, field

from refimpl.audit.findings import Finding
from refimpl.audit.harness import Outcome


@dataclass
class Climb:
    known: set[str]  # the signatures of faults that would tell nothing new
    cases: int = 0
    declined: int = 0
    late: int = 0
    largest: int = 0  # of the graphs that were answered
    stop: str | None = None  # why it did not try everything
    findings: list[Finding] = field(default_factory=list)

    def count(self, size: int, outcome: Outcome) -> None:
        if outcome.hung:
            self.late += 1
        elif outcome.declined:
            self.declined += 1
        else:
            self.cases += 1
            self.largest = max(self.largest, size)
