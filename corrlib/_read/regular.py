"""The quick way to split large text: every line has the same cells, and no quote hides a mark.

Arrow's parser alone takes as long as all of `pandas.read_csv`. Text this regular needs no parser:
the cells lie between the separators. A sample only decides how each column is best turned into
codes; every cell is checked, and the grid holds the same texts as on any other way.
"""

from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise
from threading import Lock

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from .grid import Grid, span
from .limits import Limits
from .numbers import Flags, Positions, buffers
from .vocabulary import LONGEST, Vocabulary
from .words import Codes, Words, encode

_BLOCK_BYTES = 1_000_000  # small enough for a block's arrays to stay in the processor's cache
_MOST_LABEL_COLUMNS = 8
_MOST_ANSWERS = 5000

_Where = tuple[slice | Positions, slice | Positions | int]


class _IrregularError(Exception):
    """The text needs a real parser."""


def read_regular(
    data: bytes, separator: str, header: list[str], start: int, width: int, limits: Limits
) -> Grid | None:
    """Read `header` and the lines from byte `start` on; None unless all have `width` cells."""
    cuts = [start]
    while cuts[-1] < len(data):
        cuts.append(data.find(b"\n", cuts[-1] + _BLOCK_BYTES) + 1 or len(data))
    spans = list(pairwise(cuts))
    if not spans or len(header) > width or len(data) >= 2**31:
        return None
    view = np.frombuffer(data, np.uint8)
    # The last line may lack its line break.
    heights = [np.count_nonzero(view[low : high - 1] == ord("\n")) + 1 for low, high in spans]
    firsts = np.cumsum([1, *heights]).tolist()
    if firsts[-1] * width > min(limits.max_cells, len(data) + width):
        return None
    coder = _Coder(firsts[-1], width)
    coder.codes[: len(header), 0] = coder.add(*encode(pa.array(header, pa.string())))

    def split(index: int) -> _Cells:
        return _Cells(data[slice(*spans[index])], separator, width)

    try:
        coder.plan(split(len(spans) // 2), split(0))
        with ThreadPoolExecutor(2) as pool:
            labels = list(pool.map(lambda i: coder.fill(split(i), firsts[i]), range(len(spans))))
            list(pool.map(coder.fill_labels, coder.labels, zip(*labels, strict=True)))
    except _IrregularError:
        return None
    widths = np.full(firsts[-1], width, dtype=np.intp)
    widths[0] = len(header)
    return Grid(Words.joined(coder.words), coder.codes.T, widths)


class _Cells:
    """Some whole lines, and where each of their cells starts and ends (lines by columns)."""

    def __init__(self, text: bytes, separator: str, width: int) -> None:
        text = text.replace(b"\r\n", b"\n") if b"\r" in text else text
        if b"\r" in text:
            raise _IrregularError
        # The zeros let a fixed number of bytes be read at the start of any cell.
        self._text = text + (b"\n" * (not text.endswith(b"\n")) + bytes(LONGEST))
        view = np.frombuffer(self._text, np.uint8)
        is_end = view == ord("\n")
        self.height = int(np.count_nonzero(is_end))
        is_end |= view == ord(separator)
        ends = np.flatnonzero(is_end).astype(np.int32)
        if len(ends) != self.height * width or (view[ends[width - 1 :: width]] != ord("\n")).any():
            raise _IrregularError
        starts = np.zeros_like(ends)
        np.add(ends[:-1], 1, out=starts[1:])
        self.starts, self.ends = starts.reshape(-1, width), ends.reshape(-1, width)

    def texts(self, where: _Where) -> pa.Array:
        """The text of some cells, line after line."""
        return _unquoted(self.raw(where)) if b'"' in self._text else self.raw(where)

    def raw(self, where: _Where) -> pa.Array:
        """The same, with any quotes."""
        starts = self.starts[where]
        edges = np.empty((*starts.shape, 2), dtype=np.int32)
        edges[..., 0], edges[..., 1] = starts, self.ends[where]
        buffers = [None, pa.py_buffer(edges), pa.py_buffer(self._text)]
        with_gaps = pa.Array.from_buffers(pa.string(), edges.size - 1, buffers)
        return pc.take(with_gaps, np.arange(0, edges.size, 2, dtype=np.int32), boundscheck=False)

    def find(self, columns: slice | Positions, vocabulary: Vocabulary) -> tuple[Codes, Flags]:
        """Look cells up, and mark those that are not found."""
        starts = self.starts[:, columns]
        return vocabulary.find(self._text, starts, self.ends[:, columns] - starts)

    def integers(self, columns: slice | Positions) -> tuple[Codes, Flags]:
        """Read cells as numbers, and mark those that are not 0 to 9999 as Python writes them."""
        starts = self.starts[:, columns]
        lengths = (self.ends[:, columns] - starts).view(np.uint32)
        fours = np.ndarray(len(self._text) - 3, "<u4", self._text, strides=(1,))
        # Each number holds four characters, the first in its lowest byte.
        # `take` first copies all of them, which pays only if most are wanted.
        digits = fours.take(starts, mode="clip") if 8 * starts.size > len(fours) else fours[starts]
        digits ^= 0x30303030
        other = (lengths - 1 > 3) | ((digits & 0xFF == 0) & (lengths > 1))
        digits <<= 32 - 8 * lengths  # pushes out what follows the cell
        other |= ((digits + 0x76767676) | digits) & 0x80808080 != 0  # a byte above 9
        pairs = (digits * (10 << 8 | 1) >> 8) & 0x00FF00FF
        return (pairs * (100 << 16 | 1) >> 16).view(np.int32), other


def _unquoted(cells: pa.Array) -> pa.Array:
    """Take the quotes from around whole cells. Any other quote may hide a separator."""
    edges, content = buffers(cells)
    if not (quotes := np.count_nonzero(content[: edges[-1]] == ord('"'))):
        return cells
    first, last = content.take(edges[:-1], mode="clip"), content.take(edges[1:] - 1, mode="clip")
    enclosed = (first == ord('"')) & (last == ord('"')) & (np.diff(edges) >= 2)
    if quotes != 2 * np.count_nonzero(enclosed):
        raise _IrregularError
    return pc.ascii_trim(cells, '"')


class _Coder:
    """Fills in the codes (columns by lines), from several threads."""

    def __init__(self, height: int, width: int) -> None:
        self.codes = np.zeros((width, height), dtype=np.int32)
        # The code of a small whole number is one more than the number.
        self.words = [Words.of(pa.array(["", *map(str, range(10_000))]))]
        self._size = len(self.words[0].text)
        self._lock = Lock()
        self.labels: list[int] = []
        self._integers: Positions = np.arange(0)
        self._groups: list[Positions] = []
        self._answers: tuple[Positions, Vocabulary, int] | None = None  # with its first code

    def plan(self, sample: _Cells, trial: _Cells) -> None:
        """Sort the columns into small integers, other numbers, varied labels and answers."""
        blank = sample.starts == sample.ends
        is_integer = (sample.integers(slice(None))[1] & ~blank).mean(axis=0) < 0.3
        self._integers, others = np.flatnonzero(is_integer), np.flatnonzero(~is_integer)
        if not len(others):
            return
        first = pc.match_substring_regex(sample.texts((slice(1), others)), r"^[\d.]+$")
        is_number = first.to_numpy(zero_copy_only=False)
        texts = others[~is_number]
        self.labels = [
            column
            for column in texts[:_MOST_LABEL_COLUMNS].tolist()
            if len(sample.texts((slice(None), column)).unique()) > sample.height / 10
        ]
        rest = self._learn_answers(sample, trial, np.setdiff1d(texts, self.labels))
        self._groups = [columns for columns in (others[is_number], rest) if len(columns)]

    def _learn_answers(self, sample: _Cells, trial: _Cells, columns: Positions) -> Positions:
        """List the sample's texts. Return the columns that have others elsewhere in the file."""
        if not len(columns):
            return columns
        known = sample.raw((slice(None), columns)).unique()
        known = known.filter(pc.less_equal(pc.binary_length(known), LONGEST))[:_MOST_ANSWERS]
        if not len(known):
            return columns
        vocabulary = Vocabulary(known.cast(pa.binary()).to_pylist())
        repeats = trial.find(columns, vocabulary)[1].mean(axis=0) < 0.3
        if repeats.any():
            first = self.add(Words.of(_unquoted(known)), np.zeros(1, dtype=np.int32))
            self._answers = columns[repeats], vocabulary, int(first[0])
        return np.asarray(columns[~repeats])

    def add(self, words: Words, codes: Codes) -> Codes:
        """Take in some words, and return their codes as the grid has them."""
        with self._lock:
            offset = self._size
            self._size += len(words.text)
            self.words.append(words)
        return codes + np.int32(offset)

    def fill(self, cells: _Cells, first: int) -> list[pa.Array]:
        """Encode a block. Its labels are handed back, since they repeat only across blocks."""
        target = self.codes[:, first : first + cells.height]

        def place(columns: Positions, codes: Codes, missed: Flags, offset: int) -> None:
            codes += offset
            if missed.any():
                lines, places = np.nonzero(missed)
                codes[missed] = self.add(*encode(cells.texts((lines, columns[places]))))
            target[span(columns)] = codes.T

        if len(self._integers):
            place(self._integers, *cells.integers(span(self._integers)), 1)
        if self._answers:
            answers, vocabulary, offset = self._answers
            place(answers, *cells.find(span(answers), vocabulary), offset)
        for columns in map(span, self._groups):
            codes = self.add(*encode(cells.texts((slice(None), columns))))
            target[columns] = codes.reshape(cells.height, -1).T
        return [cells.texts((slice(None), column)) for column in self.labels]

    def fill_labels(self, column: int, blocks: tuple[pa.Array, ...]) -> None:
        """Encode a whole column."""
        self.codes[column, 1:] = self.add(*encode(pa.concat_arrays(blocks)))
