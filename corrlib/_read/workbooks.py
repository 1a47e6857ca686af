"""Excel and OpenDocument workbooks."""

import datetime
import io
import math
import re
import zipfile
import zlib
from typing import IO
from xml.parsers import expat

import numpy as np
from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetVisibleEnum

from .._messages import DataError
from .cell_formats import show_percentages
from .grid import Grid, GridBuilder
from .guesses import Guesses
from .limits import Limits, enforce
from .numbers import Form
from .wording import agree, listing, named, quote

_FILLED_CELL = re.compile(
    rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Za-z]+)(\d{1,10})["'][^<>]*(?<!/)>"""
)
_DAMAGED = (
    "The file is not a workbook that can be opened: it is damaged, incomplete or another kind "
    "of document. Save the table as CSV or xlsx."
)


def read_workbook(data: bytes, guesses: Guesses) -> tuple[Grid, tuple[str, ...]]:
    """Return the chosen sheet, or the first that holds data, and the names of all."""
    try:
        if data.startswith(b"PK"):
            _check_archive(data, guesses.limits)
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
            grid = _choose_sheet(book, guesses)
            if data.startswith(b"PK"):
                grid = show_percentages(grid, data, str(guesses.used["sheet"]))
            return grid, tuple(book.sheet_names)
    except DataError:
        raise
    except PasswordError as error:
        raise DataError("The workbook has a password. Save a copy without one.") from error
    except (
        CalamineError,
        zipfile.BadZipFile,
        zlib.error,
        expat.ExpatError,
        EOFError,
        OSError,
        RuntimeError,
        ValueError,
    ) as error:
        raise DataError(_DAMAGED) from error
    except BaseException as error:
        if type(error).__name__ == "PanicException":  # Rust's; it cannot be imported
            raise DataError(_DAMAGED) from error
        raise


def _choose_sheet(book: CalamineWorkbook, guesses: Guesses) -> Grid:
    if (name := guesses.given.get("sheet")) is not None:
        if name not in book.sheet_names:
            known = listing([quote(sheet) for sheet in book.sheet_names])
            raise DataError(f"The workbook has no sheet {quote(name)}, only {known}.")
        guesses.used["sheet"] = name
        return _read_sheet(book, name, guesses.limits)
    names = [s.name for s in book.sheets_metadata if s.visible == SheetVisibleEnum.Visible]
    starts = {name: _read_sheet(book, name, guesses.limits, first_lines=200) for name in names}
    filled = [name for name in names if starts[name].forms.any()]
    if not filled:
        raise DataError("The workbook is empty.")
    tables = [name for name in filled if _holds_data(starts[name])]
    chosen = guesses.used["sheet"] = (tables or filled)[0]
    if len(tables) > 1:
        guesses.tell(
            f"{named('sheet', tables)} hold data. The first of them was used.",
            *(guesses.afresh(f"Use {quote(name)}", sheet=name) for name in tables[1:]),
            ask=True,
        )
    elif others := [name for name in filled if name != chosen]:
        guesses.tell(
            f"Sheet {quote(chosen)} was used. {named('sheet', others)} "
            f"{agree(len(others), 'holds', 'hold')} no table.",
            *(guesses.afresh(f"Use {quote(name)}", sheet=name) for name in others),
        )
    whole = len(starts[chosen].codes) < 200
    return starts[chosen] if whole else _read_sheet(book, chosen, guesses.limits)


def _holds_data(grid: Grid) -> bool:
    """Whether there is a block of numbers, or there are answers that repeat."""
    if ((grid.forms >= Form.DASH).sum(axis=1) >= 2).sum() >= 2:
        return True
    repeating = 0
    for column, forms in enumerate(grid.forms.T):
        lines = np.flatnonzero(forms)
        repeating += len(lines) >= 5 and len(set(grid.texts(lines, column))) <= 0.7 * len(lines)
    return repeating >= 2


def _read_sheet(
    book: CalamineWorkbook, name: str, limits: Limits, first_lines: int | None = None
) -> Grid:
    sheet = book.get_sheet_by_name(name)
    builder = GridBuilder(limits)
    if sheet.end is not None:
        enforce(limits, "max_sheet_cells", (sheet.end[0] + 1) * (sheet.end[1] + 1))
        rows = sheet.to_python(skip_empty_area=False, nrows=first_lines)
        builder.add_rows(range(len(rows)), [[_cell(value) for value in row] for row in rows])
    return builder.build()


def _cell(value: object) -> str | float:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float | int) and math.isfinite(value):
        return float(value)
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return str(value.date())
    return str(value)


def _check_archive(data: bytes, limits: Limits) -> None:
    """Measure the sheets first: one far-off cell makes the reader allocate all before it."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
        enforce(limits, "max_unpacked_bytes", sum(member.file_size for member in members))
        if any(member.filename == "xl/workbook.bin" for member in members):
            raise DataError("Binary workbooks (xlsb) cannot be read. Save it as xlsx.")
        for member in members:
            # Reading to the end also proves that the stated size is the true one.
            with archive.open(member) as file:
                if member.filename == "content.xml":
                    _measure_open_document(file, limits)
                else:
                    _measure_excel(file, limits)


def _measure_excel(file: IO[bytes], limits: Limits) -> None:
    height = width = 0
    overlap = b""
    while chunk := file.read(1 << 20):
        if cells := _FILLED_CELL.findall(overlap + chunk):
            letters, numbers = map(set, zip(*cells, strict=True))
            last = max(letters, key=lambda name: (len(name), name.upper())).upper()[:8]
            width = max(width, sum((c - 64) * 26**i for i, c in enumerate(reversed(last))))
            height = max(height, *map(int, numbers))
            enforce(limits, "max_sheet_cells", height * width)
        overlap = chunk[-1000:]


def _measure_open_document(file: IO[bytes], limits: Limits) -> None:
    line = column = width = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal line, column, width
        if tag == "table:table":
            line = width = 0
        elif tag == "table:table-row":
            line += int(attributes.get("table:number-rows-repeated", 1))
            column = 0
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            column += int(attributes.get("table:number-columns-repeated", 1))
            if any(name.startswith("office:") for name in attributes):
                width = max(width, column)
                enforce(limits, "max_sheet_cells", line * width)

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    parser.ParseFile(file)
