"""The decomposition that all methods share."""

from dataclasses import dataclass, replace

import numpy as np

from .axes import Axes
from .correspondence import ROUNDING, Correspondence
from .labels import Floats, check_optional_count
from .messages import DataError
from .orientation import orient
from .points import Points
from .solvers import Solver, choose_solver

# The most numbers that a sparse table may be expanded to without being asked: 800 MB.
MOST_DENSE_CELLS = 10**8
# Some solvers work with squares, where a smaller singular value drowns in the rounding error.
SMALLEST_VALUE = 5e-8


@dataclass(frozen=True, eq=False)
class Decomposition(Axes):
    """T − 1 ≈ X Σ Y′, with X and Y the standard coordinates of the rows and columns."""

    matrix: Correspondence
    singular_values: Floats
    row_standard: Floats
    column_standard: Floats

    @property
    def total_inertia(self) -> float:
        return self.matrix.total_inertia

    @property
    def rows(self) -> Points:
        return self._points(self.matrix, self.row_standard, self.matrix.inertias[0])

    @property
    def columns(self) -> Points:
        return self._points(self.matrix.transposed, self.column_standard, self.matrix.inertias[1])

    def project_rows(self, rows: Correspondence) -> Points:
        """Place rows that took no part in the fit."""
        return self._project(rows, self.column_standard)

    def project_columns(self, columns: Correspondence) -> Points:
        """Place columns that took no part in the fit, given one to a row."""
        return self._project(columns, self.row_standard)

    def with_signs(self, signs: Floats) -> "Decomposition":
        return replace(
            self,
            row_standard=self.row_standard * signs,
            column_standard=self.column_standard * signs,
        )

    def _project(self, matrix: Correspondence, other: Floats) -> Points:
        standard = matrix.average(other) / self.singular_values
        return self._points(matrix, standard, matrix.inertias[0], active=False)

    def _points(
        self, matrix: Correspondence, standard: Floats, inertia: Floats, *, active: bool = True
    ) -> Points:
        return Points(
            _labels=matrix.table.rows,
            _mass=matrix.row_mass,
            _distance=np.sqrt(inertia / matrix.row_mass),
            _standard=standard,
            _singular_values=self.singular_values,
            _active=active,
        )


def decompose(
    matrix: Correspondence, n_dims: int | None = None, *, solver: Solver | None = None
) -> Decomposition:
    """The first `n_dims` dimensions, or as many as there are."""
    check_optional_count(n_dims, "n_dims")
    height, width = matrix.shape
    if matrix.is_sparse and n_dims is None and height * width > MOST_DENSE_CELLS:
        raise DataError(
            f"All the dimensions of a sparse {height:,} × {width:,} table would take "
            f"{8 * (height + width) * min(height, width) / 1e9:.1f} GB. "
            "Ask for the first few, for example with n_dims=5."
        )
    # Centring takes one dimension from a set, unless only a subset of it is analysed.
    masses = matrix.row_mass, matrix.column_mass
    most = min(len(mass) - int(abs(mass.sum() - 1) < ROUNDING) for mass in masses)
    wanted = most if n_dims is None else min(int(n_dims), most)
    if wanted == 0 or matrix.total_inertia < SMALLEST_VALUE**2:
        return Decomposition(matrix, np.empty(0), np.empty((height, 0)), np.empty((width, 0)))

    left, values, right = (solver or choose_solver(matrix, wanted))(matrix, wanted)
    rank = int(np.count_nonzero(values > SMALLEST_VALUE))
    points = np.empty((height + width, rank), order="F")
    np.divide(left[:, :rank], np.sqrt(matrix.row_mass)[:, None], out=points[:height])
    np.divide(right[:, :rank], np.sqrt(matrix.column_mass)[:, None], out=points[height:])
    kept = min(wanted, rank)
    points = orient(values[:rank], points, (matrix.table.rows, matrix.table.columns), kept)
    return Decomposition(matrix, values[:kept].clip(max=1), points[:height], points[height:])
