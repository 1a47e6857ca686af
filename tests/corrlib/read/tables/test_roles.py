"""Every column of a table has one role, and a given role wins."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import corrlib
from corrlib._read.roles import evidence

from ..helpers import EXPECTED, INPUTS, as_text, questions, read, told
from ..wards import TABLE, assert_is, csv

REFERENCE = Path(__file__).parents[3] / "reference" / "tables"
SPECIES = pd.DataFrame(
    np.random.default_rng(0).negative_binomial(1, 0.08, (18, 7)).astype(float),
    index=[f"Plot {letter}" for letter in "ABCDEFGHIJKLMNOPQR"],
    columns=["Poa", "Carex", "Juncus", "Salix", "Erica", "Rumex", "Viola"],
)
SHUFFLED = np.random.default_rng(1).permutation(18)
VARIABLES = {
    "Altitude": 300 + 37 * SHUFFLED,
    "depth_cm": 5 + 3 * SHUFFLED,
    "Moisture (%)": 20 + 3 * SHUFFLED,
    "Year built": 1750 + 9 * SHUFFLED,
    "Treatment": SHUFFLED % 2,
    "Site": 101 + SHUFFLED % 3,
    "Mgmt": 1 + np.arange(18) // 6,
    "Along": 25 * np.arange(18),
    "Exposure": SHUFFLED - 7,
    "Cond": (SHUFFLED + 3) / 8,
    "Soil": np.array(["clay", "peat", "sand"])[SHUFFLED % 3],
}


def roles(reading):
    return reading.roles["role"].tolist()


@pytest.mark.parametrize("place", [0, 7])
@pytest.mark.parametrize("name", VARIABLES)
def test_a_column_that_describes_the_rows(name, place):
    shown = SPECIES.copy()
    shown.insert(place, name, VARIABLES[name])
    reading = read(csv(shown))
    assert_is(reading, SPECIES)
    assert reading.row_variables[name].tolist() == VARIABLES[name].tolist()
    assert reading.roles.loc[place + 1, "role"] == "row_variable"
    assert not questions(reading)


@pytest.mark.parametrize("notation", [{}, {"sep": ";", "decimal": ","}])
def test_all_of_them_with_gaps_and_totals(notation):
    variables = pd.DataFrame(VARIABLES, SPECIES.index)
    variables.loc["Plot C", "Altitude"] = np.nan
    counts = SPECIES.astype(int).assign(Total=lambda frame: frame.sum(axis=1))
    counts.loc["Total"] = counts.sum()
    reading = read(counts.join(variables).to_csv(na_rep="NA", **notation), kind="table")
    assert_is(reading, SPECIES)
    assert roles(reading) == ["label", *["count"] * 7, "total", *["row_variable"] * 11]
    numbers = variables.drop(columns="Soil").astype(float)
    pd.testing.assert_frame_equal(reading.row_variables.drop(columns="Soil"), numbers)


@pytest.mark.parametrize("corner", ["core", ""])
@pytest.mark.parametrize("habitat_first", [False, True])
def test_mites_with_their_habitat(corner, habitat_first):
    mites, habitat = (
        pd.read_csv(REFERENCE / f"{name}.csv", index_col=0) for name in ("mites", "mites_habitat")
    )
    shown = habitat.join(mites) if habitat_first else mites.join(habitat)
    reading = read(shown.rename_axis(corner).to_csv())
    assert_is(reading, mites.astype(float).rename(index=str))
    assert reading.row_variables.to_numpy().tolist() == habitat.to_numpy().tolist()
    assert not questions(reading)


@pytest.mark.parametrize(
    "table",
    [
        SPECIES.assign(Viola=400 + 40 * SHUFFLED),  # a dominant species
        SPECIES.sort_values("Poa"),
        SPECIES.set_axis(["year", "group", "time", "all", "depth", "way", "rate"], axis=1),
        SPECIES.set_axis(list("NPKSxyz"), axis=1),
        SPECIES.set_axis(["N", "NE", "E", "S", "SW", "W", "NW"], axis=1).assign(N=90 + SHUFFLED),
        pd.concat([SPECIES.gt(9), SPECIES[:1].ge(0).set_axis(["Plot Z"])]),
    ],
)
def test_a_clean_table_is_read_as_it_stands(table):
    reading = read(csv(table.astype(float)))
    assert_is(reading, table.astype(float))
    assert not questions(reading)


def test_a_row_that_happens_to_be_a_sum_is_kept():
    reading = read("k,a,b\nx,1,2\ny,3,1\nz,4,3")
    assert len(reading.frame) == 3
    assert questions(reading)


@pytest.mark.parametrize("plots", [SPECIES.index, list(map(str, range(1, 19)))])
def test_a_group_before_the_labels_is_not_glued_to_them(plots):
    table = SPECIES.set_axis(plots)
    shown = table.rename_axis("Plot").reset_index()
    shown.insert(0, "Soil", VARIABLES["Soil"])
    reading = read(text := shown.to_csv(index=False))
    assert_is(reading, table)
    assert list(reading.row_variables["Soil"].cat.categories) == list(pd.unique(shown["Soil"]))
    joined = read(text, **reading.notices[0].alternatives[0].options)
    assert joined.frame.index[0] == f"{shown['Soil'][0]} / {plots[0]}"


def test_a_group_written_once_covers_its_rows_and_its_subtotal_goes():
    lines = [["Bank", "Ward", *TABLE]]
    for bank, part in ("North", TABLE[:2]), ("South", TABLE[2:]):
        lines += [[bank * (i == 0), row, *part.loc[row]] for i, row in enumerate(part.index)]
        lines.append([f"{bank} Total", "", *part.sum()])
    reading = read(as_text(lines))
    assert_is(reading)
    assert reading.row_variables["Bank"].tolist() == ["North"] * 2 + ["South"] * 3
    assert "'North Total' and 'South Total' are subtotals" in told(reading)


def test_whole_variables_beside_fractional_amounts():
    cover = SPECIES + 0.25
    reading = read(csv(cover.assign(**{n: VARIABLES[n] for n in ("Site", "Altitude", "depth_cm")})))
    assert_is(reading, cover)


@pytest.mark.parametrize(
    "shown",
    [
        SPECIES.rename(columns={"Salix": "Altitude"}),
        SPECIES.assign(Valid=SPECIES.sum(axis=1), Roll=2 * SPECIES.sum(axis=1) + SHUFFLED),
        SPECIES.assign(pH=5 + SHUFFLED / 7, Shade=3 * SHUFFLED, Stones=SHUFFLED**2, Altitude=900),
    ],
)
def test_a_column_in_doubt_is_kept_and_asked_about(shown):
    reading = read(csv(shown))
    (doubtful, *_) = [name for name in ("Roll", "Shade", "Altitude") if name in shown]
    assert doubtful in reading.frame
    assert f"'{doubtful}'" in " ".join(question.text for question in questions(reading))
    assert not questions(read(csv(shown), **reading.options))


def test_small_counts_among_blank_zeros_are_no_codes():
    table = SPECIES.assign(Poa=[1, 1, 0, 1, 1, 1, 0, 1, 1, 2, 2, 0, 2, 2, 2, 0, 2, 2.0])
    assert_is(read(csv(table.replace(0, np.nan))), table)


def test_given_roles_win():
    given = {"row_variable": ["Flat"], "supplementary": [4], "count": ["pH"], "id": ["No"]}
    shown = TABLE.assign(pH=[5, 6, 7, 6, 8], No=[9, 4, 7, 1, 2])
    reading = read(csv(shown), roles=given)
    assert roles(reading) == [
        *("label", "row_variable", "count", "count", "supplementary", "count", "id")
    ]
    assert list(reading.frame) == ["House", "Boat", "Hostel", "pH"]
    assert (list(reading.row_variables), reading.supplementary_columns) == (["Flat"], ["Hostel"])
    assert read(csv(shown), **json.loads(json.dumps(reading.options))).roles.equals(reading.roles)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"count": ["Tent"]}, "no column 'Tent'"),
        ({"count": [9]}, "no column 9"),
        ({"count": [1], "total": [1]}, "two roles"),
        ({"colour": [1]}, "must be a mapping of roles"),
        ({"weight": ["Flat"]}, "only respondents"),
        ({"count": [0]}, "Text 'Harbour'"),
        ({"ignored": [1, 2, 3]}, "only one column"),
    ],
)
def test_a_role_that_cannot_hold_is_refused(given, message):
    with pytest.raises(corrlib.DataError, match=message):
        read(csv(TABLE), kind="table", roles=given)


@pytest.mark.parametrize("mark", ["NA", ""])
def test_a_missing_corner_makes_supplementary_points(mark):
    shown = SPECIES.copy()
    shown.iloc[-3:, -2:] = np.nan
    reading = read(text := shown.to_csv(na_rep=mark))
    assert_is(reading, shown)
    assert reading.supplementary_rows == list(shown.index[-3:])
    assert reading.supplementary_columns == list(shown.columns[-2:])
    assert bool(questions(reading)) == (mark == "")
    again = read(text, **reading.options)
    assert_is(again, shown)
    assert not questions(again)
    assert_is(read(text, **reading.notices[0].alternatives[0].options), shown.fillna(0))


def test_long_form_keeps_what_is_the_same_throughout_a_row():
    bank = dict(zip(TABLE.index, ["north", "south", "south", "north", "south"], strict=True))
    lines = [[row, bank[row], home, int(n)] for (row, home), n in TABLE.stack().items()]
    text = as_text([["ward", "bank", "home", "count"], *lines])
    for given in None, {"row_variable": ["bank"]}:
        reading = read(text, roles=given)
        assert_is(reading)
        assert roles(reading) == ["label", "row_variable", "label", "count"]
        assert reading.row_variables["bank"].to_dict() == bank
        assert "'bank'" in told(reading)
    by_bank = read(text, kind="long", roles={"label": ["bank", "home"]}).frame
    assert_is(read(csv(by_bank)), TABLE.groupby(bank).sum())


@pytest.mark.parametrize("name", [n for n in EXPECTED if EXPECTED[n]["kind"] == "table"])
def test_every_column_of_a_sample_has_a_role_and_a_reason(name):
    reading = corrlib.read(INPUTS / name)
    assert (np.diff(reading.roles.index) == 1).all()
    assert reading.roles["reason"].str.endswith(".").all()
    assert roles(reading).count("row_variable") == reading.row_variables.shape[1]


@pytest.mark.parametrize(
    ("sign", "column"),
    [
        (evidence.years, 1990 + SHUFFLED),
        (evidence.ranks, 1 + SHUFFLED),
        (evidence.narrow, 820 + 3 * SHUFFLED),
        (evidence.constant, np.full(18, 60)),
        (evidence.richness, (SPECIES > 0).sum(axis=1)),
        (evidence.far_larger, 90_000 + 999 * SHUFFLED),
        (evidence.likely_groups, 1 + SHUFFLED % 2),
    ],
)
def test_a_sign_marks_only_its_column(sign, column):
    columns = evidence.Columns(["?", *SPECIES], np.vstack([column, SPECIES.T]))
    assert np.flatnonzero(sign.test(columns)).tolist() == [0]
