"""The fit as an object: flips, projection, points' summaries, immutability and display."""

import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import corrlib
from tests import reference
from tests.corrlib.ca_helpers import as_sparse_frame, assert_close

TABLE = reference.table("doctorates")


@pytest.fixture(scope="module")
def fit():
    return corrlib.ca(TABLE, supplementary_rows=["Others"], supplementary_columns=["1960"])


def test_fewer_dimensions_are_the_first_of_all():
    every, two = corrlib.ca(TABLE), corrlib.ca(TABLE, n_dims=2)
    assert (every.n_dims, two.n_dims, corrlib.ca(TABLE, n_dims=99).n_dims) == (7, 2, 7)
    assert_close(two.explained, every.explained[:2])
    assert_close(two.rows.cos2, every.rows.cos2.iloc[:, :2])


def test_each_axis_points_at_its_farthest_point(fit):
    points = pd.concat([fit.rows.standard, fit.columns.standard])
    assert (points.max() > -points.min()).all()


def test_among_equally_far_points_the_first_label_is_positive():
    table = pd.DataFrame([[3, 1], [1, 3]], index=["b", "a"], columns=["x", "y"])
    assert_close(corrlib.ca(table).rows.standard["dim1"], [-1, 1])


def test_flip_reverses_an_axis_everywhere(fit):
    def coordinates(fit):
        sets = fit.rows, fit.columns, fit.supplementary_rows, fit.supplementary_columns
        view = fit.map()
        frames = [points.principal for points in (*sets, fit.project(rows=TABLE))]
        return pd.concat([*frames, view.columns, view.supplementary_rows])[["dim1", "dim2"]]

    assert_close(coordinates(fit.flip(2)), coordinates(fit) * [1, -1])
    with pytest.raises(corrlib.DataError, match="no dimension 9"):
        fit.flip(9)


@pytest.mark.parametrize("name", ["doctorates", "occupational_status"])
def test_flips_to_face_undoes_flips_also_of_a_transposed_table(name):
    table = reference.table(name)
    previous = corrlib.ca(table).flip(1, 3, 6)
    assert corrlib.ca(table).flips_to_face(previous) == (1, 3, 6)
    assert corrlib.ca(table, n_dims=2).flips_to_face(previous) == (1,)
    transposed = corrlib.ca(table.T)
    facing = transposed.flip(*transposed.flips_to_face(previous))
    assert_close(facing.rows.principal, previous.columns.principal)


def test_flips_to_face_uses_the_labels_that_are_shared(fit):
    previous = corrlib.ca(TABLE.drop(columns="1960").iloc[::-1]).flip(1)
    facing = fit.flip(*fit.flips_to_face(previous))
    assert facing.rows.principal["dim1"].corr(previous.rows.principal["dim1"]) > 0.9
    assert fit.flips_to_face(corrlib.ca(reference.table("smoke"))) == ()
    assert fit.flips_to_face(corrlib.ca([[1, 1], [1, 1]])) == ()


def test_quality_and_contribution_of_several_dimensions_match_r():
    results, names = reference.peer("ca_doctorates")["results"], ["dim1", "dim3"]
    rows, weights = corrlib.ca(TABLE).rows, results["eigenvalues"][names]
    assert_close(rows.quality((1, 3)), results["row_cos2"][names].sum(axis=1))
    expected = results["row_contribution"][names] @ weights / weights.sum()
    assert_close(rows.contribution_to((1, 3)), expected)


def test_supplementary_points_have_a_size_but_no_influence(fit):
    points = fit.supplementary_rows
    assert_close(points.mass, TABLE.loc["Others"].drop("1960").sum() / fit.n)
    for values in (points.inertia, points.contribution, points.contribution_to((1, 2))):
        assert values.isna().all(axis=None)


def test_without_supplementary_points_the_sets_are_empty():
    fit = corrlib.ca(TABLE)
    assert len(fit.supplementary_rows) == len(fit.supplementary_columns.labels) == 0
    assert fit.supplementary_rows.principal.shape == (0, 7)
    assert fit.supplementary_columns.quality((1, 2)).empty
    assert fit.map().supplementary_columns.shape == (0, 2)


@pytest.mark.parametrize("convert", [pd.DataFrame, as_sparse_frame])
def test_projecting_active_points_gives_them_back_even_in_a_subset(convert):
    fit = corrlib.ca(convert(TABLE), subset_rows=TABLE.index[3:], subset_columns=TABLE.columns[:5])
    rows = fit.project(rows=convert(TABLE.iloc[3:, ::-1]))
    columns = fit.project(columns=convert(TABLE.iloc[::-1, :5]))
    for points, expected in ((rows, fit.rows), (columns, fit.columns)):
        assert_close(points.principal, expected.principal)
        assert_close(points.cos2, expected.cos2)


def test_project_takes_series_and_arrays(fit):
    row, column = TABLE.loc["Others"], TABLE["1960"]
    for given in (
        row,
        row.drop("1960"),
        list(row),
        row.to_numpy()[None, 1:],
        sparse.csr_array([row]),
    ):
        assert_close(fit.project(rows=given).principal, fit.supplementary_rows.principal)
    for given in (column, column.to_numpy(), column.to_numpy()[:-1, None]):
        assert_close(fit.project(columns=given).principal, fit.supplementary_columns.principal)
    assert list(fit.project(rows=row).labels) == ["Others"]


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"rows": TABLE.rename(columns={"1970": "1907"})}, "called “1907”.*no value for “1970”"),
        ({"columns": TABLE.drop("Physics")}, "new columns have no value for “Physics”"),
        ({"columns": -TABLE}, "row “Engineering”, column “1960” is negative"),
        ({"rows": TABLE.iloc[:1] * 0}, "Cannot place “Engineering”"),
        ({"rows": [1, 2, 3]}, "needs 7 numbers"),
        ({"rows": TABLE, "columns": TABLE}, "either"),
        ({}, "either"),
    ],
)
def test_bad_projections_are_refused(fit, given, message):
    with pytest.raises(corrlib.DataError, match=message):
        fit.project(**given)


@pytest.mark.parametrize("convert", [pd.DataFrame, as_sparse_frame])
def test_results_survive_pickling(convert):
    fit = corrlib.ca(convert(TABLE), supplementary_columns=["1960"])
    for result in (fit, fit.rows, fit.supplementary_columns, fit.map()):
        assert repr(pickle.loads(pickle.dumps(result))) == repr(result)
    assert_close(pickle.loads(pickle.dumps(fit)).table, TABLE.drop(columns="1960"))


def test_results_cannot_be_changed():
    source = TABLE.astype(float)
    fit = corrlib.ca(source)
    view = fit.map()

    def parts():
        points = fit.rows
        return [
            fit.table,
            fit.eigenvalues,
            points.mass,
            points.standard,
            view.rows,
            view.eigenvalues,
        ]

    before = pickle.loads(pickle.dumps(parts()))
    for part in (source, *parts()):
        part.iloc[0] = 99
        part.index.name = "changed"
    for part, expected in zip(parts(), before, strict=True):
        assert part.equals(expected)
        assert part.index.name == expected.index.name
    for result, name in ((fit, "rows"), (fit.rows, "mass"), (view, "scaling")):
        with pytest.raises(AttributeError):
            setattr(result, name, None)


@pytest.mark.parametrize("form", [np.array, sparse.csr_array])
def test_the_fit_does_not_share_memory_with_its_input(form):
    source = form(TABLE.to_numpy(dtype=float))
    fit = corrlib.ca(source)
    source *= 2
    assert_close(fit.table, TABLE)


def test_results_print_a_summary_and_keep_labels_as_text():
    table = reference.table("smoke").rename(index={"SM": "<b>x</b>"})
    table["<i>none</i>"] = 0
    fit = corrlib.ca(table)
    for text in ("5 × 4 table, n = 193", "Chi-square 16.44, df = 12, p = 0.1718", "87.8%"):
        assert text in repr(fit)
    assert "<i>none" not in fit._repr_html_()
    for result in (fit.rows, fit.map()):
        assert "<b>x</b>" in repr(result)
        assert "&lt;b&gt;x&lt;/b&gt;" in result._repr_html_()
    assert repr(fit.map().move(rows={"JM": (0, 0)})).startswith("Revised map")
