"""The schema's version: finding it, and upgrading to a later one."""

import functools
import threading
from pathlib import Path

import sqlalchemy as sa
from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory

from .errors import StoreError
from .schema import VERSION_TABLE, metadata

# Earlier releases kept the version under Alembic's usual name, as other applications do. So a
# store of theirs is known by its tables and columns, whatever that table says.
_USUAL_TABLE = sa.table("alembic_version", sa.column("version_num"))
_FIRST_COLUMNS = {
    "blobs": "id size created",
    "chunks": "blob_id start data",
    "uploads": "id name owner",
    "datasets": "id",
    "records": "id kind dataset_id upload_id owner parent_id title state created updated expires",
}
_EARLIER_COLUMNS = {
    "0001": _FIRST_COLUMNS,
    "0002": _FIRST_COLUMNS
    | {
        "datasets": "id recipe",
        "records": _FIRST_COLUMNS["records"] + " size",
        "allowances": "name restored",
        "secrets": "name value",
    },
}
# Any number will do, as long as every release uses the same one.
_MIGRATION_LOCK = 0x5350_5244
# Alembic keeps the running migration in module-level state.
_migrating = threading.Lock()


def latest_revision() -> str | None:
    """The revision of today's tables."""
    return _scripts().get_current_head()


def recorded_revision(connection: sa.Connection) -> str | None:
    """What our own version table says. One that this release has never heard of is refused."""
    revision = _context(connection).get_current_revision()
    if revision not in {None, *(script.revision for script in _scripts().walk_revisions())}:
        raise StoreError(
            "The stored analyses were written by a newer release of Spreadplot, and have been "
            "left as they are. Upgrade Spreadplot, or set SPREADPLOT_HOME to another folder."
        )
    return revision


def stored_revision(connection: sa.Connection) -> str | None:
    """The tables' revision, or None without tables. Another application's are refused."""
    inspector = sa.inspect(connection)
    names = {*inspector.get_table_names(), *inspector.get_view_names()}
    if VERSION_TABLE in names and (revision := recorded_revision(connection)):
        return revision
    found = {
        name: {column["name"] for column in inspector.get_columns(name)}
        for name in sorted(names.intersection(metadata.tables))
    }
    for revision, tables in _EARLIER_COLUMNS.items():
        if found == {name: set(columns.split()) for name, columns in tables.items()}:
            return revision
    if found:
        raise StoreError(
            f"The database has tables with names that Spreadplot needs ({', '.join(found)}), but "
            "they seem to be another application's. Nothing was changed. Give Spreadplot a "
            "database of its own, with SPREADPLOT_DATABASE_URL or SPREADPLOT_HOME."
        )
    return None


def upgrade(connection: sa.Connection, revision: str) -> None:
    """Bring the tables to a revision, and record it, in the caller's transaction."""
    if connection.dialect.name == "postgresql":
        connection.execute(sa.select(sa.func.pg_advisory_xact_lock(_MIGRATION_LOCK)))
    with _migrating:
        # Another process, perhaps of another release, may have gone first.
        before = stored_revision(connection)
        adopting = before is not None and recorded_revision(connection) is None
        if before is not None and adopting:
            _context(connection).stamp(_scripts(), before)
        config = _config()
        config.attributes["connection"] = connection
        command.upgrade(config, revision)
        after = recorded_revision(connection)
        if adopting and after != before and sa.inspect(connection).has_table(_USUAL_TABLE.name):
            # The release that wrote it may be started again, and must not trust an old number.
            ours = _USUAL_TABLE.c.version_num == before
            connection.execute(_USUAL_TABLE.update().where(ours).values(version_num=after))


def _context(connection: sa.Connection) -> MigrationContext:
    return MigrationContext.configure(connection, opts={"version_table": VERSION_TABLE})


def _config() -> Config:
    config = Config()
    folder = str(Path(__file__).with_name("migrations"))
    config.set_main_option("script_location", folder.replace("%", "%%"))
    return config


@functools.cache
def _scripts() -> ScriptDirectory:
    return ScriptDirectory.from_config(_config())
