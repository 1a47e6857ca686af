"""Tables of presence and absence, as archaeologists and ecologists type them."""

import numpy as np
import pytest

import corrlib

from ..helpers import as_text, questions, read, told

PRESENT = np.array(
    [
        [1, 1, 0, 0, 0],
        [1, 1, 1, 0, 0],
        [0, 1, 1, 0, 1],
        [1, 0, 1, 1, 0],
        [0, 0, 1, 1, 1],
        [0, 1, 0, 1, 1],
    ]
)
TYPES = ["Axe", "Bead", "Comb", "Fibula", "Urn"]


def lines(tick="x", gap=""):
    cells = np.where(PRESENT, tick, gap).tolist()
    return [["Grave", *TYPES], *([f"G{i}", *row] for i, row in enumerate(cells))]


def assert_is_present(reading):
    np.testing.assert_array_equal(reading.frame, PRESENT)
    assert [label.rpartition(" / ")[2] for label in reading.frame] == TYPES


@pytest.mark.parametrize("tick", ["x", "X", "+", "✓", "•", "〇"])
@pytest.mark.parametrize("separator", [",", ";", "\t"])
def test_a_tick_is_one_and_a_blank_zero(tick, separator):
    reading = read(as_text(lines(tick), separator))
    assert_is_present(reading)
    assert f"'{tick}' was read as 1" in told(reading)
    assert not questions(reading)


@pytest.mark.parametrize("gap", ["-", ".", "0"])
def test_with_a_sign_for_absence_they_may_be_respondents(gap):
    text = as_text(lines("+", gap))
    reading = read(text)
    assert_is_present(reading)
    (question,) = questions(reading)
    assert not questions(read(text, **reading.options))
    assert list(read(text, **question.alternatives[0].options).active) == TYPES


def test_titles_two_headers_and_totals_are_dealt_with_as_in_any_table():
    header, *graves = lines()
    rows = [["Finds by grave"], [], ["", "Tools", "Dress", "", "", "Pots", ""], [*header, "Total"]]
    rows += [[*grave, total] for grave, total in zip(graves, PRESENT.sum(axis=1), strict=True)]
    rows += [["Total", *PRESENT.sum(axis=0), PRESENT.sum()]]
    assert_is_present(read(as_text(rows)))


@pytest.mark.parametrize("line", [1, 3, 6])
def test_among_counts_an_x_is_a_withheld_number(line):
    rows = lines()
    rows[line][1:] = [12, 40, 33, 27, 19]
    with pytest.raises(corrlib.DataError):
        read(as_text(rows), kind="table")
