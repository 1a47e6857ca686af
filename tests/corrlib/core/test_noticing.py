import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from scipy import sparse

import corrlib
from corrlib._core import solvers
from corrlib._core.decomposition import decompose
from tests import reference

SMOKE = reference.table("smoke")


def sums(result):
    return [
        notice.text.split(" is the sum")[0] for notice in result.notices if "sum" in notice.text
    ]


def test_margins_are_named_and_stay_in_the_numbers():
    answers = corrlib.read("data/wg93.csv").frame.astype(str)
    table = pd.crosstab(answers["A"], answers["B"], margins=True)
    fit = corrlib.ca(table)
    assert sums(fit) == sums(corrlib.square(table)) == ["The row “All”", "The column “All”"]
    # Each margin halves the inertia.
    assert fit.total_inertia == pytest.approx(corrlib.ca(table.iloc[:-1, :-1]).total_inertia / 4)
    assert sums(corrlib.ca(table, supplementary_rows=["All"])) == ["The column “All”"]


@pytest.mark.parametrize("form", [np.asarray, sparse.csr_array, lambda cells: cells / 193])
def test_a_total_without_a_name_is_found_by_its_numbers(form):
    assert sums(corrlib.ca(form(np.vstack([SMOKE.sum(), SMOKE])))) == ["The row “0”"]


@pytest.mark.parametrize(
    "table",
    [
        [[30, 10, 50], [30, 10, 50]],
        [[10, 20], [20, 10], [30, 30]],
        [[1, 2, 3], [2, 1, 1], [3, 3, 4]],
        [[31, 17, 53], [31, 17, 53], [62, 34, 106]],
        np.vstack([np.eye(20), np.ones(20)]),
        SMOKE,
    ],
)
def test_plain_tables_get_no_notice(table):
    assert corrlib.ca(table).notices == ()


def test_an_arrow_table_keeps_its_labels():
    fit = corrlib.ca(SMOKE)
    arrow = pa.table({"staff": list(SMOKE.index), **SMOKE.to_dict("list")})
    for table in arrow, pa.Table.from_pandas(SMOKE):
        found = corrlib.ca(table)
        assert found.table.to_dict() == SMOKE.to_dict()
    shuffled = arrow.select([0, 4, 3, 2, 1])
    np.testing.assert_allclose(fit.project(rows=shuffled).principal, fit.rows.principal)


def test_series_are_matched_by_label():
    fit = corrlib.ca(SMOKE)
    lines = [line[::-1] if at % 2 else line for at, (_, line) in enumerate(SMOKE.iterrows())]
    assert corrlib.ca(lines).table.to_dict() == SMOKE.to_dict()
    moved = fit.map().move(rows={"SM": pd.Series({"dim2": 0.2, "dim1": 0.1})})
    np.testing.assert_allclose(moved.rows.loc["SM"], [0.1, 0.2])
    cut = fit.clusters().cut(2)
    assert fit.report(clusters={"rows": cut[::-1]}).table("Row clusters")["Cluster"].equals(cut)
    assert fit.report(clusters={"rows": cut[1:]}).table("Row clusters")["Cluster"].equals(cut[1:])
    with pytest.raises(corrlib.DataError, match="no point called “XX”"):
        fit.report(clusters={"rows": cut.rename({"SM": "XX"})})


@pytest.mark.parametrize("third", [1e-5, 3e-7, 1e-8, 1e-11])
@pytest.mark.parametrize("form", [np.asarray, sparse.csr_array])
@pytest.mark.parametrize("solver", [solvers.full_svd, solvers.cross_product, solvers.arpack])
def test_every_solver_keeps_the_same_weak_axes(third, form, solver):
    # Cosines are centred and orthogonal, so these are the singular values.
    x, y = (np.cos(np.pi * np.outer(np.arange(n) + 0.5, [1, 2, 3]) / n) for n in (150, 100))
    values = np.array([0.2, 0.1, third])
    matrix = corrlib.ca(form(1 + 2 * x * values @ y.T), n_dims=1)._roles.analysed
    found = decompose(matrix, 4, solver=solver).singular_values
    np.testing.assert_allclose(found, values[values > 1e-7], rtol=1e-3)
