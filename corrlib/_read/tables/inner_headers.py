"""Find header lines below the header: column numbers, repeats, and the start of another table."""

import numpy as np

from ..._core.messages import Alternative
from ..base.arrays import Positions, as_slice
from ..base.grid import Grid
from ..base.guesses import Guesses, offer
from ..base.numbers import Flags, Form
from ..base.wording import agree, numbered
from ..recognise.block import Block
from ..roles.labels import are_years, numbers_in
from .headers import column_numbers


def first_table(block: Block, lines: Positions, guesses: Guesses) -> Positions:
    """Stop where another table starts: at a new header after a gap or a title."""
    grid = block.grid
    if "skip_footer" in guesses.given or len(lines) > 5000:
        return lines
    forms = grid.look_up(grid.words.forms, lines, block.columns[1:])
    has_counts = np.count_nonzero(forms >= Form.DASH, axis=1) > 0
    is_header = ~has_counts & ((forms == Form.TEXT).sum(axis=1) >= 2)
    if len(block.lines) > len(lines):
        header = grid.texts(block.lines[0], block.columns[1:])
        after_gap = np.flatnonzero((np.diff(lines) > 1) | ~has_counts[:-1])[:50] + 1
        for index in after_gap:
            is_header[index] |= grid.texts(lines[index], block.columns[1:]) == header
    for index in np.flatnonzero(is_header[2:-1]) + 2:
        if lines[index] - lines[index - 1] == 1 and has_counts[index - 1]:
            continue
        if not has_counts[:index].any():
            continue
        last = np.flatnonzero(has_counts[:index])[-1]
        guesses.used["skip_footer"] = len(grid.codes) - int(lines[last]) - 1
        start = _next_header(block, lines[index:], has_counts[index:] & ~is_header[index:])
        guesses.tell(
            f"Another table starts on line {lines[index] + 1}. Only the first was read.",
            guesses.offer_afresh("Read the next table", skip_rows=start),
            ask=True,
            cells=((lines[index], column) for column in block.columns),
        )
        return lines[: last + 1]
    return lines


def _next_header(block: Block, lines: Positions, has_counts: Flags) -> int:
    """The line on which a later table's header starts, past its titles."""
    start = int(has_counts.argmax())
    while start and lines[start] - lines[start - 1] == 1:
        if np.count_nonzero(block.grid.forms[lines[start - 1]]) < 2:
            break
        start -= 1
    return int(lines[start])


def without_inner_headers(
    block: Block, header: Positions, lines: Positions, guesses: Guesses
) -> Positions:
    """Leave out the lines that label the columns again, which could pass for counts."""
    if not len(header) or len(lines) < 3 or len(block.columns) < 3:
        return lines
    if _leave_out_numbering(block, lines, guesses):
        header, lines = np.append(header, lines[0]), lines[1:]
    for line in header:
        if len(repeats := _leave_out_repeats(block, line, lines, guesses)):
            lines = lines[~np.isin(lines, repeats)]
    return lines


def _leave_out_numbering(block: Block, lines: Positions, guesses: Guesses) -> bool:
    """Whether the first line numbers the columns, as statistical yearbooks do."""
    grid, line, columns = block.grid, lines[0], block.columns
    run = column_numbers(grid, line, columns)
    if not len(run) or line in guesses.kept("row"):
        return False
    forms = grid.forms[np.ix_(lines[1:50], columns[:50])]
    is_text = (forms == Form.TEXT).mean(axis=0) > 0.5
    if not is_text[: len(columns) - len(run)].all():
        return False
    # Counts stand neither in brackets nor above names.
    sure = grid.forms[line, run[-1]] == Form.TEXT or is_text[len(columns) - len(run) :].any()
    below = grid.words.values[grid.codes[np.ix_(lines[1:50], run[:50])]]
    if not sure and not (below > 3 * len(run)).mean() > 0.5:
        return False
    guesses.tell(
        f"Line {line + 1} numbers the columns, and was left out.",
        *_offer_to_keep(grid, lines[:1], run, guesses),
        ask=not sure and line not in guesses.dropped("row"),
        cells=((line, column) for column in run),
    )
    return True


def _leave_out_repeats(block: Block, header: int, lines: Positions, guesses: Guesses) -> Positions:
    """The lines that repeat a header line: at a page break, or above a second block."""
    grid, first = block.grid, block.columns[0]
    columns = block.columns[1:][grid.forms[header, block.columns[1:]] > 0]
    is_number = grid.forms[header, columns] >= Form.PLAIN
    columns = columns[is_number] if is_number.sum() >= 2 else columns
    if len(columns) < 2 or not len(lines):
        return lines[:0]
    found = _lines_like(grid, header, lines, columns[:30])
    found = found[~np.isin(found, guesses.kept("row"))]
    if not len(found):
        return found
    renamed = found[~grid.matches(found, first, grid.text(header, first))]
    values = numbers_in(grid, header, columns)
    if len(values) >= 2 and not are_years(values):
        # Under a name of its own, a row of small counts can equal such a header by chance.
        found = np.setdiff1d(found, renamed)
        _ask_about_lookalikes(grid, np.setdiff1d(renamed, guesses.dropped("row")), columns, guesses)
        renamed = renamed[:0]
    if len(found):
        merged = " The blocks were read as one table." if len(renamed) else ""
        others = _offer_to_keep(grid, found, columns, guesses)
        if len(renamed) and np.searchsorted(lines, renamed[0]) >= 2:
            rest = len(grid.codes) - int(renamed[0])
            others.append(offer("Read only the first block", skip_footer=rest))
        guesses.tell(
            f"{numbered(found.tolist())} {agree(len(found), 'repeats', 'repeat')} the column "
            f"labels, and {agree(len(found), 'was', 'were')} left out.{merged}",
            *others,
            ask=not np.isin(renamed, guesses.dropped("row")).all(),
            cells=((line, column) for line in found for column in columns),
        )
    return found


def _lines_like(grid: Grid, header: int, lines: Positions, columns: Positions) -> Positions:
    """The lines with the header's cells. Its years may be shifted, as for an earlier period."""
    years = numbers_in(grid, header, columns)
    if len(years) == len(columns) >= 3 and are_years(years) and len(lines) <= 5000:
        shift = grid.words.values[grid.codes[np.ix_(lines, columns)]] - years
        return lines.compress((np.ptp(shift, axis=1) == 0) & (abs(shift[:, 0]) <= 100))
    forms = grid.forms[:, columns[0]]
    lines = lines.compress(forms[as_slice(lines)] == forms[header])
    for column in columns:
        if len(lines):
            lines = lines[grid.matches(lines, column, grid.text(header, column))]
    return lines


def _ask_about_lookalikes(
    grid: Grid, lines: Positions, columns: Positions, guesses: Guesses
) -> None:
    if len(lines) and len(columns) >= 3 and len(grid.codes) <= 10 ** min(len(columns) - 1, 9):
        guesses.tell(
            f"{numbered(lines.tolist())} {agree(len(lines), 'has', 'have')} the same numbers as "
            f"the column labels, but {agree(len(lines), 'was', 'were')} read as counts.",
            guesses.decide("row", lines, keep=True),
            ask=True,
            cells=((line, column) for line in lines for column in columns),
        )


def _offer_to_keep(
    grid: Grid, lines: Positions, columns: Positions, guesses: Guesses
) -> list[Alternative]:
    """Record that lines were left out, and offer to keep them if they could be counts."""
    keep = guesses.decide("row", lines, keep=False)
    return [] if (grid.forms[lines[0], columns] == Form.TEXT).any() else [keep]
