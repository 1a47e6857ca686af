"""How large a file may be."""

from collections.abc import Iterable
from dataclasses import dataclass, fields

from ..._core.messages import DataError
from .wording import quote


@dataclass(frozen=True, kw_only=True)
class Limits:
    """The largest input that `read` and `preview` accept.

    Attributes
    ----------
    max_bytes
        The size of the file.
    max_unpacked_bytes
        The size of a compressed file, such as a workbook, once it is unpacked.
    max_cells
        Lines times columns of a text, Parquet, SPSS or Stata file.
    max_sheet_cells
        Lines times columns of a spreadsheet, whose cells cost more memory.
    max_columns
        Columns of a file.
    max_categories
        Rows or columns of a table, and categories of all the questions analysed.
    max_label_length
        Characters in a label.
    max_expansion
        The memory that reading may take, as a multiple of the file's size. Any file may take
        120 MB, and a packed table of many filled cells more.
    """

    max_bytes: int = 200_000_000
    max_unpacked_bytes: int = 1_000_000_000
    max_cells: int = 100_000_000
    max_sheet_cells: int = 10_000_000
    max_columns: int = 50_000
    max_categories: int = 1_000_000
    max_label_length: int = 1_000
    max_expansion: int = 60

    def __post_init__(self) -> None:
        for limit in fields(self):
            value = getattr(self, limit.name)
            if type(value) is not int or value < 1:
                raise ValueError(f"{limit.name} must be a whole number above 0, not {value!r}.")


_MESSAGES = {
    "max_bytes": "The file is larger than the limit of {}",
    "max_unpacked_bytes": "Unpacked, the file is larger than the limit of {}",
    "max_cells": "The file has more cells than the limit of {}",
    "max_sheet_cells": "The sheet has more cells than the limit of {}",
    "max_columns": "The file has more columns than the limit of {}",
    "max_categories": "The data have more categories than the limit of {}",
    "max_label_length": "A label is longer than the limit of {} characters",
}


def enforce(
    limits: Limits, name: str, amount: int, detail: str = "", cells: Iterable[tuple[int, int]] = ()
) -> None:
    """Refuse an amount that is past the limit of that name."""
    limit = getattr(limits, name)
    if amount <= limit:
        return
    shown = f"{limit:,}"
    if name.endswith("bytes"):
        shown = f"{limit / 1e6:,g} MB" if limit >= 1e6 else f"{shown} bytes"
    message = f"{_MESSAGES[name].format(shown)} ({name}). {detail}"
    raise DataError(message.strip(), cells=tuple(cells))


def enforce_label(limits: Limits, label: str, cells: Iterable[tuple[int, int]]) -> None:
    """Refuse a label that is too long. `cells` may be a generator; it is read only then."""
    enforce(limits, "max_label_length", len(label), f"It starts {quote(label)}.", cells)
