"""A file as a rectangle of text cells.

Each cell is a code into a list of words. A text that fills a million cells is then looked at once,
and the steps that follow work on arrays of small integers.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeVar

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from ..._core.caching import cached_property
from .arrays import Codes, Positions, as_slice, first_uses, gather, parallel_map
from .labels import number_distinct
from .limits import enforce
from .memory_budget import Budget, cost
from .numbers import Flags, Forms, to_flags
from .words import Words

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
    quotes_texts
        The file quotes its texts, as R does, but not NA, which so means "missing".
    orders
        The declared categories of a column, in their order.
    short_names, weight
        For SPSS and Stata, the names behind the variables' labels, and the declared weight.
    sheets
        For a workbook, the names of all its sheets.
    """

    words: Words
    codes: Codes
    widths: NDArray[np.int32] | None = None
    has_names: bool = False
    quotes_texts: bool = False
    orders: dict[int, list[str]] = field(default_factory=dict)
    short_names: dict[int, str] = field(default_factory=dict)
    weight: int | None = None
    sheets: tuple[str, ...] = ()

    @cached_property
    def forms(self) -> Forms:
        """The form of every cell."""
        return self.look_up(self.words.forms, *map(np.arange, self.codes.shape))

    def look_up(
        self, per_word: NDArray[_Scalar], lines: Positions, columns: Positions
    ) -> NDArray[_Scalar]:
        """Return `per_word[code]` for the cells of some lines and columns. `lines` must rise."""
        if len(lines) < 500:
            return per_word[self.codes[np.ix_(lines, columns)]]
        rows = as_slice(lines)
        result = np.empty((len(columns), len(lines)), dtype=per_word.dtype)

        def fill(index: int) -> None:
            result[index] = gather(per_word, self.codes[rows, columns[index]])

        parallel_map(fill, range(len(columns)), result.size)
        return result.T

    def check_room(self, budget: Budget, memory: int, cause: str) -> None:
        """Refuse a step whose `memory`, added to that of the grid, is over the budget."""
        memory += cost(cells=self.codes.size, lines=len(self.codes))
        if memory > budget.left():  # only then is it worth counting the filled cells
            budget.check(memory, int(np.count_nonzero(self.forms)), cause)

    def texts(self, lines: int | Positions, columns: int | Positions) -> list[str]:
        """Return the texts along one line or down one column."""
        return list(self.labels(lines, columns).to_pylist())

    def labels(self, lines: int | Positions, columns: int | Positions) -> pa.Array:
        """Do what `texts` does, but return an Arrow array."""
        return self.words.text.take(np.atleast_1d(self.codes[lines, columns]))

    def text(self, line: int, column: int) -> str:
        """The text of one cell."""
        return str(self.words.text[int(self.codes[line, column])].as_py())

    def matches(self, lines: Positions, column: int, text: str) -> Flags:
        """Which lines have a certain text in a column."""
        if len(self.words.text) > 4 * len(lines):
            return to_flags(pc.equal(self.labels(lines, column), text))
        is_match = to_flags(pc.equal(self.words.text, text))
        return gather(is_match, self.codes[as_slice(lines), column])

    def factorize(self, lines: Positions | slice, column: int) -> tuple[Codes, Words, Positions]:
        """Return a column's codes, its distinct words, and the position of each one's first use."""
        cells, words = self.codes[lines, column], self.words
        if all((np.diff(gather(words.values, part)) > 0).all() for part in (cells[:100], cells)):
            # Rising numbers, such as IDs, cannot repeat.
            return np.arange(len(cells), dtype=np.int32), words.take(cells), np.arange(len(cells))
        sample = pa.array(cells[len(cells) // 2 :][:10_000])
        if len(sample.unique()) > 0.95 * len(sample):  # mostly distinct: compare the texts directly
            numbers, chosen = number_distinct(words.text.take(cells))
            return numbers, words.take(cells[chosen]), chosen
        size = int(cells.max()) + 1
        places = first_uses(cells, size)
        used, table = cells[places], np.zeros(size, dtype=np.int32)
        table[used], chosen = number_distinct(words.text.take(used))
        return gather(table, cells), words.take(used[chosen]), places[chosen]


class GridBuilder:
    """Collects a grid piece by piece, and stops as soon as it is too large."""

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._words = [Words.of(pa.array([""]))]
        self._word_count = 1
        # Each piece has its lines, its first column, its codes, and the number of earlier words.
        self._pieces: list[tuple[Positions, int, Codes, int]] = []
        self._height = self._width = self._cell_count = 0

    def add_encoded(self, lines: Positions, words: Words, codes: Codes, first_column: int) -> None:
        """Add the cells of some lines, column after column, as `encode` returns them."""
        if not len(codes):
            return
        self._cell_count += len(codes)
        self._grow_to(int(lines.max()) + 1, first_column + len(codes) // len(lines))
        self._append(lines, words, codes, first_column)

    def _append(self, lines: Positions, words: Words, codes: Codes, first_column: int = 0) -> None:
        self._pieces.append((lines, first_column, codes.reshape(-1, len(lines)), self._word_count))
        self._words.append(words)
        self._word_count += len(words.text)

    def add_rows(self, lines: Iterable[int], rows: Sequence[Sequence[str | float]]) -> None:
        """Add lines of any lengths. A float is a cell that the file stores as a number."""
        positions = np.fromiter(lines, np.intp)
        if not len(positions):
            return
        width = max([1, *map(len, rows)])
        self._cell_count += sum(map(len, rows))
        self._grow_to(int(positions.max()) + 1, width)
        codes = np.zeros((width, len(rows)), dtype=np.int32)
        seen: dict[str | float, int] = {"": 0}
        for target, row in zip(codes.T, rows, strict=True):
            target[: len(row)] = [seen.setdefault(cell, len(seen)) for cell in row]
        text = pa.array([word if isinstance(word, str) else f"{word:.15g}" for word in seen])
        typed = np.array([not isinstance(word, str) for word in seen])
        self._append(positions, Words.of(text, typed), codes.ravel())

    def _grow_to(self, height: int, width: int) -> None:
        self._height, self._width = max(self._height, height), max(self._width, width)
        enforce(self._budget.limits, "max_columns", self._width)
        cells = self._height * self._width
        enforce(self._budget.limits, "max_cells", cells)
        self._budget.check(
            cost(cells=cells, lines=self._height),
            self._cell_count,
            f"The file has at least {self._height:,} lines, and the widest has {self._width:,} "
            "cells. Delete blank lines, and any line that is far wider than the others.",
        )

    def build(self) -> Grid:
        """Put the pieces together."""
        codes = np.zeros((self._width, self._height), dtype=np.int32)

        def place(index: int) -> None:
            lines, first, piece, offset = self._pieces[index]
            where = slice(first, first + len(piece)), as_slice(lines)
            if isinstance(where[1], slice):
                np.add(piece, offset, out=codes[where])
            else:
                codes[where] = piece + offset

        parallel_map(place, range(len(self._pieces)), codes.size)
        return Grid(Words.joined(self._words), codes.T)


def with_other_words(grid: Grid, marked: Flags, readings: Words) -> Grid:
    """Return a grid whose marked cells use `readings`, which has an entry for each old word."""
    codes = grid.codes.copy(order="F")
    used, numbers = np.unique(codes[marked], return_inverse=True)
    codes[marked] = len(grid.words.text) + numbers
    return replace(grid, words=Words.joined([grid.words, readings.take(used)]), codes=codes)
