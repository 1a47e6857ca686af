"""Coded answers, and the products with their indicator table Z, which is never formed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from math import isqrt, prod
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from ...._core.caching import PickledWithoutCache, cached_property
from ...._core.labels import Floats, Positions, as_label
from ...._core.weights import WeightSums
from .coding import Codes

BLOCK = 2**17
# Variables are counted in bundles of up to this many joint answers, whose pairs fit in the cache.
_BUNDLE = 256
# Joint answers are numbered in 16 bits, and their sums stay in the cache.
_JOINT_NUMBERS = 2**14


@dataclass(frozen=True, eq=False)
class Respondents(PickledWithoutCache):
    """An array of codes for each variable. −1 is a supplementary respondent's unseen answer."""

    codes: tuple[Codes, ...]
    sizes: tuple[int, ...]
    weights: Floats | None
    index: pd.Index
    rows: Positions | None = None
    #: The index of the frame that `rows` counts in.
    frame_index: pd.Index | None = None

    def __len__(self) -> int:
        return len(self.index)

    @cached_property
    def labels(self) -> pd.Index:
        if self.index.nlevels > 1 or self.index.hasnans:
            return pd.Index([as_label(label) for label in self.index], dtype="str")
        if self.index.dtype.kind in "iu":
            # pandas would make a Python string of each.
            texts = pa.array(self.index.to_numpy()).cast(pa.large_string())
            return pd.Index(pd.array(texts, dtype="str"), name=self.index.name, copy=False)
        return self.index.astype("str")

    @property
    def positions(self) -> Positions:
        """The respondents' rows in the frame."""
        return np.arange(len(self)) if self.rows is None else self.rows.copy()

    @property
    def weight(self) -> Floats:
        return np.ones(len(self)) if self.weights is None else self.weights

    @property
    def weight_sums(self) -> WeightSums:
        if self.weights is None:
            return WeightSums.unweighted(len(self))
        return WeightSums.of(self.weights)

    def squares(self, norm: float) -> Floats:
        """The sum of (weight / norm)² in each category."""
        return self.totals((self.weight / norm) ** 2)

    def take(self, at: Positions) -> "Respondents":
        weights = None if self.weights is None else self.weights[at]
        rows = at if self.rows is None else self.rows[at]
        codes = tuple(column[at] for column in self.codes)
        return Respondents(codes, self.sizes, weights, self.index[at], rows)

    def totals(self, values: Floats | None) -> Floats:
        """Z′v: the sum of these values, or the number of respondents, in each category."""
        pairs = zip(self.codes, self.sizes, strict=True)
        return np.concatenate([np.bincount(c, values, size) for c, size in pairs], dtype=np.float64)

    def sums(self, values: Floats) -> Floats:
        """Z V, for the first variables: as many as V has rows for."""
        width = values.shape[1]
        # Neighbouring variables share one table of sums, with a line for each joint answer.
        most = _JOINT_NUMBERS // max(1, width) if len(self) > _JOINT_NUMBERS else 0
        bundles: list[tuple[Codes, Floats]] = []
        start = 0
        for codes, size in zip(self.codes, self.sizes, strict=True):
            if start >= len(values):
                break
            # The line of zeros is for −1.
            table = np.vstack([np.zeros(width), values[start : start + size]])
            joint = np.add(codes, 1, dtype=np.int16)
            if bundles and len(bundles[-1][1]) * len(table) <= most:
                before, lines = bundles.pop()
                joint += before * len(table)
                table = (lines[:, None] + table).reshape(len(lines) * len(table), width)
            bundles.append((joint, table))
            start += size
        sums, step = np.zeros((len(self), width)), max(256, BLOCK // max(1, 4 * width))
        for first in range(0, len(self), step):
            part = sums[first : first + step]
            for answers, table in bundles:
                part += table.take(answers[first : first + step], axis=0)
        return sums

    def burt(self) -> Floats:
        """Z′WZ: the weight of the respondents who gave each pair of answers."""
        counts = np.zeros((sum(self.sizes),) * 2)
        for run, block in self.blocks():
            counts += block.burt(None if self.weights is None else self.weights[run])
        return counts

    def blocks(self) -> Iterator[tuple[slice, "Block"]]:
        for start in range(0, len(self), BLOCK):
            run = slice(start, start + BLOCK)
            yield run, Block([codes[run] for codes in self.codes], self.sizes)

    def distinct(self, n_variables: int) -> "Respondents":
        """One respondent for each pattern of answers, with the weight of all who gave it."""
        key, span = np.zeros(len(self), dtype=np.int64), 1
        for codes, size in zip(self.codes[:n_variables], self.sizes, strict=False):
            if span * size >= 2**62:
                key, span = pd.factorize(key)[0].astype(np.int64), len(self)
            key *= size
            key += codes
            span *= size
        pattern = pd.factorize(key)[0]
        first = np.flatnonzero(np.diff(np.maximum.accumulate(pattern), prepend=-1))
        return replace(self.take(first), weights=np.bincount(pattern, self.weight).astype(float))


class Block:
    """Some respondents, ready to be counted under any weights.

    Neighbouring variables are bundled into one, so 20 questions of 5 answers take 21 passes
    instead of 190. Each bundle's small indicator table spreads its counts over the categories.
    """

    def __init__(self, codes: Sequence[Codes], sizes: Sequence[int]) -> None:
        most = min(_BUNDLE, max(32, isqrt(len(codes[0]))))
        self.size = sum(sizes)
        self.bundles: list[tuple[Codes, int, slice, Floats | None]] = []
        first = 0
        while first < len(sizes):
            last, joint = first + 1, codes[first].astype(np.int32)
            while last < len(sizes) and prod(sizes[first : last + 1]) <= most:
                joint *= sizes[last]
                joint += codes[last]
                last += 1
            shape, start = sizes[first:last], sum(sizes[:first])
            spread = None
            if len(shape) > 1:
                answers = np.unravel_index(np.arange(prod(shape)), shape)
                spread = np.hstack([np.eye(k)[a] for k, a in zip(shape, answers, strict=True)])
            self.bundles.append((joint, prod(shape), slice(start, start + sum(shape)), spread))
            first = last

    def burt(self, weights: Floats | None) -> Floats:
        counts = np.empty((self.size, self.size))
        for joint, size, run, spread in self.bundles:
            totals = np.bincount(joint, weights, size)
            counts[run, run] = np.diag(totals) if spread is None else spread.T * totals @ spread
        for (a, height, down, left), (b, width, across, right) in combinations(self.bundles, 2):
            table: Any = np.bincount(a * width + b, weights, height * width).reshape(height, width)
            table = table if left is None else left.T @ table
            table = table if right is None else table @ right
            counts[down, across], counts[across, down] = table, table.T
        return counts
