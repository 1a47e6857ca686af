"""Guess the separator of a text, and split its lines into cells in plain Python."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain

from ...._core.messages import DataError
from ..file_bytes import first_lines
from .printed import NUMBER, without_rules

SPACES = " "
_SEPARATORS = ("\t", ";", ",", "|")
_DECLARED = re.compile(r'"?sep=([^\w"\r\n])"?[,;\t]*(?:\r|\n|$)', re.IGNORECASE)
_TOKEN = re.compile(r'"((?:[^"\\]|\\.|"")*+)"(?=\s|$)|([^ \t\r\n]+)')


def first_separator(start: bytes) -> str:
    """The likely separator of text in any encoding, from its first bytes."""
    sample = first_lines(start[:100_000].replace(b"\0", b""))
    return guess_separator(without_rules(sample)) if sample else ","


def guess_separator(sample: list[str]) -> str:
    """Return the separator that splits the sample most evenly, unless a "sep=" line names one."""
    if declared := _DECLARED.match(sample[0]):
        return declared[1]

    def score(separator: str) -> float:
        rows = [row for row in split_sample(sample, separator) if any(row)]
        width = usual_width(rows)
        if width < 2:
            return 0
        regular = sum(len(row) == width for row in rows) / len(rows)
        if separator == SPACES and regular < 0.5:
            return 0  # prose
        # A wrong separator leaves the right one inside the cells.
        cells = [cell for row in rows if len(row) == width for cell in row[:20]]
        rivals = set('\t;|"') - {separator}
        mixed = sum(not rivals.isdisjoint(c) or _has_lone_bracket(c) for c in cells) / len(cells)
        numbers = sum(bool(NUMBER.fullmatch(cell.strip())) for cell in cells) / len(cells)
        likelihood = {SPACES: 0.45, ",": 0.9}.get(separator, 1)
        return likelihood * (regular + 0.5) * (1 - 0.7 * mixed) * (1 + 0.3 * numbers)

    scores = {mark: score(mark) for mark in _SEPARATORS if any(mark in line for line in sample)}
    if max(scores.values(), default=0) < 1:  # spaces can never score 1
        scores[SPACES] = score(SPACES)
    return max(scores, key=lambda mark: scores[mark]) if any(scores.values()) else ","


def _has_lone_bracket(cell: str) -> bool:
    """Whether a cell has half of a pair of brackets, as when R's [1,] is split at its comma."""
    return ("[" in cell or "(" in cell) != ("]" in cell or ")" in cell)


def split_sample(sample: list[str], separator: str) -> list[list[str]]:
    """Split a few lines into cells. Return no rows if they cannot be split."""
    if separator == SPACES:
        return list(split_spaced(sample, sample))
    try:
        return list(csv.reader(sample, delimiter=separator, skipinitialspace=True))
    except csv.Error:
        return []


def usual_width(rows: list[list[str]]) -> int:
    """Return the commonest number of cells on a line. Lines of up to three cells count for less."""
    tally = Counter(len(row) for row in rows)
    if sum(lines for width, lines in tally.items() if width > 1) < min(2, len(rows)):
        return 1
    return max(tally, key=lambda width: (tally[width] * min(width - 1, 3), width), default=1)


def split_csv(lines: Iterable[str], separator: str, lenient: bool = False) -> Iterator[list[str]]:
    """Split lines as CSV. An unclosed quote is an error, unless `lenient` is set."""
    end = "\0"  # an extra last line, which no text can hold; an unclosed quote swallows it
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


def split_spaced(lines: Iterable[str], sample: list[str]) -> Iterator[list[str]]:
    """Split on runs of spaces, or on wider gaps where labels hold single spaces."""

    def tokens(line: str) -> list[str]:
        if '"' not in line:
            return line.split() if line.isascii() else re.findall(r"[^ \t\r\n]+", line)
        return [bare or re.sub(r'["\\]"', '"', quoted) for quoted, bare in _TOKEN.findall(line)]

    def aligned(line: str) -> list[str]:
        return re.split(r"\s{2,}|\t", line.strip())

    def label_first(line: str) -> list[str]:
        cells = tokens(line)
        start = len(cells) - count_columns
        is_data = start > 1 and all(map(NUMBER.fullmatch, cells[start:]))
        is_data &= not line.startswith('"')  # quotes say where each label ends
        return [" ".join(cells[:start]), *cells[start:]] if is_data and count_columns > 1 else cells

    def trailing_numbers(cells: list[str]) -> int:
        is_text = (not NUMBER.fullmatch(cell) for cell in reversed(cells))
        return next((i for i, text in enumerate(is_text) if text), 0)

    def regular_lines(rows: list[list[str]]) -> int:
        width = usual_width(rows)
        return sum(len(row) == width for row in rows) if width > 1 else 0

    tails = {trailing_numbers(tokens(line)) for line in sample[1:]} - {0}
    count_columns = tails.pop() if len(tails) == 1 else 0
    best = max(tokens, aligned, label_first, key=lambda f: regular_lines(list(map(f, sample))))
    return map(best, lines)
