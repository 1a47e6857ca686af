"""Connections, transactions and the schema's version: all that depends on the kind of database."""

import json
import logging
import os
import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from functools import partial
from pathlib import Path

import sqlalchemy as sa
from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory

from ..settings import Settings
from .errors import DISK_FULL, StoreError

SQLITE_FILE = "spreadplot.sqlite"
# A writer waits this long for another, which may be restoring a backup on a slow disk.
_PATIENCE_SECONDS = 60
# Any number will do, as long as every release uses the same one.
_MIGRATION_LOCK = 0x5350_5244
# Alembic keeps the running migration in module-level state.
_migrating = threading.Lock()
# So that a database that has gone silent is reported, and does not hold every thread.
_POSTGRESQL_TIMEOUTS = {"connect_timeout": "5", "tcp_user_timeout": "15000", "keepalives_idle": "5"}

logger = logging.getLogger(__name__)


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
    """A database with today's schema, usable from any thread and after a fork."""

    def __init__(self, url: sa.URL, *, revision: str | None = "head") -> None:
        """Upgrade the schema to `revision`; None leaves it as it is."""
        self._is_sqlite = url.get_backend_name() == "sqlite"
        self._engine = sa.create_engine(
            url,
            # Errors end up in logs, which must hold neither data nor ids.
            hide_parameters=True,
            # NaN is not JSON: PostgreSQL and browsers both refuse it.
            json_serializer=partial(json.dumps, allow_nan=False),
            pool_pre_ping=not self._is_sqlite,
            # One for each of the server's threads.
            pool_size=16,
        )
        self._writer = threading.Lock()
        self._process = os.getpid()
        if self._is_sqlite:
            sa.event.listen(self._engine, "connect", _prepare_sqlite)
        if revision is not None:
            self._migrate(revision)

    @contextmanager
    def reading(self) -> Iterator[sa.Connection]:
        """Lend a connection. Readers never wait for a writer."""
        self._notice_fork()
        try:
            with self._engine.connect() as connection:
                yield connection
        except sa.exc.DatabaseError as error:
            # Other subclasses mean a mistake in a statement. The base class means a damaged file.
            if type(error) not in (sa.exc.OperationalError, sa.exc.DatabaseError):
                raise
            raise StoreError(self._explain(error.orig)) from error

    @contextmanager
    def snapshot(self) -> Iterator[sa.Connection]:
        """Lend a connection that sees one moment throughout, while others go on writing."""
        with self.reading() as connection:
            if self._is_sqlite:
                connection.exec_driver_sql("BEGIN")
            else:
                connection.execution_options(isolation_level="REPEATABLE READ")
            yield connection

    @contextmanager
    def writing(self) -> Iterator[sa.Connection]:
        """Lend a connection in a transaction, which is on disk when the block ends."""
        self._notice_fork()
        # SQLite's own waiting is by ever longer sleeps, in which a writer can miss every turn.
        turn = self._writer if self._is_sqlite else nullcontext()
        with turn, self.reading() as connection, connection.begin():
            if self._is_sqlite:
                # A transaction that reads first and asks for the lock later fails without waiting.
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            yield connection

    def scrub(self) -> None:
        """Empty SQLite's log, which still holds the pages of what has just been deleted."""
        if self._is_sqlite:
            with self._writer, self.reading() as connection:
                # A backup may read for long, and writers wait meanwhile. The next time will do.
                connection.exec_driver_sql("PRAGMA busy_timeout = 3000")
                try:
                    connection.exec_driver_sql("PRAGMA wal_checkpoint(TRUNCATE)")
                finally:
                    connection.exec_driver_sql(f"PRAGMA busy_timeout = {_PATIENCE_SECONDS * 1000}")

    def close(self) -> None:
        """Close the idle connections."""
        self._engine.dispose()

    def _notice_fork(self) -> None:
        if self._process != os.getpid():
            # The pooled connections and the lock belong to the process that forked this one.
            self._engine.dispose(close=False)
            self._writer = threading.Lock()
            self._process = os.getpid()

    def _explain(self, fault: BaseException | None) -> str:
        code = getattr(fault, "sqlite_errorname", None) or getattr(fault, "sqlstate", None)
        if code in ("SQLITE_FULL", "53100"):
            return DISK_FULL
        if code in ("SQLITE_IOERR_WRITE", "SQLITE_IOERR_SHMSIZE"):
            return "The server cannot write to its disk, which may be full. This was not saved."
        if self._is_sqlite:
            return f"Spreadplot's database cannot be used: {fault}."
        # It names the host and the account, which are for the log alone.
        logger.warning("PostgreSQL: %s", str(fault).partition("\n")[0])
        return "Spreadplot cannot reach its database. What was saved is safe. Try again shortly."

    def _migrate(self, revision: str) -> None:
        config = Config()
        folder = str(Path(__file__).with_name("migrations"))
        config.set_main_option("script_location", folder.replace("%", "%%"))
        scripts = ScriptDirectory.from_config(config)
        if revision != "head":
            _check_known(revision, scripts)
        with self.reading() as connection:
            if _revision(connection, scripts) == scripts.get_current_head():
                return
        with _migrating, self.writing() as connection:
            if not self._is_sqlite:
                connection.execute(sa.select(sa.func.pg_advisory_xact_lock(_MIGRATION_LOCK)))
            # Another process, perhaps of another release, may have gone first.
            if _revision(connection, scripts) != scripts.get_current_head():
                config.attributes["connection"] = connection
                command.upgrade(config, revision)


def _revision(connection: sa.Connection, scripts: ScriptDirectory) -> str | None:
    """Return the schema's version, refusing one that this release has never heard of."""
    current = MigrationContext.configure(connection).get_current_revision()
    _check_known(current, scripts)
    return current


def _check_known(revision: str | None, scripts: ScriptDirectory) -> None:
    if revision not in {None, *(script.revision for script in scripts.walk_revisions())}:
        raise StoreError(
            "The stored analyses were written by a newer release of Spreadplot, and have been "
            "left as they are. Upgrade Spreadplot, or set SPREADPLOT_HOME to another folder."
        )


def _prepare_sqlite(connection: sqlite3.Connection, _record: object) -> None:
    # Transactions are begun by `writing`: the driver's own would leave out changes of schema.
    connection.isolation_level = None
    connection.execute(f"PRAGMA busy_timeout = {_PATIENCE_SECONDS * 1000}")
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while True:
        try:
            connection.execute("PRAGMA journal_mode = WAL")
            break
        except sqlite3.OperationalError as error:
            # When two processes switch a new file at once, SQLite ignores the busy timeout.
            if not error.sqlite_errorname.startswith("SQLITE_BUSY") or time.monotonic() > deadline:
                raise
            time.sleep(0.01)
    connection.execute("PRAGMA synchronous = FULL")
    connection.execute("PRAGMA foreign_keys = ON")
    connection.execute("PRAGMA secure_delete = ON")
    # Otherwise the log stays as large as the largest upload.
    connection.execute(f"PRAGMA journal_size_limit = {16 * 2**20}")
