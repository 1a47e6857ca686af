"""What the page needs besides corrlib's figures."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from corrlib._figures.chart import Floats, Glyph, Swatch


@dataclass(kw_only=True)
class PointStyle:
    """One entry per point in each list but `key`."""

    size: Floats
    alpha: Floats
    color: list[str]
    glyph: list[Glyph]
    #: A line for the tooltip, which says in words what the size or colour shows.
    note: list[str]
    key: list[Swatch]
    #: How many labels to place at most.
    labels: int


@dataclass(frozen=True)
class Message:
    """Shown in place of a figure, to say why there is none."""

    message: str


def compact(values: ArrayLike, digits: int = 6) -> Floats:
    """Round to digits of the largest value: far finer than a pixel, and a third of the JSON."""
    array = np.asarray(values, dtype=np.float64)
    largest = np.abs(array[np.isfinite(array)]).max(initial=0)
    return array.round(digits - int(np.log10(largest))) if largest > 1e-100 else array
