"""Ask about rows and columns that measure something, such as a depth or a standard error."""

import re
from collections import Counter
from itertools import pairwise

import numpy as np

from ...base import role_words
from ...base.guesses import Guesses
from ...base.numbers import Flags, Floats
from .table_side import Side

_LETTER = re.compile(r"[(\[][a-z][)\]]$")
_AVERAGE_BITS = 12  # how unlikely it must be to hit an average by chance


def leave_out_covariates(values: Floats, side: Side, guesses: Guesses) -> None:
    """Drop the rows of `values` whose names or numbers set them apart from the counts."""
    for find, one, many in (
        (_named_as_measures, "is named like a measurement", "are named like measurements"),
        (
            _alone_fractional,
            "alone holds fractions, as a mean or a measurement would",
            "alone hold fractions, as means or measurements would",
        ),
        (_averages, "is the average of the others", "are averages of the others"),
    ):
        alive = np.flatnonzero(side.alive)
        found = alive[find(values[alive], side.typed_at(alive, innermost=True))]
        found = found[side.open_to_guessing(guesses)[found]]
        if len(alive) - len(found) >= 2:
            one_text, many_text = f"{one}, and was left out.", f"{many}, and were left out."
            side.leave_out(found, one_text, many_text, guesses, ask=True)


def _named_as_measures(_: Floats, labels: list[str]) -> Flags:
    has_unit = role_words.found_in(role_words.UNIT, labels)
    # Beside a label with "(f)", "(m)" means male, not metres.
    has_letter = role_words.found_in(_LETTER, labels)
    if (has_letter & ~has_unit).any():
        has_unit &= ~has_letter
    is_named = has_unit | role_words.found_in(role_words.COVARIATE, labels)
    is_named[1:] |= [(a.lower(), b.lower()) == ("lat", "long") for a, b in pairwise(labels)]
    # Covariates come first, or last and together. Elsewhere "Slope" is one of the categories.
    last = np.logical_and.accumulate(is_named[::-1])[::-1]
    at_edge = np.logical_and.accumulate(is_named) | (last & (last.sum() > 1))
    # With few labels to each group, "SE" is a standard error, not south-east.
    uses = Counter(labels)
    is_paired = [
        len(uses) <= 4 and uses[x] > 1 and bool(role_words.COMPANION.search(x)) for x in labels
    ]
    found: Flags = has_unit | at_edge | is_paired
    # Where most have a unit, the table is one of amounts.
    return found & (len(set(np.compress(found, labels))) <= len(uses) / 2)


def _alone_fractional(values: Floats, labels: list[str]) -> Flags:
    shares = (values != np.floor(values)).mean(axis=1)
    is_fractional: Flags = (shares > 0.5) & (values.shape[1] > 2)
    if np.count_nonzero(shares) <= len(shares) / 4:
        return is_fractional
    # If many rows have fractions, each row must be clearly whole or clearly fractional.
    is_count = (shares == 0) & (np.ptp(values, axis=1) > 0)
    is_count &= ~role_words.found_in(role_words.TOTAL, labels)
    is_count &= ~role_words.found_in(role_words.BASE, labels)
    is_sharp = values.shape[1] > 3 and np.array_equal(shares > 0, is_fractional)
    return is_fractional & (is_sharp and is_count.sum() >= max(2, len(shares) / 4))


def _averages(values: Floats, labels: list[str]) -> Flags:
    """Last rows that are the mean or the median of those above, to the nearest whole number."""
    found = np.zeros(len(values), dtype=bool)
    is_part = ~role_words.found_in(role_words.TOTAL, labels)
    sums = values[is_part].sum(axis=1)
    if values.shape[1] < 3 or np.allclose(sums, sums[:1], rtol=0.02):
        return found  # the margin of a table of profiles is looked for elsewhere
    for index in range(len(values))[-3:]:
        above = values[:index][(is_part & ~found)[:index]]
        if len(above) < 3:
            continue
        mean, median = above.mean(axis=0), np.median(above, axis=0)
        scatter = 1 + 2 * np.median(abs(above - median), axis=0)  # 1 where most are zero
        if np.log2(scatter).sum() >= _AVERAGE_BITS:
            found[index] = any(abs(values[index] - m).max() <= 0.5 for m in (mean, median))
    return found
