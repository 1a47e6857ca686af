"""Find the cells that a workbook shows as percentages. Calamine gives only their values."""

import io
import posixpath
import re
import zipfile
from collections.abc import Callable
from functools import cache
from xml.parsers import expat

import numpy as np
import pyarrow as pa

from ...base.grid import Grid
from ...base.numbers import PERCENT, Flags, Form, plain
from ...base.words import Words

_Attributes = dict[str, str]

_BUILT_IN_PERCENT = {"9": "0%", "10": "0.00%"}
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')
_ADDRESS = re.compile(r"([A-Z]{1,3})(\d{1,10})")


def show_percentages(grid: Grid, data: bytes, sheet: str) -> Grid:
    """Turn the 0.35 that an xlsx or ods file stores into the 35% that it shows."""
    marked = np.zeros(grid.codes.shape, dtype=bool)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "content.xml" in archive.namelist():
            _mark_open_document(archive, sheet, marked)
        elif styles := _percent_styles(archive):
            _mark_excel(archive, sheet, styles, marked)
    marked &= grid.forms == Form.PLAIN
    if not marked.any():
        return grid
    used, codes = np.unique(grid.codes[marked], return_inverse=True)
    numbers = [plain(100 * value) for value in grid.words.values[used].tolist()]
    shown = Words(
        pa.array([f"{number}%" for number in numbers]),
        np.full(len(used), Form.PLAIN, dtype=np.uint8),
        np.array(numbers, dtype=float),
        np.full(len(used), PERCENT, dtype=np.uint8),
    )
    grid.codes[marked] = codes + len(grid.words.text)
    return Grid(Words.joined([grid.words, shown]), grid.codes)


def _walk(archive: zipfile.ZipFile, name: str, visit: Callable[[str, _Attributes], None]) -> None:
    """Call `visit` for each XML element of a file in the archive. Tags lose their prefixes."""
    if name in archive.namelist():
        parser = expat.ParserCreate()
        parser.StartElementHandler = lambda tag, given: visit(tag.rpartition(":")[2], given)
        with archive.open(name) as file:
            parser.ParseFile(file)


def _percent_styles(archive: zipfile.ZipFile) -> set[str]:
    formats = dict(_BUILT_IN_PERCENT)
    styles: list[str] = []
    section = ""

    def visit(tag: str, attributes: _Attributes) -> None:
        nonlocal section
        if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
            section = tag
        elif (section, tag) == ("numFmts", "numFmt"):
            formats[attributes.get("numFmtId", "")] = attributes.get("formatCode", "")
        elif (section, tag) == ("cellXfs", "xf"):
            styles.append(attributes.get("numFmtId", "0"))

    _walk(archive, "xl/styles.xml", visit)
    # A quoted or escaped sign is only printed: it does not multiply by 100.
    scaled = {key for key, code in formats.items() if "%" in _LITERAL.sub("", code).split(";")[0]}
    return {str(index) for index, key in enumerate(styles) if key in scaled}


def sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    """Map each sheet's name in an xlsx archive to the path of the XML file with its cells."""
    links: dict[str, str] = {}
    targets: dict[str, str] = {}

    def visit(tag: str, attributes: _Attributes) -> None:
        if tag == "sheet":
            link = next((value for key, value in attributes.items() if key.endswith(":id")), "")
            links.setdefault(attributes.get("name", ""), link)
        elif tag == "Relationship":
            targets[attributes.get("Id", "")] = attributes.get("Target", "")

    _walk(archive, "xl/workbook.xml", visit)
    _walk(archive, "xl/_rels/workbook.xml.rels", visit)
    paths = {name: posixpath.join("xl", targets.get(link, "")) for name, link in links.items()}
    return {name: path.lstrip("/") for name, path in paths.items()}


def _mark_excel(archive: zipfile.ZipFile, sheet: str, styles: set[str], marked: Flags) -> None:
    line = column = 0  # counted from 1; a writer may leave the addresses out

    def visit(tag: str, attributes: _Attributes) -> None:
        nonlocal line, column
        if tag == "row":
            line, column = int(attributes.get("r", line + 1)), 0
        elif tag == "c":
            column += 1
            if address := _ADDRESS.fullmatch(attributes.get("r", "")):
                line, column = int(address[2]), column_position(address[1].encode()) + 1
            is_number = attributes.get("t", "n") == "n"
            if is_number and attributes.get("s", "0") in styles:
                marked[line - 1 : line, column - 1 : column] = True

    _walk(archive, sheet_parts(archive).get(sheet, ""), visit)


def _mark_open_document(archive: zipfile.ZipFile, sheet: str, marked: Flags) -> None:
    top = bottom = column = 0
    is_chosen = False

    def visit(tag: str, attributes: _Attributes) -> None:
        nonlocal top, bottom, column, is_chosen
        if tag == "table":
            bottom, is_chosen = 0, attributes.get("table:name") == sheet
        elif tag == "table-row":
            top, column = bottom, 0
            bottom += int(attributes.get("table:number-rows-repeated", 1))
        elif tag in ("table-cell", "covered-table-cell"):
            left = column
            column += int(attributes.get("table:number-columns-repeated", 1))
            if is_chosen and attributes.get("office:value-type") == "percentage":
                marked[top:bottom, left:column] = True

    _walk(archive, "content.xml", visit)


@cache
def column_position(letters: bytes) -> int:
    """Convert a column's letters to its position: A is 0, and AA is 26."""
    return sum((code - 64) * 26**i for i, code in enumerate(reversed(letters.upper()))) - 1
