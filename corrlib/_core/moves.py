"""The least-squares fit of one set of points to the other, after points were moved."""

from dataclasses import dataclass

import numpy as np

from .caching import cached_property
from .correspondence import Correspondence
from .labels import Floats, Positions

# Eigenvalues of X′DX this far below the largest are rounding error.
_RANK_TOLERANCE = 1e-13


@dataclass(frozen=True, eq=False)
class Anchor:
    """One set of points, held fixed as the predictors of the other.

    Whatever the scaling, a map is held as X and Y on the standard scale of the original fit, and
    models T − 1 by X Σ Y′. Here X is this set, and the rows of `matrix`.
    """

    matrix: Correspondence
    singular_values: Floats
    standard: Floats
    known_cross: Floats | None = None

    @cached_property
    def cross(self) -> Floats:
        """(T − 1)′ D X. It takes a pass over the table unless an earlier map supplied it."""
        if self.known_cross is not None:
            return self.known_cross
        return self.matrix.transposed.average(self.standard)

    @cached_property
    def _basis(self) -> tuple[Floats, Floats]:
        """R with RR′ the pseudo-inverse of X′DX, and the directions that X does not span."""
        weighted = self.standard * np.sqrt(self.matrix.row_mass)[:, None]
        values, vectors = np.linalg.eigh(weighted.T @ weighted)
        spanned = values > _RANK_TOLERANCE * max(values[-1], _RANK_TOLERANCE)
        return vectors[:, spanned] / np.sqrt(values[spanned]), vectors[:, ~spanned]

    def move(self, points: Positions, targets: Floats) -> "Anchor":
        standard = self.standard.copy()
        standard[points] = targets
        cross = self.cross + self.matrix.change_of_cross(points, targets - self.standard[points])
        return Anchor(self.matrix, self.singular_values, standard, cross)

    def solve(self, cross: Floats, *, principal: bool) -> Floats:
        """Y for the points with these rows of (T − 1)′ D X.

        When X is rank-deficient the solution is the shortest: on the standard scale if this set
        is drawn as `principal`, and otherwise on the principal scale.
        """
        root, free = self._basis
        solver = root @ root.T / self.singular_values
        if principal and free.size:
            null = np.linalg.qr(free / self.singular_values[:, None]).Q
            solver -= solver @ null @ null.T
        return cross @ solver

    def fitted_eigenvalues(self) -> Floats:
        """The principal inertias of the best fit from this set, largest first."""
        root, free = self._basis
        scores = self.cross @ root * np.sqrt(self.matrix.column_mass)[:, None]
        values = np.linalg.eigvalsh(scores.T @ scores)[::-1].clip(min=0)
        return np.concatenate([values, np.zeros(free.shape[1])])
