"""Connections, transactions and the schema's version: all that depends on the kind of database."""

import json
import os
import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

import sqlalchemy as sa
from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory

from .errors import StoreError

# A writer waits this long for another, which may be storing the largest upload on a slow disk.
_PATIENCE_SECONDS = 60
# Any number will do, as long as every release uses the same one.
_MIGRATION_LOCK = 0x5350_5244
# Alembic keeps the running migration in module-level state.
_migrating = threading.Lock()


def sqlite_url(home: Path) -> sa.URL:
    """Return the address of the embedded database, creating it for this user's eyes only."""
    path = home / "spreadplot.sqlite"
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

    def __init__(self, url: sa.URL) -> None:
        self._engine = sa.create_engine(
            url,
            # Errors end up in logs, which must hold neither data nor ids.
            hide_parameters=True,
            # NaN is not JSON: PostgreSQL and browsers both refuse it.
            json_serializer=partial(json.dumps, allow_nan=False),
            pool_pre_ping=True,
        )
        self._is_sqlite = self._engine.dialect.name == "sqlite"
        self._process = os.getpid()
        if self._is_sqlite:
            sa.event.listen(self._engine, "connect", _prepare_sqlite)
        self._migrate()

    @contextmanager
    def reading(self) -> Iterator[sa.Connection]:
        """Lend a connection. Readers never wait for a writer."""
        if self._process != os.getpid():
            # The pooled connections belong to the process that forked this one.
            self._engine.dispose(close=False)
            self._process = os.getpid()
        try:
            with self._engine.connect() as connection:
                yield connection
        except sa.exc.DatabaseError as error:
            # Other subclasses mean a mistake in a statement. The base class means a damaged file.
            if type(error) not in (sa.exc.OperationalError, sa.exc.DatabaseError):
                raise
            raise StoreError(f"Spreadplot's database cannot be used: {error.orig}.") from error

    @contextmanager
    def writing(self) -> Iterator[sa.Connection]:
        """Lend a connection in a transaction, which is on disk when the block ends."""
        with self.reading() as connection, connection.begin():
            if self._is_sqlite:
                # A transaction that reads first and asks for the lock later fails without waiting.
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            yield connection

    def close(self) -> None:
        """Close the idle connections."""
        self._engine.dispose()

    def _migrate(self) -> None:
        config = Config()
        folder = str(Path(__file__).with_name("migrations"))
        config.set_main_option("script_location", folder.replace("%", "%%"))
        scripts = ScriptDirectory.from_config(config)
        with self.reading() as connection:
            if _revision(connection, scripts) == scripts.get_current_head():
                return
        with _migrating, self.writing() as connection:
            if not self._is_sqlite:
                connection.execute(sa.select(sa.func.pg_advisory_xact_lock(_MIGRATION_LOCK)))
            # Another process, perhaps of another release, may have gone first.
            if _revision(connection, scripts) != scripts.get_current_head():
                config.attributes["connection"] = connection
                command.upgrade(config, "head")


def _revision(connection: sa.Connection, scripts: ScriptDirectory) -> str | None:
    """Return the schema's version, refusing one that this release has never heard of."""
    current = MigrationContext.configure(connection).get_current_revision()
    if current not in {None, *(script.revision for script in scripts.walk_revisions())}:
        raise StoreError(
            "The stored analyses were written by a newer release of Spreadplot, and have been "
            "left as they are. Upgrade Spreadplot, or set SPREADPLOT_HOME to another folder."
        )
    return current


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
    # Otherwise the log stays as large as the largest upload.
    connection.execute(f"PRAGMA journal_size_limit = {16 * 2**20}")
