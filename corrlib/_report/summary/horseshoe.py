"""Recognise the arch, or horseshoe, into which a single gradient bends the first plane."""

from collections.abc import Iterable

import numpy as np

from ..._core.labels import Floats
from ..._core.points import Points

# A parabola passes near any fewer points.
_LEAST_POINTS = 6
#: The share of Dim 2 that a parabola in Dim 1 must account for.
_LEAST_FIT = 0.7
#: How often scattered points may fit that well.
_BY_ACCIDENT = 0.01
#: As a share of the length of Dim 1.
_WIDEST_GAP = 1 / 3


def has_arch(sets: Iterable[Points]) -> bool:
    """Whether the active points of a fit lie along an arch in the plane of Dim 1 and Dim 2."""
    return any(_is_arch(points) for points in sets)


def _is_arch(points: Points) -> bool:
    if len(points) < _LEAST_POINTS or points._standard.shape[1] < 2:
        return False
    x, y = points._standard[:, :2].T
    if np.diff(np.sort(x)).max() >= _WIDEST_GAP * np.ptp(x):
        return False
    mass = points._mass / points._mass.sum()
    spread = _misfit(np.ones((len(x), 1)), y, mass)
    off_parabola = _misfit(np.vander(x, 3), y, mass)
    # The F test of the regression, solved for the share that is left unexplained.
    accidental = _BY_ACCIDENT ** (2 / (len(x) - 3))
    if off_parabola >= min(1 - _LEAST_FIT, accidental) * spread:
        return False
    # Three clusters lie on a parabola too, but they do not follow it within each cluster.
    return off_parabola < _misfit(_three_groups(x, mass), y, mass)


def _misfit(predictors: Floats, y: Floats, mass: Floats) -> float:
    """The sum of squares, by mass, that a regression leaves."""
    root = np.sqrt(mass)
    slopes = np.linalg.lstsq(predictors * root[:, None], y * root)[0]
    return float(mass @ (y - predictors @ slopes) ** 2)


def _three_groups(x: Floats, mass: Floats) -> Floats:
    """A column of indicators for each group that k-means finds along `x`."""
    centres = np.linspace(x.min(), x.max(), 3)
    for _ in range(10):
        groups = np.eye(3)[np.searchsorted((centres[1:] + centres[:-1]) / 2, x)]
        sizes = mass @ groups
        np.divide((mass * x) @ groups, sizes, out=centres, where=sizes > 0)
    return groups
