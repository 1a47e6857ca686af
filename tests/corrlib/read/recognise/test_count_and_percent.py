"""Cells that hold a count and its share."""

import numpy as np
import pytest

from ..helpers import as_text, questions, read, told

COUNTS = np.array([[1250, 31, 7], [48, 0, 66], [19, 203, 85], [73, 12, 140]])


def printed(style, axis=0, counts=COUNTS):
    shares = 100 * counts / counts.sum(axis=axis, keepdims=True)
    cells = np.vectorize(style.format)(counts, shares)
    return as_text([["", *"abc"], *([f"r{i}", *row] for i, row in enumerate(cells))], "\t")


@pytest.mark.parametrize("axis", [0, 1, None])
@pytest.mark.parametrize(
    "style",
    [
        "{} ({:.0f}%)",
        "{:,} ({:.1f})",
        "{}({:.0f})",
        "{} [{:.1f} %]",
        "{1:.1f}% ({0})",
        "{1:.1f} ({0})",
    ],
)
def test_the_count_is_taken(style, axis):
    reading = read(printed(style, axis), decimal=".")
    assert reading.frame.to_numpy().tolist() == COUNTS.tolist()
    assert reading.is_counts
    assert "the brackets was used" in told(reading)
    assert not questions(reading)


def test_the_shares_can_be_had_instead():
    text = printed("{} ({:.1f}%)")
    reading = read(text, **read(text).notices[0].alternatives[0].options)
    np.testing.assert_allclose(reading.frame, 100 * COUNTS / COUNTS.sum(axis=0), atol=0.05)
    assert not reading.is_counts


def test_totals_and_bare_zeros_stand_among_them():
    text = printed("{} ({:.0f}%)", 1, np.vstack([COUNTS, COUNTS.sum(axis=0)]))
    assert read(text.replace("0 (0%)", "0")).frame.to_numpy().tolist() == COUNTS.tolist()


def test_two_numbers_of_which_neither_is_a_share_are_asked_about():
    text = ",a,b,c\nr,12 (3),45 (7),9 (2)\ns,31 (5),8 (1),27 (4)\nt,5 (1),19 (6),44 (9)\n"
    (question,) = questions(read(text))
    assert "'12 (3)' (B2)" in question.text
    assert not questions(read(text, **read(text).options))


def test_answers_of_that_form_stay_answers():
    rows = [[f"{i % 3} ({i % 3 * 50}%)", f"{i % 2} ({i % 2 * 100}%)"] for i in range(40)]
    assert read(as_text([["q1", "q2"], *rows])).active.to_numpy().tolist() == rows
