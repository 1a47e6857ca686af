"""Pieces of messages, and made-up labels."""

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
    """Users' text inside a message, cut short if it is long."""
    return f"'{text}'" if len(text) <= 60 else f"'{text[:57]}…'"


def listing(items: Sequence[str], total: int | None = None) -> str:
    """Join the first few items, and count the rest."""
    shown = list(items[:6])
    if more := (total or len(items)) - len(shown):
        shown.append(f"{more:,} more")
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def named(noun: str, labels: Sequence[str], total: int | None = None) -> str:
    """Such as "Rows 'a' and 'b'". With `total`, the first six labels are enough."""
    names = listing([quote(label) for label in labels[:6]], total or len(labels))
    return f"{noun.capitalize()}{'s' * ((total or len(labels)) > 1)} {names}"


def numbered(lines: Sequence[int]) -> str:
    """Such as "Lines 2 and 3", from positions counted from 0."""
    numbers = listing([str(line + 1) for line in lines[:6]], len(lines))
    return f"Line{'s' * (len(lines) > 1)} {numbers}"


def agree(count: int, one: str, many: str) -> str:
    """The wording that suits the count."""
    return one if count == 1 else many


def spelt_alike(labels: Sequence[str]) -> list[str]:
    """The pairs that differ only in case, spacing, a full stop or the coding of their letters."""
    seen: dict[str, str] = {}
    pairs = []
    for label in labels:
        key = " ".join(unicodedata.normalize("NFKC", label).casefold().rstrip(".").split())
        if seen.setdefault(key, label) != label:
            pairs.append(f"{quote(seen[key])} beside {quote(label)}")
    return pairs
