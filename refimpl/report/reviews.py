"""A review for the terminal, for JSON and as a page."""

import re
from collections.abc import Collection, Mapping
from typing import Any

from markupsafe import Markup, escape
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from refimpl.kernel.certificates import answer_document, instance_document
from refimpl.report import html
from refimpl.report.mathml import mathml
from refimpl.report.terminal import columns
from refimpl.review.formulas.notation import text_of
from refimpl.review.formulas.sheets import ClauseSheet, Derived, ErratumSheet, Shown, sheets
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


def _lines(lines: list[Shown]) -> list[dict[str, object]]:
    return [{"text": line.text, "status": line.status, "pair": line.pair} for line in lines]


def _derived(derived: Derived) -> dict[str, object]:
    why_none = derived.why_none or None
    return {"function": derived.function, "lines": _lines(derived.lines), "why_none": why_none}


def _clause_formulas(sheet: ClauseSheet) -> dict[str, object]:
    printed = {"copy": sheet.copy, "note": sheet.note, "printed": _lines(sheet.printed)}
    return {**printed, "computed": [*map(_derived, sheet.computed)]}


def _erratum_formulas(sheet: ErratumSheet | None) -> dict[str, object] | None:
    return sheet and {"printed": _derived(sheet.printed), "repaired": _derived(sheet.repaired)}


def document(reviews: list[Review]) -> dict[str, object]:
    formulas = {review.spec.algorithm: sheets(review) for review in reviews}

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
            "formulas": _erratum_formulas(
                formulas[review.spec.algorithm].errata.get(found.erratum.id)
            ),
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
        | {"formulas": _clause_formulas(formulas[review.spec.algorithm].clauses[clause.id])}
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
        "symbols": [
            {"algorithm": algorithm, "symbol": text_of(row), "meaning": meaning, "ours": ours}
            for algorithm, paper in formulas.items()
            for row, meaning, ours in paper.symbols
        ],
    }


def _drawings(found: Finding, reading: str) -> list[html.Panel]:
    if found.replay.printed is None:
        return html.panels(found.replay.repaired, "Repaired, and certified")
    return html.panels(found.replay.printed, reading, "A certified optimum")


def _coloured(source: str) -> Markup:
    """Each line is a block, so that one that wraps stays under its own indentation."""
    lines = highlight(source, PythonLexer(), HtmlFormatter(nowrap=True)).splitlines()
    indents = (len(line) - len(line.lstrip()) for line in source.splitlines())
    block = Markup('<span class="code" style="--indent: {}ch">{}\n</span>')
    return Markup().join(map(block.format, indents, map(Markup, lines)))


def _prose(text: str, anchors: Collection[str]) -> Markup:
    """A cell of a spec, with its code set as code, and a link for each id that the page has."""

    def marked_up(part: str) -> Markup:
        name = part.strip("`")
        shown = Markup("<code>{}</code>").format(name) if name != part else escape(part)
        return Markup('<a href="#{}">{}</a>').format(name, shown) if name in anchors else shown

    return Markup().join(map(marked_up, re.split(r"(`[^`]+`|\b[A-Z]{3}-[EC]?\d+\b)", text)))


def page(reviews: list[Review], evidence: Mapping[str, Any]) -> str:
    theorems = evidence.get("theorems", [])
    specs = [review.spec for review in reviews]
    ids = [
        row.id
        for spec in specs
        for rows in (spec.clauses, spec.errata, spec.claims)
        for row in rows
    ]
    anchors = {*ids, *(theorem["name"] for theorem in theorems)}
    return html.page(
        "review.html",
        {
            "reviews": reviews,
            "sheets": {review.spec.algorithm: sheets(review) for review in reviews},
            "headline": headline(reviews),
            "labelling": _LABELLING,
            "classes": CLASSES,
            "theorems": theorems,
            "without_theorem": evidence.get("without_theorem", {}),
            "tests": evidence.get("tests", {}),
            "coloured": _coloured,
            "drawings": _drawings,
            "mathml": mathml,
            "prose": lambda text: _prose(text, anchors),
        },
    )
