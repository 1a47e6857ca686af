"""The page round the labels: its size, heading, axes, clipping and greyscale."""

import math
from dataclasses import replace
from typing import get_args

import numpy as np
import pytest

from corrlib import DataError
from corrlib._figures.chart import Axis, Chart, Glyph, Layer, PointLayer, Swatch, ellipse_outline
from corrlib._figures.layout import layout
from corrlib._figures.shapes import Circle, Line, Polygon, Rectangle, Text
from corrlib._figures.style import Style
from corrlib._figures.theme import COLUMN_COLOR, ROW_COLOR, group_color

from .geometry import corners, edges, frame, marks, seeded_map, text_faults, texts

UNIT = Axis("", (0, 1), grid=False)
COLUMN = Style(width_mm=84, height_mm=80, font="DejaVu Sans")


def plain(*layers, **fields):
    return Chart(**{"x": UNIT, "y": UNIT} | fields, layers=layers)


def of_type(drawing, kind):
    return [shape for shape in drawing.shapes if isinstance(shape, kind)]


def area(shape):
    if isinstance(shape, Circle):
        return math.pi * shape.radius**2
    outline = [complex(*point) for point in shape.points]
    return abs(sum((a.conjugate() * b).imag for a, b in edges(outline))) / 2


def look(shape):
    """What a reader sees of a mark, wherever it is."""
    if isinstance(shape, Circle):
        return "circle", shape.paint.fill
    steps = np.diff(shape.points, axis=0)
    return tuple(np.round(steps / np.abs(steps).max(), 3).ravel() + 0), shape.paint.fill


@pytest.mark.parametrize(("width", "height", "size"), [(84, 60, 7), (174, 140, 8), (339, 190, 14)])
def test_the_size_is_exact_and_the_units_are_equal(width, height, size):
    chart = seeded_map(0, 8)
    drawing = layout(chart, Style(width_mm=width, height_mm=height, font_size=size), "")
    assert np.array([drawing.width, drawing.height]) * 25.4 / 72 == pytest.approx([width, height])
    assert min(text.size for text in texts(drawing)) == size
    assert of_type(drawing, Circle)[-1].radius == pytest.approx(4.5 * size / 12)
    drawn = np.array([centre.conjugate() for centre, _ in marks(drawing).values()])
    ratios = np.diff(drawn) / np.diff(chart.layers[0].x + 1j * chart.layers[0].y)
    assert ratios == pytest.approx([abs(ratios[0])] * 7)
    assert not text_faults(drawing)


def test_a_long_title_and_legend_wrap_whole_above_the_plot():
    title = "What coffee drinkers in five regions thought of seven brands in the spring of 2025"
    names = [f"Group number {at}" for at in range(6)] + ["W" * 40]
    key = [Swatch(name, group_color(at), "circle") for at, name in enumerate(names)]
    drawing = layout(plain(key=key), replace(COLUMN, title=title), "")
    first, *entries = texts(drawing)[:8]
    assert " ".join(first.lines) == title
    assert ["".join(entry.lines) for entry in entries] == names
    assert corners(entries[-1], drawing.font)[2].imag < frame(drawing).y
    assert not text_faults(drawing)
    assert len(texts(layout(plain(key=key), replace(COLUMN, legend=False), ""))) == len(
        texts(layout(plain(), COLUMN, ""))
    )


@pytest.mark.parametrize("count", [2, 5, 9, 14, 60])
@pytest.mark.parametrize("name", ["Tea", "Worth paying more for", "Unbreakable" * 5])
def test_names_along_the_axes_never_overlap_and_any_loss_is_told(count, name):
    ticks = [(at, f"{name} {at}") for at in range(count)]
    axis = Axis("Title", (-0.5, count - 0.5), ticks, grid=False)
    drawing = layout(plain(x=axis, y=axis), COLUMN, "")
    assert not text_faults(drawing)
    shown = [" ".join(text.lines) for text in texts(drawing)]
    is_whole = all(shown.count(text) == 2 for _, text in ticks)
    assert is_whole == (not drawing.notices)
    assert is_whole or count > 5 or len(name) > 30


def test_a_list_of_names_makes_the_figure_as_high_as_it_needs():
    axis = Axis("", (-0.5, 99.5), [(at, f"Grave {at}") for at in range(100)])
    drawing = layout(plain(y=axis), replace(COLUMN, height_mm=None), "")
    assert sum(text.text.startswith("Grave") for text in texts(drawing)) == 100
    assert not text_faults(drawing)


def test_a_size_that_is_too_small_is_refused():
    with pytest.raises(DataError, match="40 × 30 mm is too small for this chart at 20 pt"):
        layout(seeded_map(0, 5), Style(width_mm=40, height_mm=30, font_size=20), "")


def test_lines_and_fills_are_cut_at_the_frame():
    ring = Layer("line", *ellipse_outline(0, 0, 0.5, 0.5, 0), color=ROW_COLOR, fill=0.2)
    drawing = layout(plain(ring), COLUMN, "")
    box, (fill,) = frame(drawing), of_type(drawing, Polygon)
    # A quarter of the circle is inside. Its 48 sides leave out 0.3% of the area.
    assert area(fill) == pytest.approx(math.pi / 16 * box.width * box.height, rel=0.005)
    (arc,) = [line for line in of_type(drawing, Line) if line.paint.stroke == ROW_COLOR]
    x, y = np.transpose(arc.points)
    assert (x.min(), y.max()) == pytest.approx((box.x, box.y + box.height), abs=1e-4)


def test_click_targets_and_gaps_are_not_drawn():
    hidden = Layer("bars", [0], [0], [1], [1], alpha=0), Layer("marks", [0.5], [np.nan])
    assert layout(plain(*hidden), COLUMN, "") == layout(plain(), COLUMN, "")


def test_numbers_that_would_overlap_are_left_out_with_a_notice():
    numbers = Layer("texts", [0.5, 0.51], [0.5, 0.5], text=["12.5", "37.5"], size=9)
    drawing = layout(plain(numbers), COLUMN, "")
    assert not {"12.5", "37.5"} & {text.text for text in texts(drawing)}
    assert "would overlap" in drawing.notices[0]


def test_the_eight_glyphs_differ_and_weigh_about_the_same():
    layer = Layer("marks", np.linspace(0.1, 0.9, 8), [0.5] * 8, glyph=get_args(Glyph), size=4)
    shapes = of_type(layout(plain(layer), COLUMN, ""), Circle | Polygon)
    assert len({*map(look, shapes)}) == 8
    assert min(map(area, shapes)) > 0.8 * max(map(area, shapes))


def test_greyscale_keeps_marks_and_lines_apart_and_the_legend_matches():
    colors, x = [*map(group_color, range(10))], np.linspace(0.1, 0.9, 10)
    lines = [Layer("line", [0, 1], [y, y], color=c) for y, c in zip(x, colors, strict=True)]
    key = [Swatch(color, color, "bar") for color in colors]
    chart = plain(*lines, PointLayer("marks", x, x, color=colors, size=4), key=key)
    drawing = layout(chart, replace(COLUMN, greyscale=True), "")
    for shape in drawing.shapes:
        for color in [shape.color] if isinstance(shape, Text) else shape.paint[:2]:
            assert color is None or color[1:3] == color[3:5] == color[5:7]
    # 0x76 is the lightest grey with a contrast of 4.5 to 1 on white.
    assert max(text.color for text in texts(drawing)) <= "#767676"
    looks = [*map(look, of_type(drawing, Circle | Polygon))]
    assert looks[:10] == looks[10:]
    assert len({*looks}) == 10
    strokes = [line.paint for line in of_type(drawing, Line)]
    assert strokes[:10] == strokes[-10:]
    assert len({*strokes[:10]}) == 10


def test_greyscale_hatches_one_of_two_hues_in_the_plot_and_the_legend():
    colors = [ROW_COLOR, COLUMN_COLOR]
    bars = Layer("bars", [0.1, 0.6], [0, 0], [0.4, 0.9], [1, 1], color=colors)
    chart = plain(bars, key=[Swatch(color, color, "bar") for color in colors])
    drawing = layout(chart, replace(COLUMN, greyscale=True), "")
    middles = [np.mean(line.points, axis=0) for line in of_type(drawing, Line)]
    hatched = [
        any(box.x < x < box.x + box.width and box.y < y < box.y + box.height for x, y in middles)
        for box in of_type(drawing, Rectangle)
        if box.paint.fill
    ]
    assert hatched == [False, True, False, True]


def test_greyscale_keeps_the_order_of_colours_that_show_an_amount():
    ramp = PointLayer("marks", [0.2, 0.5, 0.8], [0.5] * 3, color=["#abcd60", "#2f9a8f", "#3b0f55"])
    drawing = layout(plain(replace(ramp, graded=True)), replace(COLUMN, greyscale=True), "")
    light, middle, dark = (dot.paint.fill for dot in of_type(drawing, Circle))
    assert light > middle > dark
