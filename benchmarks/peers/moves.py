"""What it costs to move a point, beside one pass over the table."""

from collections.abc import Callable
from timeit import repeat
from typing import Any

import numpy as np

from ..tables import structured_sparse, structured_table

TABLES: dict[str, Callable[[], Any]] = {
    "dense 12 × 8": lambda: structured_table(12, 8),
    "dense 500 × 500": lambda: structured_table(500, 500),
    "dense 5,000 × 500": lambda: structured_table(5000, 500),
    "dense 5,000 × 5,000": lambda: structured_table(5000, 5000),
    "sparse 10,000 × 2,000": lambda: structured_sparse(10_000, 2000),
    "sparse 100,000 × 20,000": lambda: structured_sparse(100_000, 20_000),
}


def measure(name: str) -> tuple[float, float, float]:
    """Seconds to move a row and place the columns, seconds to do so afresh, and their distance."""
    import corrlib

    table = TABLES[name]()
    fit = corrlib.ca(table, n_dims=2)
    view, label = fit.map("column"), fit.rows.labels[0]
    counts = table.to_numpy(dtype=float) if name.startswith("dense") else table
    mass, totals = fit.rows.mass.to_numpy(), counts.sum(axis=0)
    rows = view.rows.to_numpy(copy=True)
    rows[0] = 3, -2

    def move() -> Any:
        return view.move(rows={label: (3, -2)}).columns

    def afresh() -> Any:
        """The weighted least-squares fit of the columns' centred profiles to the rows."""
        cross = counts.T @ rows / totals[:, None] - mass @ rows
        return cross @ np.linalg.inv(rows.T * mass @ rows)

    ours, theirs = (min(repeat(work, number=1, repeat=20)) for work in (move, afresh))
    return ours, theirs, float(np.abs(move().to_numpy() - afresh()).max())
