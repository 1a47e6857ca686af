"""The forms a table comes in, and small, degenerate and bad tables."""

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import corrlib
from tests import reference
from tests.corrlib.ca_helpers import as_sparse_frame, assert_close

TABLE = reference.table("smoke")
EIGENVALUES = reference.peer("ca_smoke")["results"]["eigenvalues"]
DENSE_AND_SPARSE = pytest.mark.parametrize("convert", [pd.DataFrame, as_sparse_frame])


def with_cell(value, dtype=float):
    table = TABLE.astype(dtype)
    table.loc["JM", "heavy"] = value
    return table


@pytest.mark.parametrize(
    "table",
    [
        TABLE.to_numpy(dtype=np.uint8),
        TABLE.to_numpy().tolist(),
        TABLE.astype("Int64"),
        TABLE.astype("float32"),
        TABLE.astype(object),
        TABLE.astype(str),
        TABLE.astype({"none": pd.SparseDtype(int, 0)}),
        TABLE.astype(pd.SparseDtype(int, 4)),
        *(sparse.csr_matrix(TABLE).asformat(form) for form in ("csr", "csc", "coo", "lil", "dok")),
    ],
)
def test_every_form_of_table_gives_the_same_fit(table):
    fit = corrlib.ca(table)
    assert_close(fit.eigenvalues, EIGENVALUES)
    assert (fit.n, fit.is_counts, fit.notices) == (193, True, ())
    assert_close(fit.table, TABLE)


def test_repeated_entries_of_a_sparse_table_add_up_without_overflow():
    entries = np.array([200, 200, 100, 100, 200, 200], dtype=np.uint8)
    table = sparse.coo_array((entries, ([0, 0, 0, 1, 1, 1], [0, 0, 1, 0, 1, 1])))
    assert_close(corrlib.ca(table).table, [[400, 100], [100, 400]])


@pytest.mark.parametrize("unit", [1, 0.5])
def test_a_sparse_table_comes_back_sparse_with_zeros_in_its_gaps(unit):
    table = with_cell(0) * unit
    frame = corrlib.ca(as_sparse_frame(table)).table
    assert frame.sparse.density == 19 / 20
    pd.testing.assert_frame_equal(frame.sparse.to_dense(), table, check_dtype=False)


def test_labels_become_strings_and_stay_as_typed():
    table = TABLE.set_axis(["NA", "007", "< HS", " x ", ""]).set_axis(
        [1960, 1.5, None, "a"], axis=1
    )
    fit = corrlib.ca(table, supplementary_columns=[1960])
    assert list(fit.rows.labels) == ["NA", "007", "< HS", " x ", ""]
    assert list(fit.columns.labels) == ["1.5", "None", "a"]
    assert list(corrlib.ca(TABLE.to_numpy()).columns.labels) == ["0", "1", "2", "3"]


def test_nested_labels_are_joined():
    table = TABLE.iloc[:4].set_axis(pd.MultiIndex.from_product([["a", "b"], [1, 2]]))
    fit = corrlib.ca(table, supplementary_rows=[("b", 2)])
    assert list(fit.rows.labels) == ["a / 1", "a / 2", "b / 1"]


def test_other_numbers_than_counts_get_no_p_value():
    fit = corrlib.ca(TABLE / 193)
    assert_close(fit.eigenvalues, EIGENVALUES)
    assert not fit.is_counts
    assert np.isnan(fit.chi_square.p_value)


def test_a_subset_keeps_the_total_and_the_test_of_the_whole_table():
    fit = corrlib.ca(TABLE, subset_columns=["heavy", "light"])
    assert list(fit.table.columns) == ["light", "heavy"]
    assert fit.n == 193
    assert_close(fit.chi_square.statistic, reference.peer("ca_smoke")["results"]["chi2"])
    assert corrlib.ca(TABLE, subset_rows=["SM"]).n_dims == 1


@pytest.mark.parametrize("table", [TABLE.iloc[:2], TABLE.iloc[:, :2]])
def test_two_rows_or_columns_give_one_axis(table):
    view = corrlib.ca(table).map()
    assert view.dims == (1,)
    assert_close(view.explained, 1)
    assert_close(view.move(rows={"SM": 0.5}).rows.loc["SM"], 0.5)


@DENSE_AND_SPARSE
@pytest.mark.parametrize("unit", [1, 0.1, 1e15 / 7])
def test_an_independent_table_has_nothing_to_map(convert, unit):
    table = pd.DataFrame(np.outer([1, 3, 7, 2], [2, 5, 11]) * unit)
    fit = corrlib.ca(convert(table), supplementary_rows=[3])
    assert (fit.n_dims, fit.total_inertia, fit.chi_square.statistic) == (0, 0, 0)
    assert fit.explained.empty
    assert fit.rows.cos2.shape == (3, 0)
    assert fit.supplementary_rows.principal.shape == (1, 0)
    assert "exactly independent" in repr(fit)
    assert "distance" in repr(fit.rows)
    with pytest.raises(corrlib.DataError, match="nothing to map"):
        fit.map()


@DENSE_AND_SPARSE
def test_a_point_at_the_centroid_has_no_direction(convert):
    table = TABLE.copy()
    table.loc["total"] = TABLE.sum()
    rows = corrlib.ca(convert(table)).rows
    assert rows.distance["total"] == 0
    assert (rows.cos2.loc["total"] == 0).all()


@DENSE_AND_SPARSE
def test_empty_rows_and_columns_are_set_aside_with_a_notice(convert):
    table = TABLE.reindex(["no", *TABLE.index, "nil"], fill_value=0).assign(never=0)
    fit = corrlib.ca(convert(table))
    assert_close(fit.eigenvalues, EIGENVALUES)
    assert [notice.text for notice in fit.notices] == [
        "The rows “no”, “nil” hold only zeros and were set aside.",
        "The column “never” holds only zeros and was set aside.",
    ]


def test_points_left_empty_by_supplementary_ones_are_set_aside():
    table = TABLE.assign(rare=0)
    table.loc["odd"] = [0, 0, 0, 0, 5]
    fit = corrlib.ca(table, supplementary_rows=["odd"])
    assert_close(fit.eigenvalues, EIGENVALUES)
    assert [notice.text for notice in fit.notices] == [
        "The column “rare” holds only zeros in the active rows and was set aside.",
        "The supplementary row “odd” holds only zeros in the active columns and was set aside.",
    ]


@DENSE_AND_SPARSE
def test_only_cells_where_supplementary_points_cross_may_be_missing(convert):
    roles = {"supplementary_rows": ["JM"], "supplementary_columns": ["heavy"]}
    table = convert(with_cell(np.nan))
    fit, complete = corrlib.ca(table, **roles), corrlib.ca(TABLE, **roles)
    assert_close(fit.supplementary_rows.principal, complete.supplementary_rows.principal)
    assert_close(fit.supplementary_columns.principal, complete.supplementary_columns.principal)
    for option, labels in roles.items():
        with pytest.raises(corrlib.DataError, match="row “JM”, column “heavy” is missing"):
            corrlib.ca(table, **{option: labels})


@pytest.mark.parametrize(
    ("table", "problem"),
    [
        (with_cell(-2), r"is negative \(-2\)"),
        (as_sparse_frame(with_cell(-2)), r"is negative \(-2\)"),
        (with_cell(np.nan), "is missing"),
        (with_cell(pd.NA, "Int64"), "is missing"),
        (with_cell(None, object), "is missing"),
        (with_cell(np.inf), "is infinite"),
        (with_cell("many", object), "holds “many”"),
        (with_cell(np.complex128(2j), object), "holds “2j”"),
        (with_cell(pd.Timestamp("2020-01-01"), object), "holds “2020"),
    ],
)
def test_a_bad_cell_is_named(table, problem):
    with pytest.raises(corrlib.DataError, match=f"row “JM”, column “heavy” {problem}"):
        corrlib.ca(table)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (TABLE.iloc[:1], "at least two rows; this table has only one, “SM”"),
        (TABLE.iloc[:, :1], "at least two columns"),
        (pd.DataFrame(), "at least two rows; this table has none"),
        ([[1, 2], [0, 0]], "at least two non-empty rows"),
        (TABLE * 0, "is zero"),
        (sparse.csr_array((3, 3)), "is zero"),
        (-TABLE, "20 cells cannot be used"),
        (TABLE.rename(index={"JM": "SM"}), "More than one row is called “SM”"),
        (TABLE.set_axis([1, "1", 2, 3], axis=1), "More than one column is called “1”"),
        (np.ma.masked_equal([[1, 2], [3, 4]], 3), "row “1”, column “0” is missing"),
        (np.array([[1, 2j], [3, 4]]), "not a usable number"),
        (sparse.csr_array([[1, 2j], [3, 4]]), "real numbers"),
        ([1, 2, 3], r"shape \(3,\)"),
        ("table.csv", "pass a DataFrame"),
        ([[1, 2], [3]], "same length"),
        (np.full((2, 2), 1e308), "too large"),
        (np.full((2, 2), 1e-320), "too small"),
        ([[1, 2], [1e-300, 1e-300]], "“1” are too far in size"),
    ],
)
def test_a_bad_table_is_refused(table, message):
    with pytest.raises(corrlib.DataError, match=message):
        corrlib.ca(table)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"n_dims": 0}, "n_dims must be a whole number from 1 up, or None; got 0"),
        ({"n_dims": 2.5}, "got 2.5"),
        ({"n_dims": True}, "got True"),
        ({"supplementary_rows": ["SM", "XX"]}, "supplementary_rows: .* no row called “XX”"),
        ({"supplementary_rows": TABLE}, "use fit.project"),
        ({"supplementary_columns": TABLE.columns[1:]}, "at least two active columns"),
        ({"subset_columns": ["SM"]}, "no column called “SM”"),
        ({"subset_rows": []}, "at least one active row"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(corrlib.DataError, match=message):
        corrlib.ca(TABLE, **options)
