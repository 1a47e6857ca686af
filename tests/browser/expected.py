"""What the page should show, from R's results and from least squares done another way."""

import numpy as np
import pandas as pd

from .. import reference


def coordinates(case, dims, rows="principal", columns="principal"):
    results = reference.peer(case)["results"]
    both = pd.concat([results[f"row_{rows}"], results[f"col_{columns}"]])
    return both[[f"dim{dim}" for dim in dims]]


def signs_of(shown, expected):
    """One sign per axis, since those are arbitrary."""
    actual = np.array([shown[label] for label in expected.index])
    return np.sign((actual * expected.to_numpy()).sum(axis=0))


def assert_shows(shown, expected, signs=None, tolerance=1e-4):
    signs = signs_of(shown, expected) if signs is None else signs
    actual = np.array([shown[label] for label in expected.index])
    np.testing.assert_allclose(actual * signs, expected, atol=tolerance)


def solved_columns(table, rows):
    """The columns that fit these rows best, by weighted least squares."""
    shares = table / table.to_numpy().sum()
    row_mass, column_mass = shares.sum(axis=1), shares.sum()
    ratios = (shares / np.outer(row_mass, column_mass) - 1).to_numpy()
    root = np.sqrt(row_mass.to_numpy())[:, None]
    places = np.array([rows[label] for label in table.index])
    solution = np.linalg.lstsq(root * places, root * ratios, rcond=None)[0]
    return pd.DataFrame(solution.T, index=table.columns)
