"""Random tables that lack a fit's pattern, to compare its eigenvalues with."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from .._core.decomposition import Decomposition
from .._core.labels import Floats, dim_labels, labelled
from .._core.messages import DataError
from .._core.roles import Roles
from .._core.table import dense
from .batches import Progress, batch_sizes, reciprocal, residuals_of
from .null_tables import TRADING_ROUNDS, with_leading_dims, without_association
from .reference import Reference

SIGNIFICANCE = 0.05
MOST_DIMS = 10
_MOST_CELLS = 5_000_000
# SciPy tabulates the logarithm of every factorial up to the total.
_LARGEST_TOTAL = 50_000_000


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class RandomTables:
    """Random tables of the kind that suits a fit's data. Made by `fit.random_tables`.

    Attributes
    ----------
    p_value
        The Monte Carlo p-value for no association, which holds for small counts too. It counts the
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

        Dimension k is compared with the k-th eigenvalue of samples from a population that has
        only the fit's first k − 1 dimensions. Presence and abundances give no such population, so
        their band has only the first dimension.
        """
        if not 0.5 < level < 1:
            raise DataError(f"level must lie between 0.5 and 1; got {level!r}.")
        # With this rule a further table falls beyond an edge as often as `level` says.
        bounds = np.quantile(self._leading, [1 - level, level], axis=0, method="weibull").T
        return labelled(bounds, dim_labels(range(1, len(bounds) + 1)), pd.Index(["low", "high"]))

    @property
    def real_dims(self) -> int:
        """How many leading dimensions are above the band; 0 if `p_value` is over 0.05.

        The others are not shown to be real, which is no proof that they are not.
        """
        if self.p_value > SIGNIFICANCE:
            return 0
        return int(np.cumprod(self._observed > self.band()["high"].to_numpy()).sum())

    def __repr__(self) -> str:
        return (
            f"{len(self._eigenvalues):,} random tables: p = {self.p_value:.4f}; dimensions above "
            f"the band: {self.real_dims}\n{self.band()}"
        )


def can_draw(roles: Roles, reference: Reference) -> bool:
    whole = roles.whole
    too_many = reference == "counts" and whole.n > _LARGEST_TOTAL
    return whole.shape[0] * whole.shape[1] <= _MOST_CELLS and not too_many


def random_tables(
    roles: Roles,
    solution: Decomposition,
    reference: Reference,
    replicates: int,
    seed: int,
    progress: Progress | None,
) -> RandomTables:
    cells = roles.whole.shape[0] * roles.whole.shape[1]
    if not can_draw(roles, reference):
        raise DataError(
            f"Random tables can have at most {_MOST_CELLS:,} cells and a total of "
            f"{_LARGEST_TOTAL:,}. This table has {cells:,} and {roles.whole.n:,.0f}."
        )
    random, dims = np.random.default_rng(seed), min(solution.n_dims, MOST_DIMS)
    tested = dims if reference == "counts" else min(dims, 1)
    draw = without_association(roles, reference, random)
    later = [with_leading_dims(roles, solution, dim, random) for dim in range(1, tested)]
    statistics, eigenvalues, leading = [], [], []
    for size in batch_sizes(replicates, cells, progress):
        drawn = draw(size)
        statistics.append(_statistic(drawn, reference))
        eigenvalues.append(_eigenvalues(residuals_of(drawn, roles)[0])[:, :dims])
        leading.append(eigenvalues[-1][:, :tested].copy())
        for dim, draw_later in enumerate(later, start=1):
            leading[-1][:, dim] = _eigenvalues(residuals_of(draw_later(size), roles)[0])[:, dim]
    return RandomTables(
        p_value=_p_value(roles, reference, statistics),
        _eigenvalues=np.vstack(eigenvalues),
        _leading=np.vstack(leading),
        _observed=solution.eigenvalues.to_numpy()[:tested],
    )


def monte_carlo_p(roles: Roles, reference: Reference, replicates: int) -> float:
    """The p-value alone, which is much quicker. The same table always gets the same."""
    draw = without_association(roles, reference, np.random.default_rng(0))
    sizes = batch_sizes(replicates, roles.whole.shape[0] * roles.whole.shape[1], None)
    return _p_value(roles, reference, [_statistic(draw(size), reference) for size in sizes])


def seconds_per_table(roles: Roles, reference: Reference, dims: int = 0) -> float:
    """About how long one replicate takes, with the band of `dims` dimensions or with no band.

    It is a formula and no timing, so that a result never depends on how busy the machine is.
    """
    short, long = sorted(roles.whole.shape)
    cells, n = short * long, roles.whole.n
    decomposing = 15e-9 * cells + short**2 * (60e-9 + 0.1e-9 * (short + long))
    if reference == "counts":
        drawing = 20e-9 * cells + min(40e-9 * n, cells * (100e-9 + 3e-9 * (n / cells) ** 0.5))
        return float(drawing + dims * (decomposing + 60e-9 * cells))
    trading = TRADING_ROUNDS * (7e-9 * cells + 80e-9 * roles.whole.shape[0])
    drawing = trading if reference == "presence" else 20e-9 * cells
    return drawing + decomposing * (2 if dims else 1)


def _p_value(roles: Roles, reference: Reference, statistics: list[Floats]) -> float:
    ours = _statistic(dense(roles.whole.table.counts)[None], reference)[0]
    theirs = np.concatenate(statistics)
    # The margin lets a table that ties with ours count, whatever the rounding.
    return (1 + int((theirs >= ours * (1 - 1e-9)).sum())) / (1 + len(theirs))


def _statistic(tables: Floats, reference: Reference) -> Floats:
    """The total inertia for counts. Otherwise the first eigenvalue, which has far more power."""
    shares = tables / tables.sum(axis=(1, 2), keepdims=True)
    root = np.sqrt(shares.sum(axis=2, keepdims=True)) * np.sqrt(shares.sum(axis=1, keepdims=True))
    residuals = shares * reciprocal(root) - root
    if reference == "counts":
        return np.asarray(np.square(residuals).sum(axis=(1, 2)))
    return _eigenvalues(residuals)[:, 0]


def _eigenvalues(residuals: Floats) -> Floats:
    tall = residuals.mT if residuals.shape[1] < residuals.shape[2] else residuals
    return np.linalg.eigvalsh(tall.mT @ tall)[:, ::-1].clip(min=0)
