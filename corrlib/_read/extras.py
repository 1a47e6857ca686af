"""Leave out rows and columns that stand beside the counts: bases, percentages, means, years."""

import numpy as np

from . import hints
from .guesses import Guesses
from .numbers import Flags, Floats, is_whole
from .sides import Side

_LARGEST = 1_000_000  # cells; tables with such trimmings are made to be read by people


def separate_percentages(
    percent: Flags, filled: Flags, rows: Side, columns: Side, guesses: Guesses
) -> bool:
    """Keep either the counts or the percentages. Return whether percentages are left."""
    for side, across, marks, used in (
        (rows, columns, percent, filled),
        (columns, rows, percent.T, filled.T),
    ):
        marks, used = marks[:, across.alive], used[:, across.alive]
        shares = side.alive & (marks.sum(axis=1) > used.sum(axis=1) / 2)
        numbers = side.alive & used.any(axis=1) & ~marks.any(axis=1)
        if not shares.any() or not numbers.any():
            continue
        is_open = side.open_to_guessing(guesses)
        places = np.flatnonzero(numbers)
        # Weighted and unweighted bases come as a pair.
        are_bases = np.diff(places).tolist() == [1] and (
            shares.sum() > 2 or all(hints.BASE.search(side.typed[i]) for i in places)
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
    return np.array([bool(hints.PERCENT.search(text)) for text in side.typed], dtype=bool)


def leave_out_extras(
    values: Floats, side: Side, across: Side, guesses: Guesses, *, is_percent: bool
) -> None:
    """Drop the rows of `values` that describe the others, or that are no amounts at all."""
    if side.axis == "column":
        _leave_out_codes(values, side, across, guesses)
    if values.size > _LARGEST or not across.alive.any():
        return
    values = values[:, across.alive]

    def drop(chosen: Flags, one: str, many: str, *, ask: bool = False) -> None:
        indices = np.flatnonzero(chosen & side.open_to_guessing(guesses))
        if side.alive.sum() - len(indices) >= 2:
            side.leave_out(
                indices, f"{one} and was left out.", f"{many} and were left out.", guesses, ask=ask
            )

    largest = (values >= values[side.alive].max(axis=0, initial=0)).all(axis=1)
    is_sum = np.isclose(2 * values, values[side.alive].sum(axis=0)).all(axis=1)
    base = np.array([bool(hints.BASE.search(label)) for label in side.typed])
    base[1:-1] &= np.array([len(label) > 1 for label in side.typed[1:-1]], dtype=bool)  # letter N
    large = values.sum(axis=1) >= values[~base].sum(axis=1).max(initial=0)
    drop(
        base & large & ~is_sum,
        "looks like a base, not a category,",
        "look like bases, not categories,",
        ask=not is_percent,
    )
    net = np.array([bool(hints.NET.search(label)) for label in side.typed])
    if is_percent or (net & (values.sum(axis=1) > np.median(values.sum(axis=1)))).any():
        drop(
            net,
            "is a net of other answers",
            "are nets of other answers",
            ask=not (is_percent or largest[net].all()),
        )

    is_statistic = np.array([bool(hints.STATISTIC.search(label)) for label in side.typed])
    is_statistic[1:-3] = False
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
        if (fractional & side.alive).sum() == 1 and side.alive.sum() > 3 and values.shape[1] > 2:
            is_odd = fractional & ((values != np.floor(values)).mean(axis=1) > 0.5)
            drop(is_odd, "alone holds fractions, as a mean or a measurement would,", "", ask=True)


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
        is_year = in_range and (hints.YEAR.search(label) or not 1000 < others < 4000)
        is_serial = len(column) >= 6 and (np.diff(column) == 1).all()
        is_named = hints.IDENTIFIER.search(label) and len(set(column)) == len(column)
        if is_year or is_serial or is_named:
            text = f"looks like {'years' if is_year else 'IDs'}, not counts, and was left out."
            side.leave_out(np.array([index]), text, text, guesses, ask=True)
