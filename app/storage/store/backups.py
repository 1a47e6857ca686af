"""Backups. One is a SQLite file whichever database it came from, and restores into either."""

import os
import shutil
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

import sqlalchemy as sa

from ...settings import Settings
from .database import SQLITE_FILE, Database, database_url, sqlite_url
from .errors import StoreError
from .schema import metadata, records, uploads
from .schema_versions import stored_revision

# Rows may be chunks of a megabyte each.
_ROWS_AT_ONCE = 32


def back_up(settings: Settings, path: Path) -> int:
    """Write the store as it is at one moment, and return its number of records."""
    if path.exists():
        raise StoreError(f"{path} exists already. Choose another name.")
    if settings.database_url is None and not (settings.home / SQLITE_FILE).exists():
        raise StoreError(f"Nothing is stored in {settings.home}. Check SPREADPLOT_HOME.")
    with (
        # Not upgraded: a server of the release before may still be running on it.
        closing(Database(database_url(settings), revision=None)) as store,
        store.snapshot() as source,
        tempfile.TemporaryDirectory(prefix=".spreadplot-", dir=path.parent) as folder,
    ):
        revision = stored_revision(source)
        if revision is None:
            raise StoreError("Nothing is stored in this database.")
        backup = Database(sqlite_url(Path(folder)), revision=revision)
        with closing(backup), backup.writing() as target:
            count = _copy(source, target)
        written = Path(folder, SQLITE_FILE)
        with closing(sqlite3.connect(written)) as connection:
            connection.execute("PRAGMA journal_mode = DELETE")
        # Only a whole backup ever has the name.
        written.rename(path)
    _flush_folder(path.parent)
    return count


def restore(settings: Settings, path: Path) -> int:
    """Copy a backup into an empty store in one transaction, and return its number of records."""
    settings.home.mkdir(mode=0o700, parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix="restoring-", dir=settings.home) as folder:
        # An older backup has to be upgraded, and the original stays as it is.
        _check(shutil.copyfile(path, Path(folder, SQLITE_FILE)), path)
        with (
            closing(Database(sqlite_url(Path(folder)))) as backup,
            closing(Database(database_url(settings))) as store,
            backup.snapshot() as source,
            store.writing() as target,
        ):
            if target.dialect.name == "postgresql":
                target.exec_driver_sql("LOCK TABLE blobs, uploads, records IN EXCLUSIVE MODE")
            if _count(target, records) or _count(target, uploads):
                raise StoreError(
                    "The store is not empty, and what it holds would be lost. Set SPREADPLOT_HOME "
                    "to a new folder, or SPREADPLOT_DATABASE_URL to an empty database."
                )
            return _copy(source, target)


def _check(copy: Path, original: Path) -> None:
    try:
        with closing(sqlite3.connect(copy)) as connection:
            connection.execute("SELECT dataset_id, blob_id FROM records, chunks LIMIT 1")
            if connection.execute("PRAGMA integrity_check").fetchall() == [("ok",)]:
                return
    except sqlite3.DatabaseError:
        pass
    raise StoreError(f"{original} is damaged, or is not a backup of Spreadplot.")


def _copy(source: sa.Connection, target: sa.Connection) -> int:
    """Give the target the source's rows. Both have the same schema, which need not be today's."""
    theirs, ours = sa.MetaData(), sa.MetaData()
    # A PostgreSQL database may hold other programs' tables too.
    theirs.reflect(source, only=lambda name, _: name in metadata.tables)
    ours.reflect(target, only=list(theirs.tables))
    tables = ours.sorted_tables
    for table in reversed(tables):
        target.execute(table.delete())
    for table in tables:
        original = theirs.tables[table.name]
        # A row may come before the one that it refers to, so such references are filled in last.
        inward = [key.parent.name for key in table.foreign_keys if key.column.table is table]
        with source.execute(original.select().execution_options(yield_per=_ROWS_AT_ONCE)) as found:
            for rows in found.mappings().partitions():
                target.execute(table.insert(), [{**row, **dict.fromkeys(inward)} for row in rows])
        for name in inward:
            column = original.c[name]
            for id, other in source.execute(sa.select(original.c.id, column).where(column != "")):
                target.execute(table.update().where(table.c.id == id).values({name: other}))
    return _count(target, records)


def _count(connection: sa.Connection, table: sa.Table) -> int:
    return connection.execute(sa.select(sa.func.count()).select_from(table)).scalar_one()


def _flush_folder(folder: Path) -> None:
    if os.name == "posix":
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
