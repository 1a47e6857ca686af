"""Read a table that has one cell per line: row, column, count."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from .._messages import DataError
from . import hints
from .block import Block, check_widths, skip_titles
from .finishing import finish_table
from .grid import Grid, first_uses, span
from .guesses import MAX_MARKED_CELLS, Axis, Guesses, offer
from .limits import enforce
from .notation import choose_decimal
from .numbers import PERCENT, Floats, Form, Positions
from .results import Reading
from .shape import Column, long_columns
from .sides import Side
from .sums import Matrix
from .table import not_a_count, word_counts
from .totals import Totals
from .wording import agree, cell_name, listing, named, numbered, quote, spelt_alike
from .words import Codes

_LARGEST_DENSE = 1_000_000


def read_long_form(block: Block, profile: list[Column], guesses: Guesses) -> Reading:
    """Cross the two label columns, adding up the counts."""
    grid = block.grid
    found = long_columns(profile, guesses.given.get("count_column"))
    if not found:
        raise DataError("Long form needs two columns of labels and one column of counts.")
    first, second, count = found
    header_rows = guesses.given.get("header_rows")
    if header_rows is None:
        header_rows = _count_header_rows(block, count.position, guesses)
    skip_titles(block, block.lines[0], header_rows, guesses)
    lines = block.lines[header_rows:]
    if not len(lines):
        raise DataError("There are no lines of counts under the header.")
    check_widths(block, lines, guesses)
    if header_rows > 1:
        first, second, count = found = [
            replace(
                column, name=grid.text(block.lines[header_rows - 1], column.position) or column.name
            )
            for column in found
        ]
    guesses.used["count_column"] = count.position
    _tell_reading(found, profile, bool(header_rows), guesses)

    counts = _read_counts(grid, lines, count.position, guesses)
    if _ends_in_total(grid, lines, counts, [first.position, second.position], guesses):
        lines, counts = lines[:-1], counts[:-1]
    row_codes, rows = _side(grid, lines, first, "row", guesses)
    column_codes, columns = _side(grid, lines, second, "column", guesses)
    if header_rows:
        rows.name, columns.name = first.name or None, second.name or None
    shape = len(rows.alive), len(columns.alive)
    matrix = sparse.csr_array((counts, (row_codes, column_codes)), shape=shape)
    if matrix.nnz < len(lines):
        keep = _settle_repeats(lines, (row_codes, column_codes), rows, columns, guesses)
        matrix = sparse.csr_array(
            (counts[keep], (row_codes[keep], column_codes[keep])), shape=shape
        )
    matrix.eliminate_zeros()
    is_small = shape[0] * shape[1] <= max(_LARGEST_DENSE, 2 * matrix.nnz)
    values: Matrix = matrix.toarray() if is_small else matrix
    marks = grid.words.units == PERCENT
    is_percent = bool(marks.any() and marks[grid.codes[lines, count.position]].any())
    rows.leave_out_as_asked(guesses)
    columns.leave_out_as_asked(guesses)
    Totals(values, rows, columns, guesses, rounded=is_percent).remove()
    transposed = values.T if is_small else sparse.csr_array(matrix.T)
    Totals(transposed, columns, rows, guesses, rounded=is_percent).remove()
    # Stored by columns, as the frame will be.
    return finish_table(transposed.T, rows, columns, guesses, "percentages" if is_percent else None)


def _count_header_rows(block: Block, column: int, guesses: Guesses) -> int:
    grid, lines = block.grid, block.lines
    if grid.has_names:
        return 1
    if len(lines) > 2 and hints.COUNT.fullmatch(grid.text(lines[1], column)):
        guesses.tell(
            f"{numbered(lines[:2].tolist())} were both read as headers.",
            cells=((line, column) for line in lines[:2]),
        )
        return 2
    return int(grid.forms[lines[0], column] < Form.DASH)


def _ends_in_total(
    grid: Grid, lines: Positions, counts: Floats, keys: list[int], guesses: Guesses
) -> bool:
    """Whether the last line, such as "Total,,160", is no cell but the sum of all. Say so."""
    last = int(lines[-1])
    labels = [text for text in grid.texts(last, np.array(keys)) if text]
    if len(labels) > 1 or len(lines) < 3 or last in guesses.kept("row"):
        return False
    is_named = all(map(hints.TOTAL.search, labels))
    if not is_named or not np.isclose(counts[-1], counts[:-1].sum(), rtol=1e-9, atol=0):
        return False
    guesses.tell(
        f"Line {last + 1} is a total, the sum of the other lines, and was left out.",
        guesses.decide("row", [last], keep=False),
        cells=((last, key) for key in keys),
    )
    return True


def _tell_reading(
    found: list[Column], profile: list[Column], has_names: bool, guesses: Guesses
) -> None:
    first, second, count = (
        quote(column.name) if has_names and column.name else f"column {column.position + 1}"
        for column in found
    )
    text = f"Read as {first} by {second}, with {count} as the count; absent pairs are zero."
    used = {column.position for column in found}
    if unused := [c.name for c in profile if c.position not in used and c.name]:
        text += f" {named('column', unused)} {agree(len(unused), 'was', 'were')} set aside."
    guesses.tell(text, guesses.afresh("Read as respondents", kind="cases"))


def _read_counts(grid: Grid, lines: Positions, column: int, guesses: Guesses) -> Floats:
    decimal = choose_decimal(grid, lines, np.array([column]), guesses)
    per_word, empty = word_counts(grid, decimal, guesses)
    codes = grid.codes[span(lines), column]
    counts = per_word.take(codes, mode="clip")
    if len(faulty := lines[~(counts >= 0)]):
        places = [
            ((int(i), column), f"cell {cell_name(i, column)}") for i in faulty[:MAX_MARKED_CELLS]
        ]
        raise not_a_count(grid, places, len(faulty), decimal)
    if len(blank := lines[empty[codes]]):
        if guesses.given.get("blanks", "zero") != "zero":
            raise DataError("In long form, blank counts can only be read as zero.")
        guesses.used["blanks"] = "zero"
        guesses.tell(
            f"{numbered(blank.tolist())} {agree(len(blank), 'has', 'have')} no count, which "
            "was read as zero.",
            ask="blanks" not in guesses.given,
            cells=((line, column) for line in blank),
        )
    return counts


def _side(
    grid: Grid, lines: Positions, key: Column, axis: Axis, guesses: Guesses
) -> tuple[Codes, Side]:
    """Number a column's labels. Each is known by the line on which it first appears."""
    blank = grid.forms[span(lines), key.position] == Form.BLANK
    sources = lines
    if axis == "row" and blank.mean() >= 0.4 and not blank[0]:
        # As in a pivot table, a label is written once for all the lines under it.
        sources = np.maximum.accumulate(np.where(blank, 0, lines))
        guesses.tell(
            "Blank row labels were read as the label above them.",
            cells=((line, key.position) for line in lines[blank]),
        )
    codes, words = grid.factorize(sources, key.position)
    enforce(guesses.limits, "max_categories", len(words.text))
    labels = words.text.to_pylist()
    if pairs := spelt_alike(labels[:5000]):
        guesses.tell(f"Labels that differ only in spelling were kept apart: {listing(pairs)}.")
    return codes, Side(axis, [labels], lines[first_uses(codes)], key.position, runs_down=True)


def _settle_repeats(
    lines: Positions, codes: tuple[Codes, Codes], rows: Side, columns: Side, guesses: Guesses
) -> Positions | slice:
    """Report pairs that appear more than once, and return the lines to count."""
    pairs = codes[0].astype(np.int64) * len(columns.alive) + codes[1]
    order = np.argsort(pairs, kind="stable")
    again = np.sort(order[1:][np.diff(pairs[order]) == 0])
    pair = f"{quote(rows.label(codes[0][again[0]]))} / {quote(columns.label(codes[1][again[0]]))}"
    add = guesses.given.get("duplicates") != "first"
    guesses.used["duplicates"] = "sum" if add else "first"
    more = f", as do {len(again) - 1:,} more" if len(again) > 1 else ""
    guesses.tell(
        f"The pair {pair} appears again on line {lines[again[0]] + 1}{more}; "
        f"{'the counts were added up' if add else 'only the first count was used'}.",
        offer("Use only the first", duplicates="first")
        if add
        else offer("Add them up", duplicates="sum"),
        cells=((int(lines[i]), side.anchor) for i in again for side in (rows, columns)),
    )
    return slice(None) if add else np.delete(np.arange(len(lines)), again)
