"""Get a file's bytes, in memory or mapped, and look into them without decoding them all."""

import codecs
import io
import mmap
import os
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import IO

import numpy as np
import pyarrow as pa

from ..base.arrays import parallel_map, pieces
from ..base.limits import Limits, enforce

Source = str | os.PathLike[str] | IO[bytes]
#: Use only `find` and slices on this: a memory map has no other method of bytes, and its `in` is
#: slow. `data[:]` gives plain bytes.
FileBytes = bytes | mmap.mmap
_MAPPED_BYTES = 10_000_000  # a larger file is mapped: copying it would add a quarter to the time


def read_bytes(source: Source, limits: Limits) -> FileBytes:
    """Return all of a file. An open file that can seek is left where it was."""
    if isinstance(source, str | os.PathLike):
        with Path(source).open("rb") as file:
            if _MAPPED_BYTES <= os.fstat(file.fileno()).st_size <= limits.max_bytes:
                with suppress(OSError):  # not every file system can map files
                    return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
            return read_bytes(file, limits)
    if not hasattr(source, "read") or not isinstance(source.read(0), bytes):
        raise TypeError("The source must be a path or a file opened in binary mode.")
    if not hasattr(source, "seekable") or not source.seekable():
        return _read_within_limit(source, limits)
    start = source.tell()
    try:
        source.seek(0, os.SEEK_END)
        size = source.tell() - start
        enforce(limits, "max_bytes", size)
        source.seek(start)
        return _read_within_limit(source, limits, size)
    finally:
        source.seek(start)  # so that the same file can be read again with other options


def _read_within_limit(file: IO[bytes], limits: Limits, expected: int = 0) -> bytes:
    chunks, size = [], 0
    while chunk := file.read(max(expected - size, 1 << 16)):
        size += len(chunk)
        enforce(limits, "max_bytes", size)
        chunks.append(chunk)
    return b"".join(chunks)


def text_start(data: FileBytes) -> int:
    """Where UTF-8 text starts, after any byte-order mark."""
    return 3 if data[:3] == codecs.BOM_UTF8 else 0


def count(data: FileBytes, character: str) -> int:
    """How often an ASCII character occurs."""
    view = np.frombuffer(data, np.uint8)
    return sum(int(np.count_nonzero(view[p] == ord(character))) for p in pieces(len(view)))


def is_utf8(data: FileBytes) -> bool:
    """Whether the bytes are valid UTF-8, found without decoding them."""
    middle = data.find(b"\n", len(data) // 2) + 1
    halves = memoryview(data)[:middle], memoryview(data)[middle:]
    return all(parallel_map(_is_valid_part, halves, len(data) // 10))


def _is_valid_part(text: memoryview) -> bool:
    edges = pa.py_buffer(np.array([0, len(text)], dtype=np.int64))
    try:
        pa.LargeStringArray.from_buffers(1, edges, pa.py_buffer(text)).validate(full=True)
    except pa.ArrowInvalid:
        return False
    return True


def text_lines(data: FileBytes) -> Iterator[str]:
    """Iterate over the lines of UTF-8 text, with their line ends."""
    return io.TextIOWrapper(io.BytesIO(data[:]), encoding="utf-8-sig", errors="ignore", newline="")


def first_lines(data: FileBytes) -> list[str]:
    """Return a sample of up to 200 lines, or fewer if they are long."""
    lines, size = [], 0
    for line in islice(text_lines(data[:2_000_000]), 200):
        lines.append(line)
        size += len(line)
        if size > 30_000 and len(lines) >= 8:
            break
    return lines
