"""Random surveys, to tell how many dimensions are real.

Dimension k is compared with the k-th of surveys whose answers depend only on the respondents'
places on the first k − 1. Shuffled answers would vary too little, and make it look real.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ..._core.labels import Floats, Positions
from ..._core.messages import DataError
from ..._stability import RandomTables
from ..._stability.batches import Progress, batch_sizes, reciprocal
from ..._stability.chance import MOST_DIMS
from .data.burt import Burt
from .data.respondents import Respondents
from .solution import Solution, scores

# A larger survey is simulated with fewer respondents: enough for its rarest answer to have so many.
_RAREST_COUNT = 20
_FEWEST_SIMULATED, _MOST_SIMULATED = 400, 2000
_FEWEST_TO_LEAN = 5


def why_no_random_tables(solution: Solution) -> str | None:
    if solution.method == "joint":
        return (
            "A joint analysis fits its dimensions together, so they cannot be compared with "
            "chance one by one. Use the adjusted analysis to see how many are real."
        )
    if solution.burt.reference is not None:
        return (
            "The dimensions of a class-specific analysis also reflect how the class differs from "
            "the whole sample, so random answers are no yardstick. Analyse the class's rows alone."
        )
    return None if solution.n_dims else "This analysis has no dimensions to compare with chance."


def simulated_size(respondents: float, rarest_share: float) -> int:
    """How many respondents a random survey has."""
    enough = np.clip(_RAREST_COUNT / rarest_share, _FEWEST_SIMULATED, _MOST_SIMULATED)
    return round(min(respondents, float(enough)))


def random_surveys(
    solution: Solution, people: Respondents, replicates: int, seed: int, progress: Progress | None
) -> RandomTables:
    if reason := why_no_random_tables(solution):
        raise DataError(reason)
    solution, random = solution.truncated(MOST_DIMS), np.random.default_rng(seed)
    burt, n_dims, observed = solution.burt, solution.n_dims, solution.eigenvalues.to_numpy()
    rows, weights = _stand_ins(burt, people, random)
    places = scores(burt, people.take(rows), solution.loadings)
    slopes = _slopes(solution)
    # Under sampling weights, it is the number of lines that makes an answer rare.
    shares = people.totals(None) / len(people) if burt.weight_kind == "sampling" else burt.shares
    # A few respondents cannot show where an answer lies, and a slope would unsettle its count.
    leanings = slopes * (shares[: len(slopes), None] * burt.headcount >= _FEWEST_TO_LEAN)
    spectra = []
    for dim in range(n_dims):
        chances = shares[: len(slopes), None] * (1 + leanings[:, :dim] @ places[:, :dim].T)
        batches = _spectra(burt, chances.clip(min=0), slopes[:, :dim], weights, replicates, random)
        drawn: list[Floats] = []
        for batch in batches:
            drawn.extend(batch[:, :n_dims])
            if progress:
                progress(dim * replicates + len(drawn), n_dims * replicates)
        spectra.append(_eigenvalues(np.array(drawn), solution))
        found = _compared(spectra, observed)
        # No later dimension can count once one has failed.
        if found.real_dims <= dim:
            break
    if progress and len(spectra) < n_dims:
        progress(n_dims * replicates, n_dims * replicates)
    return found


def _compared(spectra: list[Floats], observed: Floats) -> RandomTables:
    """`spectra` has the eigenvalues of the surveys that were drawn for each dimension."""
    # The margin lets a survey that ties with ours count, whatever the rounding.
    extreme = int((spectra[0][:, 0] >= observed[0] * (1 - 1e-6)).sum())
    return RandomTables(
        p_value=(1 + extreme) / (1 + len(spectra[0])),
        _eigenvalues=spectra[0],
        _leading=np.column_stack([each[:, dim] for dim, each in enumerate(spectra)]),
        _observed=observed[: len(spectra)],
    )


def _stand_ins(
    burt: Burt, people: Respondents, random: np.random.Generator
) -> tuple[Positions, Floats]:
    """The respondents whose answers are drawn again, and their shares of the weight."""
    count = simulated_size(burt.headcount, burt.shares[burt.active].min())
    if burt.weight_kind == "sampling":
        rows = random.choice(len(people), count, replace=False)
        return rows, people.weight[rows] / people.weight[rows].sum()
    order = random.permutation(len(people))
    steps = (np.arange(count) + 0.5) * burt.n / count
    return order[np.searchsorted(people.weight[order].cumsum(), steps)], np.full(count, 1 / count)


def _slopes(solution: Solution) -> Floats:
    """How the chance of each answer changes along each dimension, relative to its share.

    A respondent's place was computed from their own answer too, so only the other questions'
    part in it counts. Without passive categories, that shrinks the categories' means by
    √(Q(λ − 1/Q) / ((Q − 1)λ)).
    """
    burt, asked = solution.burt, solution.burt.owner < solution.burt.q
    others = burt.owner[asked, None] != burt.owner[burt.active]
    pulls = (burt.covariance[asked] * others) @ solution.standard / burt.q
    between = (pulls[burt.active] * solution.standard).sum(axis=0).clip(min=0) / burt.q
    scale = reciprocal(np.sqrt(between * (burt.q - 1) / burt.q))
    slopes: Floats = pulls / burt.shares[asked, None] * scale
    return slopes


def _spectra(
    burt: Burt,
    chances: Floats,
    slopes: Floats,
    weights: Floats,
    replicates: int,
    random: np.random.Generator,
) -> Iterator[Floats]:
    """The indicator eigenvalues of random surveys, largest first, a batch at a time."""
    owner, active = burt.owner[: len(slopes)], burt.active
    upper = np.empty(chances.shape)
    for variable in range(burt.q):
        # With the rarest first, their bounds are nearly the same for everybody.
        at = np.flatnonzero(owner == variable)
        at = at[np.argsort(burt.shares[at], kind="stable")]
        chances[at] /= chances[at].sum(axis=0)
        upper[at] = chances[at].cumsum(axis=0)
    low, high = (each[active].astype(np.float32) for each in (upper - chances, upper))
    chances, slopes = chances[active], slopes[active]

    # Zeroing negative chances bends the model. So only the surveys' deviations from their own
    # expectation are used, scaled to the real sample's size and added to the unbent model.
    expected = _residuals((chances * weights) @ chances.T, chances @ weights, burt.q)
    loadings = slopes * np.sqrt(burt.mass[active])[:, None]
    model = loadings @ loadings.T
    scale = np.sqrt(1 / (weights @ weights) / burt.size)
    own, same, roots = burt.residuals, burt.same_variable, np.sqrt(weights).astype(np.float32)
    for size in batch_sizes(replicates, len(active) * max(len(weights), len(active)), None):
        draws = _even_draws((size, burt.q, len(weights)), random)[:, owner[active]]
        answers = ((low <= draws) & (draws < high)) * roots
        pairs = (answers @ answers.mT).astype(float)
        drawn = _residuals(pairs, pairs.diagonal(axis1=1, axis2=2), burt.q)
        yield np.linalg.eigvalsh(np.where(same, own, model + scale * (drawn - expected)))[:, ::-1]


def _even_draws(shape: tuple[int, int, int], random: np.random.Generator) -> NDArray[np.float32]:
    """Uniform numbers, evenly spread along the last axis.

    They keep each answer about as frequent as it is. Free draws would often lose the rarest
    answers, whose coincidences give the largest eigenvalues.
    """
    steps = np.arange(shape[2], dtype=np.float32) + random.random((*shape[:2], 1), np.float32)
    return random.permuted(steps / np.float32(shape[2]), axis=2)


def _residuals(pairs: Floats, shares: Floats, q: int) -> Floats:
    """`Burt.residuals`, from the shares of each pair of answers and of each answer."""
    roots = np.sqrt(shares[..., :, None] * shares[..., None, :])
    residuals: Floats = (pairs * reciprocal(roots) - roots) / q
    return residuals


def _eigenvalues(spectra: Floats, solution: Solution) -> Floats:
    """The method's eigenvalues, from those of the indicator table."""
    q, values = solution.burt.q, spectra
    if solution.method == "adjusted":
        values = (spectra - 1 / q) * q / (q - 1)
    squares: Floats = values.clip(min=0) ** (1 if solution.method == "indicator" else 2)
    return squares
