"""From a path or a file to a grid, going by the content and not by the name."""

import mmap
import os
from contextlib import suppress
from pathlib import Path
from typing import IO

from ..._core.messages import DataError
from ..base.grid import Grid
from ..base.guesses import Guesses
from ..base.limits import Limits, enforce
from .file_bytes import Content
from .gzipped import gunzip
from .parquet import read_parquet
from .spss_stata import read_statistical
from .text.decoding import to_utf8
from .text.delimited import read_delimited
from .text.separators import first_separator
from .workbooks.workbook import read_workbook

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
    guesses.file_size = len(data)
    budget = guesses.budget
    if data[:2] == b"\x1f\x8b":
        data = gunzip(data[:], budget, lambda start: _separator_if_text(start, guesses))
        budget = budget.after(len(data))
    head = data[:4096]
    match _binary_format(head):
        case "workbook":
            return read_workbook(data[:], guesses, budget)
        case "Parquet":
            return read_parquet(data[:], budget), ()
        case str(program):
            return read_statistical(data[:], program, budget), ()
    start = head[:200].lstrip(b"\xef\xbb\xbf \t\r\n").lower()
    for marks, name in _OTHER_FORMATS.items():
        if start.startswith(tuple(mark.lower() for mark in marks)):
            raise DataError(f"The file is {name}, not a table. Save the table as CSV or xlsx.")
    return read_delimited(to_utf8(data, guesses), guesses), ()


def _binary_format(head: bytes) -> str | None:
    if head.startswith(_WORKBOOKS):
        return "workbook"
    if head.startswith(b"PAR1") and b"\0" in head:
        return "Parquet"
    if head.startswith((b"$FL2", b"$FL3")):
        return "SPSS"
    if head.startswith(b"<stata_dta>") or _is_old_stata(head):
        return "Stata"
    return None


def _separator_if_text(start: bytes, guesses: Guesses) -> str | None:
    if _binary_format(start[:4096]):
        return None
    return guesses.given.get("separator") or first_separator(start)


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
        return _read_up_to(source, limits)
    start = source.tell()
    try:
        source.seek(0, os.SEEK_END)
        size = source.tell() - start
        enforce(limits, "max_bytes", size)
        source.seek(start)
        return _read_up_to(source, limits, size)
    finally:
        source.seek(start)  # so that the same file can be read again with other options


def _read_up_to(file: IO[bytes], limits: Limits, expected: int = 0) -> bytes:
    chunks, size = [], 0
    while chunk := file.read(max(expected - size, 1 << 16)):
        size += len(chunk)
        enforce(limits, "max_bytes", size)
        chunks.append(chunk)
    return b"".join(chunks)


def _is_old_stata(data: bytes) -> bool:
    """Before Stata 13 a file began with its version, its byte order and the number 1."""
    return len(data) > 4 and 104 <= data[0] <= 115 and data[1:3] in (b"\1\1", b"\2\1")
