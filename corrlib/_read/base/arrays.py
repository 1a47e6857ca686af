"""Fast passes over large arrays: in pieces that fit the processor's cache, and on two cores."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import numpy as np
import pandas as pd
import pyarrow.compute as pc
from numpy.typing import NDArray

from . import compiled

Positions = NDArray[np.intp]
Codes = NDArray[np.int32]

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")
_Scalar = TypeVar("_Scalar", bound=np.generic)


def pieces(size: int) -> Iterator[slice]:
    """Cut `range(size)` into slices that are small enough to stay in the processor's cache."""
    return (slice(start, start + 2**17) for start in range(0, size, 2**17))


def parallel_map(
    work: Callable[[_Item], _Result], items: Sequence[_Item], cells: int
) -> list[_Result]:
    """Do the work for each item. Two threads share it if it covers many `cells` in all."""
    if cells < 1_000_000:
        return list(map(work, items))
    size = len(items) // 32 + 1
    batches = (items[start : start + size] for start in range(0, len(items), size))
    with ThreadPoolExecutor(2) as pool:
        done = pool.map(lambda batch: list(map(work, batch)), batches)
        return [result for results in done for result in results]


def gather(table: NDArray[_Scalar], codes: Codes) -> NDArray[_Scalar]:
    """Return `table[codes]`, perhaps read-only. NumPy would first copy all codes into 64 bits."""
    if len(codes) < 20_000:
        return table.take(codes)
    taken = pc.take(table.view(f"u{table.itemsize}"), codes, boundscheck=False)
    return np.asarray(taken.to_numpy().view(table.dtype))


def first_uses(codes: Codes, size: int) -> Positions:
    """Return the position at which each code first appears, in order. Codes are below `size`."""
    if not compiled.IS_COMPILED:
        return np.flatnonzero(~pd.Series(codes, copy=False).duplicated())
    places = np.empty(min(size, len(codes)), dtype=np.intp)
    is_seen = np.zeros(size, dtype=np.bool_)
    return places[: compiled.scanner.first_uses(np.ascontiguousarray(codes), is_seen, places)]


def as_slice(lines: Positions) -> Positions | slice:
    """Return rising positions as a slice if they have no gaps. A slice is faster to index with."""
    unbroken = len(lines) and lines[-1] - lines[0] == len(lines) - 1
    return slice(lines[0], lines[-1] + 1) if unbroken else lines
