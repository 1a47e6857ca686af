"""Replicates of any method's points, rotated to match the original and summed up."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass, replace
from html import escape
from typing import NamedTuple

import numpy as np
import pandas as pd

from .._core.labels import Floats, as_label, dim_labels, labelled, quote, side_of_set
from .._core.map import POWERS, SCALINGS
from .._core.messages import DataError
from .._core.points import Points
from .batches import Progress

# `Bootstrap.cloud` has at most this many replicates, and fewer if they would hold more numbers.
_MOST_KEPT, _KEPT_NUMBERS = 500, 4_000_000
MOST_EIGENVALUES = 100
#: With fewer counts than this, no ellipse can be trusted.
LEAST_COUNT = 5
# The singular value of an axis that is not weak is at least so many times its standard error.
_FIRM_AXIS = 4
# Hotelling's distribution needs more counts than dimensions.
_LEAST_FOR_HOTELLING = 3
# The ways in which a set can be drawn, as (power of σ, power of the mass).
_WAYS = sorted({way for ways in POWERS.values() for way in ways})


class Batch(NamedTuple):
    """Replicates of all the points, set after set. An empty point has mass 0."""

    #: By replicate and dimension.
    singular_values: Floats
    #: By replicate and point.
    mass: Floats
    #: By replicate, point and chosen dimension.
    standard: Floats
    #: Other replicates, if the rows' places are to be taken from those.
    for_rows: "Batch | None" = None


#: Draws and fits a method's samples, given the dimensions, the replicates, the seed and progress.
Resampler = Callable[[tuple[int, ...], int, int, Progress | None], Iterable[Batch]]


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Bootstrap:
    """How a fit varies from sample to sample. Made by `fit.bootstrap`.

    Results for points are indexed by (set, label). The sets are those of a `Map`: "rows",
    "columns", "supplementary_rows" and "supplementary_columns".

    Attributes
    ----------
    replicates, seed, dims
        The options that `fit.bootstrap` was given.
    """

    replicates: int
    seed: int
    dims: tuple[int, ...]
    _sets: tuple[tuple[str, pd.Index], ...]
    _eigenvalues: Floats
    #: For each point: in how many replicates it had counts.
    _present: Floats
    #: For each point: how many independent observations its place rests on.
    _counts: Floats
    #: True if whole rows were drawn for the columns' places, and whole columns for the rows'.
    _draws_lines: bool
    #: By way of drawing, then point. Deviations are from the original.
    _original: Floats
    _sums: Floats
    _products: Floats
    _kept: Floats

    @property
    def eigenvalues(self) -> pd.DataFrame:
        """A line for each replicate, with up to 100 dimensions."""
        columns = dim_labels(range(1, self._eigenvalues.shape[1] + 1))
        return labelled(self._eigenvalues, pd.RangeIndex(self.replicates), columns)

    @property
    def empty(self) -> pd.Series:
        """How often each point drew no counts, and so had no place."""
        return pd.Series((self.replicates - self._present).astype(int), self._index, name="empty")

    @property
    def too_rare(self) -> pd.Series:
        """Whether each point rests on too few observations for its ellipse to be trusted."""
        return pd.Series(self._counts.round(6) < LEAST_COUNT, self._index, name="too_rare")

    def flip(self, *dims: int) -> "Bootstrap":
        """The bootstrap of the fit with these axes reversed."""
        signs = np.where(np.isin(self.dims, dims), -1.0, 1.0)
        if (signs > 0).all():
            return self
        return replace(
            self,
            _original=self._original * signs,
            _sums=self._sums * signs,
            _products=self._products * np.outer(signs, signs),
            _kept=self._kept * signs,
        )

    def moments(self, scaling: str = "symmetric") -> pd.DataFrame:
        """The replicates' coordinates: `mean1`, `sd1` and so on, by dimension."""
        original, shift, covariance = self._moments(scaling)
        spread = np.sqrt(covariance.diagonal(axis1=1, axis2=2).clip(min=0))
        columns = {
            f"{name}{dim}": values[:, at]
            for at, dim in enumerate(self.dims)
            for name, values in (("mean", original + shift), ("sd", spread))
        }
        return pd.DataFrame(columns, self._index)

    def ellipses(self, scaling: str = "symmetric", level: float = 0.95) -> pd.DataFrame:
        """Confidence ellipses on the first two of `dims`, from the replicates' covariance.

        They are wider for points with few counts, by Hotelling's correction. See also `too_rare`.

        Returns
        -------
        DataFrame
            The centre (`x`, `y`: the original point), the semi-axes (`major`, `minor`) and the
            major one's `angle`, in radians. On one dimension, `major` is half the interval.
        """
        if not 0 < level < 1:
            raise DataError(f"level must lie between 0 and 1; got {level!r}.")
        original, _, covariance = self._moments(scaling)
        reach = self._reach(min(2, len(self.dims)), level)
        return ellipse_table(original, reach[:, None, None] * covariance, self._index)

    def cloud(
        self,
        *,
        row: Hashable | None = None,
        column: Hashable | None = None,
        scaling: str = "symmetric",
    ) -> pd.DataFrame:
        """One point's places in the first replicates: 500, or fewer for very many points."""
        if (row is None) == (column is None):
            raise DataError("Name one point, as row= or as column=.")
        side, label = ("rows", row) if column is None else ("columns", column)
        start = 0
        for name, labels in self._sets:
            key = label if labels.nlevels > 1 else as_label(label)
            if name.endswith(side) and key in labels and isinstance(at := labels.get_loc(key), int):
                places = self._kept[self._ways(scaling)[start + at], :, start + at].astype(float)
                return pd.DataFrame(places, columns=dim_labels(self.dims)).dropna()
            start += len(labels)
        raise DataError(f"The bootstrap has no {side[:-1]} called {quote([label])}.")

    def __repr__(self) -> str:
        values = self.eigenvalues.iloc[:, :10]
        table = pd.DataFrame({"mean": values.mean(), "sd": values.std()})
        return f"Bootstrap of {self.replicates:,} replicates, seed {self.seed}\n{table}"

    def _repr_html_(self) -> str:
        return f"<pre>{escape(repr(self))}</pre>"

    @property
    def _index(self) -> pd.MultiIndex:
        names = [name for name, labels in self._sets for _ in range(len(labels))]
        every = pd.Index([each for _, labels in self._sets for each in labels], tupleize_cols=False)
        return pd.MultiIndex.from_arrays([names, every], names=["set", "label"])

    def _reach(self, freedom: int, level: float = 0.95) -> Floats:
        """Each point's squared radius, in standard deviations, on so many dimensions."""
        from scipy.special import fdtri  # slow to import

        # The replicates' covariance divides by m, not m − 1, so T² is p m / (m − p) F(p, m − p).
        count = self._counts.clip(_LEAST_FOR_HOTELLING, 1e9)
        reach: Floats = freedom * count / (count - freedom) * fdtri(freedom, count - freedom, level)
        return reach

    def _widening(self) -> Floats:
        """How many times wider each 95% ellipse is for its point's count being finite."""
        from scipy.special import chdtri

        freedom = min(2, len(self.dims))
        widening: Floats = np.sqrt(self._reach(freedom) / chdtri(freedom, 0.05))
        return widening

    def _understates(self, scaling: str) -> bool:
        """Whether ellipses may be too small, as this scaling divides by an uncertain σ."""
        values = np.sqrt(
            self._eigenvalues[:, [dim - 1 for dim in self.dims if dim <= MOST_EIGENVALUES]]
        )
        weak = values.mean(axis=0) < _FIRM_AXIS * values.std(axis=0)
        return scaling != "symmetric" and bool(weak.any())

    def _ways(self, scaling: str) -> "np.ndarray[tuple[int], np.dtype[np.intp]]":
        if scaling not in SCALINGS:
            raise DataError(f"scaling must be one of {', '.join(SCALINGS)}; got {scaling!r}.")
        ways = [_WAYS.index(POWERS[scaling][side_of_set(name)]) for name, _ in self._sets]
        return np.repeat(ways, [len(labels) for _, labels in self._sets])

    def _moments(self, scaling: str) -> tuple[Floats, Floats, Floats]:
        at = self._ways(scaling), np.arange(len(self._present))
        count = np.where(self._present > 1, self._present, np.nan)[:, None]
        shift = self._sums[at] / count
        scatter = self._products[at] - shift[:, :, None] * self._sums[at][:, None, :]
        return self._original[at], shift, scatter / (count[:, :, None] - 1)


def ellipse_table(centres: Floats, shapes: Floats, index: pd.Index) -> pd.DataFrame:
    """The ellipses d′ shape⁻¹ d = 1, on the first two dimensions or on the only one."""
    flat = centres.shape[1] == 1
    a, zero = shapes[:, 0, 0], np.zeros(len(centres))
    b, c, y = (zero, zero, zero) if flat else (shapes[:, 0, 1], shapes[:, 1, 1], centres[:, 1])
    middle, half = (a + c) / 2, np.hypot((a - c) / 2, b)
    columns = {
        "x": centres[:, 0],
        "y": y,
        "major": np.sqrt((middle + half).clip(min=0)),
        "minor": np.sqrt((middle - half).clip(min=0)),
        "angle": np.arctan2(2 * b, a - c) / 2,
    }
    return pd.DataFrame(columns, index)


def _drawn(standard: Floats, values: Floats, mass: Floats) -> Floats:
    """The points in every way of drawing them, which is the new first axis."""
    return np.stack([standard * values[..., None, :] ** p * mass[..., None] ** q for p, q in _WAYS])


def accumulate(
    sets: Mapping[str, Points],
    dims: tuple[int, ...],
    batches: Iterable[Batch],
    *,
    counts: Floats,
    replicates: int,
    seed: int,
) -> Bootstrap:
    """Match each replicate to the original by a Procrustes rotation, and keep the moments."""
    chosen, points = [dim - 1 for dim in dims], list(sets.values())
    mass = np.concatenate([each._mass for each in points])
    weight = np.concatenate(
        [each._mass if each._active else np.zeros(len(each)) for each in points]
    )
    standard = np.vstack([each._standard[:, chosen] for each in points])
    original = _drawn(standard, points[0]._singular_values[chosen], mass)
    principal = _WAYS.index((1.0, 0.0))
    target = original[principal] * weight[:, None]
    room = min(replicates, _MOST_KEPT, max(10, _KEPT_NUMBERS // original.size))
    eigenvalues, kept, present = [], [], np.zeros(len(mass))
    sums, products = np.zeros(original.shape), np.zeros((*original.shape, len(dims)))
    is_row = np.repeat([side_of_set(name) == 0 for name in sets], [len(each) for each in points])
    draws_lines = False

    def turned(batch: Batch) -> Floats:
        drawn = _drawn(batch.standard, batch.singular_values[:, chosen], batch.mass)
        left, _, right = np.linalg.svd(drawn[principal].mT @ target)
        places: Floats = drawn @ (left @ right)
        return places

    for batch in batches:
        drawn, filled = turned(batch), (batch.mass > 0)[:, :, None]
        if batch.for_rows is not None:
            draws_lines = True
            drawn[:, :, is_row] = turned(batch.for_rows)[:, :, is_row]
            filled[:, is_row, 0] = batch.for_rows.mass[:, is_row] > 0
        deviations = ((drawn - original[:, None]) * filled).transpose(0, 2, 1, 3)
        sums += deviations.sum(axis=2)
        products += deviations.mT @ deviations
        present += filled.sum(axis=(0, 2))
        eigenvalues.append(batch.singular_values[:, :MOST_EIGENVALUES] ** 2)
        if room > 0:
            kept.append(np.where(filled[:room], drawn[:, :room], np.nan).astype(np.float32))
            room -= len(filled)
    return Bootstrap(
        replicates=replicates,
        seed=seed,
        dims=dims,
        _sets=tuple((name, each.labels) for name, each in sets.items() if len(each)),
        _eigenvalues=np.vstack(eigenvalues),
        _present=present,
        _counts=counts,
        _draws_lines=draws_lines,
        _original=original,
        _sums=sums,
        _products=products,
        _kept=np.concatenate(kept, axis=1),
    )
