"""One set of points, and the numbers that describe each."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from .labels import Floats, dim_labels, dim_positions

_SHOWN_DIMS = 2


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Points:
    """The rows, the columns or the supplementary points of a fit.

    Fits make these; they are not built directly. Each Series and DataFrame is indexed by label
    and is the caller's own copy.
    """

    _labels: pd.Index
    _mass: Floats
    _distance: Floats
    _standard: Floats
    _singular_values: Floats
    _active: bool = True

    def __len__(self) -> int:
        return len(self._labels)

    @property
    def labels(self) -> pd.Index:
        """The points' labels, in the order of the table."""
        return self._labels.view()

    @property
    def mass(self) -> pd.Series:
        """Each point's total as a share of the active table's."""
        return self._series(self._mass, "mass")

    @property
    def distance(self) -> pd.Series:
        """Chi-square distance (not squared) from the average profile, over all dimensions."""
        return self._series(self._distance, "distance")

    @property
    def inertia(self) -> pd.Series:
        """Mass times squared distance. NaN for supplementary points, which add none."""
        return self._series(self._weight * self._distance**2, "inertia")

    @property
    def principal(self) -> pd.DataFrame:
        """Coordinates whose weighted sum of squares on each axis is its eigenvalue."""
        return self._frame(self._standard * self._singular_values)

    @property
    def standard(self) -> pd.DataFrame:
        """Coordinates whose weighted sum of squares on each axis is 1."""
        return self._frame(self._standard.copy())

    @property
    def contribution(self) -> pd.DataFrame:
        """Each point's share of each axis's inertia. NaN for supplementary points."""
        return self._frame(self._weight[:, None] * self._standard**2)

    @property
    def cos2(self) -> pd.DataFrame:
        """Each axis's share of each point's squared distance. 0 for a point at the centroid."""
        return self._frame(self._share_of_distance((self._standard * self._singular_values) ** 2))

    def quality(self, dims: int | Iterable[int]) -> pd.Series:
        """How well these dimensions show each point, from 0 to 1: the sum of their `cos2`."""
        squares, _ = self._squares(dims)
        return self._series(self._share_of_distance(squares[:, None])[:, 0], "quality")

    def contribution_to(self, dims: int | Iterable[int]) -> pd.Series:
        """Each point's share of the inertia of these dimensions. NaN for supplementary points."""
        squares, inertia = self._squares(dims)
        return self._series(self._weight * squares / (inertia or np.nan), "contribution")

    def __repr__(self) -> str:
        if not len(self):
            return "No points"
        return self._printed_table().to_string(max_rows=30, float_format="{:.4f}".format)

    def _repr_html_(self) -> str:
        return self._printed_table().to_html(max_rows=30, float_format="{:.4f}".format)

    def _printed_table(self) -> pd.DataFrame:
        dims = range(1, min(_SHOWN_DIMS, len(self._singular_values)) + 1)
        parts: list[pd.Series | pd.DataFrame] = [self.mass, self.distance]
        if dims:
            parts += [self.principal.iloc[:, : len(dims)], self.quality(dims)]
            parts += [self.contribution_to(dims)] if self._active else []
        return pd.concat(parts, axis=1)

    @property
    def _weight(self) -> Floats:
        return self._mass if self._active else np.full(len(self), np.nan)

    def _squares(self, dims: int | Iterable[int]) -> tuple[Floats, float]:
        """Squared distances from the origin within these dimensions, and their inertia."""
        positions = dim_positions(dims, len(self._singular_values))
        eigenvalues = self._singular_values[positions] ** 2
        return self._standard[:, positions] ** 2 @ eigenvalues, float(eigenvalues.sum())

    def _share_of_distance(self, squares: Floats) -> Floats:
        whole = np.where(self._distance > 0, self._distance**2, np.inf)
        return (squares / whole[:, None]).clip(max=1)

    def _series(self, values: Floats, name: str) -> pd.Series:
        return pd.Series(values, index=self.labels, name=name, copy=True)

    def _frame(self, values: Floats) -> pd.DataFrame:
        """The values are not copied, so pass a new array."""
        dims = dim_labels(range(1, values.shape[1] + 1))
        return pd.DataFrame(values, index=self.labels, columns=dims, copy=False)
