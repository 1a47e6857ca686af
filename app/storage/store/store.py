"""What the rest of the server asks of storage. Every write happens whole or not at all."""

import functools
import json
import secrets
import tempfile
from collections.abc import Collection, Mapping
from contextlib import ExitStack
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path
from typing import IO, Any, BinaryIO, Literal

import sqlalchemy as sa

from ...model.dataset import Dataset
from ...settings import Settings
from .allowances import Allowances
from .blobs import CHUNK_BYTES, erase_blobs, open_blob, sweep_blobs, writing_blob
from .database import Database, database_url
from .dataset_archive import read_dataset, write_dataset
from .disk_space import DiskSpace
from .errors import DISK_WARNING, STUCK_WARNING, TEMPORARY_WARNING, NotFound, Outdated, StoreFull
from .lineage import Lineage, inherit
from .ownership import Ownership
from .schema import blobs, datasets, records, uploads
from .server_secrets import Secrets

# A full store still takes changes to an analysis that stays below this size.
_SMALL_STATE = 100_000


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
    #: Its own date, or that of a link that it came from, whichever is first.
    expires: datetime | None
    #: Whether it came from a link, and so ends with it.
    borrowed: bool
    size: int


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
        self._database = Database(database_url(settings))
        self._database.prepare_room()
        self.lineage = Lineage(self._database)
        self.ownership = Ownership(self._database)
        self.allowances = Allowances(self._database)
        self.secrets = Secrets(self._database)

    def add_upload(self, file: IO[bytes], *, name: str, owner: str | None) -> str:
        """Store the rest of a file and return its id."""
        id = self.new_id()
        with writing_blob(self._database, id, file) as connection:
            connection.execute(uploads.insert().values(id=id, name=name, owner=owner))
            _check_storage_limit(connection, self._settings.max_storage_mb)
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
        unopened = ~sa.exists().where(records.c.upload_id == uploads.c.id)
        found = sa.select(uploads.c.id).join(blobs).where(chosen, unopened)

        def delete(connection: sa.Connection) -> list[str]:
            ids = list(connection.scalars(found))
            for id in ids:
                # An analysis may have been made of it meanwhile. Its blob is then not erased.
                connection.execute(uploads.delete().where(uploads.c.id == id, unopened))
            return ids

        ids = self._database.write_making_room(delete)
        erase_blobs(self._database, ids)
        if sweep_blobs(self._database) or ids:
            self._database.give_back_room()

    @staticmethod
    def new_id() -> str:
        """A random id of 144 bits. A dataset gets its own early, to be fitted before storing."""
        return secrets.token_urlsafe(18)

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
        recipe: str | None = None,
    ) -> Record:
        """Store a record, together with a new dataset or on the id of a stored one."""
        if kind not in ("analysis", "link"):
            raise ValueError(f"kind must be 'analysis' or 'link', not {kind!r}.")
        id, now = self.new_id(), datetime.now(UTC)
        dataset_id = dataset if isinstance(dataset, str) else new_dataset_id or self.new_id()
        with ExitStack() as stack:
            if isinstance(dataset, str):
                connection = stack.enter_context(self._database.writing())
            else:
                # Encoding can take seconds, so it comes before the lock that other writers need.
                archive = stack.enter_context(tempfile.SpooledTemporaryFile(64 * CHUNK_BYTES))
                write_dataset(dataset, archive)
                archive.seek(0)
                connection = stack.enter_context(writing_blob(self._database, dataset_id, archive))
                connection.execute(datasets.insert().values(id=dataset_id, recipe=recipe))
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
                    size=len(json.dumps(dict(state))),
                )
            )
            _check_storage_limit(connection, self._settings.max_storage_mb)
            return Record(**inherit(connection, _find(connection, records, id)))

    def record(self, id: str) -> Record:
        """Return an analysis or a link, unless it has expired."""
        with self._database.reading() as connection:
            return Record(**inherit(connection, _find(connection, records, id)))

    def dataset_by(self, recipe: str) -> str | None:
        """Return the id of a dataset that was stored with this recipe."""
        with self._database.reading() as connection:
            found = connection.scalar(sa.select(datasets.c.id).filter_by(recipe=recipe).limit(1))
        return None if found is None else str(found)

    def dataset(self, dataset_id: str) -> Dataset:
        """Return a dataset. Each call decodes it anew, so keep it in the cache."""
        with self._database.reading() as connection:
            _find(connection, datasets, dataset_id)
            size = _find(connection, blobs, dataset_id)["size"]
        with open_blob(self._database, dataset_id, size) as archive:
            return read_dataset(archive)

    def save(
        self,
        id: str,
        *,
        owner: str | None,
        state: Mapping[str, Any],
        title: str,
        replacing: Mapping[str, Any] | None = None,
    ) -> bool:
        """Update the owner's own analysis. For any other record, do nothing and return False.

        Raises `Outdated` if the stored state is no longer the one given as `replacing`.
        """
        with self._database.writing() as connection:
            connection.execute(sa.select(records.c.id).filter_by(id=id).with_for_update())
            row = _find(connection, records, id)
            if owner is None or row["owner"] != owner or row["kind"] != "analysis":
                return False
            if replacing is not None and row["state"] != replacing:
                raise Outdated("The analysis was saved by another request meanwhile.")
            size = len(json.dumps(dict(state)))
            connection.execute(
                records.update()
                .where(records.c.id == id)
                .values(state=dict(state), title=title, updated=datetime.now(UTC), size=size)
            )
            if size > max(row["size"], _SMALL_STATE):
                _check_storage_limit(connection, self._settings.max_storage_mb)
        return True

    def still_stored(self, ids: Collection[str]) -> set[str]:
        """Those of the ids that name a dataset or an uploaded file."""
        queries = [
            sa.select(table.c.id).where(table.c.id.in_(ids)) for table in (datasets, uploads)
        ]
        with self._database.reading() as connection:
            return set(connection.scalars(sa.union_all(*queries)))

    def ping(self) -> None:
        """Raise `StoreError` unless the database answers."""
        with self._database.reading() as connection:
            connection.execute(sa.select(records.c.id).limit(1)).all()

    def disk_warning(self) -> str:
        """What to tell users about a full disk. It is empty when all is well."""
        if self._database.is_full():
            return STUCK_WARNING if self._database.is_stuck else DISK_WARNING
        try:
            is_full = DiskSpace(Path(tempfile.gettempdir())).is_full()
        except FileNotFoundError:
            # Python found no folder that takes a file.
            is_full = True
        return TEMPORARY_WARNING if is_full else ""

    def close(self) -> None:
        """Close the idle connections. Any later call opens new ones."""
        self._database.close()


@functools.cache
def _by_id(table: sa.Table) -> sa.Select[*tuple[Any, ...]]:
    # Building it takes longer than running it, and every frame of a drag runs it.
    return table.select().where(table.c.id == sa.bindparam("id"))


def _find(connection: sa.Connection, table: sa.Table, id: str) -> dict[str, Any]:
    row = connection.execute(_by_id(table), {"id": id}).mappings().first()
    if row is None:
        raise NotFound(f"There is no such {table.name.removesuffix('s')}.")
    return dict(row)


def _check_storage_limit(connection: sa.Connection, megabytes: int) -> None:
    """Undo the transaction if the store has grown too large. Call it as the last step."""
    used = sum(connection.scalar(sa.func.sum(table.c.size)) or 0 for table in (blobs, records))
    if used > megabytes * 10**6:
        raise StoreFull(
            f"There is no room for this within the server's limit of {megabytes:,} MB. Delete "
            "analyses that you no longer need, or ask whoever runs the server for more room."
        )
