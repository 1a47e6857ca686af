"""Results that can be computed again: a few in this process, and more on disk or in Redis.

A key must always mean the same value, as a hash of the inputs does. Values are shared between
threads, so nobody may change one. A fault in the cache is logged and costs only time.
"""

import functools
import hashlib
import logging
import os
import pickle
import shutil
import sys
import tempfile
import threading
import time
import weakref
from collections import OrderedDict
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib import metadata
from pathlib import Path
from typing import Any, TypeVar, cast

import corrlib

from ..settings import Settings
from .redis_cache import RedisEntries

T = TypeVar("T")
# Wrapped, so that a stored None is not taken for a miss.
Entry = tuple[object]

# An open analysis has a few dozen small entries, and a server may have a hundred open.
MEMORY_ENTRIES = 4096
MEMORY_BYTES = 2**30
DISK_BYTES = 2 * 2**30
# One drag needs a dataset, its fit and its map at once, however large they are.
_ALWAYS_KEPT = 4
_PRUNE_SECONDS = 60

logger = logging.getLogger(__name__)


class Cache:
    """Values by dataset and key. A job's process makes its own, which writes no shared entries."""

    def __init__(self, settings: Settings, *, writes_shared: bool = True) -> None:
        self._writes_shared = writes_shared
        self._shared = (
            RedisEntries(settings.redis_url, code_version())
            if settings.redis_url
            else _Disk(settings.home / "cache", code_version())
        )
        self._memory = _Memory()

    def remember(
        self, dataset_id: str, key: str, compute: Callable[[], T], *, shared: bool = True
    ) -> T:
        """Return the cached value, or compute and keep it; unless `shared`, only in this process.

        Threads that ask at the same time wait for one computation.
        """
        entry = self._memory.get(dataset_id, key)
        if entry is None:
            with self._memory.lock_for(dataset_id, key):
                entry = self._find(dataset_id, key, shared=shared)
                if entry is None:
                    entry = (compute(),)
                    self._memory.put(dataset_id, key, entry)
                    if shared and self._writes_shared:
                        self._shared.put(dataset_id, key, entry)
        return cast(T, entry[0])

    def get(self, dataset_id: str, key: str) -> Any:
        """Return the cached value, or None."""
        entry = self._find(dataset_id, key, shared=True)
        return None if entry is None else entry[0]

    def put(self, dataset_id: str, key: str, value: object) -> None:
        """Keep a value for every process."""
        self._memory.put(dataset_id, key, (value,))
        if self._writes_shared:
            self._shared.put(dataset_id, key, (value,))

    def forget(self, dataset_id: str) -> None:
        """Remove a dataset's entries from this process, and all shared ones, whoever wrote them."""
        self._shared.forget(dataset_id)
        self._memory.forget(dataset_id)

    def take_written(self) -> set[str]:
        """The datasets for which this thread has kept something since it last asked."""
        written = self._memory.written
        taken, written.datasets = written.datasets, set()
        return taken

    def in_memory(self) -> set[str]:
        """The datasets that have entries in this process."""
        return self._memory.datasets()

    def _find(self, dataset_id: str, key: str, *, shared: bool) -> Entry | None:
        entry = self._memory.get(dataset_id, key)
        if entry is None and shared and (entry := self._shared.get(dataset_id, key)):
            self._memory.put(dataset_id, key, entry)
        return entry


@functools.cache
def code_version() -> str:
    """Hash our source and the libraries' versions; a release number would miss edits."""
    libraries = [metadata.version(name) for name in ("numpy", "scipy", "pandas", "pyarrow")]
    digest = hashlib.sha256(repr([sys.version, libraries]).encode())
    for path in source_files():
        digest.update(path.read_bytes())
    return digest.hexdigest()


def source_files() -> list[Path]:
    """Every Python file of corrlib and of the app."""
    roots = Path(corrlib.__file__).parent, Path(__file__).parents[1]
    return [path for root in roots for path in sorted(root.rglob("[!.]*.py"))]


class _Written(threading.local):
    def __init__(self) -> None:
        self.datasets: set[str] = set()


class _Memory:
    """The most recently used entries, bounded in number and in bytes."""

    def __init__(self) -> None:
        self.written = _Written()
        self._lock = threading.Lock()
        self._entries: OrderedDict[tuple[str, str], tuple[Entry, int]] = OrderedDict()
        self._key_locks: weakref.WeakValueDictionary[tuple[str, str], threading.RLock] = (
            weakref.WeakValueDictionary()
        )

    def lock_for(self, dataset_id: str, key: str) -> threading.RLock:
        with self._lock:
            return self._key_locks.setdefault((dataset_id, key), threading.RLock())

    def get(self, dataset_id: str, key: str) -> Entry | None:
        with self._lock:
            if (dataset_id, key) not in self._entries:
                return None
            self._entries.move_to_end((dataset_id, key))
            return self._entries[dataset_id, key][0]

    def put(self, dataset_id: str, key: str, entry: Entry) -> None:
        size = pickled_size(entry)
        self.written.datasets.add(dataset_id)
        with self._lock:
            self._entries[dataset_id, key] = entry, size
            self._entries.move_to_end((dataset_id, key))
            total = sum(size for _, size in self._entries.values())
            while len(self._entries) > (_ALWAYS_KEPT if total > MEMORY_BYTES else MEMORY_ENTRIES):
                _, (_, freed) = self._entries.popitem(last=False)
                total -= freed

    def datasets(self) -> set[str]:
        with self._lock:
            return {dataset_id for dataset_id, _ in self._entries}

    def forget(self, dataset_id: str) -> None:
        with self._lock:
            for address in [each for each in self._entries if each[0] == dataset_id]:
                del self._entries[address]


def pickled_size(value: object) -> int:
    """Estimate a value's size in bytes by counting what pickle writes. No array is copied."""
    counter = _ByteCounter()
    # A value that cannot be pickled counts for the part that could.
    with suppress(Exception):
        pickle.dump(value, counter, protocol=5, buffer_callback=counter.write)
    return counter.size


class _ByteCounter:
    size = 0

    def write(self, data: bytes | pickle.PickleBuffer, /) -> None:
        self.size += memoryview(data).nbytes


class _Disk:
    """One pickle for each entry, in a folder for each dataset so that one can be removed."""

    def __init__(self, root: Path, version: str) -> None:
        self._root = root
        self._version = version
        self._next_prune = 0.0

    def get(self, dataset_id: str, key: str) -> Entry | None:
        with _logging_faults("read"), suppress(FileNotFoundError):
            # Entries are unpickled, so whoever can write here can run code.
            self._root.chmod(0o700)
            with self._file(dataset_id, key).open("rb") as file:
                entry = pickle.load(file)
            if isinstance(entry, tuple) and len(entry) == 1:
                return entry
        return None

    def put(self, dataset_id: str, key: str, entry: Entry) -> None:
        with _logging_faults("written"):
            self._write(self._file(dataset_id, key), entry)
        if time.monotonic() >= self._next_prune:
            self._next_prune = time.monotonic() + _PRUNE_SECONDS
            with _logging_faults("pruned"):
                self._prune()

    def forget(self, dataset_id: str) -> None:
        with _logging_faults("cleared"), suppress(FileNotFoundError):
            shutil.rmtree(self._folder(dataset_id))

    def _folder(self, dataset_id: str) -> Path:
        return self._root / hashlib.sha256(dataset_id.encode()).hexdigest()[:32]

    def _file(self, dataset_id: str, key: str) -> Path:
        name = hashlib.sha256(f"{self._version}:{key}".encode()).hexdigest()
        return self._folder(dataset_id) / name

    def _write(self, path: Path, entry: Entry) -> None:
        """Write the file whole or not at all. A part of it would hold the last room on a disk."""
        # The folders may be deleted while the server runs.
        for folder in (self._root.parent, self._root, path.parent):
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        descriptor, partial = tempfile.mkstemp(dir=path.parent)
        try:
            with os.fdopen(descriptor, "wb") as file:
                pickle.dump(entry, file, pickle.HIGHEST_PROTOCOL)
            Path(partial).replace(path)
        finally:
            Path(partial).unlink(missing_ok=True)

    def _prune(self) -> None:
        """Keep the newest files that fit."""
        files = []
        for path in self._root.glob("*/*"):
            with suppress(FileNotFoundError):
                status = path.stat()
                files.append((status.st_mtime, status.st_size, path))
        total = 0
        for _, size, path in sorted(files, reverse=True):
            total += size
            if total > DISK_BYTES:
                path.unlink(missing_ok=True)
                with suppress(OSError):
                    path.parent.rmdir()


@contextmanager
def _logging_faults(action: str) -> Iterator[None]:
    try:
        yield
    except Exception as error:  # A damaged pickle can raise anything.
        # Only the type: the message might quote the data.
        logger.warning("The cache could not be %s (%s).", action, type(error).__name__)
