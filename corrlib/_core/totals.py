"""Notice a row or a column that is the sum of the others, such as a margin that was left in."""

import numpy as np

from .labels import Floats, quote
from .messages import Notice
from .table import Table, dense

_TOTAL_WORDS = frozenset({"all", "total", "totals", "sum", "grand total", "margin", "overall"})
_TOLERANCE = 1e-9
# Without a telling name, the cells must have had this many other ways to fall.
_LEAST_WAYS = 1e4


def total_notices(table: Table, row_totals: Floats, column_totals: Floats) -> list[Notice]:
    """Only a line that holds half of the table can be a total, so few cells are read."""
    row = _total_line(table, row_totals, column_totals)
    column = _total_line(table.transposed, column_totals, row_totals)
    return [
        Notice(
            text=f"The {noun} {quote([label])} is the sum of the other {noun}s. If it is a total, "
            "leave it out: it counts everything twice, which distorts the inertia and the tests."
        )
        for noun, label in (("row", row), ("column", column))
        if label is not None
    ]


def _total_line(table: Table, totals: Floats, sums: Floats) -> str | None:
    largest = int(totals.argmax())
    others = np.delete(totals, largest)
    others = others[others > 0]
    if len(others) < 2 or abs(others.sum() / totals[largest] - 1) > _TOLERANCE:
        return None
    line = dense(table.counts[largest : largest + 1])[0]
    if not np.allclose(line, sums / 2, rtol=_TOLERANCE, atol=0):
        return None
    label = str(table.rows[largest])
    if label.split(" / ")[0].strip().casefold() in _TOTAL_WORDS:
        return label
    # Small whole numbers add up by coincidence, and so do the round ones of a made-up table.
    if (line == np.rint(line)).all() and line.max() < 2**53:
        units = line / np.gcd.reduce(line.astype(np.int64))
        if units.max() == 1 or np.log1p(units).sum() < np.log(_LEAST_WAYS):
            return None
    return label if len(others) > 2 or others[0] != others[1] else None
