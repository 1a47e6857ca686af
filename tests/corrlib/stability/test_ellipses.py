import numpy as np
import pandas as pd
import pytest

import corrlib
from tests import reference

from .test_stability import thin

MITES = reference.table("mites")


@pytest.mark.parametrize("side", [0, 1])
def test_a_replicate_of_abundances_is_the_fit_of_whole_lines_drawn_again(side):
    fit = corrlib.ca(MITES, reference="abundances")
    count = MITES.shape[side]
    times = np.random.default_rng(3).spawn(2)[side].multinomial(count, [1 / count] * count)
    drawn = np.repeat(MITES.to_numpy(), times, axis=side)
    points = corrlib.ca(drawn).point_sets()[("columns", "rows")[side]]
    label = MITES.axes[1 - side][int(points.labels[0])]
    boot = fit.bootstrap(2, 3)
    place = boot.cloud(**{("column", "row")[side]: label}).iloc[0]
    # A rotation keeps the distance from the origin.
    assert np.hypot(*place) == pytest.approx(np.hypot(*points.principal.iloc[0, :2]), rel=1e-5)


@pytest.mark.parametrize("subset", [None, MITES.columns[:20]])
def test_a_supplementary_copy_varies_as_its_original_does_dense_or_sparse(subset):
    table = (MITES > 0).astype(int).assign(copy=lambda frame: frame.iloc[:, 0])
    options = {"supplementary_columns": ["copy"], "subset_columns": subset}
    boot, other = (corrlib.ca(each, **options).bootstrap(10) for each in (table, thin(table)))
    ellipses = boot.ellipses()
    assert np.isfinite(ellipses.to_numpy()).all()
    np.testing.assert_allclose(other.moments(), boot.moments(), atol=1e-6)
    copy = ellipses.loc["supplementary_columns", "copy"]
    np.testing.assert_allclose(copy, ellipses.loc["columns", table.columns[0]], rtol=1e-6)


def test_a_point_that_is_one_clump_is_named_as_too_rare():
    table = MITES.assign(Clump=np.r_[200, [1] * 9, [0] * (len(MITES) - 10)])
    fit = corrlib.ca(table, reference="abundances")
    boot = fit.bootstrap(20)
    assert boot.too_rare["columns", "Clump"]
    named = [each for each in fit.summary(bootstrap=boot).paragraphs if "Too rare" in str(each)]
    assert any("Clump" in phrase.columns for phrase in named[0].phrases)
    assert "Whole rows were drawn" in fit.report(bootstrap=boot).to_text()


def test_a_surveys_rare_category_is_counted_by_its_effective_size():
    answers = pd.DataFrame({"a": ["x"] * 6 + ["y", "z"] * 47, "b": list("pqr") * 33 + ["p"]})
    weights = np.r_[[0.5] * 90, [5.5] * 10]
    for given, rare in (None, False), (weights, True):
        boot = corrlib.mca(answers, weights=given).bootstrap(5)
        assert boot.too_rare.tolist()[:2] == [rare, False]


def test_a_weak_axis_is_warned_of_where_the_scaling_divides_by_it():
    fit = corrlib.ca(reference.table("smoke"))
    boot = fit.bootstrap(200)
    for scaling, warned in ("row", True), ("symmetric", False):
        text = fit.report("brief", view=fit.map(scaling), bootstrap=boot).to_text()
        assert ("An axis is weak" in text) is warned


def test_two_thirds_of_an_axis_do_not_make_it_alone():
    assert not corrlib.ca(reference.table("caithness")).influence()["makes_axis"].any()
