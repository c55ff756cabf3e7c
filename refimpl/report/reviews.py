"""A review for the terminal, for JSON and as a page."""

from collections.abc import Mapping
from typing import Any

from markupsafe import Markup
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from refimpl.kernel.documents import answer_document, instance_document
from refimpl.report import html
from refimpl.report.terminal import columns
from refimpl.review.papers import Finding, Review
from refimpl.review.specs import CLASSES

_LABELLING = "The classes are model-labelled. A limit, scan or guess is not the authors' fault."


def findings_of(reviews: list[Review]) -> list[Finding]:
    return [finding for review in reviews for finding in review.findings]


def headline(reviews: list[Review]) -> str:
    findings = findings_of(reviews)
    replays = [finding.replay for finding in findings if not finding.replay.is_figure]
    reproduced = sum(replay.reproduced for replay in replays)
    clauses = sum(len(review.spec.clauses) for review in reviews)
    kinds = [finding.erratum.kind for finding in findings]
    classes = ", ".join(f"{kinds.count(kind)} {kind}" for kind in CLASSES if kind in kinds)
    return (
        f"{clauses} clauses; {len(findings)} errata ({classes}); "
        f"{reproduced} of {len(replays)} replays reproduced"
    )


def render(reviews: list[Review]) -> str:
    lines = []
    for review in reviews:
        clauses = [["Clause", "Paper", "Code"]]
        for clause in review.spec.clauses:
            places = [
                f"{link.file.removeprefix('refimpl/')}:{link.line} {link.function}"
                for link in review.code[clause.id]
            ]
            for n, place in enumerate(places or ["not implemented; the spec says why"]):
                clauses.append(["", "", place] if n else [clause.id, clause.where, place])
        errata = [["Erratum", "Class", "Clause", "Under", "As printed, it", "Repaired", "Replay"]]
        for found in review.findings:
            erratum, replay = found.erratum, found.replay
            success = "a figure, checked" if replay.is_figure else "reproduced"
            status = success if replay.reproduced else "NOT REPRODUCED"
            errata.append(
                [
                    erratum.id,
                    erratum.kind,
                    erratum.clause,
                    erratum.definition,
                    replay.outcome,
                    "-" if replay.is_figure else replay.repaired.verdict,
                    status,
                ]
            )
        claims = [[claim.id, claim.where, claim.status] for claim in review.spec.claims]
        lines += [
            f"{review.spec.algorithm}: {review.spec.title}",
            "",
            *columns(clauses),
            "",
            *columns(errata),
            "",
            *columns([["Claim", "Paper", "Status"], *claims]),
            "",
        ]
    return "\n".join([*lines, _LABELLING, headline(reviews)])


def document(reviews: list[Review]) -> dict[str, object]:
    def erratum(review: Review, found: Finding) -> dict[str, object]:
        printed, repaired = found.replay.printed, found.replay.repaired
        return {
            "id": found.erratum.id,
            "algorithm": review.spec.algorithm,
            "class": found.erratum.kind,
            "reproduced": found.replay.reproduced,
            "clause": found.erratum.clause,
            "printed": found.erratum.printed,
            "definition": review.spec.definitions[found.erratum.definition],
            "runs_a_step": not found.replay.is_figure,
            "repair": found.erratum.repair,
            "outcome": found.replay.outcome,
            "reason": None if printed is None else printed.reason,
            "instance": instance_document(repaired.instance),
            "printed_answer": None if printed is None else answer_document(printed.answer),
            "repaired_answer": answer_document(repaired.answer),
        }

    clauses = [
        {"id": clause.id, "algorithm": review.spec.algorithm, "paper": clause.where}
        | {"statement": clause.statement, "implemented": clause.is_implemented}
        | {"code": [f"{link.file}:{link.line}" for link in review.code[clause.id]]}
        for review in reviews
        for clause in review.spec.clauses
    ]
    claims = [
        {"id": claim.id, "algorithm": review.spec.algorithm, "paper": claim.where}
        | {"statement": claim.statement, "status": claim.status, "evidence": claim.evidence}
        for review in reviews
        for claim in review.spec.claims
    ]
    errata = [erratum(review, found) for review in reviews for found in review.findings]
    return {
        "summary": headline(reviews),
        "classes": _LABELLING,
        "errata": errata,
        "clauses": clauses,
        "claims": claims,
    }


def _drawings(found: Finding) -> list[html.Panel]:
    if found.replay.printed is None:
        return html.panels(found.replay.repaired, "Repaired, and certified")
    return html.panels(found.replay.printed, "As printed", "A certified optimum")


def page(reviews: list[Review], evidence: Mapping[str, Any]) -> str:
    def coloured(source: str) -> Markup:
        return Markup(highlight(source, PythonLexer(), HtmlFormatter(nowrap=True)))

    context = {"reviews": reviews, "headline": headline(reviews), "labelling": _LABELLING}
    extras = {"theorems": evidence.get("theorems", []), "tests": evidence.get("tests", {})}
    return html.page(
        "review.html",
        {**context, **extras, "classes": CLASSES, "coloured": coloured, "drawings": _drawings},
    )
