"""Files of any size in the database, written and read a chunk at a time."""

import io
import os
from datetime import UTC, datetime
from typing import IO, TYPE_CHECKING, BinaryIO

import sqlalchemy as sa

from .database import Database
from .errors import NotFound
from .schema import blobs, chunks

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

CHUNK_BYTES = 2**20


def write_blob(connection: sa.Connection, id: str, file: IO[bytes]) -> None:
    """Store the rest of a file, within the caller's transaction."""
    connection.execute(blobs.insert().values(id=id, size=0, created=datetime.now(UTC)))
    size = 0
    while data := file.read(CHUNK_BYTES):
        connection.execute(chunks.insert(), {"blob_id": id, "start": size, "data": data})
        size += len(data)
    connection.execute(blobs.update().where(blobs.c.id == id).values(size=size))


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
