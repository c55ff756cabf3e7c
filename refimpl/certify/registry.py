"""The problems by name. A new problem is registered here and nowhere else."""

from typing import Any

from refimpl.certify.assignment import AssignmentJudge
from refimpl.certify.cut_tree import CutTreeJudge
from refimpl.certify.judge import Judge
from refimpl.certify.matching import MatchingJudge
from refimpl.certify.max_flow import MaxFlowJudge
from refimpl.certify.maximal_matching import MaximalMatchingJudge
from refimpl.certify.semi_matching import SemiMatchingJudge
from refimpl.problems.errors import require_one_of

_ALL: tuple[Judge[Any], ...] = (
    AssignmentJudge(),
    MatchingJudge(),
    SemiMatchingJudge(),
    MaxFlowJudge(),
    MaximalMatchingJudge(),
    CutTreeJudge(),
)
JUDGES = {judge.kind.problem: judge for judge in _ALL}


def judge_of(problem: object) -> Judge[Any]:
    require_one_of("problem", problem, tuple(JUDGES))
    return JUDGES[str(problem)]
