"""Every panel of the page can be saved as a figure."""

import numpy as np
import pytest

from corrlib._figures.chart import Axis, Chart, Layer, Swatch
from corrlib._figures.layout import layout
from corrlib._figures.style import Style
from tests import reference
from tests.corrlib.figures.geometry import faults, frame, labels, marks, texts


def chart_of(sent):
    """The chart that the browser was sent."""
    layers = [
        Layer(**layer | {name: np.array(layer[name], float) for name in "xy"})
        for layer in sent["layers"]
    ]
    axes = {name: Axis(**sent[name]) for name in ("x", "y", "right") if sent.get(name)}
    return Chart(**sent | axes | {"layers": layers, "key": [Swatch(**s) for s in sent["key"]]})


def charts(session, name):
    session.upload(reference.table(name).to_csv())
    session.set("clusters.side", "rows")
    sent = session.scene["figures"]
    return {panel: chart_of(each) for panel, each in sent.items() if "layers" in each}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "panels"),
    [
        ("doctorates", {"scree", "residuals", "bars", "scores", "clusters", "influence"}),
        ("occupational_status", {"symmetric", "skew"}),
        ("wg93", {"variables", "associations"}),
    ],
)
def test_the_panels_are_legible_at_both_widths(session, name, panels):
    found = charts(session, name)
    assert panels <= found.keys()
    for panel in panels:
        for width in 84, 174:
            drawing = layout(found[panel], Style(width_mm=width, greyscale=width == 84), panel)
            assert min(text.size for text in texts(drawing)) >= 8
            assert not faults(drawing), panel
            if panel in ("scores", "variables", "symmetric", "skew"):
                assert labels(drawing).keys() == marks(drawing).keys() != set()


@pytest.mark.slow
def test_the_two_parts_of_a_square_table_have_one_scale(session):
    found, units = charts(session, "occupational_status"), []
    for chart in found["symmetric"], found["skew"]:
        drawing = layout(chart, Style(), "")
        across = [centre.real for centre, _ in marks(drawing).values()]
        assert np.ptp(across) < frame(drawing).width
        units.append(np.ptp(across) / np.ptp(chart.layers[0].x))
    assert units[0] == pytest.approx(units[1])
