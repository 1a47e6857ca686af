"""The texts of a file's cells ("words"), and fast ways to turn many cells into codes for them."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from .arrays import Codes, gather
from .numbers import Flags, Floats, Form, Forms, classify, to_flags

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

    @property
    def errors(self) -> Flags:
        """Which words are a spreadsheet's errors, such as #REF!."""
        found = np.asarray(self.forms == Form.MISSING)
        found[found] = to_flags(pc.starts_with(self.text.take(np.flatnonzero(found)), "#"))
        return found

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
    if len(sample.unique()) > 0.98 * len(sample):  # looking for repeats would not pay
        text, codes = cells, np.arange(len(cells), dtype=np.int32)
    else:
        encoded = cells.dictionary_encode()
        text, codes = encoded.dictionary, encoded.indices.to_numpy()
    return Words.of(text, np.full(len(text), typed)), codes


def _differs_from_next(cells: pa.Array) -> Flags:
    return to_flags(pc.not_equal(cells[1:], cells[:-1]))
