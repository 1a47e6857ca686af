"""Scalings, moves and cells."""

import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import corrlib
from corrlib._core import residuals as _cells
from corrlib._core.correspondence import Correspondence
from tests import reference
from tests.corrlib.ca_helpers import assert_close, margins, structured

TABLE = reference.table("doctorates")
SHARES, R, C = margins(TABLE)
RATIOS = SHARES / np.outer(R, C) - 1


@pytest.fixture(scope="module")
def fit():
    return corrlib.ca(TABLE)


def regress(points, mass, ratios):
    """Weighted least squares, of least norm, by another route than the one under test."""
    root = np.sqrt(mass)[:, None]
    return np.linalg.lstsq(root * np.asarray(points), root * ratios, rcond=1e-9)[0].T


@pytest.mark.parametrize("scaling", corrlib.SCALINGS)
def test_scalings_follow_their_definitions_on_any_dimensions(fit, scaling):
    names = ["dim5", "dim2", "dim3"]
    x, y = fit.rows.standard[names], fit.columns.standard[names]
    sigma = np.sqrt(fit.eigenvalues[names])
    rows, columns = {
        "symmetric": (x * sigma, y * sigma),
        "row": (x * sigma, y),
        "column": (x, y * sigma),
        "symbiplot": (x * sigma**0.5, y * sigma**0.5),
        "row_contribution": (x * sigma, y.mul(np.sqrt(C), axis=0)),
        "column_contribution": (x.mul(np.sqrt(R), axis=0), y * sigma),
    }[scaling]
    view = fit.map(scaling=scaling, dims=[5, 2, 3])
    pd.testing.assert_frame_equal(view.rows, rows, rtol=1e-12)
    pd.testing.assert_frame_equal(view.columns, columns, rtol=1e-12)
    assert (view.dims, view.scaling, view.revised) == ((5, 2, 3), scaling, False)
    assert_close(view.explained, fit.explained[names].sum())
    residuals = np.outer(R, C) * (RATIOS - ((x * sigma) @ y.T).to_numpy())
    assert_close(view.residuals, residuals, 1e-14)
    assert_close(view.standardised_residuals, residuals / np.sqrt(np.outer(R, C) / fit.n))


@pytest.mark.parametrize("scaling", corrlib.SCALINGS)
@pytest.mark.parametrize(("side", "label"), [("rows", "Physics"), ("columns", "1970")])
def test_a_point_goes_where_it_is_sent_in_every_scaling(fit, scaling, side, label):
    view = fit.map(scaling=scaling, dims=(3, 1, 2))
    revised = view.move(**{side: {label: (0.3, -0.2)}})
    expected = getattr(view, side)
    expected.loc[label, ["dim3", "dim1"]] = 0.3, -0.2
    assert_close(getattr(revised, side), expected)
    assert (revised.revised, view.revised) == (True, False)
    assert revised.eigenvalues["dim1"] > revised.eigenvalues["dim2"] > revised.eigenvalues["dim3"]

    biplot = revised.rescale("row")
    assert biplot.revised
    if side == "rows":
        assert_close(biplot.columns, regress(biplot.rows, R, RATIOS))
    else:
        assert_close(biplot.rows, regress(biplot.columns, C, RATIOS.T))


@pytest.mark.parametrize("form", [np.asarray, sparse.csr_array])
def test_moves_accumulate_across_the_sets(form):
    view = corrlib.ca(form(TABLE.to_numpy())).map("row").move(rows={2: (0.2, 0.1), 5: (0, 0.1)})
    columns = view.columns
    columns.loc["3"] = 1, 2
    columns.loc["4"] = -1, 0
    view = view.move(columns={"3": (1, 2)}).move(columns={"4": (-1, 0)})
    assert_close(view.columns, columns)
    assert_close(view.rows, regress(columns, C, RATIOS.T))


@pytest.mark.parametrize("scaling", ["row", "column"])
@pytest.mark.parametrize("direction", [(1, 2), (1, 0), (0, 0)])
def test_points_on_one_line_give_the_shortest_solution(fit, scaling, direction):
    places = {label: np.multiply(direction, i / 10) for i, label in enumerate(TABLE.index)}
    revised = fit.map(scaling).move(rows=places)
    assert_close(revised.columns, regress(list(places.values()), R, RATIOS))
    assert revised.eigenvalues["dim2"] == 0


def test_a_point_dragged_very_far_still_gives_the_least_squares_fit(fit):
    revised = fit.map("row").move(rows={"Physics": (1000, 1000)})
    assert_close(revised.columns, regress(revised.rows, R, RATIOS), 1e-6)


def test_a_drag_reads_the_whole_table_only_when_it_changes_sets(fit, monkeypatch):
    passes, average = [], Correspondence.average
    view = fit.map()
    monkeypatch.setattr(
        Correspondence, "average", lambda *given: passes.append(1) or average(*given)
    )
    for step in range(3):
        view = view.move(rows={"Physics": (step, 0.1)})
    assert view.explained > 0
    assert not passes
    for step in range(3):
        view.move(columns={"1970": (step, 0.1)})
    assert len(passes) == 1


@pytest.mark.parametrize("scaling", corrlib.SCALINGS)
def test_a_supplementary_copy_stays_on_its_original(scaling):
    table = TABLE.assign(twin=TABLE["1970"])
    table.loc["twin"] = table.loc["Physics"]
    view = corrlib.ca(table, supplementary_rows="twin", supplementary_columns="twin").map(scaling)
    for drawn in (view, view.move(columns={"1960": (0.3, 0.3)})):
        assert_close(drawn.supplementary_rows.loc["twin"], drawn.rows.loc["Physics"])
    for drawn in (view, view.move(rows={"Others": (0.3, 0.3)})):
        assert_close(drawn.supplementary_columns.loc["twin"], drawn.columns.loc["1970"])
    with pytest.raises(corrlib.DataError, match="“twin” is supplementary"):
        view.move(rows={"twin": (0, 0)})


def test_a_move_in_a_subset_fits_the_subset():
    view = corrlib.ca(TABLE, subset_rows=TABLE.index[:5], subset_columns=TABLE.columns[2:]).map(
        "row"
    )
    revised = view.move(rows={"Physics": (0.1, 0.1)})
    assert_close(revised.columns, regress(revised.rows, R[:5], RATIOS[:5, 2:]))


def test_a_pickled_map_can_be_moved_further(fit):
    view = fit.map().move(rows={"Physics": (0.1, 0.1)})
    move = {"1960": (0, 0)}
    assert_close(
        pickle.loads(pickle.dumps(view)).move(columns=move).rows, view.move(columns=move).rows
    )


@pytest.mark.parametrize(
    ("moves", "message"),
    [
        ({"rows": {"Alchemy": (0, 0)}}, "no row called “Alchemy”"),
        ({"columns": {"Physics": (0, 0)}}, "no column called “Physics”"),
        ({"rows": {"Physics": (0, 0, 0)}}, "up to 2 finite numbers"),
        ({"rows": {"Physics": (0, np.nan)}}, "finite"),
        ({"rows": {"Physics": (1e200, 0)}}, "finite"),
        ({"rows": {"Physics": "left"}}, "Cannot move “Physics”"),
        ({"rows": {"Physics": ()}}, "Cannot move “Physics”"),
        ({"rows": ["Physics"]}, "dict"),
        ({"columns": {1960: (0, 0), "1960": (1, 1)}}, "twice"),
        ({"rows": {"Physics": (0, 0)}, "columns": {"1960": (0, 0)}}, "not both"),
    ],
)
def test_bad_moves_are_refused(fit, moves, message):
    with pytest.raises(corrlib.DataError, match=message):
        fit.map().move(**moves)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"scaling": "rowprincipal"}, "one of symmetric, row, column"),
        ({"dims": (0, 1)}, "no dimension 0: the dimensions are 1 to 7"),
        ({"dims": (1, 8)}, "no dimension 8"),
        ({"dims": (1.5,)}, "no dimension 1.5"),
        ({"dims": (1, 1)}, "once"),
        ({"dims": ()}, "at least one"),
    ],
)
def test_bad_maps_are_refused(fit, options, message):
    with pytest.raises(corrlib.DataError, match=message):
        fit.map(**options)


@pytest.mark.parametrize("form", [np.asarray, sparse.csr_array])
def test_cells_list_the_table_and_its_residuals(form):
    table = structured(12, 9, mean=0.5)
    shares, r, c = margins(table)
    view = corrlib.ca(form(table)).map().move(rows={3: (1, 1)})
    expected = np.outer(r, c) * table.sum()
    columns = {
        "row": np.indices(table.shape)[0],
        "column": np.indices(table.shape)[1],
        "observed": table,
        "expected": expected,
        "centred": shares - np.outer(r, c),
        "residual": view.residuals,
        "standardised_centred": (table - expected) / np.sqrt(expected),
        "standardised_residual": view.standardised_residuals,
    }
    cells = view.cells()
    assert list(cells.columns) == list(columns)
    for name, values in columns.items():
        assert_close(cells[name], np.ravel(values))


@pytest.mark.slow
@pytest.mark.parametrize("form", [np.asarray, sparse.csr_array])
@pytest.mark.parametrize("standardised", [False, True])
@pytest.mark.parametrize("limit", [1, 300, 200_000, 10**6])
def test_a_limit_gives_the_largest_residuals_in_order(form, standardised, limit):
    # The far point makes empty cells some of the worst fitted.
    view = corrlib.ca(form(structured(1000, 290, mean=0.1)), n_dims=2).map().move(rows={3: (9, 9)})
    name = "standardised_residual" if standardised else "residual"
    residuals = view.standardised_residuals if standardised else view.residuals
    cells = view.cells(limit, standardised=standardised)
    assert_close(cells[name].abs(), np.sort(residuals.abs(), axis=None)[::-1][:limit], 1e-12)
    assert not cells.duplicated(["row", "column"]).any()


def test_a_search_over_budget_still_finds_the_largest_stored_cells(monkeypatch):
    monkeypatch.setattr(_cells, "EMPTY_CELL_BUDGET", 50)
    view = corrlib.ca(sparse.csr_array(structured(200, 100, mean=0.3))).map()
    every, found = view.cells(), view.cells(500)
    due = every[(every["observed"] > 0) & (every["residual"].abs() > found["residual"].abs().min())]
    assert len(found) == 500
    assert len(due.merge(found, on=["row", "column"])) == len(due) > 0


def test_cells_can_be_followed_through_a_move(fit):
    before = fit.map().cells(10).iloc[::-2]
    revised = fit.map().move(rows={"Physics": (0.1, 0.1)})
    after = revised.cells(at=before)
    pd.testing.assert_frame_equal(after[["row", "column"]], before[["row", "column"]])
    assert_close(after["residual"], revised.residuals.to_numpy()[before["row"], before["column"]])
    assert revised.cells(at=before.iloc[:0]).empty
    for wrong in (before.assign(row=12), before.assign(row=-1), before.drop(columns="row")):
        with pytest.raises(corrlib.DataError, match="positions 0 to 11"):
            revised.cells(at=wrong)
    with pytest.raises(corrlib.DataError, match="limit"):
        revised.cells(0)
