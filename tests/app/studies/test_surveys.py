import contextlib
import io
import runpy
import zipfile

import numpy as np
import pandas as pd
import pytest
from spreadplot.cli import main

from tests import reference

SURVEY = reference.table("survey").assign(w=reference.table("survey_weights")["weight"])


@pytest.fixture
def survey(session):
    return session.upload(SURVEY.to_csv()).do("variable_role", variable="Sex", role="supplementary")


def described(session, name):
    return next(each for each in session.post("variables").json if each["name"] == name)


def counts(session, name):
    return {each["name"]: each["count"] for each in described(session, name)["categories"]}


def shares(session):
    return [each["share"] for each in session.scene["dimensions"]]


@pytest.mark.slow
def test_a_weight_gives_factominers_weighted_analysis(survey):
    if described(survey, "w")["role"] == "active":
        survey.do("variable_role", variable="w", role="ignored")
    survey.do("variable_role", variable="w", role="weight")
    expected = reference.peer("mca_survey_weighted")["results"]["explained"]
    np.testing.assert_allclose(shares(survey), expected, atol=1e-9)
    assert not survey.set("stability.replicates", 50).set("stability.ellipses", True).message
    assert "50 bootstrap samples" in survey.post("report").json["html"]


@pytest.mark.slow
def test_bins_are_closed_on_the_right_however_they_are_made(survey):
    pulse = SURVEY["Pulse"].dropna()
    survey.do("variable_role", variable="Pulse", role="active")
    assert "quartiles" in survey.message
    assert list(counts(survey, "Pulse").values()) == [
        *pd.qcut(pulse, 4).value_counts(sort=False),
        45,
    ]
    survey.do("bin", variable="Pulse", how="width", count=3)
    assert list(counts(survey, "Pulse").values()) == [
        *pd.cut(pulse, 3).value_counts(sort=False),
        45,
    ]
    survey.do("bin", variable="Pulse", how="edges", edges=[80, 60])
    assert counts(survey, "Pulse")["≤ 60"] == (pulse <= 60).sum()


@pytest.mark.slow
def test_rare_ordered_categories_pool_with_their_neighbours(survey):
    survey.do("bin", variable="Age", how="edges", edges=[18, 20, 30, 40, 50])
    survey.do("variable_role", variable="Age", role="active").do("rare", variable="Age", how="pool")
    pooled = counts(survey, "Age")
    assert min(pooled.values()) >= 0.05 * 237
    assert list(pooled.values())[-1] == (SURVEY["Age"] > 30).sum()
    survey.do("reset_categories", variable="Age").do("rare", variable="Age", how="passive")
    points, sets = survey.scene["points"], survey.scene["sets"]
    hollow = {
        label
        for label, at in zip(points["label"], points["set"], strict=True)
        if sets[at]["hollow"]
    }
    assert {"Age: 30–40", "Age: 40–50", "Age: > 50"} <= hollow


@pytest.mark.slow
def test_impossible_recodings_name_their_cause(survey):
    assert "holds text" in survey.refusal("bin", variable="Smoke", how="width")
    assert "no variable" in survey.refusal("variable_role", variable="?", role="active")
    assert "no answer" in survey.refusal(
        "pool", variable="Smoke", names=["Never"], name="(missing)"
    )
    assert "missing or negative" in survey.refusal("variable_role", variable="Pulse", role="weight")
    assert "does not belong" in survey.refusal("analyse_class", within="AAAA")
    assert survey.refusal("move", keys=["r:1"], delta=[1, 1])
    assert "survey" in survey.example("caithness").refusal("set", path="method", value="survey")


@pytest.mark.slow
def test_exports_carry_every_respondent_and_the_script_repeats_the_analysis(session, tmp_path):
    session.example("wg93").do("flip", axis=1).do(
        "set_passive", variable="A", category="3", passive=True
    )
    session.do("move", keys=["c:B\x1f1"], delta=[0.3, -0.2]).set("clusters.side", "columns")
    table = pd.read_csv(io.BytesIO(session.post("export/csv").data), dtype=str)
    assert set(reference.table("wg93").index) <= set(table.iloc[:, :4].to_numpy().ravel())
    zipfile.ZipFile(io.BytesIO(session.post("export/script").data)).extractall(tmp_path)
    with contextlib.chdir(tmp_path):
        view = runpy.run_path(str(tmp_path / "run-analysis.py"))["view"]
    places = session.places()
    np.testing.assert_allclose(view.columns.loc["B", "1"], places["B: 1"], atol=1e-5)
    np.testing.assert_allclose(view.rows.loc["17"], places["17"], atol=1e-5)


@pytest.mark.slow
def test_a_survey_has_ellipses_clusters_and_a_report(session):
    session.example("wg93").set("stability.replicates", 200).set("clusters.side", "columns")
    action = {"type": "set", "path": "stability.ellipses", "value": True}
    answer = session.post("scene", action=action, compute_inline=True).json
    assert len([each for each in answer["scene"]["overlays"] if each["fill"] == 0.06]) == 34
    session.analysis = answer["analysis"]
    details = session.post("details", view={"selection": ["c:A\x1f1"]}).json
    assert len(details["overlays"][0]["x"]) == 200
    assert "bootstrap" in session.post("report").json["html"]


@pytest.mark.slow
def test_the_report_command_analyses_a_survey(capsysbinary):
    path = str(reference.FOLDER / "tables/wg93.csv")
    flags = ["--method", "adjusted", "--supplementary", "sex", "age", "edu", "--decimals", "6"]
    assert not main(["report", path, *flags, "--bootstrap", "60"])
    first = reference.peer("mca_wg93_adjusted")["results"]["eigenvalues"]["dim1"]
    assert f"{first:.8f}" in capsysbinary.readouterr().out.decode()


@pytest.mark.slow
def test_crossing_two_variables_keeps_their_recoding_and_the_weight(survey):
    survey.set("survey.weight", "w").do("bin", variable="Age", how="edges", edges=[18, 20])
    survey.do("pool", variable="Smoke", names=["Heavy", "Regul"], name="Often")
    survey.set("method", "table").set("table.crosstab.rows", "Smoke").set(
        "table.crosstab.columns", "Age"
    )
    points = survey.scene["points"]
    assert points["label"] == ["Often", "Never", "Occas", "≤ 18", "18–20", "> 20"]
    assert [each["name"] for each in survey.scene["sets"]] == ["Smoke", "Age"]
    answered = SURVEY.dropna(subset="Smoke")
    never = answered.loc[answered["Smoke"] == "Never", "w"].sum() / answered["w"].sum()
    assert points["mass"][1] == pytest.approx(never, abs=1e-6)
    survey.do("merge", keys=["r:Often", "r:Occas"]).set("method", "survey")
    assert survey.do("reset_categories", variable="Smoke").set("method", "table").places()["Heavy"]
    survey.do("rename", side="rows", label="Heavy", name="Many")
    survey.do("transpose").set("table.crosstab.missing", True)
    assert "without your edits" in survey.message


@pytest.mark.slow
def test_questions_that_differ_only_at_their_ends_keep_their_labels_apart(session):
    stem = "How much do you agree with the following statements about your work?"
    names = [f"{stem} [Pay]", f"{stem} [Hours]", f"{stem} Colleagues", f"{stem} Managers"]
    session.upload(
        reference.table("wg93")[list("ABCD")].set_axis(names, axis=1).to_csv(index=False)
    )
    labels = session.scene["points"]["label"][:20]
    assert len(set(labels)) == 20
    assert "Pay: 1" in labels


@pytest.mark.slow
def test_table_actions_and_methods_that_do_not_apply_are_refused_in_words(session):
    session.example("wg93")
    assert "not to a survey" in session.refusal("merge", keys=["c:A\x1f1", "c:A\x1f2"])
    assert session.set("clusters.side", "rows").scene["figures"]["clusters"]["message"]
    offer = session.post("details", view={"selection": ["c:age\x1f1"]}).json["paragraphs"][0]
    session.set("survey.method", "burt").do(**offer["phrases"][1]["action"])
    assert "indicator" in session.message
    assert "everybody" in session.refusal("set", path="survey.method", value="burt")
