"""Find a table's header rows and label columns, and the cells that hold its counts."""

from dataclasses import dataclass

import numpy as np

from ..base import role_words
from ..base.arrays import Positions
from ..base.guesses import Guesses, offer
from ..base.numbers import PERCENT, Flags, Floats, Form, is_whole
from ..base.wording import agree, column_letters, named, quote
from ..recognise.block import Block, check_widths, report_skipped_lines
from ..recognise.samples import ColumnSample
from .headers import are_years, header_lines, is_scale, numbers_in
from .inner_headers import first_table, without_inner_headers


@dataclass(frozen=True)
class Layout:
    """Positions in the file: `lines` by `columns` are the counts."""

    header: Positions
    labels: Positions
    lines: Positions
    columns: Positions


def find_layout(block: Block, samples: list[ColumnSample], guesses: Guesses) -> Layout:
    """Split the block into headers, labels and counts."""
    grid = block.grid
    header = header_lines(block, samples, guesses)
    lines = block.lines[block.lines > header[-1]] if len(header) else block.lines
    report_skipped_lines(block, (header if len(header) else lines)[0], len(header), guesses)
    lines = without_inner_headers(block, header, first_table(block, lines, guesses), guesses)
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


def _count_label_columns(
    block: Block, header: Positions, lines: Positions, is_text: Flags, guesses: Guesses
) -> int:
    grid, columns = block.grid, block.columns
    sample = lines[:1000]
    if len(columns) < 2 or not len(lines):
        return 1
    if not is_text[0] and not is_text[1]:
        if _has_years_after_line_numbers(block, header, sample):
            guesses.tell(
                "The first column only numbers the lines, so the years were used as row labels.",
                offer("Use the line numbers", label_columns=1),
                cells=((line, columns[1]) for line in sample),
            )
            return 2
        return _numbers_as_labels(block, header, sample, bool(is_text.any()), guesses)
    # Further text columns belong to the label for as long as the label is not distinct.
    count = 1 if is_text[0] else 2
    first_name = grid.text(header[-1], columns[0]) if len(header) else ""
    if is_text[:2].all() and role_words.CODE.search(first_name):
        count = 2  # a code says little without its name
    while count < len(columns) - 1 and is_text[count]:
        names = list(zip(*(grid.texts(sample, column) for column in columns[:count]), strict=True))
        blank = sum(not name[-1] for name in names)
        if len(set(names)) > 0.75 * len(names) and blank <= 0.25 * len(names):
            break
        count += 1
    return count


def _has_years_after_line_numbers(block: Block, header: Positions, lines: Positions) -> bool:
    """Whether years follow an unnamed column of line numbers, as R and pandas write it."""
    grid, (first, second) = block.grid, block.columns[:2]
    if not len(header) or len(block.columns) < 4 or grid.forms[header[-1], first]:
        return False
    numbers, years = (numbers_in(grid, lines, column) for column in (first, second))
    is_named = bool(role_words.YEAR.fullmatch(grid.text(header[-1], second)))
    is_serial = len(numbers) == len(lines) and bool((np.diff(numbers) == 1).all())
    return is_named and is_serial and are_years(years) and len(set(years)) == len(lines)


def _numbers_as_labels(
    block: Block, header: Positions, lines: Positions, has_text: bool, guesses: Guesses
) -> int:
    """Return the number of label columns, 1 or 0, where the first column holds numbers."""
    grid, first = block.grid, block.columns[0]
    texts = grid.texts(lines, first)
    values = numbers_in(grid, lines, first)
    names = grid.texts(header[-1], block.columns) if len(header) else []
    if names and (not names[0] or (grid.forms[lines, first] == Form.TEXT).any()):
        return 1
    distinct = len(set(texts)) == len(texts)
    steps = np.diff(values)
    ordered = len(values) >= 4 and bool((steps > 0).all() or (steps < 0).all())
    padded = any(text[:1] == "0" and text[1:2].isdigit() for text in texts)
    named_as_label = bool(names) and bool(
        role_words.IDENTIFIER.search(names[0])
        or role_words.YEAR.search(names[0])
        or (
            grid.forms[header[-1], first] == Form.TEXT
            and (grid.forms[header[-1], block.columns[1:]] >= Form.PLAIN).all()
        )
    )
    ratio = _ratio_to_counts(block, lines, values) if distinct else 0
    are_codes = ratio > 100 and len(values) >= 5 and len(set(map(len, texts))) == 1
    sure = padded or named_as_label or (bool(names) and (is_scale(values) or are_codes))
    is_label = sure or (distinct and (is_scale(values) or ratio > 10 or (bool(names) and ordered)))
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


def _ratio_to_counts(block: Block, lines: Positions, values: Floats) -> float:
    """Divide the least whole number of the first column by the largest number beside it."""
    if len(values) < 3 or len(block.columns) < 3 or not is_whole(values):
        return 0
    others = block.grid.look_up(block.grid.words.values, lines, block.columns[1:100])
    return float(values.min() / np.fmax.reduce(others, axis=None, initial=1))


def _ask_about_neighbour(block: Block, lines: Positions, labels: int, guesses: Guesses) -> None:
    """Ask whether a column of text after a blank one starts another table beside the first."""
    grid = block.grid
    rest = block.columns[block.columns > labels]
    own_percent, rest_percent = (
        (grid.look_up(grid.words.units, lines[:100], part) == PERCENT).sum()
        > len(lines[:100]) * len(part) / 2
        for part in (block.columns[1:][block.columns[1:] < labels], rest)
    )
    if not len(rest) or (rest_percent and not own_percent):
        return  # percentages beside counts are left out anyway
    guesses.decide("column", [labels], keep=False)  # so that the options settle the question
    guesses.tell(
        f"Another table may start in column {column_letters(labels)}. Its counts were "
        "read as more columns of the first.",
        offer("Leave them out", drop_columns=[int(labels), *rest.tolist()]),
        ask=True,
        cells=((line, labels) for line in lines),
    )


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
        _ask_about_neighbour(block, lines, beside[0], guesses)
    if place == guesses.used["label_columns"] and not has_numbers:
        other = offer("Add it to the row labels", label_columns=place + 1)
    elif has_numbers:
        other = guesses.decide("column", columns, keep=False)
    else:
        other = guesses.offer_afresh("Read as respondents", kind="cases")
    guesses.tell(
        f"{named('column', names)} {agree(len(names), 'holds', 'hold')} text, not counts, and "
        f"{agree(len(names), 'was', 'were')} set aside.",
        other,
        ask=has_numbers and not set(columns) <= set(guesses.dropped("column")),
        cells=((line, column) for line in lines for column in columns),
    )
