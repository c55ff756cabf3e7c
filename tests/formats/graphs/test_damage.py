"""Damaged files get one line of complaint, and never a traceback."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import refimpl
from refimpl import InputError
from tests.formats.graphs.test_rules import ARC, D3, GEXF, TWO_NODES
from tests.formats.test_round_trips import damaged, slots

NODES = [{"id": "a", "bipartite": 0}, {"id": "b", "bipartite": 1}]
DOCUMENTS = {
    "node-link": {"directed": False, "multigraph": False, "nodes": NODES, "edges": [ARC, ARC]},
    "d3": D3,
    "edges as objects": {"problem": "assignment", "edges": [ARC]},
    "records": [ARC, ARC],
    "split": {"columns": list(ARC), "index": [0], "data": [list(ARC.values())]},
    "table": {"schema": {"primaryKey": ["index"]}, "data": [{"index": 0} | ARC]},
    "columns": {key: {"0": cell} for key, cell in ARC.items()},
}
TEXTS = {
    "gexf": GEXF,
    "pajek": TWO_NODES + "*Arcs\n1 2 5 c Red\n*Edgeslist\n1 2\n",
    "pajek matrix": "*Vertices 3 1\n*Matrix\n0 4\n",
}


def complaint(path):
    try:
        refimpl.read("assignment", path)
    except InputError as error:
        return str(error)
    return str(path)


@pytest.mark.parametrize("name", TEXTS)
@given(data=st.data())
def test_damaged_text(file, name, data):
    path = file(data.draw(damaged(TEXTS[name].encode())))
    [line] = complaint(path).split("\n")
    assert line.startswith(str(path))


@pytest.mark.parametrize("name", DOCUMENTS)
@settings(max_examples=30)
@given(data=st.data())
def test_json_with_a_part_of_another_type(file, name, data):
    document = json.loads(json.dumps(DOCUMENTS[name]))
    holder, key = data.draw(st.sampled_from(list(slots(document))))
    holder[key] = data.draw(
        st.sampled_from([None, [], {}, "x", 1, 0.5, True, [[]], [{}], {"a": {}}])
    )
    path = file(json.dumps(document))
    [line] = complaint(path).split("\n")
    assert line.startswith(str(path))
