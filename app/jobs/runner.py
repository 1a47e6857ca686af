"""Takes jobs from a board, a few at a time, and stops those that nobody waits for."""

import time
from typing import NamedTuple

from ..storage.services import Services
from ..storage.store import NotFound, StoreError
from .board import SILENCE_SECONDS, STOPPED, WATCH_SECONDS, Board, Job
from .process import Run

#: The pause between two calls of `Runner.poll`.
PAUSE_SECONDS = 0.2


class _RunningJob(NamedTuple):
    name: str
    job: Job
    run: Run


class Runner:
    """Runs up to `places` jobs of each lane. One thread calls `poll` over and over.

    A change to the board that loses a race is simply made again by the next call.
    """

    def __init__(self, services: Services, board: Board, places: int) -> None:
        self._services = services
        self._board = board
        self._most = places
        self._running: list[_RunningJob] = []
        self._board_seen = time.monotonic()

    @property
    def idle(self) -> bool:
        return not self._running

    def poll(self, *, take_more: bool = True) -> None:
        """Drop what is no longer wanted, report on what runs, and start what there is room for."""
        try:
            for name, job in self._board.jobs().items():
                self._drop_watchers(name, job)
            self._running = [place for place in self._running if self._report(place)]
            self._board_seen = time.monotonic()
        except Exception:
            # Without the board, nobody could cancel the running jobs.
            if time.monotonic() - self._board_seen > SILENCE_SECONDS:
                self.stop_all()
            raise
        if take_more:
            self._take()

    def stop_all(self) -> None:
        for place in self._running:
            place.run.stop()
        self._running = [place for place in self._running if place.run.outcome is None]

    def _drop_watchers(self, name: str, job: Job) -> None:
        """Remove the pages that no longer ask, and those whose analysis is deleted or expired."""
        now = self._board.now()
        staying = tuple(
            (watcher, asked_at)
            for watcher, asked_at in job.watchers
            if now - asked_at < WATCH_SECONDS and self._exists(watcher.record_id)
        )
        if staying != job.watchers:
            self._board.swap(name, job, job.but(watchers=staying) if staying else None)

    def _exists(self, record_id: str) -> bool:
        try:
            self._services.store.record(record_id)
        except NotFound:
            return False
        except StoreError:
            pass
        return True

    def _report(self, place: _RunningJob) -> bool:
        """Put a run's progress or outcome on the board. Return whether it still takes a place."""
        name, run = place.name, place.run
        job, outcome = self._board.get(name), run.outcome
        if job is None or job.state != "running" or job.run_id != run.id:
            run.stop()
            return outcome is None
        if outcome is None:
            self._board.swap(name, job, job.but(progress=run.progress, alive_at=self._board.now()))
            return True
        ended = job.but(state="failed" if outcome.error else "done", error=outcome.error)
        return not self._board.swap(name, job, ended, outcome.result)

    def _take(self) -> None:
        for name, job in sorted(self._board.jobs().items(), key=lambda each: each[1].queued_at):
            if job.state != "queued" or not self._has_room(job):
                continue
            order = self._board.payload(name)
            if not order:
                self._board.swap(name, job, job.but(state="failed", error=STOPPED))
                continue
            run = Run(self._services.settings, order)
            taken = job.but(state="running", run_id=run.id, alive_at=self._board.now())
            if self._board.swap(name, job, taken):
                self._running.append(_RunningJob(name, job, run))
                run.start()

    def _has_room(self, job: Job) -> bool:
        owners = [place.job.owner for place in self._running if place.job.lane == job.lane]
        free = self._most - len(owners)
        # The last place is kept for someone who has none yet.
        return free > 1 or (free == 1 and job.owner not in owners)
