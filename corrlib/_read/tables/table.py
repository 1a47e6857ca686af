"""Read a two-way table of counts."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..._core.messages import DataError
from ..base.grid import Grid
from ..base.guesses import Cell, Guesses, offer
from ..base.limits import enforce
from ..base.memory_budget import ROW, cost
from ..base.numbers import MONEY, PERCENT, SHEET_ERROR, Flags, Floats, Form, to_flags
from ..base.results import Reading
from ..base.wording import agree, cell_name, listing, quote
from ..recognise.block import Block
from ..recognise.decimal_mark import choose_decimal
from ..recognise.samples import ColumnSample
from .body import Body
from .cleaning import printed_extras
from .cleaning.totals import Totals, has_total
from .finishing import finish_table, require_two
from .layout import find_body
from .row_variables import find_supplementary, set_apart_non_counts


def read_table(block: Block, samples: list[ColumnSample], guesses: Guesses) -> Reading:
    """Turn a block of cells into labelled counts, without totals and other non-counts."""
    grid = block.grid
    body = find_body(block, samples, guesses)
    rows, columns = body.rows, body.columns
    for side in rows, columns:
        enforce(guesses.limits, "max_categories", len(side.alive))
    text = sum(level.nbytes for level in rows.levels)  # repeated labels are copied to be numbered
    cause = f"The table has {len(rows.alive):,} rows in a small file. Save it as plain CSV."
    grid.check_room(guesses.budget, ROW * len(rows.alive) + cost(characters=3 * text), cause)
    rows.leave_out_as_asked(guesses)
    for side in rows, columns:
        printed_extras.leave_out_statistics(side, guesses)
    printed_extras.leave_out_letters(grid, rows, columns, guesses)
    require_two(rows, columns, guesses)
    is_percent = _settle_percentages(body, guesses)
    for side in columns, rows:
        set_apart_non_counts(body, side, guesses, is_percent=is_percent)
    require_two(rows, columns, guesses)
    find_supplementary(body, guesses)
    values, blank = _read_counts(body, guesses)
    for side in rows, columns:
        side.alive &= ~side.is_supplementary  # they are no part of a total
    down = Totals(values, rows, columns, guesses, blank=blank, rounded=is_percent)
    down.remove()
    along = Totals(values.T, columns, rows, guesses, blank=blank.T, rounded=is_percent)
    along.remove()
    for side in rows, columns:
        side.alive |= side.is_supplementary
    _settle_blanks(body, values, blank, down.is_confirmed, along.is_confirmed, guesses)
    is_money = body.look_up_flags(grid.words.units == MONEY).any()
    unit = "percentages" if is_percent else "amounts of money" if is_money else None
    return finish_table(values, rows, columns, guesses, unit, grid)


def _settle_percentages(body: Body, guesses: Guesses) -> bool:
    """Keep either the counts or the percentages. Return whether percentages are left."""
    words, rows, columns = body.grid.words, body.rows, body.columns
    percent = body.look_up_flags(words.units == PERCENT)
    by_row, by_column = (
        printed_extras.labelled_as_percent(rows),
        printed_extras.labelled_as_percent(columns),
    )
    if not (percent.any() or by_row.any() or by_column.any()):
        return False
    numbers = body.look_up_flags(words.forms >= Form.PLAIN)
    percent = (percent | by_row[:, None] | by_column) & numbers
    # A zero is often written without its percent sign.
    filled = percent | (numbers & body.look_up_flags(words.values != 0))
    is_percent = printed_extras.separate_percentages(percent, filled, rows, columns, guesses)
    bare = body.alive(filled & ~percent)
    if is_percent and bare.any() and "is_counts" not in guesses.given:
        odd = min(bare, body.alive(percent), key=np.count_nonzero)
        places = body.places(odd)
        guesses.tell(
            f"Percentages and plain numbers are mixed, as in {places[0][1]}. All were read as "
            "they are printed.",
            offer("They are all counts", is_counts=True),
            ask=not (guesses.kept("row") or guesses.kept("column")),
            cells=(cell for cell, _ in places),
        )
    return is_percent


def words_as_counts(grid: Grid, decimal: str, guesses: Guesses) -> tuple[Floats, Flags]:
    """Return each word as a count, or NaN, and whether it stands for an empty cell."""
    words = grid.words
    empty = words.forms == Form.BLANK
    if "blanks" in guesses.given:
        empty |= (words.forms == Form.MISSING) & ~words.errors
    if missing := guesses.given.get("missing"):
        empty |= to_flags(pc.is_in(words.text, pa.array(missing, pa.string())))
    return np.where(empty | (words.forms == Form.DASH), 0, words.numbers(decimal)), empty


def not_a_count_error(
    grid: Grid, places: list[tuple[Cell, str]], total: int, decimal: str
) -> DataError:
    """The error for cells that are negative or are not numbers."""
    cell, place = places[0]
    text, form = grid.text(*cell), grid.forms[cell]
    if form == (Form.COMMA if decimal == "." else Form.DOT):
        message = f"{quote(text)} in {place} is not a number when the decimal mark is '{decimal}'."
    elif form >= Form.PLAIN:
        message = f"Negative value {text} in {place}. Counts cannot be negative."
    elif SHEET_ERROR.match(text):
        message = f"The spreadsheet error {text} instead of a number in {place}. Correct the cell."
    elif form == Form.MISSING:
        message = (
            f"{quote(text)} instead of a number in {place}. Fill in the count, or say how blank "
            "cells are to be read."
        )
    else:
        message = f"Text {quote(text)} instead of a number in {place}."
    if total > 1:
        others = agree(total - 1, "cell is not a count", "cells are not counts")
        message += f" {total - 1:,} more {others}."
    return DataError(message, cells=tuple(cell for cell, _ in places))


def _read_counts(body: Body, guesses: Guesses) -> tuple[Floats, Flags]:
    """Return the counts, with zero for blanks and for all that was left out, and the blanks."""
    grid, rows, columns = body.grid, body.rows, body.columns
    alive = rows.positions[rows.alive], columns.positions[columns.alive]

    def adds_up(decimal: str) -> bool:
        values = np.fmax(grid.look_up(grid.words.numbers(decimal), *alive), 0)
        return has_total(values) or has_total(values.T)

    decimal = choose_decimal(grid, *alive, guesses, adds_up)
    corner = grid.forms[rows.positions[0] : rows.positions[-1] + 1, columns.positions[0] :]
    if corner.min() >= Form.PLAIN and not guesses.given.get("missing"):
        values = _check_counts(body, grid.words.numbers(decimal), decimal)
        return values, np.zeros(values.shape, dtype=bool)
    counts, empty = words_as_counts(grid, decimal, guesses)
    values = _check_counts(body, counts, decimal)
    dashes = body.look_up_flags((grid.words.forms == Form.DASH) & ~empty)
    if dashes.any():
        places = body.places(dashes)
        signs = sorted({grid.text(*cell) for cell, _ in places})
        missing = [*guesses.given.get("missing", ()), *signs]
        others = [
            offer(f"It is missing: leave out its {axis}s", missing=missing, blanks=f"drop_{axis}s")
            for axis in _droppable_axes(body, dashes)
        ]
        guesses.tell(
            f"{listing([quote(sign) for sign in signs])} was read as zero.",
            *others,
            cells=(cell for cell, _ in places),
        )
    if corner.all():
        empty &= grid.words.forms != Form.BLANK  # spares a pass over a table without blanks
    return values, body.look_up_flags(empty)


def _check_counts(body: Body, per_word: Floats, decimal: str) -> Floats:
    """Return the value of every cell, and refuse those that are no counts."""
    grid, rows, columns = body.grid, body.rows, body.columns
    values = grid.look_up(per_word, rows.positions, columns.positions)
    values[~rows.alive] = 0
    values[:, ~columns.alive] = 0
    values[np.ix_(rows.is_supplementary, columns.is_supplementary)] = 0
    if not values.min() >= 0:
        faulty = ~(values >= 0)
        raise not_a_count_error(grid, body.places(faulty), int(faulty.sum()), decimal)
    if (per_word > 1e100).any() and values.max() > 1e100:
        cell, place = body.places(values > 1e100)[0]
        raise DataError(f"The value in {place} is too large to be a count.", cells=(cell,))
    return values


def _droppable_axes(body: Body, marked: Flags) -> list[str]:
    """Return "row" and "column" if two of them would be left without those that are marked."""
    sides = (body.rows, marked.any(axis=1)), (body.columns, marked.any(axis=0))
    return [side.axis for side, hit in sides if (side.alive & ~hit).sum() >= 2]


def _settle_blanks(
    body: Body,
    values: Floats,
    blank: Flags,
    summed_rows: Flags,
    summed_columns: Flags,
    guesses: Guesses,
) -> None:
    """Read blank cells as zero, and ask unless totals or the file's habits bear that out."""
    if not blank.any():
        return
    # Rows and columns with nothing in them are set aside later, whatever the blanks mean.
    blank[np.ix_(body.rows.is_supplementary, body.columns.is_supplementary)] = False
    blank = body.alive(blank) & values.any(axis=1, keepdims=True) & values.any(axis=0)
    count = int(blank.sum())
    if not count:
        return
    policy = guesses.used["blanks"] = guesses.given.get("blanks", "zero")
    places = body.places(blank)
    cells = [cell for cell, _ in places]
    if policy != "zero":
        side, axis = (body.rows, 1) if policy == "drop_rows" else (body.columns, 0)
        indices = np.flatnonzero(blank.any(axis=axis))
        side.alive[indices] = False
        side.roles |= dict.fromkeys(indices.tolist(), ("ignored", "It has missing cells."))
        guesses.tell(
            f"{side.describe(indices)} had missing cells and "
            f"{agree(len(indices), 'was', 'were')} left out.",
            offer("Read them as zero", blanks="zero"),
            cells=cells,
        )
        return
    writes_zeros = body.look_up_flags(body.grid.words.values == 0).any()
    is_usual = not writes_zeros and count >= max(4, 0.15 * blank.size)
    is_usual &= blank.any(axis=1).sum() > body.rows.alive.sum() / 2
    is_confirmed = not blank[np.ix_(~summed_rows, ~summed_columns)].any()
    if count < 3:
        where = "in " + listing([place for _, place in places])
    else:
        where = listing([cell_name(*cell) for cell in cells[:6]], count)
    text = f"The blank {agree(count, f'cell {where} was', f'cells {where} were')} read as zero"
    ask = not (is_confirmed or is_usual or "blanks" in guesses.given)
    if is_confirmed:
        text += ", which agrees with the totals"
    elif ask:
        text += ", but may be missing"
    axes = _droppable_axes(body, blank)
    others = [offer(f"Leave out those {axis}s", blanks=f"drop_{axis}s") for axis in axes]
    guesses.tell(f"{text}.", *others, ask=ask, cells=cells)
