import io

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from spreadplot.model.dataset import Dataset
from spreadplot.model.table_choices import Merge, SetCount, TableChoices, Transpose, edited_table

import corrlib
from tests import reference

SMOKE = reference.table("smoke")


def inertia(table):
    """Pearson's chi-square over n."""
    counts = np.asarray(table, dtype=float)
    return (counts**2 / np.outer(counts.sum(axis=1), counts.sum(axis=0))).sum() - 1


def shown_inertia(session):
    return sum(session.scene["figures"]["scree"]["layers"][0]["y"])


@pytest.mark.slow
def test_edits_reach_the_analysis_and_leave_the_original(session):
    original = session.upload(SMOKE.to_csv()).places()
    session.do("edit_count", row="SM", column="none", value=40)
    session.do("merge", keys=["c:medium", "c:heavy"]).do(
        "rename", side="rows", label="SC", name="X"
    )
    expected = SMOKE.assign(medium=SMOKE["medium"] + SMOKE["heavy"]).drop(columns="heavy")
    expected.loc["SM", "none"] = 40
    assert shown_inertia(session) == pytest.approx(inertia(expected))
    assert list(session.places())[4:] == ["X", "none", "light", "medium + heavy"]
    restored = session.do("discard_edits").places()
    np.testing.assert_allclose(np.abs([*restored.values()]), np.abs([*original.values()]))


@pytest.mark.slow
def test_pasted_counts_go_in_together_up_to_the_limit(session):
    cells = [{"row": row, "column": "none", "value": 9} for row in SMOKE.index]
    session.upload(SMOKE.to_csv()).do("paste_counts", cells=cells)
    assert shown_inertia(session) == pytest.approx(inertia(SMOKE.assign(none=9)))
    assert "up to 5,000 edits" in session.refusal("paste_counts", cells=cells * 1000)


def test_transposing_keeps_the_picture_even_when_flipped(session):
    before = session.upload(SMOKE.to_csv()).do("flip", axis=0).places()
    after = session.do("transpose").places()
    assert "r:heavy" in session.scene["points"]["key"]
    for label, place in before.items():
        assert after[label] == pytest.approx(place, abs=1e-6)


@pytest.mark.slow
def test_a_new_name_keeps_the_moves_and_a_new_count_drops_them_with_a_word(session):
    moved = session.upload(SMOKE.to_csv()).do("move", keys=["r:SM"], delta=[0.1, 0]).places()
    assert (
        session.do("rename", side="rows", label="SM", name="Boss").places()["Boss"] == moved["SM"]
    )
    session.do("edit_count", row="Boss", column="none", value=5)
    assert session.scene["points"]["unmoved"] is None
    assert "without your moves" in session.message


def test_impossible_edits_name_their_cause(session):
    session.upload(SMOKE.to_csv())
    assert "already a row called “JM”" in session.refusal(
        "rename", side="rows", label="SM", name="JM"
    )
    assert "two or more" in session.refusal("merge", keys=["r:SM", "c:none"])
    assert "no column called “x”" in session.refusal("edit_count", row="SM", column="x", value=1)
    assert session.refusal("edit_count", row="SM", column="none", value=-1)
    assert "two" in session.refusal("merge", keys=[f"c:{name}" for name in SMOKE])


def test_a_sparse_table_is_edited_like_a_dense_one_and_stays_sparse():
    edits = (
        Merge(side="columns", labels=("heavy", "none"), name="ends"),
        Transpose(),
        SetCount(row="ends", column="JM", value=0),
    )
    matrix = sparse.csr_array(SMOKE.to_numpy(dtype=float))
    thin = pd.DataFrame.sparse.from_spmatrix(matrix, index=SMOKE.index, columns=SMOKE.columns)
    dense, edited = (
        edited_table(Dataset("table", frame), TableChoices(edits=edits)) for frame in (SMOKE, thin)
    )
    assert dense.loc["ends"].tolist() == [6, 0, 29, 31, 12]
    pd.testing.assert_frame_equal(edited.sparse.to_dense(), dense)
    assert corrlib.ca(edited).total_inertia == pytest.approx(inertia(dense))


@pytest.mark.slow
def test_two_variables_are_crossed_with_weights_and_missing_answers(session):
    cases = reference.table("survey").assign(w=reference.table("survey_weights")["weight"])
    text = cases.to_csv()
    session.upload(text).set("method", "table").set("table.crosstab.rows", "Smoke").set(
        "table.crosstab.columns", "Exer"
    )
    assert shown_inertia(session) == pytest.approx(inertia(pd.crosstab(cases.Smoke, cases.Exer)))
    assert "1 of 237" in session.scene["notices"][0]["text"]
    session.set("table.crosstab.weight", "w").set("table.crosstab.missing", True)
    cases = pd.read_csv(io.StringIO(text), keep_default_na=False)
    weighted = pd.crosstab(cases.Smoke, cases.Exer, cases.w, aggfunc="sum").fillna(0)
    assert shown_inertia(session) == pytest.approx(inertia(weighted))
    crosstab = session.set("table.crosstab.rows", "Exer").analysis["table"]["crosstab"]
    assert (crosstab["rows"], crosstab["columns"]) == ("Exer", "Smoke")
    session.do("merge", keys=["c:Heavy", "c:Regul"])
    before = session.do("edit_count", row="None", column="Never", value=3).places()
    after = session.do("transpose").places()
    crosstab = session.analysis["table"]["crosstab"]
    assert (crosstab["rows"], crosstab["columns"]) == ("Smoke", "Exer")
    assert "r:Heavy + Regul" in session.scene["points"]["key"]
    for label, place in before.items():
        assert after[label] == pytest.approx(place, abs=1e-6)
    assert "holds text" in session.refusal("set", path="table.crosstab.weight", value="Sex")
