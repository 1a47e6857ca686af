"""Numbers that stand beside the counts, and categories that only sound like them."""

import numpy as np
import pandas as pd
import pytest

from ..helpers import as_text, questions, read, told
from ..wards import TABLE, asks_then_is_settled, assert_is, csv

WHOLE = [12, 40, 7, 95, 31]
FRACTIONS = [5.2, 6.1, 4.7, 7.3, 5.9]


def before(**columns):
    return pd.concat([pd.DataFrame(columns, TABLE.index), TABLE], axis=1)


def assert_describe_the_rows(table, names):
    reading = read(csv(table))
    assert_is(reading, table.drop(columns=names))
    pd.testing.assert_frame_equal(reading.row_variables, table[names].astype(float))
    (notice,) = reading.notices
    assert not notice.needs_confirmation
    assert_is(read(csv(table), **notice.alternatives[0].options), table.astype(float))


@pytest.mark.parametrize("turned", [False, True])
@pytest.mark.parametrize(
    "names", [["Depth (cm)"], ["Elevation"], ["Fläche [m²]", "Slope (°)"], ["lat", "long"]]
)
def test_measurements_are_known_by_name(names, turned):
    table = before(**{name: np.roll(WHOLE, i) for i, name in enumerate(names)})
    if turned:
        assert_is(asks_then_is_settled(csv(table.T), names[0]), TABLE.T)
    else:
        assert_describe_the_rows(table, names)


def test_several_measurements_are_known_by_their_fractions():
    table = before(**{name: np.roll(FRACTIONS, i) for i, name in enumerate("uvwxy")})
    assert_describe_the_rows(table, list("uvwxy"))


@pytest.mark.parametrize(
    "names",
    [
        ["Ridge", "Valley", "Plain", "Slope"],
        ["Long", "Medium", "Short", "Shaved"],
        ["Colour", "Depth", "Nose", "Finish"],
        ["Adult (m)", "Adult (f)", "Young (m)", "Young (f)"],
        ["Cod (kg)", "Ling (kg)", "Hake (kg)", "Sole (kg)"],
        ["Line", "Trap", "Net", "Trawl"],
        ["Tense", "Mood", "Voice", "Aspect"],
        ["Good", "Fair", "Poor", "Average"],
    ],
)
def test_categories_that_sound_like_measurements_stay(names):
    table = TABLE.set_axis(names, axis=1)
    reading = read(csv(table))
    assert_is(reading, table)
    assert not reading.notices


@pytest.mark.parametrize("pair", [("No.", "Wt (g)"), ("Estimate", "SE"), ("Hits", "per million")])
def test_what_stands_beside_each_count_is_left_out(pair):
    rows = [
        [label, *(x for n in line for x in (n, n * n % 89 + 3))] for label, line in TABLE.iterrows()
    ]
    header = [["", *(x for name in TABLE for x in (name, ""))], ["", *pair * 4]]
    reading = asks_then_is_settled(as_text(header + rows), pair[1])
    np.testing.assert_array_equal(reading.frame, TABLE)


@pytest.mark.parametrize("middle", [TABLE.mean().round(), TABLE.median()])
def test_an_average_is_found_by_arithmetic(middle):
    text = csv(pd.concat([TABLE, middle.to_frame("Typical").T]))
    assert_is(asks_then_is_settled(text, "average of the others"))


def test_a_part_of_the_total_is_a_category_whatever_its_name():
    table = TABLE.set_axis(["Depth", "высшее", "среднее", "начальное"], axis=1)
    reading = read(csv(table.assign(Всего=table.sum(axis=1))))
    assert_is(reading, table)
    assert not questions(reading)


def test_a_constant_in_a_short_table():
    table = pd.concat([TABLE, TABLE.iloc[:1].rename({"Harbour": "Wood"}) + 7])
    text = csv(pd.concat([pd.Series(14, table.index, name="numOtus"), table], axis=1))
    assert_is(asks_then_is_settled(text, "same number"), table)


@pytest.mark.slow
def test_plain_random_tables_lose_nothing():
    rng = np.random.default_rng(0)
    for _ in range(150):
        shape = rng.integers(4, 10, 2)
        counts = rng.poisson(rng.uniform(20, 200, shape))
        table = pd.DataFrame(counts).add_prefix("c").add_prefix("r", axis=0)
        assert "left out" not in told(read(csv(table)))


TALL = pd.concat([TABLE, (TABLE[::-1] ** 2 % 71 + 4).add_prefix("New ", axis=0)])


@pytest.mark.parametrize("codes", [[1, 1, 2, 2, 2, 3, 3, 4, 4, 4], [1, 2] * 5])
def test_block_numbers_are_no_counts(codes):
    assert_describe_the_rows(TALL.assign(Transect=codes), ["Transect"])


def test_a_score_made_of_the_counts():
    text = csv(TALL.assign(Pts=3 * TALL["Flat"] + TALL["House"]))
    assert_is(asks_then_is_settled(text, "Pts"), TALL)


@pytest.mark.parametrize("name", ["Respondents", "Number of respondents"])
def test_the_number_of_respondents_is_a_base(name):
    base = pd.DataFrame([[120, 118, 131, 104]], [name], TABLE.columns)
    assert_is(asks_then_is_settled(csv(pd.concat([TABLE, base])), "base"))


def test_a_category_called_case_is_no_id():
    table = TABLE.iloc[:, ::-1].set_axis(["Case", "Number", "Tense", "Mood"], axis=1)
    assert_is(read(csv(table)), table)
