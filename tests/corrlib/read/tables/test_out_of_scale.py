"""A column whose name says nothing, but whose numbers are of another order than the counts."""

import io

import numpy as np
import pandas as pd
import pytest

import corrlib

SIZES = np.linspace(0.5, 2, 14)[:, None]
COUNTS = pd.DataFrame(
    np.random.default_rng(0).poisson(12 * SIZES, (14, 6)),
    [f"site {letter}" for letter in "abcdefghijklmn"],
    ["bowl", "jar", "cup", "amphora", "lamp", "dish"],
)


def read(table, **overrides):
    return corrlib.read(io.BytesIO(table.to_csv().encode()), **overrides)


@pytest.mark.parametrize("place", [0, 3, 6])
def test_it_is_pointed_out_and_one_click_makes_it_a_row_variable(place):
    table = COUNTS.copy()
    table.insert(place, "hgt", np.resize([1679, 614, 2210, 905, 1814], 14))
    [notice] = read(table).notices
    [answer] = [way for way in notice.alternatives if "describes" in way.label]
    reading = read(table, **answer.options)
    assert reading.row_variables["hgt"].tolist() == table["hgt"].tolist()
    assert list(reading.frame) == list(COUNTS)


def test_a_dominant_category_that_follows_its_rows_raises_no_question():
    table = COUNTS.assign(sherd=np.random.default_rng(1).poisson(900 * SIZES[:, 0]))
    assert read(table).notices == ()
