"""The sections with a number for each cell of the table."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import pandas as pd

from ..._core.correspondence import Correspondence
from ..._core.labels import Floats, Positions, side_of_set
from ..._core.roles import Roles
from ..._core.table import dense
from ..._report.content import Axis, Block, Style, Table
from ..._report.inputs import PointSet, ReportInputs


class _Cells(NamedTuple):
    """A block of a table's cells."""

    observed: Floats
    expected: Floats
    row_totals: Floats
    column_totals: Floats

    @property
    def excess(self) -> Floats:
        return self.observed - self.expected


Formula = Callable[[_Cells], Floats]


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
        values = formula(_Cells(observed, row_totals * mass, row_totals, matrix.n * mass))
        return pd.DataFrame(values, index=down.labels[rows], columns=across.labels[columns])

    return Table(
        name=name, rows=down, columns=across, fetch=fetch, note=note, style=style, by_cell=True
    )


def _active_tables(
    inputs: ReportInputs, roles: Roles
) -> Callable[[str, str, Style, Formula], Table]:
    return partial(_table, roles.analysed, (inputs.sets[0], inputs.sets[1]))


def _supplementary(
    inputs: ReportInputs, roles: Roles, name: str, style: Style, formula: Formula
) -> Iterator[Table]:
    """A table for each supplementary set, with a line for each of its points."""
    for each in inputs.sets[2:]:
        side = side_of_set(each.id)
        matrix, sets = roles.supplementary[side], (each, inputs.sets[1 - side])
        yield _table(matrix, sets, f"{each.singular} {name}", "", style, formula)


def data(inputs: ReportInputs, roles: Roles) -> Iterator[Block]:
    table = _active_tables(inputs, roles)
    name = "Counts" if inputs.is_counts and roles.is_counts else "Values"
    yield table(name, "", "count", lambda c: c.observed)
    yield from _supplementary(inputs, roles, name.lower(), "count", lambda c: c.observed)
    note = "Each cell as a share of the grand total."
    yield table("Percentages", note, "share", lambda c: c.observed / roles.whole.n)


def profiles(inputs: ReportInputs, roles: Roles) -> Iterator[Block]:
    table = _active_tables(inputs, roles)
    note = "Each cell as a share of its {}'s total.".format
    yield table("Row profiles", note("row"), "share", lambda c: c.observed / c.row_totals)
    yield table("Column profiles", note("column"), "share", lambda c: c.observed / c.column_totals)
    yield from _supplementary(
        inputs, roles, "profiles", "share", lambda c: c.observed / c.row_totals
    )


def chi_square(inputs: ReportInputs, roles: Roles) -> Iterator[Block]:
    table = _active_tables(inputs, roles)
    note = "What independent rows and columns would give."
    yield table("Expected", note, "number", lambda c: c.expected)
    yield table("Observed minus expected", "", "number", lambda c: c.excess)
    if inputs.is_counts and roles.is_counts:
        note = "(Observed − expected) / √expected. They are no test: among many cells, chance "
        note += "takes some beyond ±2."
        yield table("Pearson residuals", note, "number", lambda c: c.excess / c.expected**0.5)
        note = "(Observed − expected)² / expected. Over the whole table, they add up to chi-square."
        yield table("Chi-square by cell", note, "number", lambda c: c.excess**2 / c.expected)
    if inputs.dims:
        whole = roles.whole.n * inputs.solution.total_inertia
        note = "Each cell's share of the total inertia."
        yield table("Inertia by cell", note, "share", lambda c: c.excess**2 / c.expected / whole)
