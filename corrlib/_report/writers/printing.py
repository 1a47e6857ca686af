"""A report's tables as strings, for the formats that people read."""

import math
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..._core.formatting import printable
from ..content import Style, Table

MOST_ROWS, MOST_COLUMNS = 100, 30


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
