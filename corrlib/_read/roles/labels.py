"""Decide which columns name a table's rows."""

from dataclasses import dataclass

import numpy as np

from ..._core.caching import cached_property
from ..base import role_words as words
from ..base.arrays import Positions
from ..base.grid import Grid
from ..base.guesses import Guesses, offer
from ..base.labels import fill_down_texts
from ..base.numbers import Floats, Form, is_whole
from ..base.wording import quote


def is_scale(values: Floats) -> bool:
    """Whether numbers run as labels do: years, or steps that are equal or small."""
    steps = np.diff(values)
    if not len(steps) or not ((steps > 0).all() or (steps < 0).all()):
        return False
    if are_years(values):
        return True
    if len(values) == 2:
        return values[0] in (0, 1) and steps[0] == 1
    even = np.allclose(steps, steps[0])
    return bool(even or (len(values) >= 5 and np.median(abs(steps)) <= 2 and is_whole(values)))


def are_years(values: Floats) -> bool:
    """Whether all could be years."""
    return bool(len(values) and values.min() >= 1800 and values.max() <= 2100 and is_whole(values))


def numbers_in(grid: Grid, lines: int | Positions, columns: int | Positions) -> Floats:
    """The numbers among some cells."""
    values: Floats = np.atleast_1d(grid.words.values[grid.codes[lines, columns]])
    return values[~np.isnan(values)]


@dataclass(eq=False)
class Candidate:
    """A column on some of the table's lines. Its name is None if there is no header."""

    grid: Grid
    lines: Positions
    position: int
    name: str | None
    is_text: bool

    @cached_property
    def texts(self) -> list[str]:
        """Its cells."""
        return self.grid.texts(self.lines, self.position)

    @cached_property
    def own(self) -> list[str]:
        """Its cells, without blanks and totals."""
        return [text for text in self.texts if text and not words.TOTAL.search(text)]

    @cached_property
    def numbers(self) -> Floats:
        """Its numbers."""
        return numbers_in(self.grid, self.lines, self.position)

    @property
    def is_distinct(self) -> bool:
        """Whether it tells the rows apart by itself."""
        return len(set(self.own)) == len(self.own) > 0.6 * len(self.texts)

    @property
    def is_padded(self) -> bool:
        """Whether it has numbers such as 007."""
        return any(text[:1] == "0" and text[1:2].isdigit() for text in self.texts[:200])

    @property
    def is_line_number(self) -> bool:
        """Whether it numbers the lines under an empty corner, as R and pandas do."""
        is_serial = len(self.numbers) == len(self.texts) and (np.diff(self.numbers) >= 1).all()
        return self.name == "" and bool(is_serial)

    @property
    def is_named_as_label(self) -> bool:
        """Whether its name is that of an ID, a year or a sampling unit."""
        return any(h.search(self.name or "") for h in (words.IDENTIFIER, words.YEAR, words.GROUP))


def tell_apart(columns: list[Candidate]) -> bool:
    """Whether columns together give most rows a label of their own."""
    *outer, inner = (column.texts for column in columns)
    names = set(zip(*map(fill_down_texts, outer), inner, strict=True))
    return len(names) > 0.75 * len(inner) and inner.count("") <= 0.25 * len(inner)


def choose_labels(columns: list[Candidate], has_number_header: bool, guesses: Guesses) -> list[int]:
    """The positions of the fewest columns that name the rows."""
    if len(columns) < 2 or not columns[0].texts:
        return [column.position for column in columns[:1]]
    first, second = columns[:2]
    if first.is_text or second.is_text:
        return [column.position for column in _among_leading(columns)]
    is_key = second.is_named_as_label or (is_scale(second.numbers) and second.numbers[0] == 1)
    if len(columns) > 3 and first.is_line_number and is_key and second.is_distinct:
        guesses.tell(
            f"The first column numbers the lines, so {quote(second.name or '')} names the rows.",
            offer("Use the line numbers", label_columns=1),
            cells=((line, second.position) for line in second.lines),
        )
        return [second.position]
    later = [c.position for c in columns if c.is_text and tell_apart([c])][:1]
    is_label = _are_numbers_labels(columns, has_number_header, bool(later), guesses)
    return [first.position] if is_label else later


def _among_leading(columns: list[Candidate]) -> list[Candidate]:
    """One column if it is enough, preferring text. Otherwise the levels of a nested table."""
    end = next((j for j in range(1, len(columns) - 1) if not columns[j].is_text), len(columns) - 1)
    run, after = columns[:end], columns[end]
    if len(run) > 1 and run[0].is_text and words.CODE.search(run[0].name or ""):
        return run[:2]  # a code says little without its name
    if len(run) > 1 and run[0].is_line_number and tell_apart(run[1:]):
        run = run[1:]
    if not tell_apart(run) and after.is_named_as_label and end < len(columns) - 2:
        run = [*run, after] if tell_apart([*run, after]) else run
    for column in sorted(run, key=lambda column: not column.is_text):
        if len(run) > 1 and column.is_distinct:
            # A lone text before the labels is the name of their side.
            before = run[: run.index(column)]
            return [*(c for c in before if c.is_text and len(c.own) == 1), column]
    return next((run[:n] for n in range(1, len(run)) if tell_apart(run[:n])), run)


def _are_numbers_labels(
    columns: list[Candidate], has_number_header: bool, has_text: bool, guesses: Guesses
) -> bool:
    """Whether a first column of numbers names the rows."""
    first = columns[0]
    grid, values, has_name = first.grid, first.numbers, first.name is not None
    if has_text and not (first.is_line_number or first.is_named_as_label or first.is_padded):
        return False
    if has_name and (
        not first.name or (grid.forms[first.lines, first.position] == Form.TEXT).any()
    ):
        return True
    ratio = 0.0  # of its least number to the largest beside it
    if first.is_distinct and len(values) >= 3 and len(columns) >= 3 and is_whole(values):
        beside = np.array([column.position for column in columns[1:100]])
        others = grid.look_up(grid.words.values, first.lines, beside)
        ratio = values.min() / np.fmax.reduce(others, axis=None, initial=1)
    steps = np.diff(values)
    is_ordered = has_name and len(values) >= 4 and bool((steps > 0).all() or (steps < 0).all())
    are_codes = ratio > 100 and len(values) >= 5 and len(set(map(len, first.texts))) == 1
    is_named = has_number_header or (first.is_named_as_label and first.is_distinct)
    is_sure = first.is_padded or is_named or (has_name and (is_scale(values) or are_codes))
    is_label = is_sure or is_scale(values) or ratio > 10 or is_ordered
    name = f"The first column, {quote(first.name)}," if first.name else "The first column"
    if is_label:
        text = f"{name} holds numbers but was used as row labels."
        other = offer("It holds no labels", label_columns=0)
    elif has_text:
        return False
    else:
        text = "The file has no row labels; the rows were numbered."
        other = offer("Use the first column as labels", label_columns=1)
    cells = ((line, first.position) for line in first.lines)
    guesses.tell(text, other, ask=not is_sure and (is_label or has_name), cells=cells)
    return is_label
