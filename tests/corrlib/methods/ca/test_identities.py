"""Identities that hold for every table."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import HealthCheck, assume, given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays

import corrlib
from tests.corrlib.ca_helpers import assert_close, margins

seeded = settings(
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow],
)
scalings = st.sampled_from(corrlib.SCALINGS)
sides = st.sampled_from(["rows", "columns"])


@st.composite
def tables(draw):
    """Small counts with many zeros and repeats, so ties and low ranks are common."""
    shape = draw(array_shapes(min_dims=2, max_dims=2, min_side=2, max_side=7))
    counts = draw(arrays(np.int64, shape, elements=st.integers(0, 40)))
    counts[counts.sum(axis=1) == 0, 0] = 1
    counts[0, counts.sum(axis=0) == 0] = 1
    if np.linalg.matrix_rank(counts) < 2:
        counts[0, 0] += 5
        counts[1, 1] += 5
    assume(np.linalg.matrix_rank(counts) > 1)
    return pd.DataFrame(counts).rename(index="r{}".format, columns="c{}".format)


@st.composite
def maps(draw):
    table = draw(tables())
    fit = corrlib.ca(table)
    dims = draw(st.lists(st.integers(1, fit.n_dims), min_size=1, unique=True))
    return fit, fit.map(scaling=draw(scalings), dims=dims)


def some_moves(data, view, side):
    labels = st.sampled_from(list(getattr(view, side).index))
    place = st.lists(
        st.integers(-30, 30).map(lambda x: x / 10), min_size=1, max_size=len(view.dims)
    )
    return data.draw(st.dictionaries(labels, place, min_size=1))


@pytest.mark.slow
@seeded
@given(tables())
def test_transposing_swaps_the_sets(table):
    fit, swapped = corrlib.ca(table), corrlib.ca(table.T)
    assert_close(swapped.eigenvalues, fit.eigenvalues)
    assert_close(swapped.rows.principal, fit.columns.principal)
    assert_close(swapped.columns.principal, fit.rows.principal)


@pytest.mark.slow
@seeded
@given(tables(), st.randoms())
def test_the_order_of_rows_and_columns_does_not_matter(table, random):
    rows, columns = (random.sample(list(labels), len(labels)) for labels in table.axes)
    fit, shuffled = corrlib.ca(table), corrlib.ca(table.loc[rows, columns])
    assert_close(shuffled.rows.principal, fit.rows.principal.loc[rows])
    assert_close(shuffled.columns.principal, fit.columns.principal.loc[columns])


@pytest.mark.slow
@seeded
@given(tables(), st.sampled_from([1e-100, 0.37, 1e200]))
def test_the_unit_of_the_counts_does_not_matter(table, factor):
    assert_close(corrlib.ca(table * factor).rows.principal, corrlib.ca(table).rows.principal)


@pytest.mark.slow
@seeded
@given(tables())
def test_transition_formulas(table):
    fit = corrlib.ca(table)
    shares, r, c = margins(table)
    assert_close(fit.rows.principal, shares / r[:, None] @ fit.columns.standard.to_numpy())
    assert_close(fit.columns.principal, shares.T / c[:, None] @ fit.rows.standard.to_numpy())


@seeded
@given(tables())
def test_all_the_dimensions_rebuild_the_table(table):
    fit = corrlib.ca(table)
    shares, r, c = margins(table)
    model = fit.rows.principal.to_numpy() @ fit.columns.standard.to_numpy().T
    assert_close(np.outer(r, c) * (1 + model), shares)
    assert_close(fit.map(dims=range(1, fit.n_dims + 1)).residuals, 0)
    assert_close(fit.explained.sum(), 1)
    assert_close(fit.rows.contribution.sum(), 1)
    assert_close(fit.rows.cos2.sum(axis=1), fit.rows.distance > 0)


@pytest.mark.slow
@seeded
@given(tables(), st.integers(1, 5))
def test_merging_rows_with_equal_profiles_changes_nothing(table, factor):
    split, merged = table.copy(), table.copy()
    split.loc["twin"] = factor * table.iloc[0]
    merged.iloc[0] *= 1 + factor
    apart, together = corrlib.ca(split), corrlib.ca(merged)
    assert_close(apart.eigenvalues, together.eigenvalues)
    assert_close(apart.columns.principal, together.columns.principal)
    assert_close(apart.rows.principal.drop("twin"), together.rows.principal)


@pytest.mark.slow
@seeded
@given(maps(), sides)
def test_moving_a_point_to_where_it_is_changes_nothing(drawn, side):
    _, view = drawn
    points = getattr(view, side)
    home = {points.index[0]: points.iloc[0]}
    assert view.move(**{side: home}) is view
    # Going away and back makes the solver find the original by itself.
    back = view.move(**{side: {points.index[0]: points.iloc[0] + 1}}).move(**{side: home})
    assert_close(back.rows, view.rows)
    assert_close(back.columns, view.columns)
    assert_close(back.eigenvalues, view.eigenvalues)


@pytest.mark.slow
@seeded
@given(tables(), scalings, st.data())
def test_no_move_improves_the_fit(table, scaling, data):
    fit = corrlib.ca(table)
    view = revised = fit.map(scaling, range(1, data.draw(st.integers(1, fit.n_dims)) + 1))
    for side in data.draw(st.lists(sides, min_size=1, max_size=3)):
        revised = revised.move(**{side: some_moves(data, view, side)})
        assert 0 <= revised.explained <= view.explained + 1e-9


@pytest.mark.slow
@seeded
@given(maps(), sides, st.data())
def test_the_explained_share_is_what_the_residuals_leave(drawn, side, data):
    fit, view = drawn
    revised = view.move(**{side: some_moves(data, view, side)})
    left = (revised.standardised_residuals**2).to_numpy().sum() / fit.chi_square.statistic
    assert_close(revised.explained, 1 - left, 1e-7)
