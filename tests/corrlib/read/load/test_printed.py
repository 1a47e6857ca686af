"""Tables as programs print them."""

import pytest

from ..helpers import as_text, questions, read

ROWS, COLUMNS = ["Old town", "Docks", "Hill"], ["Rent", "Own flat", "Share"]
COUNTS = [[41, 17, 8], [12, 66, 29], [35, 9, 53]]
PRINTED = {
    "stata": """\
. tab area tenure, chi2

           |              tenure
      area |      Rent   Own flat      Share |     Total
-----------+---------------------------------+----------
  Old town |        41         17          8 |        66
     Docks |        12         66         29 |       107
      Hill |        35          9         53 |        97
-----------+---------------------------------+----------
     Total |        88         92         90 |       270

          Pearson chi2(4) =  98.1234   Pr = 0.000
""",
    "markdown": """\
| area | Rent | Own flat | Share |
|:-|-:|-:|-:|
| Old town | 41 | 17 | 8 |
| Docks | 12 | 66 | 29 |
| Hill | 35 | 9 | 53 |
""",
    "sas": """\
Frequency|Rent    |Own flat|Share   |  Total
---------+--------+--------+--------+
Old town |     41 |     17 |      8 |     66
---------+--------+--------+--------+
Docks    |     12 |     66 |     29 |    107
---------+--------+--------+--------+
Hill     |     35 |      9 |     53 |     97
---------+--------+--------+--------+
Total          88       92       90      270
""",
    "boxes": """\
┌──────────┬──────┬──────────┬───────┐
│ area     │ Rent │ Own flat │ Share │
├──────────┼──────┼──────────┼───────┤
│ Old town │   41 │       17 │     8 │
│ Docks    │   12 │       66 │    29 │
│ Hill     │   35 │        9 │    53 │
└──────────┴──────┴──────────┴───────┘
""",
    "underlined": """\
area      Rent  Own flat  Share
--------  ----  --------  -----
Old town    41        17      8
Docks       12        66     29
Hill        35         9     53
""",
    "quoted lines": """\
"area,Rent,""Own flat"",Share"
"Old town,41,17,8"
"Docks,12,66,29"
"Hill,35,9,53"
""",
}


@pytest.mark.parametrize("name", PRINTED)
@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_printed_tables(name, ending):
    text = PRINTED[name].replace("\n", ending)
    reading = read(text)
    assert reading.frame.to_numpy().tolist() == COUNTS
    assert (list(reading.frame.index), list(reading.frame.columns)) == (ROWS, COLUMNS)
    assert not questions(reading)
    assert read(text, **reading.options).frame.equals(reading.frame)


def test_rules_keep_their_line_numbers():
    with pytest.raises(ValueError, match="cell C5"):
        read(PRINTED["sas"].replace("|     66 |", "|    -66 |"))


def test_a_line_of_dashes_for_answers_is_no_rule():
    rows = [[["a", "b"][i % 2], ["x", "y", "z"][i % 3]] for i in range(30)]
    rows[9] = ["-", "-"]
    assert len(read(as_text([["p", "q"], *rows], "|")).frame) == len(rows)


def test_matrix_of_r():
    text = "     [,1] [,2] [,3]\n[1,]   41   17    8\n[2,]   12   66   29\n[3,]   35    9   53\n"
    assert read(text).frame.to_numpy().tolist() == COUNTS


def test_flat_table_of_r():
    frame = read(
        "                tenure Rent Own Share\n"
        "city   area                          \n"
        "Leeds  Old town          41  17     8\n"
        "       Docks             12  66    29\n"
        "Dundee Old town          35   9    53\n"
        "       Docks             27  14    71\n"
    ).frame
    assert frame.to_numpy().tolist() == [*COUNTS, [27, 14, 71]]
    assert list(frame.columns) == ["Rent", "Own", "Share"]
    assert list(frame.index) == [f"{a} / {b}" for a in ("Leeds", "Dundee") for b in ROWS[:2]]


def test_a_row_without_counts_does_not_make_a_header_of_the_row_above():
    text = "area  Rent Own Let\nTown    41  17   8\nPark\nDocks   12  66  29\nHill    35   9  53\n"
    assert read(text).frame.to_numpy().tolist() == COUNTS
