"""Points to add to another table."""

import numpy as np
import pytest

import corrlib

from .helpers import INPUTS, as_text, questions, read


@pytest.mark.parametrize("title", ["", "More points\n\n"])
@pytest.mark.parametrize("corner", ["", "site"])
@pytest.mark.parametrize("name", ["a", "2024"])
@pytest.mark.parametrize("height", [1, 2, 3, 4, 12])
def test_one_column(title, corner, name, height):
    counts = {f"site {i}": i + 1 for i in range(height)}  # 3 is 1 + 2, by chance
    reading = read(title + as_text([[corner, name], *counts.items()]), fragment=True)
    assert reading.frame.to_dict() == {name: counts}
    assert not questions(reading)


def test_one_column_is_named_in_the_refusal_of_a_whole_table():
    with pytest.raises(corrlib.DataError, match=r"only one column of counts \('a'\)"):
        read(",a\nx,1\ny,2\nz,5\n")


def test_small_counts_are_not_taken_for_answers():
    counts = np.random.default_rng(0).integers(1, 6, (40, 5))
    text = as_text([["", *"abcde"], *([f"site {i}", *row] for i, row in enumerate(counts))])
    assert read(text).kind == "cases"
    reading = read(text, fragment=True)
    assert reading.frame.to_numpy().tolist() == counts.tolist()
    assert reading.notices == ()


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("site,tree,n\nx,oak,4", {"oak": {"x": 4}}),
        ("site,tree,seen\nx,oak,4\nx,ash,9", {"oak": {"x": 4}, "ash": {"x": 9}}),
        ("site,tree,seen\nx,oak,4\ny,oak,9", {"oak": {"x": 4, "y": 9}}),
        ("site,tree,seen\n" + "x,oak,2\ny,oak,3\n" * 4, {"oak": {"x": 8, "y": 12}}),
    ],
)
def test_long_form(lines, expected):
    reading = read(lines, fragment=True)
    assert reading.frame.to_dict() == expected
    assert not questions(reading)


def test_a_named_total_is_left_out():
    assert list(read(",a\nx,1\ny,2\nTotal,3\n", fragment=True).frame.index) == ["x", "y"]


def test_respondents_are_refused():
    with pytest.raises(corrlib.DataError, match="not from a list of respondents"):
        corrlib.read(INPUTS / "google_forms.csv", fragment=True)
