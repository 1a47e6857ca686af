"""Turns a figure into shapes: it sets the scale, chooses the ticks and places the labels."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any, NamedTuple

from .._core.formatting import printable
from .chart import Chart, Layer, ShiftedLayer, Swatch
from .labels import LabelPlacer
from .shapes import Anchor, Circle, Drawing, Line, Paint, Point, Polygon, Rectangle, Shape, Text
from .style import POINTS_PER_MM, Style
from .theme import INK, MUTED, PAPER, RULE, SMALL_TEXT_SIZE, TEXT_SIZE, text_width

Range = tuple[float, float]

# The margins round the plot's area, in pixels.
_LEFT, _RIGHT, _TOP, _BOTTOM = 62, 10, 28, 44
_RULE = Paint(stroke=RULE)
# As multiples of a mark's radius.
_CORNERS = {
    "triangle": ((0, -1.4), (1.25, 0.7), (-1.25, 0.7)),
    "square": ((-0.9, -0.9), (0.9, -0.9), (0.9, 0.9), (-0.9, 0.9)),
    "diamond": ((0, -1.25), (1.25, 0), (0, 1.25), (-1.25, 0)),
}


class _Scale(NamedTuple):
    """The ranges of the data, and the size of the area that shows them."""

    x: Range
    y: Range
    width: float
    height: float

    def pixel(self, x: float, y: float) -> Point:
        across = (x - self.x[0]) / (self.x[1] - self.x[0])
        down = (self.y[1] - y) / (self.y[1] - self.y[0])
        return _LEFT + across * self.width, _TOP + down * self.height


def layout(figure: Chart, style: Style, name: str) -> Drawing:
    """The whole page of a chart. `name` is what a screen reader calls it."""
    width = style.width_mm * POINTS_PER_MM
    height = 0.75 * width if style.height_mm is None else style.height_mm * POINTS_PER_MM
    scale = _scale(
        figure, width - _LEFT - (_LEFT if figure.right else _RIGHT), height - _TOP - _BOTTOM
    )
    right, bottom = _LEFT + scale.width, _TOP + scale.height
    placer = LabelPlacer((_LEFT, _TOP, right, bottom))
    shapes = [*_axes(figure, scale), *_key(figure.key)]
    for layer in figure.layers:
        shapes += _layer(layer, scale, placer, 150)
    notes = [figure.note] if figure.note else []
    wanted = sum(len(layer.x) for layer in figure.layers if layer.kind == "labels")
    if placer.placed < wanted:
        notes.append(f"{placer.placed:,} of {wanted:,} labelled")
    if notes:
        shapes.append(_small_text(right, _TOP - 11, " · ".join(notes), "end"))
    return Drawing(printable(name), width, height, style.font, shapes)


def _scale(figure: Chart, width: float, height: float) -> _Scale:
    x, y = figure.x.range, figure.y.range
    if not figure.equal:
        return _Scale(x, y, width, height)
    per_pixel = max((x[1] - x[0]) / width, (y[1] - y[0]) / height)

    def widened(ends: Range, pixels: float) -> Range:
        return sum(ends) / 2 - per_pixel * pixels / 2, sum(ends) / 2 + per_pixel * pixels / 2

    return _Scale(widened(x, width), widened(y, height), width, height)


def _axes(figure: Chart, scale: _Scale) -> Iterator[Shape]:
    """The frame, ticks and titles. A tick at zero, or of an axis with a grid, crosses the plot."""
    right, bottom = _LEFT + scale.width, _TOP + scale.height
    x_ticks, y_ticks = figure.x.ticks, figure.y.ticks
    if x_ticks is None:
        x_ticks = _round_ticks(*scale.x, 50 * (scale.x[1] - scale.x[0]) / scale.width)
    if y_ticks is None:
        y_ticks = _round_ticks(*scale.y, 32 * (scale.y[1] - scale.y[0]) / scale.height)
    yield Rectangle(_LEFT, _TOP, scale.width, scale.height, _RULE)
    for value, text in x_ticks:
        x, _ = scale.pixel(value, 0)
        yield Line([(x, _TOP if figure.x.grid or value == 0 else bottom), (x, bottom + 4)], _RULE)
        yield _small_text(x, bottom + 17, text, "middle")
    for value, text in y_ticks:
        _, y = scale.pixel(0, value)
        yield Line([(_LEFT - 4, y), (right if figure.y.grid or value == 0 else _LEFT, y)], _RULE)
        yield _small_text(_LEFT - 7, y + 4, text, "end")
    if figure.right:
        for value, text in figure.right.ticks or ():
            yield _small_text(right + 7, scale.pixel(0, value)[1] + 4, text, "start")
    yield Text(_LEFT + scale.width / 2, bottom + 36, printable(figure.x.title), INK, TEXT_SIZE)
    middle = _TOP + scale.height / 2
    yield Text(12, middle, printable(figure.y.title), INK, TEXT_SIZE, angle=90)


def _round_ticks(low: float, high: float, spacing: float) -> list[tuple[float, str]]:
    """Round values at least `spacing` apart."""
    power = 10.0 ** math.floor(math.log10(spacing))
    step = next(power * each for each in (1, 2, 5, 10) if power * each >= spacing)
    digits = max(0, -math.floor(math.log10(step) + 1e-9))
    values = [step * n for n in range(math.ceil(low / step), math.floor(high / step) + 1)]
    pattern = f"z.{digits}f" if digits < 6 and step < 1e5 else "z.3g"
    return [(value, format(value, pattern).replace("-", "−")) for value in values]


def _small_text(x: float, y: float, text: str, anchor: Anchor) -> Text:
    return Text(x, y, printable(text), MUTED, SMALL_TEXT_SIZE, anchor)


def _key(swatches: Sequence[Swatch]) -> Iterator[Shape]:
    x = _LEFT + 5.0
    for swatch in swatches:
        if swatch.glyph in ("line", "dash"):
            paint = Paint(stroke=swatch.color, dash=(5, 3) if swatch.glyph == "dash" else ())
            yield Line([(x - 6, 13), (x + 6, 13)], paint)
        else:
            glyph = "square" if swatch.glyph == "bar" else swatch.glyph
            yield _mark(x, 13, 4, glyph, _paint(swatch.color, swatch.hollow))
        yield Text(x + 9, 17, printable(swatch.name), MUTED, TEXT_SIZE, "start")
        x += text_width(swatch.name) + 26


def _layer(layer: Layer, scale: _Scale, placer: LabelPlacer, most_labels: int) -> Iterator[Shape]:
    down = layer.down if isinstance(layer, ShiftedLayer) else 0
    points = [(x, y + down) for x, y in map(scale.pixel, layer.x, layer.y)]
    if layer.kind == "line":
        yield from _lines(layer, points)
        return
    for at, (x, y) in enumerate(points):
        if _is_gap((x, y)):
            continue
        color = _value(layer.color, at)
        paint = _paint(color, _value(layer.hollow, at), layer.alpha)
        text = None if layer.text is None else printable(layer.text[at])
        if layer.kind == "marks":
            placer.keep_clear(x, y, layer.size)
            yield _mark(x, y, layer.size, _value(layer.glyph, at), paint, text)
        elif layer.kind == "bars":
            x2, y2 = scale.pixel(_value(layer.x2, at), _value(layer.y2, at))
            yield Rectangle(min(x, x2), min(y, y2), abs(x2 - x), abs(y2 - y), paint)
        elif layer.kind == "texts":
            yield Text(x, y, text or "", color, layer.size)
        elif at < most_labels:
            yield from placer.place(x, y, text or "", color)


def _lines(layer: Layer, points: list[Point]) -> Iterator[Shape]:
    color = _value(layer.color, 0)
    for is_gap, group in groupby(points, _is_gap):
        if is_gap:
            continue
        run = list(group)
        if layer.fill:
            yield Polygon(run, Paint(color, alpha=layer.fill))
        yield Line(run, Paint(None, color, layer.size, layer.alpha, (5, 3) if layer.dash else ()))


def _is_gap(point: Point) -> bool:
    return math.isnan(point[0]) or math.isnan(point[1])


def _value(field: Any, at: int) -> Any:
    """One shape's value of a layer's field, which has one for all shapes or one for each."""
    return field if isinstance(field, str | bool) else field[at]


def _paint(color: str, hollow: bool, alpha: float = 1) -> Paint:
    return Paint(PAPER, color, 1.5, alpha) if hollow else Paint(color, alpha=alpha)


def _mark(
    x: float, y: float, radius: float, glyph: str, paint: Paint, tooltip: str | None = None
) -> Shape:
    if glyph == "circle":
        return Circle(x, y, radius, paint, tooltip)
    corners = [(x + dx * radius, y + dy * radius) for dx, dy in _CORNERS[glyph]]
    return Polygon(corners, paint, tooltip)
