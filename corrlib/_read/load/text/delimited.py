"""Split text into cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import chain, islice

import numpy as np
import pyarrow as pa
import pyarrow.csv

from ...._core.messages import DataError
from ...base import role_words
from ...base.grid import Grid, GridBuilder
from ...base.guesses import Guesses
from ...base.limits import Limits, enforce
from ...base.memory_budget import Budget
from ...base.wording import quote
from ...base.words import encode_columns
from ..file_bytes import Content, count, text_start
from .printed import NUMBER, split_nested, split_on_bars, without_rules
from .scanning import is_affordable, scan

SPACES = " "
_SEPARATORS = ("\t", ";", ",", "|")
_DECLARED = re.compile(r'"?sep=([^\w"\r\n])"?[,;\t]*(?:\r|\n|$)', re.IGNORECASE)
_QUOTED_LINE = re.compile(r'"(?:[^"]|"")++"[\r\n]*')
_OUTER_QUOTES = re.compile(rb'"(?:(?<![^\r\n]")|(?![^\r\n]))')
_TOKEN = re.compile(r'"((?:[^"\\]|\\.|"")*+)"(?=\s|$)|([^ \t\r\n]+)')
_VISIBLE = re.compile(rb"\S")
_LARGE_BYTES = 200_000
_BLOCK_BYTES = 4_000_000
_BATCH_CELLS = 500_000


def read_delimited(data: Content, guesses: Guesses) -> Grid:
    """Read UTF-8 text whose cells are separated by a character or by runs of spaces."""
    if not _VISIBLE.search(data, text_start(data)):
        raise DataError("The file is empty.")
    sample = _first_lines(data)
    if _has_quoted_lines(sample, guesses):
        guesses.tell("Each line is in quotation marks as a whole. They were ignored.")
        data = _OUTER_QUOTES.sub(b"", data[text_start(data) :]).replace(b'""', b'"')
        sample = _first_lines(data)
    separator = guesses.given.get("separator") or _guess_separator(without_rules(sample))
    guesses.used["separator"] = separator
    grid = _read_printed(data, separator, guesses) or _read_plain(data, separator, sample, guesses)
    if data[-1:] not in (b"\n", b"\r"):
        _ask_if_cut_off(grid, guesses)
    return grid


def _ask_if_cut_off(grid: Grid, guesses: Guesses) -> None:
    """For text without a last line end: a lone cell there may be a label cut short, not a note."""
    last, widths = len(grid.codes) - 1, grid.widths
    if "skip_footer" in guesses.given or widths is None or last < 2:
        return
    if widths[last] != 1 or not 1 < widths[last - 1] == widths[last - 2]:
        return
    text = grid.text(last, 0)
    longest = max(map(len, grid.texts(np.arange(max(1, last - 200), last), 0)))
    if 0 < len(text) <= 1.5 * longest and not role_words.NOTE.match(text):
        guesses.tell(
            f"The file ends with {quote(text)} on line {last + 1}, and may have been cut short. "
            "Check that no lines are missing.",
            ask=True,
            cells=((last, 0),),
        )


def first_separator(start: bytes) -> str:
    """The likely separator of text in any encoding, from its first bytes."""
    sample = _first_lines(start[:100_000].replace(b"\0", b""))
    return _guess_separator(without_rules(sample)) if sample else ","


def _has_quoted_lines(sample: list[str], guesses: Guesses) -> bool:
    """Whether a spreadsheet took each line for one cell, and saved it so."""
    lines = [line for line in sample if line.strip()]
    if len(lines) < 2 or not all(map(_QUOTED_LINE.fullmatch, lines)):
        return False
    inner = [line.rstrip()[1:-1].replace('""', '"') + "\n" for line in lines]
    separator = guesses.given.get("separator") or _guess_separator(inner)
    widths = Counter(map(len, _split_sample(inner, separator)))
    width, regular = max(widths.items(), key=lambda item: item[1], default=(0, 0))
    return separator != SPACES and width > 1 and regular >= 0.7 * len(lines)


def _read_printed(data: Content, separator: str, guesses: Guesses) -> Grid | None:
    """Read a table that was laid out for the eye, and so is small; None if it is not one."""
    if separator not in ("|", SPACES) or len(data) >= _LARGE_BYTES:
        return None
    typed = list(_lines(data))
    lines = without_rules(typed)
    if separator == SPACES:
        rows = split_nested(lines) or _split_on_spaces(lines, lines[:200])
    elif lines == typed or any('|"' in line for line in lines):  # quotes may hide a bar
        return None
    else:
        rows = split_on_bars(lines)
    return _from_rows(iter(rows), guesses.budget)


def _read_plain(data: Content, separator: str, sample: list[str], guesses: Guesses) -> Grid:
    if separator == SPACES:
        return _from_rows(_split_on_spaces(_lines(data), sample), guesses.budget)
    _check_size(data, separator, guesses.limits)
    if len(data) >= _LARGE_BYTES and (grid := _read_large(data, separator, sample, guesses.budget)):
        return grid
    return _from_rows(_split(_lines(data), separator, guesses.lenient), guesses.budget)


def _lines(data: Content) -> Iterator[str]:
    return io.TextIOWrapper(io.BytesIO(data[:]), encoding="utf-8-sig", errors="ignore", newline="")


def _first_lines(data: Content) -> list[str]:
    lines, size = [], 0
    for line in islice(_lines(data[:2_000_000]), 200):
        lines.append(line)
        size += len(line)
        if size > 30_000 and len(lines) >= 8:
            break
    return lines


def _check_size(data: Content, separator: str, limits: Limits) -> None:
    """Refuse by counting separators, where no quotes can hide any."""
    start = data[:100_000]
    expected = len(data) * (start.count(separator.encode()) + start.count(b"\n")) / len(start)
    if expected > limits.max_cells and data.find(b'"') < 0:
        enforce(limits, "max_cells", count(data, separator) + count(data, "\n"))


def _guess_separator(sample: list[str]) -> str:
    if declared := _DECLARED.match(sample[0]):
        return declared[1]

    def merit(separator: str) -> float:
        rows = [row for row in _split_sample(sample, separator) if any(row)]
        width = _usual_width(rows)
        if width < 2:
            return 0
        regular = sum(len(row) == width for row in rows) / len(rows)
        if separator == SPACES and regular < 0.5:
            return 0  # prose
        # A wrong separator leaves the right one inside the cells.
        cells = [cell for row in rows if len(row) == width for cell in row[:20]]
        rivals = set('\t;|"') - {separator}
        mixed = sum(not rivals.isdisjoint(cell) or _is_torn(cell) for cell in cells) / len(cells)
        numbers = sum(bool(NUMBER.fullmatch(cell.strip())) for cell in cells) / len(cells)
        likelihood = {SPACES: 0.45, ",": 0.9}.get(separator, 1)
        return likelihood * (regular + 0.5) * (1 - 0.7 * mixed) * (1 + 0.3 * numbers)

    merits = {mark: merit(mark) for mark in _SEPARATORS if any(mark in line for line in sample)}
    if max(merits.values(), default=0) < 1:  # more than spaces can reach
        merits[SPACES] = merit(SPACES)
    return max(merits, key=merits.__getitem__) if any(merits.values()) else ","


def _is_torn(cell: str) -> bool:
    """Whether a cell has half of a pair of brackets, as when R's [1,] is split at its comma."""
    return ("[" in cell or "(" in cell) != ("]" in cell or ")" in cell)


def _split_sample(sample: list[str], separator: str) -> list[list[str]]:
    if separator == SPACES:
        return list(_split_on_spaces(sample, sample))
    try:
        return list(csv.reader(sample, delimiter=separator, skipinitialspace=True))
    except csv.Error:
        return []


def _usual_width(rows: list[list[str]]) -> int:
    """The width of the lines that hold most of the cells after the first."""
    tally = Counter(len(row) for row in rows)
    if sum(lines for width, lines in tally.items() if width > 1) < min(2, len(rows)):
        return 1
    return max(tally, key=lambda width: (tally[width] * min(width - 1, 3), width), default=1)


def _split(lines: Iterable[str], separator: str, lenient: bool = False) -> Iterator[list[str]]:
    end = "\0"  # binary files were refused, so this line is ours; an open quote swallows it
    reader = csv.reader(chain(lines, [end]), delimiter=separator, skipinitialspace=True)
    done = 0
    try:
        for row in reader:
            if row == [end]:
                return
            if row and row[-1].endswith(end):
                if lenient:
                    yield [cell.rstrip(end) for cell in row]
                break
            done += 1
            yield row
    except csv.Error:
        pass
    if lenient:
        return
    raise DataError(
        f"Line {done + 1} has a quotation mark that is never closed, or a cell of more than "
        f"{csv.field_size_limit():,} characters. The file may be incomplete.",
        cells=((done, 0),),
    )


def _split_on_spaces(lines: Iterable[str], sample: list[str]) -> Iterator[list[str]]:
    """Split on runs of spaces, or on wider gaps where labels hold single spaces."""

    def tokens(line: str) -> list[str]:
        if '"' not in line:
            return line.split() if line.isascii() else re.findall(r"[^ \t\r\n]+", line)
        return [bare or re.sub(r'["\\]"', '"', quoted) for quoted, bare in _TOKEN.findall(line)]

    def aligned(line: str) -> list[str]:
        return re.split(r"\s{2,}|\t", line.strip())

    def label_first(line: str) -> list[str]:
        cells = tokens(line)
        start = len(cells) - counts
        is_data = start > 1 and all(map(NUMBER.fullmatch, cells[start:]))
        return [" ".join(cells[:start]), *cells[start:]] if is_data and counts > 1 else cells

    def trailing_numbers(cells: list[str]) -> int:
        is_text = (not NUMBER.fullmatch(cell) for cell in reversed(cells))
        return next((i for i, text in enumerate(is_text) if text), 0)

    def regular_lines(rows: list[list[str]]) -> int:
        width = _usual_width(rows)
        return sum(len(row) == width for row in rows) if width > 1 else 0

    tails = {trailing_numbers(tokens(line)) for line in sample[1:]} - {0}
    counts = tails.pop() if len(tails) == 1 else 0
    best = max(tokens, aligned, label_first, key=lambda f: regular_lines(list(map(f, sample))))
    return map(best, lines)


def _from_rows(rows: Iterator[list[str]], budget: Budget) -> Grid:
    builder = GridBuilder(budget)
    widths: list[int] = []
    batch: list[list[str]] = []
    widest = 1
    for row in rows:
        widths.append(len(row))
        batch.append(row)
        widest = max(widest, len(row))
        if len(batch) * widest > _BATCH_CELLS:
            builder.add_rows(range(len(widths) - len(batch), len(widths)), batch)
            batch = []
    builder.add_rows(range(len(widths) - len(batch), len(widths)), batch)
    grid = builder.build()
    grid.widths = np.array(widths, dtype=np.int32)
    return grid


def _read_large(data: Content, separator: str, sample: list[str], budget: Budget) -> Grid | None:
    """Try the quick ways. None leaves the file, and the wording of its faults, to `_split`."""
    rows = _split_sample(sample, separator)
    width = _usual_width(rows)
    enforce(budget.limits, "max_columns", width)
    if grid := scan(data, separator, max(map(len, rows), default=1), budget):
        return grid
    if any(f'{separator} "' in line for line in sample):
        return None  # Arrow sees no quote after a space
    # Arrow fills a blank line with cells.
    if not is_affordable(count(data, "\n") or count(data, "\r"), width, len(data), budget):
        return None
    return _read_with_arrow(data, separator, width, budget)


def _read_with_arrow(data: Content, separator: str, width: int, budget: Budget) -> Grid | None:
    """Read a large file whose lines nearly all have `width` cells; None if it is not one."""
    odd: dict[int, str] = {}

    def set_aside(row: pyarrow.csv.InvalidRow) -> str:
        odd[row.number - 1] = row.text
        return "skip" if len(odd) < 1000 else "error"

    quotes = count(data, '"')
    if quotes % 2:
        return None
    names = [str(column) for column in range(width)]
    builder = GridBuilder(budget)
    try:
        # Unthreaded, the reader knows the numbers of the odd lines. A second core encodes.
        reader = pyarrow.csv.open_csv(
            pa.BufferReader(pa.py_buffer(data)),
            pyarrow.csv.ReadOptions(
                column_names=names,
                use_threads=False,
                block_size=max(_BLOCK_BYTES, min(width * 16_000, 2**25)),
            ),
            pyarrow.csv.ParseOptions(
                delimiter=separator,
                newlines_in_values=quotes > 0,
                ignore_empty_lines=False,
                invalid_row_handler=set_aside,
            ),
            pyarrow.csv.ConvertOptions(
                column_types=dict.fromkeys(names, pa.string()), check_utf8=False
            ),
        )
        pieces, height = [], 0
        with ThreadPoolExecutor(2) as pool:
            for batch in reader:
                height += batch.num_rows
                enforce(budget.limits, "max_cells", height * width)
                pieces.append((batch.num_rows, pool.submit(encode_columns, batch.columns)))
    except pa.ArrowInvalid:
        return None
    lines = np.delete(np.arange(height + len(odd)), list(odd))
    widths = np.full(height + len(odd), width, dtype=np.int32)
    while pieces:
        size, piece = pieces.pop(0)
        for first_column, words, codes in piece.result():
            builder.add_encoded(lines[:size], words, codes, first_column)
        lines = lines[size:]
    rows = [next(_split([text], separator), []) for text in odd.values()]
    builder.add_rows(odd, rows)
    widths[list(odd)] = [len(row) for row in rows]
    grid = builder.build()
    grid.widths = widths
    return grid
