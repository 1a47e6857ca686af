"""Seeded data with real structure."""

import numpy as np
import pandas as pd


def structured_table(rows: int, columns: int, seed: int = 0) -> pd.DataFrame:
    """Poisson counts round a log-bilinear model with six dimensions of falling strength."""
    random = np.random.default_rng(seed)
    left, right = (random.normal(size=(size, 6)) for size in (rows, columns))
    margins = np.outer(random.gamma(4, 2, rows), random.gamma(4, 0.5, columns))
    counts = random.poisson(1 + margins * np.exp(left * 0.3 * 0.7 ** np.arange(6) @ right.T))
    return pd.DataFrame(
        counts,
        index=[f"Row {i + 1}" for i in range(rows)],
        columns=[f"Column {j + 1}" for j in range(columns)],
    )
