"""The centred table that every method decomposes, without ever forming it.

With P = counts / n and masses r and c, T = P / rc′ holds the ratios of observed to expected
counts and S = (P − rc′) / √(rc′) the standardised residuals.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from .caching import PickledWithoutCache, cached_property
from .labels import Floats, Positions
from .table import Table, dense

# A distance or singular value below this is rounding error. Both are free of the table's units.
ROUNDING = 1e-12
BLOCK_CELLS = 2**18


@dataclass(frozen=True, eq=False)
class Correspondence(PickledWithoutCache):
    """Counts, with the total and masses that centre them.

    The masses need not be the margins of the counts. In a subset they come from the whole table,
    and supplementary rows take the column masses of the active ones.
    """

    table: Table
    n: float
    row_mass: Floats
    column_mass: Floats

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.row_mass), len(self.column_mass)

    @property
    def is_sparse(self) -> bool:
        return not isinstance(self.table.counts, np.ndarray)

    @cached_property
    def transposed(self) -> "Correspondence":
        return Correspondence(self.table.transposed, self.n, self.column_mass, self.row_mass)

    @cached_property
    def by_row(self) -> "Floats | sparse.csr_array":
        """The counts, stored so that taking a row does not read the others."""
        counts = self.table.counts
        if isinstance(counts, np.ndarray):
            return counts
        compressed = counts.tocsr()
        compressed.sort_indices()
        return compressed

    def average(self, columns: Floats) -> Floats:
        """(T − 1) Dc Y: each row's centred profile times the columns' coordinates Y."""
        counts = self.table.counts
        # BLAS is quicker with a few long lines than with many short ones.
        averages: Floats = (
            (columns.T @ counts.T).T if isinstance(counts, np.ndarray) else counts @ columns
        )
        averages /= (self.n * self.row_mass)[:, None]
        averages -= self.column_mass @ columns
        return averages

    def change_of_cross(self, rows: Positions, steps: Floats) -> Floats:
        """How much (T − 1)′ Dr X changes when these rows of X change by these steps."""
        totals: Floats = self.by_row[rows].T @ steps
        return totals / (self.n * self.column_mass)[:, None] - self.row_mass[rows] @ steps

    def residuals(self, rows: slice | Positions = slice(None)) -> Floats:
        """These rows of S, as an array."""
        mass = self.row_mass[rows, None]
        block: Floats = dense(self.by_row[rows]) * (1 / (self.n * mass))
        block -= self.column_mass
        block *= np.sqrt(mass)
        block *= 1 / np.sqrt(self.column_mass)
        return block

    def blocks(self, least: int = 1) -> Iterator[slice]:
        """Slices of rows that are small enough to work on as arrays."""
        height = max(least, BLOCK_CELLS // max(1, self.shape[1]))
        return (slice(start, start + height) for start in range(0, self.shape[0], height))

    def observed(self, rows: Positions, columns: Positions) -> Floats:
        """The counts in these cells."""
        counts = self.by_row
        if isinstance(counts, np.ndarray):
            return counts[rows, columns]
        if counts.nnz == 0:
            return np.zeros(len(rows))
        # Bisect all the rows at once. SciPy's own look-up reads the whole row of each cell.
        low, end = counts.indptr[rows].astype(np.intp), counts.indptr[rows + 1]
        high = end.astype(np.intp)
        while (searching := low < high).any():
            middle = (low + high) // 2
            before = searching & (counts.indices.take(middle, mode="clip") < columns)
            low, high = np.where(before, middle + 1, low), np.where(before, high, middle)
        found = (low < end) & (counts.indices.take(low, mode="clip") == columns)
        return np.where(found, counts.data.take(low, mode="clip"), 0.0)

    @cached_property
    def inertias(self) -> tuple[Floats, Floats]:
        """The inertia of each row and of each column: the sums of squares of S."""
        counts = self.table.counts
        if not isinstance(counts, np.ndarray):
            shares = counts.data / self.n
            shares *= shares
            squares: Any = type(counts)((shares, counts.indices, counts.indptr), shape=counts.shape)
            rows = self._row_inertias(squares @ (1 / self.column_mass), 1e-4)
            columns = self.transposed._row_inertias(squares.T @ (1 / self.row_mass), 1e-4)
        elif counts.flags.f_contiguous and not counts.flags.c_contiguous:
            return self.transposed.inertias[::-1]
        elif counts.size <= BLOCK_CELLS:
            block = self.residuals()
            rows, columns = np.einsum("ij,ij->i", block, block), np.einsum("ij,ij->j", block, block)
        else:
            rows, columns = np.zeros(self.shape[0]), np.zeros(self.shape[1])
            across, down = 1 / self.column_mass, 1 / self.row_mass
            for run in self.blocks():
                block = counts[run] * (1 / self.n)
                block *= block
                rows[run] = block @ across
                columns += down[run] @ block
            rows, columns = (
                self._row_inertias(rows, 1e-2),
                self.transposed._row_inertias(columns, 1e-2),
            )
        rows[rows < ROUNDING**2 * self.row_mass] = 0
        columns[columns < ROUNDING**2 * self.column_mass] = 0
        return rows, columns

    def _row_inertias(self, squares: Floats, least: float) -> Floats:
        """The rows' inertias from Σ p² / c. Those below `least` of it are summed cell by cell."""
        gross = squares / self.row_mass
        shares = self.table.row_totals() / self.n
        inertias: Floats = gross - 2 * shares + self.row_mass * self.column_mass.sum()
        # The expanded square cancels for rows near the centroid. They have few zeros, so
        # summing them cell by cell costs no more than their stored cells do.
        near = np.flatnonzero(inertias < least * gross)
        height = max(1, BLOCK_CELLS // max(1, self.shape[1]))
        for start in range(0, len(near), height):
            rows = near[start : start + height]
            # A slice is quicker to take, even with some rows that are not needed.
            if rows[-1] - rows[0] < 2 * height:
                block = self.residuals(slice(rows[0], rows[-1] + 1))
                inertias[rows] = np.einsum("ij,ij->i", block, block)[rows - rows[0]]
            else:
                inertias[rows] = np.square(self.residuals(rows)).sum(axis=1)
        return inertias

    @property
    def total_inertia(self) -> float:
        return float(self.inertias[0].sum())
