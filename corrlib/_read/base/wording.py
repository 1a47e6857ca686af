"""Pieces of the reader's notices and errors."""

import unicodedata
from collections.abc import Sequence


def column_letters(column: int) -> str:
    """A spreadsheet's name for a column counted from 0."""
    rest, last = divmod(int(column), 26)
    return (column_letters(rest - 1) if rest else "") + chr(ord("A") + last)


def cell_name(line: int, column: int) -> str:
    """A spreadsheet's name for a cell, such as C4."""
    return f"{column_letters(column)}{line + 1}"


def quote(text: str) -> str:
    """Put a user's text in quotes for a message, cut short if it is long."""
    return f"'{text}'" if len(text) <= 60 else f"'{text[:57]}…'"


def listing(items: Sequence[str], total: int | None = None) -> str:
    """Write "a, b and c". After six items, say how many more there are, out of `total` if given."""
    shown = list(items[:6])
    if more := (total or len(items)) - len(shown):
        shown.append(f"{more:,} more")
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def named(noun: str, labels: Sequence[str], total: int | None = None) -> str:
    """Write "Rows 'a' and 'b'". With `total`, the first six labels are enough."""
    names = listing([quote(label) for label in labels[:6]], total or len(labels))
    plural = "s" if (total or len(labels)) > 1 else ""
    return f"{noun.capitalize()}{plural} {names}"


def numbered(lines: Sequence[int]) -> str:
    """Write "Lines 2 and 3", from positions counted from 0."""
    numbers = listing([str(line + 1) for line in lines[:6]], len(lines))
    return f"Lines {numbers}" if len(lines) > 1 else f"Line {numbers}"


def agree(count: int, one: str, many: str) -> str:
    """Choose the singular or the plural wording."""
    return one if count == 1 else many


def spelt_alike(labels: Sequence[str]) -> list[str]:
    """Describe pairs of labels that differ only in case, spaces, a full stop or Unicode form."""
    seen: dict[str, str] = {}
    pairs = []
    for label in labels:
        key = " ".join(unicodedata.normalize("NFKC", label).casefold().rstrip(".").split())
        if seen.setdefault(key, label) != label:
            pairs.append(f"{quote(seen[key])} beside {quote(label)}")
    return pairs
