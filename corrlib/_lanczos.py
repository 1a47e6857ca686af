"""Leading eigenvectors of S′S by ARPACK, with the centring applied to vectors, not to the table."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import ArpackNoConvergence, LinearOperator, eigsh

from ._correspondence import Correspondence
from ._labels import Floats
from ._messages import DataError
from ._orientation import TIED_POINTS, TIED_VALUES

_TOLERANCE = 1e-13
_MOST_SEARCHES = 50


def leading_vectors(matrix: Correspondence, n_dims: int) -> Floats:
    """Orthonormal vectors whose span holds the first `n_dims` right singular vectors of S.

    Lanczos iteration can miss copies of a repeated eigenvalue, so any sign of one is followed up.
    """
    known = np.empty((matrix.shape[1], 0))
    values, vectors = _search(matrix, n_dims, known)
    if values[0] > 1 - 1e-9:
        known = _block_contrasts(matrix, n_dims)
        if known.shape[1] == n_dims:
            return known
        values, vectors = _search(matrix, n_dims - known.shape[1], known)
    known = np.hstack([known, vectors])
    tie = TIED_VALUES * values[0]
    if (-np.diff(values) <= tie).any():
        for _ in range(min(_MOST_SEARCHES, matrix.shape[1] - n_dims - 1)):
            value, vector = _search(matrix, 1, known)
            if value[0] < max(values[-1] - tie, 1e-7):
                break
            known = np.hstack([known, vector])
    return np.linalg.qr(known).Q


def _search(matrix: Correspondence, count: int, known: Floats) -> tuple[Floats, Floats]:
    """The largest singular values and their vectors, orthogonal to those already known."""
    counts, flipped = matrix.table.counts, matrix.table.counts.T
    root = np.sqrt(matrix.column_mass)
    scale, totals = 1 / root, matrix.n * matrix.row_mass

    def product(vector: Floats) -> Floats:
        vector = vector.ravel()
        if known.size:
            vector = vector - known @ (vector @ known)
        rows = counts @ (vector * scale) / totals - (root * vector).sum()
        result: Floats = flipped @ rows * scale / matrix.n - root * (matrix.row_mass * rows).sum()
        return result - known @ (result @ known) if known.size else result

    size = len(root)
    # Each search needs its own start: the last one has no part in the copies that it missed.
    start = np.random.default_rng(known.shape[1]).standard_normal(size)
    operator = LinearOperator((size, size), matvec=product, dtype=np.float64)
    try:
        values, vectors = eigsh(operator, k=count, which="LA", v0=start, tol=_TOLERANCE)
    except ArpackNoConvergence:
        raise DataError(
            "The dimensions of this table are too nearly equal to be told apart. "
            "Ask for another number of dimensions."
        ) from None
    order = np.argsort(-values)
    return np.sqrt(values[order].clip(min=0)), vectors[:, order]


def _block_contrasts(matrix: Correspondence, n_dims: int) -> Floats:
    """The axes with σ = 1, which set blocks that share no row or column against each other.

    A table can have thousands. The orientation rule takes the lightest blocks first, so only
    those are needed.
    """
    height = matrix.shape[0]
    links = sparse.csr_array(matrix.table.counts > 0)
    graph = sparse.block_array([[None, links], [links.T, None]], format="csr")
    count, block = connected_components(graph, directed=False)
    row_mass = np.bincount(block[:height], matrix.row_mass, count)
    mass = np.bincount(block[height:], matrix.column_mass, count)
    shares = np.bincount(block[:height], matrix.table.row_totals() / matrix.n, count)
    # In a subset, only a block that was kept whole still has σ = 1.
    whole = np.flatnonzero(np.minimum(row_mass, mass) * (1 + 1e-12) >= np.maximum(row_mass, mass))
    whole = whole[shares[whole] * (1 + 1e-12) >= mass[whole]]
    if len(whole) < 2:
        return np.empty((matrix.shape[1], 0))

    names = np.array([*map(str, matrix.table.rows), *map(str, matrix.table.columns)], dtype=object)
    first = np.full(count, len(names))
    np.minimum.at(first, block[np.argsort(names)], np.arange(len(names)))
    axes = []
    for _ in range(min(n_dims, len(whole) - 1)):
        tied = whole[mass[whole] <= mass[whole].min() * (1 + TIED_POINTS)]
        lightest = tied[first[tied].argmin()]
        whole = whole[whole != lightest]
        level = np.zeros(count)
        level[lightest], level[whole] = 1 / mass[lightest], -1 / mass[whole].sum()
        axis = level[block[height:]] * np.sqrt(matrix.column_mass)
        axes.append(axis / np.linalg.norm(axis))
    return np.column_stack(axes)
