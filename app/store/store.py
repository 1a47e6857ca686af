"""What the rest of the server asks of storage. Every write is one transaction."""

import secrets
import tempfile
from collections.abc import Mapping
from contextlib import ExitStack
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import IO, Any, BinaryIO, Literal, Self

import sqlalchemy as sa

from ..dataset import Dataset
from ..settings import Settings
from .archive import read_dataset, write_dataset
from .blobs import CHUNK_BYTES, open_blob, write_blob
from .database import Database, sqlite_url
from .errors import NotFound
from .schema import blobs, datasets, records, uploads


@dataclass(frozen=True, kw_only=True)
class Record:
    """An "analysis", which is its owner's working copy, or a "link", which never changes."""

    id: str
    kind: Literal["analysis", "link"]
    dataset_id: str
    upload_id: str | None
    #: An opaque hash.
    owner: str | None
    parent_id: str | None
    title: str
    state: dict[str, Any]
    created: datetime
    updated: datetime
    expires: datetime | None


@dataclass(frozen=True, kw_only=True)
class Upload:
    """A file exactly as it was uploaded."""

    id: str
    name: str
    owner: str | None
    size: int
    _database: Database = field(repr=False, compare=False)

    def open(self) -> BinaryIO:
        """Open the original bytes as a seekable file."""
        return open_blob(self._database, self.id, self.size)


class Store:
    """Uploads, datasets and records. An unknown id raises `NotFound`; a fault, `StoreError`."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._database = Database(sqlite_url(settings.home))

    def __reduce__(self) -> tuple[type[Self], tuple[Settings]]:
        # A spawned job opens its own connections.
        return type(self), (self._settings,)

    def add_upload(self, file: IO[bytes], *, name: str, owner: str | None) -> str:
        """Store the rest of a file and return its id.

        Other writers wait meanwhile, so pass a file that has fully arrived, not a socket.
        """
        id = _new_id()
        with self._database.writing() as connection:
            write_blob(connection, id, file)
            connection.execute(uploads.insert().values(id=id, name=name, owner=owner))
        return id

    def upload(self, id: str) -> Upload:
        """Return an uploaded file."""
        with self._database.reading() as connection:
            row = _find(connection, uploads, id)
            size = _find(connection, blobs, id)["size"]
        return Upload(
            id=id, name=row["name"], owner=row["owner"], size=size, _database=self._database
        )

    def discard_upload(self, id: str) -> None:
        """Remove an uploaded file, unless an analysis was made of it."""
        self._discard(blobs.c.id == id)

    def discard_uploads(self, *, before: datetime) -> None:
        """Remove the files that came before a time, and of which no analysis was made."""
        self._discard(blobs.c.created < before)

    def _discard(self, chosen: sa.ColumnElement[bool]) -> None:
        unopened = sa.select(uploads.c.id).where(
            ~sa.exists().where(records.c.upload_id == uploads.c.id)
        )
        with self._database.writing() as connection:
            connection.execute(blobs.delete().where(chosen, blobs.c.id.in_(unopened)))

    @staticmethod
    def new_id() -> str:
        """An id for a dataset that is worked on before it is stored."""
        return _new_id()

    def create(
        self,
        dataset: Dataset | str,
        *,
        kind: Literal["analysis", "link"],
        title: str,
        state: Mapping[str, Any],
        owner: str | None,
        upload_id: str | None = None,
        parent_id: str | None = None,
        new_dataset_id: str | None = None,
    ) -> Record:
        """Store a record, together with a new dataset or on the id of a stored one."""
        if kind not in ("analysis", "link"):
            raise ValueError(f"kind must be 'analysis' or 'link', not {kind!r}.")
        id, now = _new_id(), datetime.now(UTC)
        dataset_id = dataset if isinstance(dataset, str) else new_dataset_id or _new_id()
        with ExitStack() as stack:
            # Encoding can take seconds, so it comes before the lock that other writers need.
            archive = None
            if not isinstance(dataset, str):
                archive = stack.enter_context(tempfile.SpooledTemporaryFile(64 * CHUNK_BYTES))
                write_dataset(dataset, archive)
                archive.seek(0)
            connection = stack.enter_context(self._database.writing())
            if archive is not None:
                write_blob(connection, dataset_id, archive)
                connection.execute(datasets.insert().values(id=dataset_id))
            for table, other in (datasets, dataset_id), (uploads, upload_id), (records, parent_id):
                if other is not None:
                    _find(connection, table, other)
            connection.execute(
                records.insert().values(
                    id=id,
                    kind=kind,
                    dataset_id=dataset_id,
                    upload_id=upload_id,
                    owner=owner,
                    parent_id=parent_id,
                    title=title,
                    state=dict(state),
                    created=now,
                    updated=now,
                )
            )
            return Record(**_find(connection, records, id))

    def record(self, id: str) -> Record:
        """Return an analysis or a link."""
        with self._database.reading() as connection:
            return Record(**_find(connection, records, id))

    def dataset(self, dataset_id: str) -> Dataset:
        """Return a dataset. Each call decodes it anew, so keep it in the cache."""
        with self._database.reading() as connection:
            _find(connection, datasets, dataset_id)
            size = _find(connection, blobs, dataset_id)["size"]
        with open_blob(self._database, dataset_id, size) as archive:
            return read_dataset(archive)

    def save(self, id: str, *, owner: str | None, state: Mapping[str, Any], title: str) -> bool:
        """Update the owner's own analysis. For any other record, do nothing and return False."""
        with self._database.writing() as connection:
            row = _find(connection, records, id)
            if owner is None or row["owner"] != owner or row["kind"] != "analysis":
                return False
            connection.execute(
                records.update()
                .where(records.c.id == id)
                .values(state=dict(state), title=title, updated=datetime.now(UTC))
            )
        return True

    def ping(self) -> None:
        """Raise `StoreError` unless the database answers."""
        with self._database.reading() as connection:
            connection.execute(sa.select(records.c.id).limit(1)).all()

    def close(self) -> None:
        """Close the idle connections. Any later call opens new ones."""
        self._database.close()


def _new_id() -> str:
    # 144 bits: 24 characters, each of them fully random.
    return secrets.token_urlsafe(18)


def _find(connection: sa.Connection, table: sa.Table, id: str) -> dict[str, Any]:
    row = connection.execute(table.select().where(table.c.id == id)).mappings().first()
    if row is None:
        raise NotFound(f"There is no such {table.name.removesuffix('s')}.")
    return dict(row)
