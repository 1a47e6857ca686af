"""Adds the rows of tables to a workbook in which XlsxWriter has written all the rest.

XlsxWriter makes several calls for each cell, which is too slow for large tables. Here Arrow
spells the numbers and joins the cells, a block of rows at a time.
"""

import io
import math
import re
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from html import escape
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from ..._core.labels import Floats, as_label

# Excel's limit for a cell, in units of UTF-16.
_LONGEST_TEXT = 32_767
# What XML cannot carry is spelled _xHHHH_. So is an underscore that would begin such a spelling.
_TO_SPELL = re.compile("[\0-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")
# A sheet with more cells may pass 2 GB, and need ZIP64, which older programs cannot open.
_MOST_CELLS_WITHOUT_ZIP64 = 20_000_000
_INFINITY = ' t="e"><v>#DIV/0!</v>'


class Rows(NamedTuple):
    """The rows that go under a sheet's header."""

    #: Runs of rows, whose labels fill the first columns.
    blocks: Iterable[pd.DataFrame]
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
    pairs = zip(rows.formats, letters, strict=True)
    openings = pa.array([f'<c s="{format}" r="{letter}' for format, letter in pairs])
    first = 2
    for block in rows.blocks:
        yield _rows(block, first, openings)
        first += len(block)
    yield f"</sheetData>{after}"


def _rows(block: pd.DataFrame, first: int, openings: pa.Array) -> str:
    height, width = len(block), len(openings)
    row, column = np.divmod(np.arange(height * width), width)
    numbers = pa.array(first + row).cast(pa.string())
    cells = _joined(openings.take(column), numbers, '"', _contents(block), "</c>").fill_null("")
    lines = pc.binary_join(pa.ListArray.from_arrays(np.arange(height + 1) * width, cells), "")
    numbered = enumerate(lines.to_pylist(), start=first)
    return "".join(f'<row r="{number}">{line}</row>' for number, line in numbered)


def _contents(block: pd.DataFrame) -> pa.Array:
    """The XML of each cell's type and value, row by row, with null for a gap."""
    height, levels = len(block), block.index.nlevels
    numeric = np.array([dtype.kind in "iuf" for dtype in block.dtypes], dtype=bool)
    labels = block.index.tolist()
    if levels > 1:
        labels = [part for label in labels for part in label]
    groups = [
        pa.array([_content(as_label(label)) for label in labels], pa.string()),
        _numbers(block.iloc[:, numeric].to_numpy(dtype=float, na_value=np.nan).ravel()),
        pa.array(map(_content, block.iloc[:, ~numeric].to_numpy(object).ravel()), pa.string()),
    ]
    # The three groups lie end to end. This says where each cell is among them.
    group_of_column = np.concatenate([np.zeros(levels), np.where(numeric, 1, 2)])
    cells_by_group = np.argsort(np.tile(group_of_column, height), kind="stable")
    return pa.concat_arrays(groups).take(np.argsort(cells_by_group))


def _numbers(values: Floats) -> pa.Array:
    digits = pa.array(values, mask=np.isnan(values)).cast(pa.string())
    return pc.if_else(np.isinf(values), _INFINITY, _joined("><v>", digits, "</v>"))


def _content(value: Any) -> str | None:
    """The XML of one cell's type and value. Text is never taken for a formula or a link."""
    if not isinstance(value, str):
        if pd.isna(value) is True:
            return None
        if isinstance(value, float | int):
            return _INFINITY if math.isinf(value) else f"><v>{float(value)!r}</v>"
        value = as_label(value)
    if not value:
        return None
    return f' t="inlineStr"><is><t xml:space="preserve">{_text(value)}</t></is>'


def _joined(*parts: pa.Array | str) -> pa.Array:
    return pc.binary_join_element_wise(*parts, "")


def _text(text: str) -> str:
    if not text.isascii() or len(text) > _LONGEST_TEXT:
        units = text.encode("utf-16-le", errors="replace")[: 2 * _LONGEST_TEXT]
        text = units.decode("utf-16-le", errors="ignore")
    return escape(_TO_SPELL.sub(lambda found: f"_x{ord(found[0]):04X}_", text), quote=False)
