"""The short cuts that only large data take give the answers of the plain formulas."""

import numpy as np
import pandas as pd
import pytest

import corrlib
from benchmarks.tables import structured_survey, structured_table
from corrlib._core import solvers as _solvers
from corrlib._core.decomposition import decompose

SHAPE = 2000, 300


def circulant():
    """Its singular values come in equal pairs, so the fifth ties with the sixth."""
    steps = np.subtract.outer(np.arange(2100), np.arange(300)) % 300
    return 1 + 50 * np.exp(-np.minimum(steps, 300 - steps) / 20)


def noise(mean):
    return np.random.default_rng(0).poisson(mean, SHAPE)


def structured():
    return structured_table(*SHAPE).to_numpy()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("make", "options", "falls_back"),
    [
        (structured, {}, False),
        (lambda: structured().T * 1e120, {}, False),
        (lambda: structured() * np.geomspace(1, 1e-6, 300), {}, False),
        (structured, {"subset_rows": range(1, 2000), "subset_columns": range(9, 300)}, False),
        (lambda: noise(3), {}, False),
        (circulant, {"n_dims": 4}, False),
        (circulant, {}, True),
        (lambda: noise(1e5), {}, True),
        (lambda: np.kron(np.eye(3) + 1, np.ones((700, 100))), {}, True),
    ],
    ids=[
        "structure",
        "wide",
        "uneven",
        "subset",
        "noise",
        "pairs",
        "split-pair",
        "weak",
        "rank-two",
    ],
)
def test_mixed_precision_is_as_exact_as_a_full_svd(monkeypatch, make, options, falls_back):
    options, calls, exact = {"n_dims": 5} | options, [], _solvers.cross_product
    matrix = corrlib.ca(make(), **options)._roles.analysed
    monkeypatch.setattr(_solvers, "cross_product", lambda *given: calls.append(1) or exact(*given))
    ours, full = (
        decompose(matrix, options["n_dims"], solver=solver)
        for solver in (_solvers.mixed_precision, _solvers.full_svd)
    )
    assert bool(calls) == falls_back
    np.testing.assert_allclose(ours.singular_values, full.singular_values, rtol=1e-11)
    np.testing.assert_allclose(ours.row_standard, full.row_standard, rtol=0, atol=1e-9)
    np.testing.assert_allclose(ours.column_standard, full.column_standard, rtol=0, atol=1e-9)


@pytest.mark.slow
@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize("every", [1, 2, 400])
def test_inertias_keep_their_digits_near_the_centroid(order, every):
    counts = structured().astype(float)
    average = counts.sum(axis=0) if every == 1 else np.delete(counts, np.s_[::every], 0).sum(axis=0)
    counts[::every] = average / 1000 + 1e-4 * counts[::every]
    shares = counts / counts.sum()
    expected = np.outer(shares.sum(axis=1), shares.sum(axis=0))
    cells = (shares - expected) ** 2 / expected
    fit = corrlib.ca(np.asarray(counts, order=order), n_dims=2)
    np.testing.assert_allclose(fit.rows.inertia, cells.sum(axis=1), rtol=1e-9)
    np.testing.assert_allclose(fit.columns.inertia, cells.sum(axis=0), rtol=1e-9)


def test_many_respondents_with_integer_codes_lie_at_the_mean_of_their_answers():
    cases = structured_survey(20_000, 7).astype(np.int64) * [1, -3, 10, 1, 1, 1000, 1]
    cases = cases.astype({"q1": np.uint64}).set_axis(pd.RangeIndex(-5, 19_995, name="id"))
    cases.iloc[-1, 3] = 9
    fit, as_text = corrlib.mca(cases, n_dims=3), corrlib.mca(cases.astype(str), n_dims=3)
    standard = fit.categories.standard
    pd.testing.assert_frame_equal(standard, as_text.categories.standard)
    means = sum(standard.loc[name].loc[cases[name].astype(str)].to_numpy() for name in cases) / 7
    np.testing.assert_allclose(fit.individuals.principal, means, atol=1e-10)
    pd.testing.assert_index_equal(fit.individuals.labels, cases.index.astype("str"))
    cases.iloc[0, 1] = 77
    placed = fit.project(individuals=cases, unseen="passive").principal
    alone = fit.project(individuals=cases[:2], unseen="passive").principal
    pd.testing.assert_frame_equal(placed[:2], alone)
