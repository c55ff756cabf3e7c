"""Running an algorithm with one step as printed, beside the repaired one."""

from dataclasses import dataclass

from refimpl.certify import solving
from refimpl.certify.certifier import Certifier
from refimpl.certify.options import Options
from refimpl.kernel.verdicts import Listed
from refimpl.papers.errata import Printed
from refimpl.papers.steps import swapped
from refimpl.problems.answers import Claim
from refimpl.problems.instance import Instance
from refimpl.problems.numbers import show
from refimpl.relations.space import BudgetError

STEP_BUDGET = 100_000  # operations; over ten times what any repaired run here needs


@dataclass(frozen=True)
class Replay:
    reproduced: bool
    outcome: str
    printed: Listed | None  # None if it gave no answer
    repaired: Listed


def printed_claim(form: Printed, instance: Instance) -> Claim:
    if form.replaces is None:
        claim: Claim = form.function(instance)
        return claim
    options = Options(budget=STEP_BUDGET)
    with swapped(form.replaces, form.function):
        return Certifier(instance, options).proposer.methods(options)["symbolic"](instance).claim


def replay(form: Printed, instance: Instance) -> Replay:
    """The answer itself is judged: a bad witness from a broken step would prove nothing."""
    certifier, options = Certifier(instance, Options()), Options(budget=STEP_BUDGET // 10)
    method = "symbolic" if "symbolic" in certifier.proposer.methods(options) else "explicit"
    repaired = solving.solve(instance, method, options)
    try:
        claim = printed_claim(form, instance)
    except BudgetError:
        return Replay(bool(repaired), "does not end", None, repaired)
    except ValueError:  # such as the logarithm of 0
        return Replay(bool(repaired), "is undefined", None, repaired)
    result = certifier.decide(claim)
    reproduced = bool(repaired) and result.verdict == "refuted"
    return Replay(reproduced, _outcome(result, repaired), result, repaired)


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
