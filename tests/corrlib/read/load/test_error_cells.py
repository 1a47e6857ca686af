"""A spreadsheet's error is never a zero or a blank."""

import io
import struct
import zipfile

import pytest

import corrlib

from .. import swollen
from ..helpers import as_text, read, told
from .test_formats import ods, xlsx

# The codes are those of [MS-XLS], BErr.
ERRORS = {"#DIV/0!": 7, "#VALUE!": 15, "#REF!": 23, "#NAME?": 29, "#NUM!": 36, "#N/A": 42}


def table(error):
    return [["k", "a", "b", "c"], ["x", 31, 12, 47], ["y", 8, 55, 20], ["z", 64, 23, error]]


def ods_with_a_stored_zero(error):
    """As older versions of LibreOffice write it."""
    with zipfile.ZipFile(io.BytesIO(ods(table(0)))) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    shown = f'office:value="0"><text:p>{error}</text:p></table:table-cell>'
    parts["content.xml"] = parts["content.xml"].replace('office:value="0"/>', shown)
    return swollen.zipped(parts)


def xls(last):
    cells = [(i, j, 7.0 * i + j * j * 5 + i * j) for i in (1, 2, 3) for j in (1, 2, 3)][:-1]
    numbers = [(0x203, struct.pack("<2H2xd", *cell)) for cell in cells]
    labels = [(0, 1), (0, 2), (0, 3), (1, 0), (2, 0), (3, 0)]
    return swollen.xls(labels, records=[*numbers, last], sheets=2)


WRITERS = {
    "xlsx": lambda error: xlsx(Notes=[["Read me"]], S=table(error)),
    "ods": ods_with_a_stored_zero,
    "xls": lambda error: xls((0x205, struct.pack("<2H2x2B", 3, 3, ERRORS[error], 1))),
    "xls formula": lambda error: xls(
        (
            0x06,
            struct.pack("<2H2xBxB3xH6xH2B", 3, 3, 2, ERRORS[error], 0xFFFF, 2, 28, ERRORS[error]),
        )
    ),
    "csv": lambda error: as_text(table(error)),
}


@pytest.mark.parametrize("error", ERRORS)
@pytest.mark.parametrize("writer", WRITERS)
def test_an_error_among_the_counts_is_refused_with_its_cell(writer, error):
    with pytest.raises(corrlib.DataError, match="D4") as caught:
        read(WRITERS[writer](error))
    assert error in str(caught.value)
    assert caught.value.cells == ((3, 3),)


def test_a_sheet_is_not_given_the_errors_of_another():
    data = xlsx(Good=table(9), Bad=table("#REF!"))
    assert read(data).frame.loc["z", "c"] == 9
    with pytest.raises(corrlib.DataError, match="#REF!"):
        read(data, sheet="Bad")


@pytest.mark.parametrize("options", [{}, {"missing": ["99"]}])
def test_in_a_survey_an_error_is_a_missing_answer_and_a_notice_names_it(options):
    rows = [["pet", "home", "Pool"], *[["cat", "flat", "x"], ["dog", "house", None]] * 10]
    rows[3] = ["#REF!", "flat", "#N/A"]
    reading = read(xlsx(S=rows), **options)
    assert reading.active.isna().sum().tolist() == [1, 0, 1]
    assert "in 'pet' and 'Pool', such as #REF! in cell A4, were read as missing" in told(reading)


def test_an_error_is_no_blank_unless_it_is_listed_as_missing():
    data = xlsx(S=table("#N/A"))
    with pytest.raises(corrlib.DataError, match="spreadsheet error #N/A"):
        read(data, blanks="zero")
    assert read(data, blanks="zero", missing=["#N/A"]).frame.loc["z", "c"] == 0


def test_errors_in_long_form_or_in_a_whole_column_are_refused():
    cells = [[a, b, 3 + 7 * i + j * j] for i, a in enumerate("wxyz") for j, b in enumerate("abc")]
    cells[4][2] = "#DIV/0!"
    with pytest.raises(corrlib.DataError, match=r"#DIV/0!.*C6"):
        read(xlsx(S=[["site", "kind", "count"], *cells]), blanks="zero")
    header, *rows = table(9)
    with pytest.raises(corrlib.DataError, match=r"#REF!.*E2"):
        read(xlsx(S=[[*header, "d"], *([*row, "#REF!"] for row in rows)]))
