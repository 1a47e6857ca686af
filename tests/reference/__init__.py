"""Load the reference tables and results. See README.md for their sources."""

import json
from pathlib import Path

import numpy as np
import pandas as pd

FOLDER = Path(__file__).parent


def table(name):
    """A table by name ("nels") or by the path that the results give ("tables/nels.csv")."""
    path = FOLDER / "tables" / f"{Path(name).stem}.csv"
    frame = pd.read_csv(path, index_col=0, keep_default_na=False, na_values=[""])
    return frame.set_axis(frame.index.astype(str))


def peer(name):
    return _load(FOLDER / "peers" / f"{name}.json")


def peer_names(pattern):
    return sorted(path.stem for path in (FOLDER / "peers").glob(f"{pattern}.json"))


def published():
    return {entry["id"]: entry for entry in _load(FOLDER / "published.json")["entries"]}


def _load(path):
    return json.loads(path.read_text(encoding="utf-8"), object_hook=_labelled)


def _labelled(value):
    if not {"index", "values"} <= value.keys():
        return value
    if "columns" in value:
        return pd.DataFrame(value["values"], index=value["index"], columns=value["columns"])
    return pd.Series(value["values"], index=value["index"])


def like(actual, expected):
    """The part of a result that a reference value covers, in its order."""
    if isinstance(expected, pd.DataFrame):
        return actual.loc[expected.index, expected.columns]
    return actual.loc[expected.index] if isinstance(expected, pd.Series) else actual


def opposite_dims(actual, expected):
    """The dimensions on which two sets of coordinates face opposite ways."""
    agreement = (like(actual, expected) * expected).sum()
    return [int(name.removeprefix("dim")) for name in agreement.index[agreement < 0]]


def assert_matches(actual, expected, tolerance, name=""):
    np.testing.assert_allclose(
        like(actual, expected), expected, rtol=tolerance, atol=tolerance, err_msg=name
    )
