"""That a planted bug is real."""

import pytest

from refimpl.testing import assert_solves
from tests.audit.planted import MENDED, PLANTED


def assert_the_bug_shows(name, instance):
    """The solver fails on this instance, and the same solver without its bug does not."""
    problem, solver, _ = PLANTED[name]
    assert instance.problem == problem
    assert_solves(instance, MENDED[name])
    with pytest.raises(AssertionError, match="FAULT"):
        assert_solves(instance, solver, case_timeout=3)
