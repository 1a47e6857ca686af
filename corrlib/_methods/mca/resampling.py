"""Bootstrap samples of a survey. A sample is a new set of weights for the same respondents."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..._core.labels import Floats
from ..._core.messages import DataError
from ..._stability.batches import BATCH_NUMBERS, Progress, batch_sizes
from ..._stability.bootstrap import MOST_EIGENVALUES, Batch
from .data.respondents import Respondents
from .solution import Solution, solve_unoriented

_LARGEST_BATCH = 50


def survey_batches(
    solution: Solution,
    people: Respondents,
    dims: tuple[int, ...],
    replicates: int,
    seed: int,
    progress: Progress | None,
) -> Iterator[Batch]:
    """Fit samples. Their points are the active categories, then the passive and supplementary."""
    burt, random = solution.burt, np.random.default_rng(seed)
    are_frequencies = burt.weight_kind != "sampling"
    if burt.n >= 2**63 and are_frequencies:
        raise DataError("The weights are too large to be numbers of respondents.")
    if are_frequencies:
        people = people.distinct(len(burt.variables))
    blocks, weight = list(people.blocks()), people.weight
    chosen, order = np.array(dims) - 1, np.concatenate([burt.active, burt.outside])
    n_dims = max(*dims, min(solution.n_dims, MOST_EIGENVALUES))
    # Picking respondents is quicker than a multinomial, unless each pattern stands for many.
    urn = None
    if burt.is_counts and burt.n <= 3 * len(people):
        urn = np.repeat(np.arange(len(people)), weight.astype(np.intp))

    def draw() -> Floats:
        if urn is not None:
            return np.bincount(random.choice(urn, len(urn)), minlength=len(people)).astype(float)
        if are_frequencies:
            return random.multinomial(round(burt.n), weight / burt.n).astype(float)
        picks = random.integers(len(people), size=len(people))
        return np.bincount(picks, minlength=len(people)) * weight

    cost = max(len(people), len(order) ** 2, BATCH_NUMBERS // _LARGEST_BATCH)
    for size in batch_sizes(replicates, cost, progress):
        batch = Batch(
            np.zeros((size, n_dims)),
            np.zeros((size, len(order))),
            np.zeros((size, len(order), len(dims))),
        )
        for line in range(size):
            weights = draw()
            counts = np.sum([block.burt(weights[run]) for run, block in blocks], axis=0)
            shares = np.diag(counts) / weights.sum()
            metric = shares if burt.reference is None else burt.reference
            # An empty category has no covariance, so any share above 0 keeps it at the origin.
            sample = replace(
                burt, counts=counts, n=weights.sum(), reference=np.where(shares > 0, metric, 1)
            )
            fit = solve_unoriented(sample, solution.method, solution.fitted_dims)
            values, found = fit.singular_values[:n_dims], chosen < fit.n_dims
            fit = fit.take(chosen[found])
            batch.singular_values[line, : len(values)] = values
            batch.mass[line] = (metric * (shares > 0))[order] / burt.q
            batch.standard[line][:, found] = np.vstack([fit.standard, fit.outside_standard])
        yield batch
