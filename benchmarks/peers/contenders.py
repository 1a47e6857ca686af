"""The work that is timed: a fit with five dimensions, and both sets of coordinates.

Libraries are imported where they are used, so that no process holds another's.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from .measuring import COMPARED, N_DIMS, Answer


def corrlib_table(table: Any) -> Answer:
    import corrlib

    fit = corrlib.ca(table, n_dims=N_DIMS)
    return Answer(fit.eigenvalues, (fit.rows.principal, fit.columns.principal))


def prince_table(table: pd.DataFrame) -> Answer:
    import prince

    fit = prince.CA(n_components=N_DIMS, random_state=0).fit(table)
    return Answer(fit.eigenvalues_, (fit.row_coordinates(table), fit.column_coordinates(table)))


def svd_table(table: pd.DataFrame) -> Answer:
    shares = table.to_numpy() / table.to_numpy().sum()
    rows, columns = np.sqrt(shares.sum(axis=1))[:, None], np.sqrt(shares.sum(axis=0))[:, None]
    root = rows * columns.T
    left, values, right = np.linalg.svd(shares / root - root, full_matrices=False)
    sets = (left * values / rows)[:, :N_DIMS], (right.T * values / columns)[:, :N_DIMS]
    return Answer(values[:N_DIMS] ** 2, sets)


def arpack_table(counts: Any) -> Answer:
    """SciPy's svds with implicit centring: no checks, no labels and no total inertia."""
    from scipy.sparse.linalg import LinearOperator, svds

    n, flipped = counts.sum(), counts.T
    rows, columns = np.sqrt(counts.sum(axis=1) / n), np.sqrt(counts.sum(axis=0) / n)

    def times(vector: Any) -> Any:
        vector = vector.ravel()
        return counts @ (vector / columns) / (n * rows) - rows * (columns * vector).sum()

    def transposed_times(vector: Any) -> Any:
        vector = vector.ravel()
        return flipped @ (vector / rows) / (n * columns) - columns * (rows * vector).sum()

    operator: Any = LinearOperator(counts.shape, times, transposed_times, dtype=np.float64)
    left, values, right = svds(operator, k=N_DIMS, rng=0)
    order = np.argsort(-values)
    sets = (
        (left * values / rows[:, None])[:, order],
        (right.T * values / columns[:, None])[:, order],
    )
    return Answer(values[order] ** 2, sets)


def corrlib_survey(cases: pd.DataFrame) -> Answer:
    import corrlib

    fit = corrlib.mca(cases, n_dims=N_DIMS)
    return Answer(fit.eigenvalues, (fit.individuals.principal, fit.categories.principal))


def prince_survey(cases: pd.DataFrame) -> Answer:
    import prince

    fit = prince.MCA(n_components=N_DIMS, random_state=0).fit(cases)
    return Answer(fit.eigenvalues_, (fit.row_coordinates(cases), fit.column_coordinates(cases)))


def svd_survey(cases: pd.DataFrame) -> Answer:
    """The full SVD of the indicator table's residuals, by way of their QR factor in blocks."""
    n, q = cases.shape
    codes = cases.to_numpy() - 1
    shares = np.concatenate([np.bincount(column, minlength=5) for column in codes.T]) / n

    def residuals(block: Any) -> Any:
        return (np.eye(5)[block].reshape(len(block), -1) - shares) / np.sqrt(n * q * shares)

    factors = [np.linalg.qr(residuals(codes[at : at + 5000]), "r") for at in range(0, n, 5000)]
    _, values, right = np.linalg.svd(np.vstack(factors), full_matrices=False)
    values, axes = values[:N_DIMS], right[:N_DIMS].T
    rows = residuals(codes[:COMPARED]) @ axes * np.sqrt(n)
    return Answer(values**2, (rows, axes * values / np.sqrt(shares / q)[:, None]))


def corrlib_categories(cases: pd.DataFrame | Path) -> Answer:
    import corrlib

    fit = corrlib.mca(cases, n_dims=N_DIMS)
    return Answer(fit.eigenvalues, (fit.categories.principal,))


def corrlib_bootstrap(work: tuple[pd.DataFrame, int]) -> Answer:
    """It also turns each replicate onto the fit and sums up the clouds, which no peer does."""
    import corrlib

    table, replicates = work
    fit = corrlib.ca(table, n_dims=N_DIMS)
    return Answer(fit.bootstrap(replicates, seed=0, dims=range(1, N_DIMS + 1)).eigenvalues)


def _replicates(table: pd.DataFrame, replicates: int) -> Iterator[pd.DataFrame]:
    """The tables that corrlib draws from seed 0, so that the answers can be compared."""
    random, counts = np.random.default_rng(0).spawn(1)[0], table.to_numpy()
    for drawn in random.multinomial(counts.sum(), counts.ravel() / counts.sum(), replicates):
        yield pd.DataFrame(drawn.reshape(table.shape), table.index, table.columns)


def prince_bootstrap(work: tuple[pd.DataFrame, int]) -> Answer:
    return Answer([prince_table(table).eigenvalues for table in _replicates(*work)])


def svd_bootstrap(work: tuple[pd.DataFrame, int]) -> Answer:
    return Answer([svd_table(table).eigenvalues for table in _replicates(*work)])
