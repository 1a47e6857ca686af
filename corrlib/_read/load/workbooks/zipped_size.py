"""Measure the sheets of an xlsx or ods file as they are unpacked, before Calamine loads any."""

import io
import posixpath
import re
import zipfile
from array import array
from collections.abc import Iterator
from functools import cache
from typing import IO
from xml.parsers import expat

import numpy as np

from ...._core.messages import DataError
from ...base.limits import enforce
from ...base.memory_budget import Budget, cost
from ...base.numbers import SHEET_ERROR
from .cell_formats import percent_styles, sheet_parts
from .sheet_extent import SheetExtent

_CHUNK_BYTES = 2**20
# Calamine keeps these files in memory, whichever sheet is read.
_COMMON_PARTS = re.compile(r"(?i)(sharedstrings|styles|workbook|manifest)\.xml$|\.rels$|^mimetype$")
_TOO_MUCH_TEXT = "The workbook holds a great deal of text or formatting. Save the table as CSV."
# The bytes of markup allowed for a cell and for a row. Anything more is counted as text.
_CELL_MARKUP, _ROW_MARKUP = 40, 200

# Cells as spreadsheets write them, which can be counted without a loop.
_USUAL_FILLED = re.compile(
    rb'<c r="([A-Z]{1,3})(\d{1,7})"(?: s="\d+")?'
    rb'(?: t="s"><v>(\d{1,9})<|(?: t="(?![se]")\w+")?>)(?!</c)'
)
_USUAL_EMPTY = re.compile(rb'<c r="\w+"(?: s="\d+")?(?: t="\w+")?(?: ?/>|></c>)')
_UNUSUAL_CELLS = re.compile(rb"<c[\t\r\n>/]"), re.compile(rb":c[\s>/]")
_TAG = re.compile(rb"<(?:[\w.-]+:)?(row|c|v|is)(\s[^<>]*|/)?>\s*(\d{1,9}|#[\w/!?]{1,20}|)")
_ADDRESS = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]{0,7})(\d{1,10})["']""")
_TYPE_OR_STYLE = re.compile(rb"""\s([ts])\s*=\s*["'](\w{1,9})["']""")
_SHARED_STRING = re.compile(rb"<(?:[\w.-]+:)?si[\s>/]")


def check_zipped_size(data: bytes, budget: Budget, chosen: str | None) -> list[SheetExtent]:
    """Measure the sheets, and refuse one that is too large. In xlsx, a `chosen` one is enough."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
        enforce(budget.limits, "max_unpacked_bytes", sum(member.file_size for member in members))
        if any(member.filename == "xl/workbook.bin" for member in members):
            raise DataError("Binary workbooks (xlsb) cannot be read. Save it as xlsx.")
        if {m.compress_type for m in members} - {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}:
            raise zipfile.BadZipFile("only deflate can be unpacked within a bound")
        common = [member for member in members if _COMMON_PARTS.search(member.filename)]
        memory = cost(characters=sum(member.file_size for member in common))
        budget.check(memory, 0, _TOO_MUCH_TEXT)
        budget = budget.after(memory)
        lengths = array("q")
        for member in common:
            # Reading to the end also proves that the stated size is the true one.
            with archive.open(member) as file:
                content = file.read(member.file_size)
            if member.filename.lower().endswith("sharedstrings.xml"):
                lengths = _string_lengths(content)
        extents = []
        if "content.xml" in archive.namelist():
            with archive.open("content.xml") as file:
                extents = _OpenDocument(budget).measure(file)
        styles = percent_styles(archive)
        for part, name in _excel_sheets(archive, chosen).items():
            with archive.open(part) as file:
                extents.append(_ExcelSheet(name, lengths, styles).measure(file, budget))
        return extents


@cache
def _column_position(letters: bytes) -> int:
    """Convert a column's letters to its position: A is 0, and AA is 26."""
    return sum((code - 64) * 26**i for i, code in enumerate(reversed(letters.upper()))) - 1


def _string_lengths(content: bytes) -> "array[int]":
    """The length of each shared string, with its markup."""
    starts = np.fromiter((match.start() for match in _SHARED_STRING.finditer(content)), np.int64)
    lengths = np.diff(starts, append=len(content)) - len("<si><t></t></si>")
    return array("q", lengths.clip(0).tobytes())


def _excel_sheets(archive: zipfile.ZipFile, chosen: str | None) -> dict[str, str]:
    """Map the XML files that may be loaded as sheets to their names, which may be unknown."""
    names = set(archive.namelist())
    try:
        parts = sheet_parts(archive)
    except expat.ExpatError:
        parts = {}
    if parts and names.issuperset(parts.values()):
        return {part: name for name, part in parts.items() if chosen in (None, name)}
    # Calamine may still find sheets when their list is faulty, so measure every XML file.
    others = (name for name in names if not _COMMON_PARTS.search(name) and name != "content.xml")
    return {name: "" for name in sorted(others) if posixpath.splitext(name)[1].lower() == ".xml"}


def _pieces(file: IO[bytes]) -> Iterator[bytes]:
    """Yield the XML in pieces, cut before a cell if one is near, and otherwise before a tag."""
    rest = b""
    while chunk := file.read(_CHUNK_BYTES):
        text = rest + chunk
        near = max(0, len(text) - 2**16)
        cut = text.rfind(b"<c ", near)
        if cut < 0:
            cut = text.rfind(b"<", near)
        if cut < 0:
            cut = len(text)
        yield text[:cut]
        rest = text[cut:]
    yield rest


class _ExcelSheet:
    """Measures an xlsx sheet with patterns, since Calamine also reads XML that a parser refuses."""

    def __init__(self, name: str, lengths: "array[int]", percent_styles: set[int]) -> None:
        self._extent, self._lengths, self._styles = SheetExtent(name), lengths, percent_styles
        self._line = self._column = -1
        self._cell: dict[bytes, bytes] = {}  # the type and the style of the last cell

    def measure(self, file: IO[bytes], budget: Budget) -> SheetExtent:
        for piece in _pieces(file):
            cells = (not self._styles and self._add_usual(piece)) or self._add_any(piece)
            markup = _CELL_MARKUP * cells + _ROW_MARKUP * piece.count(b"row ")
            self._extent.characters += max(0, len(piece) - markup)
            self._extent.check(budget)
        return self._extent

    def _add_usual(self, piece: bytes) -> int | None:
        """Measure and count cells in the usual notation. None, with no effect, for any other."""
        filled, count = _USUAL_FILLED.findall(piece), piece.count(b"<c ")
        if not filled or any(pattern.search(piece) for pattern in _UNUSUAL_CELLS):
            return None
        if len(filled) < count and len(filled) + len(_USUAL_EMPTY.findall(piece)) != count:
            return None
        lines = np.array([int(cell[1]) for cell in filled]) - 1
        columns = np.array([_column_position(cell[0]) for cell in filled])
        self._extent.include_all(lines, columns)
        self._line, self._column = int(lines[-1]), int(columns[-1])
        shared = np.array([int(cell[2]) for cell in filled if cell[2]], dtype=np.int64)
        lengths = np.frombuffer(self._lengths, np.int64)
        self._extent.characters += int(lengths[shared[shared < len(lengths)]].sum())
        return count

    def _add_any(self, piece: bytes) -> int:
        """Measure and count cells in any notation. One with no address follows the last."""
        count = 0
        for tag, attributes, value in _TAG.findall(piece):
            address = _ADDRESS.search(attributes)
            if tag == b"row":
                self._line, self._column = int(address[2]) - 1 if address else self._line + 1, -1
            elif tag == b"c":
                count += 1
                self._column += 1
                if address and address[1]:
                    self._line, self._column = int(address[2]) - 1, _column_position(address[1])
                self._cell = dict(_TYPE_OR_STYLE.findall(attributes))
            else:
                place, kind = (max(self._line, 0), max(self._column, 0)), self._cell.get(b"t", b"n")
                self._extent.filled += 1
                self._extent.include(*place)
                if kind == b"s" and value.isdigit() and int(value) < len(self._lengths):
                    self._extent.characters += self._lengths[int(value)]
                elif kind == b"e":
                    self._extent.show(value.decode() or "#N/A", *place)
                elif kind == b"n" and int(self._cell.get(b"s", 0)) in self._styles:
                    self._extent.show("%", *place)
        return count


class _OpenDocument:
    """Measures an ods file. Calamine loads all its sheets, and expands repeated rows and cells."""

    def __init__(self, budget: Budget) -> None:
        self._budget, self._extent = budget, SheetExtent("")
        self._filled_before = self._line = self._column = self._tags = 0
        self._rows = self._columns = self._repeats = 1
        self._extents: list[SheetExtent] = []

    def measure(self, file: IO[bytes]) -> list[SheetExtent]:
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.CharacterDataHandler = self._read_text
        while chunk := file.read(_CHUNK_BYTES):
            self._tags = 0
            parser.Parse(chunk)
            if not self._tags:  # one endless tag or comment, which is held whole
                self._extent.characters += len(chunk)
            self._extent.check(self._budget, self._filled_before)
        parser.Parse(b"", True)
        return self._extents

    def _read_text(self, text: str) -> None:
        self._add_text(len(text))
        # The value stored with an error is a blank or a zero. Err:502 is LibreOffice's notation.
        if SHEET_ERROR.match(error := re.sub(r"^Err:(\d+)$", r"#ERR\1!", text)):
            self._show(error)

    def _show(self, text: str) -> None:
        top, left = self._line - self._rows, self._column - self._columns
        self._extent.show(text, top, left, self._rows, self._columns)

    def _add_text(self, length: int) -> None:
        self._extent.characters += length * self._repeats

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        self._tags += 1
        if tag in ("table:table-cell", "table:covered-table-cell"):
            self._columns = _repeat_count(attributes, "table:number-columns-repeated")
            self._column += self._columns
            self._repeats = 1
            if any(name.startswith("office:") for name in attributes):
                self._repeats = self._columns * self._rows
                self._extent.filled += self._repeats
                self._extent.include(self._line - 1, self._column - 1)
                for name in "office:string-value", "table:formula":
                    self._add_text(len(attributes.get(name, "")))
                if attributes.get("office:value-type") == "percentage":
                    self._show("%")
        elif tag == "table:table-row":
            self._rows = _repeat_count(attributes, "table:number-rows-repeated")
            self._line, self._column, self._repeats = self._line + self._rows, 0, 1
        elif tag == "text:s":
            self._add_text(_repeat_count(attributes, "text:c"))
        elif tag == "table:table":
            self._extent.check(self._budget, self._filled_before)
            self._budget = self._budget.after(self._extent.memory + cost(lines=10))
            self._filled_before += self._extent.filled
            self._extent = SheetExtent(attributes.get("table:name", ""), copies=3)
            self._extents.append(self._extent)
            self._line, self._repeats = 0, 1


def _repeat_count(attributes: dict[str, str], name: str) -> int:
    count = int(attributes.get(name, 1))
    if count < 0:
        raise ValueError("a negative number of repeats")
    return count
