"""Figures as data. Panels describe them here, and assets/js/plots/chart.js draws them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Glyph = Literal["circle", "triangle", "square", "diamond"]
Numbers = Sequence[float] | NDArray[Any]

# Okabe and Ito's blue and vermilion, which stay apart in every common colour blindness.
ROW_COLOR = "#0072b2"
COLUMN_COLOR = "#d55e00"
INK = "#1d2733"
SLATE = "#51627a"
PALE = "#c9d1db"
REVISED = "#b36200"
# For clusters and variables: Okabe and Ito's darker colours, then some of Paul Tol's.
_GROUP_COLORS = (
    *("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00"),
    *("#332288", "#56b4e9", "#882255", "#999933", "#555555"),
)


@dataclass(frozen=True)
class Swatch:
    """One entry of a key."""

    name: str
    color: str
    glyph: Glyph | Literal["line", "dash", "bar"]
    hollow: bool = False


@dataclass(frozen=True)
class Axis:
    """Without `ticks`, round numbers are chosen to fit."""

    title: str
    range: tuple[float, float]
    ticks: Sequence[tuple[float, str]] | None = None
    grid: bool = True


@dataclass(frozen=True)
class Layer:
    """Shapes of one kind. A NaN breaks a line, and a bar runs from (x, y) to (x2, y2)."""

    kind: Literal["marks", "line", "bars", "texts"]
    x: Numbers
    y: Numbers
    x2: Numbers | None = None
    y2: Numbers | None = None
    color: str | Sequence[str] = SLATE
    alpha: float = 1
    #: A mark's radius, a line's width or a text's size, in pixels.
    size: float = 1
    glyph: Glyph = "circle"
    hollow: bool = False
    dash: bool = False
    #: The opacity with which a closed line is filled.
    fill: float = 0
    #: For each shape: its label, the points it stands for, its tooltip, and what a click does.
    text: Sequence[str] | None = None
    points: Sequence[Sequence[int]] | NDArray[Any] | None = None
    values: Mapping[str, Numbers | Sequence[str]] | None = None
    actions: Sequence[Mapping[str, object]] | None = None
    #: During a drag, `y` is replaced by what the panel's `moving` gives.
    follows: bool = False


@dataclass(frozen=True, kw_only=True)
class Figure:
    """Layers from back to front. `right` is a second scale, given as ticks in y's units."""

    x: Axis
    y: Axis
    layers: Sequence[Layer]
    right: Axis | None = None
    equal: bool = False
    key: Sequence[Swatch] = ()
    note: str = ""


@dataclass(kw_only=True)
class PointStyle:
    """One entry per point in each list but `key`."""

    size: Floats
    alpha: Floats
    color: list[str]
    glyph: list[Glyph]
    #: A line for the tooltip, which says in words what the size or colour shows.
    note: list[str]
    key: list[Swatch]
    #: How many labels to place at most.
    labels: int


@dataclass(frozen=True)
class Message:
    """Stands in for a figure, and says why."""

    message: str


def compact(values: ArrayLike, digits: int = 6) -> Floats:
    """Round to digits of the largest value: far finer than a pixel, and a third of the JSON."""
    array = np.asarray(values, dtype=np.float64)
    largest = np.abs(array[np.isfinite(array)]).max(initial=0)
    return array.round(digits - int(np.log10(largest))) if largest > 1e-100 else array


def padded(values: ArrayLike, margin: float = 0.06) -> tuple[float, float]:
    """A range that holds the values and zero."""
    low, high = float(np.min(values, initial=0)), float(np.max(values, initial=0))
    room = (high - low) * margin or 1
    return low - room, high + room


def group_color(place: int) -> str:
    """The colour of a cluster or a variable, counted from 0."""
    return _GROUP_COLORS[place % len(_GROUP_COLORS)]


def ellipse_outline(x: float, y: float, major: float, minor: float, angle: float) -> Floats:
    """Two rows, x and y, that go once round."""
    turn = np.linspace(0, 2 * np.pi, 49)
    outline = (major * np.cos(turn) + 1j * minor * np.sin(turn)) * np.exp(1j * angle)
    return np.array([x + outline.real, y + outline.imag])
