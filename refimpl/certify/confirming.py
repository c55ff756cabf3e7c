"""A second opinion: z3 looks for the witness by itself. It can only turn a verdict into unknown."""

from typing import Any

from refimpl.certify.options import Options
from refimpl.conditions.criteria import Statement
from refimpl.conditions.registry import criteria_of
from refimpl.conditions.terms import Script
from refimpl.kernel import prover
from refimpl.kernel.verdicts import Listed
from refimpl.kernel.witnesses import by_position
from refimpl.problems.answers import Witness
from refimpl.problems.errors import UndecidedError
from refimpl.problems.progress import announce


def shape_of(result: Listed) -> Witness:
    """The parts of a result's witness that are not plain vectors, such as nested sets."""
    parts = criteria_of(result.problem).witness_parts(result.instance.settings)
    shaped = {name: parts[name] for name in result.witness if parts[name].form}
    return by_position(result.instance, shaped, result.witness)


def query(statement: Statement[Any], shape: Witness) -> Script:
    """The conditions with the witness left unknown, but for any sets too many to try."""
    script = Script(f"{statement.instance.problem}: satisfiable if and only if the answer is right")
    script.witness = shape
    script.require(statement.feasible(script))
    if not script.is_false:
        script.require(statement.optimal(script))
    return script


def z3_agrees(script: Script, options: Options, *, is_right: bool) -> bool:
    """False if the known numbers settle the query, so that z3 would decide nothing."""
    is_open = script.has_unknowns and not script.is_false
    if is_open:
        announce("asking z3")
    found = prover.satisfiable(script.text(), options.timeout) if is_open else not script.is_false
    if found != is_right:
        raise UndecidedError("z3 and the exact checker disagree, which is a fault in refimpl")
    return is_open
