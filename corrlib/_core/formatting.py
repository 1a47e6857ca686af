"""Labels and numbers as people read them."""

import math
import re
import unicodedata
from typing import NamedTuple

import numpy as np
import pandas as pd

from .._report.content import Style, Table
from .labels import as_label

MOST_ROWS, MOST_COLUMNS = 100, 30

_BREAKS = re.compile("\r\n|[\t\n\r\u2028\u2029]")
# What steers a terminal, reverses the text that follows, or cannot be encoded.
_CONTROLS = re.compile("[\0-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(label: object) -> str:
    """Text on one line, with control characters spelled out."""
    text = _BREAKS.sub(" ", as_label(label))
    return _CONTROLS.sub(lambda found: ascii(found[0])[1:-1], text)


def shorten(text: str, most: int) -> str:
    """Cut from the middle, since long labels often differ only at the end."""
    tail = most // 3
    return text if len(text) <= most else f"{text[: most - tail - 1]}…{text[-tail:]}"


def cells_wide(text: str) -> int:
    """How many cells of a terminal the text takes."""
    if text.isascii():
        return len(text)
    shown = (each for each in text if unicodedata.category(each) not in ("Mn", "Me", "Cf"))
    return sum(2 if unicodedata.east_asian_width(each) in "WF" else 1 for each in shown)


def is_numeric(column: pd.Series) -> bool:
    return column.dtype.kind in "iuf"


def places(column: pd.Series, style: Style, decimals: int) -> int:
    """The decimals of a column; of a share, those of its percentage."""
    values = column.to_numpy(dtype=float, na_value=np.nan)
    values = values[np.isfinite(values)]
    if style == "share":
        return max(1, decimals - 2)
    if column.dtype.kind in "iu" or (style == "count" and (values == np.rint(values)).all()):
        return 0
    if style == "count":
        return next((n for n in range(decimals) if (values == values.round(n)).all()), decimals)
    if style == "inertia" and 0 < (largest := np.abs(values).max(initial=0)) < 1:
        return min(15, decimals + max(2, -1 - math.floor(math.log10(largest))))
    return decimals


def _column(column: pd.Series, style: Style, decimals: int) -> list[str]:
    if not is_numeric(column):
        return ["" if pd.isna(value) else printable(value) for value in column]
    pattern = f"z,.{places(column, style, decimals)}{'%' if style == 'share' else 'f'}"
    return ["" if pd.isna(value) else format(value, pattern) for value in column]


class Printed(NamedTuple):
    """A table as strings, a column to a list; the labels come first."""

    heads: list[str]
    columns: list[list[str]]
    abridgement: str


def printed(table: Table, decimals: int) -> Printed:
    frame, abridgement = table.part(MOST_ROWS, MOST_COLUMNS)
    columns = [_column(column, table.style_of(name), decimals) for name, column in frame.items()]
    if abridgement:
        rest = "more of it" if table.by_cell else "all of it"
        abridgement += f" The workbook (xlsx) has {rest}."
    return Printed(
        ["", *map(printable, frame.columns)],
        [[*map(printable, frame.index)], *columns],
        abridgement,
    )
