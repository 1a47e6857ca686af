"""Connections and transactions, alike for either kind of database."""

import json
import sqlite3
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from functools import partial
from pathlib import Path
from typing import TypeVar

import sqlalchemy as sa

from ...settings import Settings
from . import postgresql, schema_versions
from .errors import DISK_FULL, NO_ROOM_TO_DELETE, NO_ROOM_TO_START, DiskFull, StoreError
from .schema import metadata
from .sqlite import SQLite, can_shrink

T = TypeVar("T")

SQLITE_FILE = "spreadplot.sqlite"
# So that a database that has gone silent is reported, and does not hold every thread.
_POSTGRESQL_TIMEOUTS = {"connect_timeout": "5", "tcp_user_timeout": "15000", "keepalives_idle": "5"}
# A disk that cannot be measured counts as full for this long after a write has failed.
_FULL_SECONDS = 60


def database_url(settings: Settings) -> sa.URL:
    """Return the address of PostgreSQL if one is set, and otherwise of the embedded database."""
    if settings.database_url is None:
        return sqlite_url(settings.home)
    try:
        url = sa.make_url(settings.database_url)
    except (ValueError, sa.exc.ArgumentError):
        raise StoreError(
            "SPREADPLOT_DATABASE_URL must look like postgresql://user:password@host:5432/name."
        ) from None
    return url.set(drivername="postgresql+psycopg", query={**_POSTGRESQL_TIMEOUTS, **url.query})


def sqlite_url(home: Path) -> sa.URL:
    """Return the address of the embedded database, creating it for this user's eyes only."""
    path = home / SQLITE_FILE
    try:
        home.mkdir(mode=0o700, parents=True, exist_ok=True)
        # Never open an existing file: closing it would drop the locks that SQLite holds on it.
        with suppress(FileExistsError):
            path.touch(mode=0o600, exist_ok=False)
    except OSError as error:
        raise StoreError(
            f"Spreadplot cannot keep its data in {home}: {error.strerror}. "
            "Set SPREADPLOT_HOME to a folder that you can write to."
        ) from error
    return sa.URL.create("sqlite", database=str(path))


class Database:
    """A database with today's schema, usable from any thread. Each process opens its own."""

    def __init__(self, url: sa.URL, *, revision: str | None = "head") -> None:
        """Upgrade the schema to `revision`; None leaves it as it is."""
        is_sqlite = url.get_backend_name() == "sqlite"
        create_engine = partial(
            sa.create_engine,
            url,
            # Errors end up in logs, which must hold neither data nor ids.
            hide_parameters=True,
            # NaN is not JSON: PostgreSQL and browsers both refuse it.
            json_serializer=partial(json.dumps, allow_nan=False),
        )
        # One connection for each of the server's threads.
        self._engine = create_engine(pool_pre_ping=not is_sqlite, pool_size=16)
        self._sqlite = None
        if is_sqlite:
            unpooled = create_engine(poolclass=sa.NullPool)
            self._sqlite = SQLite(Path(url.database or ""), self._engine, unpooled)
        self._full_until = 0.0
        #: Whether the last deletion freed nothing, because the log did not fit into the file.
        self.is_stuck = False
        self._started = False
        try:
            self._start(revision)
        except StoreError:
            self.close()
            raise
        self._started = True

    @contextmanager
    def reading(self) -> Iterator[sa.Connection]:
        """Lend a connection. Readers wait for a writer only when the disk is full."""
        with self._as_store_errors(), (self._sqlite or self._engine).connect() as connection:
            yield connection

    @contextmanager
    def snapshot(self) -> Iterator[sa.Connection]:
        """Lend a connection that sees one moment throughout, while others go on writing."""
        with self.reading() as connection:
            if self._sqlite:
                connection.exec_driver_sql("BEGIN")
            else:
                connection.execution_options(isolation_level="REPEATABLE READ")
            yield connection

    @contextmanager
    def writing(self) -> Iterator[sa.Connection]:
        """Lend a connection in a transaction, which is on disk when the block ends."""
        with self._transaction() as connection:
            yield connection
        if self._sqlite:
            self._sqlite.room.keep_reserve()

    def write_making_room(
        self, work: Callable[[sa.Connection], T], *, allow_unsafe: bool = False
    ) -> T:
        """Run a transaction that a full disk must not stop. It may be undone and run again.

        With `allow_unsafe`, the last resort is to write without protection against a crash.
        """

        def attempt(*, in_place: bool = False) -> T:
            with self._transaction(in_place=in_place) as connection:
                return work(connection)

        sqlite = self._sqlite
        if sqlite is None:
            return attempt()
        room = sqlite.room
        with self._as_store_errors(), sqlite.writer:
            for remedy in room.release_reserve, room.clear_cache, sqlite.free_unused_pages:
                if room.is_full():
                    # The transaction can then use the log's room, and more cannot pile up there.
                    with suppress(DiskFull), self._as_store_errors():
                        sqlite.empty_log()
                with suppress(DiskFull):
                    return attempt()
                with suppress(DiskFull), self._as_store_errors():
                    remedy()
            try:
                return attempt()
            except DiskFull:
                # After any other fault of the disk, even overwriting could fail half-way.
                if not (allow_unsafe and room.is_full()):
                    raise
            try:
                return attempt(in_place=True)
            except StoreError as error:
                raise DiskFull(NO_ROOM_TO_DELETE) from error

    def prepare_room(self) -> None:
        """While there is room, make the file one that can shrink, and set the reserve aside."""
        if sqlite := self._sqlite:
            with self.reading() as connection:
                is_ready = can_shrink(connection)
            if not is_ready:
                with suppress(DiskFull), self._as_store_errors():
                    if sqlite.shrink():
                        sqlite.empty_log()
            sqlite.room.keep_reserve()

    def give_back_room(self) -> None:
        """Return the room of what was deleted to the disk, and leave nothing of it in the log."""
        if sqlite := self._sqlite:
            shrunk = False
            with suppress(DiskFull), self._as_store_errors():
                shrunk = sqlite.shrink()
            self.is_stuck = True
            with suppress(DiskFull), self._as_store_errors():
                if shrunk or sqlite.room.is_ample():
                    sqlite.empty_log()
                else:
                    sqlite.free_unused_pages()
                self.is_stuck = False
            sqlite.room.keep_reserve()

    def has_ample_room(self) -> bool:
        """Whether a transaction of many megabytes is safe."""
        return self._sqlite is None or self._sqlite.room.is_ample()

    def check_room_for(self, size: int) -> None:
        """Refuse bytes that fit into SQLite's log but not its file: they would block deleting."""
        if self._sqlite and not self._sqlite.room.has(2 * size):
            raise DiskFull(DISK_FULL)

    def is_full(self) -> bool:
        """Whether the disk has next to no room, or has just refused a write."""
        measured = self._sqlite is not None and self._sqlite.room.is_full()
        return measured or time.monotonic() < self._full_until

    def close(self) -> None:
        """Close the idle connections."""
        self._engine.dispose()

    @contextmanager
    def _transaction(self, *, in_place: bool = False) -> Iterator[sa.Connection]:
        sqlite = self._sqlite
        connect = sqlite.connect_in_place if sqlite and in_place else self.reading
        with (
            self._as_store_errors(),
            sqlite.writer if sqlite else nullcontext(),
            connect() as connection,
            connection.begin(),
        ):
            if sqlite:
                # A transaction that reads first and asks for the lock later fails without waiting.
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            yield connection
        self._full_until, self.is_stuck = 0, False

    @contextmanager
    def _as_store_errors(self) -> Iterator[None]:
        """Surrounds every use of a connection, and raises its faults as `StoreError`."""
        try:
            yield
        except (sa.exc.DatabaseError, sqlite3.OperationalError) as error:
            fault = error.orig if isinstance(error, sa.exc.DatabaseError) else error
            # Other subclasses mean a mistake in a statement. The base class means a damaged file.
            faults = sa.exc.OperationalError, sa.exc.DatabaseError, sqlite3.OperationalError
            if type(error) not in faults and not postgresql.is_refusal(fault):
                raise
            if self._sqlite:
                explained = self._sqlite.explain(fault)
            elif self._started:
                explained = postgresql.explain(fault)
            else:
                explained = postgresql.explain_at_start(fault, self._engine)
            # A quota, or PostgreSQL's disk, shows in no other way.
            if isinstance(explained, DiskFull) and not self.is_full():
                self._full_until = time.monotonic() + _FULL_SECONDS
            raise explained from error

    def _start(self, revision: str | None) -> None:
        with self.reading() as connection:
            stored = schema_versions.stored_revision(connection)
            recorded = schema_versions.recorded_revision(connection)
        if revision is None:
            return
        upgrade = partial(schema_versions.upgrade, revision=revision)
        if stored != schema_versions.latest_revision():
            try:
                self.write_making_room(upgrade)
            except DiskFull as error:
                raise DiskFull(NO_ROOM_TO_START) from error
        elif recorded is None:
            # The tables are today's. Without room or the right to record that, a later start will.
            with suppress(StoreError), self.writing() as connection:
                upgrade(connection)
        if not self._sqlite:
            with self.reading() as connection:
                postgresql.check_rights(connection, list(metadata.tables))
