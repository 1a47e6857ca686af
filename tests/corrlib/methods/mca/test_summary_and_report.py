"""The bootstrap, clusters, summary and report of a survey."""

import io

import numpy as np
import pandas as pd
import pytest

import corrlib
from tests import reference
from tests.corrlib.ca_helpers import assert_close


@pytest.mark.slow
@pytest.mark.parametrize("weights", [None, np.linspace(0.5, 2, 871)])
def test_the_bootstrap_matches_samples_fitted_one_by_one(cases, weights):
    fit, random = corrlib.mca(cases, weights=weights), np.random.default_rng(1)
    direct = [
        corrlib.mca(cases.iloc[at], weights=None if weights is None else weights[at]).eigenvalues
        for at in random.integers(871, size=(120, 871))
    ]
    direct = pd.DataFrame(direct).iloc[:, :2]
    found = fit.bootstrap(600).eigenvalues.iloc[:, :2]
    # Four standard errors of the difference of the means, and of the ratio of the deviations.
    assert ((found.mean() - direct.mean()).abs() < 0.4 * direct.std()).all()
    np.testing.assert_allclose(found.std(), direct.std(), rtol=0.28)


@pytest.mark.parametrize(
    "options",
    [{"method": method} for method in ("indicator", "burt", "adjusted", "joint")]
    + [{"within": ("sex", 1)}, {"passive_categories": [("A", 3)]}],
)
def test_replicates_of_a_huge_sample_fall_on_the_fit(wg93, options):
    fit = corrlib.mca(
        wg93, active=list("ABCD"), supplementary=["age"], weights=[10**12] * 871, **options
    ).flip(2)
    boot, view = fit.bootstrap(3), fit.map()
    for side in "columns", "supplementary_columns":
        means = boot.moments().loc[side, ["mean1", "mean2"]]
        assert_close(means, getattr(view, side), 1e-4)
    assert_close(boot.eigenvalues.mean(), fit.eigenvalues, 1e-5)


def test_the_bootstrap_counts_empty_categories(students):
    fit, steps = corrlib.mca(students, active=["W.Hnd", "Fold", "Exer"]), []
    boot = fit.bootstrap(400, 3, n_dims=3, progress=lambda *step: steps.append(step))
    assert boot.dims == (1, 2, 3)
    assert steps[-1] == (400, 400)
    lone = "W.Hnd", "(missing)"
    empty = boot.empty["columns"].to_dict()[lone]
    # One respondent in 237 is missed with chance 0.367; this allows four standard errors.
    assert abs(empty / 400 - (1 - 1 / 237) ** 237) < 0.1
    assert len(boot.cloud(column=lone)) == 400 - empty
    assert np.isfinite(boot.ellipses()).all(axis=None)
    assert boot.eigenvalues.equals(fit.bootstrap(400, 3).eigenvalues)


def test_merging_all_categories_loses_the_inertia(cases):
    fit = corrlib.mca(cases)
    tree = fit.clusters("columns", (1, 3))
    assert_close(tree.heights.sum(), fit.eigenvalues[["dim1", "dim3"]].sum())
    assert tree.cut(3).index.equals(fit.categories.labels)


def test_the_summary_explains_the_rates_and_names_rare_answers(cases, students):
    adjusted = reference.peer("mca_wg93_adjusted")["results"]["explained"][:2].sum()
    summary = corrlib.mca(cases).summary()
    assert f"Adjusted, it is {adjusted:.0%} by Greenacre's rule" in str(summary)
    assert not any(paragraph.warning for paragraph in summary.paragraphs)
    fit = corrlib.mca(students, active=["W.Hnd", "Clap", "Smoke"])
    summary = fit.summary()
    rare = next(each for each in summary.paragraphs if "Fewer than 5%" in str(each))
    assert rare.warning
    parts = fit.categories.contribution_to(1), fit.categories.contribution_to(2)
    seldom = {("Smoke", "Heavy"), *((name, "(missing)") for name in ("W.Hnd", "Clap", "Smoke"))}
    pulling = {each for each in seldom if max(part[each] for part in parts) > 1 / len(parts[0])}
    assert set() < pulling < seldom
    assert {label for phrase in rare.phrases for label in phrase.columns} == pulling


def test_the_summary_warns_of_noise():
    noise = pd.DataFrame(np.random.default_rng(0).integers(3, size=(300, 4)))
    assert "beyond what chance could give" in str(corrlib.mca(noise).summary())


@pytest.mark.slow
def test_files_have_every_respondent_with_their_id(wg93):
    frame = wg93.set_axis([f"r{at}" for at in range(871)])
    fit = corrlib.mca(
        frame, active=list("ABCD"), supplementary=["sex"], supplementary_individuals=["r0"]
    )
    view = fit.map("row", (2, 7)).move(columns={("A", 1): (1, 1)})
    report = fit.report(
        view=view, bootstrap=fit.bootstrap(5), clusters={"columns": fit.clusters().cut(2)}
    )
    lines = pd.read_csv(io.BytesIO(report.to_bytes("csv")), index_col=[0, 1])
    book = io.BytesIO(report.to_bytes("xlsx"))
    sheet = pd.read_excel(book, "Respondents", index_col="ID", engine="openpyxl")
    for found in lines.loc["respondent"], sheet:
        assert found.index.tolist() == frame.index[1:].tolist()
        assert_close(found[["Revised map 2", "Revised map 7"]], view.rows)
        assert_close(found["Principal 7"], fit.individuals.principal["dim7"])
    assert len(lines) == 871 + 22
    assert "revised map" in report.to_text()


def test_the_report_has_rs_numbers(wg93):
    expected = reference.peer("mca_wg93_description")["results"]
    report = corrlib.mca(wg93, active=list("ABCD"), supplementary=["sex", "age", "edu"]).report()
    assert_close(report.table("Inertia")["Benzécri's rate"].dropna(), expected["benzecri_rates"])
    assert_close(report.table("Eta squared"), expected["variable_eta2"].iloc[:, :2])
    assert_close(
        report.table("Description of Dim 2").loc["sex", "p"],
        expected["dimdesc_p_value"].loc["sex", "dim2"],
    )
    assert "q = 293" in report.to_text()


def test_labels_stay_text(cases):
    frame = cases.replace({1: "<script>"}).rename(columns={"A": "=A1"}, index={"1": "=B2"})
    report = corrlib.mca(frame).report("detailed")
    assert "<script>" not in report.to_html()
    assert ",=" not in report.to_csv()
