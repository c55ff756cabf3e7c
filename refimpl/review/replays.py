"""Running an algorithm with one step as printed, beside that erratum's own repair."""

from dataclasses import dataclass

from refimpl.certify import solving
from refimpl.certify.certifier import Certifier
from refimpl.certify.options import Options
from refimpl.certify.readings import LEAST_BUDGET, solution_as_printed
from refimpl.kernel.verdicts import Listed
from refimpl.papers.errata import Printed, UndefinedError
from refimpl.problems.answers import Claim
from refimpl.problems.instance import Instance
from refimpl.problems.numbers import show
from refimpl.relations.space import BudgetError


@dataclass(frozen=True)
class Replay:
    reproduced: bool
    outcome: str
    printed: Listed | None  # None if it gave no answer
    repaired: Listed  # by the stated repair; for a figure, the optimum that it is compared with
    is_figure: bool = False  # then no step was run


def printed_claim(form: Printed, instance: Instance) -> Claim:
    return solution_as_printed([form], instance, Options(budget=LEAST_BUDGET)).claim


def replay(form: Printed, instance: Instance) -> Replay:
    """The answer itself is judged: a bad witness from a broken step would prove nothing."""
    certifier = Certifier(instance, Options())
    repaired = _repaired(form, certifier)
    try:
        claim = printed_claim(form, instance)
    except BudgetError:
        return Replay(bool(repaired), "does not end", None, repaired)
    except UndefinedError:
        return Replay(bool(repaired), "is undefined", None, repaired)
    result = certifier.decide(claim)
    reproduced = bool(repaired) and result.verdict == "refuted"
    return Replay(reproduced, _outcome(result, repaired), result, repaired, form.is_figure)


def _repaired(form: Printed, certifier: Certifier) -> Listed:
    if form.repair is not None:
        return certifier.decide(form.repair(certifier.instance))
    options = Options(budget=LEAST_BUDGET // 10)
    method = "symbolic" if "symbolic" in certifier.proposer.methods(options) else "explicit"
    return solving.solve(certifier.instance, method, options)


def _outcome(result: Listed, repaired: Listed) -> str:
    if result.verdict != "refuted":
        return f"is {result.verdict}"
    value = result.value if result.answer.value is None else result.answer.value
    if value is None:
        return "is infeasible"
    given, right = (len(found.answer.pairs or ()) for found in (result, repaired))
    if given < right:
        return f"matches {given}, not {right}"
    if value == repaired.value:
        return "gives wrong cuts"
    return f"gives {show(value)}, not {show(repaired.value or 0)}"
