"""Chi-square distances between profiles, over all dimensions."""

from collections.abc import Hashable, Sequence

import numpy as np
import pandas as pd
from scipy import sparse

from .correspondence import Correspondence
from .labels import Floats, as_label, is_whole, labelled, quote
from .messages import DataError
from .table import dense

_MOST_POINTS = 5000


def one_point(row: Hashable | None, column: Hashable | None) -> tuple[int, str]:
    """The side (0 for a row) and the label of the point that a call names."""
    if (row is None) == (column is None):
        raise DataError("Name one point, as row= or as column=.")
    return (0, as_label(row)) if column is None else (1, as_label(column))


def find_point(sets: Sequence[Correspondence], label: str, side: int) -> tuple[Correspondence, int]:
    """The set that holds a label, and the label's position in it."""
    for matrix in sets:
        if label in matrix.table.rows:
            return matrix, int(matrix.table.rows.get_indexer(pd.Index([label]))[0])
    raise DataError(f"There is no {('row', 'column')[side]} called {quote([label])}.")


def _labels(sets: Sequence[Correspondence]) -> pd.Index:
    return sets[0].table.rows.append(sets[1].table.rows)


def _profile(matrix: Correspondence, row: int) -> Floats:
    counts: Floats = dense(matrix.by_row[[row]])[0]
    return counts / float(matrix.n * matrix.row_mass[row])


def _distances_from(sets: Sequence[Correspondence], profile: Floats) -> Floats:
    """Each point's distance from a profile, as |a|² + |b|² − 2a·b to keep a table sparse."""
    mass = sets[0].column_mass
    direction = (profile - mass) / mass
    squares = [
        matrix.inertias[0] / matrix.row_mass - 2 * matrix.average(direction[:, None])[:, 0]
        for matrix in sets
        if matrix.shape[0]
    ]
    apart: Floats = np.sqrt((np.concatenate(squares) + direction**2 @ mass).clip(min=0))
    return apart


def neighbours(sets: Sequence[Correspondence], label: str, side: int, count: int) -> pd.Series:
    if not is_whole(count) or count < 1:
        raise DataError(f"count must be a whole number from 1 up; got {count!r}.")
    apart = pd.Series(
        _distances_from(sets, _profile(*find_point(sets, label, side))),
        _labels(sets),
        name="distance",
    )
    return apart.drop(label).sort_values(kind="stable").head(count)


def distances(sets: Sequence[Correspondence]) -> pd.DataFrame:
    labels = _labels(sets)
    if len(labels) > _MOST_POINTS:
        raise DataError(
            f"The distances between {len(labels):,} points are too many to list (the limit is "
            f"{_MOST_POINTS:,} points). Ask for one point's neighbours."
        )
    filled = [matrix for matrix in sets if matrix.shape[0]]
    if sets[0].is_sparse:
        counts = sparse.vstack([sparse.csr_array(m.by_row) for m in filled], format="csr")
        totals = np.concatenate([m.n * m.row_mass for m in filled])
        scaled = sparse.csr_array(counts.multiply(1 / np.sqrt(sets[0].column_mass)))
        products = (scaled @ scaled.T).toarray() / np.outer(totals, totals)
    else:
        centred = np.vstack([m.residuals() / np.sqrt(m.row_mass)[:, None] for m in filled])
        products = centred @ centred.T
    lengths = products.diagonal()
    squares = (lengths[:, None] + lengths - products - products.T).clip(min=0)
    np.fill_diagonal(squares, 0)
    return labelled(np.sqrt(squares), labels, labels)
