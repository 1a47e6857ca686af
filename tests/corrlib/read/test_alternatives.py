"""An alternative is offered only where it works and changes the reading."""

import pytest

from .helpers import as_text, questions, read

HEADER = ["Crop", "Clay", "Loam", "Sand"]
ROWS = [["Oats", 52, 18, 7], ["Rye", 11, 34, 68], ["Flax", 27, 73, 15]]
GAP = [[*row, "", row[0], *(3 * n + 1 for n in row[:0:-1])] for row in ROWS]
SHARES = [[*row, "", row[0], *(f"{n / sum(row[1:]):.0%}" for n in row[1:])] for row in ROWS]
ANSWERS = [[i, "web", "en", "done", "ab"[i % 2], "xyz"[i % 3]] for i in range(1, 31)]
NAMES = ["id", "via", "lang", "state"]
SLICES = "".join(
    f", , Year = {year}\n\n      Soil\n" + as_text([HEADER, *rows], "  ") + "\n"
    for year, rows in (("wet", ROWS), ("dry", ROWS[::-1]))
)
FILES = {
    "short title": as_text([["Harvest"], HEADER, *ROWS]),
    "padded title": as_text([["Harvest", "", "", ""], HEADER, *ROWS]),
    "upper header after a gap": as_text([["", "Heavy", "", "Light"], [], HEADER, *ROWS]),
    "footnote": as_text([HEADER, *ROWS, ["Source: farms"]]),
    "marked row": as_text([HEADER, *ROWS, ["* Spelt", 9, "", ""], ["Source: farms", "x"]]),
    "caption": as_text([["", "Soil", "", ""], HEADER, *ROWS]),
    "groups": as_text([["", "Heavy", "", "Light"], HEADER, *ROWS]),
    "side by side": as_text([[*HEADER, "", *HEADER], *GAP]),
    "shares beside": as_text([[*HEADER, "", *HEADER], *SHARES]),
    "question texts": as_text([[*NAMES, "Q1", "Q2"], [*NAMES, "Why?", "How?"], *ANSWERS]),
    "slices": SLICES,
}


@pytest.mark.slow
@pytest.mark.parametrize("name", FILES)
def test_alternatives_change_the_reading_and_options_keep_it(name):
    reading = read(FILES[name])
    for notice in reading.notices:
        for alternative in notice.alternatives:
            if "active" not in alternative.options and "identifier" not in alternative.options:
                assert not read(FILES[name], **alternative.options).frame.equals(reading.frame)
    again = read(FILES[name], **reading.options)
    assert again.frame.equals(reading.frame)
    assert not questions(again)


@pytest.mark.parametrize(
    ("name", "label"),
    [
        ("upper header after a gap", "Use line 1 as a header"),
        ("marked row", "Read as data"),
        ("groups", "Use only line 2"),
        ("question texts", "Read as answers"),
    ],
)
def test_alternatives_that_work_are_offered(name, label):
    assert label in [a.label for notice in read(FILES[name]).notices for a in notice.alternatives]


def test_the_next_table_starts_at_its_header():
    options = questions(read(SLICES))[0].alternatives[0].options
    assert read(SLICES, **options).frame.to_numpy().tolist() == [row[1:] for row in ROWS[::-1]]
