"""Links come from analyses, and copies from links. Ending a record ends all its descendants."""

import logging
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import partial
from typing import Any, Literal

import sqlalchemy as sa

from .blobs import erase_blobs, sweep_blobs
from .database import Database
from .errors import DiskFull, NotFound
from .schema import blobs, datasets, records, uploads

logger = logging.getLogger(__name__)

_STEP = records.c.id, records.c.parent_id, records.c.kind, records.c.expires
_line = sa.select(*_STEP).where(records.c.id == sa.bindparam("id")).cte("line", recursive=True)
_line = _line.union_all(sa.select(*_STEP).where(records.c.id == _line.c.parent_id))
_LINKS_ABOVE = sa.select(_line.c.expires).where(_line.c.kind == "link")


@dataclass(frozen=True, kw_only=True)
class Entry:
    """A record without its state."""

    id: str
    kind: Literal["analysis", "link"]
    parent_id: str | None
    title: str
    updated: datetime
    #: Its own date, or that of a link that it came from, whichever is first.
    expires: datetime | None
    #: Whether it came from a link, and so ends with it.
    borrowed: bool


def inherit(connection: sa.Connection, row: dict[str, Any]) -> dict[str, Any]:
    """A record's row, with what follows from the links above it. An expired one is not found."""
    parent = row["parent_id"]
    above = connection.scalars(_LINKS_ABOVE, {"id": parent}).all() if parent else []
    expires = min(filter(None, [row["expires"], *above]), default=None)
    if expires is not None and expires <= datetime.now(UTC):
        raise NotFound("The link has expired.")
    return row | {"expires": expires, "borrowed": bool(above)}


class Lineage:
    """Lists, changes and removes records. The caller checks who is asking."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def entries(self, owner: str) -> list[Entry]:
        """An owner's records, the latest first."""
        query = sa.select(*_STEP, records.c.title, records.c.updated)
        query = query.where(records.c.owner == owner).order_by(records.c.updated.desc())
        found = []
        with self._database.reading() as connection:
            for row in connection.execute(query).mappings().all():
                try:
                    found.append(Entry(**inherit(connection, dict(row))))
                except NotFound:
                    continue
        return found

    def links(self, parent_id: str, dataset_id: str, owner: str | None) -> list[str]:
        """The ids of an owner's links from one record to the same data, the latest first."""
        same = {"kind": "link", "parent_id": parent_id, "dataset_id": dataset_id, "owner": owner}
        query = sa.select(records.c.id).filter_by(**same).order_by(records.c.created.desc())
        with self._database.reading() as connection:
            return list(connection.scalars(query))

    def label(self, id: str, title: str) -> None:
        """Change the name under which a record is listed."""
        self._update(id, title=title)

    def expire(self, id: str, when: datetime | None) -> None:
        """Set or lift a link's expiry."""
        self._update(id, expires=when)

    def _update(self, id: str, **values: object) -> None:
        with self._database.writing() as connection:
            connection.execute(records.update().where(records.c.id == id).values(values))

    def delete(self, id: str) -> set[str]:
        """Remove a record and its descendants. Returns the ids of the files that went with it."""
        return self._remove(records.c.id == id, allow_unsafe=True)

    def delete_expired(self) -> set[str]:
        """Like `delete`, for every expired link."""
        due = records.c.expires <= datetime.now(UTC)
        with self._database.reading() as connection:
            if not connection.scalar(sa.select(sa.exists().where(due))):
                return set()
        try:
            return self._remove(due, allow_unsafe=False)
        except DiskFull:
            # They do not open meanwhile, and a later call removes them.
            return set()

    def _remove(self, chosen: sa.ColumnElement[bool], *, allow_unsafe: bool) -> set[str]:
        database = self._database
        work = partial(_delete_records, chosen=chosen)
        files = database.write_making_room(work, allow_unsafe=allow_unsafe)
        try:
            # In steps of its own, so that a large file does not hold up other writers.
            erase_blobs(database, files, allow_unsafe=allow_unsafe)
            sweep_blobs(database)
        except DiskFull:
            logger.warning("The disk is too full to erase deleted files. A later deletion will.")
        database.give_back_room()
        return files


def _delete_records(connection: sa.Connection, chosen: sa.ColumnElement[bool]) -> set[str]:
    held = records.c.id, records.c.dataset_id, records.c.upload_id
    files: set[str] = set()
    # The row locks hold off a copy that is being made, which would lose its parent.
    query, doomed = sa.select(*held).with_for_update(), []
    waiting = list(connection.execute(query.where(chosen)))
    while waiting:
        id, *used = waiting.pop()
        doomed.append(id)
        files.update(filter(None, used))
        waiting += connection.execute(query.where(records.c.parent_id == id))
    for id in reversed(doomed):
        connection.execute(records.delete().where(records.c.id == id))
    return _delete_unused(connection, files)


def _delete_unused(connection: sa.Connection, files: Iterable[str]) -> set[str]:
    deleted = set()
    for id in files:
        used = sa.exists().where((records.c.dataset_id == id) | (records.c.upload_id == id))
        for table in uploads, datasets:
            if connection.execute(table.delete().where(table.c.id == id, ~used)).rowcount:
                deleted.add(id)
                # Marks it for the next sweep, in case erasing is cut off.
                connection.execute(blobs.update().where(blobs.c.id == id).values(size=0))
    return deleted
