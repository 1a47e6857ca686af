"""Draws a chart's marks, lines, bars and texts, and notes what labels should keep clear of."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby, product

from ..._core.formatting import printable
from ..chart import Layer, PointLayer, ShiftedLayer
from ..shapes import Line, Paint, Point, Polygon, Shape
from .boxes import Box, clip_line, clip_polygon
from .glyphs import REACH
from .lettering import Lettering
from .palette import Palette, value_at
from .scale import Scale


class Plot:
    """The inside of the frame, filled one layer at a time."""

    def __init__(self, scale: Scale, lettering: Lettering, palette: Palette) -> None:
        self._scale, self._lettering, self._palette = scale, lettering, palette
        self.shapes: list[Shape] = []
        #: Each mark's x, y and reach.
        self.marks: list[tuple[float, float, float]] = []
        self.lines: list[list[Point]] = []
        #: The lines at zero.
        self.axes: list[list[Point]] = []
        left, top, right, bottom = scale.frame
        (x,), (y,) = scale.across([0]), scale.down([0])
        for axis in [(x, top), (x, bottom)], [(left, y), (right, y)]:
            self.axes += clip_line(axis, scale.frame)
        self.texts: list[Box] = []
        self.texts_left_out = 0

    def add(self, layer: Layer) -> None:
        # A layer that cannot be seen is there to take clicks in the page.
        if not layer.alpha or not len(layer.x):
            return
        draw = {"marks": self._marks, "line": self._lines, "bars": self._bars, "texts": self._texts}
        if layer.kind in draw:
            self.shapes += draw[layer.kind](layer)

    def _points(self, layer: Layer) -> list[Point]:
        x, y = self._scale.across(layer.x), self._scale.down(layer.y)
        return list(zip(x.tolist(), y.tolist(), strict=True))

    def _marks(self, layer: Layer) -> Iterator[Shape]:
        sizes, alphas = (
            (layer.sizes, layer.alphas) if isinstance(layer, PointLayer) else (None, None)
        )
        for at, point in enumerate(self._points(layer)):
            radius = self._palette.unit * float(layer.size if sizes is None else sizes[at])
            alpha = float(layer.alpha if alphas is None else alphas[at])
            if not (self._scale.frame.holds(*point) and alpha > 0 and radius > 0):
                continue
            color, glyph = value_at(layer.color, at), value_at(layer.glyph, at)
            tooltip = None if layer.text is None else printable(layer.text[at])
            kind = color, glyph, bool(value_at(layer.hollow, at))
            self.marks.append((*point, radius * REACH[self._palette.look(color, glyph)[1]]))
            yield self._palette.mark(point, radius, kind, alpha, tooltip)

    def _lines(self, layer: Layer) -> Iterator[Shape]:
        color, frame = value_at(layer.color, 0), self._scale.frame
        paint = self._palette.line(color, layer.dash, layer.size, layer.alpha)
        for is_drawn, group in groupby(
            self._points(layer), lambda point: math.isfinite(sum(point))
        ):
            if not is_drawn:
                continue
            run = list(group)
            if layer.fill and len(inside := clip_polygon(run, frame)) > 2:
                yield Polygon(inside, Paint(self._palette.color(color), alpha=layer.fill))
            if layer.size:
                for stretch in clip_line(run, frame):
                    self.lines.append(stretch)
                    yield Line(stretch, paint)

    def _bars(self, layer: Layer) -> Iterator[Shape]:
        assert layer.x2 is not None
        assert layer.y2 is not None
        ends = zip(
            self._scale.across(layer.x2).tolist(), self._scale.down(layer.y2).tolist(), strict=True
        )
        for at, ((x, y), (x2, y2)) in enumerate(zip(self._points(layer), ends, strict=True)):
            whole = Box(min(x, x2), min(y, y2), max(x, x2), max(y, y2))
            if math.isfinite(x + y + x2 + y2) and (box := whole.shared_with(self._scale.frame)):
                color, hollow = value_at(layer.color, at), value_at(layer.hollow, at)
                yield from self._palette.bar(box, color, hollow, layer.alpha)

    def _texts(self, layer: Layer) -> Iterator[Shape]:
        """All of a layer's texts or none, since a gap among numbers would read as a zero."""
        lettering, unit = self._lettering, self._palette.unit
        if layer.size * unit > lettering.size:
            lettering = Lettering(lettering.font, layer.size * unit)
        shapes, boxes = [], []
        for at, (x, y) in enumerate(self._points(layer)):
            if layer.text is None or not layer.text[at] or not self._scale.frame.holds(x, y):
                continue
            block = lettering.line(layer.text[at])
            top = y - block.height / 2
            if isinstance(layer, ShiftedLayer):
                top = y + layer.down * unit - block.at(0, 0, "").y
            half = block.width / 2 + 0.1 * lettering.size
            boxes.append(Box(x - half, top + 1e-3, x + half, top + block.height))
            shapes.append(block.at(x, top, self._palette.text_color(value_at(layer.color, at))))
        if _any_overlap(self.texts + boxes, 3 * lettering.size):
            self.texts_left_out += len(boxes)
        else:
            self.texts += boxes
            yield from shapes


def _any_overlap(boxes: list[Box], cell: float) -> bool:
    """Only boxes that touch the same square of a grid are compared."""
    squares: dict[tuple[int, int], list[Box]] = defaultdict(list)
    for box in boxes:
        left, top, right, bottom = (int(side // cell) for side in box)
        for square in product(range(left, right + 1), range(top, bottom + 1)):
            if any(box.shared_with(other) for other in squares[square]):
                return True
            squares[square].append(box)
    return False
