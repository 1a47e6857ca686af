"""Ways to draw tables that lack a pattern, one for each kind of sample."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from .._core.decomposition import Decomposition
from .._core.labels import Floats
from .._core.roles import Margin, Roles
from .._core.table import dense
from .reference import Reference, species_are_rows

#: Gives so many variants of the whole active table, with the replicate as first axis.
Draw = Callable[[int], Floats]

#: Each round about halves what is left of a pattern.
TRADING_ROUNDS = 12


def without_association(roles: Roles, reference: Reference, random: np.random.Generator) -> Draw:
    cells = dense(roles.whole.table.counts)
    if reference == "presence":
        return _swapped(cells > 0, random)
    if reference == "abundances":
        axis = 2 if species_are_rows(roles) else 1
        return lambda size: random.permuted(np.broadcast_to(cells, (size, *cells.shape)), axis=axis)

    from scipy.stats import random_table  # slow to import

    tables = random_table(cells.sum(axis=1).astype(int), cells.sum(axis=0).astype(int), seed=random)
    return lambda size: tables.rvs(size=size).astype(float)


def _swapped(present: NDArray[np.bool_], random: np.random.Generator) -> Draw:
    """Tables of 0 and 1 with the same totals.

    All start from one table that is as many rounds away from ours. Ours is then like the others
    if it has no pattern, so the test is exact however slowly the trades mix (Besag and Clifford,
    1989).
    """
    start = _trade(present[None], random)
    return lambda size: _trade(start.repeat(size, axis=0), random).astype(float)


def _trade(tables: NDArray[np.bool_], random: np.random.Generator) -> NDArray[np.bool_]:
    """Curveball (Strona and others, 2014): paired rows deal out anew what only one has."""
    tables = tables.copy()
    count, height, _ = tables.shape
    each, half = np.arange(count)[:, None], height // 2
    for _ in range(TRADING_ROUNDS):
        order = random.permuted(np.tile(np.arange(height), (count, 1)), axis=1)
        first, second = (each, order[:, :half]), (each, order[:, half : 2 * half])
        ours, theirs = tables[first], tables[second]
        shared, traded = ours & theirs, ours ^ theirs
        # The first row gets back as many as it put in: those with the highest lots.
        lots = random.random(traded.shape) + traded
        put_in = (ours & traded).sum(axis=2, keepdims=True)
        lowest = np.take_along_axis(np.sort(lots, axis=2), -put_in, axis=2)
        won = (lots >= lowest) & (put_in > 0)
        tables[first], tables[second] = shared | won, shared | (traded & ~won)
    return tables


def with_leading_dims(
    roles: Roles, solution: Decomposition, dims: int, random: np.random.Generator
) -> Draw:
    """Samples of independent cases from a population that has only the fit's first `dims`."""
    whole, part = roles.whole, roles.analysed
    shares = dense(whole.table.counts) / whole.n
    left = solution.row_standard[:, :dims] * solution.singular_values[:dims]
    ratios = 1 + left @ solution.column_standard[:, :dims].T
    inside = np.ix_(roles.rows.analysed, roles.columns.analysed)
    change = np.zeros(whole.shape)
    change[inside] = np.outer(part.row_mass, part.column_mass) * ratios - shares[inside]
    # The cells outside a subset make up for the change, so that the masses stay.
    change -= np.outer(_outside(roles.rows), change.sum(axis=0))
    change -= np.outer(change.sum(axis=1), _outside(roles.columns))
    population = (shares + change).clip(min=0).ravel()
    population /= population.sum()

    def draw(size: int) -> Floats:
        drawn = random.multinomial(round(whole.n), population, size)
        return drawn.reshape(size, *whole.shape).astype(float)

    return draw


def _outside(margin: Margin) -> Floats:
    """Each point's share of the mass outside the subset."""
    mass = np.where(margin.analysed, 0, margin.mass)
    return mass / mass.sum() if mass.any() else mass
