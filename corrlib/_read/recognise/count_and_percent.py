"""Read cells that hold a count and its share, such as "12 (34%)", as journals print them."""

from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from ..base.grid import Grid
from ..base.guesses import Guesses, offer
from ..base.numbers import PERCENT, Floats, Form, to_flags
from ..base.wording import cell_name, quote
from ..base.words import Words

_NUMBER = r"\d[\d.,'’\s\pZ]*%?"
_PAIR = rf"^(?P<outside>{_NUMBER})[\s\pZ]*[(\[（](?P<inside><?\s?{_NUMBER}|[-–—])[)\]）]$"
_MOST_CELLS = 100_000  # such tables are made to be read by people
_OTHER = {"outside": "inside", "inside": "outside"}


def take_counts_from_pairs(grid: Grid, guesses: Guesses) -> Grid:
    """If a table is made of such cells, give each the value of its count."""
    if grid.codes.size > _MOST_CELLS or guesses.given.get("kind") == "cases":
        return grid
    words = grid.words
    found = pc.extract_regex(words.text, _PAIR)
    is_pair = to_flags(found.is_valid())
    marked = is_pair[grid.codes]
    is_block = (marked.sum(axis=0) >= 2).sum() >= 2
    # If the cells repeat a lot, they are answers such as "1 (0%)", not counts.
    if not is_block or len(np.unique(grid.codes[marked])) < marked.sum() / 4:
        return grid
    parts = {name: Words.of(pc.struct_field(found, name)) for name in _OTHER}
    numbers = {name: part.values[grid.codes] for name, part in parts.items()}
    shares = [name for name in _OTHER if (parts[name].units == PERCENT).any()]
    shares = shares or [name for name in _OTHER if _add_up_to_hundreds(numbers[name])]
    is_sure = len(shares) == 1
    guess = _OTHER[shares[0]] if is_sure else "outside"
    place = guesses.used["brackets"] = guesses.given.get("brackets", guess)
    cells = np.argwhere(marked)
    guesses.tell(
        f"In cells such as {quote(grid.text(*cells[0]))} ({cell_name(*cells[0])}), the number "
        f"{place} the brackets was used.",
        offer(f"Use the number {_OTHER[place]}", brackets=_OTHER[place]),
        ask=not is_sure and "brackets" not in guesses.given,
        cells=cells,
    )
    chosen = parts[place]
    is_used = is_pair & (chosen.forms >= Form.DASH)
    forms = np.where(is_used, chosen.forms, words.forms)
    values = np.where(is_used, chosen.values, words.values)
    units = np.where(is_used, chosen.units, words.units)
    return replace(grid, words=Words(words.text, forms, values, units))


def _add_up_to_hundreds(numbers: Floats) -> bool:
    """Whether all cells, or most rows or columns, add up to 100 or, with totals, a multiple."""
    if np.nanmax(numbers, initial=0) > 100:
        return False
    for axis in 0, 1:
        sums = np.nansum(numbers, axis=axis)
        hundreds = sums[sums > 0] / 100
        if len(hundreds) and np.mean(abs(hundreds - np.round(hundreds).clip(1)) <= 0.02) > 0.7:
            return True
    return bool(np.isclose(np.nansum(numbers), [100, 400], rtol=0.02).any())  # 400 with margins
