"""Ask about rows and columns whose numbers show that they are not counts like the others."""

from collections.abc import Callable

import numpy as np

from ...base.arrays import Positions
from ...base.guesses import Guesses
from ...base.numbers import Floats
from .table_side import Side

_MOST_CELLS = 1_000_000

_Test = Callable[[Floats, Floats], object]


def _is_ranking(line: Floats, others: Floats) -> object:
    """The numbers 1 to n. Small counts can be that by chance, in a short line."""
    size = len(line)
    is_telling = size >= 8 or (size >= 4 and np.median(others) > 2 * size)
    return is_telling and np.array_equal(np.sort(line), np.arange(1, size + 1))


def _is_species_count(line: Floats, others: Floats) -> object:
    return len(line) >= 5 and np.ptp(line) and np.array_equal(line, (others > 0).sum(axis=0))


def _is_constant(line: Floats, others: Floats) -> object:
    is_telling = len(line) >= (6 if line[0] >= 10 else 8) and line[0] > 1
    return is_telling and not np.ptp(line) and np.ptp(others, axis=1).all()


def _is_block_number(line: Floats, _: Floats) -> object:
    """Blocks or replicates: 1, 1, 2, 2, 3, 3 or 1, 2, 3, 1, 2, 3."""
    levels, uses = np.unique(line, return_counts=True)
    count = len(levels)
    if len(line) < 8 or count < 2 or uses.min() < 2 or (levels != np.arange(1, count + 1)).any():
        return False
    return (np.diff(line) >= 0).all() or np.array_equal(line, np.resize(levels, len(line)))


def _is_score(line: Floats, others: Floats) -> object:
    """A sum of whole multiples of the others, as points are of wins and draws."""
    if len(others) > 12 or len(line) < len(others) + 2 or np.median(line) < 10:
        return False
    solution, _, rank, _ = np.linalg.lstsq(others.T, line)
    factors = solution.round()
    is_weighted = factors.min() >= 0 and factors.max() > 1 and np.count_nonzero(factors) > 1
    return is_weighted and rank == len(others) and np.array_equal(factors @ others, line)


def _is_far_larger(line: Floats, others: Floats) -> object:
    rest = others.sum(axis=0)
    return len(others) >= 3 and (line > rest).all() and line.sum() > 20 * rest.sum()


# The test, what it finds, and whether to leave that out meanwhile.
_SIGNS: tuple[tuple[_Test, str, bool], ...] = (
    (_is_ranking, "holds each number from 1 up once, as a rank or a serial number does", True),
    (_is_species_count, "says how many of the others are not zero", True),
    (_is_constant, "holds the same number throughout", True),
    (_is_block_number, "numbers groups from 1 up, as a block or a replicate does", True),
    (_is_score, "is a sum of multiples of the others, as a score is", True),
    (
        _is_far_larger,
        "is over twenty times all the others together, as a base or a measurement is",
        False,
    ),
)


def check_values_are_counts(values: Floats, side: Side, across: Side, guesses: Guesses) -> None:
    """Test the first two and last two rows of `values`, where such extras are usually put."""
    if values.size > _MOST_CELLS or guesses.given.get("fragment") or not across.alive.any():
        return
    values, alive = values[:, across.alive], np.flatnonzero(side.alive)
    is_open = side.open_to_guessing(guesses)
    for index in np.union1d(alive[:2], alive[-2:]):
        others: Positions = np.setdiff1d(np.flatnonzero(side.alive), [index])
        if not is_open[index] or len(others) < 2 or not values[others].any():
            continue
        for test, finding, is_left_out in _SIGNS:
            if test(values[index], values[others]):
                if is_left_out:
                    text = f"{finding}, and was left out."
                    side.leave_out(np.array([index]), text, text, guesses, ask=True)
                else:
                    text = f"{finding}. It was kept."
                    side.keep(np.array([index]), text, text, guesses, ask=True)
                break
