"""Chooses one place for each label, so that no label meets another or another's leader.

Labels take their cheapest free place in order of importance. One that finds none pushes others
out, which then look again. At the end, labels with leaders move wherever that is cheaper.
"""

from collections import deque
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..chart import Floats
from .places import (
    BOTTOM,
    COST,
    HALF_HEIGHT,
    HALF_WIDTH,
    LEADER_COST,
    LEFT,
    RIGHT,
    RINGS,
    ROWS,
    TOP,
    X0,
    X1,
    Y0,
    Y1,
    Ground,
    Wish,
    X,
    Y,
)

# In font sizes: between two labels, and between a label and a leader.
_GAP_ACROSS, _GAP_DOWN, _GAP_TO_LEADER = 0.55, 0.12, 0.1
_CROSSING_COST, _PUSHING_COST, _SHYNESS = 7, 10, 2
# No more labels are tried than would cover the first share of the plot. Past the second, some
# are sure to be missing, and long leaders would only tangle the rest.
_FULL, _CROWDED = 1.5, 0.55
# Up to so many labels get every effort. More do not, once this many have found no place.
_FEW, _HOPELESS = 70, 30
# The effort is counted and not timed, so that every run gives the same picture.
_EFFORT = 700


class _Choice(NamedTuple):
    cost: float
    place: Floats
    #: The labels that are in the way.
    pushed: list[int]


def place_labels(wishes: Sequence[Wish], ground: Ground) -> Floats:
    """A place for each wish, most important first. That of one without room is all NaN."""
    areas = np.cumsum([wish.sizes[0][0] * wish.sizes[0][1] for wish in wishes])
    shares = areas / (ground.frame.width * ground.frame.height)
    is_hopeless = shares[-1] > _CROWDED
    board = _Board(wishes, ground)
    free = [at for at, wish in enumerate(wishes) if wish.pin is None and shares[at] <= _FULL]
    missing = []
    for label in free:
        if is_hopeless:
            board.rings = 1
        if not board.settle(label, crossing=np.inf):
            missing.append(label)
            is_hopeless |= len(wishes) > _FEW and len(missing) >= _HOPELESS
    if not is_hopeless:
        effort = _EFFORT * min(1, _FEW / len(wishes)) ** 1.5
        board.make_room(missing, int(effort))
        board.tidy(free, int(effort / 4))
    return board.taken


def clash(first: Floats, second: Floats) -> NDArray[np.bool_]:
    """For pairs of places, whether the labels overlap or one's leader runs through the other."""
    return _overlap(first, second) | _strikes(first, second) | _strikes(second, first)


class _Board:
    """The places that are taken."""

    def __init__(self, wishes: Sequence[Wish], ground: Ground) -> None:
        self._wishes, self._ground = wishes, ground
        #: How many of the rings round a point are searched.
        self.rings = len(RINGS)
        self._places: dict[tuple[int, int], Floats] = {}
        self.taken = np.full((ROWS, len(wishes)), np.nan)
        # What it costs to push each label out.
        self._firmness = np.full(len(wishes), float(_PUSHING_COST))
        for at, wish in enumerate(wishes):
            if wish.pin is not None:
                self.taken[:, at] = ground.pinned(wish, wish.pin)[:, 0]
                self._firmness[at] = np.inf

    def settle(self, label: int, crossing: float = _CROSSING_COST) -> bool:
        """Move a label to its cheapest free place. Returns whether it has a place."""
        old = self.taken[:, label].copy()
        self.taken[:, label] = np.nan
        choice = self._best(label, crossing, may_push=False)
        self.taken[:, label] = choice.place if choice else old
        return not np.isnan(self.taken[X, label])

    def make_room(self, missing: list[int], pushes: int) -> None:
        """Push labels out for the missing ones, and keep the best state that was seen."""
        waiting = deque(missing)
        best, least = self.taken.copy(), self._loss()
        for _ in range(pushes):
            if not waiting:
                break
            label = waiting.popleft()
            choice = self._best(label, _CROSSING_COST, may_push=True)
            if choice is None:
                continue
            for other in choice.pushed:
                self._push(other)
            self.taken[:, label] = choice.place
            # A label that had to push is harder to push, or two would take turns for ever.
            self._firmness[label] += _PUSHING_COST * bool(choice.pushed)
            waiting.extendleft(choice.pushed)
            if (loss := self._loss()) < least:
                best, least = self.taken.copy(), loss
        self.taken = best
        if missing:
            # The costs that pushing added have done their work.
            self._places.clear()

    def _push(self, label: int) -> None:
        """Take a label off. It will think less of the place that it had, and of those close by."""
        old = self.taken[:, label]
        for ring in range(self.rings):
            if (places := self._places.get((label, ring))) is not None:
                places[COST] += _SHYNESS * _overlap(places, old)
        self.taken[:, label] = np.nan

    def tidy(self, labels: list[int], tries: int) -> None:
        """Shorten leaders, uncross them, and fill the room that this frees."""
        for label in labels:
            if self.taken[COST, label] >= LEADER_COST:
                self.settle(label)
        for label in 3 * labels:
            crossed = _cross(self.taken[:, label, None], self.taken) & np.isfinite(self._firmness)
            for other in np.flatnonzero(crossed)[:tries].tolist():
                tries -= 1
                if self._uncross(label, other):
                    break
        for label in labels:
            if np.isnan(self.taken[X, label]):
                self.settle(label)

    def _uncross(self, label: int, other: int) -> bool:
        """Let two labels change places, or else choose again, if that costs less."""
        pair = [label, other]
        before, cost = self.taken[:, pair], self._cost(pair)
        self.taken[:, pair] = np.nan
        for each, end in zip(pair, before[X1:LEFT, ::-1].T, strict=True):
            places = self._ground.places_near(self._wishes[each], end)
            if choice := self._best_of(places, _CROSSING_COST, may_push=False):
                self.taken[:, each] = choice.place
            elif not self.settle(each):
                break
        # The cost of a label without a place is NaN.
        if self._cost(pair) < cost:
            return True
        self.taken[:, pair] = before
        return False

    def _cost(self, pair: list[int]) -> float:
        places = self.taken[:, pair]
        crossings = _cross(places[:, :, None], self.taken[:, None, :])
        count = crossings.sum() - crossings[0, pair[1]]
        return float(places[COST].sum() + _CROSSING_COST * count)

    def _loss(self) -> float:
        """Of the missing labels. An important one counts for much more than a minor one."""
        ranks = np.flatnonzero(np.isnan(self.taken[X])) + 1
        return float((len(self._wishes) / ranks).sum())

    def _best(self, label: int, crossing: float, *, may_push: bool) -> _Choice | None:
        best = None
        for ring in range(self.rings):
            if best and best.cost <= LEADER_COST + RINGS[ring][0]:
                break
            if (label, ring) not in self._places:
                self._places[label, ring] = self._ground.places(self._wishes[label], ring)
            choice = self._best_of(self._places[label, ring], crossing, may_push=may_push)
            if choice and (best is None or choice.cost < best.cost):
                best = choice
        return best

    def _best_of(self, places: Floats, crossing: float, *, may_push: bool) -> _Choice | None:
        if not places.size:
            return None
        # Only pairs whose bounds meet need the exact tests.
        left, top, right, bottom = places[LEFT:COST, :, None]
        taken = self.taken
        meet = (left < taken[RIGHT] + _GAP_ACROSS) & (right > taken[LEFT] - _GAP_ACROSS)
        meet &= (top < taken[BOTTOM] + _GAP_DOWN) & (bottom > taken[TOP] - _GAP_DOWN)
        which, others = np.nonzero(meet)
        mine, theirs = places[:LEFT].take(which, axis=1), taken[:LEFT].take(others, axis=1)
        clashes = clash(mine, theirs)
        price = self._firmness[others] if may_push else np.inf
        extra = np.where(clashes, price, np.where(_cross(mine, theirs), crossing, 0))
        costs = places[COST] + np.bincount(which, extra, places.shape[1])
        # Rounded, so that the last bits of a sum do not decide between equals.
        at = int(costs.round(6).argmin())
        if np.isinf(costs[at]):
            return None
        return _Choice(costs[at], places[:, at], others[clashes & (which == at)].tolist())


def _overlap(first: Floats, second: Floats) -> NDArray[np.bool_]:
    across = np.abs(first[X] - second[X]) < first[HALF_WIDTH] + second[HALF_WIDTH] + _GAP_ACROSS
    down = np.abs(first[Y] - second[Y]) < first[HALF_HEIGHT] + second[HALF_HEIGHT] + _GAP_DOWN
    return np.asarray(across & down)


def _strikes(leaders: Floats, labels: Floats) -> NDArray[np.bool_]:
    """A line misses a box if they are apart across, or down, or at right angles to the line."""
    run_x, run_y = (leaders[X1] - leaders[X0]) / 2, (leaders[Y1] - leaders[Y0]) / 2
    to_x, to_y = labels[X] - leaders[X0] - run_x, labels[Y] - leaders[Y0] - run_y
    width, height = labels[HALF_WIDTH] + _GAP_TO_LEADER, labels[HALF_HEIGHT] + _GAP_TO_LEADER
    span_x, span_y = np.abs(run_x), np.abs(run_y)
    meets = (np.abs(to_x) < width + span_x) & (np.abs(to_y) < height + span_y)
    return np.asarray(
        meets & (np.abs(to_x * run_y - to_y * run_x) < width * span_y + height * span_x)
    )


def _cross(first: Floats, second: Floats) -> NDArray[np.bool_]:
    """Whether two leaders cross: each has the other's ends on opposite sides."""

    def parts(line: Floats, ends: Floats) -> NDArray[np.bool_]:
        run_x, run_y = line[X1] - line[X0], line[Y1] - line[Y0]
        start = run_x * (ends[Y0] - line[Y0]) - run_y * (ends[X0] - line[X0])
        end = run_x * (ends[Y1] - line[Y0]) - run_y * (ends[X1] - line[X0])
        return np.asarray(start * end < -1e-9)

    return parts(first, second) & parts(second, first)
