"""Labels, bins, and bad or degenerate surveys."""

import itertools

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import corrlib
from tests.corrlib.ca_helpers import assert_close


def test_categories_are_named_and_ordered():
    frame = pd.DataFrame(
        {
            "codes": [10, 2, np.nan, 2, 1, 10],
            "text": ["b", "a", " ", None, "(missing)", "b"],
            "mixed": [1, "1", 10, "9", "9", 10],
            "own": pd.Categorical(list("lhlhlh"), ["l", "unused", "h"]),
            7: [True, False] * 3,
        }
    )
    names = corrlib.mca(frame).categories.labels.to_frame(index=False)
    assert names.groupby("variable")["category"].agg(list).to_dict() == {
        "codes": ["1", "2", "10", "(missing)"],
        "text": ["a", "b", "(missing)"],
        "mixed": ["1", "9", "10"],
        "own": ["l", "h"],
        "7": ["False", "True"],
    }


def test_bins_are_closed_on_the_right():
    values = pd.Series([112, 112.5, 119, None, 200], list("abcde"), name="LB")
    for given_as in values, values.astype("str").astype("category"):
        binned = corrlib.cut(given_as, [112, 119, 154])
        assert binned.cat.ordered
        assert binned.cat.categories.tolist() == ["≤ 112", "112–119", "119–154", "> 154"]
        assert binned.cat.codes.to_dict() == {"a": 0, "b": 1, "c": 1, "d": -1, "e": 3}
    assert corrlib.cut([-2], [-3, -1]).tolist() == ["-3 to -1"]


def test_new_respondents_are_binned_like_the_fit(students):
    fit = corrlib.mca(students, active=["Fold", "Height"], bins={"Height": [165, 180]})
    assert_close(fit.project(individuals=students[:5]).principal, fit.individuals.principal[:5])


def test_useless_variables_are_set_aside(cases):
    fit = corrlib.mca(cases.assign(id=range(871), same="x", empty=None))
    assert fit.variables == tuple("ABCD")
    texts = [notice.text for notice in fit.notices]
    assert [text.split("”")[0] for text in texts] == ["“id", "“same", "“empty"]
    with pytest.raises(corrlib.DataError, match=r"only one.*“same” was set aside"):
        corrlib.mca(cases[["A"]].assign(same=1))


def test_unseen_answers_are_named(cases):
    new = cases[:2].assign(B=[9, 1], C=[1, None])
    fit = corrlib.mca(cases)
    with pytest.raises(corrlib.DataError, match=r"“B: 9”, “C: \(missing\)”"):
        fit.project(individuals=new)
    with pytest.raises(corrlib.DataError, match="no variable called “D”"):
        fit.project(individuals=cases.drop(columns="D"))
    placed = fit.project(individuals=new, unseen="passive").principal
    known = fit.categories.standard.loc[[("A", "2"), ("C", "1"), ("D", "3")]]
    assert_close(placed.iloc[0], known.sum() / 4)
    both = pd.concat([cases, new.set_axis(["x", "y"])])
    held = corrlib.mca(both, supplementary_individuals=["x", "y"])
    assert "“B: 9”" in held.notices[0].text
    assert_close(held.supplementary_individuals.principal, placed)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "JCA"}, "method must be one of"),
        ({"missing": "mean"}, "missing must be one of"),
        ({"n_dims": 0}, "n_dims must be"),
        ({"active": ["A", "Z"]}, "no variable called “Z”"),
        ({"active": []}, "there are none"),
        ({"active": ["A", "B"], "supplementary": ["B"]}, "“B” has two"),
        ({"supplementary_individuals": ["nobody"]}, "no respondent “nobody”"),
        ({"passive_categories": [("A", 9)]}, "“A” has no category “9”"),
        ({"passive_categories": ("A", "1")}, "pairs"),
        ({"passive_categories": [("D", 1)], "supplementary": "D"}, "not an active variable"),
        ({"passive_categories": [*itertools.product("ABC", "12345")]}, "with active categories"),
        ({"weights": [1, 2]}, "871 numbers"),
        ({"weights": [-1] + [1] * 870}, "respondent “1” is negative"),
        ({"weights": pd.Series({"1": 1})}, "respondent “2” is missing"),
        ({"weights": ["heavy"] * 871}, "must hold numbers, but has “heavy”"),
        ({"weights": [np.inf] * 871}, "infinite"),
        ({"weights": [0] * 871}, "two respondents"),
        ({"bins": {"A": [3, 2]}}, "each larger"),
        ({"bins": {"A": 3}}, "must be a list"),
        ({"bins": {"Z": [1]}}, "no variable called “Z”"),
        ({"within": ("A", 9)}, "no category “9”"),
        ({"within": [True, False]}, "each of the 871"),
        ({"within": [False] * 871}, "it chose 0"),
        ({"within": ("A", 1), "method": "burt"}, "needs the indicator method"),
    ],
)
def test_bad_options_are_named(cases, options, message):
    with pytest.raises(corrlib.DataError, match=message):
        corrlib.mca(cases, **options)


@pytest.mark.parametrize(
    ("frame", "message"),
    [
        (np.ones((3, 3)), "must be a DataFrame"),
        (pd.DataFrame(columns=["a", "b"]), "two respondents"),
        (pd.DataFrame([[1, 2], [2, 1]], columns=["a", "a"]), "More than one variable"),
        (pd.DataFrame({"a": [[1], [2]], "b": [1, 2]}), "one answer to a cell"),
        (pd.DataFrame(dict.fromkeys("ab", np.arange(30_000) // 10)), "6,000 categories"),
    ],
)
def test_bad_frames_are_refused(frame, message):
    with pytest.raises(corrlib.DataError, match=message):
        corrlib.mca(frame)


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda fit: fit.map().move(rows={"1": (0, 0)}), "Respondents cannot be moved"),
        (lambda fit: fit.map().move(columns={"A": (0, 0)}), "pair"),
        (lambda fit: fit.map().move(columns={("A", 9): (0, 0)}), "no category"),
        (lambda fit: fit.map().move(columns={("D", 1): (0, 0)}), "supplementary or passive"),
        (lambda fit: fit.map().move(columns={("A", 1): (np.nan, 0)}), "finite"),
        (lambda fit: fit.map().rows_at([871]), "from 0 to 870"),
        (lambda fit: fit.map(dims=13), "no dimension 13"),
        (lambda fit: fit.truncated(0), "from 1 up"),
        (lambda fit: fit.distinguish([False] * 871), "at least one"),
        (lambda fit: fit.groups([1, 2]), "each of the 871"),
        (lambda fit: fit.associations("tau"), "measure must be"),
        (lambda fit: fit.bootstrap(1), "replicates must be"),
        (lambda fit: fit.report(view=fit.flip(1).map()), "a map of this fit"),
    ],
)
def test_bad_requests_are_named(cases, action, message):
    with pytest.raises(corrlib.DataError, match=message):
        action(corrlib.mca(cases, supplementary="D"))


@pytest.mark.parametrize("method", ["adjusted", "joint"])
def test_unrelated_questions_have_no_adjusted_dimensions(method):
    frame = pd.DataFrame(itertools.product("abc", "xy", "pq"))
    assert_close(corrlib.mca(frame).eigenvalues, [1 / 3] * 4)
    fit = corrlib.mca(frame, method=method)
    assert fit.n_dims == len(fit.benzecri_rates) == fit.total_inertia == 0
    assert "nothing to map" in fit.report("detailed").to_text()
    with pytest.raises(corrlib.DataError, match="nothing to map"):
        fit.map()


@pytest.mark.slow
@pytest.mark.filterwarnings("error::RuntimeWarning")
@settings(max_examples=40, deadline=None, derandomize=True)
@given(
    st.lists(st.tuples(*[st.sampled_from([1, 2, 3, None])] * 5), min_size=2, max_size=9),
    st.sampled_from(["indicator", "burt", "adjusted", "joint", "class"]),
    st.sampled_from(["category", "passive", "drop"]),
)
def test_any_small_survey_is_analysed_or_refused(rows, method, missing):
    options = {"within": np.arange(len(rows)) < 3} if method == "class" else {"method": method}
    try:
        fit = corrlib.mca(
            pd.DataFrame(rows),
            supplementary=[3],
            supplementary_numeric=[4],
            missing=missing,
            **options,
        )
    except corrlib.DataError:
        return
    for points in fit.categories, fit.supplementary_categories, fit.individuals, fit.profiles:
        assert np.isfinite(points.principal).all(axis=None)
    assert np.isfinite(fit.test_values).all(axis=None)
    assert fit.explained.sum() < 1 + 1e-9
    assert not (fit.associations("correlation").abs() > 1).any(axis=None)
    report = fit.report("detailed", bootstrap=fit.bootstrap(2) if fit.n_dims else None)
    assert len(report.table("Respondents")) == len(fit.individuals)
    assert "<h1>" in report.to_html()
