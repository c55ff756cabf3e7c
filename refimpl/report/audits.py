"""An audit's outcome for people, for JSON and for JUnit."""

import re
import shlex
from collections.abc import Mapping
from pathlib import Path
from xml.etree import ElementTree

from refimpl.audit.campaign import DEFAULT_TOLERANCE, Audit, Row
from refimpl.audit.harness import Fault
from refimpl.audit.profiles import PROFILES
from refimpl.kernel.documents import answer_document, instance_document
from refimpl.problems.errors import counted
from refimpl.problems.numbers import approximately, show
from refimpl.report import html
from refimpl.report.terminal import Line, aligned, answer_in_words, columns

_ALL = 10**6  # a shrunken answer is shown whole


def headline(audit: Audit) -> str:
    plan, cases = audit.plan, counted(sum(row.cases for row in audit.rows), "graph")
    if not audit.faults:
        return f"PASSED: {plan.spec.name} solved {plan.problem} on all {cases} tried"
    failing = f"{len(audit.faults)} of {counted(len(audit.rows), 'profile')}"
    return f"FAULT: {plan.spec.name} fails {plan.problem} in {failing}"


def conditions_of(audit: Audit) -> list[Line]:
    plan = audit.plan
    lines = [("Seed", str(plan.seed))] if audit.rows[0].name in PROFILES else []
    if plan.exhaustive:
        lines.append(
            ("Graphs", f"all with up to {plan.exhaustive} nodes{' a side' * plan.kind.bipartite}")
        )
    if promised := plan.promises.in_words():
        lines.append(("Promised", ", ".join(promised)))
    if plan.kind.weighted and not plan.exhaustive:
        lines.append(
            ("Tolerance", f"{approximately(plan.tolerance)} of the optimum, on fractions only")
        )
    return lines


def table(audit: Audit) -> list[list[str]]:
    def cells(row: Row) -> list[str]:
        about = (
            PROFILES[row.name].about if row.name in PROFILES and audit.plan.kind.weighted else "-"
        )
        outcome = row.fault.kind if row.fault else "passed" if row.cases else "not judged"
        return [
            row.name,
            about,
            f"{row.cases:,}",
            outcome + f" ({row.declined} declined)" * bool(row.declined),
        ]

    return [["Profile", "Weights", "Cases", "Outcome"], *map(cells, audit.rows)]


def fault_facts(fault: Fault) -> list[Line]:
    lines = [("Instance", repr(fault.instance)), ("Objective", fault.instance.objective)]
    if fault.answer is not None:
        lines.append(("Answer", "; ".join(answer_in_words(fault.answer, _ALL))))
    better = "; ".join(answer_in_words(fault.better, _ALL))
    return [
        *lines,
        ("Reason", fault.reason),
        ("Better", f"value {show(fault.optimum or 0)}; {better}"),
    ]


def regression_test(audit: Audit, name: str, fault: Fault) -> str:
    plan, spec = audit.plan, audit.plan.spec
    solver = spec.name if callable(spec.solver) else f"{spec.keyword}={spec.name!r}"
    tolerance = f", tolerance={show(plan.tolerance)!r}" * (plan.tolerance != DEFAULT_TOLERANCE)
    told = {"shape": spec.answers.shape, "base": spec.answers.base}
    tolerance += "".join(f", {key}={said!r}" for key, said in told.items() if said is not None)
    return (
        f"from refimpl import {type(fault.instance).__name__}\n"
        "from refimpl.testing import assert_solves\n\n"
        f"def test_{plan.problem.replace('-', '_')}_{name}():\n"
        f"    instance = {fault.instance.source_code()}\n"
        f"    assert_solves(instance, {solver}{tolerance})\n"
    )


def render(audit: Audit, saved: Mapping[str, Path]) -> str:
    plan, lines = (
        audit.plan,
        [headline(audit), *aligned(conditions_of(audit)), "", *columns(table(audit))],
    )
    shown: dict[str, str] = {}
    for name, fault in audit.faults:
        if (first := shown.setdefault(fault.instance.source_code(), name)) != name:
            lines += ["", f"{name}: the same graph as {first}"]
            continue
        facts = fault_facts(fault)
        if name in saved:
            replay = f"{plan.spec.as_flag()} --replay {shlex.quote(str(saved[name]))}"
            facts.append(("Replay", f"refimpl audit {plan.problem} {replay}"))
        lines += ["", f"{name}: {fault.kind}", *aligned(facts)]
    if audit.faults:
        lines += ["", "A regression test to paste:", "", regression_test(audit, *audit.faults[0])]
    return "\n".join(lines)


def document(audit: Audit, saved: Mapping[str, Path]) -> dict[str, object]:
    def described(name: str, fault: Fault) -> dict[str, object]:
        return {
            "kind": fault.kind,
            "instance": instance_document(fault.instance),
            "answer": None if fault.answer is None else answer_document(fault.answer),
            "reason": fault.reason,
            "optimum": show(fault.optimum or 0),
            "better": answer_document(fault.better),
            "file": str(saved[name]) if name in saved else None,
            "test": regression_test(audit, name, fault),
        }

    plan = audit.plan
    return {
        "verdict": "fault" if audit.faults else "passed",
        "problem": plan.problem,
        "solver": plan.spec.name,
        "seed": plan.seed,
        "promised": plan.promises.in_words(),
        "tolerance": show(plan.tolerance),
        "profiles": [
            {"name": row.name, "cases": row.cases, "declined": row.declined}
            | {"fault": row.fault and described(row.name, row.fault)}
            for row in audit.rows
        ],
    }


def junit(audit: Audit) -> bytes:
    def legal(text: str) -> str:
        return re.sub(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]", "?", text)

    name = legal(f"refimpl audit {audit.plan.problem}: {audit.plan.spec.name}")
    totals = {"tests": str(len(audit.rows)), "failures": str(len(audit.faults)), "errors": "0"}
    suites = ElementTree.Element("testsuites", totals)
    suite = ElementTree.SubElement(suites, "testsuite", totals, name=name)
    for row in audit.rows:
        case = ElementTree.SubElement(suite, "testcase", classname=name, name=row.name)
        if row.fault:
            failure = ElementTree.SubElement(
                case, "failure", type=row.fault.kind, message=legal(row.fault.reason)
            )
            failure.text = legal(
                "\n".join(aligned([*fault_facts(row.fault), *conditions_of(audit)]))
            )
        elif not row.cases:
            ElementTree.SubElement(case, "skipped", message="the solver declined every graph")
    return bytes(ElementTree.tostring(suites, encoding="utf-8", xml_declaration=True))


def page(audit: Audit) -> str:
    def drawn(fault: Fault) -> list[html.Panel]:
        return html.panels(
            fault.result, "The solver's answer" if fault.answer else "A certified optimum"
        )

    faults = [
        (
            f"{name}: {fault.kind}",
            drawn(fault),
            fault_facts(fault),
            regression_test(audit, name, fault),
        )
        for name, fault in audit.faults
    ]
    context = {"headline": headline(audit), "facts": conditions_of(audit), "table": table(audit)}
    return html.page("audit.html", {**context, "faults": faults})
