"""What leaving out one row or column does to a fit."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy import sparse

from .._core.decomposition import Decomposition
from .._core.labels import Floats, Positions, check_optional_count
from .._core.points import Points
from .._core.roles import Roles
from .._core.table import Mask
from .batches import Fits, Progress, fit_batch, fit_one, is_batched

_SIDES = "rows", "columns"
# Among fewer points, one of them is bound to make most of an axis.
_LEAST_POINTS_TO_DOMINATE = 4
# Of the axis's inertia. With less, the other points have a real part in it.
_LEAST_SHARE = 0.7
# Of the mean mass of its set.
_LIGHT = 0.25
# In degrees. An axis that turns less without its largest contributor is a real gradient.
_LEAST_TURN = 30


def influence(
    roles: Roles,
    solution: Decomposition,
    dims: tuple[int, ...],
    limit: int | None,
    progress: Progress | None,
) -> pd.DataFrame:
    check_optional_count(limit, "limit")
    sets, chosen = (solution.rows, solution.columns), [dim - 1 for dim in dims]
    examined = [
        np.sort(np.argsort(-points.contribution_to(dims).to_numpy(), kind="stable")[:limit])
        for points in sets
    ]
    lines, index, shares, total = [], [], [], sum(map(len, examined))
    for side, points in enumerate(sets):
        other = sets[1 - side]
        refits = _fits_without(roles, side, examined[side], max(dims))
        for at, refit in zip(examined[side].tolist(), refits, strict=True):
            # Both planes are compared where both exist: among the points of the other set.
            weight = np.sqrt(other._mass * (refit.masses[1 - side][0] > 0))[:, None]
            before, after = other._standard[:, chosen], refit.standard[1 - side][0][:, chosen]
            centre = not roles.is_subset
            turns = [
                _angle(before[:, [k]], after[:, [k]], weight, centre) for k in range(len(dims))
            ]
            change = (refit.singular_values[0, chosen] / points._singular_values[chosen]) ** 2 - 1
            share = points._mass[at] * points._standard[at, chosen] ** 2
            makes = (share > _LEAST_SHARE) & (np.array(turns) > _LEAST_TURN)
            makes &= _stands_out(roles, side, points, at)[chosen]
            axis = (
                dims[makes.argmax()]
                if makes.any() and len(points) >= _LEAST_POINTS_TO_DOMINATE
                else 0
            )
            lines.append((_angle(before, after, weight, centre), *change, axis))
            shares.append(share[makes.argmax()])
            index.append((_SIDES[side], points.labels[at]))
            if progress:
                progress(len(lines), total)
    columns = ["angle", *(f"dim{dim}" for dim in dims), "makes_axis"]
    frame = pd.DataFrame(lines, pd.MultiIndex.from_tuples(index, names=["set", "label"]), columns)
    # One large cell flags both its row and its column. The axis is the larger contributor's.
    strongest_first = frame["makes_axis"].iloc[np.argsort(np.negative(shares), kind="stable")]
    frame["makes_axis"] = strongest_first.mask(strongest_first.duplicated(), 0)
    return frame


def _stands_out(roles: Roles, side: int, points: Points, at: int) -> Mask:
    """On each axis, whether a point lies farther out than chance puts any point.

    On an axis that is only sampling error, some point often has most of the inertia. A light
    point needs no such test: that an axis rests on so few counts is worth knowing in any case.
    """
    from scipy.special import chdtri  # slow to import

    mass, principal = points._mass[at], points._standard[at] * points._singular_values
    if not roles.is_counts or mass < _LIGHT * points._mass.mean():
        return np.ones(len(principal), dtype=bool)
    shape = roles.whole.shape
    bound = chdtri(shape[1 - side] - 1, 0.05 / sum(shape))
    beyond: Mask = roles.whole.n * mass * principal**2 > bound * (1 - mass)
    return beyond


def _fits_without(roles: Roles, side: int, points: Positions, n_dims: int) -> Iterator[Fits]:
    """The fit with each point's counts set to zero in turn."""
    counts = roles.whole.by_row
    in_whole = np.flatnonzero((roles.rows, roles.columns)[side].analysed)
    for point in in_whole[points]:
        keep = np.ones(roles.whole.shape[side])
        keep[point] = 0
        keep = keep[None, :] if side else keep[:, None]
        if not isinstance(counts, np.ndarray):
            yield fit_one(sparse.csr_array(counts.multiply(keep)), roles, n_dims)
        elif is_batched(roles.whole):
            yield fit_batch((counts * keep)[None], roles, n_dims)
        else:
            yield fit_one(counts * keep, roles, n_dims)


def _angle(first: Floats, second: Floats, weight: Floats, centre: bool) -> float:
    """The largest principal angle between two sets of axes, in degrees; 90 if one is lost."""
    bases = []
    for axes in first, second:
        mean = (weight**2 * axes).sum(axis=0) / ((weight**2).sum() or 1) if centre else 0
        basis, lengths, _ = np.linalg.svd((axes - mean) * weight, full_matrices=False)
        if len(lengths) < axes.shape[1] or lengths[-1] < 1e-6:
            return 90.0
        bases.append(basis)
    # From the sine, which unlike the cosine resolves small angles.
    sine = np.linalg.norm(bases[1] - bases[0] @ (bases[0].T @ bases[1]), 2)
    return float(np.degrees(np.arcsin(min(1.0, float(sine)))))
