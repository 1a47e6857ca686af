"""What the sections of a two-way table's report are written from."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import pandas as pd

from .._core.caching import cached_property
from .._core.labels import Floats
from .._core.map import Map
from .._core.points import Points
from .._stability import Evidence
from .content import LEVELS
from .drawing import Look
from .figures import COLUMNS, ROWS

if TYPE_CHECKING:
    from .._methods.ca.fit import CA


class PointSet(NamedTuple):
    """The rows, the columns, or the supplementary ones of either."""

    #: The attribute of a Map that holds it.
    id: str
    look: Look
    points: Points
    #: As on the map, moves included.
    drawn: pd.DataFrame
    #: Which points an abridged table or a crowded figure keeps.
    weight: Floats

    @property
    def name(self) -> str:
        return self.look.name

    @property
    def kind(self) -> str:
        return self.name.removesuffix("s")

    @property
    def active(self) -> bool:
        return not self.look.hollow


@dataclass(frozen=True, eq=False, kw_only=True)
class Subject:
    """A fit and the map of it, which a table without dimensions lacks."""

    fit: "CA"
    view: Map | None
    level: str
    is_counts: bool
    notes: tuple[str, ...]
    evidence: Evidence

    @property
    def standard_errors(self) -> pd.Series | None:
        """Of the singular values, where the formula holds."""
        roles = self.fit._roles
        return self.fit.singular_value_errors() if roles.analysed is roles.whole else None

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
        """The rows and the columns, then any supplementary sets."""
        return [each for each in self._sets() if len(each.points)]

    def _sets(self) -> Iterator[PointSet]:
        extra = [
            look._replace(name=f"Supplementary {look.name.lower()}", hollow=True)
            for look in (ROWS, COLUMNS)
        ]
        for look in ROWS, COLUMNS, *extra:
            attribute = look.name.lower().replace(" ", "_")
            points: Points = getattr(self.fit, attribute)
            if self.view is None:
                drawn, weight = pd.DataFrame(index=points.labels), points.mass
            else:
                drawn = getattr(self.view, attribute)
                weight = (points.quality if look.hollow else points.contribution_to)(self.plane)
            yield PointSet(attribute, look, points, drawn, weight.to_numpy())
