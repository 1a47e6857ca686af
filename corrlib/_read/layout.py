"""Find a table's header rows and label columns, and the cells that hold its counts."""

from dataclasses import dataclass

import numpy as np

from . import hints
from .arrays import Positions
from .block import Block, check_widths, skip_titles
from .grid import Grid
from .guesses import Guesses, offer
from .numbers import Flags, Floats, Form, is_whole
from .shape import Column
from .wording import agree, column_letters, named, numbered, quote


@dataclass(frozen=True)
class Layout:
    """Positions in the file: `lines` by `columns` are the counts."""

    header: Positions
    labels: Positions
    lines: Positions
    columns: Positions


def find_layout(block: Block, profile: list[Column], guesses: Guesses) -> Layout:
    """Split the block into headers, labels and counts."""
    grid = block.grid
    header = _header_lines(block, profile, guesses)
    lines = block.lines[block.lines > header[-1]] if len(header) else block.lines
    skip_titles(block, (header if len(header) else lines)[0], len(header), guesses)
    lines = _first_table(block, lines, guesses)
    if grid.widths is not None:
        check_widths(block, lines[grid.widths[lines] > 1], guesses)  # one cell is a heading
    forms = grid.look_up(grid.words.forms, lines[:1000], block.columns)
    is_text = (forms == Form.TEXT).sum(axis=0) > (forms >= Form.DASH).sum(axis=0)

    count = guesses.given.get("label_columns")
    if count is None:
        count = _count_label_columns(block, header, lines, is_text, guesses)
    guesses.used["label_columns"] = count
    labels, columns = block.columns[:count], block.columns[count:]
    wordy = columns[is_text[count:] & ~np.isin(columns, guesses.kept("column"))]
    columns = np.setdiff1d(columns, wordy)
    if not count and len(wordy):
        labels, wordy = wordy[:1], wordy[1:]
    if len(wordy) and len(columns) >= 2:
        _tell_text_columns(block, header, lines, wordy, guesses)
    elif len(wordy) and (grid.forms[np.ix_(lines[:1000], wordy)] >= Form.PLAIN).any():
        columns = np.union1d(columns, wordy)  # so that the error names the cell with text
    return Layout(header, labels, lines, columns)


def _is_scale(values: Floats) -> bool:
    """Whether numbers run as labels do: years, or steps that are equal or small."""
    steps = np.diff(values)
    if not len(steps) or not ((steps > 0).all() or (steps < 0).all()):
        return False
    if _are_years(values):
        return True
    if len(values) == 2:
        return values[0] in (0, 1) and steps[0] == 1
    even = np.allclose(steps, steps[0])
    return bool(even or (len(values) >= 5 and np.median(abs(steps)) <= 2 and is_whole(values)))


def _are_years(values: Floats) -> bool:
    return bool(len(values) and values.min() >= 1800 and values.max() <= 2100 and is_whole(values))


def _numbers(grid: Grid, lines: int | Positions, columns: int | Positions) -> Floats:
    values: Floats = np.atleast_1d(grid.words.values[grid.codes[lines, columns]])
    return values[~np.isnan(values)]


def _header_lines(block: Block, profile: list[Column], guesses: Guesses) -> Positions:
    grid, lines = block.grid, block.lines
    given = guesses.given.get("header_rows")
    if given is not None and (given <= 1 or "skip_rows" in guesses.given):
        return lines[:given]
    if grid.has_names:
        return lines[:1]
    numeric = [column.position for column in profile[1:] if column.is_numeric]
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
    size = len(upper) + 1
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
    values = _numbers(grid, line, counts)
    texts = np.count_nonzero(forms == Form.TEXT)
    if texts >= len(values) or corner == Form.BLANK:
        return True
    has_labels = corner < Form.DASH
    if texts and ((np.diff(values) > 0).all() or _are_years(values)):
        return True  # as in 1, 2, 3, "4+"
    if has_labels and _is_scale(values):
        return True
    below = _numbers(grid, block.lines[1:1000], counts[0])
    if (
        len(counts) == 1
        and _are_years(values)
        and len(below)
        and not 1000 < np.median(below) < 4000
    ):
        return True
    rising = len(values) >= 3 and bool((np.diff(values) > 0).all())
    is_header = texts or _is_scale(values) or (has_labels and rising)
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


def _continues_header(block: Block, lines: Positions, index: int, counts: Positions) -> bool:
    grid, line = block.grid, lines[index]
    forms = grid.forms[line, counts]
    if (forms == Form.TEXT).sum() > (forms >= Form.MISSING).sum():
        return True
    # Numbers continue a header only under cells that span them, and if they run in a pattern.
    above = grid.texts(lines[index - 1], counts)
    if len(set(above) - {""}) == len(above) or not forms.any():
        return False
    values = _numbers(grid, line, counts)
    period = len(np.unique(values))
    cycles = 1 < period < len(values) and np.array_equal(values[period:], values[:-period])
    unlabelled = not grid.forms[line, block.columns[0]] and not grid.forms[line, : counts[0]].any()
    return bool(cycles or _are_years(values) or (unlabelled and "" in above))


def _tell_header_rows(block: Block, header: Positions, counts: Positions, guesses: Guesses) -> None:
    grid = block.grid
    # Under a header that is complete, a line of text may be a row of faulty counts.
    complete = len(set(grid.texts(header[-2], counts)) - {""}) == len(counts)
    guesses.tell(
        f"{numbered(header.tolist())} were read together as the column headers.",
        offer(f"Use only line {header[-1] + 1}", skip_rows=int(header[-1]), header_rows=1),
        ask=complete and bool(grid.forms[header[-1], block.columns[0]]),
        cells=((line, column) for line in header for column in counts),
    )


def _first_table(block: Block, lines: Positions, guesses: Guesses) -> Positions:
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
        guesses.tell(
            f"Another table starts on line {lines[index] + 1}. Only the first was read.",
            guesses.afresh("Read the next table", skip_rows=int(lines[index])),
            ask=True,
            cells=((lines[index], column) for column in block.columns),
        )
        return lines[: last + 1]
    return lines


def _count_label_columns(
    block: Block, header: Positions, lines: Positions, is_text: Flags, guesses: Guesses
) -> int:
    grid, columns = block.grid, block.columns
    sample = lines[:1000]
    if len(columns) < 2 or not len(lines):
        return 1
    if not is_text[0] and not is_text[1]:
        return _numbers_as_labels(block, header, sample, bool(is_text.any()), guesses)
    # Further text columns belong to the label for as long as the label is not distinct.
    count = 1 if is_text[0] else 2
    while count < len(columns) - 1 and is_text[count]:
        names = list(zip(*(grid.texts(sample, column) for column in columns[:count]), strict=True))
        blank = sum(not name[-1] for name in names)
        if len(set(names)) > 0.75 * len(names) and blank <= 0.25 * len(names):
            break
        count += 1
    return count


def _numbers_as_labels(
    block: Block, header: Positions, lines: Positions, has_text: bool, guesses: Guesses
) -> int:
    """Whether a first column of numbers holds labels (1) or counts (0)."""
    grid, first = block.grid, block.columns[0]
    texts = grid.texts(lines, first)
    values = _numbers(grid, lines, first)
    names = grid.texts(header[-1], block.columns) if len(header) else []
    if names and (not names[0] or (grid.forms[lines, first] == Form.TEXT).any()):
        return 1
    distinct = len(set(texts)) == len(texts)
    steps = np.diff(values)
    ordered = len(values) >= 4 and bool((steps > 0).all() or (steps < 0).all())
    padded = any(text[:1] == "0" and text[1:2].isdigit() for text in texts)
    called_so = bool(names) and bool(
        hints.IDENTIFIER.search(names[0])
        or hints.YEAR.search(names[0])
        or (
            grid.forms[header[-1], first] == Form.TEXT
            and (grid.forms[header[-1], block.columns[1:]] >= Form.PLAIN).all()
        )
    )
    sure = padded or called_so or (bool(names) and _is_scale(values))
    is_label = sure or (distinct and (_is_scale(values) or (bool(names) and ordered)))
    name = f"The first column, {quote(names[0])}," if names else "The first column"
    if is_label:
        text = f"{name} holds numbers but was used as row labels, not as counts."
    elif has_text:
        text = f"{name} was read as counts; the row labels come from a later column."
    else:
        text = "The file has no row labels; the rows were numbered."
    guesses.tell(
        text,
        offer("Read it as counts", label_columns=0)
        if is_label
        else offer("Use the first column as labels", label_columns=1),
        ask=not sure and (is_label or (bool(names) and not has_text)),
        cells=((line, first) for line in lines),
    )
    return int(is_label)


def _tell_text_columns(
    block: Block, header: Positions, lines: Positions, columns: Positions, guesses: Guesses
) -> None:
    grid = block.grid
    names = grid.texts(header[-1], columns) if len(header) else [""] * len(columns)
    names = [name or column_letters(j) for name, j in zip(names, columns, strict=True)]
    place = int(np.searchsorted(block.columns, columns[0]))
    has_numbers = bool((grid.forms[np.ix_(lines[:1000], columns)] >= Form.PLAIN).any())
    beside = [j for j in columns if j > block.columns[1] and j - 1 not in block.columns]
    if beside and not {*guesses.dropped("column"), *guesses.kept("column")}:
        rest = block.columns[block.columns > beside[0]]
        guesses.tell(
            f"Another table may start in column {column_letters(beside[0])}. Its counts were "
            "read as more columns of the first.",
            guesses.decide("column", rest, keep=True),
            ask=True,
            cells=((line, beside[0]) for line in lines),
        )
    if place == guesses.used["label_columns"] and not has_numbers:
        other = offer("Add it to the row labels", label_columns=place + 1)
    elif has_numbers:
        other = guesses.decide("column", columns, keep=False)
    else:
        other = guesses.afresh("Read as respondents", kind="cases")
    guesses.tell(
        f"{named('column', names)} {agree(len(names), 'holds', 'hold')} text, not counts, and "
        f"{agree(len(names), 'was', 'were')} set aside.",
        other,
        ask=has_numbers and not set(columns) <= set(guesses.dropped("column")),
        cells=((line, column) for line in lines for column in columns),
    )
