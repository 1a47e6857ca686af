"""Split large text with the C scanner (base/_scanner.c), one part of the file on each core.

No library does this job. pandas, Arrow and Polars take longer to turn labels into codes than
`pandas.read_csv` takes in all, and their numbers lose the text that tells 007 from 7.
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
from ..file_bytes import FileBytes, text_start
from .word_buffer import WordBuffer, strings

_PARTS = min(os.cpu_count() or 1, 4)
_MOST_BYTES = 2_000_000_000  # positions are 32-bit


@dataclass(frozen=True)
class _Part:
    """The result of scanning one part of the file: its lines' widths, and the words found."""

    widths: Codes
    texts: Words
    numbers: Words


def scan(data: FileBytes, separator: str, width: int, budget: Budget) -> Grid | None:
    """Load lines of at most `width` cells. None if the scanner is missing or cannot do it."""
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
    """Whether a grid of this shape fits the budget, if `size` bytes of text fill all they can."""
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
        sizes = [(min(len(p), h * width), len(p)) for p, h in zip(pieces, heights, strict=True)]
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
        shifts = pool.map(_renumber, blocks, starts[len(parts) :], starts)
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
    number_words = _number_words(strings(count, *numbers), forms[:count], values[:count])
    return _Part(widths[:lines], Words.of(strings(text_count, *texts)), number_words)


def _number_words(text: pa.Array, forms: Forms, values: Floats) -> Words:
    """Make words of the scanned numbers. Convert those that the scanner left as NaN."""
    if (is_left := np.isnan(values)).any():
        digits = text.filter(is_left)
        if ((forms == Form.COMMA) | (forms == Form.EITHER_COMMA)).any():
            digits = pc.replace_substring(digits, ",", ".")
        values[is_left] = pc.cast(digits, pa.float64()).to_numpy()
    return Words(text, forms, values, np.zeros(len(text), dtype=np.uint8))


@cache
def _shared_words() -> Words:
    """The words with fixed codes in the scanner: the blank, and the numbers 0 to 9,999."""
    return Words.of(pa.array(["", *map(str, range(10_000))]))


def _renumber(columns: Codes, first_text: int, first_number: int) -> None:
    """Change one part's codes to positions in the joined list of words."""
    for column in columns:
        compiled.scanner.shift(column, first_text, first_number)
