"""Tables as statistical offices, journals and market researchers publish them."""

import itertools

import numpy as np
import pandas as pd
import pytest

from ..helpers import as_text, questions, read, told
from ..wards import TABLE, asks_then_is_settled, assert_is, csv

CELLS = [(row, column, int(n)) for (row, column), n in TABLE.stack().items()]


@pytest.mark.parametrize(
    ("header", "line"),
    [
        ("year,ward,home,households", "2021,{0},{1},{2}"),
        ("code,ward,home,households", "{0:.1},{0},{1},{2}"),
        ("ward,code,home,households,unit", "{0},{0:.1},{1},{2},number"),
        ("FLOW,geo,kind,VECTOR,OBS_VALUE,OBS_FLAG,DECIMALS", "X(1.0),{0},{1},v{3},{2},,0"),
        ("geo,kind,COORDINATE,VALUE", "{0},{1},1.{3},{2}"),
    ],
)
def test_long_form_with_more_columns(header, line):
    lines = [line.format(*cell, 11 + i) for i, cell in enumerate(CELLS)]
    reading = read("\n".join([header, *lines]))
    assert_is(reading)
    assert "set aside" in told(reading)
    assert not questions(reading)


def test_a_key_that_changes_late_is_no_constant():
    cells = itertools.product([2020, 2021], range(60), range(50))
    rows = [[year, f"w{i}", f"h{j}", 100 + (i * 53 + j * 7) % 4001] for year, i, j in cells]
    reading = read(as_text([["year", "ward", "home", "value"], *rows]))
    assert (reading.kind, reading.weight) == ("cases", "value")


def test_the_counts_of_a_three_way_table_are_the_weight():
    rows = [[sex, a, b, n + more] for sex, more in (("f", 0), ("m", 120)) for a, b, n in CELLS]
    text = as_text([["sex", "ward", "home", "Personen"], *rows])
    reading = asks_then_is_settled(text, "'Personen'")
    assert reading.frame[reading.weight].tolist() == [row[3] for row in rows]


def test_a_measurement_of_respondents_is_no_count():
    rng = np.random.default_rng(0)
    for size in range(8, 60, 4):
        answers = rng.choice(["a", "b", "c"], (size, 3)).tolist()
        rows = [[*row, rng.integers(900, 5000)] for row in answers]
        reading = read(as_text([["q1", "q2", "q3", "income"], *rows]))
        assert (reading.kind, reading.weight) == ("cases", None)


def test_a_column_called_n_among_counts_is_asked_about():
    rows = [[a, b, n, n * 3 % 97, n * 5 % 89, n * 7 % 83] for a, b, n in CELLS]
    text = as_text([["ward", "home", *"NESW"], *rows])
    (question,) = questions(read(text))
    assert read(text, **question.alternatives[0].options).frame.shape == (20, 4)


def percentages(name, scale):
    counts = pd.concat([TABLE, TABLE.sum().to_frame(name).T])
    return (scale * counts.div(counts.sum(axis=1), axis=0)).round(3)


@pytest.mark.parametrize("turned", [False, True])
@pytest.mark.parametrize(("name", "scale"), [("Total", 100), ("All", 1), ("Ensemble", 100)])
def test_the_margin_of_percentages_is_left_out(name, scale, turned):
    shown = percentages(name, scale)
    reading = read(csv(shown.T if turned else shown))
    assert_is(reading, shown[:-1].T if turned else shown[:-1])
    assert "percentages of all" in told(reading)


def test_an_unnamed_margin_of_percentages_is_asked_about():
    asks_then_is_settled(csv(percentages("City", 100)), "'City' is close to the average")


@pytest.mark.parametrize("turned", [False, True])
@pytest.mark.parametrize(("name", "has_total"), [("Docks", True), ("of which docks", False)])
def test_a_part_of_a_row_is_not_counted_twice(name, has_total, turned):
    part = (TABLE[:1] // 3).set_axis([name])
    shown = pd.concat([TABLE[:1], part, TABLE[1:], *[TABLE.sum().to_frame("Total").T] * has_total])
    reading = asks_then_is_settled(csv(shown.T if turned else shown), f"'{name}' seems to be")
    assert_is(reading, TABLE.T if turned else TABLE)


@pytest.mark.parametrize(
    ("name", "numbers", "is_kept"),
    [
        ("Rank", [3, 1, 5, 2, 4], False),
        ("Postcode", ["01067", "04109", "10115", "20095", "80331"], False),
        ("Population", [81_200, 143_050, 9_600, 221_000, 54_030], True),
    ],
)
def test_a_column_that_holds_no_counts_is_asked_about(name, numbers, is_kept):
    shown = TABLE.copy()
    shown.insert(0, name, numbers)
    reading = asks_then_is_settled(csv(shown), f"'{name}'")
    assert_is(reading, shown.astype(float) if is_kept else TABLE)


def test_the_number_of_species_is_no_species():
    plots = TABLE.T.where(TABLE.T > 28, 0)
    shown = pd.concat([plots, (plots > 0).sum().to_frame("Richness").T])
    assert_is(asks_then_is_settled(csv(shown), "'Richness'"), plots)


def test_expected_counts_beside_the_counts_are_left_out():
    expected = np.outer(TABLE.sum(axis=1), TABLE.sum()) / TABLE.sum().sum()
    rows = [["", "", *TABLE]]
    for (name, counts), fitted in zip(TABLE.iterrows(), expected.round(1), strict=True):
        rows += [[name, "Count", *counts.astype(int)], ["", "Expected Count", *fitted]]
        rows += [["", "Residual", *(counts - fitted).round(1)]]
    reading = read(as_text(rows))
    assert_is(reading)
    assert not questions(reading)


def test_a_row_and_a_column_of_percentages():
    shown = TABLE.assign(Total=TABLE.sum(axis=1))
    shown.loc["Total"] = shown.sum()
    shown["%"] = (100 * shown["Total"] / TABLE.sum().sum()).round(1)
    shown.loc["%"] = (100 * shown.loc["Total"][:-1] / TABLE.sum().sum()).round(1)
    reading = read(csv(shown))
    assert_is(reading)
    assert reading.is_counts


@pytest.mark.parametrize("flag", ["*", "**", " p", " [r]", "(e)", "¹", " 1)", " BC", "†"])
def test_a_flag_after_a_count_is_ignored(flag):
    text = csv(TABLE).replace(",66,", f",66{flag},").replace(",39,", f",39{flag},")
    reading = read(text)
    assert_is(reading)
    (notice,) = reading.notices
    assert (notice.cells, notice.needs_confirmation) == (((2, 2), (3, 1)), False)
    assert_is(read(text, **notice.alternatives[0].options), TABLE.drop(["Mill", "Old Town"]))


def test_a_column_of_flagged_counts_is_asked_about():
    shown = TABLE.assign(Hostel=[f"{n:.0f} p" for n in TABLE["Hostel"]])
    assert_is(asks_then_is_settled(csv(shown), "'9 p'"))


def test_labels_that_look_like_flagged_counts_stay_labels():
    table = TABLE.set_axis([f"{n} kg" for n in range(5)]).rename(
        columns=lambda c: f"{len(c)} {c[1:3]}"
    )
    reading = read(csv(table))
    assert_is(reading, table)
    assert not reading.notices


def test_lines_of_significance_letters_are_left_out():
    text = csv(TABLE).replace("\nMill", "\n,BD,,D,\nMill").replace("\nPark", "\n,,,AB,\nPark")
    reading = read(text)
    assert_is(reading)
    assert "Lines 3 and 6 hold letters" in told(reading)


def test_dots_for_absent_species():
    plots = TABLE.where(TABLE > 28)
    reading = read(plots.to_csv(na_rep=".", float_format="%d"))
    assert_is(reading, plots.fillna(0))
    assert "'.' was read as zero" in told(reading)


@pytest.mark.parametrize("name", ["Collector ID", "redcap_event_name", "_submitted_by"])
def test_a_platforms_own_column_is_no_question(name):
    rows = [["ab"[i % 2], "xyz"[i % 3], "uv"[i // 20]] for i in range(40)]
    reading = read(as_text([["q1", "q2", name], *rows]))
    assert list(reading.active) == ["q1", "q2"]
    assert "survey platform" in told(reading)


@pytest.mark.parametrize(
    ("name", "answers", "is_question"),
    [
        ("intake_complete", ["2", "0"], False),
        ("Complete?", ["Complete", "Unverified"], False),
        ("school_complete", ["1", "0"], True),
        ("school_complete", ["1", "2"], True),
    ],
)
def test_the_state_of_a_redcap_form_is_no_question(name, answers, is_question):
    rows = [["ab"[i % 2], "xyz"[i % 3], answers[i // 20]] for i in range(40)]
    assert (name in read(as_text([["q1", "q2", name], *rows])).active) == is_question


@pytest.mark.parametrize("name", ["Code", "ISO 3166", "Area code", "PLZ", "Kommunenr"])
def test_a_column_of_codes_the_size_of_counts_is_asked_about(name):
    table = TABLE.copy()
    table.insert(0, name, [40, 56, 31, 76, 12])
    assert_is(asks_then_is_settled(csv(table), name))


def test_what_was_left_out_is_told_before_the_title():
    text = "Homes by ward\n" + csv(pd.concat([TABLE, TABLE.sum().to_frame("Total").T]))
    first, second = read(text).notices
    assert "'Total' is a total" in first.text
    assert "title" in second.text


def test_a_test_result_below_the_table_is_a_footnote():
    reading = read(csv(TABLE) + ",,,,\nChi-square,412.3,,,\ndf,14,,,\np,0.001,,,\n")
    assert_is(reading)
    assert "Lines 8, 9 and 10" in told(reading)


def test_blanks_in_a_few_rows_are_no_habit():
    (question,) = questions(read(csv(TABLE) + "Deviance,412,,,\ndf,12,,,\n"))
    assert "may be missing" in question.text


def test_each_label_spans_a_percentage_and_its_count():
    shares = TABLE.div(TABLE.sum(axis=1), axis=0)
    rows = [
        [row, *(x for j in TABLE for x in (f"{shares.loc[row, j]:.2%}", int(TABLE.loc[row, j])))]
        for row in TABLE.index
    ]
    header = ["", *(x for name in TABLE for x in (name, ""))]
    assert_is(read(as_text([header, *rows, [""] * 7 + ["Answered", 600]])))


def test_flags_on_most_of_the_first_column():
    cells = TABLE.astype(int).astype(str)
    cells.iloc[1:, 0] += " p"
    cells.iloc[0, 2] += " p"
    assert_is(read(cells.to_csv()))


def test_years_after_the_line_numbers_are_the_labels():
    years = pd.Index(["2015", "2016", "2018", "2019", "2020"], name="year")
    reading = read(text := csv(TABLE.set_axis(years).reset_index()))
    assert_is(reading, TABLE.set_axis(years))
    (notice,) = reading.notices
    assert list(read(text, **notice.alternatives[0].options).frame.index) == list("01234")


def test_a_line_of_means_below_respondents_is_left_out():
    answers = pd.DataFrame(np.random.default_rng(0).integers(1, 6, (60, 4))).add_prefix("q")
    means = answers.mean().round(2).to_frame("Mean").T
    reading = read(csv(pd.concat([answers, means]).rename_axis("ID")))
    np.testing.assert_array_equal(reading.active.astype(int), answers)


@pytest.mark.parametrize("width", [2, 3, 4])
def test_a_header_narrower_than_the_labels_does_not_take_the_first_row(width):
    table = TABLE.iloc[:, :width]
    rows = [["", "", "", "Home", *[""] * width], ["", "", "", *table, ""]]
    rows[0][-1] = "Total"
    for label, line in table.astype(int).iterrows():
        rows.append(["Ward" * (label == "Harbour"), label, "Count", *line, line.sum()])
        rows.append(["", "", "% within Ward", *(f"{n / line.sum():.1%}" for n in line), "100.0%"])
    assert_is(read(as_text(rows)), table)


def test_a_header_line_of_numbers_in_no_pattern_is_asked_about():
    text = as_text([["", "Low", "", "High", ""], ["Dose", 5, 20, 75, 200]])
    text += TABLE.to_csv(header=False)
    (question,) = questions(reading := read(text))
    assert list(reading.frame) == ["Low / 5", "Low / 20", "High / 75", "High / 200"]
    assert read(text, **question.alternatives[0].options).frame.iloc[0].tolist() == [5, 20, 75, 200]


def test_a_code_is_joined_to_its_name():
    table = TABLE.rename_axis("Area name").reset_index()
    table.insert(0, "Area code", [f"E0600000{i}" for i in range(5)])
    assert read(table.to_csv(index=False)).frame.index[1] == "E06000001 / Mill"
