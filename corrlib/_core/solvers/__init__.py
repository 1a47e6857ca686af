"""Four solvers for the leading singular vectors of S, and the choice between them."""

from collections.abc import Callable

import numpy as np

from ..correspondence import ROUNDING, Correspondence
from ..labels import Floats
from ..orientation import TIED_VALUES

# U, σ and V. A solver may return more dimensions than asked for, or some with σ = 0.
Triplets = tuple[Floats, Floats, Floats]
Solver = Callable[[Correspondence, int], Triplets]

_SMALL_CELLS = 10_000
# Each block of rows also costs two passes over the cross-product, so blocks are large.
_PRODUCT_CELLS = 2**22
# Squaring S loses the digits of eigenvalues that are far below the first.
_SQUARABLE = 1e-6


def choose_solver(matrix: Correspondence, n_dims: int) -> Solver:
    """The quickest solver for this shape. All give the same answer."""
    short, long = sorted(matrix.shape)
    if short * long <= _SMALL_CELLS:
        return full_svd
    if short > (300 if matrix.is_sparse else 1500) and n_dims <= short // 20:
        return arpack
    if not matrix.is_sparse and short >= 300 and long >= 2000 and n_dims <= short // 50:
        return mixed_precision
    return cross_product


def full_svd(matrix: Correspondence, n_dims: int) -> Triplets:
    """LAPACK's decomposition of the whole of S."""
    left, values, right = np.linalg.svd(matrix.residuals(), full_matrices=False)
    return left, values, right.T


def cross_product(matrix: Correspondence, n_dims: int) -> Triplets:
    """Eigenvectors of the smaller of S′S and SS′."""
    if matrix.shape[0] < matrix.shape[1]:
        return cross_product(matrix.transposed, n_dims)[::-1]
    values, vectors = _leading_eigenvectors(_cross_product(matrix), n_dims)
    if values[-1] > _SQUARABLE * (1 if matrix.is_sparse else values[0]):
        left = _times(matrix, vectors)
        lengths = np.sqrt(np.einsum("ij,ij->j", left, left))
        left /= lengths
        return left, lengths, vectors
    return _refine(matrix, vectors) if matrix.is_sparse else full_svd(matrix, n_dims)


def mixed_precision(matrix: Correspondence, n_dims: int) -> Triplets:
    """The cross-product in single precision, with its vectors corrected in double."""
    if matrix.shape[0] < matrix.shape[1]:
        return mixed_precision(matrix.transposed, n_dims)[::-1]
    from .single_precision import corrected_vectors  # scipy.sparse.linalg is slow to import

    # Single precision cannot hold a very weak association, or the products of tiny masses.
    if matrix.total_inertia > 1e-3 and min(matrix.row_mass.min(), matrix.column_mass.min()) > 1e-12:
        vectors = corrected_vectors(matrix, _cross_product(matrix, np.float32), n_dims)
        if vectors is not None:
            return _refine(matrix, vectors)
    return cross_product(matrix, n_dims)


def arpack(matrix: Correspondence, n_dims: int) -> Triplets:
    """Lanczos iteration, which needs only products with the counts and so keeps them sparse."""
    if matrix.shape[0] < matrix.shape[1]:
        return arpack(matrix.transposed, n_dims)[::-1]
    from .lanczos import leading_vectors  # scipy.sparse.linalg is slow to import

    return _refine(matrix, leading_vectors(matrix, n_dims))


def _cross_product(matrix: Correspondence, precision: type = np.float64) -> Floats:
    counts, size = matrix.table.counts, matrix.shape[1]
    root = np.sqrt(matrix.column_mass)
    if isinstance(counts, np.ndarray):
        product = np.zeros((size, size))
        for run in matrix.blocks(least=max(2 * size, _PRODUCT_CELLS // size)):
            mass = matrix.row_mass[run, None]
            block: Floats = np.empty_like(counts[run], dtype=precision)
            np.multiply(counts[run], 1 / (matrix.n * mass), out=block)
            block -= matrix.column_mass.astype(precision)
            block *= np.sqrt(mass).astype(precision)
            product += block.T @ block
        # The columns are cheaper to scale here than in the table.
        product /= np.outer(root, root)
        return product
    # With A = P / √(rc′), S′S = A′A − b√c′ − √c b′, where b = A′√r − ½ Σr √c.
    scaled = counts.multiply((1 / (matrix.n * np.sqrt(matrix.row_mass)))[:, None]).tocsr()
    gross: Floats = (scaled.T @ scaled).toarray() / np.outer(root, root)
    shares = matrix.table.transposed.row_totals() / matrix.n
    centring = np.outer(shares / root - matrix.row_mass.sum() / 2 * root, root)
    gross -= centring
    gross -= centring.T
    return gross


def _leading_eigenvectors(product: Floats, n_dims: int) -> tuple[Floats, Floats]:
    """The first eigenvectors, and any that tie with the last of them."""
    if len(product) > 200 and n_dims <= len(product) // 20:
        from .lanczos import distinct_leading  # scipy.sparse.linalg is slow to import

        if (leading := distinct_leading(product, n_dims)) is not None:
            return leading
    values, vectors = np.linalg.eigh(product)
    roots = np.sqrt(values.clip(min=0))
    floor = max(roots[-n_dims] - TIED_VALUES * roots[-1], ROUNDING)
    count = max(n_dims, int(np.count_nonzero(roots >= floor)))
    return values[::-1][:count], vectors[:, ::-1][:, :count]


def _times(matrix: Correspondence, vectors: Floats) -> Floats:
    """The product S V."""
    product = matrix.average(vectors / np.sqrt(matrix.column_mass)[:, None])
    product *= np.sqrt(matrix.row_mass)[:, None]
    return product


def _refine(matrix: Correspondence, vectors: Floats) -> Triplets:
    """Decompose S within the span of these vectors. Unlike S′S, this tells a small σ from zero."""
    left, values, turn = np.linalg.svd(_times(matrix, vectors), full_matrices=False)
    return left, values, vectors @ turn.T
