"""Large graphs are built and judged in other processes, just as they would be here."""

import os
from contextlib import closing
from unittest.mock import patch

import pytest

from refimpl.audit.clerks import Answered, Clerks
from refimpl.audit.harness import Harness
from refimpl.audit.large import Case
from refimpl.audit.schedule import Schedule
from refimpl.explicit import compiled
from tests.audit import sound
from tests.audit.test_graphs import plan


def done(planned, cases, task):
    with closing(Clerks(1, cases, Harness(planned).leniency)) as clerks:
        clerks.begin(task)
        assert clerks.are_all_busy
        return clerks.first_done()


def test_a_clerk_builds_the_case_that_it_is_given():
    cases = Schedule(planned := plan("matching")).untried
    built = done(planned, cases, cases[3])
    assert built.instance.to_dict() == cases[3].sketch().instance().to_dict()


@pytest.mark.parametrize("dropped", [0, 1])
def test_a_clerk_passes_only_a_right_answer(dropped):
    planned = plan("matching", solver=lambda graph: {"pairs": sound.kuhn(graph)["pairs"][dropped:]})
    cases = Schedule(planned).untried
    instance = cases[3].sketch().instance()
    with Harness(planned) as harness:
        answered = Answered([cases[3]], instance, harness.ask(instance), 0)
    assert done(planned, cases, answered).has_passed == (dropped == 0)


@pytest.mark.parametrize("loads", [0, 1])
def test_loading_numba_does_not_count_as_the_time_of_a_case(loads):
    cases = Schedule(planned := plan("matching", solver=sound.kuhn)).untried
    instance = cases[3].sketch().instance()
    with Harness(planned) as harness:
        answered = Answered([cases[3]], instance, harness.ask(instance), 5)
    with patch.object(compiled, "searches_loaded", side_effect=[0, loads]):
        assert (done(planned, cases, answered).seconds == 5) == bool(loads)


def test_the_work_of_a_clerk_that_dies_is_done_again():
    cases, here, sketch = Schedule(planned := plan("matching")).untried, os.getpid(), Case.sketch
    with patch.object(Case, "sketch", lambda c: sketch(c) if os.getpid() == here else os._exit(1)):
        assert len(done(planned, cases, cases[3]).instance.left) == cases[3].size
