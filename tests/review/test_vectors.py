"""The vectors, used as another implementation would: from the JSON alone."""

import json

import pytest

from tests.review.test_review import CLAUSES, ERRATA
from tests.support import cli


@pytest.fixture(scope="module")
def cases(tmp_path_factory):
    folder = tmp_path_factory.mktemp("review") / "vectors"
    assert cli("review", "--vectors", folder).returncode == 0
    return {path.stem: json.loads(path.read_text())["cases"] for path in folder.iterdir()}


def test_every_clause_has_cases_and_every_erratum_is_named(cases):
    assert set(cases) == {clause.id for clause in CLAUSES if clause.is_implemented}
    assert all(any("erratum" not in case for case in some) for some in cases.values())
    for name, (_, erratum) in ERRATA.items():
        [case] = [case for case in cases[erratum.clause] if case.get("erratum") == name]
        assert case["run"]["answer"] != case["run"]["as_printed"]
        assert "function" not in case or case["output"] != case["as_printed"]


def test_eq_17_written_on_sets_agrees(cases):
    def favourites(edges, priority):
        def rank(edge):
            return edge[0] ^ edge[1] if priority == "relative" else edge[1]

        return [min((e for e in edges if e[0] == u), key=rank) for u in {u for u, _ in edges}]

    assert {case["priority"] for case in cases["HUN-4"]} == {"relative", "datum"}
    for case in cases["HUN-4"]:
        picked = favourites(case["input"]["edges"]["tuples"], case["priority"])
        kept = favourites([edge[::-1] for edge in picked], case["priority"])
        assert sorted(edge[::-1] for edge in kept) == case["output"]["tuples"]


def test_an_implementation_with_an_erratum_is_caught_by_its_case(cases):
    def entries(table):
        return {(u, v): value for u, v, value in table["entries"]}

    def never_gives_back(state, units, delta):
        flow, unused = entries(state["flow"]), entries(state["unused"])
        for u, v in units["tuples"]:
            if (v, u) not in flow:
                unused[u, v] -= delta
        return {arc: room for arc, room in unused.items() if room}

    [case] = [case for case in cases["FLO-9"] if case["name"] == "FLO-E2"]
    found = never_gives_back(**case["input"])
    assert entries(case["as_printed"]) == found != entries(case["output"])


@pytest.mark.parametrize("folder", ["-", "taken", "no/such"])
def test_a_folder_that_cannot_be_made_is_refused(folder, tmp_path):
    (tmp_path / "taken").write_text("mine")
    done = cli("review", "min-cut-tree", "--vectors", folder, cwd=tmp_path)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]
