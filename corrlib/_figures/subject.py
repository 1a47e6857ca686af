"""What a fit tells its figures, whatever its method."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import pandas as pd

from .._core.labels import Floats, side_of_set
from .._core.map import Map
from .._core.points import Points
from .._core.table import Table
from .chart import Chart

Limits = tuple[float, float, float, float]
#: The most marks drawn of each set. More would not be seen.
MOST_MARKS = 1500


@dataclass(frozen=True, eq=False)
class Cloud:
    """One set of points."""

    #: Its key in `fit.point_sets()`.
    id: str
    #: What a legend calls it, and what a sentence does.
    name: str
    noun: str
    points: Points
    #: As on the map, moves included.
    places: Floats
    #: Respondents are pale and unlabelled, and sampled when there are very many.
    is_crowd: bool = False

    @property
    def side(self) -> str:
        return ("rows", "columns")[side_of_set(self.id)]

    @property
    def active(self) -> bool:
        return self.points._active

    @property
    def has_variables(self) -> bool:
        """Whether its points are a survey's (variable, category) pairs."""
        return self.points.labels.nlevels > 1


class Method(NamedTuple):
    """Sentences on how a fit was made, and the works that they cite."""

    text: str
    references: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False, kw_only=True)
class Subject:
    """A fit on the dimensions of a view."""

    #: As a caption begins: "Correspondence analysis".
    name: str
    method: Method
    #: The sets that are not empty.
    clouds: Sequence[Cloud]
    explained: pd.Series
    dims: tuple[int, ...]
    #: None for a part of a square table, whose one set is in principal coordinates.
    view: Map | None
    is_counts: bool = False
    #: The counts of the active rows by the active columns, where the method has such a table.
    table: Table | None = None
    #: The categories of each of a survey's variables, in order.
    answers: Mapping[str, Sequence[str]] = field(default_factory=dict)
    #: What a screen reader calls the map, where its dimensions do not tell it from another.
    map_name: str = ""
    #: What the map must have room for besides its points, as rows of (x, y).
    room: Floats | None = None

    @property
    def plane(self) -> tuple[int, ...]:
        return self.dims[:2]

    @property
    def revised(self) -> bool:
        return self.view is not None and self.view.revised

    @property
    def share(self) -> float:
        """The share of the inertia that the plane holds as computed."""
        return float(self.explained.iloc[[dim - 1 for dim in self.plane]].sum())

    def axis_title(self, dim: int) -> str:
        share = "revised" if self.revised else f"{self.explained.iloc[dim - 1]:.1%}"
        return f"Dim {dim} ({share})"


class Plan(NamedTuple):
    """A figure without its style."""

    chart: Chart
    #: What a screen reader calls it.
    name: str
    caption: str
    notices: tuple[str, ...] = ()


def point_text(label: Hashable) -> str:
    """A point's label. A survey's category is "variable: answer"."""
    return ": ".join(label) if isinstance(label, tuple) else str(label)


def span(dims: Sequence[int]) -> str:
    """Dimensions, as a sentence names them."""
    return f"dimension{'s' if len(dims) > 1 else ''} {in_words([*map(str, dims)])}"


def in_words(items: Sequence[str]) -> str:
    """Items joined as in "a, b and c"."""
    *first, last = items
    return f"{', '.join(first)} and {last}" if first else last


def counted(count: int, noun: str) -> str:
    """A number with its noun, whose plural is made from the singular."""
    plural = noun[:-1] + "ies" if noun.endswith("y") else noun + "s"
    return f"{count:,} {noun if count == 1 else plural}"
