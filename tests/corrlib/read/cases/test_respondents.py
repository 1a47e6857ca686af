"""Files with one respondent per line."""

import io

import numpy as np
import pandas as pd
import pytest

import corrlib

from ..helpers import INPUTS, as_text, questions, read, told


def survey(size=40, **columns):
    rng = np.random.default_rng(0)
    return pd.DataFrame({name: rng.choice(values, size) for name, values in columns.items()})


def csv(frame, **options):
    return frame.to_csv(**{"index": False, **options})


ANSWERS = {"sexe": ["F", "H"], "avis": ["pour", "contre", "sans avis"], "ville": ["Pau", "Metz"]}


def test_columns_get_their_types():
    frame = survey(**ANSWERS, note=[1, 2, 9, 10], taille=np.arange(1500, 1900) / 10)
    frame.insert(0, "numéro", [f"{i:04}" for i in range(40)])
    frame["poids"] = np.linspace(0.5, 2, 40)
    frame["remarque"] = [f"texte libre {i}" for i in range(40)]
    reading = read(csv(frame, sep=";", decimal=","))
    assert (reading.identifier, reading.weight) == ("numéro", "poids")
    assert list(reading.active) == [*ANSWERS, "note"]
    assert list(reading.active["note"].cat.categories) == ["1", "2", "9", "10"]
    for name in "numéro", "taille", "remarque", "avis":
        assert reading.frame[name].tolist() == frame[name].tolist()
    assert not questions(reading)


def test_two_columns_of_answers_are_enough():
    assert read(csv(survey(a=["x", "y"], b=["u", "v"]))).active.shape == (40, 2)


def test_no_respondent_is_taken_for_a_header_or_a_footnote():
    frame = survey(**ANSWERS, a=["x", "y"], b=["u", "v"])
    frame.iloc[[0, 1, -1], 1:] = ""
    reading = read(csv(frame))
    assert len(reading.frame) == 40
    assert reading.active["avis"].isna().sum() == 3


def test_titles_and_footnotes_around_respondents():
    reading = read("Enquête, vague 2\n\n" + csv(survey(**ANSWERS)) + "\nSource : nous\n")
    assert reading.active.shape == (40, 3)
    assert list(reading.active) == list(ANSWERS)


def test_a_file_without_a_header_asks():
    reading = read(csv(survey(**ANSWERS), header=False))
    assert len(reading.frame) == 40
    assert questions(reading)


def test_a_header_repeated_where_files_were_joined():
    assert len(read(2 * csv(survey(**ANSWERS))).frame) == 80


def test_a_second_header_line_names_the_items_of_a_question():
    frame = survey(a=["Good", "Poor"], b=["Good", "Poor"], c=["Yes", "No"])
    frame.insert(0, "id", np.arange(40) + 1000)
    reading = read("Respondent ID,Rate,,Again?\n,Food,Staff,Response\n" + csv(frame, header=False))
    assert list(reading.active) == ["Rate / Food", "Rate / Staff", "Again?"]
    assert len(reading.frame) == 40


def test_r_row_names_and_na():
    frame = survey(**ANSWERS, n=["1", "2", "NA"])
    frame.index += 1
    frame.loc[3, "avis"] = "NA"
    reading = read(frame.to_csv(sep=" ", index_label=False, quoting=1))
    assert list(reading.active) == [*ANSWERS, "n"]
    assert reading.active["avis"].isna().sum() == 1
    assert list(reading.active["n"].cat.categories) == ["1", "2"]


def test_missing_codes_are_kept_until_the_user_says():
    text = csv(survey(q1=[1, 2, 3, 4, 99], q2=[1, 2, 3], q3=[1, 2, 3]))
    reading = read(text)
    assert "99" in reading.active["q1"].cat.categories
    (offer,) = next(n for n in reading.notices if "'99'" in n.text).alternatives
    assert read(text, **offer.options).active["q1"].isna().any()


@pytest.mark.parametrize("codes", [[0, 1], [0, 1, 2, 3, 4]])
def test_codes_from_zero_ask(codes):
    frame = survey(a=codes, b=codes, c=codes, d=codes)
    reading = read(csv(frame, index=True, index_label="id"))
    assert reading.kind == "cases"
    assert questions(reading)


def test_two_answers_and_an_age_are_not_long_form():
    assert read(csv(survey(a=["x", "y"], b=["u", "v"], age=range(18, 80)))).kind == "cases"


def test_three_factors_and_a_frequency():
    lines = [[a, b, c, 7 * i % 23] for i, (a, b, c) in enumerate(np.ndindex(3, 2, 2))]
    text = "Class,Sex,Age,Freq\n" + as_text([f"c{a}", f"s{b}", f"a{c}", n] for a, b, c, n in lines)
    reading = read(text)
    assert (reading.weight, list(reading.active)) == ("Freq", ["Class", "Sex", "Age"])


def test_several_answers_per_cell_can_be_split():
    reading = corrlib.read(INPUTS / "google_forms.csv", split_answers=True)
    question = reading.frame.columns[5]
    ticked = reading.frame[question].str.contains("Games")
    assert (reading.active[f"{question}: Games"] == "yes").tolist() == ticked.tolist()


def test_commas_in_answers_are_not_several_answers():
    answers = ["Yes, often", "Yes, rarely", "No, never", "No, not yet"]
    assert "q" in read(csv(survey(q=answers, **ANSWERS))).active


def test_a_late_surprise_in_a_large_file_is_seen():
    frame = survey(30_000, **ANSWERS, cm=np.arange(100, 200)).astype(str)
    frame.loc[29_000, ["avis", "cm"]] = "autre", "tall"
    reading = read(csv(frame))
    assert "autre" in reading.active["avis"].cat.categories
    assert "'tall'" in told(reading)


def test_categories_come_in_a_natural_order():
    frame = survey(a=["Agree", "Neutral", "Disagree"], b=["10-19", "5-9", "20+"], c=[-2, -1, 0, 1])
    found = [list(values.cat.categories) for _, values in read(csv(frame)).active.items()]
    assert found == [
        ["Disagree", "Neutral", "Agree"],
        ["5-9", "10-19", "20+"],
        ["-2", "-1", "0", "1"],
    ]


def test_lines_of_units_and_totals_are_no_respondents():
    header, body = csv(survey(**ANSWERS, âge=range(18, 80), enfants=range(30))).split("\n", 1)
    reading = read(f"{header}\n,,,ans,\n{body}Total,,,1900,600\n")
    assert len(reading.frame) == 40


def test_answers_that_differ_only_in_spelling_are_pointed_out():
    assert "'Yes' beside 'yes.'" in told(read(csv(survey(q=["Yes", "yes.", "No"], **ANSWERS))))


def test_column_names_are_made_unique():
    text = "q,q,\n" + csv(survey(**ANSWERS), header=False)
    assert list(read(text).frame) == ["q", "q (2)", "Column C"]


def test_many_numbered_records_of_measurements_and_codes_are_respondents():
    random = np.random.default_rng(0)
    records = {"id": np.arange(1, 601), "rate": random.integers(105, 160, 600)}
    records |= {name: random.poisson(6, 600) * random.integers(0, 4, 600) for name in "ABCDE"}
    records |= {
        "spread": random.gamma(2, 1, 600).round(1),
        "span": random.gamma(4, 2, 600).round(1),
    }
    records |= {"class": random.integers(1, 11, 600), "state": random.integers(1, 4, 600)}
    reading = corrlib.read(io.BytesIO(pd.DataFrame(records).to_csv(index=False).encode()))
    assert reading.kind == "cases"
    assert not any(notice.needs_confirmation for notice in reading.notices)
