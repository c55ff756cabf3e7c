"""What other libraries write is read as the graph that was drawn, at once or with a named flag."""

import re
from random import Random

import pytest

import refimpl
from refimpl.problems.errors import AmbiguityError
from tests.formats.tables.writers import PROBLEMS, canonical, draw, tables


def offered(refusal):
    """The keywords of each choice that a refusal offers."""
    choices = re.findall(r"\((--[^)]*)\)", str(refusal))
    return [dict(re.findall(r"--(\w+) (\S+)", flags)) for flags in choices]


def edges_or_refusal(drawn, path, **keywords):
    try:
        return canonical(drawn.kind, refimpl.read(drawn.problem, path, **keywords).edges)
    except refimpl.InputError as refusal:
        return refusal


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize(
    "seeds", [range(8), pytest.param(range(8, 200), marks=pytest.mark.slow)], ids=["few", "many"]
)
def test_a_written_table_is_read_rightly_or_asks(file, problem, seeds):
    for seed in seeds:
        drawn = draw(Random(f"{problem}{seed}"), problem)
        for writer, content, edges, is_plain in tables(drawn, file("", "scratch")):
            path, case = file(content), f"seed {seed}, {writer}: {content[:200]!r}"
            ends = {"source": edges[0][0], "sink": edges[0][1]} if problem == "max-flow" else {}
            outcome = edges_or_refusal(drawn, path, **ends)
            if is_plain or not isinstance(outcome, AmbiguityError):
                assert outcome == edges, case
                continue
            outcomes = [edges_or_refusal(drawn, path, **ends, **told) for told in offered(outcome)]
            assert edges in outcomes, case
