"""Large and hard graphs, of growing size, for as long as the solver keeps up."""

from __future__ import annotations

import math
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from itertools import product
from time import monotonic

from refimpl.audit import pace
from refimpl.audit.families import families_for
from refimpl.audit.findings import Finding, finding_of
from refimpl.audit.harness import Fault, Harness, Outcome
from refimpl.audit.large import AS_BUILT, HEAVY, MIRRORED, REVERSED, RUNGS, SHUFFLED, Case
from refimpl.audit.plan import Plan
from refimpl.audit.promises import Promises
from refimpl.problems.errors import UndecidedError
from refimpl.problems.progress import announce

_CASE_TIMES_IN_ALL = 6  # the climb may take as long as this many cases may
_MOST_TIMEOUTS = 3
_OUT_OF_MEMORY = ("MemoryError", "_ArrayMemoryError", "killed by SIGKILL")


@dataclass
class Climb:
    cases: int = 0
    declined: int = 0
    late: int = 0
    largest: int = 0  # of the graphs that were answered
    stop: str | None = None  # why it did not try everything
    findings: list[Finding] = field(default_factory=list)


def _rungs(plan: Plan) -> list[int]:
    top = min(plan.size or RUNGS[-1], plan.promises.max_size or math.inf)
    return [*(size for size in RUNGS if size < top), int(top)]


def _cases(plan: Plan) -> list[Case]:
    """The cheap and the likely come first, since a slow solver will not reach the end."""
    families, rungs = sorted(families_for(plan.kind), key=lambda f: f.is_dense), _rungs(plan)
    ramp = [size for size in pace.RAMP if 8 < size < rungs[0]]
    cases = [Case(plan, f, size) for size in ramp for f in families if f.is_ordinary]
    early, late = rungs[:-2] or rungs, rungs[-2:] * (len(rungs) > 2)
    for sizes, variants in (
        (early[:1], (AS_BUILT, REVERSED, SHUFFLED, MIRRORED, HEAVY)),
        (early[1:], (AS_BUILT, REVERSED, SHUFFLED)),
        (late, (AS_BUILT,)),
        (early[1:], (MIRRORED, HEAVY)),
        (late, (MIRRORED, REVERSED, SHUFFLED, HEAVY)),
    ):
        cases += [Case(plan, f, size, v) for size, v, f in product(sizes, variants, families)]
    return [case for case in cases if case.is_worth_trying and case.is_affordable]


class _Climber:
    def __init__(self, harness: Harness, known: Collection[str], cases: list[Case]) -> None:
        self.harness, self.plan, self.known = harness, harness.plan, set(known)
        self._cases = cases
        self.climb = Climb()
        self._asked: list[Case] = []  # of the solver's present process
        # Not counting the time spent on findings, so that one does not hide the next.
        self._seconds_left = self.plan.case_seconds * _CASE_TIMES_IN_ALL
        self._times: dict[str, list[tuple[int, float]]] = {}  # by family: size, seconds

    def run(self) -> Climb:
        for case in self._cases:
            if self._seconds_left <= 0 or self.climb.late >= _MOST_TIMEOUTS:
                self.climb.stop = self.climb.stop or "the time for large graphs ran out"
                break
            if self._may_finish(case):
                self._try(case)
        return self.climb

    def _may_finish(self, case: Case) -> bool:
        """Going by how the time on this family has grown. It includes our own, for judging."""
        times = [seen for seen in self._times.get(case.family.name, []) if seen[0] <= case.size]
        if not times:
            return True
        size, seconds = times[-1]
        if seconds == math.inf:
            return False
        if seconds <= self.plan.case_seconds / 8:  # too short a time to go by
            return True
        smaller, before = next((seen for seen in reversed(times) if seen[0] < size), (size / 2, 0))
        growth = math.log(seconds / before, size / smaller) if before else 2
        expected = seconds * (case.size / size) ** min(max(growth, 1), 3)
        if expected > 2 * self.plan.case_seconds:
            self.climb.stop = (
                self.climb.stop or f"the {case.family.name} family would take too long"
            )
        return expected <= 2 * self.plan.case_seconds

    def _try(self, case: Case) -> None:
        announce(f"trying the {case.family.name} family on {case.size:,} nodes")
        start, sketch = monotonic(), case.sketch()
        try:
            outcome = self.harness.test(sketch.instance())
        except UndecidedError as limit:
            self.climb.stop, self._seconds_left = str(limit), 0
            return
        seconds, fault = monotonic() - start, outcome.fault
        self._asked.append(case)
        self._seconds_left -= seconds
        is_late = outcome.hung or (fault is not None and fault.reason.startswith(_OUT_OF_MEMORY))
        self._times.setdefault(case.family.name, []).append(
            (case.size, math.inf if is_late else seconds)
        )
        if is_late:
            self._late(case, outcome)
            self._start_afresh()
        elif outcome.declined:
            self.climb.declined += 1
        else:
            self.climb.cases += 1
            self.climb.largest = max(self.climb.largest, sketch.size)
            if fault is not None and fault.signature not in self.known:
                self.known.add(fault.signature)
                self._record(case, fault)
                self._start_afresh()

    def _start_afresh(self) -> None:
        self.harness.restart()
        self._asked.clear()

    def _late(self, case: Case, outcome: Outcome) -> None:
        self.climb.late += 1
        growth = None
        if outcome.hung and not case.family.is_ordinary and "hang" not in self.known:
            announce(f"timing the {case.family.name} family")
            growth = pace.steep_growth(
                self.harness, lambda n: replace(case, size=n).sketch(), case.size
            )
        if growth is None or outcome.fault is None:
            lack = "in time" if outcome.hung else "within memory"
            self.climb.stop = (
                f"no answer {lack} on the {case.family.name} family at {case.size:,} nodes"
            )
            if case.family.is_ordinary and not (case.family.is_dense and case.size > RUNGS[0]):
                self._seconds_left = 0
            return
        quick, late = (replace(case, size=size).sketch() for size in growth)
        reason = (
            f"no answer in {self.plan.case_seconds:g} s on {late.size} nodes, "
            f"though {quick.size} "
            "nodes of this family, and larger ordinary graphs, are answered at once"
        )
        pattern = "the time on this family grows exponentially, or the solver never ends"
        self.known.add("hang")
        fault = Fault("hang", reason, late.instance())
        self.climb.findings.append(Finding(fault, family=case.family.name, pattern=pattern))

    def _record(self, case: Case, fault: Fault) -> None:
        """Go down the family to about the size at which it starts, and only then shrink."""
        announce(f"shrinking a failure on the {case.family.name} family")
        least: dict[int, Fault] = {}

        def passes(size: int) -> bool:
            self.harness.restart()
            found = self.harness.test(replace(case, size=size).sketch().instance()).fault
            if found is not None and found.signature == fault.signature:
                least[size] = found
            return size not in least

        if passes(case.size):  # so it may need the earlier calls
            finding = finding_of(self.harness, fault, [asked.sketch() for asked in self._asked])
        else:
            size = pace.last_true(passes, 2, case.size) + 1
            finding = finding_of(self.harness, least[size], [replace(case, size=size).sketch()])
        assert finding is not None, "only a hang is ever dropped"
        self.climb.findings.append(self._with_size(replace(finding, family=case.family.name)))

    def _with_size(self, finding: Finding) -> Finding:
        instance = finding.fault.instance
        size = max(len(instance.left), len(instance.right))
        if size <= pace.RAMP[-3] or finding.earlier or not finding.recurs:
            return finding
        pattern = f"seen only from {size:,} nodes on; --max-size N keeps below a size"
        return replace(finding, pattern=pattern, avoided_by=Promises(max_size=size - 1))


def climb(harness: Harness, known: Collection[str], *, overflows: bool = False) -> Climb:
    """`known` has the signatures of faults that need no size, and so tell nothing new here.

    Nor do heavy edges, if the solver is known to overflow.
    """
    harness.restart()
    cases = [case for case in _cases(harness.plan) if not (overflows and case.variant == HEAVY)]
    return _Climber(harness, known, cases).run()
