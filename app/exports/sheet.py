"""The Data tab's table as a workbook: all its pages, in the order shown, with the scores."""

import io
from typing import Any

import numpy as np
import pandas as pd

from corrlib._core.formatting import cells_wide
from corrlib._report.writers.spreadsheets import write_text

from ..model.base import SIDES, Side
from ..model.refusal import Refusal
from ..model.state import View
from ..studies import Study
from ..studies.sheets import PAGE, Sheet, Wish

MOST_CELLS, MOST_ROWS, MOST_COLUMNS = 1_000_000, 50_000, 16_000
#: The name of each sheet, the names of its right and bottom margins, and its cells' format.
_SHEETS = {
    "counts": ("Counts", "Total", "Total", "General"),
    "row_profiles": ("Row profiles", "Total", "Average", "0.0%"),
    "column_profiles": ("Column profiles", "Average", "Total", "0.0%"),
    "expected": ("Expected", "Total", "Total", "0.0"),
    "standardised_residuals": ("Residuals", "", "", "0.00"),
}


def order_in(study: Study, view: View) -> int:
    """The dimension by which the Data tab is sorted; 0 for the order of the file."""
    chosen = view.tabs.get("data-order", "")
    return int(chosen) if chosen.isdecimal() and int(chosen) <= study.fit.n_dims else 0


def sheet_file(study: Study, view: View) -> tuple[bytes, str]:
    """The workbook, and the end of its name."""
    import xlsxwriter

    shown, order = view.tabs.get("data", ""), order_in(study, view)
    shown = shown if shown in _SHEETS else "counts"
    pages = _pages(study, Wish().but(shown=shown, order=order))
    edges = {"rows": [line[0] for line in pages], "columns": pages[0]}
    name, right, bottom, pattern = _SHEETS[shown]
    dims = sorted({*study.dims, order} - {0})
    beside = _margin(study, "rows", edges["rows"], right, dims)
    below = _margin(study, "columns", edges["columns"], bottom, dims)

    file = io.BytesIO()
    book = xlsxwriter.Workbook(file, {"in_memory": True})
    sheet = book.add_worksheet(f"{name} by Dim {order}" if order else name)
    bold, cell = book.add_format({"bold": True}), book.add_format({"num_format": pattern})
    score = book.add_format({"num_format": "0.000", "italic": True})

    def write(row: int, column: int, value: Any, look: Any) -> None:
        if isinstance(value, str):
            write_text(sheet, row, column, value, look)
        elif np.isfinite(value):
            sheet.write_number(row, column, value, look)

    values = np.block([[page.values for page in line] for line in pages]).astype(float)
    height, width = values.shape
    for (row, column), value in np.ndenumerate(values):
        write(row + 1, column + 1, value, cell)
    write(0, 0, pages[0][0].rows.name, bold)
    for at, label in enumerate(beside.index, start=1):
        write(at, 0, label, bold)
    for at, label in enumerate(below.index, start=1):
        write(0, at, label, bold)
    for column, (head, entries) in enumerate(beside.items(), start=width + 1):
        write(0, column, head, bold)
        for at, value in enumerate(entries, start=1):
            write(at, column, value, cell if head == right else score)
    for row, (head, entries) in enumerate(below.items(), start=height + 1):
        write(row, 0, head, bold)
        for at, value in enumerate(entries, start=1):
            write(row, at, value, cell if head == bottom else score)
    variables = study.row_variables().reindex(beside.index)
    for column, (head, entries) in enumerate(variables.items(), start=width + beside.shape[1] + 1):
        heading = f"{head} (not analysed)"
        write(0, column, heading, bold)
        sheet.set_column(column, column, _column_width(pd.Index([heading]), 40))
        for at, value in enumerate(entries, start=1):
            write(at, column, value, None)
    if right:
        write(height + 1, width + 1, pages[0][0].margins["corner"], cell)
        shading = {"type": "2_color_scale", "min_color": "#ffffff", "max_color": "#7fb5dc"}
        sheet.conditional_format(1, 1, height, width, shading)
    sheet.set_column(0, 0, _column_width(beside.index, 50))
    sheet.set_column(1, width + beside.shape[1], _column_width(below.index, 24))
    sheet.freeze_panes(1, 1)
    book.close()
    return file.getvalue(), "-table.xlsx"


def _pages(study: Study, wish: Wish) -> list[list[Sheet]]:
    """Every page of the Data tab, as they lie beside and under each other."""
    height, width = study.counts().shape
    width += study.row_variables().shape[1]
    if height * width > MOST_CELLS or height > MOST_ROWS or width > MOST_COLUMNS:
        raise Refusal(
            f"This table has {height:,} rows and {width:,} columns. A sheet can have "
            f"{MOST_ROWS:,} rows, {MOST_COLUMNS:,} columns and {MOST_CELLS:,} "
            "cells. “Results as CSV” has every point's scores."
        )
    first = study.sheet(wish)
    down, across = (range(-(-getattr(first, side).count // PAGE[side])) for side in SIDES)
    return [
        [study.sheet(wish.but(pages={"rows": row, "columns": column})) for column in across]
        for row in down
    ]


def _margin(
    study: Study, side: Side, pages: list[Sheet], total: str, dims: list[int]
) -> pd.DataFrame:
    """By label: the total, the principal coordinates, and why a point is not analysed."""
    edges = [getattr(page, side) for page in pages]
    margin = pd.DataFrame(index=[label for edge in edges for label in edge.labels])
    if total:
        place = "right" if side == "rows" else "bottom"
        margin[total] = np.concatenate([page.margins[place] for page in pages])
    sets = study.fit.point_sets()
    scores = pd.concat([sets[name].principal for name in (side, f"supplementary_{side}")])
    for dim in dims:
        margin[f"Dim {dim}"] = scores[f"dim{dim}"].reindex(margin.index)
    roles = [role for edge in edges for role in edge.roles]
    if any(roles):
        margin["Role"] = roles
    return margin


def _column_width(labels: pd.Index, most: int) -> int:
    return min(most, max(8, *map(cells_wide, labels)) + 2)
