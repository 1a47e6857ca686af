"""The cache that several machines share. Redis bounds its size; entries also expire."""

import hashlib
import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from flask_caching.backends import RedisCache

if TYPE_CHECKING:
    from redis import Redis

# If Redis is unreachable when a dataset is deleted, its fits stay for at most this long.
LIFETIME_SECONDS = 24 * 3600
TIMEOUT_SECONDS = 2
# After a failure Redis is left alone, or every look-up would wait for its own timeout.
_REST_SECONDS = 5

logger = logging.getLogger(__name__)


def connect(url: str) -> "Redis":
    """A client that connects on first use, and soon gives up. With rediss:// it verifies TLS."""
    from redis import Redis
    from redis.backoff import NoBackoff
    from redis.retry import Retry

    return Redis.from_url(
        url,
        socket_timeout=TIMEOUT_SECONDS,
        socket_connect_timeout=TIMEOUT_SECONDS,
        # Once more, since a pooled connection may date from before a restart.
        retry=Retry(NoBackoff(), 1),
    )


class RedisEntries:
    """Flask-Caching's Redis cache, with a prefix for each dataset so that one can be removed."""

    def __init__(self, url: str, version: str) -> None:
        self._client = connect(url)
        self._backend = RedisCache(self._client, default_timeout=LIFETIME_SECONDS)
        self._version = version
        self._rest_until = 0.0

    def get(self, dataset_id: str, key: str) -> tuple[object] | None:
        if time.monotonic() >= self._rest_until:
            with self._logging_faults("read"):
                entry = self._backend.get(self._name(dataset_id, key))
                if isinstance(entry, tuple) and len(entry) == 1:
                    return entry
        return None

    def put(self, dataset_id: str, key: str, entry: tuple[object]) -> None:
        if time.monotonic() >= self._rest_until:
            with self._logging_faults("written"):
                self._backend.set(self._name(dataset_id, key), entry)

    def forget(self, dataset_id: str) -> None:
        with self._logging_faults("cleared"):
            if names := list(self._client.scan_iter(f"{dataset_prefix(dataset_id)}*", count=1000)):
                self._client.unlink(*names)

    def _name(self, dataset_id: str, key: str) -> str:
        return (
            dataset_prefix(dataset_id)
            + hashlib.sha256(f"{self._version}:{key}".encode()).hexdigest()
        )

    @contextmanager
    def _logging_faults(self, action: str) -> Iterator[None]:
        import redis

        try:
            yield
        except Exception as error:  # A damaged pickle can raise anything.
            if isinstance(error, redis.ConnectionError | redis.TimeoutError):
                self._rest_until = time.monotonic() + _REST_SECONDS
            logger.warning("The cache could not be %s (%s).", action, type(error).__name__)


def dataset_prefix(dataset_id: str) -> str:
    """The prefix of all of a dataset's keys in Redis."""
    return f"spreadplot:cache:{hashlib.sha256(dataset_id.encode()).hexdigest()[:32]}:"
