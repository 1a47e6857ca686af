"""What a workbook shows and Calamine does not give: percent signs, and errors such as #REF!."""

import posixpath
import re
import zipfile
from collections.abc import Iterator
from xml.parsers import expat

import numpy as np
import pyarrow as pa

from ...base.grid import Grid
from ...base.numbers import PERCENT, Form, plain
from ...base.words import Words
from .sheet_extent import SheetExtent

_BUILT_IN_PERCENT = {"9": "0%", "10": "0.00%"}
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')


def as_shown(grid: Grid, extent: SheetExtent) -> Grid:
    """Put errors in their cells, and turn the 0.35 that is stored into the 35% that is shown."""
    if not extent.shown:
        return grid
    marked = np.zeros(grid.codes.shape, dtype=bool)
    for code, (text, blocks) in enumerate(extent.shown.items(), start=len(grid.words.text)):
        target, value = (marked, True) if text == "%" else (grid.codes, code)
        for top, left, height, width in np.reshape(blocks, (-1, 4)):
            target[top : top + height, left : left + width] = value
    grid = Grid(Words.joined([grid.words, Words.of(pa.array(list(extent.shown)))]), grid.codes)
    marked &= grid.forms == Form.PLAIN
    used, codes = np.unique(grid.codes[marked], return_inverse=True)
    numbers = [plain(100 * value) for value in grid.words.values[used].tolist()]
    shown = Words(
        pa.array([f"{number}%" for number in numbers], pa.string()),
        np.full(len(used), Form.PLAIN, dtype=np.uint8),
        np.array(numbers, dtype=float),
        np.full(len(used), PERCENT, dtype=np.uint8),
    )
    grid.codes[marked] = codes + len(grid.words.text)
    return Grid(Words.joined([grid.words, shown]), grid.codes)


def _elements(archive: zipfile.ZipFile, name: str) -> Iterator[tuple[str, dict[str, str]]]:
    """Yield the tag, without its prefix, and the attributes of each element of an XML file."""
    if name not in archive.namelist():
        return
    found: list[tuple[str, dict[str, str]]] = []
    parser = expat.ParserCreate()
    parser.StartElementHandler = lambda tag, given: found.append((tag.rpartition(":")[2], given))
    with archive.open(name) as file:
        while chunk := file.read(2**16):
            parser.Parse(chunk)
            yield from found
            found.clear()


def percent_styles(archive: zipfile.ZipFile) -> set[int]:
    """Return the numbers of the styles that show a percentage in an xlsx archive."""
    formats, styles, section = dict(_BUILT_IN_PERCENT), [], ""
    for tag, attributes in _elements(archive, "xl/styles.xml"):
        if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
            section = tag
        elif (section, tag) == ("numFmts", "numFmt"):
            formats[attributes.get("numFmtId", "")] = attributes.get("formatCode", "")
        elif (section, tag) == ("cellXfs", "xf"):
            styles.append(attributes.get("numFmtId", "0"))
    # A quoted or escaped sign is only printed: it does not multiply by 100.
    scaled = {key for key, code in formats.items() if "%" in _LITERAL.sub("", code).split(";")[0]}
    return {index for index, key in enumerate(styles) if key in scaled}


def sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    """Map each sheet's name in an xlsx archive to the path of the XML file with its cells."""
    links = _elements(archive, "xl/_rels/workbook.xml.rels")
    targets = {link.get("Id"): link.get("Target", "") for _, link in links}
    paths: dict[str, str] = {}
    for tag, attributes in _elements(archive, "xl/workbook.xml"):
        if tag == "sheet":
            link = next((value for key, value in attributes.items() if key.endswith(":id")), "")
            path = posixpath.join("xl", targets.get(link, "")).lstrip("/")
            paths.setdefault(attributes.get("name", ""), path)
    return paths
