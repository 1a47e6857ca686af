"""All of a fit's points in one numbering, and how users name them."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from numbers import Real

import numpy as np
import pandas as pd

from ..._core.caching import cached_property
from ..._core.labels import Floats, Positions, as_label, quote
from ..._core.messages import DataError
from ..options import Measure, as_mapping, check_choice, refusal
from ..subject import Cloud, Subject

SIDES = "rows", "columns"


class MapPoints:
    """A point's number is its place among all the sets' points, drawn or not."""

    def __init__(self, subject: Subject, stretch: Mapping[str, float] | None) -> None:
        self.clouds: Sequence[Cloud] = subject.clouds
        self.plane = subject.plane
        self.stretch = _checked_stretch(stretch)
        sizes = [len(cloud.points) for cloud in self.clouds]
        self.starts = np.cumsum([0, *sizes])
        #: The position in `clouds` of each point's set.
        self.owner = np.repeat(np.arange(len(sizes)), sizes)
        #: Rows of (x, y). On one dimension, the rows have a line above that of the columns.
        self.places = np.vstack([self._places(cloud) for cloud in self.clouds])
        self._numbers: dict[str, dict[Hashable, int]] = {}

    def __len__(self) -> int:
        return len(self.owner)

    def spans(self) -> Iterator[tuple[Cloud, slice]]:
        return zip(self.clouds, map(slice, self.starts[:-1], self.starts[1:]), strict=True)

    def cloud_of(self, number: int) -> Cloud:
        return self.clouds[int(self.owner[number])]

    def labels(self, numbers: Positions) -> list[Hashable]:
        found: dict[int, Hashable] = {}
        for cloud, span in self.spans():
            own = numbers[(span.start <= numbers) & (numbers < span.stop)]
            found.update(zip(own.tolist(), cloud.points.labels[own - span.start], strict=True))
        return [found[number] for number in numbers.tolist()]

    @cached_property
    def contribution(self) -> Floats:
        return self.measure("contribution")

    @cached_property
    def importance(self) -> Floats:
        """The contributions. A supplementary point has none, but was put there to be seen."""
        return np.nan_to_num(self.contribution, nan=1 / len(self))

    def ranked(self, numbers: Positions) -> Positions:
        """The most important first."""
        return numbers[np.argsort(-self.importance[numbers], kind="stable")]

    def measure(self, name: Measure) -> Floats:
        sets = [cloud.points for cloud in self.clouds]
        if name == "mass":
            return np.concatenate([each.mass for each in sets])
        if name == "quality":
            return np.concatenate([each.quality(self.plane) for each in sets])
        return np.concatenate([each.contribution_to(self.plane) for each in sets])

    @cached_property
    def variables(self) -> dict[str, list[int]]:
        """The points of each of a survey's variables."""
        numbers: dict[str, list[int]] = {}
        for cloud, span in self.spans():
            if cloud.has_variables:
                for number, (variable, _) in enumerate(cloud.points.labels, span.start):
                    numbers.setdefault(variable, []).append(number)
        return numbers

    def find(self, points: Iterable[Hashable], option: str, side: str | None = None) -> Positions:
        """The numbers of the points that a user named, looked for on `side` first."""
        numbers, unknown = [], []
        for point in points:
            found = self._candidates((side, point)) if side else []
            found = found or self._candidates(point)
            if len(found) > 1:
                raise DataError(
                    f"{option}: both a row and a column are called {quote([point])}. "
                    f"Write {('rows', point)!r} or {('columns', point)!r}."
                )
            numbers += found
            unknown += [] if found else [point]
        if unknown:
            raise DataError(f"{option}: the map has no point called {quote(unknown)}.")
        return np.array(numbers, dtype=np.intp)

    def match(self, index: pd.Index) -> Positions:
        """The number of each label, or −1. A label of both sides is of the side that has more."""
        by_side = {side: np.full(len(index), -1, dtype=np.intp) for side in SIDES}
        # An index of tuples has its points looked up one by one below.
        texts = index.astype("str") if index.nlevels == 1 else None
        for cloud, span in self.spans():
            if texts is not None and not cloud.has_variables:
                found = _positions(cloud.points.labels, texts)
                by_side[cloud.side][found >= 0] = span.start + found[found >= 0]
        first, second = sorted(by_side.values(), key=lambda numbers: int((numbers < 0).sum()))
        numbers = np.where(first < 0, second, first)
        missed = np.flatnonzero(numbers < 0)
        for at, label in zip(missed, index[missed], strict=True):
            if isinstance(label, tuple):
                numbers[at] = next(iter(self._candidates(label)), -1)
        return numbers

    def _candidates(self, point: object) -> list[int]:
        key = _key(point)
        if isinstance(key, tuple) and key in self._numbers_of("columns"):
            return [self._numbers_of("columns")[key]]
        sides: Sequence[str] = SIDES
        if isinstance(point, tuple | list) and len(point) == 2 and point[0] in SIDES:
            sides, key = [point[0]], _key(point[1])
        elif isinstance(key, tuple):
            key = as_label(key)
        return [known[key] for known in map(self._numbers_of, sides) if key in known]

    def _numbers_of(self, side: str) -> dict[Hashable, int]:
        if side not in self._numbers:
            self._numbers[side] = {
                label: number
                for cloud, span in self.spans()
                if cloud.side == side
                for number, label in enumerate(cloud.points.labels.tolist(), span.start)
            }
        return self._numbers[side]

    def _places(self, cloud: Cloud) -> Floats:
        places = cloud.places[:, :2] * self.stretch[cloud.side]
        if len(self.plane) > 1:
            return places
        return np.column_stack([places, np.full(len(places), -float(SIDES.index(cloud.side)))])


def _positions(labels: pd.Index, wanted: pd.Index) -> Positions:
    if labels.equals(wanted):
        return np.arange(len(labels))
    if not labels.is_unique:
        repeated = labels[labels.duplicated()].unique()
        raise DataError(f"groups is matched by label, and several points are {quote(repeated)}.")
    return labels.get_indexer(wanted)


def _key(point: object) -> Hashable:
    return tuple(map(str, point)) if isinstance(point, tuple | list) else str(point)


def _checked_stretch(given: Mapping[str, float] | None) -> dict[str, float]:
    factors = dict.fromkeys(SIDES, 1.0)
    for side, factor in as_mapping("stretch", given, '"rows" or "columns" to a factor').items():
        check_choice("A key of stretch", side, SIDES)
        if not isinstance(factor, Real) or not 1e-6 <= float(factor) <= 1e6:
            raise refusal("A factor of stretch", "a number from 0.000001 to 1,000,000", factor)
        factors[side] = float(factor)
    return factors
