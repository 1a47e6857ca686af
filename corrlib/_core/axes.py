"""What the solution of every method has in common."""

from abc import ABC, abstractmethod
from typing import Self

import numpy as np
import pandas as pd

from .caching import PickledWithoutCache
from .labels import Floats, Positions, by_dim


class Axes(PickledWithoutCache, ABC):
    """The dimensions that a method found. `Decomposition` is the usual kind."""

    singular_values: Floats

    @property
    @abstractmethod
    def total_inertia(self) -> float:
        """The inertia that the method sets out to explain."""

    @abstractmethod
    def with_signs(self, signs: Floats) -> Self:
        """The same solution with each axis multiplied by its sign, 1 or −1."""

    @property
    def n_dims(self) -> int:
        return len(self.singular_values)

    @property
    def eigenvalues(self) -> pd.Series:
        return by_dim(self.singular_values**2, "eigenvalue")

    @property
    def explained(self) -> pd.Series:
        shares = self.singular_values**2 / (self.total_inertia or 1)
        return by_dim(shares.clip(max=1), "explained")

    def flip(self, positions: Positions) -> Self:
        signs = np.ones(self.n_dims)
        signs[positions] = -1
        return self.with_signs(signs)
