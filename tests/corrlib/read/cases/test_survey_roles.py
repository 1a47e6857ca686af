"""The roles of a survey's columns, its ticks and its write-in answers."""

import numpy as np
import pytest

import corrlib

from ..helpers import questions, read, told
from .test_respondents import ANSWERS, csv, survey


def people():
    frame = survey(**ANSWERS, âge=range(18, 80), coef=[1, 2, 3])
    frame.insert(0, "id", range(40))
    return csv(frame)


def test_every_column_has_a_role_and_a_reason():
    roles = read(people(), drop_columns=[2]).roles
    assert roles["name"].tolist() == ["id", "sexe", "avis", "ville", "âge", "coef"]
    assert roles["role"].tolist() == [
        "id",
        "question",
        "ignored",
        "question",
        "ignored",
        "question",
    ]
    assert roles["reason"].str.endswith(".").all()


@pytest.mark.parametrize("confirmed", [False, True])
def test_a_given_role_wins(confirmed):
    roles = {"supplementary": ["sexe", "âge"], "weight": [5], "ignored": ["id"]}
    reading = read(people(), **(read(people()).options if confirmed else {}), roles=roles)
    assert list(reading.active) == ["avis", "ville"]
    assert reading.supplementary_columns == ["sexe", "âge"]
    assert (reading.weight, reading.identifier) == ("coef", None)
    assert reading.frame.dtypes[["sexe", "âge", "coef"]].tolist() == ["category", float, float]
    assert read(people(), **reading.options).roles["role"].equals(reading.roles["role"])


def test_numbers_can_be_made_a_question():
    assert "âge" in read(people(), roles={"question": ["âge"]}).active


@pytest.mark.parametrize(
    ("roles", "cause"),
    [
        ({"weight": ["avis"]}, "holds text"),
        ({"weight": ["âge", "coef"]}, "cannot all be"),
        ({"question": ["avis"], "count": ["coef"]}, "only a table"),
        ({"question": ["absent"]}, "no column 'absent'"),
    ],
)
def test_a_role_that_cannot_hold_is_refused(roles, cause):
    with pytest.raises(corrlib.DataError, match=cause):
        read(people(), roles=roles)


@pytest.mark.parametrize("marks", [["x", "X"], ["1"], ["Ja"], ["Pool"], ["var"]])
def test_a_blank_beside_ticks_is_not_ticked(marks):
    frame = survey(**ANSWERS, Pool=[*marks, ""], Gym=[*marks, ""])
    reading = read(csv(frame))
    assert (reading.active["Pool"] == "ticked").tolist() == (frame["Pool"] != "").tolist()
    assert not reading.active.isna().any(axis=None)


def test_a_constant_with_gaps_is_no_tick():
    assert "pays" not in read(csv(survey(**ANSWERS, pays=["France", ""]))).active


def test_who_ticked_nothing_or_everything_is_a_respondent():
    frame = survey(**{name: [name, ""] for name in ("Pool", "Gym", "Sauna", "Cafe")})
    frame.iloc[0], frame.iloc[-1] = frame.columns, frame.columns
    frame = frame[(frame != "").any(axis=1)]
    assert read(csv(frame)).active.shape == frame.shape
    frame.iloc[-2:] = ""
    frame.insert(0, "id", [f"P{i}" for i in range(len(frame))])
    assert len(read(csv(frame)).active) == len(frame)


def test_write_ins_are_pooled_and_can_be_kept_apart():
    frame = survey(80, **ANSWERS, source=["radio", "presse", "amis", ""])
    frame.loc[:8, "source"] = [f"autre chose {letter}" for letter in "abcdefghi"]
    reading = read(csv(frame))
    assert (reading.active["source"] == "(other)").sum() == 9
    assert reading.active["source"].isna().sum() == (frame["source"] == "").sum()
    (question,) = questions(reading)
    assert read(csv(frame), **question.alternatives[0].options).active["source"].nunique() == 12


def test_a_long_list_is_not_pooled():
    jobs = np.repeat([f"job {i}" for i in range(20)], [30, 20, 9, 5, 3, 3, 2, 2, 2, 2, *[1] * 10])
    assert read(csv(survey(len(jobs), **ANSWERS).assign(job=jobs))).active["job"].nunique() == 20


def test_a_postcode_stays_as_typed():
    frame = survey(**ANSWERS, PLZ=[f"0{i}" for i in range(1000, 1900)])
    reading = read(csv(frame))
    assert reading.frame["PLZ"].tolist() == frame["PLZ"].tolist()
    assert "measurement" not in told(reading)


def test_na_in_several_columns_of_words_is_missing():
    frame = survey(a=["x", "y", "NA"], b=["u", "v", "NA"])
    assert read(csv(frame)).active.isna().equals(frame == "NA")


def test_ticks_that_repeat_their_header_as_r_writes_them():
    ticks = {name: [name, "NA"] for name in ("Pool", "Gym", "Sauna", "Cafe")}
    assert list(read(csv(survey(**ANSWERS, **ticks))).active) == [*ANSWERS, *ticks]
