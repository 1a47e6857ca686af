"""A report's tables for spreadsheets: full precision, and labels that never become formulas."""

import csv
import io
import re
import tempfile
from collections.abc import Iterator, Sequence
from typing import Any

import pandas as pd

from .._labels import as_label
from .content import Section, Table, Text
from .printing import cells_wide, is_numeric, places, printable
from .progress import STEP, Progress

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
    writer.writerow(map(_inert, _heads(frame)))
    for line in _lines(frame, Progress(frame.size)):
        writer.writerow(_inert(cell) if isinstance(cell, str) else cell for cell in line)
    return file.getvalue()


def _inert(label: str) -> str:
    text = printable(label)
    return text if _NUMBER.fullmatch(text) else _FORMULA.sub("'", text)


def _heads(frame: pd.DataFrame) -> list[str]:
    return [as_label(name or "") for name in frame.index.names] + [*map(as_label, frame.columns)]


def _lines(frame: pd.DataFrame, progress: Progress) -> Iterator[list[Any]]:
    """Labels as strings, then Python's own values, with None for a gap."""
    nested = frame.index.nlevels > 1
    height = max(1, STEP // max(1, frame.shape[1]))
    for start in range(0, len(frame), height):
        part = frame.iloc[start : start + height]
        cells = part.to_numpy(dtype=object, copy=True)
        cells[part.isna().to_numpy()] = None
        for label, line in zip(part.index, cells.tolist(), strict=True):
            yield [*map(as_label, label if nested else [label]), *line]
        progress.advance(part.size)


def as_workbook(title: str, sections: Sequence[Section], decimals: int) -> bytes:
    """A first sheet with the text and a list of the others, then a sheet for each table."""
    import xlsxwriter

    file = io.BytesIO()
    options = {"constant_memory": True, "nan_inf_to_errors": True, "use_zip64": True}
    blocks = (block for section in sections for block in section.blocks)
    shapes = [_shape(each) for each in blocks if isinstance(each, Table) and each.in_workbook]
    progress = Progress(sum(height * width for height, width in shapes))
    with (
        tempfile.TemporaryDirectory() as folder,
        xlsxwriter.Workbook(file, options | {"tmpdir": folder}) as book,
    ):
        bold, wrapped = book.add_format({"bold": True}), book.add_format({"text_wrap": True})
        lines = [(title, book.add_format({"bold": True, "font_size": 14}))]
        first = book.add_worksheet("Report")
        first.set_column(0, 0, 120)
        for section in sections:
            texts = []
            for block in section.blocks:
                if isinstance(block, Text):
                    texts.append("Note: " * block.warning + block.text)
                elif isinstance(block, Table) and block.in_workbook:
                    texts.append(_add_table(book, block, decimals, progress))
            if texts:
                lines += [("", None), (section.title, bold), *((text, wrapped) for text in texts)]
        for row, (text, look) in enumerate(lines):
            _write_text(first, row, 0, text, look)
    return file.getvalue()


def _shape(table: Table) -> tuple[int, int]:
    """How many of a table's rows and columns a workbook takes."""
    height, width = len(table.rows.labels), min(len(table.columns.labels), _SHEET_COLUMNS)
    if table.by_cell and height * width > MOST_CELLS:
        width = min(width, max(int(MOST_CELLS**0.5), MOST_CELLS // height))
        height = MOST_CELLS // width
    return min(height, len(table.rows.labels)), width


def _add_table(book: Any, table: Table, decimals: int, progress: Progress) -> str:
    """Write a table, on further sheets if one is too short, and say where it is."""
    frame, abridgement = table.part(*_shape(table))
    names = []
    for start in range(0, max(1, len(frame)), SHEET_ROWS):
        sheet = book.add_worksheet(_sheet_name(book, table.name))
        _fill(book, sheet, table, frame.iloc[start : start + SHEET_ROWS], decimals, progress)
        names.append(f"“{sheet.name}”")
    return " ".join(filter(None, [f"Sheet {' and '.join(names)}.", table.note, abridgement]))


def _sheet_name(book: Any, wanted: str) -> str:
    name = stem = re.sub(r"[][:*?/\\']", " ", printable(wanted))[:31].strip() or "Table"
    taken, count = {sheet.name.lower() for sheet in book.worksheets()} | {"history"}, 1
    while name.lower() in taken:
        count += 1
        name = f"{stem[:26]} {count}"
    return name


def _fill(
    book: Any, sheet: Any, table: Table, frame: pd.DataFrame, decimals: int, progress: Progress
) -> None:
    heads, levels = _heads(frame), frame.index.nlevels
    left, right = (book.add_format({"bold": True, "align": side}) for side in ("left", "right"))
    for at, head in enumerate(heads):
        _write_text(sheet, 0, at, head, left if at < levels else right)
    for at in range(levels):
        labels = [heads[at], *map(as_label, frame.index.get_level_values(at)[:1000])]
        sheet.set_column(at, at, min(50, max(map(cells_wide, labels)) + 3))
    for at, (name, column) in enumerate(frame.items(), start=levels):
        style = table.style_of(name)
        digits = places(column, style, decimals) if is_numeric(column) else 0
        pattern = f"{0:.{digits}f}" + "%" * (style == "share")
        width = min(30, max(11, cells_wide(heads[at]) + 3))
        sheet.set_column(at, at, width, book.add_format({"num_format": pattern}))
    sheet.freeze_panes(1, levels)
    for row, line in enumerate(_lines(frame, progress), start=1):
        for at, cell in enumerate(line):
            if isinstance(cell, float | int):
                sheet.write_number(row, at, float(cell))
            elif cell is not None:
                _write_text(sheet, row, at, as_label(cell), None)


def _write_text(sheet: Any, row: int, column: int, text: str, look: Any) -> None:
    text = text.encode(errors="replace").decode()
    if text.startswith("<r>"):
        # XlsxWriter would take such a string for its own XML, and copy it unescaped.
        sheet.write_rich_string(row, column, "<", "r", text[2:], *([look] if look else []))
    elif text:
        sheet.write_string(row, column, text, look)
