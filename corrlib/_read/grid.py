"""A file as a rectangle of text cells.

Each cell is a code into a list of words. A text that fills a million cells is then looked at once,
and the steps that follow work on arrays of small integers.
"""

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeVar

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from .limits import Limits, enforce
from .numbers import Flags, Forms, Positions, flags
from .words import Codes, Words, encode

_Result = TypeVar("_Result")
_Scalar = TypeVar("_Scalar", bound=np.generic)


@dataclass(eq=False)
class Grid:
    """The cells of a text file, a sheet or a data set. Code 0 is the blank cell.

    Attributes
    ----------
    codes
        Lines by columns, stored column by column.
    widths
        For a text file, the number of cells on each line.
    has_names
        The format itself says that the first line holds the column names.
    orders
        The declared categories of a column, in their order.
    """

    words: Words
    codes: Codes
    widths: Positions | None = None
    has_names: bool = False
    orders: dict[int, list[str]] = field(default_factory=dict)

    @cached_property
    def forms(self) -> Forms:
        """The form of every cell."""
        return self.look_up(self.words.forms, *map(np.arange, self.codes.shape))

    def look_up(
        self, per_word: NDArray[_Scalar], lines: Positions, columns: Positions
    ) -> NDArray[_Scalar]:
        """Spread a property of the words over the cells of rising lines and some columns."""
        if len(lines) < 500:
            return per_word[self.codes[np.ix_(lines, columns)]]
        rows = span(lines)
        result = np.empty((len(columns), len(lines)), dtype=per_word.dtype)

        def fill(index: int) -> None:
            per_word.take(self.codes[rows, columns[index]], out=result[index], mode="clip")

        for_each(fill, range(len(columns)), result.size)
        return result.T

    def texts(self, lines: int | Positions, columns: int | Positions) -> list[str]:
        """The text along a line or down a column."""
        return list(self.words.text.take(np.atleast_1d(self.codes[lines, columns])).to_pylist())

    def text(self, line: int, column: int) -> str:
        """The text of one cell."""
        return str(self.words.text[int(self.codes[line, column])].as_py())

    def matches(self, lines: Positions, column: int, text: str) -> Flags:
        """Which lines have a certain text in a column."""
        return flags(pc.equal(self.words.text.take(self.codes[:, column][lines]), text))

    def factorize(self, lines: Positions, column: int) -> tuple[Codes, Words]:
        """Number a column's distinct texts in order of appearance."""
        cells = self.codes[:, column][span(lines)]
        words = self.words
        if all((np.diff(words.values[part]) > 0).all() for part in (cells[:100], cells)):
            # Rising numbers, such as IDs, cannot repeat.
            return np.arange(len(cells), dtype=np.int32), words.take(cells)
        cells, used = _renumber(cells)
        numbers = words.text.take(used).dictionary_encode().indices.to_numpy()
        chosen = used[first_uses(numbers)]
        if len(chosen) < len(used):
            cells = numbers.take(cells, mode="clip")
        return cells, words.take(chosen)


def _renumber(cells: Codes) -> tuple[Codes, Codes]:
    """Number codes in order of appearance. Return the numbers, and the code of each number."""
    if len(cells) > 50_000:
        # The first lines often show all the answers, and a table is quicker than hashing.
        used = pa.array(cells[:10_000]).unique().to_numpy()
        if len(used) < 1000 and used.max() < len(cells):
            table = np.full(used.max() + 2, -1, dtype=np.int32)
            table[used] = np.arange(len(used))
            if table.take(cells[::50], mode="clip").min() >= 0:
                numbers = table.take(cells, mode="clip")
                if numbers.min() >= 0:
                    return numbers, used
    hashed = pa.array(cells).dictionary_encode()
    return hashed.indices.to_numpy(), hashed.dictionary.to_numpy()


def for_each(work: Callable[[int], _Result], items: Sequence[int], cells: int) -> list[_Result]:
    """Do the work for each item, on two cores if there are enough cells to pay for it."""
    if cells < 1_000_000:
        return list(map(work, items))
    halves = items[: len(items) // 2], items[len(items) // 2 :]
    with ThreadPoolExecutor(2) as pool:
        first, second = pool.map(lambda half: list(map(work, half)), halves)
    return first + second


def span(lines: Positions) -> Positions | slice:
    """Rising lines as a slice where they have no gaps, which is faster to index with."""
    unbroken = len(lines) and lines[-1] - lines[0] == len(lines) - 1
    return slice(lines[0], lines[-1] + 1) if unbroken else lines


def first_uses(codes: Codes) -> Positions:
    """Where each code first appears, for codes that are numbered in order of appearance."""
    highest = np.maximum.accumulate(codes)
    return np.searchsorted(highest, np.arange(highest[-1] + 1 if len(codes) else 0, dtype=np.int32))


class GridBuilder:
    """Collects a grid piece by piece, and stops as soon as it is too large."""

    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._words = [Words.of(pa.array([""]))]
        self._size = 1
        self._pieces: list[tuple[Positions, int, Codes, int]] = []
        self._height = self._width = 0

    def add(
        self, lines: Positions, cells: pa.Array, first_column: int = 0, *, typed: bool = False
    ) -> None:
        """Add the cells of some lines, given column after column."""
        self.add_encoded(lines, *encode(cells, typed=typed), first_column)

    def add_encoded(
        self, lines: Positions, words: Words, codes: Codes, first_column: int = 0
    ) -> None:
        """Add cells that `encode` has prepared."""
        if not len(codes):
            return
        self._reserve(int(lines.max()) + 1, first_column + len(codes) // len(lines))
        self._pieces.append((lines, first_column, codes.reshape(-1, len(lines)), self._size))
        self._words.append(words)
        self._size += len(words.text)

    def add_rows(self, lines: Iterable[int], rows: Sequence[Sequence[str | float]]) -> None:
        """Add lines of any lengths. A float is a cell that the file stores as a number."""
        positions = np.fromiter(lines, np.intp)
        width = max([1, *map(len, rows)])
        self._reserve(int(positions.max(initial=-1)) + 1, width)
        codes = np.zeros((width, len(rows)), dtype=np.int32)
        seen: dict[str | float, int] = {"": 0}
        for target, row in zip(codes.T, rows, strict=True):
            target[: len(row)] = [seen.setdefault(cell, len(seen)) for cell in row]
        text = pa.array([word if isinstance(word, str) else f"{word:.15g}" for word in seen])
        typed = np.array([not isinstance(word, str) for word in seen])
        self.add_encoded(positions, Words.of(text, typed), codes.ravel())

    def _reserve(self, height: int, width: int) -> None:
        self._height, self._width = max(self._height, height), max(self._width, width)
        enforce(self._limits, "max_columns", self._width)
        enforce(self._limits, "max_cells", self._height * self._width)

    def build(self) -> Grid:
        """Put the pieces together."""
        codes = np.zeros((self._width, self._height), dtype=np.int32)

        def place(index: int) -> None:
            lines, first, piece, offset = self._pieces[index]
            where = slice(first, first + len(piece)), span(lines)
            if isinstance(where[1], slice):
                np.add(piece, offset, out=codes[where])
            else:
                codes[where] = piece + offset

        for_each(place, range(len(self._pieces)), codes.size)
        return Grid(Words.joined(self._words), codes.T)
