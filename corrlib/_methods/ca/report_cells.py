"""The sections with a number for each cell of the table."""

from collections.abc import Callable, Iterator

import pandas as pd

from ..._core.correspondence import Correspondence
from ..._core.labels import Floats, Positions
from ..._core.roles import Roles
from ..._core.table import dense
from ..._report.content import Axis, Block, Style, Table
from ..._report.inputs import PointSet, ReportInputs

#: From the observed and expected counts of some cells, and the totals of their rows and columns.
Formula = Callable[[Floats, Floats, Floats, Floats], Floats]


def _table(
    matrix: Correspondence,
    sets: tuple[PointSet, PointSet],
    name: str,
    note: str,
    style: Style,
    formula: Formula,
) -> Table:
    down, across = (Axis(each.points.labels, each.weight) for each in sets)

    def fetch(rows: Positions, columns: Positions) -> pd.DataFrame:
        observed = dense(matrix.by_row[rows[:, None], columns])
        row_totals, mass = matrix.n * matrix.row_mass[rows, None], matrix.column_mass[columns]
        values = formula(observed, row_totals * mass, row_totals, matrix.n * mass)
        return pd.DataFrame(values, index=down.labels[rows], columns=across.labels[columns])

    return Table(
        name=name, rows=down, columns=across, fetch=fetch, note=note, style=style, by_cell=True
    )


def _active(
    inputs: ReportInputs, roles: Roles, name: str, note: str, style: Style, formula: Formula
) -> Table:
    sets = inputs.sets[0], inputs.sets[1]
    return _table(roles.analysed, sets, name, note, style, formula)


def _supplementary(
    inputs: ReportInputs, roles: Roles, name: str, style: Style, formula: Formula
) -> Iterator[Table]:
    """Supplementary columns too are listed one to a line."""
    for each in inputs.sets[2:]:
        side = int(each.name.endswith("columns"))
        matrix, sets = roles.supplementary[side], (each, inputs.sets[1 - side])
        yield _table(matrix, sets, f"{each.singular} {name}", "", style, formula)


def data(inputs: ReportInputs, roles: Roles) -> Iterator[Block]:
    name = "Counts" if inputs.is_counts else "Values"
    yield _active(inputs, roles, name, "", "count", lambda observed, *_: observed)
    yield from _supplementary(inputs, roles, name.lower(), "count", lambda observed, *_: observed)
    note = "Each cell as a share of the grand total."
    yield _active(
        inputs, roles, "Percentages", note, "share", lambda cell, *_: cell / roles.whole.n
    )


def profiles(inputs: ReportInputs, roles: Roles) -> Iterator[Block]:
    note = "Each cell as a share of its {}'s total.".format
    yield _active(inputs, roles, "Row profiles", note("row"), "share", lambda o, e, r, c: o / r)
    yield _active(
        inputs, roles, "Column profiles", note("column"), "share", lambda o, e, r, c: o / c
    )
    yield from _supplementary(inputs, roles, "profiles", "share", lambda o, e, r, c: o / r)


def chi_square(inputs: ReportInputs, roles: Roles) -> Iterator[Block]:
    note = "What independent rows and columns would give."
    yield _active(inputs, roles, "Expected", note, "number", lambda o, e, *_: e)
    yield _active(inputs, roles, "Observed minus expected", "", "number", lambda o, e, *_: o - e)
    if inputs.is_counts:
        note = "(Observed − expected) / √expected. Beyond ±2, a cell stands out."
        yield _active(
            inputs, roles, "Pearson residuals", note, "number", lambda o, e, *_: (o - e) / e**0.5
        )
        note = "(Observed − expected)² / expected. Over the whole table, they add up to chi-square."
        yield _active(
            inputs, roles, "Chi-square by cell", note, "number", lambda o, e, *_: (o - e) ** 2 / e
        )
    if inputs.dims:
        whole = roles.whole.n * inputs.solution.total_inertia
        note = "Each cell's share of the total inertia."
        yield _active(
            inputs,
            roles,
            "Inertia by cell",
            note,
            "share",
            lambda o, e, *_: (o - e) ** 2 / e / whole,
        )
