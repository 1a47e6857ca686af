"""What the base class gives a method, shown on the toy method."""

import pickle
from dataclasses import replace

import numpy as np
import pytest

import corrlib
from corrlib._methods.mca.solution import Solution
from tests import reference
from tests.corrlib.ca_helpers import assert_close, margins
from tests.corrlib.toy_method import ToyFit, toy

IDS = ["rows", "columns", "supplementary_rows", "supplementary_columns"]


@pytest.fixture(scope="module")
def table():
    return reference.table("smoke")


def test_the_map_rebuilds_the_square_roots(table):
    fit = toy(table)
    shares, r, c = margins(table**0.5)
    sets = fit.map("row", range(1, fit.n_dims + 1)).sets
    assert list(sets) == list(fit.point_sets()) == IDS
    assert_close(1 + sets["rows"] @ sets["columns"].T, shares / np.outer(r, c))
    assert_close(fit.total_inertia, (shares**2 / np.outer(r, c)).sum() - 1)
    assert_close(fit.explained.sum(), 1)


def test_a_move_puts_the_point_there_and_fits_worse(table):
    view, label = toy(table).map(), table.index[0]
    moved = view.move(rows={label: (0.5, 0.5)})
    assert_close(moved.sets["rows"].loc[label], [0.5, 0.5])
    assert moved.explained < view.explained


def test_a_flip_mirrors_one_axis_and_is_found_again(table):
    fit = toy(table)
    flipped = pickle.loads(pickle.dumps(fit.flip(2)))
    assert_close(flipped.map().rows, fit.map().rows * [1, -1])
    assert flipped.flips_to_face(fit) == (2,)
    assert flipped.flips_to_face(corrlib.ca(table)) == ()


def test_the_merges_of_the_clusters_add_up_to_the_inertia(table):
    fit = toy(table)
    assert_close(fit.clusters("columns").heights.sum(), fit.total_inertia)


def test_the_summary_and_report_have_the_general_parts_and_the_methods_own(table):
    fit = toy(table)
    assert f"shows {fit.explained[:2].sum():.0%} of the inertia" in str(fit.summary())
    moved = fit.map().move(rows={table.index[0]: (0.5, 0.5)})
    report = fit.report("detailed", view=moved, clusters={"rows": fit.clusters().cut(2)})
    for part in "Analysis of square roots", "revised map", "Row cluster 2", "its square root":
        assert part in report.to_text()
    assert report.to_html().count("<svg") == 3
    assert_close(report.table("Rows")["Mass"], margins(table**0.5)[1])
    assert "nothing to map" in toy([[1, 4], [4, 16]]).report().to_text()


def test_a_method_without_resampling_says_so(table):
    with pytest.raises(corrlib.DataError, match="square roots has no bootstrap"):
        toy(table).bootstrap()


def test_a_further_set_follows_the_map_and_is_reported(table):
    class WithTwins(ToyFit):
        def point_sets(self):
            return super().point_sets() | {"twins": self._solution.project_rows(self._roles.whole)}

        def map(self, scaling="symmetric", dims=None):
            return replace(super().map(scaling, dims), _further_sets={"twins": lambda m: m.rows})

    plain = toy(table)
    fit = WithTwins(plain._solution, plain._roles)
    moved = fit.map().move(rows={table.index[0]: (0.5, 0.5)})
    assert_close(moved.sets["twins"].iloc[0], [0.5, 0.5])
    assert_close(fit.report(view=moved).table().loc["twin", "Revised map 1"].iloc[0], 0.5)


def test_a_surveys_respondents_are_placed_only_when_looked_up(monkeypatch):
    fit = corrlib.mca(reference.table("wg93")[list("ABCD")])
    view = fit.map()
    monkeypatch.setattr(Solution, "individuals", None)
    monkeypatch.setattr(corrlib.SurveyMap, "_placed", None)
    for sets in fit.point_sets(), view.sets:
        assert list(sets) == IDS
        assert "rows" in sets
        assert len(sets["columns"]) == 20
    monkeypatch.undo()
    assert len(fit.point_sets()["rows"]) == len(view.sets["rows"]) == 871
