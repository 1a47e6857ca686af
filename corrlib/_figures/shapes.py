"""What a writer is given: shapes in points from the page's top left, with nothing to decide.

Nothing needs clipping. Lines have flat ends and round joins.
"""

from collections.abc import Sequence
from typing import Literal, NamedTuple

Point = tuple[float, float]
Anchor = Literal["start", "middle", "end"]

#: From one baseline to the next, in font sizes.
LINE_SPACING = 1.15
#: How much of a line's width lies before its anchor.
ANCHOR_SHARES: dict[Anchor, float] = {"start": 0, "middle": 0.5, "end": 1}


class Paint(NamedTuple):
    """A colour is "#rrggbb", and one of None is not painted."""

    fill: str | None = None
    stroke: str | None = None
    stroke_width: float = 1
    alpha: float = 1
    #: The lengths of dashes and gaps by turns, in points. Without any, the stroke is solid.
    dash: tuple[float, ...] = ()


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
    """One label, with a newline wherever it wraps.

    The first line's baseline has its `anchor` at (x, y), and the others are aligned with it.
    """

    x: float
    y: float
    text: str
    color: str
    size: float
    anchor: Anchor = "middle"
    #: In degrees anticlockwise about (x, y). At 90, it reads from the bottom up.
    angle: float = 0
    bold: bool = False
    italic: bool = False

    @property
    def lines(self) -> list[str]:
        return self.text.split("\n")

    @property
    def line_height(self) -> float:
        """From one baseline to the next, in points."""
        return LINE_SPACING * self.size


Shape = Line | Rectangle | Circle | Polygon | Text


class Frame(NamedTuple):
    """Where the plot is on the page, and the ranges of the data that it shows."""

    left: float
    top: float
    width: float
    height: float
    x: tuple[float, float]
    y: tuple[float, float]


class PlacedLabel(NamedTuple):
    """The label of the point (x, y), which is in the data's units."""

    x: float
    y: float
    text: Text
    #: Right and down from the point to the label's centre.
    shift: Point
    has_leader: bool


class Drawing(NamedTuple):
    """A figure that has been laid out. Its shapes go from back to front."""

    #: What a screen reader calls it.
    name: str
    width: float
    height: float
    #: The font that was asked for, by which `fonts.typeface` gives the one that was measured.
    font: str | None
    shapes: Sequence[Shape]
    #: What the user should know of the result, such as that some labels did not fit.
    notices: Sequence[str] = ()
    #: For a writer that works from the data, as Plotly's does. Both are among the shapes too.
    frame: Frame | None = None
    labels: Sequence[PlacedLabel] = ()
