"""A small file that stands for a great deal is refused before it is unpacked or loaded."""

import gzip
import io
import struct
import zipfile

import numpy as np
import openpyxl
import pyarrow as pa
import pytest

import corrlib
from corrlib._read.base import memory_budget
from corrlib._read.load import gzipped, parquet, typed_columns
from corrlib._read.load.workbooks import workbook, xls_size

from .. import swollen
from ..helpers import as_text, read

COUNTS = [row[1:] for row in swollen.TABLE[1:]]
TEXT = as_text(swollen.TABLE).encode()
SHARED = '<row><c t="s"><v>0</v></c></row>'
LONG = "w" * 30_000


@pytest.fixture
def unpacked(monkeypatch):
    """The sizes of all that is read from gzip and zip files."""
    sizes = []

    def watch(kind):
        def counted(self, *size, read=kind.read):
            chunk = read(self, *size)
            sizes.append(len(chunk))
            return chunk

        monkeypatch.setattr(kind, "read", counted)

    watch(gzip.GzipFile)
    watch(zipfile.ZipExtFile)
    return sizes


@pytest.mark.slow
@pytest.mark.parametrize(
    ("piece", "cause"),
    [
        (b"1," * 999 + b"1\n", "cells on .* lines"),
        (b"ab,", "max_columns"),
        (b"a", "Unpack it first"),
        (b"\n", "Unpack it first"),
        (("1;" * 999 + "1\r\n").encode("utf-16-le"), "cells on .* lines"),
    ],
    ids=["cells", "one line", "one cell", "blank lines", "UTF-16"],
)
def test_gzip_is_refused_long_before_its_end(piece, cause, unpacked):
    with pytest.raises(corrlib.DataError, match=cause):
        read(swollen.gzipped(piece, 600))
    assert sum(unpacked) < 600e6 / 5


def test_cells_are_counted_while_unpacking_but_not_inside_quotes(unpacked):
    data = swollen.gzipped(b'"a,b,c,d,e,f";"g;h;i;j"\n' * 2, 6, b"one;two\n")
    with pytest.raises(corrlib.DataError, match="max_cells"):
        read(data, limits=corrlib.Limits(max_cells=100_000))
    assert sum(unpacked) < 3e6
    assert corrlib.preview(io.BytesIO(data), limits=corrlib.Limits(max_cells=500_000)).shape[1] == 2


@pytest.mark.slow
def test_a_real_table_is_read_beyond_the_allowance_for_any_file(monkeypatch):
    monkeypatch.setattr(memory_budget, "FLOOR", 10**6)
    monkeypatch.setattr(gzipped, "_KEPT_BYTES", 2**20)
    counts = np.random.default_rng(0).poisson(0.02, (1500, 800))
    rows = [[f"r{i}", *row] for i, row in enumerate(counts.tolist())]
    data = gzip.compress(as_text([["", *(f"c{j}" for j in range(800))], *rows]).encode(), 6)
    assert memory_budget.cost(cells=counts.size) > corrlib.Limits().max_expansion * len(data)
    assert np.array_equal(read(data).frame, counts)


def test_the_allowance_can_be_raised(monkeypatch):
    monkeypatch.setattr(memory_budget, "FLOOR", 10**5)
    data = swollen.xlsx(swollen.far_cell("J", 1000))
    with pytest.raises(corrlib.DataError, match="max_expansion"):
        read(data)
    assert read(data, limits=corrlib.Limits(max_expansion=10**4)).frame.shape == (3, 3)


WORKBOOKS = {
    "xlsx far": (lambda: swollen.xlsx(swollen.far_cell("J", 999_999)), "'S0' .* cell J999999"),
    "xlsx corner": (
        lambda: swollen.xlsx(swollen.far_cell("XFD", 9) + swollen.far_cell("A", 600)),
        "cell A600 and across to cell XFD9",
    ),
    "xlsx no address": (lambda: swollen.xlsx('<row r="999999"><c><v>1</v></c></row>'), "A999999"),
    "xlsx shared": (lambda: swollen.xlsx(SHARED * 2000, strings=[LONG]), "deal of text"),
    "xlsx shared, usual": (
        lambda: swollen.xlsx('<c r="A9" t="s"><v>1</v></c>' * 2000, strings=["", LONG]),
        "deal of text",
    ),
    "xlsx strings": (lambda: swollen.xlsx(strings=[LONG] * 1200), "deal of text"),
    "ods far": (lambda: swollen.ods(down=999_996, across=8), "'S0' .* cell J999999"),
    "ods repeats": (lambda: swollen.ods(rows=9000, columns=1000), "max_expansion"),
    "ods text": (lambda: swollen.ods(rows=200, columns=100, text=LONG), "deal of text"),
    "ods spaces": (lambda: swollen.ods(text='<text:s text:c="900000000"/>'), "deal of text"),
    "ods sheets": (lambda: swollen.ods(down=50_000, across=8, sheets=9), "Sheet 'S2'"),
    "xls far": (lambda: swollen.xls([(0, 0), (65_535, 99)]), "cell CV65536"),
    "xls shared": (lambda: swollen.xls([(i, 0) for i in range(2000)], text=LONG), "deal of text"),
    "xls sheets": (lambda: swollen.xls([(0, 0), (65_535, 9)], sheets=9), "cell J65536"),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", WORKBOOKS)
def test_a_workbook_is_refused_before_it_is_loaded(name, monkeypatch, unpacked):
    make, cause = WORKBOOKS[name]
    monkeypatch.delattr(workbook, "CalamineWorkbook")
    with pytest.raises(corrlib.DataError, match=cause):
        read(make())
    assert sum(unpacked) < 1e6


def test_a_stray_cell_on_another_sheet_and_far_formatting_do_no_harm():
    book = openpyxl.Workbook()
    for row in swollen.TABLE:
        book.active.append(row)
    book.active["J999999"].number_format = "0.0"
    book.create_sheet("Notes")["J999999"] = 1
    book.save(file := io.BytesIO())
    assert read(file.getvalue(), sheet="Sheet").frame.to_numpy().tolist() == COUNTS


def test_strings_of_an_xls_file_are_followed_from_block_to_block():
    formatted = struct.pack("<HBH", 2, 8, 1) + b"ab" + bytes(4)
    first = bytes(8) + formatted + struct.pack("<HB", 5, 0) + b"abc"
    second = b"\1" + "жж".encode("utf-16-le") + struct.pack("<HB", 1, 0) + b"a"
    third = struct.pack("<HB", 3, 0) + b"abc"
    assert xls_size._string_lengths([first, second, third]) == [2, 5, 1, 3]


@pytest.mark.slow
@pytest.mark.parametrize(
    "column",
    [
        lambda: np.ones(2_000_000, np.int8),
        lambda: swollen.one_list(pa.array(np.ones(2_000_000, np.int8))),
        lambda: swollen.repeated(pa.array([LONG.encode()], pa.binary(len(LONG))), 2000),
    ],
    ids=["runs", "a long list", "fixed length"],
)
def test_parquet_is_refused_by_what_it_says_of_itself(column, monkeypatch):
    data = swollen.parquet(column())
    monkeypatch.delattr(parquet.pq, "ParquetFile")
    with pytest.raises(corrlib.DataError, match="max_expansion"):
        read(data)


@pytest.mark.parametrize(
    "make",
    [
        lambda: swollen.parquet(swollen.repeated([LONG], 2000)),
        lambda: swollen.parquet(swollen.one_list(swollen.repeated([LONG], 2000))),
        lambda: swollen.stata(LONG, 2000),
    ],
    ids=["Parquet", "Parquet list", "Stata"],
)
def test_a_text_that_is_stored_once_is_not_written_out(make, monkeypatch):
    monkeypatch.delattr(typed_columns, "GridBuilder")
    with pytest.raises(corrlib.DataError, match="deal of text"):
        read(make())


def test_lists_of_texts_in_parquet_are_read():
    data = swollen.parquet(pa.array([["a", "b"], ["c"], None] * 9))
    assert corrlib.preview(io.BytesIO(data)).cells[1:4] == (("a;b",) * 2, ("c",) * 2, ("",) * 2)


@pytest.mark.parametrize(
    "data",
    [TEXT * 500 + b"1," * 40_000, (b"1," * 20_000 + b"1\n") * 9 + b"\n" * 4000],
    ids=["one wide line", "blank lines"],
)
def test_ragged_text_is_not_filled_up(data):
    with pytest.raises(corrlib.DataError, match=r"the widest has [24]0,001 cells"):
        read(data)


@pytest.mark.parametrize(
    ("kind", "lines", "cause"),
    [
        ("long", [[f"d{i // 2}", f"t{i}", i % 7 + 1] for i in range(3000)], "3,000 columns"),
        ("cases", [["a"] * 500, ["b"] * 500] * 2, "500 variables"),
        ("table", [["x", 1, 2], ["y", 4, 1]] * 4000, "rows in a small file"),
    ],
)
def test_what_is_made_of_the_cells_counts_too(kind, lines, cause, monkeypatch):
    monkeypatch.setattr(memory_budget, "FLOOR", 10**6)
    monkeypatch.setattr(memory_budget, "PER_FILLED_CELL", 1)
    with pytest.raises(corrlib.DataError, match=cause):
        read(as_text(lines), kind=kind, limits=corrlib.Limits(max_expansion=1))
