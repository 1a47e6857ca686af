"""Leading eigenvectors of a large dense S′S, found in single precision and corrected in double.

The cross-product is most of the cost of a fit, and takes half as long in single precision. It is
then only a guide: the residuals that correct its eigenvectors come from the counts themselves.
"""

import numpy as np

from ..correspondence import Correspondence
from ..labels import Floats
from .lanczos import separated_leading

# As a share of the first eigenvalue: hundreds of times the rounding of the rough product.
_LEAST_GAP = 1e-4
_TOLERANCE = 1e-12
_MOST_CORRECTIONS = 3
_MOST_STEPS = 200


def corrected_vectors(matrix: Correspondence, rough: Floats, n_dims: int) -> Floats | None:
    """A basis of the first right singular vectors, or None if `rough` is too inexact."""
    if (vectors := separated_leading(rough, n_dims, _LEAST_GAP)) is None:
        return None
    root, rate = np.sqrt(matrix.column_mass)[:, None], 0.0
    for _ in range(_MOST_CORRECTIONS):
        image = matrix.transposed.average(matrix.average(vectors / root)) * root
        values, turn = np.linalg.eigh(vectors.T @ image)
        vectors = vectors @ turn
        step = _correction(rough, values, vectors, image @ turn - vectors * values)
        if step is None:
            return None
        vectors = np.linalg.qr(vectors + step).Q
        # Each step shrinks the error by about as much as the first one had to correct.
        size = float(np.linalg.norm(step, axis=0).max())
        rate = rate or size
        if size * rate < _TOLERANCE:
            return vectors
    return None


def _correction(rough: Floats, values: Floats, vectors: Floats, residuals: Floats) -> Floats | None:
    """Solve (λ − rough) t = r outside the vectors' span, by conjugate gradients on each column."""

    def outside(block: Floats) -> Floats:
        return block - vectors @ (vectors.T @ block)

    residuals = direction = outside(residuals)
    step, sizes = np.zeros(vectors.shape), np.square(residuals).sum(axis=0)
    enough = sizes * 1e-14
    for _ in range(_MOST_STEPS):
        if not (going := sizes > enough).any():
            return step
        image = outside(direction * values - rough @ direction)
        curvature = np.where(going, (direction * image).sum(axis=0), np.inf)
        if (curvature <= 0).any():
            return None
        step += sizes / curvature * direction
        residuals = residuals - sizes / curvature * image
        previous, sizes = np.where(going, sizes, np.inf), np.square(residuals).sum(axis=0)
        direction = residuals + sizes / previous * direction
    return None
