"""Bootstrap samples of a table: multinomial, with its total and its proportions."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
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


def table_resampler(roles: Roles, solution: Decomposition, reference: Reference) -> Resampler:
    require_counts(roles.is_counts and reference != "none", "The bootstrap")
    return partial(table_batches, roles, solution)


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
    n_dims = max(*dims, min(solution.n_dims, MOST_EIGENVALUES if batched else _MOST_LEADING))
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
    centred = drawn[:, :, :-1] * reciprocal(totals)[:, None] - fits.masses[other][:, None, :]
    principal = centred @ fits.standard[other][:, :, chosen]
    mass = np.broadcast_to(points.row_mass * (totals > 0), (size, len(totals)))
    return mass, principal * reciprocal(fits.singular_values[:, chosen])[:, None, :]
