"""Long jobs on Celery. Celery cannot tell a slow job from a lost one, so jobs show signs of life.

A job's key says "queued" until a worker takes it. The job then keeps renewing the key, which
expires soon after its process dies. Workers renew a key of their own in the same way.
"""

# Dash does not annotate its managers.
# mypy: disable-error-code="no-untyped-call"

import functools
import hashlib
import logging
import threading
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, Any

from dash import CeleryManager

from .redis_cache import LIFETIME_SECONDS, TIMEOUT_SECONDS, connect

if TYPE_CHECKING:
    from celery import Celery
    from redis import Redis

UNREACHABLE = "The server cannot reach its queue for long computations. Try again in a moment."
NO_WORKER = "No worker is running to take long computations. Tell whoever runs this server."

_BEAT_SECONDS = 1
_SILENCE_SECONDS = 10
_WORKERS = "spreadplot:workers"

logger = logging.getLogger(__name__)


@functools.cache
def celery_app(url: str) -> "Celery":
    from celery import Celery

    timeouts = {"socket_timeout": TIMEOUT_SECONDS, "socket_connect_timeout": TIMEOUT_SECONDS}
    app = Celery("spreadplot", broker=url, backend=url, set_as_current=False)
    app.conf.update(
        broker_transport_options={"global_keyprefix": "spreadplot:queue:", **timeouts},
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        task_publish_retry_policy={"max_retries": 1},
        task_ignore_result=True,
        result_expires=3600,
        result_backend_thread_safe=True,
        redis_socket_timeout=TIMEOUT_SECONDS,
        redis_socket_connect_timeout=TIMEOUT_SECONDS,
        result_backend_transport_options={"retry_policy": {"max_retries": 1}},
        # A job that a busy worker held in reserve would be lost with it.
        worker_disable_prefetch=True,
        worker_prefetch_multiplier=1,
        # Each job's memory, and its copy of the data, end with it.
        worker_max_tasks_per_child=1,
    )
    return app


class QueueManager(CeleryManager):
    """Dash's manager, which here ends every job with either its result or a message."""

    def __init__(self, url: str) -> None:
        self._url = url
        self._redis = connect(url)
        super().__init__(celery_app(url))

    def get_or_create_signing_secret(self, generate: Callable[[], bytes]) -> bytes:
        # All processes must agree, even when Redis is away or was emptied. It need not be secret:
        # the handles that it signs are random, and reach only keys under our own prefix.
        return hashlib.sha256(f"spreadplot jobs {self._url}".encode()).digest()

    def build_cache_key(self, *args: Any, **keywords: Any) -> str:
        return _result_key(uuid.uuid4().hex)

    def make_job_fn(self, fn: Callable[..., object], progress: object, key: object = None) -> Any:
        def if_wanted(*arguments: object) -> object:
            # A job that was given up while no worker ran is still in the queue.
            job = self.handle.current_task.request.id
            wanted = self._redis.set(_job_key(job), "running", ex=_SILENCE_SECONDS, xx=True)
            if not wanted:
                return None
            with _showing_life(self._redis, _job_key(job)):
                return fn(*arguments)

        return super().make_job_fn(if_wanted, progress, key)

    def call_job_fn(self, key: str, job_fn: Any, args: object, context: object) -> str:
        job = str(uuid.uuid4())
        try:
            self._redis.set(_job_key(job), "queued", ex=LIFETIME_SECONDS)
            # The context is left out, because it holds the browser's cookies.
            arguments: object = key, self._make_progress_key(key), args, {}
            job_fn.apply_async(arguments, task_id=job, argsrepr="()", expires=LIFETIME_SECONDS)
        except Exception as error:  # Kombu and Redis each have their own.
            logger.warning("A job could not be queued (%s).", type(error).__name__)
            return ""
        return job

    def get_progress(self, key: str) -> Any:
        with suppress(Exception):
            return super().get_progress(key) if _is_result_key(key) else None
        return None

    def get_updated_props(self, key: str) -> dict[str, Any]:
        return {}

    def get_result(self, key: str, job: str | None) -> Any:
        if not job or not _is_result_key(key):
            return {"error": UNREACHABLE}
        try:
            result = super().get_result(key, None)
            state, workers = self._redis.mget(_job_key(job), _WORKERS)
        except Exception:
            return {"error": UNREACHABLE}
        if result is not self.UNDEFINED:
            # It has ended by itself, and its process must not be signalled.
            with suppress(Exception):
                self._redis.delete(_job_key(job))
        elif state == b"queued" and not workers:
            self.terminate_job(job)
            return {"error": NO_WORKER}
        return result

    def job_running(self, job: str) -> bool:
        with suppress(Exception):
            return bool(job and self._redis.exists(_job_key(job)))
        return False

    def terminate_job(self, job: str | None) -> None:
        with suppress(Exception):
            if job and self._redis.delete(_job_key(job)):
                super().terminate_job(job)


def run_worker(url: str, processes: int, ready: Callable[[], None]) -> None:
    """Take jobs until the process is told to stop."""
    from celery import signals

    client = connect(url)

    def on_ready(**_: object) -> None:
        # From the worker's own loop: a thread's locks would be inherited by the forked jobs.
        def beat() -> None:
            with suppress(Exception):
                client.set(_WORKERS, "running", ex=_SILENCE_SECONDS)

        beat()
        worker.timer.call_repeatedly(_BEAT_SECONDS, beat)
        ready()

    signals.worker_ready.connect(on_ready, weak=False)
    worker = celery_app(url).Worker(
        hostname=f"spreadplot-{uuid.uuid4().hex[:8]}@worker",
        concurrency=processes,
        loglevel="WARNING",
        quiet=True,
        redirect_stdouts=False,
        without_gossip=True,
        without_mingle=True,
        without_heartbeat=True,
    )
    worker.start()


@contextmanager
def _showing_life(client: "Redis", key: str) -> Iterator[None]:
    done = threading.Event()

    def beat() -> None:
        while not done.wait(_BEAT_SECONDS):
            with suppress(Exception):
                client.set(key, "running", ex=_SILENCE_SECONDS)

    threading.Thread(target=beat, daemon=True).start()
    try:
        yield
    finally:
        done.set()


def _job_key(job: str) -> str:
    return f"spreadplot:job:{job}"


def _result_key(token: str) -> str:
    return f"spreadplot:result:{token}"


def _is_result_key(key: str) -> bool:
    return key.startswith(_result_key(""))
