"""The memory that a file may take, checked before it is taken. docs/limits.md gives the rule."""

from dataclasses import dataclass

from ..._core.messages import DataError
from .limits import Limits

#: The bytes that any file may take. Python and the libraries take about as much again.
FLOOR = 120_000_000
#: A packed table may take more: the lesser of these bytes per filled cell and per byte of file.
PER_FILLED_CELL, TABLE_EXPANSION = 250, 1000
#: The memory that reading takes, in bytes. benchmarks/memory.py checks these estimates.
CELL, LINE, CHARACTER = 16, 60, 4
#: The further bytes for a table's row, a survey's variable, and a column of a sparse DataFrame.
ROW, VARIABLE, SPARSE_COLUMN = 250, 4500, 1600


def cost(*, cells: int = 0, lines: int = 0, characters: int = 0) -> int:
    """Estimate the bytes of memory needed to read this many cells, lines and characters."""
    return CELL * cells + LINE * lines + CHARACTER * characters


@dataclass(frozen=True)
class Budget:
    """The limits for one file of `size` bytes. `spent` is memory that is already taken."""

    limits: Limits
    size: int
    spent: int = 0

    def after(self, memory: int) -> "Budget":
        """Return the budget that is left once this much memory is taken."""
        return Budget(self.limits, self.size, self.spent + memory)

    def left(self, filled: int = 0) -> int:
        """Return the bytes still allowed, if `filled` cells of the file are not blank."""
        for_table = min(PER_FILLED_CELL * filled, TABLE_EXPANSION * self.size)
        return max(FLOOR, self.limits.max_expansion * self.size, for_table) - self.spent

    def check(self, memory: int, filled: int, cause: str) -> None:
        """Refuse a need for more memory than is left. `cause` says why, and what to do."""
        if memory > self.left(filled):
            allowed = (self.left(filled) + self.spent) / 1e6
            raise DataError(
                f"{cause} As it is, reading it would take more memory than the limit of "
                f"{allowed:,.0f} MB for a file of this size (max_expansion)."
            )
