"""The texts of a file's cells ("words"), and fast ways to turn many cells into codes for them."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import groupby

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from .arrays import Codes, gather
from .numbers import Flags, Floats, Form, Forms, classify, string_buffers, to_flags

_PADDING = " \t\r\n\x0b\x0c\x1a\xa0\u2007\u2009\u202f\u3000\u200b\u200e\u200f\ufeff"


@dataclass(eq=False)
class Words:
    """A list of trimmed texts, each with its form, value and unit. A text may be listed twice."""

    text: pa.Array
    forms: Forms
    values: Floats
    units: Forms

    @classmethod
    def of(cls, text: pa.Array, typed: Flags | None = None) -> "Words":
        """Trim and classify texts. `typed` marks those that the file stores as numbers."""
        text = pc.utf8_trim(text.fill_null(""), _PADDING)
        return cls(text, *classify(text, np.zeros(len(text), bool) if typed is None else typed))

    @classmethod
    def joined(cls, parts: list["Words"]) -> "Words":
        """Concatenate several lists of words."""
        with ThreadPoolExecutor(1) as pool:
            text = pool.submit(pa.concat_arrays, [part.text for part in parts])
            forms = np.concatenate([part.forms for part in parts])
            values = np.concatenate([part.values for part in parts])
            units = np.concatenate([part.units for part in parts])
        return cls(text.result(), forms, values, units)

    def take(self, codes: Codes) -> "Words":
        """Return the words that have these codes."""
        forms, units = gather(self.forms, codes), gather(self.units, codes)
        return Words(self.text.take(codes), forms, gather(self.values, codes), units)

    def numbers(self, decimal: str) -> Floats:
        """Return the values under a decimal mark, with NaN for other words. Do not change them."""
        grouped, foreign = Form.EITHER_COMMA, Form.COMMA
        if decimal == ",":
            grouped, foreign = Form.EITHER_DOT, Form.DOT
        thousands, others = (np.flatnonzero(self.forms == form) for form in (grouped, foreign))
        if not len(thousands) and not len(others):
            return self.values
        values = self.values.copy()
        values[thousands] = np.round(values[thousands] * 1000)
        values[others] = np.nan
        return values


def encode_columns(columns: list[pa.Array]) -> list[tuple[int, Words, Codes]]:
    """Encode neighbouring columns of one sort together. Return (first column, words, codes)."""
    pieces, position = [], 0
    for _, group in groupby(columns, _has_only_digits):
        run = list(group)
        pieces.append((position, *encode(pa.concat_arrays(run))))
        position += len(run)
    return pieces


def encode(cells: pa.Array, *, typed: bool = False) -> tuple[Words, Codes]:
    """Return a list of words, and each cell's position in it. `typed` cells are numbers."""
    cells = cells.fill_null("") if cells.null_count else cells
    if len(cells) > 5000 and _differs_from_next(cells[:200]).mean() < 0.1:
        # In a sorted column, only the first cell of each run needs a look.
        starts = np.flatnonzero(np.concatenate([[True], _differs_from_next(cells)]))
        if len(starts) < len(cells) / 4:
            words, codes = encode(cells.take(starts), typed=typed)
            return words, np.repeat(codes, np.diff(starts, append=len(cells)))
    sample = cells.take(np.arange(0, len(cells), len(cells) // 5000 + 1))
    # Where hardly anything repeats, looking for repeats costs more than it saves.
    all_different = len(sample.unique()) > 0.98 * len(sample)
    if len(cells) > 1000 and not typed and _has_only_digits(cells):
        try:
            if shortcut := _small_integers(cells):
                return shortcut
            if all_different:
                return _plain_numbers(cells), np.arange(len(cells), dtype=np.int32)
        except pa.ArrowInvalid:
            pass  # a blank, a date or grouped thousands
    if all_different:
        text, codes = cells, np.arange(len(cells), dtype=np.int32)
    else:
        encoded = cells.dictionary_encode()
        text, codes = encoded.dictionary, encoded.indices.to_numpy()
    return Words.of(text, np.full(len(text), typed)), codes


def _differs_from_next(cells: pa.Array) -> Flags:
    return to_flags(pc.not_equal(cells[1:], cells[:-1]))


def _has_only_digits(cells: pa.Array) -> bool:
    """Whether all bytes are digits or dots. A slash passes too: it lies between them in ASCII."""
    starts, data = string_buffers(cells)
    data = data[starts[0] : starts[-1]]
    return bool(len(data) and data.max() <= ord("9") and data.min() >= ord("."))


def _small_integers(cells: pa.Array) -> tuple[Words, Codes] | None:
    """Use small whole numbers as their own codes. None if text would be lost, as in 007."""
    starts, data = string_buffers(cells)
    lengths = np.diff(starts)
    if lengths.max() > 5 or data[starts[0] : starts[-1]].min() < ord("0"):
        return None
    codes = pc.cast(cells, pa.int32()).to_numpy()
    digits = sum(np.count_nonzero(codes >= 10**power) for power in range(1, 5)) + len(codes)
    if digits != starts[-1] - starts[0] or codes.max() > len(codes) / 10:
        return None
    return Words.of(pc.cast(pa.array(np.arange(codes.max() + 1)), pa.string())), codes


def _plain_numbers(cells: pa.Array) -> Words:
    """Do what `Words.of` does, three times as fast, for digits with at most one dot."""
    values = pc.cast(cells, pa.float64()).to_numpy()
    starts, data = string_buffers(cells)
    lengths = np.diff(starts)
    if lengths.max() > 300:
        return Words.of(cells)
    forms = np.full(len(cells), Form.DOT, dtype=np.uint8)
    whole = np.flatnonzero(values == np.floor(values))
    forms[whole[pc.find_substring(cells.take(whole), ".").to_numpy() < 0]] = Form.PLAIN
    three_after = data.take(starts[1:] - 4, mode="clip") == ord(".")
    short = np.flatnonzero(three_after & (lengths >= 5) & (lengths <= 7))
    forms[short[data[starts[short]] != ord("0")]] = Form.EITHER_DOT
    return Words(cells, forms, values, np.zeros(len(cells), dtype=np.uint8))
