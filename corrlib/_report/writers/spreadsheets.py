"""A report's tables for spreadsheets: full precision, and labels that never become formulas."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from typing import Any

import pandas as pd

from ..._core.formatting import cells_wide, printable
from ..._core.labels import as_label
from ..content import Section, Table, Text
from ..progress import STEP, Progress
from .printing import is_numeric, places
from .sheet_rows import Rows, with_rows

# Excel's limits, less the head and the labels.
SHEET_ROWS, _SHEET_COLUMNS = 2**20 - 1, 2**14 - 2
MOST_CELLS = 50_000

# Where the list separator is a semicolon, a spreadsheet also starts a cell after each of those.
_FORMULA = re.compile(r'^(?=\s*[-+=@＝＋－＠])|(?<=;)(?="?[-+=@])')
_NUMBER = re.compile(r"[-+]?[0-9]*\.?[0-9]+")


def as_csv(table: Table) -> str:
    frame = table.whole()
    file = io.StringIO()
    writer = csv.writer(file, quoting=csv.QUOTE_MINIMAL, lineterminator="\n")
    writer.writerow(map(_as_plain_text, _heads(frame)))
    for line in _lines(frame, Progress(frame.size)):
        writer.writerow(_as_plain_text(cell) if isinstance(cell, str) else cell for cell in line)
    return file.getvalue()


def _as_plain_text(label: str) -> str:
    """The label, with an apostrophe wherever a spreadsheet would start a formula."""
    text = printable(label)
    return text if _NUMBER.fullmatch(text) else _FORMULA.sub("'", text)


def _heads(frame: pd.DataFrame) -> list[str]:
    return [as_label(name or "") for name in frame.index.names] + [*map(as_label, frame.columns)]


def _blocks(frame: pd.DataFrame, progress: Progress) -> Iterator[pd.DataFrame]:
    """Blocks of rows. Each is reported as written when the next is asked for."""
    height = max(1, STEP // max(1, frame.shape[1]))
    for start in range(0, len(frame), height):
        block = frame.iloc[start : start + height]
        yield block
        progress.advance(block.size)


def _lines(frame: pd.DataFrame, progress: Progress) -> Iterator[list[Any]]:
    """Labels as strings, then Python's own values, with None for a gap."""
    nested = frame.index.nlevels > 1
    for block in _blocks(frame, progress):
        cells = block.to_numpy(dtype=object, copy=True)
        cells[block.isna().to_numpy(dtype=bool)] = None
        for label, line in zip(block.index.tolist(), cells.tolist(), strict=True):
            yield [*map(as_label, label if nested else [label]), *line]


def as_workbook(title: str, sections: Sequence[Section], decimals: int) -> bytes:
    """A first sheet with the text and a list of the others, then a sheet for each table."""
    blocks = (block for section in sections for block in section.blocks)
    shapes = [_shape(each) for each in blocks if isinstance(each, Table) and each.in_workbook]
    workbook = _Workbook(decimals, Progress(sum(height * width for height, width in shapes)))
    book = workbook.book
    bold, wrapped = book.add_format({"bold": True}), book.add_format({"text_wrap": True})
    lines = [(title, book.add_format({"bold": True, "font_size": 14}))]
    first = book.add_worksheet("Report")
    first.set_column(0, 0, 120)
    for section in sections:
        texts = []
        for block in section.blocks:
            if isinstance(block, Text):
                texts.append(f"Note: {block.text}" if block.warning else block.text)
            elif isinstance(block, Table) and block.in_workbook:
                texts.append(workbook.add_table(block))
        if texts:
            lines += [("", None), (section.title, bold), *((text, wrapped) for text in texts)]
    for row, (text, look) in enumerate(lines):
        write_text(first, row, 0, text, look)
    return workbook.finish()


class _Workbook:
    """A workbook in memory, so that it can be made on a full disk."""

    def __init__(self, decimals: int, progress: Progress) -> None:
        import xlsxwriter

        self._file = io.BytesIO()
        self.book = xlsxwriter.Workbook(self._file, {"in_memory": True})
        self._decimals, self._progress = decimals, progress
        self._number_formats: dict[str, Any] = {}
        #: By the sheet's number: its rows, and the formats of their columns.
        self._bodies: dict[int, tuple[pd.DataFrame, list[Any]]] = {}

    def add_table(self, table: Table) -> str:
        """Add a table, on further sheets if one is too short, and say where it is."""
        frame, abridgement = table.part(*_shape(table))
        names = []
        for start in range(0, max(1, len(frame)), SHEET_ROWS):
            sheet = self.book.add_worksheet(_sheet_name(self.book, table.name))
            part = frame.iloc[start : start + SHEET_ROWS]
            self._write_head(sheet, part)
            self._bodies[sheet.index] = part, self._format_columns(sheet, table, part)
            names.append(f"“{sheet.name}”")
            self._progress.advance(0)
        return " ".join(filter(None, [f"Sheet {' and '.join(names)}.", table.note, abridgement]))

    def finish(self) -> bytes:
        # Closing gives the formats their numbers.
        self.book.close()
        sheets = {}
        for at, (frame, formats) in self._bodies.items():
            numbers = [0] * frame.index.nlevels + [format.xf_index for format in formats]
            sheets[at] = Rows(_blocks(frame, self._progress), len(frame), numbers)
        return with_rows(self._file.getvalue(), sheets)

    def _write_head(self, sheet: Any, frame: pd.DataFrame) -> None:
        heads, levels = _heads(frame), frame.index.nlevels
        left = self.book.add_format({"bold": True, "align": "left"})
        right = self.book.add_format({"bold": True, "align": "right"})
        for at, head in enumerate(heads):
            write_text(sheet, 0, at, head, left if at < levels else right)
        for at in range(levels):
            labels = [heads[at], *map(as_label, frame.index.get_level_values(at)[:1000])]
            sheet.set_column(at, at, min(50, max(map(cells_wide, labels)) + 3))
        sheet.freeze_panes(1, levels)

    def _format_columns(self, sheet: Any, table: Table, frame: pd.DataFrame) -> list[Any]:
        formats = []
        for at, (name, column) in enumerate(frame.items(), start=frame.index.nlevels):
            style = table.style_of(name)
            digits = places(column, style, self._decimals) if is_numeric(column) else 0
            pattern = f"{0:.{digits}f}%" if style == "share" else f"{0:.{digits}f}"
            if pattern not in self._number_formats:
                self._number_formats[pattern] = self.book.add_format({"num_format": pattern})
            formats.append(self._number_formats[pattern])
            sheet.set_column(at, at, min(30, max(11, cells_wide(as_label(name)) + 3)), formats[-1])
        return formats


def _shape(table: Table) -> tuple[int, int]:
    """How many of a table's rows and columns a workbook takes."""
    height, width = len(table.rows.labels), min(len(table.columns.labels), _SHEET_COLUMNS)
    if table.by_cell and height * width > MOST_CELLS:
        width = min(width, max(int(MOST_CELLS**0.5), MOST_CELLS // height))
        height = MOST_CELLS // width
    return min(height, len(table.rows.labels)), width


def _sheet_name(book: Any, wanted: str) -> str:
    name = stem = re.sub(r"[][:*?/\\']", " ", printable(wanted))[:31].strip() or "Table"
    taken, count = {sheet.name.lower() for sheet in book.worksheets()} | {"history"}, 1
    while name.lower() in taken:
        count += 1
        name = f"{stem[:26]} {count}"
    return name


def write_text(sheet: Any, row: int, column: int, text: str, look: Any) -> None:
    text = text.encode(errors="replace").decode()
    if text.startswith("<r>"):
        # XlsxWriter would take such a string for its own XML, and copy it unescaped.
        sheet.write_rich_string(row, column, "<", "r", text[2:], *([look] if look else []))
    elif text:
        sheet.write_string(row, column, text, look)
