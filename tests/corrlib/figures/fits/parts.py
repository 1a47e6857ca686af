"""What a figure's chart holds."""

import pandas as pd

import corrlib
from tests import reference

SMOKE = reference.table("smoke")
DOCTORATES = reference.table("doctorates")
WG93 = corrlib.read("data/wg93.csv").frame.astype(str)


def layers(figure, kind):
    return [layer for layer in figure.chart.layers if layer.kind == kind]


def marks(figure):
    """A line for each point that is drawn, by its label."""
    names = "x", "y", "color", "glyph", "hollow", "sizes", "alphas"
    return pd.concat(
        pd.DataFrame({name: getattr(layer, name) for name in names}, index=layer.text)
        for layer in layers(figure, "marks")
        if layer.text
    )


def labels(figure):
    return list(layers(figure, "labels")[-1].text)


def key(figure):
    return {swatch.name: swatch for swatch in figure.chart.key}
