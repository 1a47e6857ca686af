"""Random tables with a fit's margins and no association, to compare its eigenvalues with."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from .._core.decomposition import Decomposition
from .._core.labels import Floats, dim_labels, labelled
from .._core.messages import DataError
from .._core.roles import Roles
from .batches import Progress, batch_sizes, residuals_of

MOST_DIMS = 10
_MOST_CELLS = 5_000_000
# SciPy tabulates the logarithm of every factorial up to the total.
_LARGEST_TOTAL = 50_000_000


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class RandomTables:
    """Random tables with a fit's margins. Made by `fit.random_tables`.

    Attributes
    ----------
    p_value
        The Monte Carlo p-value for independence, which holds for small counts too. It counts the
        table itself among the random ones, so it is never 0.
    """

    p_value: float
    _eigenvalues: Floats
    _leading: Floats
    _observed: Floats

    @property
    def eigenvalues(self) -> pd.DataFrame:
        """A line for each table, with up to 10 dimensions."""
        count, dims = self._eigenvalues.shape
        return labelled(self._eigenvalues, pd.RangeIndex(count), dim_labels(range(1, dims + 1)))

    def band(self, level: float = 0.95) -> pd.DataFrame:
        """The range of eigenvalues that chance gives for each dimension.

        The share `level` of the tables is under `high`, and the same share is over `low`.

        Dimension k is compared with the largest eigenvalue that is left when the fit's first k − 1
        axes are taken out of a random table. The random tables' own k-th eigenvalues are smaller,
        and would make noise look real.
        """
        if not 0.5 < level < 1:
            raise DataError(f"level must lie between 0.5 and 1; got {level!r}.")
        bounds = np.quantile(self._leading, [1 - level, level], axis=0).T
        return labelled(bounds, dim_labels(range(1, len(bounds) + 1)), pd.Index(["low", "high"]))

    @property
    def real_dims(self) -> int:
        """How many leading dimensions are above the band. A guide, not an exact test."""
        return int(np.cumprod(self._observed > self.band()["high"].to_numpy()).sum())

    def __repr__(self) -> str:
        return (
            f"{len(self._eigenvalues):,} random tables: p = {self.p_value:.4f}; dimensions above "
            f"the band: {self.real_dims}\n{self.band()}"
        )


def random_tables(
    roles: Roles, solution: Decomposition, replicates: int, seed: int, progress: Progress | None
) -> RandomTables:
    from scipy.stats import random_table  # slow to import

    whole = roles.whole
    if (cells := whole.shape[0] * whole.shape[1]) > _MOST_CELLS or whole.n > _LARGEST_TOTAL:
        raise DataError(
            f"Random tables can have at most {_MOST_CELLS:,} cells and a total of "
            f"{_LARGEST_TOTAL:,}. This table has {cells:,} and {whole.n:,.0f}."
        )
    margins = [np.rint(whole.n * mass).astype(int) for mass in (whole.row_mass, whole.column_mass)]
    tables = random_table(*margins, seed=np.random.default_rng(seed))
    expected, dims = np.outer(*margins) / whole.n, min(solution.n_dims, MOST_DIMS)
    left, right = (
        each._standard * np.sqrt(each._mass)[:, None] for each in (solution.rows, solution.columns)
    )
    eigenvalues, leading, extreme = [], [], 0
    for size in batch_sizes(replicates, cells, progress):
        drawn = tables.rvs(size=size).astype(float)
        inertias = ((drawn - expected) ** 2 / expected).sum(axis=(1, 2)) / whole.n
        # The margin lets a table that ties with ours count, whatever the rounding.
        extreme += int((inertias >= whole.total_inertia * (1 - 1e-9)).sum())
        residuals, _ = residuals_of(drawn, roles)
        eigenvalues.append(_eigenvalues(residuals)[:, :dims])
        largest = eigenvalues[-1].copy()
        for dim, (u, v) in enumerate(zip(left.T[: dims - 1], right.T, strict=False), start=1):
            residuals -= u[:, None] * (u @ residuals)[:, None, :]
            residuals -= (residuals @ v)[:, :, None] * v
            largest[:, dim] = _eigenvalues(residuals)[:, 0]
        leading.append(largest)
    return RandomTables(
        p_value=(1 + extreme) / (1 + replicates),
        _eigenvalues=np.vstack(eigenvalues),
        _leading=np.vstack(leading),
        _observed=solution.eigenvalues.to_numpy()[:dims],
    )


def _eigenvalues(residuals: Floats) -> Floats:
    tall = residuals.mT if residuals.shape[1] < residuals.shape[2] else residuals
    return np.linalg.eigvalsh(tall.mT @ tall)[:, ::-1].clip(min=0)
