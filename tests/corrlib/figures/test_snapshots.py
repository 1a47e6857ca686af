"""Named pictures that must not change by accident.

After a change that is meant, renew them, and look at the new files before you commit them:

    RENEW_SNAPSHOTS=1 python -m pytest tests/corrlib/figures
"""

import os
import re
from pathlib import Path

import numpy as np
import pytest

from corrlib._figures.chart import Axis, Chart, Layer, Swatch, ellipse_outline
from corrlib._figures.layout import layout
from corrlib._figures.style import Style
from corrlib._figures.theme import COLUMN_COLOR, INK, PALE, ROW_COLOR
from corrlib._figures.writers.svg import to_svg

from .geometry import map_of

SNAPSHOTS = Path(__file__).with_name("snapshots")


def layers_of_the_page():
    """The kinds of layer, glyph and axis that the app's panels use and the report does not."""
    figure = Chart(
        x=Axis("Across", (0, 10)),
        y=Axis("Up", (0, 4), grid=False),
        right=Axis("", (0, 4), [(0, "0%"), (4, "100%")]),
        layers=[
            Layer("bars", [1], [0], [2], [3], color=PALE),
            Layer("line", *ellipse_outline(7, 2, 2, 1, 0.3)[:, ::4], color=ROW_COLOR, fill=0.2),
            Layer("line", [1, 2, np.nan, 3, 4, 5], [1, 2, np.nan, 3, 3, 2], color=INK, dash=True),
            Layer("marks", [3, 4], [1, np.nan], color=COLUMN_COLOR, size=5, glyph="diamond"),
        ],
        key=[Swatch("Bar", PALE, "bar"), Swatch("Dash", INK, "dash")],
        note="A <note>",
    )
    return to_svg(layout(figure, Style(width_mm=130, height_mm=80, font="DejaVu Sans"), "Layers"))


def small_map(**style):
    names = ["Tea", "Coffee", "A drink that my parents would buy", "Juice", "Milk", "Water"]
    x, y = [-1, -0.95, 0.2, 0.8, 0.8, 0.1], [0.3, 0.34, -0.4, 0.5, 0.5, 0.1]
    chart = map_of(x, y, names, offsets=[None] * 5 + [(-4, 3)])
    return to_svg(layout(chart, Style(width_mm=84, font="DejaVu Sans", **style), "Map"))


PICTURES = {
    "map": lambda: small_map(title="Drinks"),
    "map_in_greyscale": lambda: small_map(greyscale=True),
    "layers_of_the_page": layers_of_the_page,
}


@pytest.mark.parametrize("name", PICTURES)
def test_a_picture_is_as_it_was(name):
    # The line breaks keep a diff readable.
    svg = PICTURES[name]()
    svg = re.sub("(?=<(rect|path|circle|polygon|text|g) )", "\n", svg) + "\n"
    path = SNAPSHOTS / f"{name}.svg"
    if os.environ.get("RENEW_SNAPSHOTS"):
        path.write_text(svg, encoding="utf-8")
    assert svg == path.read_text(encoding="utf-8")
