"""What a streamed fit keeps in place of its respondents: sums whose size is fixed."""

from dataclasses import dataclass, replace
from typing import NoReturn

import numpy as np
import pandas as pd

from ...._core.correspondence import ROUNDING
from ...._core.labels import Floats, Positions
from ...._core.messages import DataError, Notice
from ...._core.weights import WeightSums
from .respondents import Respondents


@dataclass(frozen=True, eq=False)
class Moments:
    """The weighted sums of one numeric variable x, among the respondents who have the number.

    Attributes
    ----------
    weights
        The sums of those respondents' weights.
    by_category
        The sums of 1, x and x² in each category.
    by_number
        The sums of 1, x, x² and xy, where each numeric variable y is known too.
    gaps
        The Burt table of the other respondents, if there are any.
    """

    weights: WeightSums
    by_category: Floats
    by_number: Floats
    gaps: Floats | None

    @classmethod
    def of(cls, people: Respondents, numbers: Floats, at: int) -> "Moments":
        """The moments of the variable in line `at` of `numbers`."""
        known, filled = ~np.isnan(numbers), np.nan_to_num(numbers)
        weights = people.weight * known[at]
        powers = np.stack([weights, weights * filled[at], weights * filled[at] ** 2])
        return cls(
            WeightSums.of(weights),
            np.stack([people.totals(power) for power in powers]),
            np.vstack([powers @ known.T, filled @ powers[1]]),
            None if known[at].all() else people.take(np.flatnonzero(~known[at])).burt(),
        )

    def __add__(self, other: "Moments") -> "Moments":
        gaps = [each.gaps for each in (self, other) if each.gaps is not None]
        return Moments(
            self.weights + other.weights,
            self.by_category + other.by_category,
            self.by_number + other.by_number,
            sum(gaps[1:], gaps[0]) if gaps else None,
        )

    def keep(self, categories: Positions) -> "Moments":
        gaps = None if self.gaps is None else self.gaps[np.ix_(categories, categories)]
        return replace(self, by_category=self.by_category[:, categories], gaps=gaps)


@dataclass(frozen=True, eq=False, kw_only=True)
class Tally:
    """Replaces `Sample` in a streamed fit, and refuses whatever needs the respondents."""

    count: int
    weight_name: str | None
    numeric: dict[str, Moments]
    missing: str
    notices: tuple[Notice, ...]

    @property
    def active(self) -> NoReturn:
        raise DataError(
            "This needs the respondents in memory, and a streamed fit keeps only their sums. "
            "Analyse a DataFrame instead, or place respondents a block at a time with project."
        )

    @property
    def supplementary(self) -> Respondents:
        return Respondents((), (), None, pd.RangeIndex(0))


def pearson(n: float, x: float, xx: float, y: float, yy: float, xy: float) -> float:
    """Pearson's r, from the sums of 1, x, x², y, y² and xy."""
    if n <= 0:
        return np.nan
    across, up = xx - x * x / n, yy - y * y / n
    if across <= ROUNDING * xx or up <= ROUNDING * yy:
        return np.nan
    return float((xy - x * y / n) / np.sqrt(across * up))
