"""How marks and outlines look. The page's map follows the same rules."""

import numpy as np
from numpy.typing import ArrayLike

from ..chart import Floats, Glyph, Swatch

NEUTRAL = "#7d8896"
RESPONDENT_COLOR = "#8e9bab"
#: A point is shown poorly when the map holds less of it than this.
POOR_QUALITY = 0.5
FADED = 0.22
#: Of more respondents, a seeded sample is drawn.
MOST_RESPONDENTS = 3000
#: More ellipses would hide the map. The points that contribute most get one.
MOST_ELLIPSES = 150
#: In the order in which groups get them, as far as no other point has them.
GROUP_SHAPES: tuple[Glyph, ...] = (
    *("circle", "square", "diamond", "triangle"),
    *("down", "plus", "cross", "star"),
)
# Light to dark, so that the order survives colour blindness and a grey print.
_RAMP = np.array([(171, 205, 96), (47, 154, 143), (49, 86, 140), (59, 15, 85)])


def mark_size(crowd: ArrayLike) -> Floats:
    """The radius of a mark in a set of so many. Marks shrink as a set fills up."""
    return np.asarray(np.interp(np.asarray(crowd), [40, 400, 3000], [4.5, 3.2, 2.2]))


def mark_alpha(crowd: ArrayLike) -> Floats:
    return np.asarray(np.interp(np.asarray(crowd), [200, 3000], [1, 0.6]))


def sized_by(values: Floats, usual: Floats) -> Floats:
    """Radii whose areas are in proportion to the values. A NaN keeps its usual radius."""
    scaled = np.maximum(1.8, 2.6 * usual * np.sqrt(_of_largest(values)))
    return np.where(np.isnan(values), usual, scaled)


def shaded_by(values: Floats) -> tuple[list[str], list[Swatch]]:
    """A colour for each value, grey for a NaN, and their key."""
    shades = [shade(step / 20) for step in range(21)]
    steps = np.rint(20 * _of_largest(values)).astype(int)
    colors = [
        NEUTRAL if np.isnan(value) else shades[step]
        for value, step in zip(values, steps, strict=True)
    ]
    largest = np.nan_to_num(values).max()
    key = [Swatch(f"{largest * step / 20:.1%}", shades[step], "bar") for step in (0, 10, 20)]
    return colors, key


def shade(share: float, ramp: Floats = _RAMP) -> str:
    """The colour so far along a ramp of (red, green, blue) stops, from 0 to 1."""
    stops = np.linspace(0, 1, len(ramp))
    return "#" + "".join(f"{round(np.interp(share, stops, part)):02x}" for part in ramp.T)


def hull(places: Floats) -> Floats:
    """The closed convex outline of rows of (x, y)."""
    from scipy.spatial import ConvexHull, QhullError  # slow to import

    try:
        corners = ConvexHull(places).vertices.tolist()
    except QhullError:  # one or two points, or all in a line
        corners = np.lexsort(places.T)[[0, -1]].tolist()
    return places[[*corners, corners[0]]]


def _of_largest(values: Floats) -> Floats:
    known = np.nan_to_num(values)
    return known / (known.max() or 1)
