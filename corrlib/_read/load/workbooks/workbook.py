"""Choose a sheet of an Excel or OpenDocument workbook, and load it with python-calamine."""

import datetime
import io
import math
import zipfile
import zlib
from xml.parsers import expat

import numpy as np
from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetVisibleEnum

from ...._core.messages import DataError
from ...base.grid import Grid, GridBuilder
from ...base.guesses import Guesses
from ...base.limits import enforce
from ...base.memory_budget import Budget
from ...base.numbers import Form
from ...base.wording import agree, listing, named, quote
from .cell_formats import as_shown
from .xls_size import check_xls_size
from .zipped_size import check_zipped_size

_FIRST_LINES = 200
_BATCH_CELLS = 200_000
_FORMAT_ERRORS = zipfile.BadZipFile, zlib.error, expat.ExpatError, EOFError
_DAMAGED = (
    "The file is not a workbook that can be opened: it is damaged, incomplete or another kind "
    "of document. Save the table as CSV or xlsx."
)


def is_workbook(start: bytes) -> bool:
    """Whether a file is a zip archive, as xlsx and ods are, or a compound file, as xls is."""
    return start.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def load_workbook(data: bytes, guesses: Guesses, budget: Budget) -> Grid:
    """Return the cells of the chosen sheet, or else of the first that holds data."""
    try:
        if data.startswith(b"PK"):
            extents = check_zipped_size(data, budget, guesses.given.get("sheet"))
        else:
            extents = check_xls_size(data, budget)
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
            grid = _choose_sheet(book, guesses)
            for extent, name in zip(extents, book.sheet_names, strict=False):
                if (extent.name or name) == guesses.used["sheet"]:  # in xls, the order tells
                    grid = as_shown(grid, extent)
            grid.sheets = tuple(book.sheet_names)
            return grid
    except DataError:
        raise
    except PasswordError as error:
        raise DataError("The workbook has a password. Save a copy without one.") from error
    except (CalamineError, *_FORMAT_ERRORS, OSError, RuntimeError, ValueError) as error:
        raise DataError(_DAMAGED) from error
    except BaseException as error:
        if type(error).__name__ == "PanicException":  # from Rust; the class cannot be imported
            raise DataError(_DAMAGED) from error
        raise


def _choose_sheet(book: CalamineWorkbook, guesses: Guesses) -> Grid:
    if (name := guesses.given.get("sheet")) is not None:
        if name not in book.sheet_names:
            known = listing([quote(sheet) for sheet in book.sheet_names])
            raise DataError(f"The workbook has no sheet {quote(name)}, only {known}.")
        guesses.used["sheet"] = name
        return _read_sheet(book, name, guesses.budget)
    names = [s.name for s in book.sheets_metadata if s.visible == SheetVisibleEnum.Visible]
    filled: list[str] = []
    tables: list[str] = []
    start = None  # the first lines of the best sheet so far; keeping all would take more memory
    for name in names:
        grid = _read_sheet(book, name, guesses.budget, _FIRST_LINES)
        if grid.forms.any():
            filled.append(name)
            if _holds_data(grid):
                tables.append(name)
            if name == (tables or filled)[0]:
                start = grid
    if start is None:
        raise DataError("The workbook is empty.")
    chosen = guesses.used["sheet"] = (tables or filled)[0]
    if len(tables) > 1:
        guesses.tell(
            f"{named('sheet', tables)} hold data. The first of them was used.",
            *(guesses.offer_afresh(f"Use {quote(name)}", sheet=name) for name in tables[1:]),
            ask=True,
        )
    elif others := [name for name in filled if name != chosen]:
        guesses.tell(
            f"Sheet {quote(chosen)} was used. {named('sheet', others)} "
            f"{agree(len(others), 'holds', 'hold')} no table.",
            *(guesses.offer_afresh(f"Use {quote(name)}", sheet=name) for name in others),
        )
    return start if len(start.codes) < _FIRST_LINES else _read_sheet(book, chosen, guesses.budget)


def _holds_data(grid: Grid) -> bool:
    """Whether a sheet has a block of numbers, or two columns of answers that repeat."""
    if ((grid.forms >= Form.DASH).sum(axis=1) >= 2).sum() >= 2:
        return True
    repeating = 0
    for column, forms in enumerate(grid.forms.T):
        lines = np.flatnonzero(forms)
        repeating += len(lines) >= 5 and len(set(grid.texts(lines, column))) <= 0.7 * len(lines)
    return repeating >= 2


def _read_sheet(
    book: CalamineWorkbook, name: str, budget: Budget, first_lines: int | None = None
) -> Grid:
    sheet = book.get_sheet_by_name(name)
    builder = GridBuilder(budget)
    if sheet.end is not None:
        height, width = sheet.end[0] + 1, sheet.end[1] + 1
        enforce(budget.limits, "max_sheet_cells", height * width)
        rows = sheet.to_python(skip_empty_area=False, nrows=first_lines)
        del sheet
        step = _BATCH_CELLS // width + 1
        for top in range(0, len(rows), step):
            batch = [[_text_or_number(value) for value in row] for row in rows[top : top + step]]
            builder.add_rows(range(top, top + len(batch)), batch)
    return builder.build()


def _text_or_number(value: object) -> str | float:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float | int) and math.isfinite(value):
        return float(value)
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return str(value.date())
    return str(value)
