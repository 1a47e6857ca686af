"""How marks, lines and bars are painted in colour."""

from typing import Any

from ..chart import Glyph, Swatch
from ..shapes import Paint, Rectangle, Shape
from ..theme import PAPER
from .boxes import Box
from .glyphs import mark

Dash = tuple[float, ...]
#: A mark's colour and glyph, and whether it is hollow.
Kind = tuple[str, Glyph, bool]

# Lengths are in pixels at a font of 12, as a layer's sizes are.
SOLID: Dash = ()
DASHED: Dash = (5, 3)
# Journals refuse thinner lines. In points.
_THINNEST = 0.3


def value_at(field: Any, at: int) -> Any:
    """One shape's value of a layer's field, which has one for all shapes or one for each."""
    return field if isinstance(field, str | bool) else field[at]


class Palette:
    """Paints in the chart's own colours. `unit` is the points in one of a layer's pixels."""

    def __init__(self, unit: float) -> None:
        self.unit = unit
        self.notices: list[str] = []

    def color(self, color: str) -> str:
        return color

    def text_color(self, color: str) -> str:
        return color

    def is_italic(self, label_color: str) -> bool:
        return False

    def outlines(self, color: str) -> list[Paint]:
        """The lines that the legend must show with a mark, for want of a shared colour."""
        return []

    def marks_for(self, swatch: Swatch) -> list[Kind] | None:
        """The marks that an entry of the legend shows, or None if it shows a line or a bar."""
        if swatch.glyph == "line" or swatch.glyph == "dash" or swatch.glyph == "bar":
            return None
        return [(swatch.color, swatch.glyph, swatch.hollow)]

    def look(self, color: str, glyph: Glyph) -> tuple[str, Glyph]:
        return color, glyph

    def hatching(self, color: str) -> tuple[complex, ...]:
        """The directions of the strokes across a bar."""
        return ()

    def rule(self, color: str, width: float = 0.75) -> Paint:
        """The paint of a line that is not data, such as the frame."""
        return Paint(None, self.color(color), max(_THINNEST, width * self.unit))

    def line(self, color: str, dash: bool, width: float = 1, alpha: float = 1) -> Paint:
        color, pattern = self._stroke(color, dash)
        lengths = tuple(length * self.unit for length in pattern)
        return Paint(None, color, max(_THINNEST, width * self.unit), alpha, lengths)

    def mark(
        self,
        place: tuple[float, float],
        radius: float,
        kind: Kind,
        alpha: float = 1,
        tooltip: str | None = None,
    ) -> Shape:
        color, glyph = self.look(*kind[:2])
        if not kind[2]:
            return mark(*place, radius, glyph, Paint(color, alpha=alpha), tooltip)
        # The outline lies inside, so that a hollow mark is no larger than a full one.
        stroke = min(1.2 * self.unit, radius / 2)
        paint = Paint(PAPER, color, stroke, alpha)
        return mark(*place, radius - stroke / 3, glyph, paint, tooltip)

    def bar(self, box: Box, color: str, hollow: bool, alpha: float = 1) -> list[Shape]:
        color = self.color(color)
        paint = Paint(PAPER, color, self.unit, alpha) if hollow else Paint(color, alpha=alpha)
        return [Rectangle(box.left, box.top, box.width, box.height, paint)]

    def _stroke(self, color: str, dash: bool) -> tuple[str, Dash]:
        return color, DASHED if dash else SOLID
