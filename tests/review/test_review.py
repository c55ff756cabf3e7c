"""The specs, the code, the tests and the theorems must keep naming each other."""

import re

import pytest
from hypothesis import given, settings

import refimpl
from proofs import THEOREMS
from refimpl.certify import implicit
from refimpl.certify.options import Options
from refimpl.families import hourglass
from refimpl.papers import alternating_paths, maximal_matching
from refimpl.papers.alternating_paths import Layer, Network
from refimpl.papers.errata import PRINTED, Printed
from refimpl.papers.steps import repaired, swapped
from refimpl.relations.relation import exists
from refimpl.relations.space import BudgetError
from refimpl.relations.variables import x, y, z
from refimpl.review.replays import replay
from refimpl.review.specs import (
    ALGORITHMS,
    CLASSES,
    PACKAGE,
    Clause,
    links_in,
    read_spec,
    specs_folder,
)
from tests.conditions.test_each_condition import CASES
from tests.support import ROOT, cli_json, matchings, maximal_matchings

SPECS = list(map(read_spec, ALGORITHMS))
CLAUSES = [clause for spec in SPECS for clause in spec.clauses]
ERRATA = {erratum.id: (spec, erratum) for spec in SPECS for erratum in spec.errata}


def broken_links(clauses, code, evidence):
    implemented = {clause.id for clause in clauses if clause.is_implemented}
    return {
        "no code": implemented - code,
        "no test or theorem": implemented - evidence,
        "no such clause": (code | evidence) - implemented,
    }


def test_every_clause_has_code_and_evidence_and_every_link_a_clause():
    code = {link.clause for link in links_in(PACKAGE)}
    evidence = {link.clause for link in links_in(ROOT / "tests")}
    evidence |= {clause for theorem in THEOREMS.values() for clause in theorem.clauses}
    assert not any(broken_links(CLAUSES, code, evidence).values()), broken_links(
        CLAUSES, code, evidence
    )
    assert len({clause.id for clause in CLAUSES}) == len(CLAUSES) > 50


def test_that_check_can_fail():
    clauses = [
        Clause("A", "", ""),
        Clause("B", "", ""),
        Clause("C", "", "Not implemented, because"),
    ]
    assert list(broken_links(clauses, {"A", "D"}, {"B"}).values()) == [{"B"}, {"A"}, {"D"}]


def test_the_specs_list_exactly_the_conditions_and_the_printed_forms():
    pages = "".join(path.read_text(encoding="utf-8") for path in specs_folder().glob("*.md"))
    sections = "".join(re.findall(r"## Conditions(.*?)\n## ", pages, re.DOTALL))
    assert set(re.findall(r"`([a-z0-9-]+)`", sections)) == set(CASES)
    assert set(ERRATA) == set(PRINTED)


@pytest.mark.parametrize("name", ERRATA)
def test_each_erratum_replays_as_its_spec_says(name):
    spec, erratum = ERRATA[name]
    found = replay(PRINTED[name], spec.instance(erratum))
    assert (found.reproduced, found.outcome) == (True, erratum.outcome)
    assert erratum.kind in CLASSES
    assert erratum.clause in {clause.id for clause in spec.clauses}


def test_a_step_that_is_right_is_not_reproduced():
    spec, erratum = ERRATA["HUN-E12"]
    sweep = alternating_paths.forward_sweep
    found = replay(Printed(repaired(sweep), sweep), spec.instance(erratum))
    assert (found.reproduced, found.outcome) == (False, "is certified")


def test_the_command():
    found = cli_json("review", "max-flow")
    assert {(e["algorithm"], e["reproduced"]) for e in found["errata"]} == {("max-flow", True)}
    assert found["clauses"][0]["code"][0].startswith("refimpl/papers/max_flow.py:")


@settings(max_examples=40)
@given(matchings())
def test_dismissed_eq_18_is_right_without_a_visited_set(instance):
    def as_printed(residual):
        starts, targets, spare, matching = residual
        layers = [Layer(matching.nothing(), starts & spare)]
        while len(layers) <= len(instance.right):
            if not (layers[-1].spare & targets).is_empty():
                return Network(layers, True, starts, targets)
            matched = exists(x, layers[-1].spare) & matching
            layers.append(Layer(matched, exists(y, matched) & spare))
        return repaired(alternating_paths.layered_network)(residual)._replace(meets_target=False)

    with swapped(alternating_paths.layered_network, as_printed):
        assert refimpl.solve(instance, "symbolic", prover="exact")


@settings(max_examples=40)
@given(maximal_matchings())
def test_dismissed_a_partner_may_be_replaced_only_by_a_better_one(instance):
    def as_in_the_prose(edges, busy, partners, prefer):
        candidates = partners | (edges & ~busy(y))
        return candidates & ~exists(z, candidates(x, z) & prefer(x, z, y))

    with swapped(maximal_matching.choose_partners, as_in_the_prose):
        assert refimpl.solve(instance, "symbolic", prover="exact")


def test_a_priority_that_ignores_the_base_never_gets_through_the_hourglass():
    assert implicit.solve(hourglass(30), "symbolic", Options(priority="relative", budget=10**5))
    with pytest.raises(BudgetError):
        implicit.solve(hourglass(30), "symbolic", Options(priority="datum", budget=10**5))
