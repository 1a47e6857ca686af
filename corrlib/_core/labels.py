"""Labels of points and numbers of dimensions, as users give them and as messages quote them."""

import functools
from collections.abc import Hashable, Iterable, Sequence
from numbers import Integral

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .messages import DataError

Floats = NDArray[np.float64]
Positions = NDArray[np.intp]

_QUOTED = 5


def as_label(value: object) -> str:
    """The text of a label. The levels of a nested label are joined by slashes."""
    return " / ".join(map(str, value)) if isinstance(value, tuple) else str(value)


def as_labels(index: pd.Index, noun: str) -> pd.Index:
    """The index as unique strings."""
    name = None if index.nlevels > 1 else index.name
    if index.dtype == "str" and not index.hasnans:
        labels = index.copy()
    else:
        labels = pd.Index([as_label(value) for value in index], dtype="str", name=name)
    if not labels.is_unique:
        repeated = labels[labels.duplicated()].unique()
        raise DataError(
            f"More than one {noun} is called {quote(repeated)}. Give each {noun} its own label."
        )
    return labels


def quote(labels: Sequence[Hashable] | pd.Index) -> str:
    """The first few labels, for a message."""
    shown = ", ".join(f"“{as_label(label)}”" for label in labels[:_QUOTED])
    return shown + (f" and {len(labels) - _QUOTED:,} more" if len(labels) > _QUOTED else "")


def choose(
    labels: pd.Index, chosen: Iterable[Hashable], option: str, noun: str
) -> NDArray[np.bool_]:
    """Mark the chosen labels. A single label needs no list around it."""
    if isinstance(chosen, pd.DataFrame):
        raise DataError(f"{option} takes labels of the table. For other data, use fit.project.")
    single = isinstance(chosen, str) or not isinstance(chosen, Iterable)
    wanted = [as_label(chosen)] if single else [as_label(label) for label in chosen]
    marked = np.zeros(len(labels), dtype=bool)
    if wanted:
        found = labels.get_indexer(pd.Index(wanted))
        if unknown := [label for label, at in zip(wanted, found, strict=True) if at < 0]:
            raise DataError(f"{option}: the table has no {noun} called {quote(unknown)}.")
        marked[found] = True
    return marked


def dim_labels(dims: Iterable[int]) -> pd.Index:
    """dim1, dim2, ... for dimensions counted from 1."""
    return _dim_labels(tuple(dims)).view()


@functools.lru_cache(maxsize=64)
def _dim_labels(dims: tuple[int, ...]) -> pd.Index:
    # Building an index of strings costs more than solving a move.
    return pd.Index([f"dim{dim}" for dim in dims], dtype="str")


def dim_positions(dims: int | Iterable[int], available: int) -> Positions:
    """Check dimensions that are counted from 1, and return them counted from 0."""
    given = tuple(dims) if isinstance(dims, Iterable) else (dims,)
    for dim in given:
        if not is_whole(dim) or not 1 <= dim <= available:
            have = f"the dimensions are 1 to {available}" if available else "there are none"
            raise DataError(f"There is no dimension {dim!r}: {have}.")
    if len(set(given)) < len(given):
        raise DataError(f"Each dimension can be chosen once; got {given}.")
    return np.array(given, dtype=np.intp) - 1


def chosen_dims(dims: int | Iterable[int] | None, available: int) -> tuple[int, ...]:
    """At least one dimension, checked; by default the first two, or the only one."""
    positions = dim_positions((1, 2)[: max(available, 1)] if dims is None else dims, available)
    if not len(positions):
        raise DataError("Choose at least one dimension.")
    return tuple(int(position) + 1 for position in positions)


def side_number(side: str) -> int:
    """0 for "rows" and 1 for "columns"."""
    if side not in ("rows", "columns"):
        raise DataError(f'side must be "rows" or "columns"; got {side!r}.')
    return int(side == "columns")


def side_of_set(set_id: str) -> int:
    """1 for a set that is drawn as the columns are, whose id ends in "columns", and otherwise 0."""
    return int(set_id.endswith("columns"))


def heaviest(weight: Floats, most: int) -> Positions:
    """The positions of the `most` largest weights, in their original order."""
    return np.sort(np.argsort(-weight, kind="stable")[:most])


def is_whole(value: object) -> bool:
    """Whether an option is an integer (True and False are not)."""
    return isinstance(value, Integral) and not isinstance(value, bool)


def check_optional_count(value: int | None, option: str) -> None:
    if value is not None and (not is_whole(value) or value < 1):
        raise DataError(f"{option} must be a whole number from 1 up, or None; got {value!r}.")


def labelled(values: Floats, index: pd.Index, columns: pd.Index) -> pd.DataFrame:
    """A frame of a copy of the values, so that changing it leaves the fit as it was."""
    return pd.DataFrame(values, index=index.view(), columns=columns.view(), copy=True)


def by_dim(values: Floats, name: str) -> pd.Series:
    """One number for each of the first dimensions."""
    return pd.Series(values, index=dim_labels(range(1, len(values) + 1)), name=name)
