"""The shapes of marks."""

import cmath
import math

from ..chart import Glyph
from ..shapes import Circle, Paint, Polygon, Shape


def _regular(corners: int, inner: float = 1) -> list[complex]:
    """With a corner at the top. Every other corner is at the radius `inner`."""
    return [
        cmath.rect(inner if at % 2 else 1, 2 * math.pi * at / corners - math.pi / 2)
        for at in range(corners)
    ]


def _with_area(corners: list[complex], share: float) -> list[complex]:
    """Scaled to a share of the unit circle's area."""
    edges = zip(corners, corners[1:] + corners[:1], strict=True)
    area = abs(sum((start.conjugate() * end).imag for start, end in edges)) / 2
    return [corner * math.sqrt(share * math.pi / area) for corner in corners]


_EIGHTH_TURN = cmath.rect(1, math.pi / 4)
_PLUS = [corner * 1j**arm for arm in range(4) for corner in (1 - 0.3j, 1 + 0.3j, 0.3 + 0.3j)]
# A spiky shape looks larger than a round one of the same area, so it gets a little less.
_CORNERS = {
    "triangle": _with_area(_regular(3), 0.88),
    "down": _with_area([-corner for corner in _regular(3)], 0.88),
    "square": _with_area([corner * _EIGHTH_TURN for corner in _regular(4)], 0.97),
    "diamond": _with_area(_regular(4), 0.97),
    "plus": _with_area(_PLUS, 0.85),
    "cross": _with_area([corner * _EIGHTH_TURN for corner in _PLUS], 0.85),
    "star": _with_area(_regular(10, 0.48), 0.85),
}
#: How far each glyph reaches from its centre, in radii.
REACH = {"circle": 1.0} | {name: max(map(abs, corners)) for name, corners in _CORNERS.items()}


def mark(
    x: float, y: float, radius: float, glyph: Glyph, paint: Paint, tooltip: str | None = None
) -> Shape:
    if glyph == "circle":
        return Circle(x, y, radius, paint, tooltip)
    corners = [(x + radius * each.real, y + radius * each.imag) for each in _CORNERS[glyph]]
    return Polygon(corners, paint, tooltip)
