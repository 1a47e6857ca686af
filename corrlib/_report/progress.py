"""Lets a caller follow the writing of a report, and stop it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Callback = Callable[[int, int], object]

#: About how many cells are written between two calls of the callback.
STEP = 5_000

_callback: ContextVar[Callback | None] = ContextVar("report_progress", default=None)


@contextmanager
def watching(callback: Callback) -> Iterator[None]:
    """Within this, the xlsx, CSV and HTML writers call `callback(done, total)`, in cells.

    The first call for a file has `done` at 0, and the last at `total`. An exception from the
    callback stops the writing and reaches the writer's caller.
    """
    token = _callback.set(callback)
    try:
        yield
    finally:
        _callback.reset(token)


class Progress:
    """The count of the cells written to one file."""

    def __init__(self, total: int) -> None:
        self._callback = _callback.get()
        self._done, self._total = 0, total
        self.advance(0)

    def advance(self, cells: int) -> None:
        self._done += cells
        if self._callback is not None:
            self._callback(self._done, self._total)
