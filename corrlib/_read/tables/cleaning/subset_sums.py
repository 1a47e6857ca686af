"""Find which rows add up to a given one, when they may be any of them."""

import numpy as np

from ...base.arrays import Positions
from ...base.numbers import Floats

_BEAM = 1000


def closest_subset(rows: Floats, target: Floats, noise: float) -> Positions:
    """The rows whose sum is nearest to `target`, as far as a beam search can tell.

    This is least squares with unknowns of 0 or 1. After a QR decomposition they can be settled one
    at a time, keeping the best beginnings. `noise` is the error that rounding leaves in a cell.
    No rows are returned once it is clear that rounding cannot explain what is left.
    """
    order = np.argsort(rows.sum(axis=1))
    count = len(order)
    # Rows that are not settled yet count as chosen at random, with this chance.
    share = np.clip(target.sum() / rows.sum(), 0.1, 0.9)
    pull = 1 / np.sqrt(share * (1 - share))
    equations = np.column_stack([rows[order].T, target]) / noise
    priors = pull * np.column_stack([np.eye(count), np.full(count, share)])
    triangle = np.asarray(np.linalg.qr(np.vstack([equations, priors]), mode="r"))
    chosen, costs = np.zeros((1, count), dtype=bool), np.zeros(1)
    worst_error = count + 1e-12 * target.max() / noise
    affordable = len(target) * worst_error**2 + count * pull**2 - triangle[-1, -1] ** 2
    for last in reversed(range(count)):  # the largest first
        if costs.min() > affordable:
            return order[:0]
        without = triangle[last, -1] - chosen[:, last + 1 :] @ triangle[last, last + 1 : -1]
        costs = np.concatenate([costs + without**2, costs + (without - triangle[last, last]) ** 2])
        best = np.argpartition(costs, min(_BEAM, len(costs) - 1))[:_BEAM]
        is_taken = best >= len(chosen)
        chosen, costs = chosen[best % len(chosen)], costs[best]
        chosen[:, last] = is_taken
    errors = abs(chosen @ rows[order] - target).sum(axis=1)
    return np.sort(order[chosen[errors.argmin()]])
