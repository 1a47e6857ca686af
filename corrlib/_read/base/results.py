"""What `read` and `preview` return."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from html import escape
from typing import Literal

import pandas as pd

from ..._core.messages import Notice


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Reading:
    """The data in a file, and the guesses that were made to get them.

    Attributes
    ----------
    kind
        "table" for counts, "cases" for one respondent per line.
    frame
        The counts, or all the respondents' columns. Labels are unique strings. A large table
        in long form has sparse columns.
    active
        For cases, the columns analysed by default, as categoricals. Empty for a table.
    notices
        What was guessed or set aside, questions first.
    options
        The settings in effect, guessed or given, as keywords of `read`.
    is_counts
        False when the cells are percentages or other numbers that are not counts.
    identifier, weight
        For cases, the names of the ID column and of the column offered as weight, or None.
    roles
        The name, role and reason of each column of the file's data, by its position from 0.
    row_variables
        The columns that describe a table's rows, by row label: floats or categoricals.
    supplementary_rows, supplementary_columns
        Labels in `frame`, as `ca` takes them. The cells where they cross may be NaN. For cases,
        `supplementary_columns` names the supplementary variables.
    """

    kind: Literal["table", "cases"]
    frame: pd.DataFrame
    active: pd.DataFrame
    notices: tuple[Notice, ...]
    options: dict[str, object]
    is_counts: bool = True
    identifier: str | None = None
    weight: str | None = None
    roles: pd.DataFrame = field(
        default_factory=lambda: pd.DataFrame(columns=["name", "role", "reason"])
    )
    row_variables: pd.DataFrame = field(default_factory=pd.DataFrame)
    supplementary_rows: list[str] = field(default_factory=list)
    supplementary_columns: list[str] = field(default_factory=list)

    def __repr__(self) -> str:
        rows, columns = self.frame.shape
        if self.kind == "table":
            summary = f"A table of {rows:,} rows and {columns:,} columns"
        else:
            summary = f"{rows:,} respondents; {self.active.shape[1]} of {columns} columns active"
        marked = (f"{'?' if n.needs_confirmation else '-'} {n.text}" for n in self.notices)
        return "\n".join([summary, *marked])

    def _repr_html_(self) -> str:
        corner = self.frame.iloc[:20, :20]
        return f"<pre>{escape(repr(self))}</pre>{corner.to_html()}"


@dataclass(frozen=True, kw_only=True)
class Preview:
    """Part of a file as text, before anything is interpreted.

    Attributes
    ----------
    cells
        The text of the cells shown, line by line.
    lines, columns
        Where in the file each line and column of `cells` stands, counted from 0.
    shape
        The numbers of lines and columns of the whole file.
    sheets
        The names of a workbook's sheets. Empty for other files.
    options
        The format settings in effect: sheet, or encoding and separator.
    """

    cells: tuple[tuple[str, ...], ...]
    lines: tuple[int, ...]
    columns: tuple[int, ...]
    shape: tuple[int, int]
    sheets: tuple[str, ...]
    options: Mapping[str, object]
