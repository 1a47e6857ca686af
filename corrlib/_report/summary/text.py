"""Sentences whose phrases carry the labels of the points that they name."""

from collections.abc import Container, Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from html import escape

_MOST_NAMED = 4


@dataclass(frozen=True)
class Phrase:
    """A run of text, and the labels of the rows and columns that it names, if any."""

    text: str
    rows: tuple[Hashable, ...] = ()
    columns: tuple[Hashable, ...] = ()


@dataclass(frozen=True)
class Paragraph:
    """Phrases that follow one another without added spaces."""

    phrases: tuple[Phrase, ...]
    warning: bool = False

    def __str__(self) -> str:
        return "".join(phrase.text for phrase in self.phrases)


@dataclass(frozen=True, repr=False)
class Summary:
    """A fit in plain words. Made by `fit.summary`.

    Attributes
    ----------
    paragraphs
        Each has `warning` and `phrases`. A phrase has `text`, and the labels of the `rows` and
        `columns` that it names.
    """

    paragraphs: tuple[Paragraph, ...]

    def __repr__(self) -> str:
        return "\n\n".join(map(str, self.paragraphs))

    def _repr_html_(self) -> str:
        return "".join(f"<p>{escape(str(each))}</p>" for each in self.paragraphs)


Part = str | Phrase


def say(*parts: Part, warning: bool = False) -> Paragraph:
    phrases = (Phrase(part) if isinstance(part, str) else part for part in parts)
    return Paragraph(tuple(phrase for phrase in phrases if phrase.text), warning)


def name(side: int, label: Hashable, text: str | None = None) -> Phrase:
    """A row (side 0) or a column by its name. A survey's category is "variable: answer"."""
    text = text or (": ".join(label) if isinstance(label, tuple) else str(label))
    return Phrase(text, columns=(label,)) if side else Phrase(text, rows=(label,))


def listed(names: Iterable[Phrase], most: int = _MOST_NAMED) -> list[Part]:
    """Join names as in "a, b and c". Beyond `most`, one phrase stands for the rest."""
    items = list(names)
    if len(items) > most + 1:
        items = [*items[:most], together(f"{len(items) - most:,} more", items[most:])]
    parts: list[Part] = [part for item in items for part in (", ", item)][1:]
    if len(parts) > 1:
        parts[-2] = " and "
    return parts


def together(text: str, names: Sequence[Phrase]) -> Phrase:
    """One phrase for several points."""
    rows = tuple(label for each in names for label in each.rows)
    return Phrase(text, rows, tuple(label for each in names for label in each.columns))


def tell_apart(paragraph: Paragraph, shared: Container[Hashable]) -> Paragraph:
    """Say "row" or "column" before a label that both sides have."""

    def qualified(phrase: Phrase) -> str:
        names = [
            (f"{noun} " if label in shared else "", str(label))
            for noun, labels in (("row", phrase.rows), ("column", phrase.columns))
            for label in labels
        ]
        plain = " with ".join(label for _, label in names)
        if not 0 < len(names) <= 2 or not phrase.text.startswith(plain):
            return phrase.text
        return " with ".join(map("".join, names)) + phrase.text.removeprefix(plain)

    phrases = tuple(replace(phrase, text=qualified(phrase)) for phrase in paragraph.phrases)
    return replace(paragraph, phrases=phrases)
