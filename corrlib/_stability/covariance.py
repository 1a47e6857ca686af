"""The large-sample covariance of the singular values (O'Neill; Bond and Michailidis, 1997)."""

import numpy as np
from scipy import sparse

from .._core.correspondence import BLOCK_CELLS
from .._core.decomposition import Decomposition
from .._core.labels import Floats


def singular_value_covariance(fit: Decomposition) -> Floats:
    """Of √n σ: the sum over the cells of p φ φ′, with φ = xy − σ (x² + y²) / 2."""
    cells = sparse.coo_array(fit.matrix.table.counts)
    covariance = np.zeros((fit.n_dims, fit.n_dims))
    step = max(1, BLOCK_CELLS // max(1, fit.n_dims))
    for start in range(0, cells.nnz, step):
        run = slice(start, start + step)
        x, y = fit.row_standard[cells.row[run]], fit.column_standard[cells.col[run]]
        phi = x * y - fit.singular_values / 2 * (x**2 + y**2)
        covariance += phi.T @ (phi * (cells.data[run] / fit.matrix.n)[:, None])
    return covariance
