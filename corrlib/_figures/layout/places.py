"""The places where a label could go, and what is wrong with each before other labels are there.

Everything is in font sizes, so that a map is labelled alike at every font size.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..chart import Floats
from ..shapes import Point
from .boxes import Box

# Places are the columns of an array with these rows: the label's centre and half its size, its
# leader's ends (NaN without one), the bounds of both together, its cost, and which wrapping it has.
X, Y, HALF_WIDTH, HALF_HEIGHT, X0, Y0, X1, Y1, LEFT, TOP, RIGHT, BOTTOM, COST, WRAPPING = range(14)
ROWS = 14

#: The lengths of leaders. A later ring is looked at only if the earlier have no good place.
RINGS = (0.8, 1.5, 2.4), (3.4, 4.6, 6, 7.6), (9.4, 11.4, 13.6, 16, 19, 23)
_DIRECTIONS = 16, 28, 40
# A cost of 1 is as bad as a leader that is one font size longer.
LEADER_COST = 2.0
_REWRAPPED_COST, _OVER_MARK_COST, _ON_LINE_COST, _ON_BACKDROP_COST = 0.7, 1.5, 1.1, 0.7
_ON_AXIS_COST = 0.05
# For each radian of another point's way out that a label bars.
_SHADOW_COST = 1.0
# Between a label and its mark, any other mark, and the frame.
_GAP, _CLEARANCE, _INSET = 0.2, 0.1, 0.2
# A label without a leader is this much nearer to its own mark than to another.
_PLAINLY = 0.4
#: With more marks than this that have no label, they are a backdrop which labels may cover.
MOST_UNLABELLED = 200
# Where a label beside its mark lies, best first: its direction, and its shift in half sizes.
_BESIDE = np.array(
    [
        *[(1, 0, 1, 0), (-1, 0, -1, 0), (0, -1, 0, -1), (0, 1, 0, 1)],
        *[(x, 0, x, y) for y in (-0.6, 0.6) for x in (1, -1)],
        *[(0, y, x, y) for y in (-1, 1) for x in (0.7, -0.7)],
        *[(x * 0.5**0.5, y * 0.5**0.5, x, y) for y in (-1, 1) for x in (1, -1)],
    ]
).T


class Wish(NamedTuple):
    """A label to be placed."""

    x: float
    y: float
    #: Its width and height in each way of wrapping it, best first.
    sizes: Sequence[tuple[float, float]]
    #: Where the user put its centre.
    pin: Point | None = None


class Ground:
    """What is in the plot before the labels are: `marks` has rows of x, y and reach."""

    def __init__(
        self,
        frame: Box,
        marks: Floats,
        lines: Sequence[Floats],
        axes: Sequence[Floats],
        labelled: list[Point],
    ) -> None:
        self.frame = frame
        spots = set(labelled)
        has_label = np.array([(x, y) in spots for x, y in marks[:2].T.tolist()], bool)
        is_backdrop = ~has_label & ((~has_label).sum() > MOST_UNLABELLED)
        self._marks = marks[:, ~is_backdrop]
        self._hemmed = _hemmed_in(np.array(labelled).T)
        self._cell = max(0.25, frame.width / 500, frame.height / 500)
        ink = _ON_BACKDROP_COST * np.minimum(self._counts(marks[:2, is_backdrop]), 1)
        for cost, strokes in (_ON_LINE_COST, lines), (_ON_AXIS_COST, axes):
            ink += cost * self._cell * np.minimum(self._counts(self._along(strokes)), 1)
        # Sums from the corner, so that the ink under any box takes four look-ups.
        self._ink = np.pad(ink.cumsum(0).cumsum(1), ((1, 0), (1, 0)))

    def places(self, wish: Wish, ring: int) -> Floats:
        """Those in one ring that are inside the frame and cover no mark."""
        reach = self._reach(wish)
        count = _DIRECTIONS[ring]
        lengths = np.repeat(RINGS[ring], count)
        steps = np.arange(len(lengths))
        # Every other length is turned by half a step, for twice as many directions.
        angles = 2 * np.pi * (steps + steps // count % 2 / 2) / count
        found = [_led(wish, reach, angles, lengths, way) for way in range(len(wish.sizes))]
        if ring == 0:
            found += [_beside(wish, reach, way) for way in range(len(wish.sizes))]
        return self._rated(found, wish, reach)

    def places_near(self, wish: Wish, end: Floats) -> Floats:
        """Those whose leaders end at a point, or close to it."""
        reach, steps = self._reach(wish), np.linspace(-0.7, 0.7, 5)
        across, down = np.meshgrid(end[0] - wish.x + steps, end[1] - wish.y + steps)
        angles = np.arctan2(down, across).ravel()
        lengths = np.maximum(np.hypot(across, down).ravel() - reach, RINGS[0][0])
        found = [_led(wish, reach, angles, lengths, way) for way in range(len(wish.sizes))]
        return self._rated(found, wish, reach)

    def _rated(self, found: list[Floats], wish: Wish, reach: float) -> Floats:
        places = _bounded(np.hstack(found))
        left, top, right, bottom = self.frame
        inside = (places[X] - places[HALF_WIDTH] >= left + _INSET) & (places[TOP] >= top)
        inside &= (places[X] + places[HALF_WIDTH] <= right - _INSET) & (places[BOTTOM] <= bottom)
        places = places[:, inside]
        which, marks = self._near(places)
        is_bad = _distances(places[:4, which], marks) < marks[2] + _CLEARANCE
        is_bad |= np.isnan(places[X0, which]) & _rivals(places[:4, which], marks, wish, reach)
        is_other = np.hypot(marks[0] - wish.x, marks[1] - wish.y) > reach
        passed = np.bincount(which, is_other & _passes(places[:8, which], marks), places.shape[1])
        places[COST] += _OVER_MARK_COST * np.minimum(passed, 4) + self._ink_under(places)
        places[COST] += _REWRAPPED_COST * places[WRAPPING]
        places = places[:, np.bincount(which, is_bad, places.shape[1]) == 0]
        places[COST] += _SHADOW_COST * self._shadow(places, wish)
        return places

    def _shadow(self, places: Floats, wish: Wish) -> Floats:
        """The angles by which a label would bar the way out for other points' leaders."""
        x, y, need, length = self._hemmed
        need = need.copy()
        need[np.flatnonzero((x == wish.x) & (y == wish.y))[:1]] = 0
        boxes = places[:4, :, None]
        across, down = np.abs(boxes[X] - x), np.abs(boxes[Y] - y)
        is_within = (across < boxes[HALF_WIDTH] + length) & (down < boxes[HALF_HEIGHT] + length)
        which, points = np.nonzero(is_within)
        across, down = across[is_within], down[is_within]
        width, height = places[HALF_WIDTH, which], places[HALF_HEIGHT, which]
        # The directions of the two corners that stand out farthest, as the point sees the box.
        first = np.arctan2(down - height, np.where(down > height, across + width, across - width))
        last = np.arctan2(np.where(across > width, down + height, down - height), across - width)
        angles = np.bincount(which, need[points] * np.abs(last - first), places.shape[1])
        return angles.astype(float)

    def pinned(self, wish: Wish, centre: Point) -> Floats:
        """The one place of a label that the user put, with a leader unless it is plainly beside."""
        reach, half = self._reach(wish), np.array(wish.sizes[0]) / 2
        place = np.full((ROWS, 1), np.nan)
        place[[X, Y, HALF_WIDTH, HALF_HEIGHT, COST, WRAPPING], 0] = *centre, *half, 0, 0
        point = np.array([wish.x, wish.y])
        end = np.clip(point, centre - half, centre + half)
        length = float(np.hypot(*(end - point)))
        is_unclear = _rivals(place, self._marks, wish, reach).any()
        if length - reach > (0.3 if is_unclear else 0.9):
            place[X0:LEFT, 0] = *(point + (end - point) * reach / length), *end
        return _bounded(place)

    def covers_mark(self, place: Floats) -> bool:
        return bool((_distances(place, self._marks) < 0.7 * self._marks[2]).any())

    def _reach(self, wish: Wish) -> float:
        x, y, reach = self._marks
        return float(reach[np.hypot(x - wish.x, y - wish.y) < 0.02].max(initial=0.1))

    def _near(self, places: Floats) -> tuple[NDArray[np.intp], Floats]:
        """The pairs of a place's number and a mark that is close enough to matter."""
        x, y, reach = self._marks
        bounds = places[LEFT:COST, :, None]
        # A rival of a label without a leader may be as far off as the label's own mark is.
        margin = reach + reach.max(initial=0) + _GAP + _PLAINLY
        is_near = (bounds[0] < x + margin) & (bounds[2] > x - margin)
        which, marks = np.nonzero(is_near & (bounds[1] < y + margin) & (bounds[3] > y - margin))
        return which, self._marks[:, marks]

    def _along(self, lines: Sequence[Floats]) -> Floats:
        """Points along the lines, one or two to a cell."""
        points = [np.empty((2, 0))]
        for line in lines:
            run = np.r_[0, np.hypot(*np.diff(line)).cumsum()]
            steps = np.arange(0, run[-1], 0.7 * self._cell)
            points.append(np.array([np.interp(steps, run, values) for values in line]))
        return np.hstack(points)

    def _counts(self, points: Floats) -> Floats:
        left, top, right, bottom = self.frame
        ends = (left, right), (top, bottom)
        edges = [np.arange(low, high + self._cell, self._cell) for low, high in ends]
        return np.asarray(np.histogram2d(points[0], points[1], edges)[0])

    def _ink_under(self, places: Floats) -> Floats:
        corner = np.array(self.frame[:2])[:, None]
        centre, half = places[X:HALF_WIDTH] - corner, places[HALF_WIDTH:X0]
        (left, top), (right, bottom) = (
            np.rint(side / self._cell).astype(int) for side in (centre - half, centre + half)
        )
        ink = self._ink
        under = ink[right, bottom] - ink[left, bottom] - ink[right, top] + ink[left, top]
        # Once a label is on ink, more of it matters less.
        return np.asarray(1.3 * np.sqrt(np.maximum(under, 0)))


def _hemmed_in(points: Floats) -> Floats:
    """Of the points that may need a leader, rows of x, y, how likely that is, and its length."""
    from scipy.spatial import KDTree  # slow to import

    tree = KDTree(points.T)
    close, around = (tree.query_ball_point(points.T, r, return_length=True) for r in (1.5, 3))
    need = np.clip((close - 1.5) / 3, 0, 1)
    return np.array([*points, need, np.minimum(2 + 0.4 * around, RINGS[-1][-1])])[:, need > 0]


def _blank(wish: Wish, wrapping: int, count: int) -> Floats:
    places = np.full((ROWS, count), np.nan)
    places[HALF_WIDTH], places[HALF_HEIGHT] = (side / 2 for side in wish.sizes[wrapping])
    places[WRAPPING] = wrapping
    return places


def _beside(wish: Wish, reach: float, wrapping: int) -> Floats:
    places = _blank(wish, wrapping, _BESIDE.shape[1])
    places[X] = wish.x + (reach + _GAP) * _BESIDE[0] + places[HALF_WIDTH] * _BESIDE[2]
    places[Y] = wish.y + (reach + _GAP) * _BESIDE[1] + places[HALF_HEIGHT] * _BESIDE[3]
    places[COST] = 0.05 * np.arange(_BESIDE.shape[1])
    return places


def _led(wish: Wish, reach: float, angles: Floats, lengths: Floats, wrapping: int) -> Floats:
    """A leader meets the middle of a label's end or, if it is steep, of its top or bottom."""
    across, down = np.cos(angles), np.sin(angles)
    places = _blank(wish, wrapping, len(lengths))
    places[X0], places[Y0] = wish.x + reach * across, wish.y + reach * down
    places[X1], places[Y1] = places[X0] + lengths * across, places[Y0] + lengths * down
    is_steep = np.abs(across) < 0.25
    places[X] = places[X1] + ~is_steep * np.sign(across) * (places[HALF_WIDTH] + 0.15)
    places[Y] = places[Y1] + is_steep * np.sign(down) * places[HALF_HEIGHT]
    places[COST] = LEADER_COST + lengths
    return places


def _bounded(places: Floats) -> Floats:
    centre, half, start = places[X:HALF_WIDTH], places[HALF_WIDTH:X0], places[X0:X1]
    places[LEFT:RIGHT] = np.fmin(centre - half, start)
    places[RIGHT:COST] = np.fmax(centre + half, start)
    return places


def _distances(places: Floats, points: Floats | Point) -> Floats:
    across = np.maximum(np.abs(places[X] - points[0]) - places[HALF_WIDTH], 0)
    down = np.maximum(np.abs(places[Y] - points[1]) - places[HALF_HEIGHT], 0)
    return np.asarray(np.sqrt(across**2 + down**2))


def _rivals(places: Floats, marks: Floats, wish: Wish, reach: float) -> NDArray[np.bool_]:
    """Whether a reader could take the label for that mark's. Marks on one spot are no rivals."""
    apart = np.hypot(marks[0] - wish.x, marks[1] - wish.y)
    margin = np.minimum(_PLAINLY + np.maximum(marks[2] - reach, 0), 0.8 * apart)
    is_as_near = _distances(places, marks) < _distances(places, (wish.x, wish.y)) + margin
    return np.asarray(is_as_near & (apart > 1e-3))


def _passes(places: Floats, marks: Floats) -> NDArray[np.bool_]:
    """Whether the leader runs over the mark."""
    run_x, run_y = places[X1] - places[X0], places[Y1] - places[Y0]
    to_x, to_y = marks[0] - places[X0], marks[1] - places[Y0]
    part = np.clip((to_x * run_x + to_y * run_y) / (run_x**2 + run_y**2), 0, 1)
    return np.asarray((to_x - part * run_x) ** 2 + (to_y - part * run_y) ** 2 < marks[2] ** 2)
