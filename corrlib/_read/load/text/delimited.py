"""Load text as a grid. Small files are split in Python, large ones by the C scanner or Arrow."""

import re
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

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
from ...base.words import encode
from ..file_bytes import FileBytes, count, first_lines, text_lines, text_start
from .printed import split_nested, split_on_bars, without_rules
from .scanning import is_affordable, scan
from .separators import SPACES, guess_separator, split_csv, split_sample, split_spaced, usual_width

_QUOTED_LINE = re.compile(r'"(?:[^"]|"")++"[\r\n]*')
_OUTER_QUOTES = re.compile(rb'"(?:(?<![^\r\n]")|(?![^\r\n]))')
_QUOTED_NAMES = re.compile(rb'"[^"]*"(?:[,;\t ]"[^"]*")+\r?\n')
_VISIBLE = re.compile(rb"\S")
_LARGE_BYTES = 200_000
_BLOCK_BYTES = 4_000_000
_BATCH_CELLS = 500_000


def load_delimited(data: FileBytes, guesses: Guesses) -> Grid:
    """Read UTF-8 text whose cells are separated by a character or by runs of spaces."""
    if not _VISIBLE.search(data, text_start(data)):
        raise DataError("The file is empty.")
    sample = first_lines(data)
    if _has_quoted_lines(sample, guesses):
        guesses.tell("Each line is in quotation marks as a whole. They were ignored.")
        data = _OUTER_QUOTES.sub(b"", data[text_start(data) :]).replace(b'""', b'"')
        sample = first_lines(data)
    separator = guesses.given.get("separator") or guess_separator(without_rules(sample))
    guesses.used["separator"] = separator
    grid = _read_printed(data, separator, guesses) or _read_plain(data, separator, sample, guesses)
    start = data[:1_000_000]
    grid.quotes_texts = bool(_QUOTED_NAMES.match(start)) and b'"NA"' not in start
    if data[-1:] not in (b"\n", b"\r"):
        _ask_if_cut_off(grid, guesses)
    return grid


def _ask_if_cut_off(grid: Grid, guesses: Guesses) -> None:
    """Ask if the text ends in a lone cell that may be a label cut short, and not a footnote."""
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


def _has_quoted_lines(sample: list[str], guesses: Guesses) -> bool:
    """Whether a spreadsheet took each line for one cell, and saved it so."""
    lines = [line for line in sample if line.strip()]
    if len(lines) < 2 or not all(map(_QUOTED_LINE.fullmatch, lines)):
        return False
    inner = [line.rstrip()[1:-1].replace('""', '"') + "\n" for line in lines]
    separator = guesses.given.get("separator") or guess_separator(inner)
    widths = Counter(map(len, split_sample(inner, separator)))
    width, regular = max(widths.items(), key=lambda item: item[1], default=(0, 0))
    return separator != SPACES and width > 1 and regular >= 0.7 * len(lines)


def _read_printed(data: FileBytes, separator: str, guesses: Guesses) -> Grid | None:
    """Read a small table that a program printed with rules or spaces. None if it is not one."""
    if separator not in ("|", SPACES) or len(data) >= _LARGE_BYTES:
        return None
    typed = list(text_lines(data))
    lines = without_rules(typed)
    if separator == SPACES:
        rows = split_nested(lines) or split_spaced(lines, lines[:200])
    elif lines == typed or any('|"' in line for line in lines):  # quotes may hide a bar
        return None
    else:
        rows = split_on_bars(lines)
    return _from_rows(iter(rows), guesses.budget)


def _read_plain(data: FileBytes, separator: str, sample: list[str], guesses: Guesses) -> Grid:
    if separator == SPACES:
        return _from_rows(split_spaced(text_lines(data), sample), guesses.budget)
    _check_size(data, separator, guesses.limits)
    if len(data) >= _LARGE_BYTES and (grid := _read_large(data, separator, sample, guesses.budget)):
        return grid
    rows = split_csv(text_lines(data), separator, guesses.is_preview)
    return _from_rows(rows, guesses.budget)


def _check_size(data: FileBytes, separator: str, limits: Limits) -> None:
    """Refuse too many cells early, by counting separators. Quotes would spoil that count."""
    start = data[:100_000]
    expected = len(data) * (start.count(separator.encode()) + start.count(b"\n")) / len(start)
    if expected > limits.max_cells and data.find(b'"') < 0:
        enforce(limits, "max_cells", count(data, separator) + count(data, "\n"))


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


def _read_large(data: FileBytes, separator: str, sample: list[str], budget: Budget) -> Grid | None:
    """Try the C scanner, then Arrow. None leaves the file to Python, which can name its faults."""
    rows = split_sample(sample, separator)
    width = usual_width(rows)
    enforce(budget.limits, "max_columns", width)
    if grid := scan(data, separator, max(map(len, rows), default=1), budget):
        return grid
    if any(f'{separator} "' in line for line in sample):
        return None  # Arrow does not recognise a quote that follows a space
    # Arrow fills a blank line with cells, so every line costs the full width.
    if not is_affordable(count(data, "\n") or count(data, "\r"), width, len(data), budget):
        return None
    return _read_with_arrow(data, separator, width, budget)


def _read_with_arrow(data: FileBytes, separator: str, width: int, budget: Budget) -> Grid | None:
    """Read a large file whose lines nearly all have `width` cells; None if it is not one."""
    odd: dict[int, str] = {}  # the lines of another width, which are split in Python

    def set_aside(row: pyarrow.csv.InvalidRow) -> str:
        odd[row.number - 1] = row.text
        return "skip" if len(odd) < 1000 else "error"

    quotes = count(data, '"')
    if quotes % 2:
        return None
    names = [str(column) for column in range(width)]
    builder = GridBuilder(budget)
    try:
        # Only without threads does Arrow report line numbers. Other threads encode its batches.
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
                cells = pa.concat_arrays(batch.columns)
                pieces.append((batch.num_rows, pool.submit(encode, cells)))
    except pa.ArrowInvalid:
        return None
    lines = np.delete(np.arange(height + len(odd)), list(odd))
    widths = np.full(height + len(odd), width, dtype=np.int32)
    while pieces:
        size, piece = pieces.pop(0)
        builder.add_encoded(lines[:size], *piece.result(), 0)
        lines = lines[size:]
    rows = [next(split_csv([text], separator), []) for text in odd.values()]
    builder.add_rows(odd, rows)
    widths[list(odd)] = [len(row) for row in rows]
    grid = builder.build()
    grid.widths = widths
    return grid
