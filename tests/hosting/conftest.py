"""Two servers with separate homes and one worker, on one PostgreSQL and one Redis."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from types import SimpleNamespace

import pytest

from ..browser.conftest import browser, first_chromium  # noqa: F401
from ..servers import Server
from .daemons import Postgres, Redis, Worker


@pytest.fixture(scope="session")
def postgres():
    with Postgres() as postgres:
        yield postgres


@pytest.fixture(scope="session")
def running_site(postgres, tmp_path_factory):
    with ExitStack() as stack, ThreadPoolExecutor() as pool:
        redis = stack.enter_context(Redis())
        variables = {
            "SPREADPLOT_DATABASE_URL": postgres.new_database(),
            "SPREADPLOT_REDIS_URL": redis.url,
            # A site has a name. Without one a server is somebody's own, and keeps a library key.
            "SPREADPLOT_ALLOWED_HOSTS": "plots.example",
        }
        parts = [Server(tmp_path_factory.mktemp("app"), variables) for _ in range(2)]
        # All at once, so that they race to make the tables.
        first, second, worker = pool.map(stack.enter_context, [*parts, Worker(variables)])
        yield SimpleNamespace(
            first=first, second=second, worker=worker, redis=redis, variables=variables
        )


@pytest.fixture
def site(running_site, postgres):
    """Whatever an earlier test stopped runs again."""
    site = running_site
    for part in postgres, site.redis, site.first, site.second, site.worker:
        part.start()
    yield site
    print(site.first.log, site.second.log, site.worker.log, sep="\n---\n")
