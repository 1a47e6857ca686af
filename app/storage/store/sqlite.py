"""Connections to the embedded database, also when its disk is full."""

import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import sqlalchemy as sa

from .disk_space import DiskSpace, free_zeros, trim_log
from .errors import DISK_FULL, DiskFull, StoreError

# Set by `ON CONFLICT … DO UPDATE`. Recursive queries and the write-ahead log are older.
OLDEST_VERSION = (3, 24, 0)
# A writer waits this long for another, which may be restoring a backup on a slow disk.
_WAIT_SECONDS = 60
# A backup may read for long, and writers wait meanwhile.
_SHORT_WAIT_SECONDS = 3
# Rewriting a file takes this much memory, and holds up writers for about a second.
_MOST_REWRITTEN_BYTES = 100 * 10**6
_WRITE_FAULTS = {f"SQLITE_IOERR_{step}" for step in ("WRITE", "FSYNC", "SHMOPEN", "SHMSIZE")}
_INCREMENTAL = 2


class SQLite:
    """One database file. It raises the driver's errors, which `explain` puts into words."""

    def __init__(self, path: Path, pooled: sa.Engine, unpooled: sa.Engine) -> None:
        _check_version()
        self.room = DiskSpace(path.parent)
        self._path, self._pooled, self._unpooled = path, pooled, unpooled
        self._log = Path(f"{path.resolve()}-wal")
        sa.event.listen(pooled, "connect", _prepare_shared)
        sa.event.listen(unpooled, "connect", _prepare_exclusive)
        #: Writers queue here. SQLite would let them sleep ever longer, and miss every turn.
        self.writer = threading.RLock()
        self._exclusive = threading.RLock()

    @contextmanager
    def connect(self) -> Iterator[sa.Connection]:
        """Lend a connection, even if not one byte is free.

        Connections share the file through an index beside it. Without room for that, they take
        turns to have the file to themselves.
        """
        deadline = time.monotonic() + _WAIT_SECONDS
        while (connection := self._shared_connection()) is None:
            with self._exclusive:
                if (connection := self._exclusive_connection(deadline)) is not None:
                    with connection:
                        yield connection
                    return
        with connection:
            yield connection

    def _shared_connection(self) -> sa.Connection | None:
        # Waits while a thread has the file to itself, or is trying to get it.
        with self._exclusive:
            pass
        for remedy in self.room.release_reserve, self.room.clear_cache, None:
            try:
                return self._pooled.connect()
            except sa.exc.OperationalError as error:
                if not isinstance(self.explain(error.orig), DiskFull):
                    raise
            if remedy:
                remedy()
        return None

    def _exclusive_connection(self, deadline: float) -> sa.Connection | None:
        try:
            return self._unpooled.connect()
        except sa.exc.OperationalError as error:
            if not _is_busy(error.orig) or time.monotonic() > deadline:
                raise
        time.sleep(0.01)
        return None

    @contextmanager
    def connect_in_place(self) -> Iterator[sa.Connection]:
        """Lend a connection that writes without a log, and so needs no room.

        A crash in the middle of its commit can damage the file, so it is the last resort.
        """
        with self._exclusive:
            deadline = time.monotonic() + _SHORT_WAIT_SECONDS
            connection = None
            while connection is None:
                # Idle connections hold locks too.
                self._pooled.pool.dispose()
                connection = self._exclusive_connection(deadline)
            with connection:
                connection.exec_driver_sql("PRAGMA journal_mode = MEMORY").all()
                connection.commit()
                try:
                    yield connection
                finally:
                    connection.exec_driver_sql("PRAGMA journal_mode = WAL").all()

    def empty_log(self) -> None:
        """Move the log into the file, unless a reader needs it. A later call then does."""
        with self.writer, self.connect() as connection:
            if self._log_size() and not self.room.is_ample():
                connection.exec_driver_sql("BEGIN IMMEDIATE")
                trim_log(self._log)
                connection.rollback()
                # An attempt that failed would still take the last of the room.
                if not self.room.has(self._growth(connection)):
                    raise DiskFull(DISK_FULL)
            _wait_up_to(connection, _SHORT_WAIT_SECONDS)
            try:
                connection.exec_driver_sql("PRAGMA wal_checkpoint(TRUNCATE)").all()
            finally:
                _wait_up_to(connection, _WAIT_SECONDS)

    def _growth(self, connection: sa.Connection) -> int:
        size = _pragma(connection, "page_count") * _pragma(connection, "page_size")
        return size - self._path.stat().st_size

    def _log_size(self) -> int:
        try:
            return self._log.stat().st_size
        except FileNotFoundError:
            return 0

    def shrink(self) -> bool:
        """Cut the unused pages off the file. False if it is of a kind that cannot shrink."""
        while True:
            with self.writer, self.connect() as connection:
                if not can_shrink(connection):
                    return self._make_shrinkable(connection)
                if not _pragma(connection, "freelist_count"):
                    return True
                pages = 2048 if self.room.is_ample() else 64
                # Each step of the statement frees one page, and only a script takes every step.
                connection.connection.cursor().executescript(f"PRAGMA incremental_vacuum({pages})")
            # Lets a waiting writer in.
            time.sleep(0.002)

    def _make_shrinkable(self, connection: sa.Connection) -> bool:
        used = _pragma(connection, "page_count") - _pragma(connection, "freelist_count")
        size = used * _pragma(connection, "page_size")
        # The new file passes through the log.
        if size > _MOST_REWRITTEN_BYTES or not self.room.has(3 * size):
            return False
        connection.exec_driver_sql(f"PRAGMA auto_vacuum = {_INCREMENTAL}")
        connection.exec_driver_sql("VACUUM")
        return True

    def free_unused_pages(self) -> None:
        """Free the disk blocks of unused pages in place, which needs no room. They hold zeros."""
        self.empty_log()
        with self.writer, self.connect() as connection:
            connection.exec_driver_sql("BEGIN IMMEDIATE")
            # With the lock held and nothing in the log, no process can write to the file.
            if _pragma(connection, "freelist_count") and not self._log_size():
                free_zeros(self._path)

    def explain(self, fault: BaseException | None) -> StoreError:
        """The error to raise for one of the driver's."""
        code = getattr(fault, "sqlite_errorname", None)
        if code == "SQLITE_FULL":
            return DiskFull(DISK_FULL)
        if code in _WRITE_FAULTS or (code == "SQLITE_CANTOPEN" and self.room.is_full()):
            return DiskFull(
                "The server cannot write to its disk, which may be full. This was not saved. "
                "Delete analyses that you no longer need to make room, and try again."
            )
        return StoreError(f"Spreadplot's database cannot be used: {fault}.")


def can_shrink(connection: sa.Connection) -> bool:
    """Whether the file keeps the map of its pages that shrinking needs."""
    return _pragma(connection, "auto_vacuum") == _INCREMENTAL


def _check_version() -> None:
    if sqlite3.sqlite_version_info < OLDEST_VERSION:
        found, oldest = (
            ".".join(map(str, each)) for each in (sqlite3.sqlite_version_info, OLDEST_VERSION)
        )
        raise StoreError(
            f"This Python uses SQLite {found}, and Spreadplot needs {oldest} or later. Install a "
            "Python with a newer SQLite, such as conda's, or set SPREADPLOT_DATABASE_URL to use "
            "PostgreSQL."
        )


def _pragma(connection: sa.Connection, name: str) -> int:
    return int(connection.exec_driver_sql(f"PRAGMA {name}").scalar_one())


def _wait_up_to(connection: sa.Connection, seconds: int) -> None:
    connection.exec_driver_sql(f"PRAGMA busy_timeout = {seconds * 1000}").all()


def _is_busy(fault: BaseException | None) -> bool:
    return getattr(fault, "sqlite_errorname", "").startswith("SQLITE_BUSY")


def _prepare_shared(connection: sqlite3.Connection, _record: object) -> None:
    with _preparing(connection):
        connection.execute(f"PRAGMA busy_timeout = {_WAIT_SECONDS * 1000}")
        deadline = time.monotonic() + _WAIT_SECONDS
        while True:
            try:
                connection.execute("PRAGMA journal_mode = WAL")
                break
            except sqlite3.OperationalError as error:
                # When two processes switch a new file at once, SQLite ignores the busy timeout.
                if not _is_busy(error) or time.monotonic() > deadline:
                    raise
                time.sleep(0.01)


def _prepare_exclusive(connection: sqlite3.Connection, _record: object) -> None:
    with _preparing(connection):
        # Two that waited for each other's lock would never get it. The caller tries again.
        connection.execute("PRAGMA busy_timeout = 0")
        connection.execute("PRAGMA locking_mode = EXCLUSIVE")


@contextmanager
def _preparing(connection: sqlite3.Connection) -> Iterator[None]:
    """Adds the settings of every connection, and closes one that fails, to free its locks."""
    # Transactions are begun by hand: the driver's own would leave out changes of schema.
    connection.isolation_level = None
    try:
        yield
        connection.execute("PRAGMA synchronous = FULL")
        connection.execute("PRAGMA foreign_keys = ON")
        connection.execute("PRAGMA secure_delete = ON")
        # The temporary folder may be full too.
        connection.execute("PRAGMA temp_store = MEMORY")
        # What waits in the log must fit into the reserve.
        connection.execute("PRAGMA wal_autocheckpoint = 200")
        # Otherwise the log stays as large as the largest upload.
        connection.execute(f"PRAGMA journal_size_limit = {16 * 2**20}")
        # Opens the log, and takes the lock.
        connection.execute("PRAGMA schema_version").fetchall()
    except sqlite3.Error:
        connection.close()
        raise
