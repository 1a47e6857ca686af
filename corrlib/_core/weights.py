"""What respondents' weights mean, and how large a sample they amount to."""

from dataclasses import astuple, dataclass
from typing import Literal, get_args

import numpy as np

from .labels import Floats, quote
from .messages import DataError, Notice

WeightKind = Literal["frequency", "sampling"]
WEIGHT_KINDS: tuple[WeightKind, ...] = get_args(WeightKind)

# A list of patterns with their frequencies is short, or else has many that occur only once.
_LEAST_EXPANDED_LINES = 50
_LEAST_EXPANSION = 5
_MOST_SINGLES = 0.05


def check_weight_kind(kind: object) -> None:
    if kind is not None and kind not in WEIGHT_KINDS:
        raise DataError(f"weight_kind must be one of {', '.join(WEIGHT_KINDS)}; got {kind!r}.")


@dataclass(frozen=True)
class WeightSums:
    """Sums over the weights above 0. They add up over blocks of respondents."""

    count: int = 0
    total: float = 0
    #: The root of the sum of squares, which cannot underflow.
    norm: float = 0
    #: How many weights are not whole, and how many are 1.
    fractions: int = 0
    singles: int = 0

    @classmethod
    def of(cls, weights: Floats) -> "WeightSums":
        weights = weights[weights > 0]
        largest = weights.max(initial=0) or 1
        return cls(
            len(weights),
            float(weights.sum()),
            float(largest * np.sqrt(((weights / largest) ** 2).sum())),
            int((weights != np.rint(weights)).sum()),
            int((weights == 1).sum()),
        )

    @classmethod
    def unweighted(cls, count: int) -> "WeightSums":
        return cls(count, float(count), count**0.5, 0, count)

    def __add__(self, other: "WeightSums") -> "WeightSums":
        count, total, _, fractions, singles = (
            ours + theirs for ours, theirs in zip(astuple(self), astuple(other), strict=True)
        )
        return WeightSums(count, total, float(np.hypot(self.norm, other.norm)), fractions, singles)

    @property
    def likely_kind(self) -> WeightKind:
        return "sampling" if self.fractions else "frequency"

    def size(self, kind: WeightKind | None) -> float:
        """The sample size that tests assume. For sampling weights it is Kish's, (Σw)² / Σw²."""
        if kind != "sampling" or not self.count:
            return self.total
        return (self.total / self.norm) ** 2


def expansion_notices(sums: WeightSums, name: str | None) -> list[Notice]:
    """A notice if weights that were taken for frequencies look like expansion factors."""
    if (
        sums.fractions
        or sums.count < _LEAST_EXPANDED_LINES
        or sums.total < _LEAST_EXPANSION * sums.count
        or sums.singles > _MOST_SINGLES * sums.count
    ):
        return []
    weights = f"The weights in {quote([name])}" if name else "The weights"
    text = (
        f"{weights} look like expansion factors, but as whole numbers they were taken for "
        f"frequencies: tests assume {sums.total:,.0f} respondents, not {sums.count:,}. If each "
        'line is one respondent, set “Weights are” to sampling (weight_kind="sampling", or '
        "--weight-kind sampling)."
    )
    return [Notice(text=text)]
