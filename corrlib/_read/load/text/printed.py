"""Split tables that a program printed for people to read, with rules, bars or aligned columns."""

import re
from collections import Counter
from itertools import pairwise

Rows = list[list[str]]

NUMBER = re.compile(r"[-+]?\d[\d.,]*\s?%?|-")
_RULE = re.compile(r"(?=.*[-=─━═]{3})[-=+|:\s─-╿]+|(?=.*(?::-|-:))[-:|\s]+|(?:\|-+)+\|\s*")
_BARS = str.maketrans("│┃║", "|||")
_GAP = re.compile(r"\s{2,}")
_WORD = re.compile(r'"[^"]*"|\S+')


def without_rules(lines: list[str]) -> list[str]:
    """Replace each ruled line by a blank one, which keeps the line numbers, and each bar by "|"."""
    is_rule = [len(line) < 2000 and bool(_RULE.fullmatch(line)) for line in lines]
    if not any(is_rule):
        return lines
    pairs = zip(lines, is_rule, strict=True)
    return ["\n" if rule else line.translate(_BARS) for line, rule in pairs]


def split_on_bars(lines: list[str]) -> Rows:
    """Split a ruled table. Stata puts bars only around the counts, and SAS none in the totals."""
    rows = [[cell.strip() for cell in re.split(r"(?<!\\)\|", line)] for line in lines]
    if any(_holds_several_numbers(cell) for row in rows if len(row) > 1 for cell in row):
        for row in rows:
            if len(row) > 1:
                row[:] = [part for cell in row for part in _GAP.split(cell)]
    widths = Counter(len(row) for row in rows if len(row) > 1)
    width = max(widths, key=lambda width: widths[width], default=0)
    for row in rows:
        if len(row) == 1 and len(cells := _GAP.split(row[0])) == width:
            row[:] = cells
    return [[cell.replace("\\|", "|") for cell in row] for row in rows]


def _holds_several_numbers(cell: str) -> bool:
    parts = _GAP.split(cell)
    return len(parts) > 1 and all(map(NUMBER.fullmatch, parts))


def split_nested(lines: list[str]) -> Rows | None:
    """Split R's flat tables and pandas' nested ones by position; None for any other text.

    Such tables print an outer label only once. One short line names the label columns, and so
    shows where they start. The counts are aligned on the right.
    """
    words = [list(_WORD.finditer(line)) for line in lines]
    filled = [index for index, line in enumerate(words) if line]
    if not filled:
        return None
    right = words[filled[-1]][-1].end()
    short = [index for index in filled if words[index][-1].end() < right]
    if not short or not filled[0] < short[-1] < filled[-1]:
        return None
    names = short[-1]
    header, body = [i for i in filled if i < names], [i for i in filled if i > names]
    starts = [word.start() for word in words[names]]
    first_row = {word.start() for word in words[body[0]]}
    if not first_row.issuperset(starts) or any(NUMBER.fullmatch(w[0]) for w in words[names]):
        return None  # a heading, or a row that lacks counts
    ends = _ends_of_counts([words[index] for index in body], words[names][-1].end())
    if len(ends) < 2 or len(starts) + len(header) < 3 or len(header) > 4:
        return None
    if any(words[index][-1].end() <= ends[0] for index in header):
        return None
    lefts = [words[index][-len(ends)].start() for index in body]
    cuts_header = any(_cuts_a_word(words[i], ends) for i in header)
    if cuts_header or any(_cuts_a_word(words[i], starts) for i in body):
        return None
    rows: Rows = [[] for _ in lines]
    margin = words[names][-1].end()
    for index, left in zip(body, lefts, strict=True):
        rows[index] = _cut(lines[index], [*starts, left, *ends])
        margin = max(margin, len(lines[index][:left].rstrip()))
    for index in header:
        # The name of the column variable stands over the labels, or right after them.
        before = [word for word in words[index] if word.end() < ends[0]]
        is_named = before and before[0].start() <= margin + 1
        labels = _cut(lines[index], [before[0].end() if is_named else 0, *ends])
        rows[index] = [""] * len(starts) + labels
    if len(header) > 1 and all(rows[header[0]][len(starts) :]):
        return None  # an upper header spans columns, so the lines after this one are data
    rows[header[-1]][: len(starts)] = [word[0].strip('"') for word in words[names]]
    return rows


def _ends_of_counts(body: list[list[re.Match[str]]], after: int) -> list[int]:
    """Return where each right-aligned column of numbers ends, working from the right margin."""
    ends: list[int] = []
    for column in zip(*(reversed(line[1:]) for line in body), strict=False):
        end = column[0].end()
        if end <= after or not all(w.end() == end and NUMBER.fullmatch(w[0]) for w in column):
            break
        ends.insert(0, end)
    return ends


def _cuts_a_word(words: list[re.Match[str]], edges: list[int]) -> bool:
    places = set(edges)
    return any(not places.isdisjoint(range(word.start() + 1, word.end())) for word in words)


def _cut(line: str, edges: list[int]) -> list[str]:
    return [line[start:end].strip().strip('"') for start, end in pairwise(edges)]
