"""How the dimensions relate to the variables, and the variables to each other."""

from itertools import combinations_with_replacement

import numpy as np
import pandas as pd

from ..._core.correspondence import ROUNDING
from ..._core.labels import Floats, dim_labels, labelled
from ..._core.messages import DataError
from ..._core.weights import WeightSums
from .data.burt import Burt
from .data.sample import Sample
from .data.tally import Tally, pearson
from .solution import Solution, off_diagonal_inertias, singular_values

MEASURES = ("cramers_v", "correlation")


def by_dims(values: Floats, index: pd.Index) -> pd.DataFrame:
    return labelled(values, index, dim_labels(range(1, values.shape[1] + 1)))


def benzecri_rates(solution: Solution) -> Floats:
    spectrum, burt = solution.spectrum, solution.burt
    # In a class, 1/Q is no longer the eigenvalue that unrelated variables would give.
    own_mean = burt.reference is not None and len(spectrum) > 0
    threshold = float(spectrum.mean()) if own_mean else 1 / burt.q
    squares: Floats = (spectrum[spectrum > threshold + ROUNDING] - threshold) ** 2
    return squares / (squares.sum() or 1)


def greenacre_rates(solution: Solution) -> Floats:
    burt = solution.burt
    if burt.reference is not None:
        return np.empty(0)
    total = off_diagonal_inertias(burt).sum() * burt.q / (burt.q - 1)
    rates: Floats = singular_values(solution.spectrum, "adjusted", burt.q) ** 2 / (total or 1)
    return rates.clip(max=1)


def explained_off_diagonal(solution: Solution) -> float:
    burt, values = solution.burt, solution.singular_values
    vectors = solution.standard * np.sqrt(burt.mass[burt.active])[:, None]
    fitted = vectors * (values**2 if solution.method == "indicator" else values) @ vectors.T
    left = ((burt.residuals - fitted)[~burt.same_variable] ** 2).sum()
    total = off_diagonal_inertias(burt).sum()
    return float(1 - left / total) if total > ROUNDING**2 else np.nan


def eta2(solution: Solution) -> Floats:
    """For every variable, the share of each axis's variance that lies between its categories."""
    burt = solution.burt
    return burt.by_variable(burt.shares[:, None] * solution.means**2).clip(max=1)


def test_values(solution: Solution) -> Floats:
    burt = solution.burt
    rest = np.where(burt.shares < 1 - ROUNDING, 1 - burt.shares, np.inf)
    return solution.means * np.sqrt(burt.shares * max(burt.size - 1, 0) / rest)[:, None]


def correlations(solution: Solution, sample: Sample | Tally) -> tuple[Floats, Floats]:
    """Each numeric variable's correlation with each axis, and its sample size."""
    if isinstance(sample, Tally):
        return _streamed_correlations(solution, sample)
    burt, people, loadings = solution.burt, sample.active, solution.loadings
    found = np.full((len(sample.numeric), solution.n_dims), np.nan)
    sizes = np.zeros(len(found))
    for line, values in enumerate(sample.numeric.values()):
        known = ~np.isnan(values)
        weights = people.weight * known
        total, sizes[line] = weights.sum(), WeightSums.of(weights).size(burt.weight_kind)
        if (centred := _standardised(values, weights)) is None:
            continue
        variance = np.ones(solution.n_dims)
        if not known.all():
            counts = burt.counts - people.take(np.flatnonzero(~known)).burt()
            variance = _variance(solution, counts / total)
        covariance = people.totals(weights * centred)[burt.active] @ loadings / total
        found[line] = covariance / np.sqrt(np.where(variance > ROUNDING, variance, np.nan))
    return found.clip(-1, 1), sizes


def _variance(solution: Solution, shares: Floats) -> Floats:
    """The variance of the standard coordinates in a group whose Burt table has these shares."""
    active, loadings = solution.burt.active, solution.loadings
    shares = shares[np.ix_(active, active)]
    variance: Floats = (shares @ loadings * loadings).sum(0) - (np.diag(shares) @ loadings) ** 2
    return variance


def _streamed_correlations(solution: Solution, tally: Tally) -> tuple[Floats, Floats]:
    burt = solution.burt
    found = np.full((len(tally.numeric), solution.n_dims), np.nan)
    sizes = np.zeros(len(found))
    for line, moments in enumerate(tally.numeric.values()):
        total, x, xx, _ = moments.by_number[:, line]
        sizes[line] = moments.weights.size(burt.weight_kind)
        if total == 0 or (squares := xx - x * x / total) <= ROUNDING * xx:
            continue
        variance = np.ones(solution.n_dims)
        if moments.gaps is not None:
            variance = _variance(solution, (burt.counts - moments.gaps) / total)
        weights, sums, _ = moments.by_category[:, burt.active]
        covariance = (sums - weights * x / total) @ solution.loadings / np.sqrt(squares * total)
        found[line] = covariance / np.sqrt(np.where(variance > ROUNDING, variance, np.nan))
    return found.clip(-1, 1), sizes


def correlation_table(solution: Solution, sample: Sample | Tally) -> pd.DataFrame:
    names = pd.Index(list(sample.numeric), name="variable", dtype="str")
    return by_dims(correlations(solution, sample)[0], names)


def f_test(r2: Floats, between: Floats, sizes: Floats) -> Floats:
    """The p-values of R² by variable and dimension, given the degrees of freedom `between`."""
    from scipy.special import betainc  # slow to import

    within = sizes - between - 1
    within = np.where((between > 0) & (within > 0), within, np.nan)
    # The upper tail of F, written in R².
    return np.asarray(betainc(within[:, None] / 2, between[:, None] / 2, 1 - r2), dtype=float)


def describe_dimensions(solution: Solution, sample: Sample | Tally) -> pd.DataFrame:
    burt = solution.burt
    correlation, sizes = correlations(solution, sample)
    r2 = np.vstack([eta2(solution), correlation**2])
    between = np.append(np.bincount(burt.owner) - 1.0, np.ones(len(sizes)))
    p_value = f_test(r2, between, np.append(np.full(len(burt.variables), burt.size), sizes))
    dims = dim_labels(range(1, solution.n_dims + 1))
    index = pd.MultiIndex.from_product(
        [dims, [*burt.names, *sample.numeric]], names=["dim", "variable"]
    )
    frame = pd.DataFrame({"r2": r2.T.ravel(), "p_value": p_value.T.ravel()}, index=index)
    order = np.argsort(-r2.T, axis=1, kind="stable") + len(r2) * np.arange(len(dims))[:, None]
    return frame.iloc[order.ravel()]


def associations(burt: Burt, sample: Sample | Tally, measure: str) -> pd.DataFrame:
    if measure not in MEASURES:
        raise DataError(f"measure must be one of {', '.join(MEASURES)}; got {measure!r}.")
    names = pd.Index([*burt.names, *sample.numeric], name="variable")
    count = len(burt.variables)
    values = np.full((len(names), len(names)), np.nan)
    if measure == "cramers_v":
        values[:count, :count] = cramers_v(burt)
        return labelled(values, names, names)
    values[:count, :count] = _code_correlations(burt)
    for first, second in combinations_with_replacement(range(len(names)), 2):
        if second >= count:
            found = _with_number(burt, sample, first, second - count)
            values[first, second] = values[second, first] = found
    return labelled(values.clip(-1, 1), names, names)


def _with_number(burt: Burt, sample: Sample | Tally, variable: int, number: int) -> float:
    """The correlation of any variable, counting the categorical ones first, with a numeric one."""
    other = variable - len(burt.variables)
    if isinstance(sample, Sample):
        people, numeric = sample.active, list(sample.numeric.values())
        own = (
            burt.variables[variable].scores[people.codes[variable]] if other < 0 else numeric[other]
        )
        return _correlation(own, numeric[number], people.weight)
    moments = list(sample.numeric.values())
    if other >= 0:
        n, x, xx, xy = moments[number].by_number[:, other]
        _, y, yy, _ = moments[other].by_number[:, number]
        return pearson(n, x, xx, y, yy, xy)
    scores = burt.variables[variable].scores
    n, x, xx = moments[number].by_category[:, burt.owner == variable] * ~np.isnan(scores)
    if (y := _standardised(scores, n)) is None:
        return np.nan
    return pearson(n.sum(), x.sum(), xx.sum(), n @ y, n @ y**2, x @ y)


def cramers_v(burt: Burt) -> Floats:
    expected = np.outer(burt.shares, burt.shares)
    squares = (burt.counts / burt.n - expected) ** 2 / expected
    free = np.bincount(burt.owner) - 1.0
    free[free == 0] = np.nan
    inertias = burt.by_variable(burt.by_variable(squares).T)
    values: Floats = np.sqrt(inertias / np.minimum.outer(free, free))
    return values.clip(max=1)


def _code_correlations(burt: Burt) -> Floats:
    """Pearson's r of the categories' scores, among the respondents who answered both."""
    lines = []
    for at, variable in enumerate(burt.variables):
        known = ~np.isnan(variable.scores)
        centred = _standardised(variable.scores, burt.shares[burt.owner == at] * known)
        lines.append(np.zeros((2, len(known))) if centred is None else np.stack([known, centred]))
    known, score = np.hstack(lines)

    def total(left: Floats, right: Floats) -> Floats:
        return burt.by_variable(burt.by_variable(burt.counts * right[:, None]).T * left[:, None])

    n = total(known, known)
    n[n == 0] = np.nan
    mean = total(score, known) / n
    variance = total(score**2, known) / n - mean**2
    variance[variance < ROUNDING] = np.nan
    found: Floats = (total(score, score) / n - mean * mean.T) / np.sqrt(variance * variance.T)
    return found


def _correlation(first: Floats, second: Floats, weights: Floats) -> float:
    weights = weights * ~(np.isnan(first) | np.isnan(second))
    x, y = _standardised(first, weights), _standardised(second, weights)
    return np.nan if x is None or y is None else float(weights @ (x * y) / weights.sum())


def _standardised(values: Floats, weights: Floats) -> Floats | None:
    """The values with mean 0 and variance 1, and 0 where the weight is 0. None if constant."""
    known = values[weights > 0]
    if not len(known) or known.min() == known.max():
        return None
    scaled = np.where(weights > 0, values, 0) / np.abs(known).max()
    centred = np.where(weights > 0, scaled - np.average(scaled, weights=weights), 0)
    result: Floats = centred / np.sqrt(np.average(centred**2, weights=weights))
    return result
