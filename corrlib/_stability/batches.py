"""Many variants of one table, decomposed a batch at a time."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from scipy import sparse

from .._core.correspondence import Correspondence
from .._core.decomposition import decompose
from .._core.labels import Floats, is_whole
from .._core.messages import DataError
from .._core.roles import Roles
from .._core.table import Table

Progress = Callable[[int, int], None]

MOST_REPLICATES = 10_000
#: How many numbers a batch of tables holds. It bounds the memory, however many replicates.
BATCH_NUMBERS = 2**19
# With both sides longer than this, finding only the leading dimensions beats batching.
_LONGEST_BATCHED = 80
# Cross-products hold squares, so a singular value below this is their rounding error.
_NOISE = 1e-7


class Fits(NamedTuple):
    """Fits of a batch, with the replicate as first axis. An empty point has all zeros."""

    singular_values: Floats
    masses: tuple[Floats, Floats]
    standard: tuple[Floats, Floats]


def check_draws(replicates: int, seed: int) -> None:
    if not is_whole(replicates) or not 2 <= replicates <= MOST_REPLICATES:
        raise DataError(
            f"replicates must be a whole number from 2 to {MOST_REPLICATES:,}; got {replicates!r}."
        )
    if not is_whole(seed) or seed < 0:
        raise DataError(f"seed must be a whole number from 0 up; got {seed!r}.")


def require_counts(is_counts: bool, what: str) -> None:
    if not is_counts:
        raise DataError(
            f"{what} needs counts. From percentages or other numbers that are not whole, there "
            "is no telling how large the sample was."
        )


def batch_sizes(
    total: int, numbers_each: int, progress: Progress | None, most: int = MOST_REPLICATES
) -> Iterator[int]:
    """Split the work, and report when each batch has been done."""
    size = max(1, min(most, BATCH_NUMBERS // numbers_each))
    for start in range(0, total, size):
        yield min(size, total - start)
        if progress:
            progress(min(start + size, total), total)


def is_batched(matrix: Correspondence) -> bool:
    return not matrix.is_sparse and min(matrix.shape) <= _LONGEST_BATCHED


def reciprocal(values: Floats) -> Floats:
    """1 / x, or 0 where x is 0."""
    return np.divide(1, values, out=np.zeros(values.shape), where=values > 0)


def residuals_of(tables: Floats, roles: Roles) -> tuple[Floats, tuple[Floats, Floats]]:
    """S for each variant of the active table, cut down to any subset, and the masses."""
    shares = tables * reciprocal(tables.sum(axis=(1, 2), keepdims=True))
    rows, columns = roles.rows.analysed, roles.columns.analysed
    masses = shares.sum(axis=2)[:, rows], shares.sum(axis=1)[:, columns]
    if not (rows.all() and columns.all()):
        shares = shares[:, rows][:, :, columns]
    root = np.sqrt(masses[0])[:, :, None] * np.sqrt(masses[1])[:, None, :]
    return shares * reciprocal(root) - root, masses


def fit_batch(tables: Floats, roles: Roles, n_dims: int) -> Fits:
    """Fit dense variants all at once, from their smaller cross-products."""
    residuals, masses = residuals_of(tables, roles)
    wide = residuals.shape[1] < residuals.shape[2]
    tall = residuals.mT if wide else residuals
    squares, vectors = np.linalg.eigh(tall.mT @ tall)
    values = np.sqrt(squares[:, : -n_dims - 1 : -1].clip(min=0))
    values[values < _NOISE] = 0
    short = vectors[:, :, : -n_dims - 1 : -1] * (values > 0)[:, None, :]
    long = tall @ short * reciprocal(values)[:, None, :]
    left, right = (short, long) if wide else (long, short)
    rows, columns = (reciprocal(np.sqrt(mass))[:, :, None] for mass in masses)
    return Fits(values, masses, (left * rows, right * columns))


def fit_one(counts: "Floats | sparse.csr_array", roles: Roles, n_dims: int) -> Fits:
    """Fit one large variant, as a batch of one."""
    table = Table(counts, roles.whole.table.rows, roles.whole.table.columns)
    totals = table.row_totals(), table.transposed.row_totals()
    n, analysed = float(totals[0].sum()), (roles.rows.analysed, roles.columns.analysed)
    masses = [total[inside] / (n or 1) for total, inside in zip(totals, analysed, strict=True)]
    filled = [mass > 0 for mass in masses]
    values = np.zeros((1, n_dims))
    rows, columns = (np.zeros((1, len(mass), n_dims)) for mass in masses)
    if all(each.any() for each in filled):
        part = table.take(*analysed).take(*filled)
        fit = decompose(Correspondence(part, n, masses[0][filled[0]], masses[1][filled[1]]), n_dims)
        values[0, : fit.n_dims] = fit.singular_values
        rows[0, filled[0], : fit.n_dims] = fit.row_standard
        columns[0, filled[1], : fit.n_dims] = fit.column_standard
    return Fits(values, (masses[0][None], masses[1][None]), (rows, columns))
