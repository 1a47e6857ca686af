"""One claim on one design of simulated data, and the rate that it must keep to."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.stats import binom

Truth = Literal["false", "true", "coverage"]
#: The lowest and the highest rate that is right.
TARGETS: dict[Truth, tuple[float, float]] = {
    "false": (0, 0.05),
    "true": (0.8, 1),
    "coverage": (0.93, 0.97),
}
#: A rate misses its target if the target would give one so far off less often than this.
_BAD_LUCK = 0.005


@dataclass(frozen=True)
class Trial:
    claim: str
    design: str
    truth: Truth
    #: Draws one sample, and gives whether the claim was made, or the share of points covered.
    #: It reads the product's own words where it can. NaN leaves the sample out.
    sample: Callable[[np.random.Generator], float]
    samples: int = 400
    #: How many samples the tests draw. With 0 the trial is only in the benchmark.
    quick_samples: int = 0

    def outcomes(self, samples: int) -> list[float]:
        found = [float(self.sample(np.random.default_rng(seed))) for seed in range(samples)]
        return [each for each in found if not np.isnan(each)]

    def is_met(self, outcomes: list[float]) -> bool:
        """Whether the rate is within sampling error of the target."""
        low, high = TARGETS[self.truth]
        count, total = len(outcomes), sum(outcomes)
        if self.truth == "coverage":
            # A sample has many points, so the error comes from the spread between samples.
            error = 2.6 * np.std(outcomes) / np.sqrt(count)
            return bool(low - error <= total / count <= high + error)
        return bool(binom.ppf(_BAD_LUCK, count, low) <= total <= binom.isf(_BAD_LUCK, count, high))
