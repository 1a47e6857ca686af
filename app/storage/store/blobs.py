"""Files of any size in the database, written and read a chunk at a time."""

import io
import os
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime, timedelta
from functools import partial
from itertools import islice
from typing import IO, TYPE_CHECKING, BinaryIO

import sqlalchemy as sa

from .database import Database
from .errors import NotFound, StoreError
from .schema import blobs, chunks, datasets, uploads

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

CHUNK_BYTES = 2**20
#: A blob that nothing names, and that has not grown for this long, was cut off by a crash.
ABANDONED_AFTER = timedelta(minutes=10)
_CHUNKS_AT_ONCE = 8
# Long enough for a waiting writer to wake up and take the lock.
_PAUSE_SECONDS = 0.02


@contextmanager
def writing_blob(database: Database, id: str, file: IO[bytes]) -> Iterator[sa.Connection]:
    """Store the rest of a file, and lend the transaction that ends it and must name it.

    SQLite has one writer at a time, so a large file goes in by several short transactions.
    Until the last one, no upload or dataset names the blob, and nothing can reach it.
    """
    pieces = iter(partial(file.read, CHUNK_BYTES), b"")
    size = 0
    try:
        batch = list(islice(pieces, _chunks_at_once(database)))
        while following := list(islice(pieces, _chunks_at_once(database))):
            with database.writing() as connection:
                database.check_room_for(sum(map(len, batch)))
                size = _append(connection, id, size, batch)
            batch = following
            time.sleep(_PAUSE_SECONDS)
        with database.writing() as connection:
            database.check_room_for(sum(map(len, batch)))
            _append(connection, id, size, batch)
            yield connection
    except BaseException:
        if size:
            with suppress(StoreError):
                erase_blobs(database, [id])
                database.give_back_room()
        raise


def erase_blobs(database: Database, ids: Iterable[str], *, allow_unsafe: bool = False) -> None:
    """Remove blobs that nothing names any more. SQLite overwrites them, so it goes in steps too."""
    for id in ids:
        while database.write_making_room(
            partial(_erase_some, id=id, count=_chunks_at_once(database)), allow_unsafe=allow_unsafe
        ):
            time.sleep(_PAUSE_SECONDS)


def _erase_some(connection: sa.Connection, id: str, count: int) -> bool:
    """Returns whether there is more to erase."""
    # A size of zero also stops a writer that was only slow, and had not crashed.
    claim = blobs.update().where(blobs.c.id == id, _unnamed()).values(size=0)
    if not connection.execute(claim).rowcount:
        return False
    own = chunks.c.blob_id == id
    some = sa.select(chunks.c.start).where(own).limit(count).correlate(None)
    connection.execute(chunks.delete().where(own, chunks.c.start.in_(some)))
    if connection.scalar(sa.select(sa.exists().where(own))):
        return True
    connection.execute(blobs.delete().where(blobs.c.id == id))
    return False


def _chunks_at_once(database: Database) -> int:
    return _CHUNKS_AT_ONCE if database.has_ample_room() else 1


def sweep_blobs(database: Database) -> bool:
    """Erase files whose storing or erasing was cut off. Returns whether there were any."""
    stale = (blobs.c.created < datetime.now(UTC) - ABANDONED_AFTER) | (blobs.c.size == 0)
    with database.reading() as connection:
        ids = connection.scalars(sa.select(blobs.c.id).where(stale, _unnamed())).all()
    erase_blobs(database, ids)
    return bool(ids)


def _unnamed() -> sa.ColumnElement[bool]:
    return sa.and_(*(~sa.exists().where(each.c.id == blobs.c.id) for each in (uploads, datasets)))


def _append(connection: sa.Connection, id: str, size: int, batch: list[bytes]) -> int:
    row = {"size": size + sum(map(len, batch)), "created": datetime.now(UTC)}
    grow = blobs.update().where(blobs.c.id == id, blobs.c.size == size).values(row)
    if size == 0:
        connection.execute(blobs.insert().values(id=id, **row))
    elif not connection.execute(grow).rowcount:
        raise StoreError("Storing the file took too long. Try again.")
    for data in batch:
        connection.execute(chunks.insert(), {"blob_id": id, "start": size, "data": data})
        size += len(data)
    return size


def open_blob(database: Database, id: str, size: int) -> BinaryIO:
    """Open a stored file. It holds no connection between reads."""
    return io.BufferedReader(_Reader(database, id, size))


class _Reader(io.RawIOBase):
    def __init__(self, database: Database, id: str, size: int) -> None:
        self._database = database
        self._id = id
        self._size = size
        self._position = 0
        self._start = 0
        self._chunk = memoryview(b"")

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = os.SEEK_SET, /) -> int:
        origin = {os.SEEK_SET: 0, os.SEEK_CUR: self._position, os.SEEK_END: self._size}[whence]
        if origin + offset < 0:
            # As for a file on disk; zipfile relies on it when a file is very short.
            raise OSError("Cannot seek to before the start of the file.")
        self._position = origin + offset
        return self._position

    def readinto(self, buffer: "WriteableBuffer", /) -> int:
        if self._position >= self._size:
            return 0
        if not self._start <= self._position < self._start + len(self._chunk):
            self._fetch()
        target = memoryview(buffer).cast("B")
        piece = self._chunk[self._position - self._start :][: len(target)]
        target[: len(piece)] = piece
        self._position += len(piece)
        return len(piece)

    def _fetch(self) -> None:
        query = (
            sa.select(chunks.c.start, chunks.c.data)
            .where(chunks.c.blob_id == self._id, chunks.c.start <= self._position)
            .order_by(chunks.c.start.desc())
            .limit(1)
        )
        with self._database.reading() as connection:
            row = connection.execute(query).first()
        if row is None:
            raise NotFound("The file was deleted while it was being read.")
        self._start, self._chunk = row.start, memoryview(row.data)
