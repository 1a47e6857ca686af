"""Find the lines that hold a table's column labels."""

import re

import numpy as np

from ..base.arrays import Positions
from ..base.grid import Grid
from ..base.guesses import Guesses, offer
from ..base.labels import fill_down_texts
from ..base.numbers import Form, is_whole
from ..base.wording import numbered
from ..recognise.block import Block, is_full_width
from ..recognise.samples import ColumnSample
from ..roles.labels import are_years, is_scale, numbers_in

_COLUMN_NUMBER = re.compile(r"[(\[]?(\d{1,4})[)\].]?")


def column_numbers(grid: Grid, line: int, columns: Positions) -> Positions:
    """The last columns, if a line numbers them 1, 2, 3 or (1), (2), (3); otherwise none."""
    last = _COLUMN_NUMBER.fullmatch(grid.text(line, columns[-1]))
    if not last or not 3 <= int(last[1]) <= len(columns):
        return columns[:0]
    run = columns[-int(last[1]) :]
    found = map(_COLUMN_NUMBER.fullmatch, grid.texts(line, run))
    in_order = all(match and int(match[1]) == number for number, match in enumerate(found, 1))
    return run if in_order else columns[:0]


def header_lines(block: Block, samples: list[ColumnSample], guesses: Guesses) -> Positions:
    """The lines of column labels; none if the table starts with counts."""
    grid, lines = block.grid, block.lines
    given = guesses.given.get("header_rows")
    if given is not None and (given <= 1 or "skip_rows" in guesses.given):
        return lines[:given]
    if grid.has_names:
        return lines[:1]
    numeric = [column.position for column in samples[1:] if column.is_numeric]
    counts = np.array(numeric, dtype=np.intp) if numeric else block.columns[1:]
    if not len(counts):
        return lines[:1]
    upper: list[int] = []
    for line in block.above[::-1]:
        spans = grid.forms[line, counts[0] :].any()
        in_step = grid.widths is None or grid.widths[line] >= grid.widths[lines[0]]
        if line != lines[0] - len(upper) - 1 or not spans or not in_step:
            break
        upper.append(line)
    candidates = np.concatenate([np.array(upper[::-1], dtype=np.intp), lines[:6]])
    if given is not None:
        return candidates[:given]
    if not upper and not _has_header(block, counts, guesses):
        return lines[:0]
    starts_with_data = upper and _is_data(block, candidates, len(upper), counts)
    size = len(upper) if starts_with_data else len(upper) + 1
    while size < len(candidates) - 1 and _continues_header(block, candidates, size, counts):
        size += 1
    header = candidates[:size]
    if size > 1:
        _tell_header_rows(block, header, counts, guesses)
    return header


def _has_header(block: Block, counts: Positions, guesses: Guesses) -> bool:
    """Whether the first line holds labels, though they may be numbers."""
    grid, line = block.grid, block.lines[0]
    forms = grid.forms[line, counts]
    corner = grid.forms[line, block.columns[0]]
    values = numbers_in(grid, line, counts)
    texts = np.count_nonzero(forms == Form.TEXT)
    if texts >= len(values) or corner == Form.BLANK:
        return True
    if len(block.lines) > 2 and (grid.forms[block.lines[1], counts] == Form.TEXT).all():
        return True  # the upper of two header lines
    has_labels = corner < Form.DASH
    if texts and ((np.diff(values) > 0).all() or are_years(values)):
        return True  # as in 1, 2, 3, "4+"
    if has_labels and is_scale(values):
        return True
    below = numbers_in(grid, block.lines[1:1000], counts[0])
    if len(counts) == 1 and are_years(values) and len(below) and not 1000 < np.median(below) < 4000:
        return True
    rising = len(values) >= 3 and bool((np.diff(values) > 0).all())
    is_header = texts or is_scale(values) or (has_labels and rising)
    guesses.tell(
        f"Line {line + 1} holds numbers but was used as column labels, not as counts."
        if is_header
        else "The file has no column labels; the columns were numbered.",
        offer("Read it as counts", header_rows=0)
        if is_header
        else offer(f"Use line {line + 1} as labels", header_rows=1),
        ask=bool(has_labels or is_header),
        cells=((line, column) for column in counts),
    )
    return bool(is_header)


def _is_data(block: Block, lines: Positions, index: int, counts: Positions) -> bool:
    """Whether the first full line holds counts, under a header of cells that span columns."""
    grid, line = block.grid, lines[index]
    is_labelled = (grid.forms[line, : counts[0]] == Form.TEXT).any()
    is_named = grid.forms[lines[index - 1], counts] != Form.BLANK
    if not is_labelled or is_named.sum() < 2 or (grid.forms[line, counts] == Form.TEXT).any():
        return False
    if _runs_as_labels(block, lines, index, counts):
        return False
    # As labels, numbers would stand in groups, and rise or fall within each.
    values = grid.words.values[grid.codes[line, counts]]
    inside = np.diff(values)[~is_named[1:]]
    is_ordered = len(inside) >= 2 and ((inside > 0).all() or (inside < 0).all())
    return not (is_ordered and is_whole(values))


def _runs_as_labels(block: Block, lines: Positions, index: int, counts: Positions) -> bool:
    values = numbers_in(block.grid, lines[index], counts)
    return is_scale(values) or _continues_header(block, lines, index, counts)


def _continues_header(block: Block, lines: Positions, index: int, counts: Positions) -> bool:
    grid, line = block.grid, lines[index]
    forms = grid.forms[line, counts]
    if (forms == Form.TEXT).sum() > (forms >= Form.MISSING).sum():
        return not len(column_numbers(grid, line, block.columns))
    # Numbers continue a header only under cells that span them, and if they run in a pattern.
    above = grid.texts(lines[index - 1], counts)
    if len(set(above) - {""}) == len(above) or not forms.any():
        return False
    values = numbers_in(grid, line, counts)
    period = len(np.unique(values))
    cycles = 1 < period < len(values) and np.array_equal(values[period:], values[:-period])
    unlabelled = not grid.forms[line, block.columns[0]] and not grid.forms[line, : counts[0]].any()
    return bool(cycles or are_years(values) or (unlabelled and "" in above))


def _tell_header_rows(block: Block, header: Positions, counts: Positions, guesses: Guesses) -> None:
    grid = block.grid
    # Under a header that is complete, a line of text may be a row of faulty counts.
    complete = len(set(grid.texts(header[-2], counts)) - {""}) == len(counts)
    # Upper lines that say the same of every column add nothing to the labels.
    labelled = grid.forms[header[-1], counts] > 0
    upper = (np.array(fill_down_texts(grid.texts(line, counts)))[labelled] for line in header[:-1])
    can_undo = any(len(set(texts)) > 1 for texts in upper) and is_full_width(block, header[-1])
    undo = offer(f"Use only line {header[-1] + 1}", skip_rows=int(header[-1]), header_rows=1)
    are_numbers = len(numbers_in(grid, header[-1], counts)) == len(counts)
    may_be_counts = are_numbers and not _runs_as_labels(block, header, len(header) - 1, counts)
    label = f"Read line {header[-1] + 1} as counts"
    as_counts = offer(label, skip_rows=int(header[0]), header_rows=len(header) - 1)
    alternatives = [as_counts] if may_be_counts else []
    if can_undo:
        alternatives.append(undo)
    guesses.tell(
        f"{numbered(header.tolist())} were read together as the column headers.",
        *alternatives,
        ask=may_be_counts or (complete and bool(grid.forms[header[-1], block.columns[0]])),
        cells=((line, column) for line in header for column in counts),
    )
