"""The board that servers and workers share. All that it writes expires by itself."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import redis

from ..model.refusal import Refusal
from ..storage.cache import code_version
from ..storage.redis_cache import connect
from .board import SILENCE_SECONDS, WATCH_SECONDS, Board, Job

UNREACHABLE = "The server cannot reach its queue for long computations. Try again in a moment."


class RedisBoard(Board):
    """A hash for each job, and a set of their names."""

    def __init__(self, url: str) -> None:
        self._client = connect(url)
        # Orders and results are pickled, so a worker takes only the jobs of its own release.
        self._names = f"spreadplot:jobs:{code_version()}"
        self._workers = f"spreadplot:workers:{code_version()}"

    def now(self) -> float:
        with self._connected() as client:
            seconds, microseconds = client.time()
        return float(seconds + microseconds / 1e6)

    def jobs(self) -> dict[str, Job]:
        found = {}
        with self._connected() as client:
            for name in map(bytes.decode, client.smembers(self._names)):
                if job := self.get(name):
                    found[name] = job
                else:
                    # It expired, or went with its dataset.
                    self.swap(name, None, None)
        return found

    def get(self, name: str) -> Job | None:
        with self._connected() as client:
            return _read(client, name)

    def payload(self, name: str) -> bytes | None:
        with self._connected() as client:
            payload: bytes | None = client.hget(name, "payload")
        return payload

    def swap(
        self, name: str, old: Job | None, new: Job | None, payload: bytes | None = None
    ) -> bool:
        with self._connected() as client, client.pipeline() as transaction:
            transaction.watch(name)
            if _read(transaction, name) != old:
                return False
            transaction.multi()
            if new is None:
                transaction.delete(name).srem(self._names, name)
            else:
                transaction.hset(name, "job", new.model_dump_json()).sadd(self._names, name)
                if payload is not None:
                    transaction.hset(name, "payload", payload)
                transaction.expire(name, 2 * WATCH_SECONDS).expire(self._names, 2 * WATCH_SECONDS)
            try:
                transaction.execute()
            except redis.WatchError as error:
                # The client reports a connection that broke in the same way as a lost race.
                if isinstance(error.__context__, redis.ConnectionError | redis.TimeoutError):
                    raise
                return False
            return True

    def announce_runner(self) -> None:
        """Tell the servers that a worker is running. The note expires unless it is repeated."""
        with self._connected() as client:
            client.set(self._workers, "running", ex=SILENCE_SECONDS)

    def has_runner(self) -> bool:
        with self._connected() as client:
            return bool(client.exists(self._workers))

    def is_abandoned(self, job: Job) -> bool:
        return self.now() - job.alive_at > SILENCE_SECONDS

    @contextmanager
    def _connected(self) -> Iterator[Any]:
        try:
            yield self._client
        except redis.RedisError as error:
            raise Refusal(UNREACHABLE, 503) from error


def _read(client: Any, name: str) -> Job | None:
    text = client.hget(name, "job")
    return None if text is None else Job.model_validate_json(text)
