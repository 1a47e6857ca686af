"""The rule that fixes the sign of each axis, and the flips that make two fits look alike."""

from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np
import pandas as pd

from .labels import Floats
from .points import Points

# Relative differences below which singular values, and points' squared lengths, count as equal.
TIED_VALUES = 1e-11
TIED_POINTS = 1e-7


def orient(
    values: Floats, points: Floats, labels: tuple[pd.Index, pd.Index], n_dims: int
) -> Floats:
    """The first `n_dims` axes of these standard coordinates (rows, then columns), made unique.

    Each axis points at the point farthest out on it, and among equals at the first label. Axes
    with equal singular values are free to turn as well, and the same rule turns them one by one.
    """
    rows, columns = labels

    def name(point: int) -> str:
        return str(rows[point] if point < len(rows) else columns[point - len(rows)])

    oriented = np.empty((len(points), n_dims), order="F")
    steps = np.flatnonzero(-np.diff(values) > TIED_VALUES * values[:1]) + 1
    for start, stop in pairwise([0, *steps.tolist(), len(values)]):
        if start < n_dims:
            end = min(stop, n_dims)
            oriented[:, start:end] = _towards_farthest(points[:, start:stop], end - start, name)
    return oriented


def _towards_farthest(points: Floats, count: int, name: Callable[[int], str]) -> Floats:
    """Coordinates on `count` new axes, each through the farthest point in the space left."""
    lengths = np.einsum("ij,ij->i", points, points)
    axes = np.zeros((count, points.shape[1]))
    turned = np.empty((count, len(points)))
    for done in range(count):
        farthest = np.flatnonzero(lengths >= lengths.max() * (1 - TIED_POINTS))
        axis = points[min(farthest.tolist(), key=name)]
        for _ in range(2):  # a second pass restores the orthogonality that rounding loses
            axis = axis - (axes[:done] @ axis) @ axes[:done]
        axes[done] = axis / np.linalg.norm(axis)
        turned[done] = points @ axes[done]
        lengths -= turned[done] ** 2
    return turned.T


def flips_to_face(new: Sequence[Points], old: Sequence[Points]) -> tuple[int, ...]:
    """The dimensions on which the points that two fits share lie on opposite sides.

    The sets are paired in both orders and the better match decides, as the table may have been
    transposed.
    """
    count = min(new[0]._standard.shape[1], old[0]._standard.shape[1])
    pairings = [
        np.sum([_agreement(a, b, count) for a, b in zip(new, sets, strict=True)], axis=0)
        for sets in (old, old[::-1])
    ]
    straight, crossed = (np.abs(agreement).sum() for agreement in pairings)
    agreement = pairings[1] if crossed > straight * (1 + TIED_POINTS) else pairings[0]
    return tuple(int(position) + 1 for position in np.flatnonzero(agreement < -TIED_POINTS))


def _agreement(new: Points, old: Points, count: int) -> Floats:
    found = old.labels.get_indexer(new.labels)
    shared, found = found >= 0, found[found >= 0]
    weights = np.sqrt(new._mass[shared] * old._mass[found])
    return weights @ (new._standard[shared, :count] * old._standard[found, :count])
