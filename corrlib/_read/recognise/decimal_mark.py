"""Decide whether the dot or the comma is the decimal mark."""

from collections.abc import Callable

import numpy as np

from ..base.arrays import Positions, as_slice
from ..base.grid import Grid
from ..base.guesses import Guesses, offer
from ..base.numbers import Form
from ..base.wording import cell_name, quote

_NAMES = {".": "dot", ",": "comma"}
_OTHER = {".": ",", ",": "."}


def choose_decimal(
    grid: Grid,
    lines: Positions,
    columns: Positions,
    guesses: Guesses,
    adds_up: Callable[[str], bool] = lambda decimal: False,
) -> str:
    """Return the decimal mark of some cells. `adds_up` says whether totals hold under a mark."""
    decimal = guesses.used["decimal"] = guesses.given.get("decimal", ".")
    if "decimal" in guesses.given or grid.words.forms.max() <= Form.PLAIN or not len(columns):
        return decimal
    forms = grid.forms[as_slice(lines)][:, as_slice(columns)]
    marked = Form.DOT, Form.COMMA, Form.EITHER_DOT, Form.EITHER_COMMA
    dots, commas, either_dot, either_comma = (np.count_nonzero(forms == form) for form in marked)
    if dots or commas or not (either_dot or either_comma):
        decimal = guesses.used["decimal"] = "," if commas > dots else "."
        return decimal

    # Only numbers such as 1,250 have a mark, and they can be read both ways.
    mark = "." if either_dot > either_comma else ","
    doubtful = forms == (Form.EITHER_DOT if mark == "." else Form.EITHER_COMMA)
    rows, places = np.nonzero(doubtful)
    cells = list(zip(lines[rows[:200]], columns[places[:200]], strict=True))
    example, value = grid.text(*cells[0]), grid.words.values[grid.codes[cells[0]]]
    whole = grid.look_up(grid.words.values, lines, columns)[forms == Form.PLAIN]
    as_fraction, as_thousands = adds_up(mark), adds_up(_OTHER[mark])
    usual_fraction = mark == "." and guesses.used.get("separator") == ","
    if as_fraction != as_thousands:
        is_fraction, ask, reason = as_fraction, False, ", which agrees with the totals."
    elif usual_fraction and not whole.any():
        is_fraction, ask, reason = True, False, "."
    else:
        # If thousands were grouped, there would be no plain number such as 1250.
        is_fraction = usual_fraction or bool((whole >= 1000).any())
        ask = True
        meanings = f"{value * 1000:.0f} or {value:g}"
        reason = f", but it could mean {meanings}, and nothing in the file settles it."
    decimal = guesses.used["decimal"] = mark if is_fraction else _OTHER[mark]
    roles = {False: "a thousands separator", True: "the decimal mark"}
    guesses.tell(
        f"The {_NAMES[mark]} in {quote(example)} (cell {cell_name(*cells[0])}) was read as "
        f"{roles[is_fraction]}{reason}",
        offer(f"It is {roles[not is_fraction]}", decimal=_OTHER[decimal]),
        ask=ask,
        cells=cells,
    )
    return decimal
