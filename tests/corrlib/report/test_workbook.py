"""The cells of a workbook, as two independent readers see them."""

import io
import tempfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
from python_calamine import CalamineWorkbook

import corrlib
from tests import reference


@pytest.fixture(scope="module")
def report():
    return corrlib.ca(reference.table("doctorates")).report("detailed")


def workbook(report, **tables):
    return io.BytesIO(report.with_section("More", tables=tables).to_bytes("xlsx"))


def test_a_workbook_needs_no_room_on_disk(report, monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "missing"))
    assert openpyxl.load_workbook(workbook(report))["Counts"]["A2"].value == "Engineering"


def test_numbers_keep_every_digit_and_the_format_of_their_column(report):
    book = openpyxl.load_workbook(workbook(report))
    for name, pattern in ("Counts", "0"), ("Row profiles", "0.0%"), ("Expected", "0.000"):
        sheet = book[name]
        cells = list(sheet.iter_rows(min_row=2, min_col=2))
        assert [[cell.value for cell in line] for line in cells] == report.table(
            name
        ).values.tolist()
        assert {cell.number_format for line in cells for cell in line} == {pattern}
        assert sheet.freeze_panes == "B2"
        assert sheet["B1"].font.bold


def test_gaps_infinities_and_empty_tables(report):
    odd = pd.DataFrame({"a": [np.nan, np.inf, 1e-300], "b": ["", None, True]}, index=[*"xyz"])
    file = workbook(report, Odd=odd, Empty=pd.DataFrame(), Labels=odd[[]])
    # In this mode openpyxl believes the size that a sheet declares.
    book = openpyxl.load_workbook(file, read_only=True)
    assert list(book["Odd"].values)[1:] == [
        ("x", None, None),
        ("y", "#DIV/0!", None),
        ("z", 1e-300, 1),
    ]
    assert not list(book["Empty"].values)
    assert list(book["Labels"].values)[1:] == [("x",), ("y",), ("z",)]


def test_columns_of_every_type_keep_their_order(report):
    mixed = pd.DataFrame(
        {
            "text": ["a", None],
            "whole": pd.array([None, 2], dtype="Int64"),
            "kind": pd.Categorical(["=b", "c"]),
            "real": [0.5, -1e21],
        },
        index=pd.MultiIndex.from_tuples([("x", 1), ("y", 2)]),
    )
    assert list(openpyxl.load_workbook(workbook(report, Mixed=mixed))["Mixed"].values)[1:] == [
        ("x", "1", "a", None, "=b", 0.5),
        ("y", "2", None, 2, "c", -1e21),
    ]


def test_text_comes_back_exactly_as_far_as_a_cell_can_hold_it(report):
    exact = [" a ", "a\r\nb\t", "_x0041_", "_x0041_x0042_", "_x0041\0", "]]>&#65;", "😀", "007"]
    labels = pd.Index([*exact, "😀" * 20_000], dtype=object)
    file = workbook(report, Text=pd.DataFrame({"n": 1}, index=labels))
    lines = CalamineWorkbook.from_filelike(file).get_sheet_by_name("Text").to_python()
    assert [line[0] for line in lines[1:]] == [*exact, "😀" * 16_383]
