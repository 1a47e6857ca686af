"""Places labels beside their points, clear of the marks and of one another."""

import numpy as np

from .._core.formatting import printable, shorten
from .shapes import Anchor, Line, Paint, Shape, Text
from .theme import LINE_HEIGHT, RULE, TEXT_SIZE, text_width

#: Left, top, right and bottom, in pixels.
Box = tuple[float, float, float, float]

_LONGEST_LABEL = 36
# The places to try, best first: each distance in pixels, in each direction.
_DISTANCES = 7, 15, 26, 40
_DIRECTIONS = (1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (-1, -1), (1, 1), (-1, 1)
_ANCHORS: dict[int, Anchor] = {-1: "end", 0: "middle", 1: "start"}
# A label farther than this from its point is joined to it by a line.
_LONGEST_GAP = 10


class LabelPlacer:
    """Remembers which parts of a plot's area are taken."""

    def __init__(self, area: Box) -> None:
        self._area = area
        self._taken: list[Box] = []
        self.placed = 0

    def keep_clear(self, x: float, y: float, radius: float) -> None:
        self._taken.append((x - radius, y - radius, x + radius, y + radius))

    def place(self, x: float, y: float, label: str, color: str) -> list[Shape]:
        """The shapes of a point's label, or none if there is no room for it."""
        text = shorten(printable(label), _LONGEST_LABEL)
        width, taken = text_width(text), np.array(self._taken).reshape(-1, 4).T
        for distance in _DISTANCES:
            for dx, dy in _DIRECTIONS:
                gap = distance * 0.7 if dx and dy else distance
                left = x + gap * dx + (dx - 1) * width / 2
                top = y + gap * dy + (dy - 1) * LINE_HEIGHT / 2
                right, bottom = left + width, top + LINE_HEIGHT
                if not self._is_inside((left, top, right, bottom)):
                    continue
                beside = (taken[0] < right) & (taken[2] > left)
                if (beside & (taken[1] < bottom) & (taken[3] > top)).any():
                    continue
                self._taken.append((left, top, right, bottom))
                self.placed += 1
                words = Text(x + gap * dx, top + 11, text, color, TEXT_SIZE, _ANCHORS[dx])
                leader = [(x + step * dx, y + step * dy) for step in (4, gap - 1)]
                return [Line(leader, Paint(stroke=RULE)), words] if gap > _LONGEST_GAP else [words]
        return []

    def _is_inside(self, box: Box) -> bool:
        left, top, right, bottom = self._area
        return box[0] >= left and box[1] >= top and box[2] <= right and box[3] <= bottom
