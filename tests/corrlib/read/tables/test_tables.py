"""Tables with the samples' quirks in other languages and combinations."""
# ruff: noqa: E501

import numpy as np
import pandas as pd
import pytest

import corrlib

from ..helpers import as_text, questions, read, told

COUNTS = [[31, 12, 47], [8, 55, 20], [64, 23, 9], [17, 40, 38]]

# Each of these holds COUNTS, and is to be read without a question.
CLEAR = {
    "title with commas": "Fish, by lake, 2020\n\nLake,a,b,c\nw,31,12,47\nx,8,55,20\ny,64,23,9\nz,17,40,38",
    "title with one comma": "Fish, 2020\nLake,a,b,c\nw,31,12,47\nx,8,55,20\ny,64,23,9\nz,17,40,38",
    "preamble": "Source:;ISTAT\nAnno:;2021\n\n;a;b;c\nw;31;12;47\nx;8;55;20\ny;64;23;9\nz;17;40;38",
    "comments": "# made by a, b, c, d, e\n# v2\nk,a,b,c\nw,31,12,47\nx,8,55,20\ny,64,23,9\nz,17,40,38",
    "footnotes": "k,a,b,c\nw,31,12,47\nx,8,55,20\ny,64,23,9\nz,17,40,38\nFuente: INE, 2021\n* a, b, c, d, e",
    "margins of blanks": ",,,,,\n,k,a,,b,c\n,w,31,,12,47\n,,,,,\n,x,8,,55,20\n,y,64,,23,9\n,z,17,,40,38",
    "trailing separators": "k;a;b;c\nw;31;12;47;\nx;8;55;20;\ny;64;23;9\nz;17;40;38;",
    "short header": "a,b,c\nw,31,12,47\nx,8,55,20\ny,64,23,9\nz,17,40,38",
    "aligned": "Lake        a    b    c\nLoch Ness  31   12   47\nx           8   55   20\nLago di Como  64  23  9\nz  17  40  38",
    "single spaces": "Lake a b c\nLoch Ness 31 12 47\nx 8 55 20\nLago di Como 64 23 9\nz 17 40 38",
    "spaces after commas": 'k, a, b, c\n"w, v", 31, 12, 47\nx, 8, 55, 20\ny, 64, 23, 9\nz, 17, 40, 38',
    "old Mac line ends": "k|a|b|c\rw|31|12|47\rx|8|55|20\ry|64|23|9\rz|17|40|38\r",
    "index and names": ",k,a,b,c\n0,w,31,12,47\n1,x,8,55,20\n2,y,64,23,9\n3,z,17,40,38",
    "labels last": "a,b,c,k\n31,12,47,w\n8,55,20,x\n64,23,9,y\n17,40,38,z",
    "years both ways": "Jahr;2001;2005;2010\n1960;31;12;47\n1970;8;55;20\n1975;64;23;9\n1990;17;40;38",
    "years under groups": ",M,,F\n,2019,2020,2019\nw,31,12,47\nx,8,55,20\ny,64,23,9\nz,17,40,38",
    "pandas names": "hair,a,b,c\neye,,,\nw,31,12,47\nx,8,55,20\ny,64,23,9\nz,17,40,38",
    "section headings": "k,a,b,c\nNorth\nw,31,12,47\nx,8,55,20\nSouth\ny,64,23,9\nz,17,40,38",
    "nested labels": "g,k,a,b,c\nN,u,31,12,47\n,v,8,55,20\nS,u,64,23,9\n,v,17,40,38",
    "total first": "k,Kaikki,a,b,c\nSuomi,364,120,130,114\nw,90,31,12,47\nx,83,8,55,20\ny,96,64,23,9\nz,95,17,40,38",
    "total in the middle": "k,a,b,c\nw,31,12,47\nx,8,55,20\nEU,120,130,114\ny,64,23,9\nz,17,40,38",
    "total without a label": "k,a,b,c,\nw,31,12,47,90\nx,8,55,20,83\ny,64,23,9,96\nz,17,40,38,95\n,120,130,114,",
    "subtotals after": "k,a,b,c\nw,31,12,47\nx,8,55,20\nИтого север,39,67,67\ny,64,23,9\nz,17,40,38\nИтого юг,81,63,47\nВсего,120,130,114",
    "subtotal of one": "k,a,b,c\nw,31,12,47\nx,8,55,20\ny,64,23,9\nSubtotal,103,90,76\nz,17,40,38\nSubtotal,17,40,38\nTotal,120,130,114",
    "counts and percentages": "k,,a,b,c\nw,n,31,12,47\n,%,34.4,13.3,52.2\nx,n,8,55,20\n,%,9.6,66.3,24.1\ny,n,64,23,9\n,%,66.7,24.0,9.4\nz,n,17,40,38\n,%,17.9,42.1,40.0",
    "percentage columns": ",a,,b,,c,\n,n,%,n,%,n,%\nw,31,26%,12,9%,47,41%\nx,8,7%,55,42%,20,18%\ny,64,53%,23,18%,9,8%\nz,17,14%,40,31%,38,33%",
    "share column": "k,a,b,c,Total,Share\nw,31,12,47,90,24.7\nx,8,55,20,83,22.8\ny,64,23,9,96,26.4\nz,17,40,38,95,26.1",
    "Arabic digits": "k,a,b,c\nw,٣١,١٢,٤٧\nx,٨,٥٥,٢٠\ny,٦٤,٢٣,٩\nz,１７,４０,３８",
    "long, from R": '"","Var1","Var2","Freq"\n'
    + as_text([4 * j + i + 1, "wxyz"[i], "abc"[j], COUNTS[i][j]] for j in range(3) for i in range(4)),
    "long, count first": "Anzahl;Ort;Jahr\n"
    + as_text(([COUNTS[i][j], "wxyz"[i], 2001 + j] for i in range(4) for j in range(3)), ";"),
    "long, no header": as_text(["wxyz"[i], "abc"[j], COUNTS[i][j]] for i in range(4) for j in range(3)),
    "long, with totals": "r,c,value\n"
    + as_text(
        [row, column, count]
        for row, counts in zip([*"wxyz", "Total"], [*COUNTS, [120, 130, 114]], strict=True)
        for column, count in zip([*"abc", "Total"], [*counts, sum(counts)], strict=True)
    ),
}  # fmt: skip

# These hold COUNTS on the likelier reading, but need a question.
DOUBTFUL = {
    "no header": "w,31,12,47\nx,8,55,20\ny,64,23,9\nz,17,40,38",
    "no row labels": "a,b,c\n31,12,47\n8,55,20\n64,23,9\n17,40,38",
    "total off by one": "k,a,b,c\nw,31,12,47\nx,8,55,20\ny,64,23,9\nz,17,40,38\nTotal,121,130,114",
    "unnamed total with a slip": "k,a,b,c\nw,31,12,47\nx,8,55,20\ny,64,23,9\nz,17,40,38\nUK,120,103,114",
    "total of more than is listed": "k,a,b,c\nw,31,12,47\nx,8,55,20\ny,64,23,9\nz,17,40,38\nTotal,300,210,190",
    "randomly rounded total": "k,a,b,c\nCanada,125,125,110\nw,31,12,47\nx,8,55,20\ny,64,23,9\nz,17,40,38",
    "subtotal with a slip": "k,a,b,c\nw,31,12,47\nx,8,55,20\nSubtotal,39,76,67\ny,64,23,9\nz,17,40,38",
    "year column": "k,Sampled,a,b,c\nw,2019,31,12,47\nx,2019,8,55,20\ny,2021,64,23,9\nz,2020,17,40,38",
    "mean row": "k,a,b,c\nw,31,12,47\nx,8,55,20\ny,64,23,9\nz,17,40,38\nØ,30,32.5,28.5",
    "rounded mean": "k,a,b,c,Mean\nw,31,12,47,30\nx,8,55,20,28\ny,64,23,9,32\nz,17,40,38,32",
    "total counted twice": "k,a,b,c\nw,31,12,47\nx,8,55,20\ny,64,23,9\nz,17,40,38\nAll,120,130,114\nTotal,240,260,228",
    "base row": "k,a,b,c\nBase,90,95,80\nw,31,12,47\nx,8,55,20\ny,64,23,9\nz,17,40,38",
    "two tables": "k,a,b,c\nw,31,12,47\nx,8,55,20\ny,64,23,9\nz,17,40,38\n\nTable 2\nk,d,e,f\nw,1,2,3\nx,4,5,7",
}  # fmt: skip


@pytest.mark.parametrize("name", CLEAR)
def test_clear_file(name):
    reading = read(CLEAR[name])
    assert reading.frame.to_numpy().tolist() == COUNTS
    assert not questions(reading)


@pytest.mark.parametrize("name", DOUBTFUL)
def test_doubtful_file_asks_and_can_be_answered_either_way(name):
    reading = read(DOUBTFUL[name])
    assert reading.frame.to_numpy().tolist() == COUNTS
    other = read(DOUBTFUL[name], **questions(reading)[0].alternatives[0].options)
    assert other.frame.to_numpy().tolist() != COUNTS
    assert not questions(read(DOUBTFUL[name], **reading.options))


def test_labels_from_several_levels():
    assert list(read(CLEAR["nested labels"]).frame.index) == ["N / u", "N / v", "S / u", "S / v"]
    assert list(read(CLEAR["years under groups"]).frame) == ["M / 2019", "M / 2020", "F / 2019"]
    assert list(read(CLEAR["index and names"]).frame.index) == list("wxyz")
    assert list(read(CLEAR["percentage columns"]).frame) == list("abc")
    assert list(read(CLEAR["counts and percentages"]).frame.index) == list("wxyz")


def labelled(counts, rows=None):
    rows = rows or [f"site {i}" for i in range(len(counts))]
    header = ["", *(f"sp{j}" for j in range(len(counts[0])))]
    return as_text([header, *([row, *cells] for row, cells in zip(rows, counts, strict=True))])


@pytest.mark.parametrize("place", ["before", "after", "bottom"])
def test_unnamed_subtotals_are_found_by_arithmetic(place):
    counts = np.random.default_rng(1).integers(5, 400, (9, 7))
    groups = np.split(counts, [2, 6])
    sums = [group.sum(axis=0, keepdims=True) for group in groups]
    parts = {
        "before": [part for pair in zip(sums, groups, strict=True) for part in pair],
        "after": [part for pair in zip(groups, sums, strict=True) for part in pair],
        "bottom": groups + sums,
    }[place]
    whole = np.vstack([*parts, counts.sum(axis=0)])
    for table, expected in (whole, counts), (whole.T, counts.T):
        reading = read(labelled(table))
        assert reading.frame.to_numpy().tolist() == expected.tolist()
        assert not questions(reading)


def test_a_block_of_totals_under_two_header_rows():
    counts = np.random.default_rng(2).integers(5, 400, (6, 4))
    whole = np.hstack([counts, counts[:, :2] + counts[:, 2:]])
    text = ",Hommes,,Femmes,,Les deux,\n,oui,non,oui,non,oui,non\n"
    text += as_text([f"r{i}", *row] for i, row in enumerate(whole))
    assert read(text).frame.to_numpy().tolist() == counts.tolist()


@pytest.mark.slow
def test_a_sum_that_may_be_chance_is_never_dropped_without_a_question():
    assert questions(read("k,a,b\nx,1,2\ny,3,1\nz,4,3"))
    rng = np.random.default_rng(3)
    asked = 0
    for _ in range(150):
        counts = rng.poisson(rng.choice([1, 3, 10, 40]), rng.integers(3, 9, 2)) + 1
        reading = read(labelled(counts))
        asked += bool(questions(reading))
        assert questions(reading) or reading.frame.shape == counts.shape
    assert asked <= 8


@pytest.mark.parametrize("shape", [(12, 8), (40, 25), (400, 12)])
@pytest.mark.parametrize("most", [1, 5, 60])
def test_sparse_abundances_are_a_table(shape, most):
    rng = np.random.default_rng(4)
    counts = rng.integers(1, most + 1, shape) * (rng.random(shape) < 0.3)
    reading = read(labelled(counts))
    assert reading.kind == "table"
    assert reading.frame.to_numpy().sum() == counts.sum()
    assert not questions(reading)


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["1 234", "12 345,5", "7"], [1234, 12345.5, 7]),
        (["1\u202f234", "1\xa0000", "7"], [1234, 1000, 7]),
        (["1'234", "1’000.25", "7"], [1234, 1000.25, 7]),
        (["1.234.567", "1.250", "7"], [1234567, 1250, 7]),
        (["12,34,567", "1,250", "7"], [1234567, 1250, 7]),
        (["0,125", "1,250", "7"], [0.125, 1.25, 7]),
        (["1e3", "2.5E+2", "+7"], [1000, 250, 7]),
        (["€ 1.200,50", "3 €", "–"], [1200.5, 3, 0]),
    ],
)
def test_number_formats(cells, values):
    reading = read(f"k;a;b;c\nx;{';'.join(cells)}\ny;5;16;4\nz;9;2;30")
    assert reading.frame.loc["x"].tolist() == values
    assert not questions(reading)


@pytest.mark.parametrize("cell", ["n/a", "NA", "<5", "12 k", "inf", "1e999", "1,2,3", "−3", "TRUE"])
def test_a_cell_that_is_no_count_is_named(cell):
    with pytest.raises(corrlib.DataError, match=r"row 'y', column 'b' \(cell C3\)") as caught:
        read(f"k;a;b;c\nx;1;12;3\ny;5;{cell};4\nz;9;2;30")
    assert caught.value.cells == ((2, 2),)


def test_a_faulty_cell_in_the_smallest_table_is_named():
    with pytest.raises(corrlib.DataError, match="cell B2"):
        read("k,a,b\nx,oops,2\ny,3,4")


def test_mixed_decimal_marks_are_refused():
    with pytest.raises(corrlib.DataError, match="cell B4"):
        read("k;a;b\nx;1,5;2,5\ny;3,5;4\nz;1.5;7")


def test_percentages_without_a_sign_are_not_counts():
    reading = read("k,a,b,c,Total\nx,20,30,50,100\ny,33,33,33,100\nz,10,65,25,100")
    assert not reading.is_counts
    assert list(reading.frame) == list("abc")
    assert not questions(reading)


def test_subtotals_in_small_numbers_bear_each_other_out():
    reading = read("k,a,b\nA,13,6\nu,10,3\nv,3,3\nB,6,10\nw,4,8\nx,2,2\nC,18,7\ny,9,5\nz,9,2")
    assert list(reading.frame.index) == list("uvwxyz")


def test_an_independent_table_is_kept_whole():
    reading = read(labelled(np.outer([1, 2, 3], [100, 200, 300, 50])))
    assert reading.frame.shape == (3, 4)
    assert not reading.notices


def test_a_header_that_may_be_counts_with_a_typo_asks():
    assert questions(read("x,1O,22,3\nz,35,4,7\nw,6,19,30"))
    assert not questions(read("k,1,2,3+\nz,35,4,7\nw,6,19,30"))


def test_the_smallest_long_file():
    assert read("r,c,v\na,x,1\na,y,2\nb,x,3\nb,y,4").frame.to_numpy().tolist() == [[1, 2], [3, 4]]


def test_a_base_among_proportions_asks():
    reading = read("k;a;b\nBefragte;410;380\nx;0,2;0,35\ny;0,5;0,1\nz;0,7;0,4")
    assert list(reading.frame.index) == list("xyz")
    assert questions(reading)


def test_tables_side_by_side_ask():
    text = "k,a,b,,k,c,d\nx,11,25,,u,37,4\ny,52,6,,v,17,80\nz,9,31,,w,14,2"
    (question,) = questions(read(text))
    assert list(read(text, **question.alternatives[0].options).frame) == ["a", "b"]


def test_missing_cells_can_take_their_rows_with_them():
    reading = read("k,a,b\nw,1,NA\nx,5,2\ny,,4\nz,9,30", blanks="drop_rows")
    assert list(reading.frame.index) == ["x", "z"]


def test_labels_stay_as_typed():
    labels = ["NA", "007", "<b>x</b>", "=1+1", 'say "hi"', "a\nb", "1e5", "TRUE", "-"]
    counts = np.random.default_rng(5).integers(20, 90, (9, 9))
    frame = read(pd.DataFrame(counts, labels, labels).to_csv()).frame
    assert list(frame.index) == list(frame.columns) == labels


def test_repeated_labels_get_unused_names_or_are_added_up():
    text = "k,a,b\nx,1,20\nx (2),30,4\nx,5,6\ny,7,9"
    assert list(read(text).frame.index) == ["x", "x (2)", "x (3)", "y"]
    assert read(text, duplicates="sum").frame.loc["x"].tolist() == [6, 26]


def test_alternatives_build_on_earlier_ones():
    text, overrides = CLEAR["total first"], {}
    for _ in range(2):
        notice = next(n for n in read(text, **overrides).notices if "total" in n.text)
        overrides |= notice.alternatives[0].options
    assert read(text, **overrides).frame.shape == (5, 4)


def test_a_large_long_file_stays_sparse():
    rng = np.random.default_rng(6)
    rows, columns = np.divmod(rng.choice(3000 * 900, 30_000, replace=False), 900)
    counts = rng.integers(1, 9, len(rows))
    lines = ([f"d{i}", f"t{j}", n] for i, j, n in zip(rows, columns, counts, strict=True))
    reading = read("doc,term,uses\n" + as_text(lines))
    frame = reading.frame
    assert set(frame.dtypes) == {pd.SparseDtype(float, 0)}
    assert frame.sparse.to_coo().sum() == counts.sum()
    assert frame.loc[f"d{rows[7]}", f"t{columns[7]}"] == counts[7]
    assert "absent pairs are zero" in told(reading)
    assert not questions(reading)
