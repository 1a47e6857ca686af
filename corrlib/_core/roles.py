"""Split a table by the roles of its rows and columns: active, supplementary, subset or empty."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from .caching import cached_property
from .correspondence import Correspondence
from .labels import Floats, choose, quote
from .messages import DataError, Notice
from .table import Mask, Table, TableLike, as_table, stored, with_labels
from .totals import total_notices

Labels = Iterable[Hashable]

# Products of two masses, and their reciprocals, must stay within floating point.
_SMALLEST_MASS = 1e-150


@dataclass(frozen=True, eq=False)
class Margin:
    """The rows, or the columns, of the user's table.

    `active` marks those of `labels` that have a mass, and `analysed` those of the active ones
    that are in the subset.
    """

    noun: str
    labels: pd.Index
    active: Mask
    analysed: Mask
    mass: Floats

    def centre(self, points: Table, n: float) -> Correspondence:
        """Prepare points of the other set for projection, given their counts in the active ones."""
        mass = points.row_totals() / n
        _check_range(mass, points.rows)
        return Correspondence(points.take(columns=self.analysed), n, mass, self.mass[self.analysed])

    def align(self, data: "TableLike | pd.Series", n: float) -> Correspondence:
        """Prepare new points of the other set for projection, matching their cells by label."""
        across = self.noun == "column"
        other = "row" if across else "column"
        data = with_labels(data)
        if isinstance(data, pd.Series):
            data = data.to_frame().T if across else data.to_frame()
        elif isinstance(data, np.ndarray | list | tuple) and all(map(np.isscalar, data)):
            data = np.reshape(np.asarray(data), (1, -1) if across else (-1, 1))
        given = as_table(data)
        given = given if across else given.transposed
        needed = self.labels[self.active]
        if not isinstance(data, pd.DataFrame):
            if len(given.columns) not in (len(needed), len(self.labels)):
                raise DataError(
                    f"Each new {other} needs {len(needed)} numbers, one for each active "
                    f"{self.noun}; got {len(given.columns)}."
                )
            names = needed if len(given.columns) == len(needed) else self.labels
            given = Table(given.counts, given.rows, names)

        problems = []
        if len(unknown := given.columns.difference(self.labels, sort=False)):
            problems.append(f"The fitted table has no {self.noun} called {quote(unknown)}.")
        if len(absent := needed.difference(given.columns, sort=False)):
            problems.append(f"The new {other}s have no value for {quote(absent)}.")
        if problems:
            raise DataError(" ".join(problems))
        points = Table(given.counts[:, given.columns.get_indexer(needed)], given.rows, needed)
        (points if across else points.transposed).check()
        if len(empty := points.rows[points.row_totals() == 0]):
            raise DataError(
                f"Cannot place {quote(empty)}: there are only zeros in the active {self.noun}s."
            )
        return self.centre(points, n)


@dataclass(frozen=True, eq=False)
class Roles:
    """A table split by role.

    `whole` is the active table, and `analysed` is its subset, or the same if there is none.
    `supplementary` holds the rows, then the columns transposed to one column a row.
    """

    rows: Margin
    columns: Margin
    whole: Correspondence
    analysed: Correspondence
    supplementary: tuple[Correspondence, Correspondence]
    notices: tuple[Notice, ...]

    @property
    def is_subset(self) -> bool:
        return self.analysed is not self.whole

    @cached_property
    def is_counts(self) -> bool:
        values = stored(self.whole.table.counts)
        return bool((values == np.rint(values)).all())

    def profiles(self, side: int) -> tuple[Correspondence, Correspondence]:
        """The active and the supplementary points of the rows (0) or the columns (1)."""
        return self.analysed.transposed if side else self.analysed, self.supplementary[side]


def assign_roles(
    table: Table,
    supplementary: tuple[Labels | None, Labels | None] = (None, None),
    subsets: tuple[Labels | None, Labels | None] = (None, None),
) -> Roles:
    """Check the table, set its empty rows and columns aside, and separate the rest."""
    extra_rows = _supplementary(table.rows, supplementary[0], "row")
    extra_columns = _supplementary(table.columns, supplementary[1], "column")
    whole = table.take(~extra_rows, ~extra_columns).check()
    _check_size(whole, "active " if extra_rows.any() or extra_columns.any() else "")
    row_totals, column_totals = whole.row_totals(), whole.transposed.row_totals()
    with np.errstate(over="ignore"):
        n = float(row_totals.sum())
    if n == 0:
        raise DataError("Every active cell of the table is zero, so there is nothing to analyse.")
    if not _SMALLEST_MASS < n < np.inf:
        size = "large" if n > 1 else "small"
        raise DataError(f"The table's numbers are too {size} to work with. Use another unit.")
    notices = [
        *_empty_notices(whole.rows[row_totals == 0], "row", bool(extra_columns.any())),
        *_empty_notices(whole.columns[column_totals == 0], "column", bool(extra_rows.any())),
        *total_notices(whole, row_totals, column_totals),
    ]
    whole = whole.take(row_totals > 0, column_totals > 0)
    _check_size(whole, "non-empty ")
    rows = _margin("row", table.rows, extra_rows, row_totals, n, subsets[0])
    columns = _margin("column", table.columns, extra_columns, column_totals, n, subsets[1])

    placed = []
    more_rows = table.take(extra_rows, columns.active).check()
    # Narrow to the few supplementary columns first, so that the table is not copied.
    more_columns = table.take(columns=extra_columns).take(rows.active).check().transposed
    for points, margin, noun in ((more_rows, columns, "row"), (more_columns, rows, "column")):
        filled = points.row_totals() > 0
        notices += _empty_notices(points.rows[~filled], noun, True, "supplementary ")
        placed.append(margin.centre(points.take(filled), n))

    analysed = complete = Correspondence(whole, n, rows.mass, columns.mass)
    if not (rows.analysed.all() and columns.analysed.all()):
        part = whole.take(rows.analysed, columns.analysed)
        analysed = Correspondence(part, n, rows.mass[rows.analysed], columns.mass[columns.analysed])
    return Roles(rows, columns, complete, analysed, (placed[0], placed[1]), tuple(notices))


def _supplementary(labels: pd.Index, chosen: Labels | None, noun: str) -> Mask:
    return choose(labels, () if chosen is None else chosen, f"supplementary_{noun}s", noun)


def _margin(
    noun: str, labels: pd.Index, extra: Mask, totals: Floats, n: float, subset: Labels | None
) -> Margin:
    active = ~extra
    active[~extra] = totals > 0
    mass = totals[totals > 0] / n
    _check_range(mass, labels if active.all() else labels[active])
    if subset is None:
        return Margin(noun, labels, active, np.ones(len(mass), dtype=bool), mass)
    analysed = choose(labels, subset, f"subset_{noun}s", noun)[active]
    if not analysed.any():
        raise DataError(f"subset_{noun}s must name at least one active {noun} that is not empty.")
    return Margin(noun, labels, active, analysed, mass)


def _check_size(table: Table, kind: str) -> None:
    for labels, noun in ((table.rows, "row"), (table.columns, "column")):
        if len(labels) < 2:
            has = f"only one, {quote(labels)}" if len(labels) else "none"
            raise DataError(
                f"Correspondence analysis needs at least two {kind}{noun}s; this table has {has}."
            )


def _check_range(mass: Floats, labels: pd.Index) -> None:
    if (extreme := (mass < _SMALLEST_MASS) | (mass > 1 / _SMALLEST_MASS)).any():
        raise DataError(
            f"The numbers of {quote(labels[extreme])} are too far in size from the rest of the "
            "table to work with."
        )


def _empty_notices(labels: pd.Index, noun: str, in_part: bool, kind: str = "") -> list[Notice]:
    if not len(labels):
        return []
    where = f" in the active {'column' if noun == 'row' else 'row'}s" if in_part else ""
    if len(labels) == 1:
        text = f"The {kind}{noun} {quote(labels)} holds only zeros{where} and was set aside."
    else:
        text = f"The {kind}{noun}s {quote(labels)} hold only zeros{where} and were set aside."
    return [Notice(text=text)]
