"""From a path or a file to a grid, going by the content and not by the name."""

import gzip
import io
import mmap
import os
import zlib
from contextlib import suppress
from pathlib import Path
from typing import IO

from .._messages import DataError
from .content import Content
from .datasets import read_parquet, read_statistical
from .decoding import to_utf8
from .delimited import read_delimited
from .grid import Grid
from .guesses import Guesses
from .limits import Limits, enforce
from .workbooks import read_workbook

Source = str | os.PathLike[str] | IO[bytes]

_MAPPED_BYTES = 10_000_000  # copying a larger file takes a quarter as long as splitting it
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_OTHER_FORMATS = {
    (b"%PDF-",): "a PDF document",
    (b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a"): "a picture",
    (b"{\\rtf",): "a formatted document",
    (b"<!doctype", b"<html", b"<table", b"<?xml"): "a web page or XML",
    (b'{"', b'[{"', b"{\n", b"[\n", b"{\r", b"[\r"): "JSON",
}


def load(source: Source, guesses: Guesses) -> tuple[Grid, tuple[str, ...]]:
    """Return the cells of a file and, for a workbook, the names of its sheets."""
    data = _read_bytes(source, guesses.limits)
    if data[:2] == b"\x1f\x8b":
        data = _gunzip(data[:], guesses.limits)
    head = data[:4096]
    if head.startswith(_WORKBOOKS):
        return read_workbook(data[:], guesses)
    if head.startswith(b"PAR1") and b"\0" in head:
        return read_parquet(data[:], guesses.limits), ()
    if head.startswith((b"$FL2", b"$FL3")):
        return read_statistical(data[:], "SPSS", guesses.limits), ()
    if head.startswith(b"<stata_dta>") or _is_old_stata(head):
        return read_statistical(data[:], "Stata", guesses.limits), ()
    start = head[:200].lstrip(b"\xef\xbb\xbf \t\r\n").lower()
    for marks, name in _OTHER_FORMATS.items():
        if start.startswith(tuple(mark.lower() for mark in marks)):
            raise DataError(f"The file is {name}, not a table. Save the table as CSV or xlsx.")
    return read_delimited(to_utf8(data, guesses), guesses), ()


def _read_bytes(source: Source, limits: Limits) -> Content:
    if isinstance(source, str | os.PathLike):
        with Path(source).open("rb") as file:
            if _MAPPED_BYTES <= os.fstat(file.fileno()).st_size <= limits.max_bytes:
                with suppress(OSError):  # not every file system can
                    return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
            return _read_bytes(file, limits)
    if not hasattr(source, "read") or not isinstance(source.read(0), bytes):
        raise TypeError("The source must be a path or a file opened in binary mode.")
    if not getattr(source, "seekable", bool)():
        return _read_up_to(source, limits, "max_bytes")
    start = source.tell()
    try:
        source.seek(0, os.SEEK_END)
        size = source.tell() - start
        enforce(limits, "max_bytes", size)
        source.seek(start)
        return _read_up_to(source, limits, "max_bytes", size)
    finally:
        source.seek(start)  # so that the same file can be read again with other options


def _read_up_to(
    file: IO[bytes] | gzip.GzipFile, limits: Limits, limit: str, expected: int = 0
) -> bytes:
    chunks, size = [], 0
    while chunk := file.read(max(expected - size, 1 << 16)):
        size += len(chunk)
        enforce(limits, limit, size)
        chunks.append(chunk)
    return b"".join(chunks)


def _gunzip(data: bytes, limits: Limits) -> bytes:
    """Unpack twice: first only to measure, so that a refusal costs no memory."""
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
            while file.read(1 << 22):
                enforce(limits, "max_unpacked_bytes", file.tell())
            file.seek(0)
            return _read_up_to(file, limits, "max_unpacked_bytes")
    except (OSError, EOFError, zlib.error) as error:
        raise DataError("The compressed file is damaged or incomplete.") from error


def _is_old_stata(data: bytes) -> bool:
    """Before Stata 13 a file began with its version, its byte order and the number 1."""
    return len(data) > 4 and 104 <= data[0] <= 115 and data[1:3] in (b"\1\1", b"\2\1")
