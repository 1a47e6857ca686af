"""What a writer is given: shapes in pixels from the top left, with nothing left to decide."""

from collections.abc import Sequence
from typing import NamedTuple

Point = tuple[float, float]


class Paint(NamedTuple):
    """A colour of None is not painted."""

    fill: str | None = None
    stroke: str | None = None
    stroke_width: float = 1
    alpha: float = 1
    dash: bool = False


class Line(NamedTuple):
    points: Sequence[Point]
    paint: Paint


class Rectangle(NamedTuple):
    x: float
    y: float
    width: float
    height: float
    paint: Paint


class Circle(NamedTuple):
    x: float
    y: float
    radius: float
    paint: Paint
    tooltip: str | None = None


class Polygon(NamedTuple):
    points: Sequence[Point]
    paint: Paint
    tooltip: str | None = None


class Text(NamedTuple):
    """One line of text. Its baseline has its "start", "middle" or "end" at (x, y)."""

    x: float
    y: float
    text: str
    color: str
    size: float
    anchor: str = "middle"
    #: Whether it reads from the bottom up.
    vertical: bool = False
    bold: bool = False
    italic: bool = False


Shape = Line | Rectangle | Circle | Polygon | Text


class Drawing(NamedTuple):
    """A figure that has been laid out. Its shapes go from back to front."""

    #: What a screen reader calls it.
    name: str
    width: int
    height: int
    font: str
    shapes: Sequence[Shape]
