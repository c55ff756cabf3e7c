"""The studies by name."""

from functools import partial

from refimpl.problems.errors import require_one_of
from refimpl.processes.parallel import announce_bar, in_order
from refimpl.relations.manager import default_backend
from refimpl.studies import (
    cut_tree,
    max_flow,
    maximal_matching,
    semi_matching,
    weighted_matching,
)
from refimpl.studies.study import Record, Summary

STUDIES = {
    "weighted-matching": weighted_matching.STUDY,
    "assignment": weighted_matching.STUDY,
    "semi-matching": semi_matching.STUDY,
    "max-flow": max_flow.STUDY,
    "maximal-matching": maximal_matching.STUDY,
    "cut-tree": cut_tree.STUDY,
}


def _measure(name: str, seed: int, task: Record) -> Record:
    if STUDIES[name].is_timed:
        default_backend()  # imports dd, which no run should be charged for
    return STUDIES[name].measure(seed, task)


def run(
    name: str, seed: int, full: bool, jobs: int | None, scheduler: str | None
) -> tuple[list[Record], Summary]:
    require_one_of("study", name, tuple(STUDIES))
    study, records = STUDIES[name], list[Record]()
    tasks = study.tasks(full)
    jobs = int(study.is_timed) if jobs is None else jobs
    for record in in_order(partial(_measure, name, seed), tasks, jobs, scheduler):
        records.append(record)
        announce_bar("measuring", len(records), len(tasks))
    return records, study.summarise(records)
