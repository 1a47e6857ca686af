"""The cells of a table beside a map's model of them, and the search for the worst-fitted."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse

from .correspondence import BLOCK_CELLS, Correspondence
from .labels import Floats, Positions

# The most empty cells of a sparse table that one search examines.
EMPTY_CELL_BUDGET = 3 * 10**7


@dataclass(frozen=True, eq=False)
class CellModel:
    """T − 1 ≈ left · right′."""

    matrix: Correspondence
    left: Floats
    right: Floats

    def residuals(self, *, standardised: bool) -> Floats:
        """Every cell's residual."""
        residuals = self._block(slice(None), standardised)
        return residuals * np.sqrt(self.matrix.n) if standardised else residuals

    def cells(
        self, rows: Positions, columns: Positions, index: pd.Index | None = None
    ) -> pd.DataFrame:
        n = self.matrix.n
        observed = self.matrix.observed(rows, columns)
        share = self.matrix.row_mass[rows] * self.matrix.column_mass[columns]
        centred = observed / n - share
        residual = centred - share * np.einsum("ij,ij->i", self.left[rows], self.right[columns])
        scale = np.sqrt(n) / np.sqrt(share)
        return pd.DataFrame(
            {
                "row": rows,
                "column": columns,
                "observed": observed,
                "expected": n * share,
                "centred": centred,
                "residual": residual,
                "standardised_centred": centred * scale,
                "standardised_residual": residual * scale,
            },
            index,
            copy=False,
        )

    def largest(self, limit: int, *, standardised: bool) -> tuple[Positions, Positions]:
        """The rows and columns of the cells with the largest absolute residuals, in order."""
        best = _LargestCells(limit)
        counts = self.matrix.by_row
        if isinstance(counts, np.ndarray):
            for run in self.matrix.blocks():
                sizes = np.abs(self._block(run, standardised))
                rows, columns = np.nonzero(sizes > best.floor)
                best.offer(sizes[rows, columns], rows + run.start, columns)
        else:
            # residual = weight · count / n − a · b, where a and b have one more dimension.
            row_weight, a = _factors(self.matrix.row_mass, self.left, standardised)
            column_weight, b = _factors(self.matrix.column_mass, self.right, standardised)
            _search_stored(best, counts, row_weight / self.matrix.n, column_weight, a, b)
            _search_empty(best, counts, a, b)
        order = np.lexsort((best.columns, best.rows, -best.sizes))
        return best.rows[order], best.columns[order]

    def _block(self, rows: slice, standardised: bool) -> Floats:
        row_root = np.sqrt(self.matrix.row_mass[rows, None])
        column_root = np.sqrt(self.matrix.column_mass)
        block = self.matrix.residuals(rows)
        block -= (self.left[rows] * row_root) @ (self.right.T * column_root)
        if not standardised:
            block *= row_root
            block *= column_root
        return block


class _LargestCells:
    """Keeps the `limit` largest cells that it is offered. A new one must exceed `floor`."""

    def __init__(self, limit: int) -> None:
        self.limit = limit
        self.floor = -1.0
        self.sizes: Floats = np.empty(0)
        self.rows: Positions = np.empty(0, dtype=np.intp)
        self.columns: Positions = np.empty(0, dtype=np.intp)

    def offer(self, sizes: Floats, rows: Positions, columns: Positions) -> None:
        self.sizes = np.concatenate([self.sizes, sizes])
        self.rows = np.concatenate([self.rows, rows])
        self.columns = np.concatenate([self.columns, columns])
        if len(self.sizes) > self.limit:
            keep = np.argpartition(self.sizes, -self.limit)[-self.limit :]
            self.sizes, self.rows = self.sizes[keep], self.rows[keep]
            self.columns = self.columns[keep]
            self.floor = float(self.sizes.min())


def _factors(mass: Floats, points: Floats, standardised: bool) -> tuple[Floats, Floats]:
    weight = 1 / np.sqrt(mass) if standardised else np.ones(len(mass))
    return weight, np.column_stack([np.ones(len(mass)), points]) * (weight * mass)[:, None]


def _search_stored(
    best: _LargestCells,
    counts: sparse.csr_array,
    row_weight: Floats,
    column_weight: Floats,
    a: Floats,
    b: Floats,
) -> None:
    a, b = np.ascontiguousarray(a), np.ascontiguousarray(b)
    step = max(1, BLOCK_CELLS // a.shape[1])
    for start in range(0, counts.nnz, step):
        stop = min(start + step, counts.nnz)
        first, last = np.searchsorted(counts.indptr, [start, stop - 1], side="right") - 1
        lengths = np.diff(counts.indptr[first : last + 2].clip(start, stop))
        rows = np.repeat(np.arange(first, last + 1), lengths)
        columns = counts.indices[start:stop].astype(np.intp)
        sizes = counts.data[start:stop] * row_weight[rows] * column_weight[columns]
        sizes -= np.einsum("ij,ij->i", a.take(rows, axis=0), b.take(columns, axis=0))
        above = np.flatnonzero(np.abs(sizes, out=sizes) > best.floor)
        best.offer(sizes[above], rows[above], columns[above])


def _search_empty(best: _LargestCells, counts: sparse.csr_array, a: Floats, b: Floats) -> None:
    """An empty cell's residual is at most |a| |b|, so only long vectors need to be paired."""
    row_length, column_length = np.linalg.norm(a, axis=1), np.linalg.norm(b, axis=1)
    row_order, column_order = np.argsort(-row_length), np.argsort(-column_length)
    row_length, column_length = row_length[row_order], column_length[column_order]
    column_rank = np.argsort(column_order)
    b = b[column_order]

    def widths(floor: float) -> Positions:
        needed: Floats = floor / row_length
        return np.searchsorted(-column_length, -needed, side="right")

    # Past the budget, give up the cells with the lowest bounds.
    floor = max(best.floor, float(row_length[-1] * column_length[-1]) / 2)
    if widths(floor).sum() > (budget := EMPTY_CELL_BUDGET + best.limit):
        low, floor = floor, float(row_length[0] * column_length[0])
        for _ in range(16):
            middle = float(np.sqrt(low) * np.sqrt(floor))
            low, floor = (middle, floor) if widths(middle).sum() > budget else (low, middle)
    reach = widths(floor * (1 - 1e-12))

    start = examined = 0
    while start < len(reach) and reach[start] and examined < 2 * budget:
        if row_length[start] * column_length[0] < best.floor:
            break
        width = int(reach[start])
        # End the block where rows need only half its width, so that at most half is wasted.
        narrower = int(np.searchsorted(-reach, -(width // 2)))
        stop = min(narrower, start + max(1, 4 * BLOCK_CELLS // width))
        rows = row_order[start:stop]
        sizes = a[rows] @ b[:width].T
        np.abs(sizes, out=sizes)
        if sizes.max() > best.floor:
            filled = counts[rows].tocoo()
            ranks = column_rank[filled.col]
            sizes[filled.row[ranks < width], ranks[ranks < width]] = -1
            i, j = np.nonzero(sizes > best.floor)
            best.offer(sizes[i, j], rows[i], column_order[j])
        start, examined = stop, examined + sizes.size
