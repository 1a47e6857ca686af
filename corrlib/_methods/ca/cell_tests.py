"""Exact tests of single cells, given the totals of the whole active table."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..._core.correspondence import Correspondence
from ..._core.labels import Floats
from ..._core.messages import DataError
from ..._core.roles import Labels
from ..._core.table import dense
from ..._stability.chance import SIGNIFICANCE
from .tabulation import label_positions

_MOST_CELLS = 10**6


def cell_p_values(
    matrix: Correspondence, rows: Labels | None, columns: Labels | None
) -> pd.DataFrame:
    table = matrix.table
    down = label_positions(table.rows, rows, "row")
    across = label_positions(table.columns, columns, "column")
    if len(down) * len(across) > _MOST_CELLS:
        raise DataError(
            f"{len(down):,} × {len(across):,} cells are too many to test at once; the most is "
            f"{_MOST_CELLS:,}. Give some of the rows or columns."
        )
    observed = dense(matrix.by_row[down][:, across])
    values = _p_values(observed, matrix.row_mass[down, None], matrix.column_mass[across], matrix.n)
    return pd.DataFrame(values, index=table.rows[down], columns=table.columns[across])


def _p_values(observed: Floats, row_mass: Floats, column_mass: Floats, n: float) -> Floats:
    """Twice the hypergeometric tail on the observed side, and at most 1."""
    from scipy.stats import hypergeom  # slow to import

    row_total, column_total = np.rint(n * row_mass), np.rint(n * column_mass)
    # Too few in a cell are too many in the rest of its row, so one tail serves for both.
    above = observed * n > row_total * column_total
    count = np.where(above, observed, row_total - observed)
    marked = np.where(above, column_total, n - column_total)
    tail: Floats = np.asarray(hypergeom.sf(count - 1, round(n), marked, row_total))
    return np.minimum(1, 2 * tail)


def first_beyond_chance(matrix: Correspondence, cells: pd.DataFrame, count: int) -> pd.DataFrame:
    """The first `count` of `cells` that survive Bonferroni's correction for all the table's."""
    level = SIGNIFICANCE / (matrix.shape[0] * matrix.shape[1])
    observed = cells["observed"].to_numpy()
    masses = matrix.row_mass[cells["row"]], matrix.column_mass[cells["column"]]
    survives = _surely_under(level, observed, *masses, matrix.n)
    # The bound settles plain cases, and saves them the time that scipy.stats takes to load.
    if not survives[:count].all():
        doubt = ~survives
        exact = _p_values(observed[doubt], masses[0][doubt], masses[1][doubt], matrix.n)
        survives[doubt] = exact <= level
    return cells[survives].iloc[:count]


def _surely_under(
    level: float, observed: Floats, row_mass: Floats, column_mass: Floats, n: float
) -> NDArray[np.bool_]:
    """Chernoff's bound for the binomial, which holds without replacement too (Hoeffding, 1963)."""
    from scipy.special import rel_entr  # slow to import

    draws, share = np.rint(n * np.minimum(row_mass, column_mass)), np.maximum(row_mass, column_mass)
    exponent = rel_entr(observed, draws * share) + rel_entr(draws - observed, draws * (1 - share))
    return np.asarray(exponent >= np.log(2 / level))
