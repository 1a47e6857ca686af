"""Adds the rows of tables to a workbook in which XlsxWriter has written all the rest.

XlsxWriter makes several calls for each cell, which is too slow for large tables.
"""

import io
import math
import re
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from html import escape
from typing import NamedTuple

from .._labels import as_label

# Excel's limit for a cell, in units of UTF-16.
_LONGEST_TEXT = 32_767
# What XML cannot carry is spelled _xHHHH_. So is an underscore that would begin such a spelling.
_TO_SPELL = re.compile("[\0-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")
# A sheet with more cells may pass 2 GB, and need ZIP64, which older programs cannot open.
_MOST_CELLS_WITHOUT_ZIP64 = 20_000_000


class Rows(NamedTuple):
    """What goes under a sheet's head."""

    lines: Iterable[Sequence[object]]
    height: int
    #: For each column, the number of its format in the workbook.
    formats: Sequence[int]


def with_rows(workbook: bytes, sheets: Mapping[int, Rows]) -> bytes:
    """The workbook with rows added to its sheets, which count from 0."""
    members = {f"xl/worksheets/sheet{at + 1}.xml": rows for at, rows in sheets.items()}
    file = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook)) as source,
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target,
    ):
        for name in source.namelist():
            if (rows := members.get(name)) is None:
                target.writestr(name, source.read(name))
                continue
            is_huge = rows.height * len(rows.formats) > _MOST_CELLS_WITHOUT_ZIP64
            member = target.open(name, "w", force_zip64=is_huge)
            with io.TextIOWrapper(member, encoding="utf-8", newline="") as text:
                text.writelines(_sheet(source.read(name).decode(), rows))
    return file.getvalue()


def _sheet(xml: str, rows: Rows) -> Iterator[str]:
    from xlsxwriter.utility import xl_col_to_name

    letters = [xl_col_to_name(at) for at in range(len(rows.formats))]
    xml = re.sub("<dimension [^>]*>", f'<dimension ref="A1:{letters[-1]}{rows.height + 1}"/>', xml)
    before, after = xml.replace("<sheetData/>", "<sheetData></sheetData>").split("</sheetData>")
    yield before
    openings = [
        f'<c s="{format}" r="{letter}' for format, letter in zip(rows.formats, letters, strict=True)
    ]
    for row, line in enumerate(rows.lines, start=2):
        number = str(row)
        # Nearly every cell is a plain number, which is spared the call.
        cells = [
            f'{opening}{number}"><v>{value!r}</v></c>'
            if type(value) is float and math.isfinite(value)
            else f'{opening}{number}"{_content(value)}</c>'
            for opening, value in zip(openings, line, strict=True)
            if value is not None
        ]
        yield f'<row r="{number}">{"".join(cells)}</row>'
    yield f"</sheetData>{after}"


def _content(value: object) -> str:
    """A cell from its type to its value. Text is never taken for a formula or a link."""
    if not isinstance(value, (float, int)):
        text = _text(as_label(value))
        return f' t="inlineStr"><is><t xml:space="preserve">{text}</t></is>' if text else ">"
    if math.isinf(value):
        return ' t="e"><v>#DIV/0!</v>'
    return f"><v>{float(value)!r}</v>"


def _text(text: str) -> str:
    if not text.isascii() or len(text) > _LONGEST_TEXT:
        units = text.encode("utf-16-le", errors="replace")[: 2 * _LONGEST_TEXT]
        text = units.decode("utf-16-le", errors="ignore")
    return escape(_TO_SPELL.sub(lambda found: f"_x{ord(found[0]):04X}_", text), quote=False)
