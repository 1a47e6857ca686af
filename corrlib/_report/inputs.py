"""What the sections of any method's report are written from."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import pandas as pd

from .._core.axes import Axes
from .._core.caching import PickledWithoutCache, cached_property
from .._core.labels import Floats
from .._core.map import Map
from .._core.messages import Notice
from .._core.points import Points
from .._figures.figure import Figure
from .._figures.subject import Method, Subject
from .._stability import Evidence
from .content import LEVELS
from .summary import Summary


class PointSet(NamedTuple):
    """One set of points, such as the rows."""

    #: Its key in `fit.point_sets()` and in `Map.sets`.
    id: str
    name: str
    points: Points
    #: As on the map, moves included.
    drawn: pd.DataFrame
    #: An abridged table or a crowded figure keeps the points with the most weight.
    weight: Floats

    @property
    def singular(self) -> str:
        """The name of one point, as in "Row coordinates"."""
        return self.name[:-3] + "y" if self.name.endswith("ies") else self.name.removesuffix("s")

    @property
    def active(self) -> bool:
        return self.points._active


@dataclass(frozen=True, eq=False, kw_only=True)
class ReportInputs(PickledWithoutCache):
    """A fit's results, and what the report was asked for."""

    method_name: str
    method: Method
    solution: Axes
    notices: tuple[Notice, ...]
    #: By id: each set's name and its points.
    named_sets: Mapping[str, tuple[str, Points]]
    #: The map to report, and the same map before any moves. None if there are no dimensions.
    view: Map | None
    unmoved: Map | None
    summary: Summary
    level: str
    is_counts: bool
    notes: tuple[str, ...]
    evidence: Evidence
    #: The map that the user prepared, if any.
    figure: Figure | None
    #: The fit's `_subject`.
    subject_of: Callable[[Map | None], Subject]

    @cached_property
    def subject(self) -> Subject:
        """What the figures show. There must be a view."""
        return replace(self.subject_of(self.view), is_counts=self.is_counts)

    def reaches(self, level: str) -> bool:
        return LEVELS.index(self.level) >= LEVELS.index(level)

    @property
    def dims(self) -> tuple[int, ...]:
        return self.view.dims if self.view else ()

    @property
    def plane(self) -> tuple[int, ...]:
        return self.dims[:2]

    @property
    def revised(self) -> bool:
        return self.view is not None and self.view.revised

    @cached_property
    def sets(self) -> list[PointSet]:
        """The sets that are not empty."""
        named = self.named_sets.items()
        return [self._set(key, name, points) for key, (name, points) in named if len(points)]

    def _set(self, key: str, name: str, points: Points) -> PointSet:
        if self.view is None:
            nowhere = pd.DataFrame(index=points.labels)
            return PointSet(key, name, points, nowhere, points.mass.to_numpy())
        weigh = points.contribution_to if points._active else points.quality
        return PointSet(key, name, points, self.view.sets[key], weigh(self.plane).to_numpy())
