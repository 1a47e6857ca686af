"""Keeps deleted data out of the cache.

Deleting clears the cache, but a request that is under way may write to it afterwards, and another
process keeps its own entries in memory.
"""

import threading
import time

from flask import request

from ..storage.services import Services
from ..storage.store import StoreError

_SWEEP_SECONDS = 2


class Sweeper:
    """Asks the store, which every process shares, whether what is cached still exists."""

    def __init__(self, services: Services) -> None:
        self._services = services
        self._lock = threading.Lock()
        # Only what finished requests have cached: a new dataset is fitted before it is stored.
        self._cached: set[str] = set()
        self._next_sweep = 0.0

    def after_request(self, error: BaseException | None) -> None:
        """Check what this request has cached, and now and then what earlier ones have."""
        cache = self._services.cache
        to_check = cache.take_written()
        with self._lock:
            # The page's own files must load while the database is away.
            if time.monotonic() >= self._next_sweep and not request.path.startswith("/assets"):
                self._next_sweep = time.monotonic() + _SWEEP_SECONDS
                self._cached &= cache.in_memory()
                to_check |= self._cached
            self._cached |= to_check
        if not to_check:
            return
        try:
            deleted = to_check - self._services.store.still_stored(to_check)
        except StoreError:
            return
        for dataset_id in deleted:
            cache.forget(dataset_id)
