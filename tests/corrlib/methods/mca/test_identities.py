"""What has no peer is checked against simple correspondence analysis, SciPy or a definition."""

import pickle
import tracemalloc

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import corrlib
from corrlib._methods.mca import joint
from corrlib._methods.mca.data import respondents
from tests.corrlib.ca_helpers import assert_close

METHODS = "indicator", "burt", "adjusted", "joint"
ABCD = list("ABCD")


def indicators(frame):
    return pd.get_dummies(frame.astype(str), prefix_sep=":").astype(int)


def facing(table_fit, fit):
    agreement = (table_fit.columns.standard.to_numpy() * fit.categories.standard.to_numpy()).sum(0)
    return table_fit.flip(*(np.flatnonzero(agreement < 0) + 1).tolist())


@pytest.mark.parametrize("scaling", corrlib.SCALINGS)
@pytest.mark.parametrize("passive", [(), [("A", "3"), ("C", "5")]])
def test_maps_and_moves_are_those_of_the_indicator_table(wg93, scaling, passive):
    frame, held = wg93[[*ABCD, "sex"]], ["5", "6"]
    fit = corrlib.mca(
        frame, supplementary="sex", passive_categories=passive, supplementary_individuals=held
    )
    table = corrlib.ca(
        indicators(frame),
        supplementary_rows=held,
        supplementary_columns=["sex:1", "sex:2"],
        subset_columns=[":".join(label) for label in fit.categories.labels],
    )
    ours, theirs = fit.map(scaling, (3, 1)), facing(table, fit).map(scaling, (3, 1))
    for label, place in (("A", "1"), None), (("A", "1"), (0.3, -1)), (("D", "2"), (2,)):
        if place:
            ours = ours.move(columns={label: place})
            theirs = theirs.move(columns={":".join(label): place})
        for name in "rows", "columns", "supplementary_rows", "eigenvalues", "explained":
            assert_close(getattr(ours, name), getattr(theirs, name))
        assert_close(ours.supplementary_columns.loc["sex"], theirs.supplementary_columns)
        assert_close(ours.rescale("row").rows, theirs.rescale("row").rows)
    assert ours.revised
    pd.testing.assert_frame_equal(ours.rows_at([7, 0, 7]), ours.rows.iloc[[7, 0, 7]])


def test_collapsing_every_category_leaves_finite_places(cases):
    view = corrlib.mca(cases, supplementary="D").map()
    view = view.move(columns=dict.fromkeys(view.columns.index, (0, 0)))
    assert view.explained == 0
    assert_close(view.rows, 0)
    assert_close(view.supplementary_columns, 0)


def test_cells_are_the_pairs_and_follow_moves(cases):
    view = corrlib.mca(cases).map("row").move(columns={("B", 2): (1, 1)})
    z, cells = indicators(cases).to_numpy(), view.cells()
    assert len(cells) == 6 * 25
    assert (cells["row"] // 5 < cells["column"] // 5).all()
    at = cells["row"], cells["column"]
    assert_close(cells["observed"], (z.T @ z)[at])
    fitted = z.mean(0) * (view.rows.to_numpy() @ view.columns.to_numpy().T)
    residual = np.cov(z.T, ddof=0) - fitted.T @ fitted / len(z)
    assert_close(cells["residual"], residual[at])
    assert_close(view.residuals.to_numpy()[at], residual[at])
    first = cells[(cells["row"] < 5) & (cells["column"] < 10)]
    chi_square = stats.chi2_contingency(pd.crosstab(cases["A"], cases["B"])).statistic
    assert_close((first["standardised_centred"] ** 2).sum(), chi_square)
    worst = view.cells(7, standardised=True)
    sizes = cells["standardised_residual"].abs()
    assert_close(worst["standardised_residual"].abs(), sizes.nlargest(7))
    pd.testing.assert_frame_equal(view.cells(at=worst), worst)


@pytest.mark.parametrize("options", [{}, {"method": "burt"}, {"within": ("A", 2)}])
def test_all_dimensions_leave_no_residual(cases, options):
    fit = corrlib.mca(cases, **options)
    view = fit.map(dims=range(1, fit.n_dims + 1))
    assert_close(view.cells()["residual"], 0)
    ratios = view.ratios(column=("B", 1))
    assert_close(ratios["fitted"], ratios["observed"])
    assert_close(fit.individuals.cos2.sum(axis=1), 1)


@pytest.mark.parametrize("method", ["adjusted", "joint"])
def test_two_questions_give_the_analysis_of_their_table(cases, method):
    fit = corrlib.mca(cases[["A", "B"]], method=method, n_dims=2)
    table = corrlib.ca(pd.crosstab(cases["A"], cases["B"]), n_dims=2)
    assert_close(fit.eigenvalues, table.eigenvalues)
    assert_close(fit.explained_off_diagonal, table.explained.sum())


@pytest.mark.parametrize("method", METHODS)
def test_respondents_lie_at_the_mean_of_their_answers(cases, method):
    fit = corrlib.mca(cases, method=method)
    places = fit.individuals.principal
    assert_close(places, indicators(cases).to_numpy() @ fit.categories.standard.to_numpy() / 4)
    assert_close(fit.map().rows, places.iloc[:, :2])
    assert_close(fit.individuals.contribution.sum(), 1)
    assert_close(fit.project(individuals=cases[ABCD[::-1]].astype(str)).principal, places)
    assert_close(
        fit.eta2.loc["B"], places.groupby(cases["B"]).transform("mean").var() / places.var()
    )
    assert fit.movable == (method == "indicator")


@pytest.mark.parametrize("options", [{}, {"method": "burt"}, {"within": ("A", 2)}])
def test_a_supplementary_copy_lands_on_its_original(cases, options):
    fit = corrlib.mca(cases.assign(copy=cases["B"]), supplementary=["copy"], **options)
    for name in "principal", "cos2", "mass":
        copy = getattr(fit.supplementary_categories, name).loc["copy"]
        assert_close(copy, getattr(fit.categories, name).loc["B"])


def test_whole_weights_stand_for_repeated_respondents(wg93):
    weights = np.arange(len(wg93)) % 3
    roles = {"active": ABCD, "supplementary": ["sex"], "supplementary_numeric": ["age"]}
    fit = corrlib.mca(wg93.assign(w=weights), weights="w", **roles)
    repeated = corrlib.mca(wg93.loc[wg93.index.repeat(weights)], **roles)
    for name in "n", "eigenvalues", "test_values", "correlations", "profile_counts":
        assert_close(getattr(fit, name), getattr(repeated, name))
    assert_close(fit.describe_dimensions(), repeated.describe_dimensions())
    assert_close(fit.individual_positions, np.flatnonzero(weights))
    assert "291 respondents were set aside for a weight of 0" in fit.notices[0].text


def test_the_unit_of_other_weights_does_not_matter(cases):
    weights = pd.Series(np.linspace(0.1, 2, len(cases)), cases.index)
    fit, scaled = (corrlib.mca(cases, weights=w) for w in (weights, weights[::-1] / 1e4))
    assert not fit.is_counts
    assert_close(fit.test_values, scaled.test_values)


def test_missing_answers_can_be_passive_or_dropped(students):
    frame = students[["W.Hnd", "Fold", "Clap", "M.I"]]
    gaps = [(name, "(missing)") for name in ("W.Hnd", "Clap", "M.I")]
    passive = corrlib.mca(frame, missing="passive")
    assert passive.supplementary_categories.labels.tolist() == gaps
    assert_close(passive.eigenvalues, corrlib.mca(frame, passive_categories=gaps).eigenvalues)
    dropped = corrlib.mca(frame.assign(empty=np.nan), missing="drop")
    assert_close(dropped.individuals.principal, corrlib.mca(frame.dropna()).individuals.principal)
    assert frame.index[dropped.individual_positions].equals(frame.dropna().index)


def test_a_mask_chooses_the_same_class_as_a_category(wg93):
    pair, mask = (
        corrlib.mca(wg93, active=ABCD, within=within)
        for within in (("age", 1), (wg93["age"] == 1)[::-1])
    )
    assert_close(pair.individuals.principal, mask.individuals.principal)
    assert_close(mask.individual_positions, np.flatnonzero(wg93["age"] == 1))
    with pytest.raises(corrlib.DataError, match="class-specific"):
        pair.map().move(columns={("A", "1"): (0, 0)})


def test_associations(students):
    frame = students.assign(
        Exer=pd.Categorical(students["Exer"], ["None", "Some", "Freq"], ordered=True),
        Hand=students["Wr.Hnd"].round(),
    )
    fit = corrlib.mca(
        frame,
        active=["Exer", "Fold", "Hand"],
        supplementary=["Pulse"],
        supplementary_numeric=["Age", "Height"],
        bins={"Pulse": [60, 70, 80]},
    )
    cramer = stats.contingency.association(pd.crosstab(frame["Exer"], frame["Fold"]).to_numpy())
    assert_close(fit.associations().loc["Fold", "Exer"], cramer)
    assert fit.associations()["Age"].isna().all()
    pulse = corrlib.cut(frame["Pulse"], [60, 70, 80]).cat.codes.replace(-1, np.nan)
    numbers = frame[["Hand", "Age", "Height"]].assign(Exer=frame["Exer"].cat.codes, Pulse=pulse)
    found = fit.associations("correlation")
    assert_close(found.loc[numbers.columns, numbers.columns], numbers.corr())
    assert found["Fold"].isna().all()


def test_distinguishing_answers_are_hypergeometric(wg93):
    fit, mask = corrlib.mca(wg93, active=ABCD, supplementary=["sex"]), wg93["A"] < 2
    found = fit.distinguish(mask)
    assert found.index[0] == ("A", "1")
    assert found["test_value"].abs().round(8).is_monotonic_decreasing
    chosen = wg93["sex"] == 2
    law, count = stats.hypergeom(871, chosen.sum(), mask.sum()), (chosen & mask).sum()
    expected = chosen[mask].mean(), chosen.mean(), count, (count - law.mean()) / law.std()
    assert_close(found.loc["sex", "2"], expected)
    assert_close(fit.distinguish(np.ones(871, bool))["test_value"], 0)


def test_concentration_ellipses(wg93):
    weights = np.linspace(0.5, 2, len(wg93))
    fit = corrlib.mca(wg93, active=ABCD, weights=weights)
    group = fit.groups(wg93["edu"].astype("category"), dims=(2, 3)).loc["4"]
    inside = (wg93["edu"] == 4).to_numpy()
    points, own = fit.map(dims=(2, 3)).rows[inside], weights[inside]
    assert_close(group[["count", "x", "y"]], [own.sum(), *np.average(points, 0, own)])
    cos, sin = np.cos(group["angle"]), np.sin(group["angle"])
    axes = np.array([[cos, -sin], [sin, cos]]) * group[["major", "minor"]].to_numpy()
    assert_close(axes @ axes.T, 4 * np.cov(points.T, aweights=own, ddof=0))


def test_blocks_and_bundles_sum_to_the_burt_table(monkeypatch):
    monkeypatch.setattr(respondents, "BLOCK", 1100)
    random = np.random.default_rng(0)
    sizes = [2, 3, 150, 2, 2, 7, 5] + [9] * 20
    frame = pd.DataFrame({f"q{at}": random.integers(k, size=3000) for at, k in enumerate(sizes)})
    frame = pd.concat([frame, frame[:40]])
    weights = random.random(len(frame))
    fit = corrlib.mca(frame, weights=weights, n_dims=3)
    table = corrlib.ca(indicators(frame).to_numpy() * weights[:, None], n_dims=3)
    assert_close(fit.eigenvalues, table.eigenvalues)
    assert_close(fit.individuals.cos2, table.rows.cos2)
    assert len(fit.profiles) == 3000


def test_no_array_of_respondents_by_categories_is_made():
    frame = pd.DataFrame(np.random.default_rng(0).integers(10, size=(50_000, 10), dtype=np.int8))
    tracemalloc.start()
    fit = corrlib.mca(frame)
    view = fit.map().move(columns={(0, 0): (1, 1)})
    _ = view.cells(10), fit.test_values, fit.eta2, fit.truncated(2).individuals
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 50_000 * 100 * 8 / 3


def test_signs_do_not_depend_on_the_order_of_the_data(cases):
    fit, shuffled = corrlib.mca(cases), corrlib.mca(cases.iloc[::-1, ::-1], n_dims=3)
    found = shuffled.categories.principal.loc[fit.categories.labels]
    assert_close(found, fit.truncated(3).categories.principal)
    assert fit.flip(1, 3).flips_to_face(shuffled) == (1, 3)
    assert_close(fit.flip(1).map(dims=1).rows, -fit.map(dims=1).rows)
    table = corrlib.ca(pd.crosstab(cases["A"], cases["B"]))
    assert fit.flips_to_face(table) == table.flips_to_face(fit) == ()


def test_a_fit_is_its_own_copy_and_pickles_without_its_cache(cases):
    frame = cases.astype("category")
    fit = corrlib.mca(frame)
    size = len(pickle.dumps(fit))
    frame.iloc[:, 0] = 1
    assert_close(fit.individuals.principal, corrlib.mca(cases).individuals.principal)
    assert len(pickle.dumps(fit)) < 1.1 * size
    assert_close(pickle.loads(pickle.dumps(fit)).map().rows, fit.map().rows)
    assert "871 respondents, 4 variables, 20 categories" in repr(fit)
    with pytest.raises(AttributeError):
        fit.n = 1


def test_a_joint_analysis_says_when_it_stops_early(cases, monkeypatch):
    monkeypatch.setattr(joint, "MOST_ROUNDS", 1)
    fit = corrlib.mca(cases, method="joint")
    assert not fit.converged
    assert "did not converge" in fit.notices[-1].text
    assert "did not converge" in str(fit.summary())
