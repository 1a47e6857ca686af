"""The cells of a two-way table, with its two sides."""

from dataclasses import dataclass

import numpy as np

from ..base.grid import Grid
from ..base.guesses import MAX_MARKED_CELLS, Cell
from ..base.numbers import Flags, Form
from ..base.wording import cell_name, quote
from .cleaning.table_side import Side


@dataclass(frozen=True)
class Body:
    """The cells that hold counts, and the two sides that name them."""

    grid: Grid
    rows: Side
    columns: Side
    labels: list[int]  # the positions of the columns that name the rows

    def holds_text(self, index: int) -> bool:
        """Whether a column has text on its first lines."""
        forms = self.grid.forms[self.rows.positions[:1000], self.columns.positions[index]]
        return bool((forms == Form.TEXT).any())

    def look_up_flags(self, per_word: Flags) -> Flags:
        """Mark the cells whose word is flagged, among those that are still in the table."""
        if not per_word.any():
            return np.zeros((len(self.rows.alive), len(self.columns.alive)), dtype=bool)
        marked = self.grid.look_up(per_word, self.rows.positions, self.columns.positions)
        return self.alive(marked)

    def alive(self, marked: Flags) -> Flags:
        """Unmark, in place, the cells that have left the table."""
        marked[~self.rows.alive] = False
        marked[:, ~self.columns.alive] = False
        return marked

    def places(self, marked: Flags) -> list[tuple[Cell, str]]:
        """The first marked cells, each with words that say where it is."""
        rows = np.flatnonzero(marked.any(axis=1))[:MAX_MARKED_CELLS]
        places = []
        for i, j in np.argwhere(marked[rows])[:MAX_MARKED_CELLS]:
            cell = int(self.rows.positions[rows[i]]), int(self.columns.positions[j])
            row, column = quote(self.rows.label(rows[i])), quote(self.columns.label(j))
            places.append((cell, f"row {row}, column {column} (cell {cell_name(*cell)})"))
        return places
