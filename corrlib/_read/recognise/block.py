"""Find the block of data among titles, footnotes and blank lines."""

import re
from dataclasses import dataclass
from itertools import pairwise, takewhile

import numpy as np
from numpy.typing import NDArray

from ..._core.messages import Alternative, DataError
from ..base import role_words
from ..base.arrays import Positions
from ..base.grid import Grid
from ..base.guesses import Guesses, offer
from ..base.numbers import Form
from ..base.wording import agree, numbered, quote

_MOST_NOTES = 100


@dataclass(frozen=True)
class Block:
    """The lines and columns that hold the data and their headers. None is wholly blank.

    `above` are the filled lines before the block: titles, or the upper rows of a table's header.
    `below` are the footnotes.
    """

    grid: Grid
    lines: Positions
    columns: Positions
    above: Positions
    below: Positions


def find_block(grid: Grid, guesses: Guesses) -> Block:
    """Return the part of the grid that lies between the titles and the footnotes."""
    if grid.forms.min(initial=Form.TEXT) > Form.BLANK:
        lines = np.arange(len(grid.forms))
        filled = np.broadcast_to(grid.forms.shape[1], len(lines))
    else:
        filled = np.add.reduce(grid.forms != Form.BLANK, axis=1, dtype=np.int32).astype(np.intp)
        lines = np.flatnonzero(filled > 0)
    if len(lines) and re.fullmatch(r"(?i)sep=.?", grid.text(lines[0], 0)):
        lines = lines[1:]
    if not len(lines):
        raise DataError("The file is empty.")
    start, skip_footer = guesses.given.get("skip_rows"), guesses.given.get("skip_footer")
    end = len(filled) - (skip_footer or 0)
    lines = lines[np.searchsorted(lines, start or 0) : np.searchsorted(lines, end)]
    if not len(lines):
        raise DataError("No lines are left after skipping those at the top and the bottom.")
    # A line of data fills most of the columns; the third fullest line says how many there are.
    fullest = np.sort(filled[lines[:2000]])[::-1]
    width = int(fullest[min(2, len(fullest) // 3)])
    if guesses.given.get("fragment"):  # a single line of data may be outnumbered
        width = max(width, min(2, int(fullest[0])))
    first = 0 if start is not None or grid.has_names else _first_line(grid, lines, filled, width)
    above, lines, notes = lines[:first], lines[first:], lines[:0]
    if skip_footer is None and not grid.has_names:
        count = _count_footnotes(grid, lines, filled, width)
        if count:
            lines, notes = lines[:-count], lines[-count:]
            end = int(notes[0])
    guesses.used["skip_footer"] = len(filled) - end
    if grid.widths is not None:
        _align_short_header(grid, grid.widths, lines)
    columns = np.flatnonzero(grid.forms[lines[0] : lines[-1] + 1].any(axis=0))
    return Block(grid, lines, columns, above, notes)


def report_skipped_lines(block: Block, start: int, header_rows: int, guesses: Guesses) -> None:
    """Record where the header starts, and report the lines before it and the footnotes."""
    guesses.used.update(skip_rows=int(start), header_rows=header_rows)
    if len(block.below):
        _tell_skipped(block.grid, block.below, "below", _offer_as_data(block, guesses), guesses)
    titles = block.above[block.above < start]
    if len(titles):
        undo = _offer_as_header(block, int(titles[-1]), header_rows)
        _tell_skipped(block.grid, titles, "above", undo, guesses)


def is_full_width(block: Block, line: int) -> bool:
    """Whether a line has a cell, if only a blank one, for each column, and nothing beyond."""
    grid, last = block.grid, block.columns[-1]
    reaches = grid.widths is None or grid.widths[line] > last
    return bool(reaches and not grid.forms[line, last + 1 :].any())


def _offer_as_header(block: Block, line: int, header_rows: int) -> list[Alternative]:
    """Offer to read a title as a header, unless it would say the same of every column."""
    later = block.columns[2:] if len(block.columns) > 2 else block.columns[1:]
    if not is_full_width(block, line) or not block.grid.forms[line, later].any():
        return []
    return [offer(f"Use line {line + 1} as a header", skip_rows=line, header_rows=header_rows + 1)]


def _offer_as_data(block: Block, guesses: Guesses) -> list[Alternative]:
    """Offer to read the first footnotes as data, as far as they could be data."""
    grid = block.grid
    needs_counts = guesses.used.get("kind") != "cases" and not guesses.given.get("fragment")

    def could_be_data(line: int) -> bool:
        has_counts = (grid.forms[line, block.columns[1:]] >= Form.DASH).any()
        is_amiss = (grid.forms[line] == Form.TEXT) & (grid.forms[block.lines[-1]] >= Form.PLAIN)
        fits = has_counts and not is_amiss[block.columns[1:]].any()
        return is_full_width(block, line) and bool(fits or not needs_counts)

    count = len(list(takewhile(could_be_data, block.below)))
    rest = len(grid.codes) - int(block.below[count]) if count < len(block.below) else 0
    return [offer("Read as data", skip_footer=rest)] if count else []


def _tell_skipped(
    grid: Grid, lines: Positions, side: str, undo: list[Alternative], guesses: Guesses
) -> None:
    columns = (grid.forms[lines] > 0).argmax(axis=1)
    note = "a title" if side == "above" else "a footnote"
    has_numbers = ((grid.forms[lines] >= Form.PLAIN).sum(axis=1) >= 2).any()
    guesses.tell(
        f"{numbered(lines.tolist())} {side} the data ({quote(grid.text(lines[0], columns[0]))}) "
        f"{agree(len(lines), 'was', 'were')} skipped as {note}.",
        *undo,
        ask=bool(has_numbers),
        cells=zip(lines, columns, strict=True),
    )


def share_repeated(grid: Grid, line: int, others: Positions) -> float:
    """The share of a line's texts that are found again in their columns on other lines."""
    others = others[others != line][:300]
    columns = np.flatnonzero(grid.forms[line])[:50]
    same = np.array([grid.matches(others, j, grid.text(line, j)) for j in columns])
    if len(columns) > 1:
        same = same[:, ~same.all(axis=0)]  # a header comes again in full where files were joined
    return float(same.any(axis=1).mean()) if len(columns) else 0.0


def _first_line(grid: Grid, lines: Positions, filled: Positions, width: int) -> int:
    """Return the index in `lines` of the first that is not a title."""
    start = lines[:_MOST_NOTES]
    is_wide = filled[start] >= max(min(2, width), 0.55 * width)
    wide = np.flatnonzero(is_wide)
    if width == 2 and len(wide) and wide[0] and _heads_one_column(grid, *start[wide[0] - 1 :][:2]):
        return int(wide[0]) - 1
    for index, following in pairwise(wide):
        set_apart = lines[following] - lines[index] > following - index
        if not _is_title(grid, lines[index], lines[following], lines, set_apart=set_apart):
            return int(index)
    return int(wide[-1]) if len(wide) else 0


def _heads_one_column(grid: Grid, line: int, after: int) -> bool:
    """Whether a lone cell stands right above a number, beside an empty corner."""
    own, later = np.flatnonzero(grid.forms[line]), np.flatnonzero(grid.forms[after])
    return bool(own[0] == later[-1] and grid.forms[after, own[0]] >= Form.DASH)


def _is_title(grid: Grid, line: int, after: int, lines: Positions, *, set_apart: bool) -> bool:
    """Whether a line is a title although it has several cells, as a title with commas does."""
    own, later = np.flatnonzero(grid.forms[line]), np.flatnonzero(grid.forms[after])
    numbers, later_numbers = (grid.forms[[line, after]] >= Form.DASH).sum(axis=1)
    margin = grid.forms[lines[lines >= after][:20]].any(axis=0).argmax()  # the table's left edge
    if own[0] > margin or numbers >= 2:
        return False
    # A header whose cells span several columns ends early too, but has gaps.
    ends_early = own[-1] < later[-1] and own[-1] == len(own) - 1
    out_of_step = ends_early or len(own) > len(later) + 1
    text = grid.text(line, own[0])
    if role_words.NOTE.match(text) and (text[:2] == "# " or (out_of_step and not later_numbers)):
        return True
    if later[0] > margin and not set_apart and _names_questions(grid, line, lines):
        return False  # it is a header whose last question spans the items on the next line
    header_follows = not later_numbers and share_repeated(grid, after, lines) == 0
    return header_follows and bool(out_of_step or set_apart)


def _names_questions(grid: Grid, line: int, lines: Positions) -> bool:
    """Whether a line starts with the name of an ID, or stands above answers in words."""
    body = grid.forms[lines[lines > line][1:30], 1:]
    is_wordy = (body == Form.TEXT).sum() > (body >= Form.DASH).sum()
    return bool(is_wordy or role_words.IDENTIFIER.fullmatch(grid.text(line, 0).rpartition(" ")[2]))


def _count_footnotes(grid: Grid, lines: Positions, filled: Positions, width: int) -> int:
    """Count the lines at the end that are notes, not data."""
    tail = lines[max(2, len(lines) - _MOST_NOTES) :]
    count, figures = 0, _statistics_below(grid, lines, filled, width)
    for line in tail[::-1]:
        forms = grid.forms[line]
        first = int((forms > 0).argmax())
        numbers = int((forms[first + 1 :] >= Form.DASH).sum())
        narrow = filled[line] < max(min(2, width), 0.55 * width)
        cut_short = grid.widths is not None and grid.widths[line] < width
        before = lines[-count - 2]
        set_apart = line - before > 1 or (filled[before] == 1 and width > 2)
        marked = bool(role_words.NOTE.match(grid.text(line, first)))
        is_note = (
            (narrow and not numbers and forms[first] < Form.PLAIN)
            or (marked and (cut_short or narrow) and numbers < 2)
            or (set_apart and cut_short and numbers < 2)
            or ((marked or set_apart) and not numbers)
        )
        # After "P059", a lone "P060" is a line with no answers.
        stems = {re.sub(r"\d+$", "0", grid.text(i, first)) for i in (line, before)}
        is_next = len(stems) == 1 and line == before + 1 and not (marked or cut_short)
        is_data = not is_note or is_next or share_repeated(grid, line, lines[: -count - 1]) > 0
        if is_data and line not in figures:
            break
        count += 1
    return count


def _statistics_below(grid: Grid, lines: Positions, filled: Positions, width: int) -> list[int]:
    """Find lines such as "Chi-square, 41.2" that stand apart below a table without gaps."""
    tail = lines[-_MOST_NOTES:]
    wide = tail[filled[tail] > 2]
    if width < 4 or len(wide) < 3 or wide[-1] == tail[-1] or (filled[wide[-3:]] < width).any():
        return []
    rest, margin = tail[tail > wide[-1]], (grid.forms[wide[-1]] > 0).argmax()
    figures = []
    for line in rest[filled[rest] == 2].tolist():
        name, number = np.flatnonzero(grid.forms[line])
        is_apart = rest[0] > wide[-1] + 1 or (name > margin + 1 and name >= width / 2)
        is_pair = grid.forms[line, name] == Form.TEXT and grid.forms[line, number] >= Form.PLAIN
        if is_apart and is_pair and number == name + 1:
            figures.append(line)
    return figures


def _align_short_header(grid: Grid, widths: NDArray[np.int32], lines: Positions) -> None:
    """R writes no cell above the row labels. Move such a header one cell to the right."""
    header, body = lines[0], lines[1:200]
    width = widths[header]
    if not len(body) or np.median(widths[body]) != width + 1:
        return
    if grid.forms[header, 0] and grid.forms[body, width].any():
        for cells in grid.codes, grid.forms:
            cells[header, : width + 1] = [0, *cells[header, :width]]
        widths[header] += 1


def check_widths(block: Block, body: Positions, guesses: Guesses) -> None:
    """Refuse a line with too many or too few cells: its values would be in the wrong columns."""
    grid, widths = block.grid, block.grid.widths
    if widths is None or not len(body):
        return
    header = block.lines[0]
    if widths.min() == widths.max() == grid.codes.shape[1]:
        return
    tally = np.bincount(widths[body])
    usual = widths[header] if widths[header] in widths[body] else int(tally.argmax())
    used = grid.forms[:, :usual][block.lines[0] : block.lines[-1] + 1].any(axis=0)
    needed = np.flatnonzero(used).max(initial=0) + 1
    lines = np.union1d(body[widths[body] != usual], [header])
    too_long = grid.forms[lines, usual:].any(axis=1)
    too_short = (widths[lines] < needed) & ("blanks" not in guesses.given)
    for line in lines[too_long | too_short]:
        if line in guesses.dropped("row"):
            continue
        separator = guesses.used["separator"]
        name = {",": "comma", ";": "semicolon", "\t": "tab", " ": "space"}.get(str(separator))
        cause = "A cell is missing, or the file was cut short."
        if widths[line] > usual or line == header:
            cause = f"A label or number probably holds a {name or separator} without quotes."
        raise DataError(
            f"Line {line + 1} (starting {quote(grid.text(line, block.columns[0]))}) has "
            f"{widths[line]} {agree(widths[line], 'cell', 'cells')} where the other lines have "
            f"{usual}. {cause}",
            cells=tuple((int(line), column) for column in range(min(widths[line], 200))),
        )
