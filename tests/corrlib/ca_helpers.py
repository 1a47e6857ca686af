"""What the tests of simple correspondence analysis share."""

import numpy as np
import pandas as pd
from scipy import sparse

import corrlib
from tests import reference

# Rounding on these small tables is near 1e-15; this leaves room for division by small σ.
TOLERANCE = 1e-9


def assert_close(actual, expected, tolerance=TOLERANCE):
    np.testing.assert_allclose(actual, expected, rtol=tolerance, atol=tolerance, equal_nan=False)


def as_sparse_frame(frame):
    return pd.DataFrame.sparse.from_spmatrix(
        sparse.csc_array(frame.to_numpy()), index=frame.index, columns=frame.columns
    )


def fit_case(case, convert=lambda frame: frame):
    """Fit a reference case's table with its options."""
    options = dict(case["options"])
    table = reference.table(case["table"])
    if "sup_rows_table" in options:
        extra = reference.table(options.pop("sup_rows_table"))
        table, options["sup_rows"] = pd.concat([table, extra]), extra.index
    names = {
        "sup_rows": "supplementary_rows",
        "sup_cols": "supplementary_columns",
        "subset_rows": "subset_rows",
        "subset_cols": "subset_columns",
    }
    return corrlib.ca(convert(table), **{names[key]: value for key, value in options.items()})


def margins(table):
    """P, r and c, from their definitions."""
    shares = np.asarray(table, dtype=float) / np.asarray(table, dtype=float).sum()
    return shares, shares.sum(axis=1), shares.sum(axis=0)


def structured(height, width, *, mean=3.0, seed=0):
    """Poisson counts with a few real dimensions, and no empty row or column."""
    random = np.random.default_rng(seed)
    rows = random.normal(size=(height, 4)) * [0.6, 0.5, 0.4, 0.3]
    counts = random.poisson(mean * np.exp(rows @ random.normal(size=(4, width))))
    run = np.arange(max(height, width))
    counts[run % height, run % width] += 1
    return counts
