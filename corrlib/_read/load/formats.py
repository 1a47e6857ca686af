"""Tell a file's format from its first bytes, not its name, and load it as a grid."""

from collections.abc import Callable

from ..._core.messages import DataError
from ..base.grid import Grid
from ..base.guesses import Guesses
from ..base.memory_budget import Budget
from . import parquet, spss_stata
from .file_bytes import FileBytes, Source, read_bytes
from .gzipped import gunzip
from .text.decoding import to_utf8
from .text.delimited import load_delimited
from .text.separators import first_separator
from .workbooks import workbook

#: Returns a file's cells, or raises DataError. It checks the budget before it takes much memory.
Loader = Callable[[bytes, Guesses, Budget], Grid]

#: Each format has a test of a file's first 4,096 bytes, and a loader. The first match is used.
#: A file that matches none is read as text. To add a format, add its line here.
FORMATS: list[tuple[Callable[[bytes], bool], Loader]] = [
    (workbook.is_workbook, workbook.load_workbook),
    (parquet.is_parquet, parquet.load_parquet),
    (spss_stata.is_spss, spss_stata.load_spss_or_stata),
    (spss_stata.is_stata, spss_stata.load_spss_or_stata),
]
#: Files that start like this, and match no format above, are refused by name.
_NOT_TABLES = {
    (b"%PDF-",): "a PDF document",
    (b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a"): "a picture",
    (b"{\\rtf",): "a formatted document",
    (b"<!doctype", b"<html", b"<table", b"<?xml"): "a web page or XML",
    (b'{"', b'[{"', b"{\n", b"[\n", b"{\r", b"[\r"): "JSON",
}


def load(source: Source, guesses: Guesses) -> Grid:
    """Return the cells of a file of any format. The file may be gzipped."""
    data = read_bytes(source, guesses.limits)
    guesses.file_size = len(data)
    budget = guesses.budget
    if data[:2] == b"\x1f\x8b":
        data = gunzip(data[:], budget, lambda start: _separator_if_text(start, guesses))
        budget = budget.after(len(data))
    if loader := _find_loader(data):
        return loader(data[:], guesses, budget)
    start = data[:200].lstrip(b"\xef\xbb\xbf \t\r\n").lower()
    for marks, name in _NOT_TABLES.items():
        if start.startswith(tuple(mark.lower() for mark in marks)):
            raise DataError(f"The file is {name}, not a table. Save the table as CSV or xlsx.")
    return load_delimited(to_utf8(data, guesses), guesses)


def _find_loader(data: FileBytes) -> Loader | None:
    return next((loader for matches, loader in FORMATS if matches(data[:4096])), None)


def _separator_if_text(start: bytes, guesses: Guesses) -> str | None:
    if _find_loader(start):
        return None
    return guesses.given.get("separator") or first_separator(start)
