"""The papers against the code: each clause with its functions, and each erratum replayed."""

import inspect
from dataclasses import dataclass

from refimpl.papers.errata import PRINTED
from refimpl.problems.errors import require_one_of
from refimpl.problems.progress import announce
from refimpl.review.replays import Replay, replay
from refimpl.review.specs import ALGORITHMS, PACKAGE, Erratum, Link, Spec, links_in, read_spec

_BY_PROBLEM = {problem: name for name, problem in ALGORITHMS.items()} | {
    "matching": "weighted-matching"
}


@dataclass(frozen=True)
class Finding:
    erratum: Erratum
    replay: Replay
    source: str


@dataclass(frozen=True)
class Review:
    spec: Spec
    code: dict[str, list[Link]]
    findings: list[Finding]


def review(algorithm: str | None = None) -> list[Review]:
    names = list(ALGORITHMS) if algorithm is None else [_BY_PROBLEM.get(algorithm, algorithm)]
    require_one_of("algorithm", names[0], tuple(ALGORITHMS))
    links = list(links_in(PACKAGE))
    return [
        Review(
            spec,
            {
                clause.id: [link for link in links if link.clause == clause.id]
                for clause in spec.clauses
            },
            [_finding(spec, erratum) for erratum in spec.errata],
        )
        for spec in map(read_spec, names)
    ]


def _finding(spec: Spec, erratum: Erratum) -> Finding:
    announce(f"replaying {erratum.id}")
    form = PRINTED[erratum.id]
    return Finding(erratum, replay(form, spec.instance(erratum)), inspect.getsource(form.function))
