"""Today's tables. Every change here needs a migration, and a test compares the two."""

import re
from datetime import UTC, datetime

import sqlalchemy as sa

#: Alembic's usual name may be another application's, in a database that is shared.
VERSION_TABLE = "spreadplot_version"


class UserText(sa.TypeDecorator[str]):
    """Any text. NUL and lone surrogates, which databases refuse, become U+FFFD."""

    impl = sa.Text
    cache_ok = True

    def process_bind_param(self, value: str | None, dialect: sa.Dialect) -> str | None:
        return None if value is None else re.sub("[\0\ud800-\udfff]", "\ufffd", value)


class Moment(sa.TypeDecorator[datetime]):
    """An aware time, kept as plain UTC because SQLite has no time zones."""

    impl = sa.DateTime
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: sa.Dialect) -> datetime | None:
        return None if value is None else value.astimezone(UTC).replace(tzinfo=None)

    def process_result_value(self, value: datetime | None, dialect: sa.Dialect) -> datetime | None:
        return None if value is None else value.replace(tzinfo=UTC)


# Migrations can alter only those constraints whose names they know.
metadata = sa.MetaData(
    naming_convention={
        "pk": "pk_%(table_name)s",
        "fk": "fk_%(table_name)s_%(column_0_name)s",
        "ix": "ix_%(table_name)s_%(column_0_name)s",
    }
)

# Bytes live in the database too, so that one transaction, and one backup, covers everything.
blobs = sa.Table(
    "blobs",
    metadata,
    sa.Column("id", UserText, primary_key=True),
    sa.Column("size", sa.BigInteger, nullable=False),
    sa.Column("created", Moment, nullable=False),
)

chunks = sa.Table(
    "chunks",
    metadata,
    sa.Column("blob_id", UserText, sa.ForeignKey("blobs.id", ondelete="CASCADE"), primary_key=True),
    sa.Column("start", sa.BigInteger, primary_key=True),
    sa.Column("data", sa.LargeBinary, nullable=False),
)

# An upload or a dataset has the id of its blob: deleting the blob deletes all of it.
uploads = sa.Table(
    "uploads",
    metadata,
    sa.Column("id", UserText, sa.ForeignKey("blobs.id", ondelete="CASCADE"), primary_key=True),
    sa.Column("name", UserText, nullable=False),
    sa.Column("owner", UserText),
)

datasets = sa.Table(
    "datasets",
    metadata,
    sa.Column("id", UserText, sa.ForeignKey("blobs.id", ondelete="CASCADE"), primary_key=True),
    # For data that were reduced for a link, a hash of how, so that the next link can use them.
    sa.Column("recipe", sa.Text, index=True),
)

records = sa.Table(
    "records",
    metadata,
    sa.Column("id", UserText, primary_key=True),
    sa.Column("kind", sa.Text, nullable=False),
    sa.Column("dataset_id", UserText, sa.ForeignKey("datasets.id"), nullable=False, index=True),
    sa.Column("upload_id", UserText, sa.ForeignKey("uploads.id"), index=True),
    sa.Column("owner", UserText, index=True),
    sa.Column("parent_id", UserText, sa.ForeignKey("records.id", ondelete="SET NULL"), index=True),
    sa.Column("title", UserText, nullable=False),
    sa.Column("state", sa.JSON, nullable=False),
    sa.Column("created", Moment, nullable=False),
    sa.Column("updated", Moment, nullable=False),
    sa.Column("expires", Moment, index=True),
    # Of the state. The index lets the sizes be added up without reading the states.
    sa.Column("size", sa.BigInteger, nullable=False, server_default="0", index=True),
)

allowances = sa.Table(
    "allowances",
    metadata,
    sa.Column("name", sa.Text, primary_key=True),
    # When all its turns are back, in seconds since 1970.
    sa.Column("restored", sa.Double, nullable=False),
)

secrets = sa.Table(
    "secrets",
    metadata,
    sa.Column("name", sa.Text, primary_key=True),
    sa.Column("value", sa.Text, nullable=False),
)
