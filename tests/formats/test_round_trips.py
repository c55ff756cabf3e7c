import json
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from jsonschema import Draft202012Validator
from referencing import Registry, Resource

import refimpl
from refimpl import InputError, strategies
from refimpl.families import FAMILIES
from refimpl.kernel.certificates import result_document
from refimpl.kernel.verifying import verify_document
from refimpl.review.specs import specs_folder
from tests.formats.test_reading import BINARY, SAMPLES
from tests.support import answer_in

STORED = sorted((Path(__file__).parent / "stored").glob("v*/*.json"))
SCHEMAS = Registry().with_resources(
    (path.name, Resource.from_contents(json.loads(path.read_text())))
    for path in (specs_folder() / "schemas").iterdir()
)
CERTIFICATE = Draft202012Validator(SCHEMAS.contents("certificate.json"), registry=SCHEMAS)
instances = st.one_of(
    *(
        make(profile=profile, size=4)
        for make in (strategies.assignments, strategies.max_flows, strategies.cut_trees)
        for profile in ("big", "float")
    ),
    strategies.matchings(),
    strategies.semi_matchings(),
    strategies.maximal_matchings(),
)


@given(instances)
def test_instances_answers_and_certificates_read_back_and_fit_the_schemas(file, instance):
    solved = refimpl.solve(instance, prover="exact")
    for result in (
        solved,
        refimpl.check(instance, {**solved.answer, "value": -(10**40)}, prover="exact"),
    ):
        refimpl.save(result, path := file(""))
        CERTIFICATE.validate(json.loads(path.read_text()))
        again = refimpl.read(instance.problem, path)
        assert again.to_dict() == instance.to_dict()
        assert answer_in(again, path) == {"value": result.value, **result.answer}
        assert (refimpl.verify(path).verdict, refimpl.verify(path).value) == (
            result.verdict,
            result.value,
        )


@pytest.mark.parametrize("family", FAMILIES.values())
def test_implicit_results_fit_the_schema(family):
    document = result_document(refimpl.solve(family(2)))
    assert CERTIFICATE.is_valid(document)
    assert not CERTIFICATE.is_valid({**document, "witness": {"cut": []}})


@pytest.mark.parametrize("change", [{"value": 7}, {"answer": {"pairs": [[0]]}}, {"instance": {}}])
def test_the_schemas_can_refuse(change):
    assert not CERTIFICATE.is_valid(
        result_document(refimpl.solve(refimpl.Matching.from_edges([]))) | change
    )


@pytest.mark.parametrize("path", STORED, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_every_stored_certificate_still_opens_whole(path):
    stored = json.loads(path.read_text())
    reread = result_document(refimpl.verify(path))
    for part in ("verdict", "value", "answer", "better", "optimum", "gap", "deviations"):
        assert reread.get(part) == stored.get(part)
    if "implicit" not in stored["instance"]:
        assert (reread["instance"], reread["witness"]) == (stored["instance"], stored["witness"])


@st.composite
def damaged(draw, data):
    scraps = [
        b"",
        b"\n",
        b",",
        b'"',
        b"-",
        b"0",
        b"[",
        b"]",
        b" ",
        b"1e400",
        b"\xff",
        b"\xc2\xb2",
        b"9" * 30,
    ]
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(data)))
        stop = start + draw(st.sampled_from([0, 1, 2, 7, len(data)]))
        data = data[:start] + draw(st.sampled_from(scraps) | st.binary(max_size=2)) + data[stop:]
    return data


FILES = {name: (problem, text.encode()) for name, (problem, text, _) in SAMPLES.items()}
FILES |= {name: ("assignment", data) for name, (data, _) in BINARY.items()}


@pytest.mark.parametrize("name", FILES)
@settings(max_examples=60)
@given(data=st.data())
def test_a_damaged_file_is_read_or_refused_in_one_line(file, name, data):
    problem, content = FILES[name]
    instance, path = refimpl.read(problem, file(content)), file(data.draw(damaged(content)))
    for read in (lambda: refimpl.read(problem, path), lambda: answer_in(instance, path)):
        message = str(path)
        try:
            read()
        except InputError as error:
            message = str(error)
        assert message.startswith(str(path))
        assert "\n" not in message


def slots(value):
    for key, member in value.items() if isinstance(value, dict) else enumerate(value):
        yield value, key
        if isinstance(member, dict | list):
            yield from slots(member)


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.stem)
@settings(max_examples=60)
@given(data=st.data())
def test_a_damaged_certificate_never_certifies_another_value(path, data):
    document = json.loads(path.read_text())
    value = document["value"]
    del document["sha256"]
    holder, key = data.draw(st.sampled_from(list(slots(document))))
    holder[key] = data.draw(st.sampled_from([None, [], {}, "x", -1, 0, 1, "1", True, [[]], 10**30]))
    with suppress(InputError):
        result = verify_document(document)
        assert not result or result_document(result)["value"] == value
