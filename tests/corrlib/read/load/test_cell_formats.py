"""A workbook's percentages are read as they are shown."""

import io
import zipfile

import pytest
import xlsxwriter

from ..helpers import questions, read, told
from .test_formats import ods

SHARES = {"Fresh": [0.35, 0.07, 1], "Cheap": [0.125, 0.5, 0], "Local": [0.2, 0.61, 0.44]}
SHOWN = [[35, 7, 100], [12.5, 50, 0], [20, 61, 44]]


def workbook(rows, code, *, turned=False):
    """The rows named in SHARES get the format. They are on a second sheet, from B3 on."""
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        book.add_worksheet("Empty")
        sheet, style = book.add_worksheet("A & B"), book.add_format({"num_format": code})
        for i, (label, cells) in enumerate({"": ["a", "b", "c"], **rows}.items()):
            for j, cell in enumerate([label, *cells]):
                line, column = (j, i) if turned else (i, j)
                sheet.write(line + 2, column + 1, cell, style if label in SHARES else None)
    return file.getvalue()


@pytest.mark.parametrize("code", [9, 10, "0.0%", '0.0 %;[Red]-0.0 %;"-"'])
@pytest.mark.parametrize("turned", [False, True])
def test_bases_beside_percentages_are_left_out(code, turned):
    rows = {"Asked": [412, 398, 405], "Answered": [380, 371, 399], **SHARES}
    reading = read(workbook(rows, code, turned=turned))
    assert (reading.frame.T if turned else reading.frame).to_numpy().tolist() == SHOWN
    assert not reading.is_counts
    assert "'Asked' and 'Answered'" in told(reading)


@pytest.mark.parametrize("label", ["Base", "Shoppers"])
def test_one_base_needs_no_question(label):
    reading = read(workbook({**SHARES, label: [412, 398, 405]}, 9))
    assert reading.frame.to_numpy().tolist() == SHOWN
    assert not questions(reading)


@pytest.mark.parametrize("code", ['0.0"%"', r"0.0\%", "0.00"])
def test_a_printed_sign_does_not_scale(code):
    assert read(workbook(SHARES, code)).frame.to_numpy().tolist() == list(SHARES.values())


def test_open_document():
    rows = [["", "a", "b", "c"], *([k, *v] for k, v in SHARES.items()), ["Asked", 412, 398, 405]]
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(ods(rows))) as plain, zipfile.ZipFile(file, "w") as archive:
        for name in plain.namelist():
            archive.writestr(name, plain.read(name).replace(b'"float"', b'"percentage"', 9))
    assert read(file.getvalue()).frame.to_numpy().tolist() == SHOWN
