"""Leave out what printed tables put beside each count: percentages, statistics and letters."""

from collections import Counter

import numpy as np

from ...base import role_words
from ...base.grid import Grid
from ...base.guesses import Guesses
from ...base.labels import are_blank, join_levels
from ...base.numbers import Flags
from ...base.wording import agree, numbered
from .table_side import Side


def separate_percentages(
    percent: Flags, filled: Flags, rows: Side, columns: Side, guesses: Guesses
) -> bool:
    """Keep either the counts or the percentages. Return whether percentages are left."""
    for side, across, marks, used in (
        (rows, columns, percent, filled),
        (columns, rows, percent.T, filled.T),
    ):
        # A row of shares says nothing about the columns that it crosses.
        crossing = across.alive & (marks[side.alive] != used[side.alive]).any(axis=0)
        crossing = crossing if crossing.sum() >= 2 else across.alive
        marks, used = marks[:, crossing], used[:, crossing]
        shares = side.alive & (marks.sum(axis=1) > used.sum(axis=1) / 2)
        numbers = side.alive & used.any(axis=1) & ~marks.any(axis=1)
        if not shares.any() or not numbers.any():
            continue
        is_open = side.open_to_guessing(guesses)
        places = np.flatnonzero(numbers)
        # Weighted and unweighted bases come as a pair.
        are_bases = np.diff(places).tolist() == [1] and (
            shares.sum() > 2 or all(role_words.BASE.search(side.typed[i]) for i in places)
        )
        if len(places) >= max(2, shares.sum() - 1) and not are_bases:
            side.leave_out(
                np.flatnonzero(shares & is_open),
                "holds percentages, not counts, and was left out.",
                "hold percentages, not counts, and were left out.",
                guesses,
            )
        else:
            side.leave_out(
                np.flatnonzero(numbers & is_open),
                "is not in percent. It was taken for a base and left out.",
                "are not in percent. They were taken for bases and left out.",
                guesses,
            )
    return bool(percent[np.ix_(rows.alive, columns.alive)].any())


def labelled_as_percent(side: Side) -> Flags:
    """Those whose label says that they are percentages."""
    if len(side.alive) > 20_000:
        return np.zeros(len(side.alive), dtype=bool)
    found = role_words.found_in(role_words.PERCENT, side.typed)
    found[found] = ~role_words.found_in(role_words.UNIT, side.typed_at(np.flatnonzero(found)))
    return found


def leave_out_statistics(side: Side, guesses: Guesses) -> None:
    """Where each category has a "Count", an "Expected count" and so on, keep the first."""
    if len(side.levels) < 2 or len(side.alive) > 20_000:
        return
    inner = side.typed_at(np.arange(len(side.alive)), innermost=True)
    uses = Counter(filter(None, inner))
    observed = [label for label in uses if role_words.OBSERVED.fullmatch(label)]
    others = [label for label in uses if label not in observed and uses[label] > 1]
    if len(observed) != 1 or uses[observed[0]] < 2 or all(map(role_words.PERCENT.search, others)):
        return
    side.leave_out(
        np.flatnonzero(np.isin(inner, others) & side.open_to_guessing(guesses)),
        "holds another statistic than the count, and was left out.",
        "hold other statistics than the count, and were left out.",
        guesses,
    )


def leave_out_letters(grid: Grid, rows: Side, columns: Side, guesses: Guesses) -> None:
    """Drop the unlabelled lines on which market researchers mark significant differences."""
    if len(rows.alive) > 5000 or not rows.levels:
        return
    is_blank = are_blank(join_levels(rows.levels))
    unlabelled = np.flatnonzero(is_blank & rows.open_to_guessing(guesses))
    texts = (" ".join(grid.texts(line, columns.positions)) for line in rows.positions[unlabelled])
    found = unlabelled[[bool(role_words.LETTERS.fullmatch(text)) for text in texts]]
    if len(found):
        rows.alive[found] = False
        guesses.tell(
            f"{numbered(rows.positions[found].tolist())} {agree(len(found), 'holds', 'hold')} "
            f"letters, not counts, and {agree(len(found), 'was', 'were')} left out.",
            cells=rows.cells(found),
        )
