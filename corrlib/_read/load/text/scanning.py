"""The quickest way to split large text: parts of it go through `_scanner.c` side by side.

Turning labels into codes takes pandas, Arrow and Polars longer than `pandas.read_csv` takes in all,
and their numbers lose the text that tells 007 from 7 and 1.250 from 1.25.
"""

import csv
import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache, partial
from itertools import pairwise

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ...base import compiled
from ...base.arrays import Codes
from ...base.grid import Grid
from ...base.memory_budget import Budget, cost
from ...base.numbers import Floats, Form, Forms
from ...base.words import Words
from ..file_bytes import Content, text_start
from .word_buffer import WordBuffer, strings

_PARTS = min(os.cpu_count() or 1, 4)
_MOST_BYTES = 2_000_000_000  # positions are 32-bit


@dataclass(frozen=True)
class _Part:
    """What some lines of the file hold."""

    widths: Codes
    texts: Words
    numbers: Words


def scan(data: Content, separator: str, width: int, budget: Budget) -> Grid | None:
    """Read lines of at most `width` cells; None if there are others, or too many."""
    fits = len(data) <= _MOST_BYTES and 0 < width <= budget.limits.max_columns
    if not compiled.IS_COMPILED or not fits:
        return None
    start, size = text_start(data), len(data)
    breaks = (data.find(b"\n", size * i // _PARTS) + 1 or size for i in range(1, _PARTS))
    cuts = pairwise(sorted({start, *breaks, size}))
    pieces = [memoryview(data)[low:high] for low, high in cuts]
    grid = _scan_pieces(pieces, separator, width, budget)
    if grid is None and len(pieces) > 1:  # a cut may have fallen inside quotes
        return _scan_pieces([memoryview(data)[start:]], separator, width, budget)
    return grid


def is_affordable(height: int, width: int, size: int, budget: Budget) -> bool:
    """Whether `size` bytes of text may be laid out as so many cells, before they are counted."""
    cells, most_filled = height * width, min(height * width, (size - height) // 2 + 1)
    is_allowed = cost(cells=cells, lines=height) <= budget.left(most_filled)
    return is_allowed and cells <= budget.limits.max_cells


def _scan_pieces(
    pieces: list[memoryview], separator: str, width: int, budget: Budget
) -> Grid | None:
    with ThreadPoolExecutor(len(pieces)) as pool:
        heights = list(pool.map(compiled.scanner.count_lines, pieces))
        if not is_affordable(sum(heights), width, sum(map(len, pieces)), budget):
            return None
        firsts = np.cumsum([0, *heights[:-1]]).tolist()
        codes = np.zeros((width, sum(heights)), dtype=np.int32)
        sizes = [
            (min(len(p), height * width), len(p)) for p, height in zip(pieces, heights, strict=True)
        ]
        shared = _shared_words()
        buffer, (_, *rooms) = WordBuffer.in_parts([(len(shared.text), shared.text.nbytes), *sizes])
        read = partial(_read_part, separator, codes)
        parts = list(filter(None, pool.map(read, pieces, firsts, heights, rooms)))
        if len(parts) < len(pieces):
            return None
        blocks = [codes[:, i : i + len(p.widths)] for i, p in zip(firsts, parts, strict=True)]
        # The numbers lie in the buffer already, so they go before the texts.
        lists = [shared, *(p.numbers for p in parts), *(p.texts for p in parts)]
        starts = np.cumsum([len(words.text) for words in lists]).tolist()
        shifts = pool.map(_shift, blocks, starts[len(parts) :], starts)
        words = buffer.pack(lists)
        list(shifts)
    widths = np.concatenate([part.widths for part in parts])
    if len(widths) < codes.shape[1]:  # line breaks inside quotes
        codes = np.concatenate(blocks, axis=1)
    return Grid(words, codes[: max(1, widths.max())].T, widths)


def _read_part(
    separator: str, codes: Codes, piece: memoryview, first: int, height: int, room: WordBuffer
) -> _Part | None:
    widths = np.empty(height, np.int32)
    numbers, values, forms = (room.content, room.edges), room.values, room.forms
    texts = np.empty_like(room.content), np.empty_like(room.edges)
    settings = separator, csv.field_size_limit(), first, len(codes)
    counts = compiled.scanner.scan(piece, *settings, codes, widths, *texts, *numbers, values, forms)
    if counts is None:
        return None
    lines, text_count, count = counts
    return _Part(
        widths[:lines],
        Words.of(strings(text_count, *texts)),
        _numbers(strings(count, *numbers), forms[:count], values[:count]),
    )


def _numbers(text: pa.Array, forms: Forms, values: Floats) -> Words:
    """Convert those with exponents or many digits, which the scanner leaves."""
    if (is_left := np.isnan(values)).any():
        digits = text.filter(is_left)
        if ((forms == Form.COMMA) | (forms == Form.EITHER_COMMA)).any():
            digits = pc.replace_substring(digits, ",", ".")
        values[is_left] = pc.cast(digits, pa.float64()).to_numpy()
    return Words(text, forms, values, np.zeros(len(text), dtype=np.uint8))


@cache
def _shared_words() -> Words:
    """The words whose codes the scanner knows beforehand."""
    return Words.of(pa.array(["", *map(str, range(10_000))]))


def _shift(columns: Codes, first_text: int, first_number: int) -> None:
    for column in columns:
        compiled.scanner.shift(column, first_text, first_number)
