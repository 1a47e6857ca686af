"""The points that the browser gets, in one numbering that all panels share."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

import corrlib
from corrlib._figures.chart import Floats, Glyph
from corrlib._figures.theme import COLUMN_COLOR, ROW_COLOR

from ..model.base import Side

Positions = NDArray[np.intp]

#: The most points drawn of each set. More would not be seen, and would slow every panel.
MOST_POINTS = 5000


def key_of(side: Side, label: str) -> str:
    """A point's name in a selection. It stays the same when the point changes its role."""
    return f"{side[0]}:{label}"


def labels_in(keys: Sequence[str], side: Side) -> list[str]:
    """The labels of those keys that belong to one side."""
    return [key[2:] for key in keys if key.startswith(key_of(side, ""))]


@dataclass(frozen=True, kw_only=True)
class Group:
    """One set of points."""

    #: Its key in `Fit.point_sets()` and in `Map.sets`.
    id: str
    name: str
    side: Side
    points: corrlib.Points
    #: The positions in `points` of the ones that are drawn.
    shown: Positions
    supplementary: bool = False
    movable: bool = True
    labelled: bool = True

    @property
    def glyph(self) -> Glyph:
        return "circle" if self.side == "rows" else "triangle"

    @property
    def color(self) -> str:
        return ROW_COLOR if self.side == "rows" else COLUMN_COLOR

    @property
    def sampling(self) -> str:
        """Which points are drawn, when not all are."""
        return "the first ones" if self.supplementary else "those that contribute most"

    @property
    def names(self) -> list[str]:
        """The drawn points' names, as keys and stored moves spell them."""
        return [str(label) for label in self.points.labels[self.shown]]

    @property
    def labels(self) -> list[str]:
        """The texts that are written beside the drawn points."""
        return self.names

    def places(self, view: corrlib.Map) -> Floats:
        """The coordinates of the drawn points."""
        places: Floats = view.sets[self.id].to_numpy()[self.shown]
        return places


class DrawnPoints:
    """The drawn points of all groups. A point's number is its place in this one sequence."""

    def __init__(self, groups: Sequence[Group]) -> None:
        self.groups = [group for group in groups if len(group.shown)]
        self.labels = [label for group in self.groups for label in group.labels]
        self.keys = [key_of(group.side, label) for group in self.groups for label in group.names]
        self._numbers = {key: number for number, key in enumerate(self.keys)}
        sizes = [len(group.shown) for group in self.groups]
        #: Each point's place in `groups`.
        self.group_of = np.repeat(np.arange(len(sizes)), sizes)
        self._starts = np.cumsum([0, *sizes])

    def __len__(self) -> int:
        return len(self.keys)

    def spans(self) -> Iterator[tuple[Group, slice]]:
        """Each group, with the numbers of its points."""
        for group, start in zip(self.groups, self._starts, strict=False):
            yield group, slice(start, start + len(group.shown))

    def gather(self, values: Callable[[Group], ArrayLike]) -> Floats:
        """One value, or row of values, for each drawn point."""
        parts = [np.asarray(values(group), dtype=float)[group.shown] for group in self.groups]
        return np.concatenate(parts) if parts else np.empty(0)

    def numbers(self, keys: Sequence[str]) -> list[int]:
        """The numbers of those points that are drawn."""
        return [self._numbers[key] for key in keys if key in self._numbers]

    def numbers_at(self, group_id: str, positions: ArrayLike) -> Positions:
        """The numbers of drawn points, from their positions in a group."""
        group, span = next(each for each in self.spans() if each[0].id == group_id)
        start: int = span.start
        return start + np.searchsorted(group.shown, np.asarray(positions))

    def locate(self, number: int) -> tuple[Group, int]:
        """A point's group, and its position there."""
        place = self.group_of[number]
        group = self.groups[place]
        return group, int(group.shown[number - self._starts[place]])
