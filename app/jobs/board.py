"""The list of jobs that requests and runners share: how far each is, and who waits for it."""

import threading
import time
from abc import ABC, abstractmethod
from typing import Literal

from ..model.base import Value

#: Each lane has its own limit on running jobs, so that a long bootstrap holds up no export.
Lane = Literal["computation", "export"]

#: A page that has not asked for this long is taken to be gone. A reload takes far less.
WATCH_SECONDS = 60
#: A runner that has not reported for this long is taken to be dead.
SILENCE_SECONDS = 10

STOPPED = "The computation stopped before it was done. Nothing else was lost."


class Watcher(Value):
    """A page that waits for a job."""

    owner: str
    page: str
    record_id: str


class Job(Value):
    """A job's status. Its payload, first the order and then the result, is kept beside it."""

    lane: Lane
    #: The owner whose request started the job.
    owner: str
    queued_at: float
    #: The pages that wait, each with the time at which it last asked.
    watchers: tuple[tuple[Watcher, float], ...]
    state: Literal["queued", "running", "done", "failed"] = "queued"
    progress: float | None = None
    error: str = ""
    #: Tells this run from an earlier one that was given up.
    run_id: str = ""
    #: When its runner last reported.
    alive_at: float = 0


class Board(ABC):
    """Jobs by name."""

    @abstractmethod
    def now(self) -> float:
        """The time in seconds, by a clock that all who use the board share."""

    @abstractmethod
    def jobs(self) -> dict[str, Job]:
        """All jobs by name."""

    @abstractmethod
    def get(self, name: str) -> Job | None:
        """One job, or None."""

    @abstractmethod
    def payload(self, name: str) -> bytes | None:
        """A job's order, or its result once it is done."""

    @abstractmethod
    def swap(
        self, name: str, old: Job | None, new: Job | None, payload: bytes | None = None
    ) -> bool:
        """Replace a job if it still equals `old`, and return whether it did. None means no job."""

    @abstractmethod
    def has_runner(self) -> bool:
        """Whether anyone will take a queued job."""

    @abstractmethod
    def is_abandoned(self, job: Job) -> bool:
        """Whether the runner of a running job has died."""


class MemoryBoard(Board):
    """The board of a server that runs its own jobs. It needs no disk, and ends with the server."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._jobs: dict[str, Job] = {}
        self._payloads: dict[str, bytes] = {}

    def now(self) -> float:
        return time.monotonic()

    def jobs(self) -> dict[str, Job]:
        with self._lock:
            return dict(self._jobs)

    def get(self, name: str) -> Job | None:
        with self._lock:
            return self._jobs.get(name)

    def payload(self, name: str) -> bytes | None:
        with self._lock:
            return self._payloads.get(name)

    def swap(
        self, name: str, old: Job | None, new: Job | None, payload: bytes | None = None
    ) -> bool:
        with self._lock:
            if self._jobs.get(name) != old:
                return False
            if new is None:
                self._jobs.pop(name, None)
                self._payloads.pop(name, None)
            else:
                self._jobs[name] = new
                if payload is not None:
                    self._payloads[name] = payload
            return True

    def has_runner(self) -> bool:
        return True

    def is_abandoned(self, job: Job) -> bool:
        return False
