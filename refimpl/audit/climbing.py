"""Large and hard graphs, of growing size, for as long as the solver keeps up."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import chain, product
from time import monotonic

from refimpl.audit import midsize, pace
from refimpl.audit.families import families_for
from refimpl.audit.faults import Fault
from refimpl.audit.findings import Finding, finding_of
from refimpl.audit.harness import Harness, Outcome
from refimpl.audit.large import AS_BUILT, HALFWAY, HEAVY, MIRRORED, REVERSED, RUNGS, SHUFFLED, Case
from refimpl.audit.plan import Plan
from refimpl.audit.promises import Promises
from refimpl.audit.tally import Climb
from refimpl.problems.errors import UndecidedError
from refimpl.problems.progress import announce

# Large graphs get what the earlier stages leave of an audit's time, but never less than this least.
_CASE_TIMES_FOR_AN_AUDIT, _LEAST_CASE_TIMES = 12, 4.5
_MOST_TIMEOUTS = 3
_SUSPECT_GROWTH = 5  # as a power of the size
_OUT_OF_MEMORY = ("MemoryError", "_ArrayMemoryError", "killed by SIGKILL")


def _rungs(plan: Plan) -> list[int]:
    top = min(plan.size or RUNGS[-1], plan.promises.max_size or math.inf)
    return [*(size for size in RUNGS if size < top), int(top)]


def _rounds(plan: Plan) -> list[list[Case]]:
    """The cheap and the likely come first, since a slow solver will not reach the end."""
    families, rungs = sorted(families_for(plan.kind), key=lambda f: f.is_dense), _rungs(plan)
    early, late = rungs[:-2] or rungs, rungs[-2:] * (len(rungs) > 2)
    halfway = [HALFWAY] * (early[-1] < HALFWAY < min(late, default=0))
    ramp = [size for size in pace.RAMP if 8 < size < rungs[0]]

    def cases(sizes: list[int], *variants: str) -> list[Case]:
        every = (
            Case(plan, family, size, variant, plan.seed + size.bit_length())
            for size, variant, family in product(sizes, variants, families)
        )
        return [case for case in every if case.is_worth_trying and case.is_affordable]

    return [
        [case for case in cases(ramp, AS_BUILT) if case.family.is_ordinary],
        cases(early[:1], AS_BUILT, REVERSED, SHUFFLED, MIRRORED, HEAVY),
        cases(early[1:] + halfway + late, AS_BUILT)
        + cases(early[1:], REVERSED, SHUFFLED, MIRRORED, HEAVY),
        cases(halfway, MIRRORED) + cases(late, MIRRORED, REVERSED, SHUFFLED, HEAVY),
    ]


class _Climber:
    def __init__(self, harness: Harness, climb: Climb, seconds: float) -> None:
        self.harness, self.plan, self.climb = harness, harness.plan, climb
        self._asked: list[Case] = []  # of the solver's present process
        # Not counting the time spent on findings, so that one does not hide the next.
        self._seconds_left = seconds
        self._times: dict[str, list[tuple[int, float]]] = {}  # by family: size, seconds

    def run(self, rounds: list[list[Case]]) -> None:
        for case in chain.from_iterable(map(self._quick_ones_first, rounds)):
            if self._seconds_left <= 0 or self.climb.late >= _MOST_TIMEOUTS:
                self.climb.stop = self.climb.stop or "the time for large graphs ran out"
                break
            if self._expected(case) <= min(2 * self.plan.case_seconds, self._seconds_left):
                self._try(case)
            elif self.climb.stop is None:
                self.climb.stop = f"the {case.family.name} family would take too long"

    def _quick_ones_first(self, cases: list[Case]) -> Iterator[Case]:
        """So that one slow family does not keep the others from their largest sizes."""
        slow = []
        for case in cases:
            is_all_it_takes = self.plan.promises.complete and case.family.is_ordinary
            if self._expected(case) > self.plan.case_seconds / 5 and not is_all_it_takes:
                slow.append(case)
            else:
                yield case
        yield from slow

    def _expected(self, case: Case) -> float:
        """Seconds, going by how the time on this family has grown. They include our own."""
        times = [seen for seen in self._times.get(case.family.name, []) if seen[0] <= case.size]
        size, seconds = max(times, default=(case.size, 0))
        if seconds == math.inf or seconds <= self.plan.case_seconds / 25:  # too short to go by
            return seconds
        smaller, before = max((seen for seen in times if seen[0] < size), default=(size / 2, 0))
        growth = math.log(seconds / before, size / smaller) if before else 2
        if growth > _SUSPECT_GROWTH and case.size > size and not case.family.is_ordinary:
            return 0  # it looks exponential, which only a late answer can show
        return float(seconds * (case.size / size) ** min(max(growth, 1), 3))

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
            return
        self.climb.count(sketch, outcome)
        if fault is not None and fault.signature not in self.climb.known:
            self.climb.known.add(fault.signature)
            self._record(case, fault)
            self._start_afresh()

    def _start_afresh(self) -> None:
        self.harness.restart()
        self._asked.clear()

    def _late(self, case: Case, outcome: Outcome) -> None:
        self.climb.late += 1
        growth = None
        if outcome.hung and not case.family.is_ordinary and "hang" not in self.climb.known:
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
        self.climb.known.add("hang")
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


def climb(
    harness: Harness, known: Collection[str], spent: float, *, overflows: bool = False
) -> Climb:
    """`known` has the signatures of faults that need no size, and so tell nothing new here.

    Nor do heavy edges, if the solver is known to overflow. The small graphs took `spent` seconds.
    """
    plan, found = harness.plan, Climb(set(known))
    harness.restart()
    try:
        spent += midsize.try_random_graphs(harness, found, _rungs(plan)[-1], overflows=overflows)
    except UndecidedError as limit:
        harness.abandon()
        return replace(found, stop=str(limit))
    rounds = [
        [case for case in cases if not (overflows and case.is_heavy)] for cases in _rounds(plan)
    ]
    unused = _CASE_TIMES_FOR_AN_AUDIT * plan.case_seconds - spent
    _Climber(harness, found, max(unused, _LEAST_CASE_TIMES * plan.case_seconds)).run(rounds)
    return found
