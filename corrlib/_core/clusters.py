"""Ward's clustering, weighted by mass. SciPy's version takes no weights."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from .labels import Floats, dim_positions, is_whole
from .messages import DataError
from .points import Points

MOST_CLUSTERED = 10_000
_MOST_SUGGESTED = 10


@dataclass(frozen=True, eq=False, repr=False)
class Clusters:
    """A tree of points. Made by `fit.clusters`."""

    _labels: pd.Index
    _linkage: Floats

    @property
    def labels(self) -> pd.Index:
        """The leaves, in the order of the table."""
        return self._labels.view()

    @property
    def linkage(self) -> Floats:
        """In the layout of `scipy.cluster.hierarchy`, with the inertia lost as the height."""
        return self._linkage.copy()

    @property
    def heights(self) -> pd.Series:
        """The inertia that each merge loses. They add up to that of the dimensions used."""
        index = [f"merge{step}" for step in range(1, len(self._labels))]
        return pd.Series(self._linkage[:, 2], index, name="height", copy=True)

    @property
    def suggested(self) -> int:
        """The number of clusters after which a further split gains least in comparison.

        It is no test: points without any groups get a suggestion too.
        """
        gains = self._linkage[::-1, 2][: min(_MOST_SUGGESTED, len(self._labels) // 2)]
        if len(gains) < 2 or gains[0] == 0:
            return 2
        return 2 + int(np.argmax(gains[:-1] / np.maximum(gains[1:], 1e-12 * gains[0])))

    def cut(self, count: int) -> pd.Series:
        """Each point's cluster, numbered from 1 in order of first appearance."""
        size = len(self._labels)
        if not is_whole(count) or not 1 <= count <= size:
            raise DataError(f"The number of clusters must be from 1 to {size}; got {count!r}.")
        top = np.arange(2 * size - 1)
        for step in reversed(range(size - count)):
            children = self._linkage[step, :2].astype(int)
            top[children] = top[size + step]
        return pd.Series(pd.factorize(top[:size])[0] + 1, self.labels, name="cluster")

    def __repr__(self) -> str:
        return f"Ward's tree of {len(self._labels):,} points; {self.suggested} clusters suggested"


def cluster(points: Points, dims: Iterable[int] | None) -> Clusters:
    if not 2 <= len(points) <= MOST_CLUSTERED:
        raise DataError(
            f"From 2 to {MOST_CLUSTERED:,} points can be clustered; there are {len(points):,}."
        )
    centres = points._standard * points._singular_values
    if dims is not None:
        centres = centres[:, dim_positions(dims, centres.shape[1])]
    return Clusters(points.labels, _as_linkage(_merges(centres, points._mass.copy()), len(points)))


def _merges(centres: Floats, mass: Floats) -> list[tuple[int, int, float]]:
    """Merge mutual nearest neighbours, found by a chain. This needs no matrix of distances."""
    merges: list[tuple[int, int, float]] = []
    # The penalty is infinite for a cluster that has been merged into another.
    penalty, chain = np.zeros(len(mass)), [0]
    height = np.zeros(len(mass))
    while len(merges) < len(mass) - 1:
        chain = chain or [int(penalty.argmin())]
        last = chain[-1]
        steps = centres - centres[last]
        loss = (
            np.einsum("ij,ij->i", steps, steps) * (mass * mass[last] / (mass + mass[last]))
            + penalty
        )
        loss[last] = np.inf
        nearest = int(loss.argmin())
        # In a tie the point that we came from wins, or the chain could go round for ever.
        if len(chain) < 2 or loss[nearest] < loss[chain[-2]]:
            chain.append(nearest)
            continue
        other, chain = chain[-2], chain[:-2]
        # Rounding must not put a merge below one that it builds on.
        height[other] = max(loss[other], height[other], height[last])
        merges.append((other, last, float(height[other])))
        centres[other] += (centres[last] - centres[other]) * mass[last] / (mass[last] + mass[other])
        mass[other] += mass[last]
        penalty[last] = np.inf
    return merges


def _as_linkage(merges: list[tuple[int, int, float]], size: int) -> Floats:
    node, members, lines = list(range(size)), [1] * size, []
    for kept, absorbed, height in sorted(merges, key=lambda merge: merge[2]):
        members[kept] += members[absorbed]
        lines.append((*sorted((node[kept], node[absorbed])), height, members[kept]))
        node[kept] = size + len(lines) - 1
    return np.array(lines, dtype=float)
