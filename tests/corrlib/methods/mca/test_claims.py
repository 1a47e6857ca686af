"""Weights, labels, what is set aside, and what a survey's sentences claim."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from scipy import stats

import corrlib
from tests.corrlib.ca_helpers import assert_close

ABCD = list("ABCD")


@pytest.fixture
def expanded(wg93):
    return wg93.assign(w=100 + np.arange(871) % 7 * 300)


def test_expansion_factors_get_a_notice_until_their_kind_is_given(expanded):
    guessed = corrlib.mca(expanded, active=ABCD, weights="w")
    assert guessed.weight_kind == "frequency"
    assert "“w” look like expansion factors" in guessed.notices[0].text
    fit = corrlib.mca(expanded, active=ABCD, weights="w", weight_kind="sampling")
    kish = expanded["w"].sum() ** 2 / (expanded["w"] ** 2).sum()
    assert not fit.notices
    assert fit.effective_n == pytest.approx(kish)
    assert f"871 respondents (with sampling weights in “w”; effective size {kish:.0f})" in str(
        fit.summary()
    )
    scaled = corrlib.mca(expanded, active=ABCD, weights=expanded["w"] / 7)
    assert_close(fit.test_values, scaled.test_values)
    assert_close(fit.bootstrap(5).eigenvalues, scaled.bootstrap(5).eigenvalues)
    assert_close(fit.eigenvalues, guessed.eigenvalues)


def test_frequencies_of_patterns_are_respondents(cases):
    fit = corrlib.mca(cases.value_counts().reset_index(), weights="count")
    assert not fit.notices
    assert "871 respondents (293 lines, with frequency weights in “count”)" in repr(fit)


def test_impossible_kinds_are_refused(cases):
    with pytest.raises(corrlib.DataError, match="weight_kind must be one of"):
        corrlib.mca(cases, weight_kind="survey")
    with pytest.raises(corrlib.DataError, match="add up to 1,"):
        corrlib.mca(cases, weights=[1 / 871] * 871, weight_kind="frequency")


def test_a_number_with_gaps_has_its_own_effective_size_streamed_or_not(expanded, tmp_path):
    frame = expanded.assign(x=expanded["age"].astype(float).where(np.arange(871) % 3 > 0))
    frame.to_csv(path := tmp_path / "survey.csv", index=False)
    known = frame["w"][frame["x"].notna()]
    free = known.sum() ** 2 / (known**2).sum() - 2
    roles = {"active": ABCD, "supplementary": ["edu"], "supplementary_numeric": ["x"]}
    fits = [
        corrlib.mca(each, weights="w", weight_kind="sampling", **roles) for each in (frame, path)
    ]
    for fit in fits:
        r2, p_value = fit.describe_dimensions().loc["dim1", "x"]
        assert p_value == pytest.approx(stats.f.sf(free * r2 / (1 - r2), 1, free))
    assert str(fits[0].summary()) == str(fits[1].summary())


def test_a_series_without_labels_goes_by_position_and_says_so(wg93):
    fit, answers = corrlib.mca(wg93, active=ABCD), wg93["edu"].to_numpy()
    with pytest.warns(UserWarning, match="matched by position"):
        assert fit.groups(pd.Series(answers)).equals(fit.groups(answers))
    with pytest.warns(UserWarning, match="matched by position"):
        assert fit.distinguish(pd.Series(answers == 2)).equals(fit.distinguish(answers == 2))


def test_a_series_is_matched_by_label(wg93):
    fit = corrlib.mca(wg93, active=ABCD, weights=np.arange(871) % 3)
    kept, shuffled = wg93.iloc[fit.individual_positions], wg93.sample(frac=1, random_state=0)
    assert fit.groups(shuffled["edu"]).equals(fit.groups(kept["edu"].to_numpy()))
    women = (kept["sex"] == 2).to_numpy()
    assert fit.distinguish(shuffled["sex"] == 2).equals(fit.distinguish(women))
    with pytest.raises(corrlib.DataError, match="is missing, as are"):
        fit.groups(wg93["edu"][:400])
    with pytest.raises(corrlib.DataError, match="more than one value"):
        fit.groups(pd.concat([wg93["edu"]] * 2))
    with pytest.raises(corrlib.DataError, match="In within, respondent"):
        corrlib.mca(wg93, within=(wg93["sex"] == 2).rename(lambda label: f"r{label}"))


def test_labels_may_repeat_if_the_index_is_the_frames(wg93):
    frame = wg93.set_axis(np.arange(871) // 2)
    fit = corrlib.mca(frame, active=ABCD, weights=np.arange(871) % 3)
    by_position = frame["edu"].to_numpy()[fit.individual_positions]
    assert fit.groups(frame["edu"]).equals(fit.groups(by_position))


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("day", pd.Timestamp("2024-01-01") + pd.to_timedelta(np.arange(871) % 40, "D")),
        ("day", [f"{at % 28 + 1:02}/03/2026" for at in range(871)]),
        ("interviewer_id", np.arange(871) % 30),
        ("household", [f"H{at // 3}" for at in range(871)]),
    ],
)
def test_dates_and_repeating_ids_are_set_aside_unless_named(cases, name, values):
    frame = cases.assign(**{name: values})
    fit = corrlib.mca(frame)
    assert fit.variables == tuple(ABCD)
    assert f"“{name}” was set aside" in fit.notices[0].text
    fit = corrlib.mca(frame, active=list(frame))
    assert name in fit.variables
    assert f"“{name}” is active, but" in fit.notices[0].text


def test_an_arrow_table_keeps_its_names(cases):
    fit = corrlib.mca(pa.Table.from_pandas(cases, preserve_index=False))
    assert fit.categories.principal.equals(corrlib.mca(cases).categories.principal)


def test_the_adjusted_subset_differs_from_mjca_as_documented(cases):
    fit = corrlib.mca(cases, method="adjusted", passive_categories=[(name, 3) for name in ABCD])
    indicators = pd.get_dummies(cases.astype(str)).astype(float)
    indicators = indicators.loc[:, ~indicators.columns.str.endswith("3")].to_numpy()
    burt, mass = indicators.T @ indicators / 871, indicators.mean(axis=0) / 4
    roots = np.sqrt(np.outer(mass, mass))
    ours = np.linalg.eigvalsh(burt / 16 / roots - roots)[-2]
    assert fit.eigenvalues["dim2"] == pytest.approx((4 / 3 * (ours - 1 / 4)) ** 2)
    theirs = np.linalg.eigvalsh((burt - np.diag(np.diag(burt))) / 12 / roots - roots)[-2]
    # From R's mjca(wg93[, 1:4], subsetcat = (1:20)[-seq(3, 18, 5)]).
    assert round(theirs**2, 4) == 0.0350


def test_methods_agree_on_the_real_dimensions(cases):
    indicator, burt, adjusted = (
        corrlib.mca(cases, method=method, n_dims=2).random_tables(19)
        for method in ("indicator", "burt", "adjusted")
    )
    # With 19 tables the quantiles are single tables, so they follow the methods' formulas.
    assert_close(burt.band(), indicator.band() ** 2)
    assert_close(adjusted.band(), (4 / 3 * (indicator.band() - 1 / 4)) ** 2)


@pytest.mark.parametrize("options", [{"method": "joint"}, {"within": ("A", 2)}])
def test_random_tables_are_refused_where_they_do_not_hold(cases, options):
    with pytest.raises(corrlib.DataError, match=r"joint|class-specific"):
        corrlib.mca(cases, **options).random_tables()


def test_the_summary_leads_with_the_map_and_sorts_ties_together(wg93):
    score = corrlib.mca(wg93, active=ABCD).individuals.principal["dim1"].to_numpy()
    frame = wg93.assign(score=-score)
    fit = corrlib.mca(frame, active=ABCD, supplementary=["edu"], supplementary_numeric=["score"])
    chance = fit.truncated(2).random_tables(40)
    text = str(fit.summary(random_tables=chance))
    assert text.startswith("Dim 1 (11%) sets")
    assert "Dim 1 goes with score (r = -1.00) and edu" in text
    assert "The first 2 dimensions stand out" in fit.report(random_tables=chance).to_text()
    silent = str(fit.summary(is_counts=False, random_tables=chance))
    assert "stand out" not in silent
    assert "corrected" not in silent


def test_cramers_v_is_corrected_as_by_bergsma(cases):
    chi2 = stats.chi2_contingency(pd.crosstab(cases["B"], cases["C"])).statistic
    v = ((chi2 / 871 - 16 / 870) / (4 - 16 / 870)) ** 0.5
    assert f"B and C (bias-corrected Cramér's V {v:.2f})" in str(corrlib.mca(cases).summary())


def test_a_grids_items_go_by_their_own_names(cases):
    frame = cases.rename(columns=lambda name: f"How much do you agree with this? [Item {name}]")
    text = str(corrlib.mca(frame).summary())
    assert "“Item B” and “Item C”" in text
    assert "How much" not in text
