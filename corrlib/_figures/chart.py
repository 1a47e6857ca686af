"""A picture as data, in the data's units.

The app sends every field of a `Chart`, `Axis`, `Layer` and `Swatch` to the browser, where
assets/js/plots/chart.js draws them. A size and a look are added by `Figure`.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .theme import SLATE

Floats = NDArray[np.float64]
Glyph = Literal["circle", "triangle", "square", "diamond", "down", "plus", "cross", "star"]
Numbers = Sequence[float] | NDArray[Any]


@dataclass(frozen=True)
class Swatch:
    """One entry of a key."""

    name: str
    color: str
    glyph: Glyph | Literal["line", "dash", "bar"]
    hollow: bool = False


@dataclass(frozen=True)
class Axis:
    """One axis. Without `ticks`, round numbers are chosen to fit."""

    title: str
    range: tuple[float, float]
    ticks: Sequence[tuple[float, str]] | None = None
    grid: bool = True


@dataclass(frozen=True)
class Layer:
    """Shapes of one kind. A NaN breaks a line, and a bar runs from (x, y) to (x2, y2).

    "texts" stand at their points. "labels" go wherever there is room beside theirs, in order.
    The browser draws no "labels", and takes one `hollow` for a whole layer.
    """

    kind: Literal["marks", "line", "bars", "texts", "labels"]
    x: Numbers
    y: Numbers
    x2: Numbers | None = None
    y2: Numbers | None = None
    color: str | Sequence[str] = SLATE
    alpha: float = 1
    #: A mark's radius, a line's width or a text's size, in pixels.
    size: float = 1
    glyph: Glyph | Sequence[Glyph] = "circle"
    hollow: bool | Sequence[bool] = False
    dash: bool = False
    #: The opacity with which a closed line is filled.
    fill: float = 0
    #: What the map makes room for, if not the whole outline: left, right, bottom and top.
    room: Numbers | None = None
    #: For each shape: its label, the points it stands for, its tooltip, and what a click does.
    text: Sequence[str] | None = None
    points: Sequence[Sequence[int]] | NDArray[Any] | None = None
    values: Mapping[str, Numbers | Sequence[str]] | None = None
    actions: Sequence[Mapping[str, object]] | None = None
    #: During a drag, `y` is replaced by what the panel's `moving` gives.
    follows: bool = False


@dataclass(frozen=True)
class ShiftedLayer(Layer):
    """A layer that `layout` draws `down` pixels below its points, such as the numbers on bars."""

    down: float = 0


@dataclass(frozen=True)
class PointLayer(Layer):
    """A map's "marks" or "labels", with what the browser takes from the scene's points."""

    #: For marks: each one's radius and opacity, in place of `size` and `alpha`.
    sizes: Numbers | None = None
    alphas: Numbers | None = None
    #: For marks: whether their colours show an amount, so that greyscale keeps their lightness.
    graded: bool = False
    #: For labels: where the user put each one's centre, in font sizes right of and above its point.
    offsets: Sequence[tuple[float, float] | None] | None = None


@dataclass(frozen=True, kw_only=True)
class Chart:
    """Layers from back to front. `right` is a second scale, given as ticks in y's units."""

    x: Axis
    y: Axis
    layers: Sequence[Layer]
    right: Axis | None = None
    equal: bool = False
    key: Sequence[Swatch] = ()
    note: str = ""


def padded(values: ArrayLike, margin: float = 0.06) -> tuple[float, float]:
    """A range that holds the values and zero."""
    low, high = float(np.min(values, initial=0)), float(np.max(values, initial=0))
    room = (high - low) * margin or 1
    return low - room, high + room


def ellipse_outline(x: float, y: float, major: float, minor: float, angle: float) -> Floats:
    """The closed outline of an ellipse, as a row of x and a row of y."""
    turn = np.linspace(0, 2 * np.pi, 49)
    outline = (major * np.cos(turn) + 1j * minor * np.sin(turn)) * np.exp(1j * angle)
    return np.array([x + outline.real, y + outline.imag])
