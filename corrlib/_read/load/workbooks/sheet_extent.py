"""How far a sheet's cells reach. Calamine takes memory for the whole rectangle, blanks too."""

from array import array
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from ...base.limits import enforce
from ...base.memory_budget import Budget, cost
from ...base.wording import cell_name, quote

#: The bytes that Calamine takes for each cell of the rectangle, and extra for each filled one.
SHEET_CELL, FILLED_SHEET_CELL = 32, 64


@dataclass
class SheetExtent:
    """The filled cells of one sheet, and what Calamine does not tell. Positions count from 0."""

    name: str
    #: How many times Calamine holds the rectangle.
    copies: int = 1
    filled: int = 0
    characters: int = 0
    lowest: tuple[int, int] = (-1, -1)
    rightmost: tuple[int, int] = (-1, -1)
    #: For "%" and each error such as "#REF!", the blocks that show it: top, left, height, width.
    shown: "dict[str, array[int]]" = field(default_factory=dict)

    def include(self, line: int, column: int) -> None:
        """Extend the rectangle to include one filled cell."""
        if (line, column) > self.lowest:
            self.lowest = line, column
        if column > self.rightmost[1]:
            self.rightmost = line, column

    def show(self, text: str, line: int, column: int, height: int = 1, width: int = 1) -> None:
        """Record what a cell shows, or a block of cells that starts with it."""
        self.shown.setdefault(text, array("q")).extend((line, column, height, width))

    def include_all(self, lines: NDArray[np.int64], columns: NDArray[np.int64]) -> None:
        """Count many filled cells, and extend the rectangle to include them."""
        self.filled += len(lines)
        if len(lines):
            for index in lines.argmax(), columns.argmax():
                self.include(int(lines[index]), int(columns[index]))

    @property
    def cells(self) -> int:
        """Lines times columns."""
        return (self.lowest[0] + 1) * (self.rightmost[1] + 1)

    @property
    def memory(self) -> int:
        """The bytes that it takes to read the sheet."""
        ours = cost(cells=self.cells, lines=self.lowest[0] + 1, characters=self.characters)
        return ours + self.copies * SHEET_CELL * self.cells + FILLED_SHEET_CELL * self.filled

    def check(self, budget: Budget, filled_elsewhere: int = 0) -> None:
        """Refuse a sheet that is too large, and name the cells that make it so."""
        filled = self.filled + filled_elsewhere
        if self.cells > budget.limits.max_sheet_cells or self.memory > budget.left(filled):
            enforce(budget.limits, "max_sheet_cells", self.cells, self._cause())
            budget.check(self.memory, filled, self._cause())

    def _cause(self) -> str:
        sheet = f"Sheet {quote(self.name)}" if self.name else "A sheet"
        if cost(characters=self.characters) > self.memory / 2:
            return f"{sheet} holds a great deal of text or formatting. Save the table as CSV."
        reach = f"{sheet} reaches down to cell {cell_name(*self.lowest)}"
        if self.rightmost[1] > self.lowest[1]:
            reach += f" and across to cell {cell_name(*self.rightmost)}"
        if self.filled < self.cells / 2:
            return f"{reach}, but is mostly empty. Delete any stray cells, or save it as CSV."
        return f"{reach}. Save it as CSV."
