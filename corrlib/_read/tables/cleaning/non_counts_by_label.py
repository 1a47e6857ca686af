"""Leave out rows and columns that stand beside the counts: bases, percentages, means, years."""

from collections import Counter

import numpy as np

from ...base import role_words
from ...base.grid import Grid
from ...base.guesses import Guesses
from ...base.labels import are_blank, join_levels
from ...base.numbers import Flags, Floats, is_whole
from ...base.wording import agree, numbered
from .covariates import leave_out_covariates
from .table_side import Side

_MOST_CELLS = 1_000_000  # tables with such extras are made to be read by people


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
    return role_words.found_in(role_words.PERCENT, side.typed)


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


def leave_out_padded_codes(grid: Grid, rows: Side, columns: Side, guesses: Guesses) -> None:
    """Numbers such as 01001 beside the labels are codes, unless all numbers are written so."""

    def is_padded(column: int) -> bool:
        texts = grid.texts(rows.positions[:200][rows.alive[:200]], column)
        is_code = len(set(map(len, texts))) == 1 and all(map(str.isdigit, texts))
        return is_code and any(len(text) > 1 and text[0] == "0" for text in texts)

    first = np.flatnonzero(columns.open_to_guessing(guesses))[:3]
    padded = first[list(map(is_padded, columns.positions[first]))]
    if len(padded) < len(first):
        one, many = "looks like codes, not counts, and was", "look like codes, not counts, and were"
        columns.leave_out(padded, f"{one} left out.", f"{many} left out.", guesses, ask=True)


def leave_out_non_counts(
    values: Floats, side: Side, across: Side, guesses: Guesses, *, is_percent: bool
) -> None:
    """Drop the rows of `values` that describe the others, or that are no amounts at all."""
    if side.axis == "column":
        _leave_out_codes(values, side, across, guesses)
    if values.size > _MOST_CELLS or not across.alive.any():
        return
    values = values[:, across.alive]

    def drop(chosen: Flags, one: str, many: str, *, ask: bool = False) -> None:
        indices = np.flatnonzero(chosen & side.open_to_guessing(guesses))
        if side.alive.sum() - len(indices) >= 2:
            one, many = f"{one} and was left out.", f"{many} and were left out."
            side.leave_out(indices, one, many, guesses, ask=ask)

    largest = (values >= values[side.alive].max(axis=0, initial=0)).all(axis=1)
    is_sum = np.isclose(2 * values, values[side.alive].sum(axis=0)).all(axis=1)
    base = role_words.found_in(role_words.BASE, side.typed)
    base[1:-1] &= np.array([len(label) > 1 for label in side.typed[1:-1]], dtype=bool)  # letter N
    large = values.sum(axis=1) >= values[~base].sum(axis=1).max(initial=0)
    one, many = "looks like a base, not a category,", "look like bases, not categories,"
    drop(base & large & ~is_sum, one, many, ask=not is_percent)
    net = role_words.found_in(role_words.NET, side.typed)
    if not is_percent:
        for index in np.flatnonzero(net)[:50]:
            net[index] = (values <= values[index]).all(axis=1).sum() > 2  # itself, and its parts
    if is_percent or (net & (values.sum(axis=1) > np.median(values.sum(axis=1)))).any():
        is_sure = is_percent or largest[net].all()
        drop(net, "is a net of other answers", "are nets of other answers", ask=not is_sure)

    _leave_out_averages(values, side, guesses, is_percent=is_percent)

    # Whatever its name, a part of the total is a category.
    has_total = (is_sum & side.alive).any() and side.alive.sum() > 2 and values.shape[1] > 1
    is_statistic = role_words.found_in(role_words.STATISTIC, side.typed)
    is_statistic[1:-3] = False
    is_statistic &= not has_total
    drop(is_statistic, "looks like a statistic, not a count,", "look like statistics,", ask=True)

    fractional = np.count_nonzero(values != np.floor(values), axis=1) > 0
    above_one = side.alive & (values > 1).any(axis=1)
    if above_one.sum() == 1 and not fractional[above_one].any() and fractional.sum() >= 2:
        drop(above_one, "is the only one above 1, so it was taken for a base", "", ask=True)
    if 0 < (fractional & side.alive).sum() <= side.alive.sum() / 2:
        # With a total among them, shares add up to twice the whole.
        sums = values.sum(axis=1)[:, None]
        is_share = np.isclose(sums, [1, 2, 100, 200], rtol=0.005).sum(axis=1) > 0
        if not is_share[side.alive & ~fractional].any():
            drop(fractional & is_share, "holds shares, not counts,", "hold shares, not counts,")
    if not has_total and side.alive.sum() > 2:
        leave_out_covariates(values, side, guesses)


def _leave_out_averages(values: Floats, side: Side, guesses: Guesses, *, is_percent: bool) -> None:
    """The margin of a table of percentages is not the sum of the rows, but lies among them."""
    sums = values[side.alive].sum(axis=1)
    # With a total among them, shares add up to twice the whole.
    are_profiles = np.isclose(sums[:, None], [1, 2, 100, 200], rtol=0.02).all(axis=0).any()
    if not (is_percent or are_profiles) or len(sums) < 3:
        return
    is_open = side.open_to_guessing(guesses)
    is_named = role_words.found_in(role_words.TOTAL, side.typed)
    plain = values[side.alive & ~is_named]
    if len(plain) < 2:
        return
    is_between = ((plain.min(axis=0) <= values) & (values <= plain.max(axis=0))).all(axis=1)
    side.leave_out(
        np.flatnonzero(is_named & is_between & is_open),
        f"holds the percentages of all {side.axis}s together, and was left out.",
        f"hold the percentages of several {side.axis}s together, and were left out.",
        guesses,
    )
    if are_profiles and not is_named.any() and len(plain) > 4 and values.shape[1] > 2:
        distances = np.linalg.norm(plain - plain.mean(axis=0), axis=1)
        nearest, second = np.argsort(distances)[:2]
        if nearest in (0, len(plain) - 1) and distances[nearest] < distances[second] / 4:
            index = np.flatnonzero(side.alive)[[nearest]]
            text = f"is close to the average of the other {side.axis}s, as a total is. It was kept."
            side.keep(index[is_open[index]], text, text, guesses, ask=True)


def _leave_out_codes(values: Floats, side: Side, across: Side, guesses: Guesses) -> None:
    """Years and serial numbers next to the labels are not counts."""
    sample = values[:, np.flatnonzero(across.alive)[:200]]
    for index in np.flatnonzero(side.open_to_guessing(guesses))[:3]:
        column, label = sample[index], side.typed[index]
        column = column[column > 0]
        if len(column) < 2 or not is_whole(column) or side.alive.sum() < 3:
            continue
        in_range = column.min() >= 1900 and column.max() <= 2100
        others = np.median(np.delete(sample, index, axis=0)[:200])
        is_year = in_range and (role_words.YEAR.search(label) or not 1000 < others < 4000)
        is_serial = len(column) >= 6 and (np.diff(column) == 1).all()
        # "Case" or "Person" may be a category, so its numbers must look the part too.
        is_regular = (np.diff(column) > 0).all() or not np.ptp(np.floor(np.log10(column)))
        is_id = role_words.IDENTIFIER.search(label) and (is_regular or "id" in label.lower())
        is_named = (is_id or role_words.CODE.search(label)) and len(set(column)) == len(column)
        if is_year or is_serial or is_named:
            text = f"looks like {'years' if is_year else 'IDs'}, not counts, and was left out."
            side.leave_out(np.array([index]), text, text, guesses, ask=True)
