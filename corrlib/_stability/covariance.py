"""The large-sample covariance of the singular values (O'Neill; Bond and Michailidis, 1997)."""

import numpy as np
import pandas as pd
from scipy import sparse

from .._core.correspondence import BLOCK_CELLS
from .._core.decomposition import Decomposition
from .._core.labels import Floats, by_dim


def singular_value_covariance(solution: Decomposition) -> Floats:
    """The covariance of √n σ: the cells' sum of p φ φ′, with φ = xy − σ (x² + y²) / 2."""
    cells = sparse.coo_array(solution.matrix.table.counts)
    covariance = np.zeros((solution.n_dims, solution.n_dims))
    step = max(1, BLOCK_CELLS // max(1, solution.n_dims))
    for start in range(0, cells.nnz, step):
        run = slice(start, start + step)
        x, y = solution.row_standard[cells.row[run]], solution.column_standard[cells.col[run]]
        phi = x * y - solution.singular_values / 2 * (x**2 + y**2)
        covariance += phi.T @ (phi * (cells.data[run] / solution.matrix.n)[:, None])
    return covariance


def singular_value_errors(solution: Decomposition) -> pd.Series:
    variances = np.diag(singular_value_covariance(solution)) / solution.matrix.n
    return by_dim(np.sqrt(variances), "standard_error")
