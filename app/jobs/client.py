"""What requests do with jobs: start or join one, take its result, and leave it."""

import logging
import os
import pickle
import threading
import time
from collections.abc import Callable
from typing import Any, NamedTuple

from ..model.base import digest
from ..model.refusal import Refusal
from ..storage.cache import code_version
from ..storage.redis_cache import dataset_prefix
from ..storage.services import Services
from .board import STOPPED, Board, Job, MemoryBoard, Watcher
from .orders import Order
from .runner import PAUSE_SECONDS, Runner

CANCELLED = "The computation that this waited for was cancelled."
NO_WORKER = (
    "No worker is running to take long computations, or none of the same release. "
    "Tell whoever runs this server."
)

logger = logging.getLogger(__name__)


class Status(NamedTuple):
    """A job that is queued or running, or else its result."""

    job: Job
    result: Any = None


class JobClient:
    """A server's access to the board. Without Redis it also runs the jobs, from a thread."""

    def __init__(self, services: Services) -> None:
        self._board: Board
        self._runner: Runner | None = None
        self._running = False
        self._lock = threading.Lock()
        if services.settings.redis_url:
            from .redis_board import RedisBoard

            self._board = RedisBoard(services.settings.redis_url)
        else:
            self._board = MemoryBoard()
            places = min(max(os.cpu_count() or 1, 2), 4)
            self._runner = Runner(services, self._board, places)

    def join(self, order: Order, watcher: Watcher, admit: Callable[[], None]) -> None:
        """Wait for an order's job. If it must be started, `admit` may refuse that."""
        board, name = self._board, _name(order.dataset_id, order.key)
        while True:
            job = board.get(name)
            if job is not None and not self._failure(job):
                if board.swap(name, job, self._with_watcher(job, watcher)):
                    return
                continue
            if not board.has_runner():
                raise Refusal(NO_WORKER, 503)
            admit()
            new = Job(lane=order.lane, owner=watcher.owner, queued_at=board.now(), watchers=())
            if board.swap(name, job, self._with_watcher(new, watcher), pickle.dumps(order)):
                self._start_runner()
                return

    def ask(self, order: Order, watcher: Watcher) -> Status | None:
        """How far a job is; None if there is none. A job that has failed raises its reason."""
        board, name = self._board, _name(order.dataset_id, order.key)
        while job := board.get(name):
            if failure := self._failure(job):
                raise Refusal(failure, 503)
            if job.state == "done":
                payload = board.payload(name)
                # If it was removed and queued again meanwhile, this payload is an order.
                if payload and board.get(name) == job:
                    return Status(job, pickle.loads(payload))
            elif board.swap(name, job, self._with_watcher(job, watcher)):
                return Status(job)
        return None

    def leave(self, dataset_id: str, key: str, watcher: Watcher, *, cancel: bool = False) -> None:
        """Stop waiting. `cancel` also ends the job, unless another owner is waiting for it."""
        board, name = self._board, _name(dataset_id, key)
        while job := board.get(name):
            staying = tuple(
                (other, asked_at)
                for other, asked_at in job.watchers
                if (other.owner, other.page) != (watcher.owner, watcher.page)
            )
            new, payload = job.but(watchers=staying), None
            if cancel and all(other.owner == watcher.owner for other, _ in staying):
                new, payload = new.but(state="failed", error=CANCELLED), b""
            if board.swap(name, job, new if staying else None, payload):
                return

    def _failure(self, job: Job) -> str:
        if job.state == "queued" and not self._board.has_runner():
            return NO_WORKER
        if job.state == "running" and self._board.is_abandoned(job):
            return STOPPED
        return job.error

    def _with_watcher(self, job: Job, watcher: Watcher) -> Job:
        others = [each for each in job.watchers if each[0] != watcher]
        return job.but(watchers=(*others, (watcher, self._board.now())))

    def _start_runner(self) -> None:
        with self._lock:
            if self._runner is not None and not self._running:
                threading.Thread(target=self._run, args=(self._runner,), daemon=True).start()
                self._running = True

    def _run(self, runner: Runner) -> None:
        while True:
            try:
                runner.poll()
            except Exception as error:  # No job would ever start again if this thread ended.
                logger.error("The jobs could not be checked (%s).", type(error).__name__)
            with self._lock:
                if runner.idle and not self._board.jobs():
                    self._running = False
                    return
            time.sleep(PAUSE_SECONDS)


def _name(dataset_id: str, key: str) -> str:
    # Among the dataset's entries in Redis, so that it is removed with them.
    return f"{dataset_prefix(dataset_id)}job:{digest(code_version(), key)}"
