"""Turn a column into numbered categories."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from ...._core.labels import Floats, as_label, quote
from ...._core.messages import DataError

MISSING = "(missing)"
Codes = NDArray[np.signedinteger[Any]]
Mask = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Variable:
    """A question and its categories. `scores` are their numbers or ranks, or NaN if unordered."""

    name: str
    categories: tuple[str, ...]
    scores: Floats
    edges: tuple[float, ...] | None = None

    def keep(self, kept: Mask) -> "Variable":
        names = tuple(name for name, keep in zip(self.categories, kept, strict=True) if keep)
        return replace(self, categories=names, scores=self.scores[kept])

    def positions(self, categories: Iterable[str]) -> Codes:
        """Where each of these stands among the categories, or −1."""
        known = {name: at for at, name in enumerate(self.categories)}
        return np.array([known.get(name, -1) for name in categories], code_type(len(known)))


def code_type(size: int) -> np.dtype[Any]:
    return np.min_scalar_type(-size - 1)


def category_label(value: object) -> str:
    """Integer codes read the same whether or not a gap made their column floating point."""
    if isinstance(value, float | np.floating):
        number = float(value)
        if number.is_integer() and abs(number) < 1e15:
            return str(int(number))
        if np.isnan(number):
            return MISSING
    if value is None or value is pd.NA:
        return MISSING
    text = as_label(value)
    return text if text.strip() else MISSING


def encode(
    column: pd.Series, name: str, edges: Iterable[float] | None = None
) -> tuple[Variable, Codes]:
    """Number the answers. The last category is always `MISSING`, and some may be unused."""
    bounds = None if edges is None else _edges(edges, name)
    if bounds is not None:
        column = cut(column.rename(name), bounds)
    own_order = isinstance(column.dtype, pd.CategoricalDtype)
    codes, values = _factorise(column, name)
    labels = [category_label(value) for value in values]
    names = [label for label in dict.fromkeys(labels) if label != MISSING]
    scores = _as_numbers(names)
    if not own_order:
        order = np.argsort(np.array(names, object) if scores is None else scores, kind="stable")
        names, scores = [names[at] for at in order], None if scores is None else scores[order]
    elif column.cat.ordered and (scores is None or (np.diff(scores) <= 0).any()):
        scores = np.arange(len(names), dtype=np.float64)
    scores = np.full(len(names) + 1, np.nan) if scores is None else np.append(scores, np.nan)
    variable = Variable(name, (*names, MISSING), scores, bounds)
    return variable, recode(codes, variable.positions([*labels, MISSING]))


def recode(codes: Codes, new: Codes) -> Codes:
    """`new[codes]`, always as a new array."""
    # Indexing by small integers is many times slower than copying them.
    same = new == np.arange(len(new))
    if len(codes) and codes.min() >= 0 and same[: int(codes.max()) + 1].all():
        return codes.astype(new.dtype)
    return new.take(codes)


def occurring(codes: Codes, size: int) -> Mask:
    """Which categories occur. The first few thousand respondents usually settle it."""
    present = np.bincount(codes[:4096], minlength=size) > 0
    absent = np.flatnonzero(~present)
    if len(absent) > 16:
        return np.bincount(codes, minlength=size) > 0
    present[absent] = [(codes == code).any() for code in absent.tolist()]
    return present


def _factorise(column: pd.Series, name: str) -> tuple[Codes, list[Any]]:
    if isinstance(column.dtype, pd.CategoricalDtype):
        own: Any = column.cat.codes.to_numpy()
        return own, column.cat.categories.tolist()
    if isinstance(column.dtype, np.dtype) and column.dtype.kind in "iu" and len(column) > 1000:
        whole = column.to_numpy()
        # Short scales need no hashing.
        if (least := int(whole.min())) >= -50 and (most := int(whole.max())) <= 70:
            steps = whole.astype(np.int8)
            steps -= least
            found = occurring(steps, most - least + 1)
            ranks = (np.cumsum(found) - 1).astype(np.int8)
            return recode(steps, ranks), (np.flatnonzero(found) + least).tolist()
    try:
        codes, values = pd.factorize(column)
    except TypeError:
        raise DataError(
            f"{quote([name])} holds lists or other collections. Give one answer to a cell."
        ) from None
    return np.asarray(codes, dtype=np.intp), values.tolist()


def _as_numbers(names: list[str]) -> Floats | None:
    try:
        numbers = np.array([float(name) for name in names])
    except ValueError:
        return None
    return numbers if np.isfinite(numbers).all() else None


def numbers(column: pd.Series, name: str) -> Floats:
    """A column of numbers, or of their text, with NaN for the gaps."""
    if column.dtype.kind in "biuf":
        values: Floats = column.to_numpy(dtype=np.float64, na_value=np.nan, copy=True)
    else:
        codes, found = _factorise(column, name)
        texts = pd.Series([*map(category_label, found), MISSING], dtype=object)
        parsed = pd.to_numeric(texts, errors="coerce").to_numpy(dtype=np.float64)
        wrong = (np.isnan(parsed) & (texts != MISSING).to_numpy())[codes]
        if wrong.any():
            at = int(wrong.argmax())
            raise DataError(
                f"{quote([name])} must hold numbers, but has {quote([column.iloc[at]])} for "
                f"respondent {quote([column.index[at]])}."
            )
        values = parsed[codes]
    if (infinite := np.isinf(values)).any():
        respondent = column.index[int(infinite.argmax())]
        raise DataError(f"{quote([name])} is infinite for respondent {quote([respondent])}.")
    return values


def cut(values: "pd.Series | ArrayLike", edges: Iterable[float]) -> pd.Series:
    """Sort numbers into bins, as the `bins` option of `mca` does.

    Parameters
    ----------
    values
        Numbers. Gaps stay gaps.
    edges
        The bins' upper edges, rising. Each bin includes its upper edge, and one more bin takes
        all that is above the last.

    Returns
    -------
    Series
        An ordered categorical, with the index and name of `values`.

    Examples
    --------
    >>> corrlib.cut([112, 113, 160], [112, 119]).tolist()
    ['≤ 112', '112–119', '> 119']
    """
    if not isinstance(values, pd.Series) and np.ndim(values) != 1:
        raise DataError("values must be one column of numbers.")
    given: Any = values
    column = values if isinstance(values, pd.Series) else pd.Series(given)
    name = "values" if column.name is None else as_label(column.name)
    bounds, found = _edges(edges, name), numbers(column, name)
    codes = np.where(np.isnan(found), -1, np.searchsorted(bounds, found))
    texts = [f"{edge + 0.0:.12g}" for edge in bounds]
    if len(set(texts)) < len(texts):
        texts = [*map(repr, bounds)]
    dash = " to " if bounds[0] < 0 else "–"
    labels = [f"≤ {texts[0]}", *map(dash.join, pairwise(texts)), f"> {texts[-1]}"]
    binned = pd.Categorical.from_codes(codes, pd.Index(labels), ordered=True)
    return pd.Series(binned, index=column.index, name=column.name)


def _edges(edges: Iterable[float], name: str) -> tuple[float, ...]:
    try:
        bounds = np.array([] if isinstance(edges, str) else list(edges), dtype=np.float64)
    except (TypeError, ValueError):
        bounds = np.empty(0)
    usable = bounds.ndim == 1 and len(bounds) and np.isfinite(bounds).all()
    if not usable or (np.diff(bounds) <= 0).any():
        raise DataError(
            f"The bin edges of {quote([name])} must be a list of finite numbers, each larger "
            f"than the one before; got {edges!r}."
        )
    return tuple(bounds.tolist())
