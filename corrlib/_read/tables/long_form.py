"""Read a table that has one cell per line: row, column, count."""

from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import sparse

from ..._core.messages import DataError
from ..base import role_words
from ..base.arrays import Codes, Positions, as_slice, gather, parallel_map, pieces
from ..base.grid import Grid
from ..base.guesses import MAX_MARKED_CELLS, Axis, Guesses, offer
from ..base.labels import varies
from ..base.limits import enforce
from ..base.memory_budget import SPARSE_COLUMN
from ..base.numbers import PERCENT, Flags, Floats, Form
from ..base.options import Role
from ..base.results import Reading
from ..base.wording import agree, cell_name, listing, named, numbered, quote, spelt_alike
from ..recognise.block import Block, check_widths, report_skipped_lines
from ..recognise.decimal_mark import choose_decimal
from ..recognise.long_columns import long_columns
from ..recognise.samples import ColumnSample
from .cleaning.sums import Matrix
from .cleaning.table_side import Side
from .cleaning.totals import Totals
from .finishing import finish_table
from .table import not_a_count_error, words_as_counts

_LARGEST_DENSE = 1_000_000


def read_long_form(block: Block, samples: list[ColumnSample], guesses: Guesses) -> Reading:
    """Cross the two label columns, adding up the counts."""
    grid = block.grid
    found = _choose_columns(samples, guesses)
    if not found:
        raise DataError(
            "Long form needs two columns of labels and one column of counts. With more columns "
            "of labels, read the lines as respondents, and take the counts for their weight."
        )
    first, second, count = found
    header_rows = guesses.given.get("header_rows")
    if header_rows is None:
        header_rows = _count_header_rows(block, count.position, guesses)
    report_skipped_lines(block, block.lines[0], header_rows, guesses)
    lines = block.lines[header_rows:]
    if not len(lines):
        raise DataError("There are no lines of counts under the header.")
    check_widths(block, lines, guesses)
    if header_rows > 1:
        last = block.lines[header_rows - 1]
        found = [replace(c, name=grid.text(last, c.position) or c.name) for c in found]
        first, second, count = found
    guesses.used["count_column"] = count.position

    counts = _read_counts(grid, lines, count.position, guesses)
    if _ends_in_total(grid, lines, counts, [first.position, second.position], guesses):
        lines, counts = lines[:-1], counts[:-1]
    row_codes, rows, column_codes, columns = _number_labels(grid, lines, first, second, guesses)
    _assign_roles(
        grid,
        lines,
        rows.positions[row_codes] if len(samples) > 3 else lines,
        found,
        samples,
        guesses,
    )
    _tell_reading(found, bool(header_rows), guesses)
    if header_rows:
        rows.name, columns.name = first.name or None, second.name or None
    shape = len(rows.alive), len(columns.alive)
    values, has_repeats = _add_into_table(counts, row_codes, column_codes, shape)
    if not isinstance(values, np.ndarray):
        cause = f"The table would have {shape[1]:,} columns. Swap the two columns of labels."
        grid.check_room(guesses.budget, SPARSE_COLUMN * shape[1], cause)
    if has_repeats:
        keep = _settle_repeats(lines, (row_codes, column_codes), rows, columns, guesses)
        if keep is not None:
            values, _ = _add_into_table(counts[keep], row_codes[keep], column_codes[keep], shape)
    marks = grid.words.units == PERCENT
    is_percent = bool(marks.any() and marks[grid.codes[lines, count.position]].any())
    rows.leave_out_as_asked(guesses)
    columns.leave_out_as_asked(guesses)
    Totals(values, rows, columns, guesses, rounded=is_percent).remove()
    Totals(values.T, columns, rows, guesses, rounded=is_percent).remove()
    return finish_table(values, rows, columns, guesses, "percentages" if is_percent else None, grid)


def _choose_columns(samples: list[ColumnSample], guesses: Guesses) -> list[ColumnSample]:
    """The two columns of labels and the one of counts, heeding the roles given."""
    roles = {c.position: guesses.given_role(c.position, c.name) for c in samples}
    labels, counts = ([c for c in samples if roles[c.position] == r] for r in ("label", "count"))
    free = [c for c in samples if roles[c.position] in (None, "label", "count")]
    if len(labels) == 2:
        free = [c for c in free if roles[c.position] or (c.is_numeric and not counts)]
    return long_columns(free, counts[0].position if counts else guesses.given.get("count_column"))


def _add_into_table(
    counts: Floats, rows: Codes, columns: Codes, shape: tuple[int, int]
) -> tuple[Matrix, bool]:
    """Add up the counts in their cells, and say whether any cell got several."""
    size = shape[0] * shape[1]
    if size > max(_LARGEST_DENSE, 2 * int(np.count_nonzero(counts > 0))):
        matrix = sparse.csc_array((counts, (rows, columns)), shape=shape)  # as the frame stores it
        has_repeats = matrix.nnz < len(counts)
        matrix.eliminate_zeros()
        return matrix, has_repeats
    values, is_listed = np.zeros(size), np.zeros(size, dtype=bool)
    for piece in pieces(len(counts)):
        cells = rows[piece] * np.intp(shape[1]) + columns[piece]
        np.add.at(values, cells, counts[piece])
        is_listed[cells] = True
    return values.reshape(shape), int(np.count_nonzero(is_listed)) < len(counts)


def _count_header_rows(block: Block, column: int, guesses: Guesses) -> int:
    grid, lines = block.grid, block.lines
    if grid.has_names:
        return 1
    if len(lines) > 2 and role_words.COUNT.fullmatch(grid.text(lines[1], column)):
        guesses.tell(
            f"{numbered(lines[:2].tolist())} were both read as headers.",
            cells=((line, column) for line in lines[:2]),
        )
        return 2
    return int(grid.forms[lines[0], column] < Form.DASH)


def _ends_in_total(
    grid: Grid, lines: Positions, counts: Floats, keys: list[int], guesses: Guesses
) -> bool:
    """Whether the last line, such as "Total,,160", is the sum of all. If so, add a notice."""
    last = int(lines[-1])
    labels = [text for text in grid.texts(last, np.array(keys)) if text]
    if len(labels) > 1 or len(lines) < 3 or last in guesses.kept("row"):
        return False
    is_named = all(map(role_words.TOTAL.search, labels))
    if not is_named or not np.isclose(counts[-1], counts[:-1].sum(), rtol=1e-9, atol=0):
        return False
    guesses.tell(
        f"Line {last + 1} is a total, the sum of the other lines, and was left out.",
        guesses.decide("row", [last], keep=False),
        cells=((last, key) for key in keys),
    )
    return True


def _assign_roles(
    grid: Grid,
    lines: Positions,
    firsts: Positions,
    found: list[ColumnSample],
    samples: list[ColumnSample],
    guesses: Guesses,
) -> None:
    """A column describes the rows if each line has in it what its row has on its line `firsts`."""
    given = guesses.given_roles({column.position: column.name for column in samples})
    roles: tuple[Role, ...] = "label", "label", "count"
    reasons = "It names the rows.", "It names the columns.", "It holds the counts."
    for column, role, reason in zip(found, roles, reasons, strict=True):
        guesses.assign(column.position, column.name, role, reason)
    for column in samples:
        j, name = column.position, column.name
        if j not in guesses.roles:
            steps = (slice(1000), slice(None))  # most columns fail early
            is_steady = all(
                grid.labels(lines[s], j).equals(grid.labels(firsts[s], j)) for s in steps
            )
            if given.get(j) in ("ignored", "id", "total"):
                guesses.assign(j, name, given[j], "")
            elif is_steady and (j in given or varies(grid.labels(lines, j))):
                guesses.assign(j, name, "row_variable", "It is the same throughout each row.")
            else:
                guesses.assign(j, name, "ignored", "It is not needed to place the counts.")
        if j in given and given[j] != guesses.roles[j][1]:
            raise DataError(
                f"Column {quote(name)} cannot have the role {given[j]}. Long form has two columns "
                "of labels and one of counts, and a row variable is the same throughout each row."
            )


def _tell_reading(found: list[ColumnSample], has_names: bool, guesses: Guesses) -> None:
    first, second, count = (
        quote(column.name) if has_names and column.name else f"column {column.position + 1}"
        for column in found
    )
    text = f"Read as {first} by {second}, with {count} as the count; absent pairs are zero."
    for roles, fate in (
        (("ignored", "id", "total"), "set aside"),
        (("row_variable",), "set aside to describe the rows"),
    ):
        if names := [name for name, role, _ in guesses.roles.values() if role in roles and name]:
            text += f" {named('column', names)} {agree(len(names), 'was', 'were')} {fate}."
    guesses.tell(text, guesses.offer_afresh("Read as respondents", kind="cases"))


def _read_counts(grid: Grid, lines: Positions, column: int, guesses: Guesses) -> Floats:
    decimal = choose_decimal(grid, lines, np.array([column]), guesses)
    per_word, empty = words_as_counts(grid, decimal, guesses)
    codes = grid.codes[as_slice(lines), column]
    counts = gather(per_word, codes)
    if not counts.min() >= 0:
        faulty = lines[~(counts >= 0)]
        cells = [(int(line), column) for line in faulty[:MAX_MARKED_CELLS]]
        places = [(cell, f"cell {cell_name(*cell)}") for cell in cells]
        raise not_a_count_error(grid, places, len(faulty), decimal)
    if counts.min() == 0 and len(blank := lines[gather(empty, codes)]):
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


def _number_labels(
    grid: Grid, lines: Positions, first: ColumnSample, second: ColumnSample, guesses: Guesses
) -> tuple[Codes, Side, Codes, Side]:
    """Number the labels of both sides. Each is known by the line on which it first appears."""
    row_lines = _labelled_lines(grid, lines, first.position, guesses)
    keys = [(row_lines, first), (as_slice(lines), second)]
    factors = parallel_map(lambda key: grid.factorize(key[0], key[1].position), keys, len(lines))

    def side(axis: Axis, key: ColumnSample, index: int) -> tuple[Codes, Side]:
        codes, words, places = factors[index]
        enforce(guesses.limits, "max_categories", len(words.text))
        if pairs := spelt_alike(words.text[:5000].to_pylist()):
            guesses.tell(f"Labels that differ only in spelling were kept apart: {listing(pairs)}.")
        return codes, Side(axis, [words.text], lines[places], key.position, runs_down=True)

    return *side("row", first, 0), *side("column", second, 1)


def _labelled_lines(
    grid: Grid, lines: Positions, column: int, guesses: Guesses
) -> Positions | slice:
    """The line that holds each line's row label. A pivot table writes one for all lines below."""
    blank = grid.forms[as_slice(lines), column] == Form.BLANK
    if np.count_nonzero(blank) < 0.4 * len(lines) or blank[0]:
        return as_slice(lines)
    guesses.tell(
        "Blank row labels were read as the label above them.",
        cells=((line, column) for line in lines[blank]),
    )
    return np.maximum.accumulate(np.where(blank, 0, lines))


def _settle_repeats(
    lines: Positions, codes: tuple[Codes, Codes], rows: Side, columns: Side, guesses: Guesses
) -> Flags | None:
    """Report pairs that appear more than once. Return the lines to count, unless all do."""
    pairs = codes[0].astype(np.int64) * len(columns.alive) + codes[1]
    is_repeat = pd.Series(pairs, copy=False).duplicated().to_numpy()
    again = np.flatnonzero(is_repeat)
    pair = f"{quote(rows.label(codes[0][again[0]]))} / {quote(columns.label(codes[1][again[0]]))}"
    add = guesses.given.get("duplicates") != "first"
    guesses.used["duplicates"] = "sum" if add else "first"
    only_first = offer("Use only the first", duplicates="first")
    more = f", as do {len(again) - 1:,} more" if len(again) > 1 else ""
    guesses.tell(
        f"The pair {pair} appears again on line {lines[again[0]] + 1}{more}; "
        f"{'the counts were added up' if add else 'only the first count was used'}.",
        only_first if add else offer("Add them up", duplicates="sum"),
        cells=((int(lines[i]), side.anchor) for i in again for side in (rows, columns)),
    )
    return None if add else ~is_repeat
