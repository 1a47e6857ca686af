"""Text whose phrases can select points or change the analysis."""

from collections.abc import Mapping, Sequence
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
