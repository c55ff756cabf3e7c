import signal

import pytest
from hypothesis import HealthCheck, Phase, settings

from refimpl.relations.manager import BACKENDS, default_backend

# A run in the background ignores Ctrl-C, and the commands under test would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=100,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile("unshrunk", settings.get_profile("seeded"), phases=[Phase.generate])
settings.load_profile("seeded")


@pytest.fixture(params=BACKENDS)
def backend(request, monkeypatch):
    if request.param == "cudd" and default_backend() != "cudd":
        pytest.skip("dd has no CUDD here")
    monkeypatch.setenv("REFIMPL_BACKEND", request.param)
    return request.param


@pytest.fixture
def file(tmp_path):
    """Writes text or bytes to a new file, and gives its path."""

    def write(content, name="input"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write
