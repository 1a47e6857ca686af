"""The C module splits any text as the csv module does, and classifies numbers as Python does."""

import csv
import io
from decimal import Decimal

import numpy as np
import pyarrow as pa
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from corrlib import Limits
from corrlib._read.base.memory_budget import Budget
from corrlib._read.base.words import Words
from corrlib._read.load.text import scanning

scanner = pytest.importorskip(
    "corrlib._read.base._scanner", reason="installed without a C compiler"
)

PIECES = [*',,,;;""\n\n\r .-+e0019', "\r\n", "250", "e-07", "é", "word", "x" * 23, "1234567890"]
BUDGET = Budget(Limits(), 0)


def assert_same_as_csv(text, separator):
    # An open quote swallows the added last line.
    lines = [*io.StringIO(text, newline=""), "\0" + separator]
    *rows, last = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    width = max([1, *map(len, rows)])
    grid = scanning.scan(text.encode(), separator, width, BUDGET)
    if last != ["\0", ""]:
        assert grid is None
        return
    assert grid.widths.tolist() == [len(row) for row in rows]
    cells = [cell for row in rows for cell in row + [""] * (width - len(row))]
    expected, found = Words.of(pa.array(cells)), grid.words.take(grid.codes.ravel())
    assert found.text.to_pylist() == expected.text.to_pylist()
    assert found.forms.tolist() == expected.forms.tolist()
    np.testing.assert_array_equal(found.values, expected.values)


@pytest.mark.slow
@settings(max_examples=500, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from(PIECES), min_size=1, max_size=60), st.sampled_from(",,,;.-+"))
def test_any_text(pieces, separator):
    assert_same_as_csv("".join(pieces), separator)


@pytest.mark.slow
@pytest.mark.parametrize("quote", ["", '"'])
@pytest.mark.parametrize("mark", ".,")
def test_numbers_are_the_nearest_floats(mark, quote):
    rng = np.random.default_rng(0)
    numbers = rng.normal(size=300) * 10.0 ** rng.integers(-6, 18, 300)
    styles = [f".{digits}{kind}" for digits in (0, 1, 2, 3, 9, 14, 17, 40) for kind in "fe"]
    cells = [format(number, style) for number in numbers for style in styles]
    text = "\n".join(f"{quote}{cell.replace('.', mark)}{quote}" for cell in cells)
    assert_same_as_csv(text, ";")
    grid = scanning.scan(text.encode(), ";", 1, BUDGET)
    assert grid.words.values[grid.codes[:, 0]].tolist() == list(map(float, cells))


def test_numbers_of_up_to_twenty_digits_are_not_rounded_twice():
    numbers = np.random.default_rng(0).uniform(0, 10, 20_000)
    # Next to the middle between two floats, a second rounding would go the wrong way.
    middles = [(Decimal(x) + Decimal(np.nextafter(x, 10))) / 2 for x in numbers.tolist()]
    cells = [f"{middle:.{15 + i % 5}f}" for i, middle in enumerate(middles)]
    grid = scanning.scan("\n".join(cells).encode(), ",", 1, BUDGET)
    assert grid.words.values[grid.codes[:, 0]].tolist() == list(map(float, cells))


@pytest.mark.slow
def test_more_texts_than_the_cache_holds():
    numbers = np.random.default_rng(0).integers(0, 400_000, 600_000)
    assert_same_as_csv("\n".join(f"t{number}" for number in numbers), ",")


@pytest.mark.parametrize(
    "text", ["a,b\nc,d,e\n", "a," + "x" * 131_073, f'a,"{"x" * 131_073}"'], ids=len
)
def test_a_wide_line_or_a_huge_cell_is_left_to_the_parser(text):
    assert scanning.scan(text.encode(), ",", 2, BUDGET) is None


def test_too_many_cells_are_not_scanned():
    assert scanning.scan(b"a,b\n" * 6, ",", 2, Budget(Limits(max_cells=12), 0))
    assert scanning.scan(b"a,b\n" * 6, ",", 2, Budget(Limits(max_cells=11), 0)) is None


@pytest.mark.parametrize("short", [0, 2, 3, 4, 5, 6, 7])
def test_an_array_that_is_too_small_is_refused(short):
    sizes = [(2, "i4"), (1, "i4"), (5, "u1"), (3, "i4"), (5, "u1"), (3, "i4"), (2, "f8"), (2, "u1")]

    def scan(short):
        arrays = [np.zeros(size - (i == short), kind) for i, (size, kind) in enumerate(sizes)]
        return scanner.scan(b"a,1.5", ",", 100, 0, 2, *arrays)

    assert scan(None) == (1, 1, 1)
    with pytest.raises(ValueError, match="too small"):
        scan(short)


def test_codes_and_edges_out_of_range_are_refused():
    for codes, room in ([0, 3], 3), ([-1], 3), ([0, 1], 1):
        with pytest.raises(ValueError, match="too small"):
            scanner.first_uses(np.int32(codes), np.zeros(3, bool), np.zeros(room, np.intp))
    for edges in [0, 4], [-1, 2], [2, 1], [0]:
        with pytest.raises(ValueError, match="too small"):
            scanner.hash_with_places(np.int32(edges), b"abc", 1, np.zeros(1, np.uint64))
