"""The Burt table: the only summary of the respondents that is needed to place the categories."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...._core.caching import PickledWithoutCache, cached_property
from ...._core.labels import Floats, Positions
from ...._core.messages import DataError
from ...._core.weights import WeightKind, WeightSums
from .coding import Mask, Variable


@dataclass(frozen=True, eq=False, kw_only=True)
class Burt(PickledWithoutCache):
    """Counts of each pair of categories: of the Q active variables, then the supplementary ones.

    Attributes
    ----------
    n
        The total weight.
    weight_kind
        None if there are no weights.
    squares
        Under sampling weights, each category's sum of squared weights, as a share of them all.
    reference
        The shares that set the distances, if not the table's own: in a class-specific analysis,
        those of the whole sample.
    """

    variables: tuple[Variable, ...]
    q: int
    counts: Floats
    passive: Mask
    n: float
    weights: WeightSums
    weight_kind: WeightKind | None
    squares: Floats | None = None
    reference: Floats | None = None

    def __post_init__(self) -> None:
        if self.weight_kind == "frequency" and self.size < 2:
            raise DataError(
                f"The weights add up to {self.size:.3g}, so they cannot be numbers of respondents. "
                "Treat them as sampling weights."
            )

    @property
    def size(self) -> float:
        """The sample size that tests assume."""
        return self.weights.size(self.weight_kind)

    @property
    def headcount(self) -> float:
        """How many respondents there were."""
        return self.weights.count if self.weight_kind == "sampling" else self.weights.total

    @property
    def is_counts(self) -> bool:
        return self.weight_kind != "sampling" and not self.weights.fractions

    @cached_property
    def owner(self) -> Positions:
        """The position of each category's variable."""
        sizes = [len(variable.categories) for variable in self.variables]
        return np.repeat(np.arange(len(sizes)), sizes)

    @cached_property
    def labels(self) -> pd.MultiIndex:
        pairs = [(v.name, category) for v in self.variables for category in v.categories]
        return pd.MultiIndex.from_tuples(pairs, names=["variable", "category"])

    @property
    def names(self) -> pd.Index:
        return pd.Index([variable.name for variable in self.variables], name="variable")

    @cached_property
    def active(self) -> Positions:
        return np.flatnonzero((self.owner < self.q) & ~self.passive)

    @cached_property
    def outside(self) -> Positions:
        """The passive and the supplementary categories."""
        return np.flatnonzero((self.owner >= self.q) | self.passive)

    @cached_property
    def shares(self) -> Floats:
        return np.diag(self.counts) / self.n

    @property
    def metric(self) -> Floats:
        """The categories' shares that set the distances."""
        return self.shares if self.reference is None else self.reference

    @property
    def mass(self) -> Floats:
        return self.metric / self.q

    @cached_property
    def covariance(self) -> Floats:
        """The covariance of every category's indicator with every active one's."""
        return self.counts[:, self.active] / self.n - np.outer(
            self.shares, self.shares[self.active]
        )

    @property
    def residuals(self) -> Floats:
        """The standardised residuals of the active Burt table: S′S for the indicator table's S."""
        root = np.sqrt(self.metric[self.active] * self.q)
        residuals: Floats = self.covariance[self.active] / np.outer(root, root)
        return residuals

    @property
    def same_variable(self) -> Mask:
        """The diagonal blocks of the active table."""
        owner = self.owner[self.active]
        same: Mask = owner[:, None] == owner
        return same

    def by_variable(self, values: Floats) -> Floats:
        """Sum over the categories of each variable."""
        sums: Floats = np.add.reduceat(values, np.flatnonzero(np.diff(self.owner, prepend=-1)))
        return sums


def category_names(labels: pd.Index) -> pd.Index:
    """Categories as "variable: answer"."""
    return pd.Index([": ".join(label) for label in labels], dtype="str")
