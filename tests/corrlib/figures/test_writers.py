"""A new format needs only a writer that translates shapes."""

import pytest

import corrlib
from corrlib._figures.layout import layout
from corrlib._figures.shapes import Circle, Line, Polygon, Rectangle, Text
from corrlib._figures.style import Style
from tests import reference


def to_commands(drawing):
    """A whole writer, for a plotter that takes one command to a line."""
    for shape in drawing.shapes:
        match shape:
            case Line(points) | Polygon(points):
                yield "PATH " + " ".join(f"{x} {y}" for x, y in points)
            case Rectangle(x, y, width, height):
                yield f"BOX {x} {y} {width} {height}"
            case Circle(x, y, _, _, tooltip):
                yield f"DOT {x} {y} {tooltip}"
            case Text(x, y, text):
                yield f"TEXT {x} {y} {text}"


def test_a_second_writer_gets_every_point_and_label_at_equal_units():
    fit = corrlib.ca(reference.table("smoke"))
    places = fit.rows.principal.iloc[:, :2]
    figure = fit.figure(sets="rows", names={"rows": "Staff"}).chart
    drawing = layout(figure, Style(), "Map")
    commands = [line.split(maxsplit=3) for line in to_commands(drawing)]
    assert len(commands) == len(drawing.shapes)
    texts = {command[3] for command in commands if command[0] == "TEXT"}
    assert {*places.index, "Staff", figure.x.title, figure.y.title} <= texts

    dots = {c[3]: complex(float(c[1]), -float(c[2])) for c in commands if c[0] == "DOT"}
    data = places["dim1"] + 1j * places["dim2"]
    first, *others = places.index
    # With equal units and no rotation, every step on the page is the data's times one real number.
    ratios = [(dots[label] - dots[first]) / (data[label] - data[first]) for label in others]
    assert ratios == pytest.approx([abs(ratios[0])] * len(others))
