"""Joint correspondence analysis: fit only the tables that cross two different variables."""

import numpy as np

from ..._core.labels import Floats
from .data.coding import Mask

TOLERANCE = 1e-12
MOST_ROUNDS = 1000
# Large tables get fewer rounds: each takes three decompositions, of K³ operations.
_BUDGET = 2e9


def fit_diagonal(
    residuals: Floats, diagonal: Mask, start: Floats, n_dims: int
) -> tuple[Floats, bool]:
    """The residuals with their diagonal blocks replaced by the fit, and whether it converged.

    Refitting and replacing in turn never worsens the fit, but converges slowly. So each round
    extrapolates from two such steps (SQUAREM: Varadhan and Roland, 2008) if that fits better.
    """
    table = residuals.copy()

    def step(blocks: Floats) -> tuple[Floats, float]:
        table[diagonal] = blocks
        values, vectors = np.linalg.eigh(table)
        leading = vectors[:, len(values) - n_dims :]
        fitted = leading * values[len(values) - n_dims :].clip(min=0) @ leading.T
        return fitted[diagonal], float(((table - fitted)[~diagonal] ** 2).sum())

    blocks, converged = start[diagonal], False
    for _ in range(min(MOST_ROUNDS, max(10, int(_BUDGET / len(table) ** 3)))):
        first, _ = step(blocks)
        change = first - blocks
        if converged := bool(np.abs(change).max() < TOLERANCE):
            break
        second, loss = step(first)
        bend = second - first - change
        length = np.clip(np.linalg.norm(change) / (np.linalg.norm(bend) or np.inf), 1, 1000)
        leap, leap_loss = step(blocks + 2 * length * change + length**2 * bend)
        blocks = leap if leap_loss <= loss * (1 + TOLERANCE) else second
    table[diagonal] = blocks
    return table, converged
