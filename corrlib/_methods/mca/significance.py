"""The tests behind the sentences. Each allows for the number of things that were looked at."""

import numpy as np
import pandas as pd

from ..._core.correspondence import ROUNDING
from ..._core.labels import Floats
from . import description
from .data.burt import Burt
from .data.coding import Mask
from .data.respondents import Respondents
from .data.sample import Sample
from .data.tally import Tally
from .groups import distinguish
from .solution import Solution

LEVEL = 0.05
_SMALLEST_GROUP = 5
_STRAYS, _STRAY_SHARE = 2.5, 0.01
# From this expected count on, the hypergeometric tail is close to the normal one, and slow.
_LARGE_COUNT = 100


def _inflation(burt: Burt) -> Floats:
    """For each variable, how much more chance moves its categories than Kish's size implies.

    It is above 1 where small groups have large weights: Rao and Scott's (1981) mean design effect.
    """
    if burt.squares is None:
        return np.ones(len(burt.variables))
    free = (np.bincount(burt.owner) - 1).clip(min=1)
    ratios: Floats = (burt.by_variable(burt.squares / burt.shares) - 1) / free
    return ratios.clip(min=1)


def _pair_sizes(burt: Burt) -> Floats:
    inflation = _inflation(burt)
    return burt.size / np.outer(inflation, inflation)


def corrected_cramers_v(burt: Burt) -> Floats:
    """Cramér's V less what chance adds to it, which grows with the answers (Bergsma, 2013)."""
    free = np.bincount(burt.owner) - 1.0
    rest = (_pair_sizes(burt) - 1).clip(min=1)
    inertias = description.cramers_v(burt) ** 2 * np.minimum.outer(free, free)
    excess = (inertias - np.outer(free, free) / rest).clip(min=0)
    room = free[:, None] - free[:, None] ** 2 / rest
    room = np.minimum(room, room.T)
    values: Floats = np.sqrt(excess / np.where(room > ROUNDING, room, np.inf))
    return values.clip(max=1)


def related_pairs(burt: Burt) -> Mask:
    """Which pairs of active variables are related beyond chance, with Bonferroni's correction.

    Both χ² and G² must say so. χ² overstates a coincidence of two rare answers, and G² overstates
    a table of many small counts, but each is right or cautious where the other fails.
    """
    from scipy.special import chdtrc, xlogy  # slow to import

    observed, expected = burt.counts / burt.n, np.outer(burt.shares, burt.shares)
    logarithms = np.asarray(xlogy(observed, observed / expected), dtype=float)
    cells = (observed - expected) ** 2 / expected, 2 * (logarithms - observed + expected)
    # An answer of one or two respondents, such as a stray blank, would only cost power.
    tested = (burt.shares * burt.size > _STRAYS) | (burt.shares > _STRAY_SHARE)
    both = np.outer(tested, tested)
    pearson, likelihood = (burt.by_variable(burt.by_variable(each * both).T) for each in cells)
    free = (np.bincount(burt.owner, tested) - 1).clip(min=1)
    statistics = _pair_sizes(burt) * np.minimum(pearson, likelihood).clip(min=0)
    p_values = chdtrc(np.outer(free, free), statistics)[: burt.q, : burt.q]
    related: Mask = np.triu(p_values * burt.q * (burt.q - 1) / 2 <= LEVEL, 1)
    return related


def related_supplementary(
    solution: Solution, sample: Sample | Tally, dims: tuple[int, ...]
) -> tuple[Floats, Mask]:
    """Each supplementary variable's R² with these dimensions, and whether it is beyond chance."""
    burt, chosen = solution.burt, solution.take(np.array(dims) - 1)
    correlation, sizes = description.correlations(chosen, sample)
    # One far-out respondent in a tiny group would pass the F test, so such groups are left out.
    tested = burt.shares * burt.size >= _SMALLEST_GROUP - ROUNDING
    eta2 = burt.by_variable((burt.shares * tested)[:, None] * chosen.means**2).clip(max=1)
    free = np.minimum(np.bincount(burt.owner, tested), np.bincount(burt.owner) - 1)
    p_values = description.f_test(
        np.vstack([eta2, correlation**2]),
        np.append(free, np.ones(len(sizes))),
        np.append(burt.size / _inflation(burt), sizes),
    )[burt.q :]
    r2 = np.vstack([description.eta2(chosen), correlation**2])[burt.q :]
    return r2, p_values * p_values.size <= LEVEL


def typical_answers(burt: Burt, people: Respondents, mask: Mask) -> pd.DataFrame:
    """The lines of `distinguish` for the answers that a group gives more often beyond chance.

    This is Fisher's exact test, on effective counts, with Bonferroni's correction.
    """
    from scipy.stats import hypergeom, norm  # slow to import

    def effective_counts(part: Mask) -> tuple[float, Floats]:
        group = people.take(np.flatnonzero(part))
        size = group.weight_sums.size(burt.weight_kind)
        return round(size), np.rint(group.totals(group.weights) * size / group.weight.sum())

    (size, inside), (other_size, outside) = effective_counts(mask), effective_counts(~mask)
    total, chose = float(size + other_size), inside + outside
    expected = chose * size / total
    variance = expected * (1 - chose / total) * other_size / max(total - 1, 1)
    p_values = norm.sf((inside - 0.5 - expected) / np.sqrt(variance.clip(min=ROUNDING)))
    # The count in the smallest of the four cells decides how skewed the distribution is.
    smallest = np.minimum(chose, total - chose) * min(size, other_size) / total
    exact = (smallest < _LARGE_COUNT) & (inside > expected) & (total < 2**31)
    p_values[exact] = hypergeom.sf(inside[exact] - 1, total, chose[exact], size)
    table = distinguish(burt, people, mask)
    return table[table.index.isin(burt.labels[p_values * len(p_values) <= LEVEL])]
