"""Profiles, expected counts and Pearson residuals, of a whole table or of a part."""

import numpy as np
import pandas as pd

from ..._core.correspondence import Correspondence
from ..._core.labels import Positions, quote
from ..._core.messages import DataError
from ..._core.roles import Labels
from ..._core.table import dense

STATISTICS = ("row_profiles", "column_profiles", "expected", "standardised_residuals")
_MOST_CELLS = 10**8


def tabulate(
    matrix: Correspondence, statistic: str, rows: Labels | None, columns: Labels | None
) -> pd.DataFrame:
    """Only the cells that are asked for are made dense."""
    if statistic not in STATISTICS:
        raise DataError(f"statistic must be one of {', '.join(STATISTICS)}; got {statistic!r}.")
    table = matrix.table
    down, across = (
        label_positions(table.rows, rows, "row"),
        label_positions(table.columns, columns, "column"),
    )
    if matrix.is_sparse and len(down) * len(across) > _MOST_CELLS:
        raise DataError(
            f"{len(down):,} × {len(across):,} cells are too many to hold at once. Use tabulate "
            "with some of the rows or columns."
        )
    row_totals = matrix.n * matrix.row_mass[down, None]
    column_mass = matrix.column_mass[across]
    values = expected = row_totals * column_mass
    if statistic != "expected":
        observed = dense(matrix.by_row[down][:, across])
        if statistic == "row_profiles":
            values = observed / row_totals
        elif statistic == "column_profiles":
            values = observed / (matrix.n * column_mass)
        else:
            values = (observed - expected) / np.sqrt(expected)
    return pd.DataFrame(values, index=table.rows[down], columns=table.columns[across], copy=False)


def label_positions(labels: pd.Index, chosen: Labels | None, noun: str) -> Positions:
    if chosen is None:
        return np.arange(len(labels))
    names = pd.Index([chosen] if isinstance(chosen, str) else list(map(str, chosen)), dtype="str")
    positions = labels.get_indexer(names)
    if (positions < 0).any():
        raise DataError(f"The analysed table has no {noun} called {quote(names[positions < 0])}.")
    return positions
