"""The specs, the code, the tests and the theorems must keep naming each other."""

import re
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

import refimpl
from proofs import THEOREMS
from refimpl.certify import implicit
from refimpl.certify.certifier import Certifier
from refimpl.certify.definitions import OBJECTIONS
from refimpl.certify.options import Options
from refimpl.families import hourglass
from refimpl.papers import alternating_paths, maximal_matching
from refimpl.papers.alternating_paths import Layer, Network
from refimpl.papers.errata import PRINTED, Printed
from refimpl.papers.steps import repaired, swapped
from refimpl.relations.relation import exists
from refimpl.relations.space import BudgetError
from refimpl.relations.variables import x, y, z
from refimpl.review.replays import printed_claim, replay
from refimpl.review.specs import (
    ALGORITHMS,
    CLASSES,
    PACKAGE,
    STATUSES,
    Clause,
    PaperClaim,
    links_in,
    read_spec,
    specs_folder,
)
from refimpl.studies.running import STUDIES
from tests.conditions.test_each_condition import CASES
from tests.support import ROOT, cli_json, matchings, matrix, maximal_matchings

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
    pages = [page.stem for page in specs_folder().glob("*.md")]  # not all review a paper
    broken = broken_links([c for page in pages for c in read_spec(page).clauses], code, evidence)
    assert not any(broken.values()), broken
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


@pytest.mark.parametrize("name", ERRATA)
def test_each_counterexample_is_allowed_by_its_definition(name):
    spec, erratum = ERRATA[name]
    instance = spec.instance(erratum)
    assert erratum.definition in spec.definitions
    if erratum.definition in OBJECTIONS:
        assert not list(OBJECTIONS[erratum.definition](instance))
    if erratum.definition == "bipartite":
        assert nx.is_bipartite(nx.Graph(edge[:2] for edge in instance.edges))
    if spec.algorithm == "min-cut-tree":
        wrong_values = replay(PRINTED[name], instance).printed.deviations
        assert erratum.definition == ("values" if wrong_values else "cuts")


@pytest.mark.parametrize(
    ("definition", "instance"),
    [
        ("largest", matrix("-1")),
        ("largest", matrix("1", minimize=True)),
        ("perfect", matrix("1 1")),
        ("perfect", matrix("1 -; 1 -")),
        ("real", refimpl.MaxFlow.from_edges([(0, 1, "inf"), (1, 2, 1)], 0, 2)),
        ("whole", refimpl.MaxFlow.from_edges([(0, 1, "1/2")], 0, 1)),
        ("unit", refimpl.MaxFlow.from_edges([(0, 1, 2)], 0, 1)),
    ],
)
def test_each_definition_shuts_something_out(definition, instance):
    assert len(list(OBJECTIONS[definition](instance))) == 1


@pytest.mark.parametrize("name", [n for n, (_, e) in ERRATA.items() if e.definition == "largest"])
def test_what_is_under_section_1_alone_never_fails_with_a_perfect_matching(name):
    random = np.random.default_rng(0)
    for size in (2, 3, 3) * 4 if PRINTED[name].replaces is None else (3, 4, 5, 6) * 8:
        present = random.permutation(np.eye(size, dtype=bool)) | (random.random((size, size)) < 0.4)
        edges = [(u, v, random.integers(5)) for u, v in np.argwhere(present)]
        instance = refimpl.Assignment.from_edges(edges)
        claim = printed_claim(PRINTED[name], instance)
        assert Certifier(instance, Options("exact")).decide(claim)


def test_a_repair_that_fails_is_not_reproduced():
    spec, erratum = ERRATA["CUT-E3"]
    form = PRINTED["CUT-E3"]._replace(repair=PRINTED["CUT-E1"].function)
    found = replay(form, spec.instance(erratum))
    assert (found.reproduced, found.repaired.verdict) == (False, "refuted")


def test_the_readme_counts_the_classes():
    kinds = Counter(erratum.kind for _, erratum in ERRATA.values())
    readme = " ".join((ROOT / "README.md").read_text(encoding="utf-8").split())
    assert f"{kinds['fault']} faults" in readme
    assert f"{kinds['gap'] + kinds['conflict']} gaps or conflicts" in readme
    assert f"other {kinds['scan'] + kinds['guess'] + kinds['limit']} [errata]" in readme


TESTS = {
    name
    for path in (ROOT / "tests").rglob("test_*.py")
    for name in re.findall(r"^def (test_\w+)", path.read_text(encoding="utf-8"), re.MULTILINE)
}
RUNS = TESTS | set(ERRATA) | {f"study {name}" for name in STUDIES}


def is_borne_out(claim):
    named = re.findall(r"`(\w+_\w+|study [\w-]+)`|([A-Z]{3}-E\d+)", claim.evidence)
    names = {"".join(groups) for groups in named}
    if claim.status not in STATUSES or names - RUNS - set(THEOREMS):
        return False
    if claim.status == "not tested":
        return len(claim.evidence.split()) > 3
    return bool(names & (set(THEOREMS) if claim.status == "proved" else RUNS | set(THEOREMS)))


@pytest.mark.parametrize("spec", SPECS, ids=ALGORITHMS)
def test_each_claim_names_evidence_that_exists(spec):
    assert len({claim.id for claim in spec.claims}) == len(spec.claims) >= 10
    assert [claim.id for claim in spec.claims if not is_borne_out(claim)] == []


@pytest.mark.parametrize(
    ("status", "evidence"),
    [
        ("proved", "`test_the_command`"),
        ("proved", "`no_such_theorem`"),
        ("tested", "`study nothing`"),
        ("refuted", "HUN-E99"),
        ("not tested", ""),
        ("obvious", "HUN-E1"),
    ],
)
def test_a_claim_without_such_evidence_is_noticed(status, evidence):
    assert not is_borne_out(PaperClaim("", "", "", status, evidence))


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
