"""Encodings, dialects and binary formats."""

import csv
import gzip
import io
import json
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pyarrow as pa
import pyreadstat
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import corrlib
from corrlib._read.base.grid import GridBuilder
from corrlib._read.base.words import Words, encode
from corrlib._read.load import formats

from ..helpers import INPUTS, as_text, questions, read

TABLE = [["k", "a", "b", "c"], ["x", 31, 1.125, 47], ["y", 8, 55, 20], ["z", 64, 23, 9]]
COUNTS = [row[1:] for row in TABLE[1:]]
WORDS = {
    "cp1252": "Región Educación Málaga Niños Cádiz Público León",
    "cp1250": "Łódź Gdańsk Poznań Białystok żurek gołąbki śledź",
    "cp1251": "Москва Казань Омск Мужчины Женщины Кофе Вода",
    "koi8-r": "Москва Казань Омск Мужчины Женщины Кофе Вода",
    "cp1253": "Αθήνα Πάτρα Άνδρες Γυναίκες Καφές Νερό Βόλος",
    "cp1256": "القاهرة دمشق بغداد ذكور إناث قهوة عصير",
    "cp932": "緑茶 ほうじ茶 麦茶 コーヒー ソーダ 男性 女性",
    "euc_jp": "緑茶 ほうじ茶 麦茶 コーヒー ソーダ 男性 女性",
    "gbk": "北京 上海 广州 男性 女性 学生 工人",
    "utf-16-le": "Łódź Москва 緑茶 a b c d",
    "utf-16-be": "Łódź Москва 緑茶 a b c d",
    "utf-32": "Łódź Москва 緑茶 a b c d",
}


@pytest.mark.parametrize("encoding", WORDS)
def test_encodings(encoding):
    words = WORDS[encoding].split()
    rows = [["", *words[:3]], *([word, 11 + i, 40 - i, 7] for i, word in enumerate(words[3:]))]
    frame = read(as_text(rows, ";").encode(encoding)).frame
    assert [*frame.columns, *frame.index] == words


LABELS = st.text("abcéßЖ茶 ,;|\"'<.-1\t", max_size=8).map(lambda text: f"x{text}y")


@pytest.mark.slow
@settings(max_examples=100, derandomize=True, deadline=None)
@given(
    rows=st.lists(LABELS, min_size=3, max_size=8, unique=True),
    columns=st.lists(LABELS, min_size=3, max_size=6, unique=True),
    seed=st.integers(0, 1000),
    separator=st.sampled_from(",;\t|"),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    ending=st.sampled_from(["\n", "\r\n", "\r"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
    marks=st.sampled_from([("", "."), ("", ","), (",", "."), (".", ","), (" ", ","), ("'", ".")]),
    extras=st.sets(st.sampled_from(["title", "footnote", "totals"])),
)
def test_a_table_in_any_dialect_is_read_back(
    rows, columns, seed, separator, quoting, ending, encoding, marks, extras
):
    counts = np.random.default_rng(seed).integers(1, 90_000, (len(rows), len(columns))) / 10
    frame = pd.DataFrame(counts, rows, columns)
    shown = frame.copy()
    if "totals" in extras:
        shown["Σ"] = shown.sum(axis=1)
        shown.loc["Σ"] = shown.sum()
    notation = str.maketrans(dict(zip(",.", marks, strict=True)))
    lines = [["", *shown.columns]]
    lines += [[k, *(f"{n:,.1f}".translate(notation) for n in row)] for k, row in shown.iterrows()]
    lines = [["Table 1"], []] * ("title" in extras) + lines + [["A note"]] * ("footnote" in extras)
    text = io.StringIO()
    csv.writer(text, delimiter=separator, quoting=quoting, lineterminator=ending).writerows(lines)
    reading = read(text.getvalue().encode(encoding))
    pd.testing.assert_frame_equal(reading.frame, frame)
    assert not questions(reading)


@pytest.mark.parametrize(
    "write", [str, "{:04}".format, lambda n: f"{n / 7:.{n % 5}f}", lambda n: f"{n:,}" * int(n > 9)]
)
@pytest.mark.parametrize("high", [300, 10**5])
def test_encoding_a_column_of_digits_loses_nothing(write, high):
    cells = pa.array([write(n) for n in np.random.default_rng(0).integers(0, high, 6000)])
    (words, codes), expected = encode(cells), Words.of(cells)
    assert words.text.take(codes).equals(cells)
    np.testing.assert_array_equal(words.forms[codes], expected.forms)
    np.testing.assert_array_equal(words.values[codes], expected.values)


def test_errors_in_a_large_file_name_the_right_line():
    lines = ["Title", "", "k,a,b", *(f"r{i},{i % 89 + 20},{i % 97 + 20}" for i in range(30_000))]
    lines[25_000] = "r,1,-2"
    with pytest.raises(corrlib.DataError, match="C25001"):
        read("\n".join(lines))
    lines[20_000] = "r,s,1,2"
    with pytest.raises(corrlib.DataError, match="Line 20001"):
        read("\n".join(lines))


def xlsx(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def ods(rows, after=""):
    def cell(value):
        if isinstance(value, str):
            text = f"<text:p>{value}</text:p>"
            return f'<table:table-cell office:value-type="string">{text}</table:table-cell>'
        return f'<table:table-cell office:value-type="float" office:value="{value}"/>'

    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="S">{body}{after}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return file.getvalue()


def xls():
    """TABLE, as written by xlwt 1.3."""
    return (INPUTS.parent / "table.xls").read_bytes()


def parquet():
    return pd.DataFrame(TABLE[1:], columns=TABLE[0]).set_index("k").to_parquet()


@pytest.mark.parametrize("write", [lambda: xlsx(S=TABLE), lambda: ods(TABLE), xls, parquet])
def test_stored_numbers_need_no_guess_about_the_decimal_mark(write):
    reading = read(write())
    assert reading.frame.to_numpy().tolist() == COUNTS
    assert list(reading.frame.index) == list("xyz")
    assert not questions(reading)


def test_gzip():
    assert read(gzip.compress(as_text(TABLE).encode())).frame.to_numpy().tolist() == COUNTS


def test_two_sheets_of_data_ask():
    data = xlsx(First=TABLE, Second=TABLE[:3])
    (question,) = questions(read(data))
    assert len(read(data, **question.alternatives[0].options).frame) == 2
    assert corrlib.preview(io.BytesIO(data)).sheets == ("First", "Second")
    with pytest.raises(corrlib.DataError, match="no sheet 'Third'"):
        read(data, sheet="Third")


def test_a_long_sheet_is_read_to_its_end():
    rows = [[None], TABLE[0], *([f"r{i}", i % 7 + 20, i % 11 + 20, 30] for i in range(300))]
    assert len(read(xlsx(S=rows)).frame) == 300


def test_a_far_off_cell_is_refused_before_the_sheet_is_loaded():
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(file := io.BytesIO())
    repeated = (
        '<table:table-row table:number-rows-repeated="1000000"><table:table-cell '
        'table:number-columns-repeated="16000" office:value-type="float" office:value="1"/>'
        "</table:table-row>"
    )
    for data in file.getvalue(), ods(TABLE, repeated):
        with pytest.raises(corrlib.DataError, match="max_sheet_cells"):
            read(data)


@pytest.mark.parametrize("write", [pyreadstat.write_sav, pyreadstat.write_dta])
def test_value_labels_replace_codes_in_their_order(write, tmp_path):
    rng = np.random.default_rng(0)
    frame = pd.DataFrame({"q1": rng.integers(1, 4, 30), "q2": rng.integers(1, 3, 30)}, dtype=float)
    frame["income"] = rng.integers(1000, 9000, 30) / 8
    frame.loc[4, "q1"] = np.nan
    labels = {"q1": {1: "Zero", 2: "Some", 3: "Many"}, "q2": {1: "Sí", 2: "No"}}
    write(frame, str(tmp_path / "data"), variable_value_labels=labels)
    reading = corrlib.read(tmp_path / "data")
    assert list(reading.active["q1"].cat.categories) == ["Zero", "Some", "Many"]
    assert reading.active["q2"].tolist() == frame["q2"].map(labels["q2"]).tolist()
    assert reading.active["q1"].isna().sum() == 1
    assert reading.frame["income"].tolist() == frame["income"].tolist()
    with pytest.raises(corrlib.DataError, match="damaged"):
        read((tmp_path / "data").read_bytes()[:300])


def test_parquet_keeps_the_order_of_categories():
    sizes = pd.Categorical(["S", "L", "M", "L"] * 5, ["S", "M", "L"])
    reading = read(pd.DataFrame({"size": sizes, "ok": [True, False] * 10}).to_parquet())
    assert list(reading.active["size"].cat.categories) == ["S", "M", "L"]


@pytest.mark.parametrize("write", [lambda: xlsx(S=TABLE), lambda: ods(TABLE), xls, parquet])
def test_a_truncated_file_gets_a_plain_message(write):
    data = write()
    with pytest.raises(corrlib.DataError, match="damaged"):
        read(data[: len(data) // 2])


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_a_new_format_takes_a_loader_and_one_line(pack, monkeypatch):
    def load_json(data, guesses, budget):
        rows, builder = json.loads(data), GridBuilder(budget)
        builder.add_rows(range(len(rows)), rows)
        return builder.build()

    data = pack(json.dumps(TABLE, indent=1).encode())
    with pytest.raises(corrlib.DataError, match="The file is JSON"):
        read(data)
    line = (lambda start: start.startswith(b"["), load_json)
    monkeypatch.setattr(formats, "FORMATS", [*formats.FORMATS, line])
    assert read(data).frame.to_numpy().tolist() == COUNTS


@pytest.mark.parametrize(("cell", "missing"), [("NA", 1), ('"NA"', 0)])
def test_r_puts_every_text_in_quotes_but_a_missing_value(cell, missing):
    rows = [['"pet"', '"region"'], *[['"cat"', '"EU"'], ['"dog"', '"Asia"']] * 10, ['"cat"', cell]]
    assert read(as_text(rows)).active["region"].isna().sum() == missing


def test_the_line_numbers_of_write_table_are_not_joined_to_the_labels():
    lines = ['"k" "a" "b" "c"', '"1" "x" 31 12 47', '"2" "y" 8 55 20', '"3" "z" 64 23 9']
    assert list(read("\n".join(lines)).frame.index) == list("xyz")
