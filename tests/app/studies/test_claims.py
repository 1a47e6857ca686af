"""The page says only what is true of the analysis as it stands."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from tests import reference

JOBS = Path(__file__).parents[2] / "jobs"


def plain(paragraphs):
    return "\n".join("".join(each["text"] for each in line["phrases"]) for line in paragraphs)


def summary(session):
    return plain(session.scene["texts"]["summary"])


def notices(session):
    return "\n".join(notice["text"] for notice in session.scene["notices"])


def report(session):
    return session.post("report").json["html"]


def linked(session):
    return session.open(session.post("share").json["id"])


def people(weights):
    random = np.random.default_rng(0)
    first = random.integers(3, size=300)
    second = np.where(random.random(300) < 0.7, first, random.integers(3, size=300))
    answers = {"tea": np.array(list("abc"))[first], "cake": np.array(list("xyz"))[second]}
    return pd.DataFrame(answers | {"weight": np.resize(weights, 300)}).to_csv(index=False)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("path", "guess"),
    [
        (JOBS / "graves.tsv", "presence and absence"),
        (reference.FOLDER / "tables/mites.csv", "clumped abundances"),
        (reference.FOLDER / "tables/smoke.csv", "counts of independent cases"),
        (JOBS / "brands_2025.csv", "not counts"),
    ],
)
def test_the_guess_is_shown(session, path, guess):
    session.upload(path.read_bytes())
    assert session.scene["choices"]["stability.reference"][0][1].lower() == f"{guess} (a guess)"
    assert guess in summary(session)


@pytest.mark.slow
def test_not_counts_silences_chance_and_keeps_the_picture(session):
    session.example("caithness").set("stability.ellipses", True).do("flip", axis=0)
    assert "χ²" in summary(session)
    session.do("move", keys=session.scene["points"]["key"][:1], delta=[0.1, 0])
    before = session.scene["frame"], session.places()
    session.set("stability.reference", "none")
    assert (session.scene["frame"], session.places()) == before
    session.do("reset_moves")
    assert not session.scene["overlays"]
    for text in summary(session), report(session), summary(linked(session)):
        assert not re.search(r"p [<=]|p &lt;|random tables", text)


@pytest.mark.slow
def test_a_reference_that_cannot_hold_is_refused(session):
    session.example("caithness")
    assert "only 0 and 1" in session.refusal("set", path="stability.reference", value="presence")


@pytest.mark.slow
def test_whole_percentages_can_be_declared_counts(session):
    session.upload((JOBS / "brands_2025.csv").read_bytes())
    assert "does not apply" in notices(session)
    session.set("stability.reference", "counts")
    assert "χ²" in summary(session)
    assert "does not apply" not in notices(session) + report(session)


@pytest.mark.slow
def test_a_table_of_sampling_weights_is_not_tested_as_counts(session):
    session.upload(people([1, 2, 3]))
    assert "χ²" in summary(session)
    session.set("stability.weight_kind", "sampling")
    assert "χ²" not in summary(session)
    assert "sampling weight “weight”" in summary(session)
    assert "χ²" not in summary(linked(session))


def test_a_table_weighted_by_expansion_factors_says_so(session):
    session.upload(people([850, 1200, 2400]))
    assert "look like expansion factors" in notices(session)
    assert "“weight”" in summary(session)
    assert "weighted" in session.scene["flags"]
    assert "expansion" not in notices(session.set("stability.weight_kind", "frequency"))


@pytest.mark.slow
def test_a_column_that_is_analysed_is_not_said_to_be_set_aside(session):
    session.upload((reference.FOLDER / "tables/survey.csv").read_bytes())
    session.do("variable_role", variable="Pulse", role="active")
    session.do("bin", variable="Pulse", how="edges", edges=[70, 80])
    aside = next(line for line in notices(session).splitlines() if "Height" in line)
    assert "Pulse" not in aside
    for name in "Wr.Hnd", "NW.Hnd", "Height", "Age":
        session.do("variable_role", variable=name, role="supplementary")
    assert "Height" not in notices(session)
    assert "not categories" not in report(session)


def test_a_weight_that_was_taken_off_is_not_said_to_apply(session):
    lines = [
        f"{a},{b},{c},{5 + at % 4}"
        for at, (a, b, c) in enumerate((a, b, c) for a in "fm" for b in "xyz" for c in "pq")
    ]
    session.upload("\n".join(["sex,pet,town,Freq", *lines[:-1]]))
    assert "case weight" in notices(session)
    assert "case weight" not in notices(session.set("survey.weight", None))


@pytest.mark.slow
def test_a_ranking_never_calls_a_ratio_under_one_above_average(session):
    session.example("authors").set("display.ranking", True)
    answer = session.post("details", view={"selection": ["r:MT2"]}).json
    near, _, caution, _ = plain(answer["paragraphs"]).splitlines()
    assert min(map(float, re.findall(r"\((\d\.\d\d)\)", near))) < 1
    assert "above average" not in near.lower()
    assert "Only a ratio over 1" in caution


@pytest.mark.slow
def test_stored_ellipses_of_abundances_stay_until_they_are_switched_on_again(session):
    session.upload((reference.FOLDER / "tables/mites.csv").read_bytes())
    checks = session.analysis["stability"] | {"ellipses": True, "replicates": 50}

    def ellipses(**changes):
        analysis = session.analysis | {"stability": checks | changes}
        answer = session.post("scene", analysis=analysis, compute_inline=True).json
        scene, session.version = answer["scene"], answer["version"]
        return [layer["x"] for layer in scene["overlays"]], scene["note"]

    stored, note = ellipses()
    assert stored == ellipses(reference="counts")[0] != ellipses(whole_ellipses=True)[0]
    assert "as stored" in note


@pytest.mark.slow
def test_a_surveys_summary_warns_of_expansion_factors_first(session):
    cases = reference.table("wg93").assign(weight=np.resize([850, 1200, 2400], 871))
    session.upload(cases.to_csv(index=False))
    assert "expansion factors" in summary(session).splitlines()[0]
    assert "expansion" not in summary(session.set("stability.weight_kind", "sampling"))


@pytest.mark.slow
def test_an_arch_is_given_its_ends(session):
    session.upload((JOBS / "graves.tsv").read_bytes())
    order = sorted((x, name) for name, (x, *_) in session.places().items() if "Grave" in name)
    assert f"from {order[0][1]} to {order[-1][1]}," in summary(session)
    assert "Data tab" in summary(session)
