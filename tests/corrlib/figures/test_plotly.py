"""The Plotly figure holds the fit's own numbers, and the labels where the layout put them."""

import numpy as np
import pytest

import corrlib
from tests import reference


@pytest.fixture(scope="module")
def fit():
    return corrlib.ca(reference.table("smoke"))


def test_a_map_has_each_set_as_a_trace_with_hover_at_equal_units(fit):
    plot = fit.figure(names={"rows": "Staff", "columns": "Habits"}).to_plotly()
    assert [trace.name for trace in plot.data] == ["Staff", "Habits"]
    for trace, points in zip(plot.data, (fit.rows, fit.columns), strict=True):
        assert np.column_stack([trace.x, trace.y]) == pytest.approx(points.principal.values[:, :2])
        assert [text.split("<br>")[0] for text in trace.hovertext] == list(points.principal.index)
    assert (plot.layout.yaxis.scaleanchor, plot.layout.yaxis.scaleratio) == ("x", 1)
    assert plot.layout.xaxis.constrain == plot.layout.yaxis.constrain == "domain"


def test_a_moved_label_keeps_its_distance_from_its_point(fit):
    plot = fit.figure(font_size=9, offsets={"SM": (3, -4)}).to_plotly()
    (label,) = (each for each in plot.layout.annotations if each.text == "SM")
    assert (label.x, label.y) == pytest.approx(tuple(fit.rows.principal.loc["SM"].iloc[:2]))
    # 9 points are 12 pixels.
    assert (label.showarrow, label.ax, label.ay) == (True, pytest.approx(36), pytest.approx(48))


def test_markup_and_formulas_stay_text(fit):
    plot = fit.figure(rename={"SM": "<b>$x$"}, title="<b>$x$", names={"rows": "<b>$x$"}).to_plotly()
    literal = "&lt;b&gt;&#36;x&#36;"
    assert plot.layout.title.text == plot.data[0].name == literal
    assert literal in [label.text for label in plot.layout.annotations]


def test_greyscale_tells_groups_apart_by_shape(fit):
    plot = fit.figure(greyscale=True, groups={"Senior": ["SM", "SE"]}).to_plotly()
    colors = {color for trace in plot.data for color in trace.marker.color}
    assert all(color[1:3] == color[3:5] == color[5:] for color in colors)
    assert len({trace.marker.symbol[0] for trace in plot.data}) == len(plot.data) == 3


def test_a_scree_plots_bars_are_in_proportion_to_the_eigenvalues(fit):
    bars = [trace for trace in fit.figure(kind="scree").to_plotly().data if trace.type == "bar"]
    _, heights = np.array(
        sorted(bar for each in bars for bar in zip(each.x, each.y, strict=True))
    ).T
    assert heights / heights[0] == pytest.approx(fit.eigenvalues.values / fit.eigenvalues.iloc[0])
