"""Text whose phrases can select points or change the analysis."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Phrase:
    """A run of text. With keys, a click selects those points; with an action, it does that."""

    text: str
    keys: Sequence[str] = ()
    action: Mapping[str, object] | None = None


@dataclass(frozen=True)
class Paragraph:
    """Phrases that follow one another without spaces."""

    phrases: Sequence[Phrase]
    warning: bool = False


def paragraph(*parts: str | Phrase, warning: bool = False) -> Paragraph:
    """Join plain text and phrases."""
    return Paragraph([Phrase(part) if isinstance(part, str) else part for part in parts], warning)


def series(items: Iterable[tuple[str | Phrase, ...]]) -> list[str | Phrase]:
    """The parts of a list with commas and a full stop."""
    parts = [part for item in items for part in (*item, ", ")]
    return [*parts[:-1], "."]


def listing(labels: Iterable[object], most: int = 6) -> str:
    """Some labels in quotes, and how many more there are."""
    names = [f"“{label}”" for label in labels]
    listed = ", ".join(names[:most])
    return f"{listed} and {len(names) - most:,} more" if len(names) > most else listed


def grid_item(question: str) -> str:
    """A grid's item, which survey platforms put in brackets after the shared question."""
    item = re.search(r"\[([^\[\]]+)\]$", question)
    return item[1] if item else ""


def shortened(name: str, letters: int) -> str:
    """A long name without its middle, since questions often differ only at their ends."""
    if len(name) <= letters:
        return name
    if item := grid_item(name):
        return shortened(item, letters)
    head = letters // 2
    return f"{name[:head].rstrip()}…{name[head + 1 - letters :].lstrip()}"
