"""The axes of each method, from the Burt table alone.

Every method gives the active categories standard coordinates Y. A respondent's principal
coordinates are then (z − f) Y / Q, with z their indicators and f the categories' shares. Being
linear in z, their means and variances follow from the Burt table too.
"""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ..._core.axes import Axes
from ..._core.caching import cached_property
from ..._core.correspondence import ROUNDING
from ..._core.labels import Floats, Positions
from ..._core.messages import Notice
from ..._core.orientation import orient
from ..._core.points import Points
from .data.burt import Burt
from .data.respondents import Respondents
from .joint import fit_diagonal

METHODS = ("indicator", "burt", "adjusted", "joint")
UNCONVERGED = Notice(
    text="The joint analysis did not converge, so its map is not final. Try fewer dimensions, "
    "or the adjusted analysis."
)


@dataclass(frozen=True, eq=False, kw_only=True)
class Solution(Axes):
    """The kept axes.

    Attributes
    ----------
    inertias
        The inertia of each active category, over all dimensions.
    spectrum
        All the eigenvalues of the indicator table, whatever the method.
    fitted_dims
        How many dimensions a joint analysis was fitted with.
    """

    burt: Burt
    method: str
    singular_values: Floats
    standard: Floats
    inertias: Floats
    spectrum: Floats
    fitted_dims: int
    converged: bool

    @property
    def name(self) -> str:
        burt = self.burt
        kind = "Specific multiple" if burt.passive.any() else "Multiple"
        kind = kind if burt.reference is None else "Class-specific multiple"
        return f"{kind} correspondence analysis ({self.method.replace('burt', 'Burt')})"

    @property
    def total_inertia(self) -> float:
        return float(self.inertias.sum())

    def with_signs(self, signs: Floats) -> "Solution":
        return replace(self, standard=self.standard * signs)

    def truncated(self, n_dims: int) -> "Solution":
        return self if n_dims >= self.n_dims else self.take(np.arange(n_dims))

    def take(self, positions: Positions) -> "Solution":
        values, standard = self.singular_values[positions], self.standard[:, positions]
        return replace(self, singular_values=values, standard=standard)

    @cached_property
    def _cross(self) -> Floats:
        """The covariance of each category's indicator with the principal coordinates."""
        return self.burt.covariance @ self.standard / self.burt.q

    @cached_property
    def spread(self) -> Floats:
        """The standard deviation of the respondents' principal coordinates."""
        products = self._cross[self.burt.active] * self.standard
        spread: Floats = np.sqrt((products.sum(axis=0) / self.burt.q).clip(min=ROUNDING**2))
        return spread

    @property
    def loadings(self) -> Floats:
        """W, such that the respondents' standard coordinates are (z − f) W."""
        return self.standard / (self.burt.q * self.spread)

    @property
    def means(self) -> Floats:
        """The mean standard coordinates of each category's respondents."""
        return self._cross / np.outer(self.burt.shares, self.spread)

    @property
    def categories(self) -> Points:
        mass = self.burt.mass[self.burt.active]
        return Points(
            _labels=self.burt.labels[self.burt.active],
            _mass=mass,
            _distance=np.sqrt(self.inertias / mass),
            _standard=self.standard,
            _singular_values=self.singular_values,
        )

    @property
    def outside_standard(self) -> Floats:
        """The standard coordinates of the passive and the supplementary categories."""
        outside = self.burt.outside
        principal = self._cross[outside] / self.burt.metric[outside, None]
        if self.method == "indicator":
            principal /= self.spread
        return principal / self.singular_values

    @property
    def supplementary_categories(self) -> Points:
        burt, outside = self.burt, self.burt.outside
        metric, shares = burt.metric[outside], burt.shares[outside]
        if self.method == "indicator":
            squares = (shares * (1 - shares)).clip(min=0)
        else:
            squares = burt.covariance[outside] ** 2 @ (1 / burt.metric[burt.active]) / burt.q
        return Points(
            _labels=burt.labels[outside],
            _mass=burt.mass[outside],
            _distance=np.sqrt(squares) / metric,
            _standard=self.outside_standard,
            _singular_values=self.singular_values,
            _active=False,
        )

    def individuals(self, people: Respondents, labels: pd.Index, *, active: bool = True) -> Points:
        burt = self.burt
        shares, metric = burt.shares[burt.active], burt.metric[burt.active]
        # As z² = z, the squared distance Σ (z − f)² / (Q f) is linear in z as well.
        squares = scores(burt, people, ((1 - 2 * shares) / metric)[:, None])[:, 0]
        squares += (shares * (1 - shares) / metric).sum()
        return Points(
            _labels=labels,
            _mass=people.weight / burt.n,
            _distance=np.sqrt(squares.clip(min=0) / burt.q),
            _standard=scores(burt, people, self.loadings),
            _singular_values=self.spread,
            _active=active,
        )


def scores(burt: Burt, people: Respondents, loadings: Floats) -> Floats:
    """(Z − f) W, where W has a row for each active category."""
    padded = np.zeros((sum(people.sizes[: burt.q]), loadings.shape[1]))
    padded[burt.active] = loadings
    sums = people.sums(padded)
    sums -= burt.shares[burt.active] @ loadings
    return sums


def solve(burt: Burt, method: str, n_dims: int | None) -> Solution:
    """The first `n_dims` axes, facing the way that the sign rule says."""
    free = solve_unoriented(burt, method, n_dims or 2)
    most = free.fitted_dims if method == "joint" else n_dims or free.n_dims
    kept, labels = min(most, free.n_dims), burt.labels[burt.active]
    standard = orient(free.singular_values, free.standard, (labels[:0], labels), kept)
    return replace(free, singular_values=free.singular_values[:kept], standard=standard)


def solve_unoriented(burt: Burt, method: str, fitted_dims: int) -> Solution:
    residuals = burt.residuals
    spectrum, vectors = eigen(residuals)
    values, converged = singular_values(spectrum, method, burt.q), True
    if method == "indicator":
        inertias = np.diag(residuals).copy()
    elif method == "burt":
        inertias = (residuals**2).sum(axis=1)
    elif method == "adjusted":
        inertias = off_diagonal_inertias(burt) * burt.q / (burt.q - 1)
    else:
        n_dims = fitted_dims = min(fitted_dims, len(values))
        start = vectors[:, :n_dims] * values[:n_dims] @ vectors[:, :n_dims].T
        residuals, converged = fit_diagonal(residuals, burt.same_variable, start, n_dims)
        values, vectors = eigen(residuals)
        inertias = (residuals**2).sum(axis=1)
    return Solution(
        burt=burt,
        method=method,
        singular_values=values,
        standard=vectors[:, : len(values)] / np.sqrt(burt.mass[burt.active])[:, None],
        inertias=np.where(inertias > ROUNDING**2, inertias, 0),
        spectrum=spectrum,
        fitted_dims=fitted_dims,
        converged=converged,
    )


def eigen(matrix: Floats) -> tuple[Floats, Floats]:
    """The positive eigenvalues, largest first, and their vectors."""
    values, vectors = np.linalg.eigh(matrix)
    rank = int(np.count_nonzero(values > ROUNDING * max(1, values[-1])))
    return values[::-1][:rank], vectors[:, ::-1][:, :rank]


def singular_values(spectrum: Floats, method: str, q: int) -> Floats:
    """A method's singular values, from the indicator eigenvalues. Joint starts as adjusted."""
    if method == "indicator":
        return np.sqrt(spectrum)
    if method == "burt":
        return spectrum
    return (spectrum[spectrum > 1 / q + ROUNDING] - 1 / q) * q / (q - 1)


def off_diagonal_inertias(burt: Burt) -> Floats:
    """Each active category's inertia in the Burt table, without its own variable's block."""
    inertias: Floats = (np.where(burt.same_variable, 0, burt.residuals) ** 2).sum(axis=1)
    return inertias
