"""Measure the sheets of an xls file before Calamine loads them, which it does all at once.

The file is a small file system ([MS-CFB]), in which one stream holds the records ([MS-XLS]).
"""

import struct
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from ...base.memory_budget import Budget
from .sheet_extent import SheetExtent

_START, _END, _STRINGS, _CONTINUED = 0x809, 0x0A, 0xFC, 0x3C  # types of record
_SHARED_TEXT, _SEVERAL_NUMBERS, _FORMULA, _TRUTH_OR_ERROR = 0xFD, 0xBD, 0x06, 0x205
# These and text, formatted text, number and short number. All start with an address.
_CELLS = (_SHARED_TEXT, _SEVERAL_NUMBERS, _FORMULA, _TRUTH_OR_ERROR, 0x204, 0xD6, 0x203, 0x27E)
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
_SMALL_STREAM, _SMALL_SECTOR = 4096, 64

_Numbers = NDArray[np.int64]


def check_xls_size(data: bytes, budget: Budget) -> list[SheetExtent]:
    """Measure the sheets, and refuse a workbook that is too large."""
    try:
        extents = _measure(_workbook_stream(data))
    except (struct.error, IndexError) as error:
        raise ValueError("a record or a sector is cut short") from error
    filled = sum(extent.filled for extent in extents)
    for extent in extents:
        extent.check(budget, filled - extent.filled)
        budget = budget.after(extent.memory)
    return extents[1:]  # the first has the records that all sheets share


def _join_sectors(sectors: bytes, size: int, table: list[int], first: int) -> bytes:
    """Join the sectors of a stream. `table` gives the sector that follows each."""
    parts: list[bytes] = []
    while 0 <= first < len(table):
        if len(parts) * size > len(sectors):
            raise ValueError("the sectors form a loop")
        parts.append(sectors[first * size : (first + 1) * size].ljust(size, b"\0"))
        first = table[first]
    return b"".join(parts)


def _int32s(data: bytes) -> list[int]:
    return list(struct.unpack_from(f"<{len(data) // 4}i", data))


def _workbook_stream(data: bytes) -> bytes:
    """Return the stream of records. It is empty if there is none, as in xlsx with a password."""
    size = 4096 if data[30] == 12 else 512
    sectors = data[size:]
    directory, _, _, small_table, _, more = struct.unpack_from("<6i", data, 48)
    places = _int32s(data[76:512])
    while more >= 0 and len(places) * size <= len(data):
        *listed, more = _int32s(sectors[more * size : (more + 1) * size])
        places += listed
    places = [place for place in places if place >= 0][: len(data) // size]
    table = _int32s(b"".join(sectors[place * size : (place + 1) * size] for place in places))
    entries = _join_sectors(sectors, size, table, directory)
    streams = {}
    for start in reversed(range(0, len(entries), 128)):
        name = entries[start : start + 64].decode("utf-16-le", "replace").partition("\0")[0]
        streams[name.lower()] = struct.unpack_from("<iI", entries, start + 116)
    first, length = streams.get("workbook") or streams.get("book") or (-1, 0)
    if length < _SMALL_STREAM:
        small = _join_sectors(sectors, size, table, struct.unpack_from("<i", entries, 116)[0])
        table = _int32s(_join_sectors(sectors, size, table, small_table))
        sectors, size = small, _SMALL_SECTOR
    return _join_sectors(sectors, size, table, first)[:length]


def _measure(stream: bytes) -> list[SheetExtent]:
    """Return the extent of each sheet, from the positions in its cell records."""
    found, position, last = [], 0, len(stream) - 4
    while position <= last:
        found.append(position)
        position += 4 + stream[position + 2] + 256 * stream[position + 3]
    content, starts = np.frombuffer(stream, np.uint8), np.array(found, dtype=np.int64)

    def uint16s(places: _Numbers) -> _Numbers:
        """The two-byte numbers at some places."""
        low, high = (content.take(places + i, mode="clip").astype(np.int64) for i in (0, 1))
        return low + 256 * high

    kinds, sizes = uint16s(starts), uint16s(starts + 2)
    blocks: list[bytes] = []
    for index in np.flatnonzero(kinds == _STRINGS)[:1].tolist():
        while not blocks or (index < len(kinds) and kinds[index] == _CONTINUED):
            blocks.append(stream[found[index] + 4 : found[index] + 4 + sizes[index]])
            index += 1
    lengths = np.array([*_string_lengths(blocks), 0])
    # A chart inside a sheet has a start and an end of its own.
    depths = np.cumsum((kinds == _START).astype(np.int64) - (kinds == _END))
    sheets = np.flatnonzero((kinds == _START) & (depths <= 1)).tolist()
    is_cell, extents = np.isin(kinds, _CELLS), []
    for low, high in pairwise([*sheets, len(kinds)]):
        cells = low + np.flatnonzero(is_cell[low:high])
        places = starts[cells] + 4
        further = np.where(kinds[cells] == _SEVERAL_NUMBERS, sizes[cells] // 6 - 2, 0).clip(0)
        texts = places[kinds[cells] == _SHARED_TEXT] + 6
        characters = lengths.take(uint16s(texts) + 65536 * uint16s(texts + 2), mode="clip").sum()
        extent = SheetExtent("", copies=2, filled=int(further.sum()), characters=int(characters))
        extent.include_all(uint16s(places), uint16s(places + 2) + further)
        for cell in cells[np.isin(kinds[cells], (_FORMULA, _TRUTH_OR_ERROR))].tolist():
            line, column = struct.unpack_from("<2H", stream, found[cell] + 4)
            value = stream[found[cell] + 10 : found[cell] + 18]
            if kinds[cell] == _TRUTH_OR_ERROR and value[1]:
                extent.show(_ERRORS.get(value[0], "#N/A"), line, column)
            elif kinds[cell] == _FORMULA and value[0] == 2 and value[6:] == b"\xff\xff":
                extent.show(_ERRORS.get(value[2], "#N/A"), line, column)
        extents.append(extent)
    return extents


def _string_lengths(blocks: list[bytes]) -> list[int]:
    """Return the length of each shared string. Each block restates the width of a split string."""
    lengths: list[int] = []
    data, position = b"".join(blocks), 8
    ends = np.cumsum([len(block) for block in blocks]).tolist()[::-1]
    while position + 3 <= len(data):
        left, flags = struct.unpack_from("<HB", data, position)
        lengths.append(left)
        position += 3
        extras = 0
        if flags & 8:  # runs of formatting
            extras += 4 * int.from_bytes(data[position : position + 2], "little")
            position += 2
        if flags & 4:  # a phonetic guide
            extras += int.from_bytes(data[position : position + 4], "little")
            position += 4
        while left and position < len(data):
            while ends[-1] < position:
                ends.pop()
            width = 1 + (flags & 1)
            taken = min(left, (ends[-1] - position) // width)
            left, position = left - taken, position + taken * width
            if left and position < len(data):
                flags, position = data[position], position + 1
        position += extras
    return lengths
