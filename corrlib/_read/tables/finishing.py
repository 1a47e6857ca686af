"""The last steps for any table: empty rows, repeated labels, and the frame itself."""

from typing import cast

import numpy as np
import pandas as pd
from scipy import sparse

from ..._core.messages import DataError
from ..base.arrays import Positions
from ..base.grid import Grid
from ..base.guesses import Guesses, offer
from ..base.labels import are_distinct, make_unique
from ..base.numbers import Floats, is_whole
from ..base.options import Role
from ..base.results import Reading
from ..base.wording import agree, column_letters, quote
from .cleaning.sums import Matrix
from .cleaning.table_side import Side
from .row_variables import lines_of_groups, variable


def require_two(rows: Side, columns: Side, guesses: Guesses) -> None:
    """Refuse a table that has nothing to compare. A fragment may be a single point."""
    least = 1 if guesses.given.get("fragment") else 2
    for side in sorted([rows, columns], key=lambda side: side.alive.sum()):
        left = np.flatnonzero(side.alive & ~side.is_supplementary)
        if len(left) < least:
            found = f"There are no {side.axis}s of counts"
            if len(left):
                found = f"There is only one {side.axis} of counts ({quote(side.label(left[0]))})"
            need = "at least two rows and two columns are needed"
            if least == 1:
                need = "points are added from a table of counts, not from a list of respondents"
            raise DataError(f"{found}; {need}.", cells=tuple(side.cells(left)))


def finish_table(
    values: Matrix, rows: Side, columns: Side, guesses: Guesses, unit: str | None, grid: Grid
) -> Reading:
    """Build the reading. `unit` says what the cells are if they are known not to be counts."""
    fragment = guesses.given.get("fragment")
    down, along = ((side.alive & ~side.is_supplementary).astype(float) for side in (rows, columns))
    row_sums, column_sums = values @ along, down @ values
    if rows.alive.any() and columns.alive.any() and not row_sums[rows.alive].any():
        raise DataError("Every count in the table is zero.")
    for side, sums in (rows, row_sums), (columns, column_sums):
        empty = np.flatnonzero(side.alive & (sums == 0))
        if len(empty) and not fragment:
            side.alive[empty] = False
            side.roles |= dict.fromkeys(empty.tolist(), ("ignored", "It has no count above zero."))
            holds, was = agree(len(empty), "holds", "hold"), agree(len(empty), "was", "were")
            text = f"{side.describe(empty)} {holds} no counts above zero and {was} set aside."
            guesses.tell(text, cells=side.cells(empty))
    require_two(rows, columns, guesses)
    values, index, kept_rows = _select(values, rows, guesses)
    values, header, kept_columns = _select(values.T, columns, guesses)
    values = values.T
    if min(values.shape) < 2 and not fragment:
        raise DataError("Adding up the repeated labels leaves fewer than two rows or columns.")
    if min(values.shape) == 2 and not fragment:
        guesses.tell(
            f"A table with two {'columns' if values.shape[1] == 2 else 'rows'} has only one "
            "dimension; the points lie on a line."
        )
    extra_rows, extra_columns = (
        rows.is_supplementary[kept_rows],
        columns.is_supplementary[kept_columns],
    )
    active = values[~extra_rows][:, ~extra_columns] if extra_columns.any() else values
    is_counts = _judge_counts(active, unit, guesses)
    if extra_rows.any() and isinstance(values, np.ndarray):
        values[np.ix_(extra_rows, extra_columns)] = np.nan
    if not columns.runs_down:
        _record_roles(columns, guesses)
    if isinstance(values, np.ndarray):
        frame = pd.DataFrame(values, index=index, columns=header, copy=False)
    else:
        frame = pd.DataFrame.sparse.from_spmatrix(values, index, header)  # type: ignore[attr-defined]
    return Reading(
        kind="table",
        frame=frame,
        active=pd.DataFrame(),
        notices=guesses.questions_first(),
        options=guesses.in_effect(),
        is_counts=is_counts,
        roles=guesses.role_table(),
        row_variables=_row_variables(grid, rows, kept_rows, index, guesses),
        supplementary_rows=index[extra_rows].tolist(),
        supplementary_columns=header[extra_columns].tolist(),
    )


def _record_roles(columns: Side, guesses: Guesses) -> None:
    for index in np.flatnonzero(
        columns.is_supplementary & columns.alive & ~columns.is_fixed
    ).tolist():
        columns.roles[index] = "supplementary", "It has no values in the supplementary rows."
    usual: tuple[Role, str] = "count", "No sign was found that it holds anything else."
    for index, position in enumerate(columns.positions.tolist()):
        guesses.roles[position] = columns.typed[index], *columns.roles.get(index, usual)


def _row_variables(
    grid: Grid, rows: Side, kept: Positions, index: "pd.Index[str]", guesses: Guesses
) -> pd.DataFrame:
    found = {j: name for j, (name, role, _) in guesses.roles.items() if role == "row_variable"}
    names = make_unique([found[j] or column_letters(j) for j in sorted(found)])
    decimal = "," if guesses.in_effect().get("decimal") == "," else "."
    columns = {}
    for name, j in zip(names, sorted(found), strict=True):
        lines = lines_of_groups(grid, rows.positions, j) if j < rows.anchor else rows.positions
        columns[name] = variable(grid, lines[kept], j, decimal)
    return pd.DataFrame(columns, index=index)


def _select(
    values: Matrix, side: Side, guesses: Guesses
) -> tuple[Matrix, "pd.Index[str]", Positions]:
    """Keep the rows of `values` that are left, under distinct labels. Also say which they are."""
    kept = np.flatnonzero(side.alive)
    if len(kept) < len(side.alive):
        values = values[kept]
    final = side.final_labels(guesses)
    if are_distinct(final):
        return values, pd.Index(pd.array(final, dtype="str"), name=side.name), kept
    labels = final.to_pylist()
    if groups := side.tell_duplicates(labels, guesses):
        targets = np.repeat(np.arange(len(groups)), [len(group) for group in groups])
        adder = sparse.csr_array((np.ones(len(labels)), (targets, np.concatenate(groups))))
        values, labels = cast(Matrix, adder @ values), [labels[group[0]] for group in groups]
        kept = kept[[group[0] for group in groups]]
    return values, pd.Index(make_unique(labels), name=side.name), kept


def _judge_counts(values: Matrix, unit: str | None, guesses: Guesses) -> bool:
    cells: Floats = values if isinstance(values, np.ndarray) else values.data
    whole = is_whole(cells)
    if unit is None and min(values.shape) > 1:
        for axis, lines in ("column", values.T), ("row", values):
            is_possible = lines.shape[0] > 2 and cells[:1000].max() <= 102
            slack = 1.5 if whole else 0.5
            if is_possible and np.allclose(lines.sum(axis=1), 100, rtol=0, atol=slack):
                unit = f"percentages (each {axis} adds up to 100)"
    if unit is None and isinstance(values, np.ndarray) and min(values.shape) > 2:
        for axis, ranks in ("column", values.T), ("row", values):
            size = ranks.shape[1]
            if 3 < size == ranks[0].max() and (np.sort(ranks) == np.arange(size) + 1).all():
                unit = f"ranks (each {axis} is a ranking)"
    if unit is None and not whole:
        unit = "not whole numbers"
    is_counts = guesses.used["is_counts"] = guesses.given.get("is_counts", unit is None)
    if unit and not is_counts:
        guesses.tell(
            f"The cells are {unit}, so they were not taken for counts, and a chi-square test "
            "does not apply.",
            offer("Treat them as counts", is_counts=True),
        )
    return is_counts
