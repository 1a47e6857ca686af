"""Match a value for each respondent to the respondents: a Series by label, a list by position."""

import warnings
from typing import Any

import numpy as np
import pandas as pd

from ...._core.labels import Positions, quote
from ...._core.messages import DataError
from .coding import Mask
from .respondents import Respondents


def by_label(given: Any, index: pd.Index, option: str, rows: Positions | None = None) -> Any:
    """A Series' values for these `rows` of a frame with this index. Anything else is unchanged."""
    if not isinstance(given, pd.Series):
        return given
    wanted = index if rows is None else index[rows]
    # With the very same index, even labels that repeat leave no doubt.
    if given.index.equals(wanted):
        return given
    if rows is not None and given.index.equals(index):
        return given.iloc[rows]
    ours, theirs = (Respondents((), (), None, each).labels for each in (wanted, given.index))
    if theirs.equals(ours):
        return given
    needed = theirs.isin(ours)
    given, theirs = given[needed], theirs[needed]
    advice = f"A Series is matched by label; to go by position, pass {option}.to_numpy()."
    if not theirs.is_unique:
        repeated = quote(theirs[theirs.duplicated()].unique())
        raise DataError(f"{option} has more than one value for respondent {repeated}. {advice}")
    positions = theirs.get_indexer(ours)
    if (positions < 0).any():
        absent = ours[positions < 0].unique()
        more = f", as are {len(absent) - 1:,} more" if len(absent) > 1 else ""
        raise DataError(f"In {option}, respondent {quote(absent[:1])} is missing{more}. {advice}")
    return given.iloc[positions].set_axis(wanted)


def by_label_if_any(given: Any, index: pd.Index, option: str, rows: Positions | None = None) -> Any:
    """Like `by_label`, but a Series that was made without labels may go by position."""
    try:
        return by_label(given, index, option, rows)
    except DataError:
        count = len(index if rows is None else rows)
        if not (
            isinstance(given.index, pd.RangeIndex) and given.index.equals(pd.RangeIndex(count))
        ):
            raise
    warnings.warn(
        f"{option} has no labels of respondents, so it was matched by position. Give it their "
        f"index, or pass {option}.to_numpy().",
        stacklevel=2,
    )
    return given.to_numpy() if given.dtype == bool else given.array


def matched(given: Any, people: Respondents, option: str) -> Any:
    """A Series' values for a fit's active respondents. It may cover those set aside too."""
    assert people.frame_index is not None
    return by_label_if_any(given, people.frame_index, option, people.rows)


def as_mask(given: object, length: int, option: str) -> Mask:
    mask = np.asarray(given)
    if mask.dtype != bool or mask.shape != (length,):
        raise DataError(f"{option} must be True or False for each of the {length:,} respondents.")
    return mask
