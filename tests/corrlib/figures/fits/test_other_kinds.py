import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import corrlib
from tests import reference

from .parts import SMOKE, WG93, key, layers, marks

FIT = corrlib.ca(SMOKE)


def test_bars_are_the_contributions_in_order_with_their_average():
    figure = FIT.figure(FIT.map(dims=2), kind="bars", sets="rows")
    wanted = 100 * FIT.rows.contribution["dim2"].sort_values(ascending=False)
    assert [text for _, text in figure.chart.y.ticks] == list(wanted.index)
    assert_allclose(layers(figure, "bars")[0].x2, wanted)
    assert_allclose(layers(figure, "line")[0].x, wanted.mean())


def test_the_scree_has_the_shares_and_the_residual_plot_the_residuals():
    (heights,) = [bars.y for bars in layers(FIT.figure(kind="scree"), "bars")]
    assert_allclose(heights, 100 * FIT.explained)
    (dots,) = layers(FIT.figure(kind="residuals"), "marks")
    assert_allclose(sorted(dots.y), sorted(FIT.map().standardised_residuals.to_numpy().ravel()))


def test_a_shuffled_band_is_sorted_into_a_band_again():
    band = pd.DataFrame(np.eye(8, 9) + 2 * np.eye(8, 9, 1))
    figure = corrlib.ca(band.sample(frac=1, random_state=0).iloc[:, ::-1]).figure(kind="table")
    down = [int(text) for _, text in figure.chart.y.ticks]
    across = [int(text) for _, text in figure.chart.x.ticks]
    assert (down, across) in [([*range(8)][::way], [*range(9)][::way]) for way in (1, -1)]
    (cells,) = layers(figure, "bars")
    values = [
        band.loc[down[round(-y)], across[round(x)]] for x, y in zip(cells.x, cells.y, strict=True)
    ]
    assert cells.color == [key(figure)[f"{value:g}"].color for value in values]
    assert len(values) == 16


def test_too_large_a_table_is_refused():
    with pytest.raises(corrlib.DataError, match="200 × 3"):
        corrlib.ca(np.arange(600).reshape(200, 3) % 7 + 1).figure(kind="table")


def test_both_parts_of_a_square_table_have_one_frame():
    parts = corrlib.square(reference.table("occupational_status"))
    symmetric, skew = parts.symmetric.figure(), parts.skew.figure()
    assert_allclose(marks(skew)[["x", "y"]], parts.skew.points.principal.iloc[:, :2])
    assert skew.chart.x.range == symmetric.chart.x.range
    assert skew.chart.y.range == symmetric.chart.y.range


@pytest.mark.slow
@pytest.mark.parametrize("method", ["indicator", "burt", "adjusted", "joint"])
def test_a_streamed_survey_has_the_figures_of_its_categories(method):
    options = {"active": list("ABCD"), "method": method}
    streamed, held = corrlib.mca("data/wg93.csv", **options), corrlib.mca(WG93, **options)
    wanted = marks(held.figure(sets="columns"))[["x", "y"]]
    assert_allclose(marks(streamed.figure())[["x", "y"]], wanted, atol=1e-6)
    assert "respondents" not in streamed.figure().caption
    for kind in "scree", "bars", "residuals":
        assert streamed.figure(kind=kind).caption == held.figure(kind=kind).caption
