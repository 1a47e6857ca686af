"""PostgreSQL's faults, in words for users and for whoever starts the server."""

import logging

import sqlalchemy as sa

from .errors import DISK_FULL, DiskFull, StoreError

_DISK_FULL, _NO_RIGHT, _NO_SCHEMA, _READ_ONLY = "53100", "42501", "3F000", "25006"
_ROW_RIGHTS = "SELECT", "INSERT", "UPDATE", "DELETE"

logger = logging.getLogger(__name__)


def is_refusal(fault: BaseException | None) -> bool:
    """Whether the database's set-up forbids a statement that is itself right."""
    return getattr(fault, "sqlstate", None) in (_NO_RIGHT, _NO_SCHEMA, _READ_ONLY)


def explain(fault: BaseException | None) -> StoreError:
    """The error for users, who are not told the host or the account."""
    if getattr(fault, "sqlstate", None) == _DISK_FULL:
        return DiskFull(DISK_FULL)
    logger.warning("PostgreSQL: %s", _first_line(fault))
    if is_refusal(fault):
        return StoreError(
            "Spreadplot's database does not allow this. What was saved is safe. "
            "Tell whoever runs the server."
        )
    return StoreError(
        "Spreadplot cannot reach its database. What was saved is safe. Try again shortly."
    )


def explain_at_start(fault: BaseException | None, engine: sa.Engine) -> StoreError:
    """The error for whoever starts the server: what PostgreSQL said, and what mends it."""
    said, code = _first_line(fault).rstrip("."), getattr(fault, "sqlstate", None)
    quote = engine.dialect.identifier_preparer.quote
    user = quote(engine.url.username or "USER")
    database = quote(engine.url.database or engine.url.username or "NAME")
    # A failed login has no code, so its words are all that there is to go by.
    if code == _NO_SCHEMA or (code == _NO_RIGHT and "for table" not in said):
        schema = quote(said.partition("for schema ")[2] or "public")
        advice = (
            f"Spreadplot needs the right to make its tables. As the owner of {database}, connect "
            f"to it and run: GRANT USAGE, CREATE ON SCHEMA {schema} TO {user};"
        )
        if "must be owner" in said:
            advice = "To upgrade the tables, start once as the user who owns them."
    elif code == _NO_RIGHT:
        advice = _grant_rows(said.rpartition(" ")[2], user)
    elif code == _READ_ONLY:
        advice = "Set SPREADPLOT_DATABASE_URL to a database that can be written to."
    elif "permission denied for database" in said:
        advice = f"As its owner, run: GRANT CONNECT ON DATABASE {database} TO {user};"
    elif 'database "' in said and "does not exist" in said:
        advice = f"Check the name, or run: CREATE DATABASE {database} OWNER {user} ENCODING 'UTF8';"
    elif "pg_hba.conf" in said:
        advice = "Allow this computer and user in PostgreSQL's pg_hba.conf."
    elif "password" in said or 'role "' in said:
        advice = "Check the user and the password in SPREADPLOT_DATABASE_URL."
    else:
        advice = "Check that it is running, and that SPREADPLOT_DATABASE_URL is right."
    return StoreError(f"Spreadplot cannot use PostgreSQL: {said}. {advice}")


def check_rights(connection: sa.Connection, tables: list[str]) -> None:
    """Refuse a user who may not read and change these tables, before any request finds out."""
    lacking = []
    for table in tables:
        rights = [sa.func.has_table_privilege(table, right) for right in _ROW_RIGHTS]
        if not connection.scalar(sa.select(sa.and_(*rights))):
            lacking.append(table)
    if lacking:
        user = connection.execute(sa.text("SELECT quote_ident(current_user)")).scalar_one()
        advice = _grant_rows(", ".join(lacking), user)
        raise StoreError(f"PostgreSQL does not let {user} use Spreadplot's tables. {advice}")


def _grant_rows(tables: str, user: str) -> str:
    return f"As the owner, run: GRANT {', '.join(_ROW_RIGHTS)} ON {tables} TO {user};"


def _first_line(fault: BaseException | None) -> str:
    return str(fault).partition("\n")[0]
