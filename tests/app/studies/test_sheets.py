"""The pages of cells that the Data view is sent."""

import json
import sys

import numpy as np
import pandas as pd
import pytest
from scipy import sparse, stats
from spreadplot.model.analysis import Analysis
from spreadplot.model.dataset import Dataset
from spreadplot.page.tabs.data import GRID_SCRIPT
from spreadplot.studies import Source, study_of
from spreadplot.studies.sheets import Wish

from tests import reference

TABLE = reference.table("doctorates")


def sheet(session, **wish):
    context = {"id": session.id, "analysis": session.analysis}
    response = session.client.post("/_ui/data/sheet", json={"context": context, **wish})
    assert response.status_code == 200, response.json
    return response.json


def cells(sheet):
    labels = sheet["rows"]["labels"], sheet["columns"]["labels"]
    return pd.DataFrame(sheet["values"], *labels, dtype=float)


@pytest.mark.slow
def test_each_sheet_holds_its_statistic_and_margins(session):
    session.example("doctorates")
    counts = TABLE.to_numpy()
    rows, columns, n = counts.sum(axis=1), counts.sum(axis=0), counts.sum()
    expected = stats.contingency.expected_freq(counts)
    for shown, values, margins in [
        ("counts", counts, (rows, columns, n)),
        ("row_profiles", counts / rows[:, None], (1, columns / n, 1)),
        ("column_profiles", counts / columns, (rows / n, 1, 1)),
        ("expected", expected, (rows, columns, n)),
        ("standardised_residuals", (counts - expected) / np.sqrt(expected), ()),
    ]:
        answer = sheet(session, shown=shown)
        np.testing.assert_allclose(answer["values"], values)
        for given, margin in zip(answer["margins"].values(), margins, strict=True):
            np.testing.assert_allclose(given, margin)


@pytest.mark.slow
def test_both_sides_are_ordered_as_on_the_map(session):
    places = session.example("doctorates").do("flip", axis=1).places()
    answer = sheet(session, order=2)
    for side, labels in ("rows", TABLE.index), ("columns", TABLE.columns):
        assert answer[side]["labels"] == sorted(labels, key=lambda label: places[label][1])
    assert (cells(answer).loc[TABLE.index, TABLE.columns] == TABLE).all(axis=None)
    assert sheet(session, order=99)["rows"]["labels"] == list(TABLE.index)


@pytest.mark.slow
@pytest.mark.parametrize("role", ["supplementary", "excluded", "outside"])
def test_what_is_not_analysed_is_marked_and_out_of_the_margins(session, role):
    session.example("doctorates").do("set_role", keys=["r:Engineering", "c:1960"], role=role)
    answer, analysed = sheet(session), TABLE.iloc[1:, 1:]
    assert answer["rows"]["roles"][:2] == answer["columns"]["roles"][:2] == [role, ""]
    assert (cells(answer) == TABLE).all(axis=None)
    assert answer["margins"] == {
        "right": [None, *analysed.sum(axis=1)],
        "bottom": [None, *analysed.sum()],
        "corner": analysed.sum(axis=None),
    }
    expected = cells(sheet(session, shown="expected", order=1))
    assert expected.loc["Engineering"].isna().all()
    base = TABLE if role == "outside" else analysed
    wanted = base.loc["Physics"].sum() * base["1970"].sum() / base.sum(axis=None)
    assert expected.loc["Physics", "1970"] == pytest.approx(wanted)


@pytest.mark.slow
def test_a_huge_sparse_table_comes_a_page_at_a_time(app):
    height, width = 100_000, 20_000
    rows = np.repeat(np.arange(height), 3)
    columns = np.column_stack([rows[::3] % width, rows[::3] % 11, rows[::3] % 2]).ravel()
    counts = sparse.csr_array((np.ones(len(rows), dtype=int), (rows, columns)))
    labels = (list(map(str, range(size))) for size in (height, width))
    frame = pd.DataFrame.sparse.from_spmatrix(counts, *labels)

    study = study_of(Source(Dataset("table", frame)), Analysis())
    page = study.sheet(Wish(pages={"rows": 10**6}, reveal=("c:19999",)))
    assert (page.rows.labels[-1], page.columns.labels[0]) == ("99999", "19950")
    np.testing.assert_array_equal(page.values, counts[-200:, -50:].toarray())
    assert page.margins["corner"] == 3 * height
    profiles = study.sheet(Wish(shown="row_profiles"))
    np.testing.assert_allclose(profiles.values, counts[:200, :50].toarray() / 3)


@pytest.mark.slow
def test_respondents_are_listed_as_they_were_read(session):
    lines = [f"{['tea', 'milk', ''][i % 3]},{['yes', 'no'][i % 2]}" for i in range(250)]
    session.upload("\n".join(["drink,sugar", *lines]))
    answer = sheet(session, shown="respondents", pages={"rows": 1})
    assert (answer["rows"]["labels"][0], answer["rows"]["count"]) == ("201", 250)
    assert answer["values"][:2] == [[None, "yes"], ["tea", "no"]]


def test_only_the_community_grid_is_served_and_no_page_holds_it(client):
    assert "dash_ag_grid" not in sys.modules
    assert "ag_grid" not in client.get("/").text
    assert GRID_SCRIPT in json.dumps(client.get("/_dash-layout").json)
    folder = GRID_SCRIPT.rpartition("/")[0]
    for name, status in ("async-community.js", 200), ("async-enterprise.js", 404):
        with client.get(f"/{folder}/{name}") as response:
            assert response.status_code == status
