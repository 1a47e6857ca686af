"""Profiles, expected counts and residuals, against SciPy and against identities."""

import numpy as np
import pandas as pd
import pytest
from scipy import sparse, stats

import corrlib
from tests import reference
from tests.corrlib.ca_helpers import as_sparse_frame, assert_close

TABLE = reference.table("eye_hair")
STATISTICS = "row_profiles", "column_profiles", "expected", "standardised_residuals"


@pytest.fixture(params=[pd.DataFrame, as_sparse_frame])
def fit(request):
    return corrlib.ca(request.param(TABLE))


def test_profiles_are_shares_of_their_totals(fit):
    assert_close(fit.row_profiles, TABLE.div(TABLE.sum(axis=1), axis=0))
    assert_close(fit.column_profiles, TABLE / TABLE.sum())
    assert_close(fit.row_profiles @ fit.columns.standard, fit.rows.principal)


def test_expected_counts_and_residuals_make_up_chi_square(fit):
    test = stats.chi2_contingency(TABLE)
    assert_close(fit.expected, test.expected_freq)
    assert_close((fit.standardised_residuals**2).sum(axis=None), test.statistic)
    assert_close(fit.expected + fit.standardised_residuals * np.sqrt(fit.expected), TABLE)


@pytest.mark.parametrize("statistic", STATISTICS)
def test_a_part_or_a_subset_keeps_the_totals_of_the_whole(fit, statistic):
    rows, columns = list(TABLE.index[[2, 0]]), list(TABLE.columns[[3, 1]])
    whole = getattr(fit, statistic)
    part = fit.tabulate(statistic, rows=rows, columns=columns)
    pd.testing.assert_frame_equal(part, whole.loc[rows, columns])
    assert fit.tabulate(statistic, rows=[]).shape == (0, 4)
    subset = getattr(corrlib.ca(TABLE, subset_rows=rows), statistic)
    assert_close(subset.loc[rows], whole.loc[rows])


def test_supplementary_rows_take_no_part():
    fit = corrlib.ca(TABLE, supplementary_rows=TABLE.index[:1])
    assert_close(fit.expected, stats.contingency.expected_freq(TABLE[1:]))


def test_unknown_names_are_refused(fit):
    with pytest.raises(corrlib.DataError, match="no row called “violet”"):
        fit.tabulate("expected", rows=["violet"])
    with pytest.raises(corrlib.DataError, match="must be one of row_profiles"):
        fit.tabulate("profiles")


def test_a_huge_sparse_table_is_given_only_in_parts():
    size = 11_000
    run = np.arange(size)
    rows, columns = np.tile(run, 3), np.concatenate([run, run % 2, run * 0 + 2])
    fit = corrlib.ca(sparse.coo_array((np.ones(3 * size), (rows, columns))), n_dims=1)
    assert_close(fit.tabulate("row_profiles", rows=["7"], columns=["7", "8"]), [[1 / 3, 0]])
    with pytest.raises(corrlib.DataError, match="Use tabulate"):
        _ = fit.expected
