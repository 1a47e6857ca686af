"""What people add to long form and to lists of respondents."""

import pandas as pd
import pytest

import corrlib

from .helpers import EXPECTED, INPUTS, questions, read, told

HEADER, *LINES = (INPUTS / "long_format.csv").read_text().splitlines()
COUNTS = EXPECTED["long_format.csv"]["counts"]
TOTAL = sum(map(sum, COUNTS))


@pytest.mark.parametrize(
    ("lines", "fact"),
    [
        ([HEADER, *LINES, f"Total,,{TOTAL}"], "is a total"),
        ([HEADER, *LINES, f",,{TOTAL}"], "is a total"),
        (["Where,What,How many", HEADER, *LINES], "Lines 1 and 2"),
        ([f"{HEADER},Remarks", *(f"{line},checked" for line in LINES)], "'Remarks'"),
        ([f"{HEADER},Remarks", *(f"{x},note {i}" for i, x in enumerate(LINES))], "'Remarks'"),
    ],
)
def test_long_form_is_read_without_them(lines, fact):
    reading = read("\n".join(lines))
    assert reading.frame.to_numpy().tolist() == COUNTS
    assert (reading.frame.index.name, reading.frame.columns.name) == ("machine", "defect")
    assert fact in told(reading)
    assert not questions(reading)
    pd.testing.assert_frame_equal(read("\n".join(lines), **reading.options).frame, reading.frame)


@pytest.mark.parametrize("spelling", ["LATHE", "Lathe.", "Ｌａｔｈｅ"])
def test_labels_spelt_alike_in_long_form_are_pointed_out(spelling):
    reading = read("\n".join([HEADER, *LINES, f"{spelling},Dent,4"]))
    assert f"'Lathe' beside '{spelling}'" in told(reading)


def test_a_line_of_units_is_no_respondent():
    header, *lines = (INPUTS / "survey_id_weight.csv").read_text().splitlines()
    reading = read("\n".join([header, "-,,,,,-", *lines]))
    pd.testing.assert_frame_equal(
        reading.frame, corrlib.read(INPUTS / "survey_id_weight.csv").frame
    )
    assert "Line 2" in told(reading)
