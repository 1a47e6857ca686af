"""Any valid Parquet file is read, or refused in our words."""

import datetime
import io
import uuid
from decimal import Decimal

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import corrlib

from ..helpers import read

ID = uuid.UUID("c9bf9e57-1685-4c89-bafb-ff5af830be8a")
DAY = datetime.datetime(2024, 3, 1, 9, 30)
NUMBERS = [getattr(pa, f"{sign}int{bits}")() for sign in ("", "u") for bits in (8, 16, 32, 64)]
DECIMALS = [pa.decimal32(4, 2), pa.decimal64(4, 2), pa.decimal128(4, 2), pa.decimal256(60, 2)]
LISTS = [pa.list_, pa.large_list, pa.list_view, pa.large_list_view, lambda kind: pa.list_(kind, 2)]
# A type, a value, and the text of its cell.
CELLS = [
    *((kind, 7, "7") for kind in NUMBERS),
    *((kind, 1.5, "1.5") for kind in (pa.float16(), pa.float32(), pa.float64())),
    *((kind, Decimal("1.25"), "1.25") for kind in DECIMALS),
    *((kind, "é", "é") for kind in (pa.string(), pa.large_string(), pa.string_view())),
    *((kind, b"ab", "ab") for kind in (pa.binary(), pa.large_binary(), pa.binary_view())),
    *((kind(pa.string()), ["a", "b"], "a;b") for kind in LISTS),
    (pa.float64(), float("inf"), "inf"),
    (pa.null(), None, ""),
    (pa.bool_(), True, "true"),
    (pa.binary(), b"\xff\0", "ff00"),
    (pa.binary(2), b"\xff\0", "ff00"),
    (pa.uuid(), ID.bytes, str(ID)),
    (pa.json_(), "[1]", "[1]"),
    (pa.bool8(), 1, "1"),
    (pa.date32(), DAY.date(), "2024-03-01"),
    (pa.date64(), DAY.date(), "2024-03-01"),
    (pa.time32("ms"), DAY.time(), "09:30:00.000"),
    (pa.time64("ns"), DAY.time(), "09:30:00.000000000"),
    (pa.timestamp("ms"), DAY, "2024-03-01 09:30:00.000"),
    (pa.timestamp("ms", "UTC"), DAY, "2024-03-01 09:30:00.000Z"),
    (pa.duration("s"), 90, "90"),
    (pa.dictionary(pa.int8(), pa.string()), "a", "a"),
    (pa.dictionary(pa.int8(), pa.int64()), 7, "7"),
    (pa.dictionary(pa.int8(), pa.binary()), b"\xff", "ff"),
    (pa.list_(pa.binary()), [b"\xff", b"a"], "ff;a"),
    (pa.list_(pa.list_(pa.int8())), [[1, 2], [3]], "1;2;3"),
    (pa.list_(pa.struct({"a": pa.string()})), [{"a": "b"}], "{'a': 'b'}"),
    (pa.struct({"a": pa.int8(), "b": pa.string()}), {"a": 1, "b": "c"}, "{'a': 1, 'b': 'c'}"),
    (pa.map_(pa.string(), pa.int8()), [("a", 1)], "('a', 1)"),
    (pa.fixed_shape_tensor(pa.int8(), [2]), [1, 2], "1;2"),
]
ANSWERS = {"pet": ["cat", "dog", "dog"] * 8, "home": ["flat", "house"] * 12}


def written(table, **options):
    pq.write_table(table, file := io.BytesIO(), **options)
    return file.getvalue()


@pytest.mark.parametrize("groups", [{}, {"row_group_size": 5}])
@pytest.mark.parametrize(("kind", "value", "text"), CELLS, ids=lambda part: str(part)[:30])
def test_a_column_of_any_type_is_read(kind, value, text, groups):
    is_fixed_list = "fixed_size_list" in str(getattr(kind, "storage_type", kind))
    gap, blank = (value, text) if is_fixed_list else (None, "")
    data = written(pa.table({**ANSWERS, "x": pa.array([value, gap] * 12, kind)}), **groups)
    cells = corrlib.preview(io.BytesIO(data)).cells
    assert [line[2] for line in cells[1:]] == [text, blank] * 12
    assert read(data).active["pet"].tolist() == ANSWERS["pet"]


@pytest.mark.parametrize(
    "metadata",
    [
        "not JSON",
        "null",
        "[]",
        "{}",
        '{"index_columns": 3}',
        '{"index_columns": [["a"], {}, null, "absent"]}',
        '{"index_columns": [{"name": "a", "start": "x", "step": null}]}',
    ],
)
def test_odd_notes_from_pandas_are_passed_over(metadata):
    data = written(pa.table(ANSWERS).replace_schema_metadata({"pandas": metadata}))
    assert list(read(data).active) == ["pet", "home"]


@pytest.mark.parametrize(
    ("index", "labels"),
    [
        (pd.RangeIndex(2000, 2015, 5), ["2000", "2005", "2010"]),
        (pd.RangeIndex(1, 4, name="Site"), ["1", "2", "3"]),
        (pd.MultiIndex.from_arrays([list("aab"), list("xyx")]), ["a / x", "a / y", "b / x"]),
    ],
)
def test_any_index_gives_the_row_labels(index, labels):
    frame = pd.DataFrame({"Oak": [31, 8, 64], "Ash": [12, 55, 23], "Yew": [47, 20, 9]}, index)
    assert list(read(frame.to_parquet()).frame.index) == labels


@pytest.mark.parametrize(
    "table",
    [
        pa.table({}),
        pa.table({"a": pa.array([], pa.string()), "b": pa.array([], pa.int8())}),
        pa.table({"a": pa.nulls(3), "b": pa.nulls(3)}),
        pa.table({"a": pa.array([[2**62]] * 3, pa.list_(pa.timestamp("ms")))}),
        pa.table({"a": pa.array([1] * 3, pa.timestamp("ms", "No/Where"))}),
    ],
)
def test_a_valid_file_without_a_table_is_not_called_damaged(table):
    with pytest.raises(corrlib.DataError, match=r"no table|no rows|is empty|cannot be read"):
        read(written(table))
