"""Bootstrap samples of a table: of its cases if they are independent, or else of whole lines."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from .._core.correspondence import Correspondence
from .._core.decomposition import Decomposition
from .._core.labels import Floats
from .._core.roles import Roles
from .._core.table import dense, stored
from .batches import (
    Fits,
    Progress,
    batch_sizes,
    fit_batch,
    fit_one,
    is_batched,
    reciprocal,
    require_counts,
)
from .bootstrap import MOST_EIGENVALUES, Batch, Resampler
from .reference import Reference

# Where only the leading dimensions are computed, their number is most of the cost.
_MOST_LEADING = 20
# Small enough that most of the drawing is done during the fitting.
_LARGEST_BATCH = 200
# In these tables the cases of a cell come together, and are not drawn one by one.
_BY_LINES: tuple[Reference, ...] = "presence", "abundances"


def table_resampler(roles: Roles, solution: Decomposition, reference: Reference) -> Resampler:
    if reference in _BY_LINES:
        return partial(line_batches, roles, solution)
    require_counts(roles.is_counts and reference != "none", "The bootstrap")
    return partial(table_batches, roles, solution)


def table_counts(roles: Roles, reference: Reference) -> Floats:
    """How many independent observations each point rests on, in the order of the batches."""
    whole, counts = roles.whole, []
    for matrix in whole, whole.transposed, *roles.supplementary:
        totals = matrix.n * matrix.row_mass
        if reference in _BY_LINES:
            # Kish's effective number of cells: one large clump counts as little more than one.
            shares: Any = matrix.by_row / matrix.n
            squares = (shares * shares).sum(axis=1)
            totals = matrix.row_mass**2 * reciprocal(squares)
        counts.append(totals)
    return np.concatenate(
        [counts[0][roles.rows.analysed], counts[1][roles.columns.analysed], *counts[2:]]
    )


def _dims_to_fit(roles: Roles, solution: Decomposition, dims: tuple[int, ...]) -> int:
    most = MOST_EIGENVALUES if is_batched(roles.whole) else _MOST_LEADING
    return max(*dims, min(solution.n_dims, most))


def line_batches(
    roles: Roles,
    solution: Decomposition,
    dims: tuple[int, ...],
    replicates: int,
    seed: int,
    progress: Progress | None,
) -> Iterator[Batch]:
    """Draw whole rows for the columns' places and the inertias, and whole columns for the rows'."""
    whole, n_dims = roles.whole, _dims_to_fit(roles, solution, dims)
    streams = np.random.default_rng(seed).spawn(2)
    numbers = stored(whole.by_row).size + sum(np.prod(each.shape) for each in roles.supplementary)
    most = _LARGEST_BATCH if is_batched(whole) else 1
    for size in batch_sizes(replicates, int(numbers), progress, most):
        by_rows, by_columns = (
            _weighted(
                roles, side, random.multinomial(count, [1 / count] * count, size), dims, n_dims
            )
            for side, (random, count) in enumerate(zip(streams, whole.shape, strict=True))
        )
        yield by_rows._replace(for_rows=by_columns)


def _weighted(
    roles: Roles, side: int, times: NDArray[np.int64], dims: tuple[int, ...], n_dims: int
) -> Batch:
    """Fit the table with each row (side 0) or column taken so many times, for each replicate."""
    chosen, counts = [dim - 1 for dim in dims], roles.whole.by_row
    factors = times[:, None, :] if side else times[:, :, None]
    if not isinstance(counts, np.ndarray):
        fits = fit_one(sparse.csr_array(counts.multiply(factors[0])), roles, n_dims)
    elif is_batched(roles.whole):
        fits = fit_batch(counts * factors, roles, n_dims)
    else:
        fits = fit_one(counts * factors[0], roles, n_dims)
    parts = [(fits.masses[each], fits.standard[each][:, :, chosen]) for each in (0, 1)]
    for own, points in enumerate(roles.supplementary):
        cells = dense(points.by_row) / points.n
        inside = (roles.rows, roles.columns)[1 - own].analysed
        drawn = cells * (np.ones((len(times), 1, 1)) if own == side else times[:, None, inside])
        # What lies outside a subset is not kept, and so stays as it is.
        mass = drawn.sum(axis=2) + (points.row_mass - cells.sum(axis=1)) * (not inside.all())
        profiles = drawn * reciprocal(mass)[:, :, None]
        parts.append((mass, _standard(profiles, fits, 1 - own, chosen)))
    mass, standard = (np.concatenate(each, axis=1) for each in zip(*parts, strict=True))
    return Batch(fits.singular_values, mass, standard)


def table_batches(
    roles: Roles,
    solution: Decomposition,
    dims: tuple[int, ...],
    replicates: int,
    seed: int,
    progress: Progress | None,
) -> Iterator[Batch]:
    """Fit samples. Their points are the rows, the columns, then the supplementary ones of each."""
    chosen = [dim - 1 for dim in dims]
    whole, batched = roles.whole, is_batched(roles.whole)
    n_dims = _dims_to_fit(roles, solution, dims)
    # Each set has its own generator, so that batch sizes and added points change no draws.
    random, *streams = np.random.default_rng(seed).spawn(3)
    counts = whole.by_row
    shares = stored(counts).ravel() / whole.n
    numbers = len(shares) + sum(np.prod(each.shape) for each in roles.supplementary)
    sizes = partial(batch_sizes, replicates, int(numbers), most=_LARGEST_BATCH if batched else 1)
    draws = _draws(random, round(whole.n), shares, list(sizes(None)))
    for size, drawn in zip(sizes(progress), draws, strict=True):
        if batched:
            fits = fit_batch(drawn.reshape(size, *whole.shape), roles, n_dims)
        elif isinstance(counts, np.ndarray):
            fits = fit_one(drawn.reshape(whole.shape), roles, n_dims)
        else:
            cells = sparse.csr_array((drawn[0], counts.indices, counts.indptr), shape=whole.shape)
            fits = fit_one(cells, roles, n_dims)
        parts = [(fits.masses[side], fits.standard[side][:, :, chosen]) for side in (0, 1)]
        parts += [
            _project(roles.supplementary[side], fits, 1 - side, chosen, streams[side])
            for side in (0, 1)
            if roles.supplementary[side].shape[0]
        ]
        mass, standard = (np.concatenate(each, axis=1) for each in zip(*parts, strict=True))
        yield Batch(fits.singular_values, mass, standard)


def _draws(
    random: np.random.Generator, n: int, shares: Floats, sizes: list[int]
) -> Iterator[Floats]:
    """Each batch is drawn while the one before is fitted. One thread keeps them in order."""

    def draw(size: int) -> Floats:
        return random.multinomial(n, shares, size).astype(float)

    ready = draw(sizes[0])
    with ThreadPoolExecutor(1) as pool:
        for size in sizes[1:]:
            coming = pool.submit(draw, size)
            yield ready
            ready = coming.result()
    yield ready


def _project(
    points: Correspondence, fits: Fits, other: int, chosen: list[int], random: np.random.Generator
) -> tuple[Floats, Floats]:
    """Supplementary points, each drawn again with its own total, on each replicate's axes."""
    totals, size = np.rint(points.n * points.row_mass), len(fits.singular_values)
    profiles = dense(points.by_row) / (points.n * points.row_mass)[:, None]
    # The last outcome stands for the counts outside a subset.
    outcomes = np.column_stack([profiles, (1 - profiles.sum(axis=1)).clip(min=0)])
    drawn = random.multinomial(totals.astype(np.int64), outcomes, (size, len(totals)))
    mass = np.broadcast_to(points.row_mass * (totals > 0), (size, len(totals)))
    return mass, _standard(drawn[:, :, :-1] * reciprocal(totals)[:, None], fits, other, chosen)


def _standard(profiles: Floats, fits: Fits, other: int, chosen: list[int]) -> Floats:
    """The standard coordinates of profiles over the `other` set, by replicate."""
    principal = (profiles - fits.masses[other][:, None, :]) @ fits.standard[other][:, :, chosen]
    standard: Floats = principal * reciprocal(fits.singular_values[:, chosen])[:, None, :]
    return standard
