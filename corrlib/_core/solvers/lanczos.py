"""Leading eigenvectors of S′S by ARPACK.

Lanczos iteration can miss copies of a repeated eigenvalue, and the orientation rule needs them
all. So each search is followed by a quick check for anything as large among the directions left.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import ArpackError, LinearOperator, eigsh

from ..correspondence import Correspondence
from ..labels import Floats
from ..messages import DataError
from ..orientation import TIED_POINTS, TIED_VALUES

Product = Callable[[Floats], Floats]

_TOLERANCE = 1e-13
_MOST_COPIES = 50
_MOST_STEPS = 500
_CHANCE_OF_MISSING = 1e-4
# Eigenvalues this far below the first are lost in the rounding of S′S.
_NEGLIGIBLE = 1e-14


def leading_vectors(matrix: Correspondence, n_dims: int) -> Floats:
    """Orthonormal vectors whose span holds the first `n_dims` right singular vectors of S."""
    product, known = _implicit_product(matrix), np.empty((matrix.shape[1], 0))
    try:
        values, vectors = _search(product, n_dims, known)
        if values[0] > 1 - 1e-9:
            known = _block_contrasts(matrix, n_dims)
            if known.shape[1] == n_dims:
                return known
            values, vectors = _search(product, n_dims - known.shape[1], known)
        known = np.hstack([known, vectors])
        for _ in range(min(_MOST_COPIES, matrix.shape[1] - n_dims - 1)):
            if (missed := _missed_vector(product, values, known)) is None:
                break
            known = np.hstack([known, missed])
    except ArpackError:
        raise DataError(
            "The dimensions of this table are too nearly equal to be told apart. "
            "Ask for another number of dimensions."
        ) from None
    return np.linalg.qr(known).Q


def distinct_leading(cross_product: Floats, n_dims: int) -> tuple[Floats, Floats] | None:
    """The first eigenvalues and vectors of a matrix, or None if it needs a full decomposition."""
    try:
        values, vectors = _search(cross_product.dot, n_dims, np.empty((len(cross_product), 0)))
        missed = _missed_vector(cross_product.dot, values, vectors)
    except ArpackError:
        return None
    return (values, vectors) if missed is None else None


def separated_leading(cross_product: Floats, n_dims: int, gap: float) -> Floats | None:
    """The first eigenvectors, roughly, if the rest lie `gap` times the first eigenvalue below."""
    try:
        values, vectors = _search(
            cross_product.dot, n_dims, np.empty((len(cross_product), 0)), 1e-9
        )
    except ArpackError:
        return None
    ceiling = values[-1] - gap * values[0]
    apart = _stays_below(_beyond(cross_product.dot, vectors), ceiling, _start(vectors))
    return vectors if apart else None


def _implicit_product(matrix: Correspondence) -> Product:
    """S′S v, with the centring applied to vectors and not to the table."""
    counts, flipped = matrix.table.counts, matrix.table.counts.T
    root = np.sqrt(matrix.column_mass)
    scale, totals = 1 / root, matrix.n * matrix.row_mass

    def product(vector: Floats) -> Floats:
        rows = counts @ (vector * scale) / totals - (root * vector).sum()
        result: Floats = flipped @ rows * scale / matrix.n - root * (matrix.row_mass * rows).sum()
        return result

    return product


def _beyond(product: Product, known: Floats) -> Product:
    """The product within the directions orthogonal to those already known."""
    across = np.ascontiguousarray(known.T)

    def outside(vector: Floats) -> Floats:
        # einsum avoids NumPy's BLAS, whose threads would compete with those of ARPACK's.
        inside: Floats = np.einsum("k,ki->i", np.einsum("ki,i->k", across, vector), across)
        return vector - inside

    return lambda vector: outside(product(outside(vector.ravel())))


def _start(known: Floats) -> Floats:
    # Each search needs its own start: the last one has no part in the copies that it missed.
    return np.random.default_rng(known.shape[1]).standard_normal(len(known))


def _search(
    product: Product, count: int, known: Floats, tolerance: float = _TOLERANCE
) -> tuple[Floats, Floats]:
    """The largest eigenvalues and their vectors, orthogonal to those already known."""
    size = len(known)
    operator = LinearOperator((size, size), matvec=_beyond(product, known), dtype=np.float64)
    values, vectors = eigsh(operator, k=count, which="LA", v0=_start(known), tol=tolerance)
    order = np.argsort(-values)
    return values[order].clip(min=0), vectors[:, order]


def _missed_vector(product: Product, values: Floats, known: Floats) -> Floats | None:
    """An eigenvector outside `known` whose eigenvalue reaches the last of `values`, if any."""
    if values[-1] <= _NEGLIGIBLE * values[0]:
        return None
    if _stays_below(_beyond(product, known), values[-1] * (1 - 1e-6), _start(known)):
        return None
    value, vector = _search(product, 1, known)
    tied = np.sqrt(value[0]) >= np.sqrt(values[-1]) - TIED_VALUES * np.sqrt(values[0])
    return vector if tied else None


def _stays_below(product: Product, ceiling: float, start: Floats) -> bool:
    """Whether conjugate gradients on (ceiling − A) show A's eigenvalues to be below the ceiling.

    While the curvature stays positive, the residual's part along an eigenvector at or above the
    ceiling cannot shrink. It starts standard normal, so a tiny residual rules one out. SciPy's
    solver does not report the curvature.
    """
    residual = direction = start
    size = np.square(residual).sum()
    for _ in range(_MOST_STEPS):
        image = ceiling * direction - product(direction)
        if (curvature := (direction * image).sum()) <= 0:
            return False
        residual = residual - size / curvature * image
        previous, size = size, np.square(residual).sum()
        if size < _CHANCE_OF_MISSING**2:
            return True
        direction = residual + size / previous * direction
    return False


def _block_contrasts(matrix: Correspondence, n_dims: int) -> Floats:
    """The axes with σ = 1, which set blocks that share no row or column against each other.

    A table can have thousands. The orientation rule takes the lightest blocks first, so only
    those are needed.
    """
    height = matrix.shape[0]
    links = sparse.csr_array(matrix.table.counts > 0)
    graph: Any = sparse.block_array([[None, links], [links.T, None]], format="csr")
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
