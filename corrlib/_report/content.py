"""What a report is made of: sections of texts, tables and pictures, in no particular format."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from .._core.labels import Floats, Positions, as_label, heaviest
from .._figures.figure import Figure

LEVELS = ("brief", "normal", "detailed")

#: A count drops needless decimals, a share is a percentage, and an inertia, which is often tiny,
#: gets at least two decimals more than other numbers.
Style = Literal["number", "count", "share", "inertia"]


@dataclass(frozen=True)
class Text:
    """A paragraph."""

    text: str
    warning: bool = False


@dataclass(frozen=True)
class Picture:
    """A figure with its caption. It is drawn only by the formats that show it."""

    draw: Callable[[], Figure]
    half_width: bool = False


class Axis(NamedTuple):
    """A table's rows or columns. When not all fit, those with the most weight stay."""

    labels: pd.Index
    weight: Floats | None = None

    def leading(self, most: int) -> Positions:
        if self.weight is None or len(self.labels) <= most:
            return np.arange(min(most, len(self.labels)))
        return heaviest(self.weight, most)

    def abridgement(self, kept: int, noun: str) -> list[str]:
        if kept == len(self.labels):
            return []
        if self.weight is None:
            return [f"the first {kept:,} of {len(self.labels):,} {noun}"]
        return [f"the {kept:,} of {len(self.labels):,} {noun} that matter most to the map"]


@dataclass(frozen=True, eq=False, kw_only=True)
class Table:
    """Numbers that are computed only as far as they are shown."""

    #: Also the name of its sheet.
    name: str
    rows: Axis
    columns: Axis
    fetch: Callable[[Positions, Positions], pd.DataFrame]
    note: str = ""
    style: Style = "number"
    #: The styles of the columns that differ from `style`.
    styles: Mapping[str, Style] = field(default_factory=dict)
    #: True if it has a number for each cell of the data. Even a workbook may then abridge it.
    by_cell: bool = False
    #: False for a table that only workbooks and CSV files carry.
    printed: bool = True
    #: False for a table that repeats other sheets and exists only to be a CSV file.
    in_workbook: bool = True

    def style_of(self, column: object) -> Style:
        return self.styles.get(as_label(column), self.style)

    def whole(self) -> pd.DataFrame:
        return self.part(len(self.rows.labels), len(self.columns.labels))[0]

    def part(self, height: int, width: int) -> tuple[pd.DataFrame, str]:
        """At most so many rows and columns, and a sentence on what that leaves out."""
        rows, columns = self.rows.leading(height), self.columns.leading(width)
        cuts = self.rows.abridgement(len(rows), "rows")
        cuts += self.columns.abridgement(len(columns), "columns")
        return self.fetch(rows, columns), f"Abridged to {' and '.join(cuts)}." if cuts else ""


def _cells_of(frame: pd.DataFrame, rows: Positions, columns: Positions) -> pd.DataFrame:
    return frame.iloc[rows, columns]


def table_of(
    name: str,
    frame: pd.DataFrame,
    *,
    weight: Floats | None = None,
    note: str = "",
    style: Style = "number",
    styles: Mapping[str, Style] | None = None,
) -> Table:
    """A table whose numbers are already computed."""
    return Table(
        name=name,
        rows=Axis(frame.index, weight),
        columns=Axis(frame.columns),
        fetch=partial(_cells_of, frame),
        note=note,
        style=style,
        styles=styles or {},
    )


Block = Text | Table | Picture


class Section(NamedTuple):
    """A heading and what stands under it."""

    title: str
    blocks: tuple[Block, ...]


#: A heading, the level from which the section is included, and its blocks. A generator of blocks
#: runs only if the section is included, and a section without blocks is left out.
PlannedSection = tuple[str, str, Iterable[Block]]
