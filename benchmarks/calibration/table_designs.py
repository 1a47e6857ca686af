"""Two-way tables whose truth is known. Each function gives a design, which draws tables."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Cells = NDArray[Any]
Design = Callable[[np.random.Generator], Cells]

_TABLES = Path(__file__).parents[2] / "tests" / "reference" / "tables"


def published(name: str) -> Cells:
    return pd.read_csv(_TABLES / f"{name}.csv", index_col=0).to_numpy()


def cases(weights: Cells, n: int) -> Design:
    """`n` independent cases, which fall into the cells in proportion to `weights`."""
    shares = (weights / weights.sum()).ravel()
    return lambda random: random.multinomial(n, shares).reshape(weights.shape)


def independent(name: str, n: int) -> Design:
    """No association, with the margins of a published table."""
    table = published(name)
    return cases(np.outer(table.sum(axis=1), table.sum(axis=0)), n)


def classes(shares: list[float], shape: tuple[int, int], n: int, leak: float = 0.02) -> Design:
    """Classes with rows and columns of their own. There is one dimension fewer than classes."""
    rows, columns = (np.arange(length) % len(shares) for length in shape)
    weights = np.zeros(shape)
    for number, share in enumerate(shares):
        own = np.outer(np.where(rows == number, 1, leak), np.where(columns == number, 1, leak))
        weights += share * own / own.sum()
    return cases(weights, n)


def waves(singular_values: list[float], shape: tuple[int, int], n: int) -> Design:
    """Equal masses, and exactly these singular values."""
    weights = np.ones(shape)
    for dim, value in enumerate(singular_values, start=1):
        rows, columns = (np.cos(np.pi * dim * (np.arange(size) + 0.5) / size) for size in shape)
        weights += 2 * value * np.outer(rows, columns)
    return cases(weights, n)


def confusions(size: int, n: int) -> Design:
    """A strong diagonal, with most mistakes next to it."""
    steps = np.abs(np.subtract.outer(np.arange(size), np.arange(size)))
    return cases(0.2**steps, n)


def niches(
    shape: tuple[int, int], gradients: int = 1, width: float = 0.15, peak: float = 8
) -> Design:
    """The mean abundance at each site of species that each prefer one place on the gradients."""

    def draw(random: np.random.Generator) -> Cells:
        sites, species = (random.random((size, gradients)) for size in shape)
        squares = np.square(sites[:, None] - species).sum(axis=2)
        return np.asarray(peak * np.exp(-squares / (2 * width**2)))

    return draw


def no_niches(shape: tuple[int, int], mean: float, site_spread: float = 0) -> Design:
    """Means of common and rare species that prefer no site. Sites may differ in richness."""

    def draw(random: np.random.Generator) -> Cells:
        sites = random.lognormal(0, site_spread, shape[0])
        return mean * np.outer(sites, random.lognormal(0, 1, shape[1]))

    return draw


def scattered(means: Design) -> Design:
    return lambda random: random.poisson(means(random))


def clumped(means: Design, aggregation: float = 0.5) -> Design:
    """Negative binomial counts. The smaller `aggregation`, the more clumped they are."""
    return lambda random: random.negative_binomial(
        aggregation, aggregation / (aggregation + means(random))
    )


def present(means: Design) -> Design:
    """0 or 1, with the means as the odds."""

    def draw(random: np.random.Generator) -> Cells:
        odds = means(random)
        return np.where(random.random(odds.shape) < odds / (1 + odds), 1, 0)

    return draw


def shuffled(name: str) -> Design:
    """A published table with each column shuffled on its own."""
    table = published(name)
    return lambda random: random.permuted(table, axis=0)


def transposed(design: Design) -> Design:
    return lambda random: design(random).T
