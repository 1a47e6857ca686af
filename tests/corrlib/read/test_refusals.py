"""Bad files, bad options and limits."""

import gzip
import io
import random

import pytest

import corrlib

from .helpers import EXPECTED, INPUTS, read

PLAIN = (INPUTS / "plain.csv").read_bytes()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \r\n", "empty"),
        (b",,\n,,\n", "empty"),
        (bytes(range(256)) * 4, "binary"),
        (b"%PDF-1.7 ...", "PDF"),
        (b"<html><table>", "web page"),
        (b"k,a,b\n", "no table|two rows"),
        (b"k,a,b\nx,1,2\n", "only one row"),
        (b"k,a,b\nx,0,0\ny,0,0\n", "zero"),
        (b"Dear reader,\nthis is a letter.\nGoodbye\n", "no table"),
        (PLAIN.strip()[:-6], "Line 6 .* cut short"),
        (b'k,a,b\nx,1,2\n"y,3,4\nz,5,6\n', "Line 3 .* quotation mark"),
        ("k,a,b\né,1,2\nè,3,9\nà,5,6\nç".encode()[:-1], "Line 5 .* utf-8"),
    ],
)
def test_bad_files(content, cause):
    with pytest.raises(corrlib.DataError, match=cause):
        read(content)


@pytest.mark.parametrize(
    "option",
    [
        {"encoding": "klingon"},
        {"encoding": "zip"},
        {"separator": ",,"},
        {"decimal": ";"},
        {"header_rows": -1},
        {"header_rows": "2"},
        {"label_columns": True},
        {"kind": ["table"]},
        {"keep_rows": 3},
        {"limits": {"max_bytes": 1}},
        {"seperator": ";"},
    ],
)
def test_bad_options_are_named(option):
    with pytest.raises(corrlib.DataError, match=next(iter(option))):
        read(PLAIN, **option)


@pytest.mark.parametrize(
    ("name", "limit"),
    [
        ("plain.csv", "max_bytes"),
        ("plain.csv", "max_cells"),
        ("plain.csv", "max_columns"),
        ("plain.csv", "max_categories"),
        ("plain.csv", "max_label_length"),
        ("long_format.csv", "max_categories"),
        ("google_forms.csv", "max_categories"),
        ("google_forms.csv", "max_label_length"),
        ("excel_pivot.xlsx", "max_unpacked_bytes"),
        ("excel_pivot.xlsx", "max_sheet_cells"),
    ],
)
def test_a_limit_is_named(name, limit):
    with pytest.raises(corrlib.DataError, match=f"limit of 3.*{limit}"):
        corrlib.read(INPUTS / name, limits=corrlib.Limits(**{limit: 3}))


@pytest.mark.parametrize(
    ("text", "cell"),
    [
        (",a,b\nx,3,9\n{},5,1\nz,4,4\n", (2, 0)),
        (",a,{}\nx,3,9\ny,5,1\nz,4,4\n", (0, 2)),
        ("pet,{}\n" + "cat,flat\ndog,house\n" * 9, (0, 1)),
        ("pet,home\n" + "cat,flat\ndog,{0}\n" * 9, (2, 1)),
    ],
)
def test_a_label_that_is_too_long_is_marked(text, cell):
    with pytest.raises(corrlib.DataError, match="max_label_length") as refusal:
        read(text.format("w" * 1001))
    assert refusal.value.cells == (cell,)


def test_compressed_text_is_measured_unpacked():
    with pytest.raises(corrlib.DataError, match="max_unpacked_bytes"):
        read(gzip.compress(b"0," * 10**6), limits=corrlib.Limits(max_unpacked_bytes=10**5))


def test_a_file_can_be_read_again():
    file = io.BytesIO(PLAIN)
    assert corrlib.read(file).frame.equals(corrlib.read(file).frame)


def test_the_preview_is_bounded_and_shows_what_read_refuses():
    data = ("x," * 99 + "x\n").encode() * 500 + b'"\xff'
    shown = corrlib.preview(io.BytesIO(data), include=[(300, 70), (9999, 0)], encoding="utf-8")
    assert shown.lines == (*range(50), 299, 300, 301)
    assert shown.columns == (*range(30), 70)
    assert shown.shape == (501, 100)
    assert shown.options == {"encoding": "utf-8", "separator": ","}


OVERRIDES = {
    "kind": ["table", "long", "cases"],
    "separator": [",", ";", " "],
    "decimal": [",", "."],
    "header_rows": [0, 1, 2, 99],
    "label_columns": [0, 1, 2, 99],
    "skip_rows": [0, 1, 4, 99],
    "skip_footer": [0, 3, 99],
    "drop_rows": [[1], list(range(99))],
    "drop_columns": [[1], list(range(99))],
    "keep_columns": [[0, 1]],
    "blanks": ["zero", "drop_rows", "drop_columns"],
    "duplicates": ["sum", "first"],
    "count_column": [0, 2],
    "missing": [["1", "NA"]],
    "weight": ["q1", False],
    "active": [[], ["id"]],
    "split_answers": [True],
}


def damaged(rng):
    """A sample file with a few random edits, and random overrides."""
    data = bytearray((INPUTS / rng.choice(list(EXPECTED))).read_bytes())
    for _ in range(rng.randrange(4)):
        start = rng.randrange(len(data) + 1)
        patch = rng.choice([b"", b",", b"\n", b'"', b"-", b"%", b"0", b".", b";", b"\xe9", b" "])
        data[start : start + rng.choice([0, 1, 5, 40, 9999])] = patch
    names = rng.sample(list(OVERRIDES), rng.randrange(4))
    return bytes(data), {name: rng.choice(OVERRIDES[name]) for name in names}


@pytest.mark.slow
@pytest.mark.filterwarnings("error")
def test_damaged_files_and_odd_overrides_give_a_sound_reading_or_a_data_error():
    rng = random.Random(0)
    for _ in range(400):
        data, overrides = damaged(rng)
        try:
            reading = read(data, **overrides)
        except corrlib.DataError:
            continue
        assert reading.frame.index.is_unique
        assert reading.frame.columns.is_unique
        active = reading.frame.drop(index=reading.supplementary_rows)
        assert reading.kind == "cases" or (active.to_numpy() >= 0).all()
