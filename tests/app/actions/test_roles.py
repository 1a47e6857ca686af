import io

import numpy as np
import pytest

from tests import reference

DOCTORATES = reference.table("doctorates")


def add(session, table):
    file = io.BytesIO(table.to_csv().encode())
    action = session.client.post(f"/_ui/a/{session.id}/points", data={"file": (file, "more.csv")})
    return action.json


def assert_rs(session, case):
    results, places = reference.peer(case)["results"], session.places()
    signs = None
    for name in "row", "col", "sup_row", "sup_col":
        expected = results[f"{name}_principal"].iloc[:, :3]
        shown = np.array([places[label] for label in expected.index])
        signs = np.sign((shown * expected.to_numpy()).sum(axis=0)) if signs is None else signs
        np.testing.assert_allclose(shown * signs, expected, atol=1e-5)


@pytest.mark.slow
def test_rows_and_columns_from_two_more_files_land_where_r_puts_them(session):
    session.upload(DOCTORATES.iloc[:10, 2:].to_csv())
    session.do(**add(session, DOCTORATES.iloc[:10, :2][::-1]))
    # The new rows have nothing for the supplementary columns, and one comes as a column.
    session.do(**add(session, DOCTORATES.iloc[10:11, 2:]))
    session.do(**add(session, DOCTORATES.iloc[11:, 2:].T))
    assert_rs(session, "ca_doctorates_sup_rows_cols")
    assert "is missing" in session.refusal("set_role", keys=["r:Others", "c:1960"], role="active")


@pytest.mark.slow
def test_roles_follow_their_points_through_edits(session):
    keys = ["r:Anthropology", "r:Others", "c:1960", "c:1965"]
    session.upload(DOCTORATES.to_csv()).do("set_role", keys=keys, role="supplementary")
    session.do("rename", side="rows", label="Others", name="x").do("transpose")
    session.do("rename", side="columns", label="x", name="Others")
    assert_rs(session, "ca_doctorates_sup_rows_cols")
    assert "different roles" in session.refusal("merge", keys=["r:1960", "r:1970"])
    assert session.refusal("move", keys=["r:1960"], delta=[1, 1])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("table", "words"),
    [
        (reference.table("smoke"), "None of the file's labels match"),
        (DOCTORATES[:2].add_prefix("new ", axis=0).drop(columns="1970"), "no counts for “1970”"),
        (DOCTORATES[:2], "already a row called “Engineering”"),
    ],
)
def test_a_second_file_that_does_not_fit_says_why(session, table, words):
    session.upload(DOCTORATES.to_csv())
    assert words in session.refusal(**add(session, table))


def test_too_few_active_points_are_refused(session):
    keys = [f"c:{year}" for year in DOCTORATES.columns[1:]]
    assert "at least two" in session.example("doctorates").refusal(
        "set_role", keys=keys, role="excluded"
    )


@pytest.mark.slow
def test_clusters_follow_a_transpose_and_never_block_a_subset(session):
    session.example("doctorates").set("clusters.side", "rows").do("transpose")
    assert session.analysis["clusters"]["side"] == "columns"
    assert (
        "too few"
        in session.do("subset", keys=["c:Physics"]).scene["figures"]["clusters"]["message"]
    )
    assert "no columns in the subset" in session.refusal(
        "set_role", keys=["c:Physics"], role="supplementary"
    )
