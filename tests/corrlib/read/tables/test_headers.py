"""Lines and columns of labels that could pass for data."""

import pandas as pd
import pytest

from ..helpers import as_text, questions, read, told

NAMES = ["Pike", "Perch", "Roach", "Tench", "Bream"]
COUNTS = [[310, 72, 145], [88, 263, 51], [47, 139, 402], [226, 95, 63], [74, 181, 118]]
ROWS = [[name, *counts] for name, counts in zip(NAMES, COUNTS, strict=True)]
LAKES = ["Fish", "Tarn", "Mere", "Loch"]


def counts_of(reading):
    return reading.frame.to_numpy().tolist()


def assert_confirmed(text, reading):
    again = read(text, **reading.options)
    assert again.frame.equals(reading.frame)
    assert not questions(again)


@pytest.mark.parametrize("header", [LAKES, ["Fish", 1995, 2000, 2005], ["Fish", 1, 2, 3]])
def test_a_repeated_header_is_left_out(header):
    text = as_text([header, *ROWS[:3], header, *ROWS[3:]])
    reading = read(text)
    assert counts_of(reading) == COUNTS
    assert "Line 5 repeats" in told(reading)
    assert not questions(reading)
    assert_confirmed(text, reading)


def test_repeated_headers_in_a_long_table():
    header = ["Fish", 1995, 2000, 2005]
    rows = [[f"fish {i}", 20 + i % 17, 31 + i % 29, 14 + i % 41] for i in range(6000)]
    reading = read(as_text([header, *rows[:5500], header, *rows[5500:]]))
    assert counts_of(reading) == [row[1:] for row in rows]
    assert "Line 5502 repeats" in told(reading)


@pytest.mark.parametrize("years", [[1995, 2000, 2005], [1980, 1985, 1990]])
def test_the_header_of_a_second_block_is_asked_about(years):
    text = as_text([["Wild", 1995, 2000, 2005], *ROWS[:3], ["Farmed", *years], *ROWS[3:]])
    reading = read(text)
    assert counts_of(reading) == COUNTS
    keep, first = questions(reading)[0].alternatives
    assert counts_of(read(text, **keep.options)) == [*COUNTS[:3], years, *COUNTS[3:]]
    assert counts_of(read(text, **first.options)) == COUNTS[:3]
    assert_confirmed(text, reading)


def test_a_row_that_may_equal_the_header_by_chance_is_kept_and_asked_about():
    text = as_text([["Fish", 1, 2, 3], *ROWS[:3], ["Eel", 1, 2, 3], *ROWS[3:]])
    reading = read(text)
    assert "Eel" in reading.frame.index
    assert counts_of(read(text, **questions(reading)[0].alternatives[0].options)) == COUNTS


@pytest.mark.parametrize(
    ("numbers", "asks"),
    [([1, 2, 3, 4], False), (["(1)", "(2)", "(3)", "(4)"], False), (["B", 1, 2, 3], True)],
)
def test_a_line_that_numbers_the_columns(numbers, asks):
    text = as_text([LAKES, numbers, *ROWS])
    reading = read(text)
    assert counts_of(reading) == COUNTS
    assert list(reading.frame.columns) == LAKES[1:]
    assert bool(questions(reading)) == asks
    assert_confirmed(text, reading)


def test_one_two_three_among_small_counts_is_a_row():
    counts = [[1, 2, 3], [7, 0, 4], [2, 9, 1]]
    rows = [[name, *row] for name, row in zip(NAMES, counts, strict=False)]
    assert counts_of(read(as_text([LAKES, *rows]))) == counts


def test_pandas_levels_on_both_axes():
    frame = pd.DataFrame(
        [[*row, 17 + 9 * i] for i, row in enumerate(COUNTS[:4])],
        index=pd.MultiIndex.from_product([["wild", "bred"], ["old", "fry"]], names=["kind", "age"]),
        columns=pd.MultiIndex.from_product([[2001, 2002], ["day", "dusk"]], names=["year", "time"]),
    )
    for text in frame.to_csv(), frame.to_string():
        reading = read(text)
        assert counts_of(reading) == frame.to_numpy().tolist()
        assert list(reading.frame.index) == [f"{a} / {b}" for a, b in frame.index]
        assert list(reading.frame.columns) == [f"{a} / {b}" for a, b in frame.columns]


def test_items_and_tick_options_on_a_second_header_line():
    header = [
        ["Respondent ID", "Pet?", "Rate", "", "Owns", ""],
        ["", "Response", "Food", "Vet", "Lead", "Cage"],
    ]
    scale = ["good", "fair", "poor"]
    rows = [
        [9000 + 7 * i, ["cat", "dog"][i % 2], scale[i % 3], scale[i // 3 % 3]]
        + ["Lead" * (i % 4 > 0), "Cage" * (i % 5 > 1)]
        for i in range(40)
    ]
    reading = read(as_text(header + rows))
    assert len(reading.frame) == len(rows)
    assert {"Pet?", "Rate / Food", "Rate / Vet", "Owns / Cage"} <= set(reading.frame.columns)
    assert not questions(reading)
    assert len(read(as_text(header[:1] + rows)).frame) == len(rows)
    ending_in_a_span = read(as_text(row[:4] for row in header + rows))
    assert list(ending_in_a_span.active.columns) == ["Pet?", "Rate / Food", "Rate / Vet"]


@pytest.mark.parametrize(
    ("codes", "asks"),
    [([75011, 69003, 93200, 44100, 59800], False), ([7501, 16903, 9320, 8410, 5980], True)],
)
def test_whole_numbers_far_above_the_counts_are_labels(codes, asks):
    rows = [[code, *row] for code, row in zip(codes, COUNTS, strict=True)]
    reading = read(as_text([["Ward", *LAKES[1:]], *rows]))
    assert list(reading.frame.index) == list(map(str, codes))
    assert bool(questions(reading)) == asks


def test_a_file_cut_off_inside_a_label_asks():
    whole = as_text([LAKES, *ROWS])
    text = whole[: whole.index("Bream") + 3]
    reading = read(text)
    assert "line 6" in questions(reading)[0].text
    assert_confirmed(text, reading)
    for ending in "Draft\n", "Source: us", "Counted by the anglers' club":
        assert not questions(read(whole + ending))
