"""Set-up for all tests: repeatable property tests, no real user data, and a running server."""

import gc
import os

import hypothesis
import pytest

from .servers import Server

hypothesis.settings.register_profile("repeatable", derandomize=True, deadline=None, database=None)
hypothesis.settings.load_profile("repeatable")


def pytest_collection_finish():
    # Otherwise each full garbage collection goes through all the imported libraries again.
    gc.freeze()


@pytest.fixture(scope="session", autouse=True)
def private_environment(tmp_path_factory):
    """Keep every test away from the developer's own settings and analyses."""
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("SPREADPLOT_")]:
            patch.delenv(name)
        patch.setenv("SPREADPLOT_HOME", str(tmp_path_factory.mktemp("home")))
        yield


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """A real `spreadplot` process, shared by all tests of this worker."""
    with Server(tmp_path_factory.mktemp("server")) as server:
        yield server


@pytest.fixture(autouse=True)
def server_left_running(request):
    """Start the server again after a test that stopped it, and show what it printed meanwhile."""
    if "server" not in request.fixturenames:
        yield
        return
    server = request.getfixturevalue("server")
    seen = len(server.log)
    yield
    print(server.log[seen:], end="")
    server.start()
