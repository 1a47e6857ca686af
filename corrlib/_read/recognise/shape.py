"""Tell a two-way table from long form and from one respondent per line."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..._core.caching import cached_property
from ..base import role_words
from ..base.arrays import Positions
from ..base.guesses import Guesses
from ..base.labels import fill_down_texts
from ..base.numbers import Floats, Form, is_whole
from .block import Block
from .full_crossing import crossed_keys

Kind = Literal["table", "long", "cases"]

MOST_CODES = 12  # a scale of answers has at most this many codes, and none above it
MISSING_CODES = (-99, -9, -8, -7, -2, -1, 77, 88, 97, 98, 99, 998, 999, 9999)
_SAMPLE_CELLS = 60_000
_CHOICES = {
    "table": "Read as a table of counts",
    "long": "Read as row, column, count",
    "cases": "Read as respondents",
}


@dataclass(frozen=True)
class ColumnSample:
    """A column's name, and the texts and numbers on its first lines."""

    position: int
    name: str
    texts: list[str]
    numbers: Floats
    is_numeric: bool
    is_constant: bool

    @cached_property
    def distinct(self) -> int:
        """The number of different texts, blanks aside."""
        return len(set(self.texts) - {""})

    @property
    def repeats(self) -> bool:
        """Whether its texts repeat enough to be categories."""
        return self.distinct <= 0.7 * len(self.texts)

    @property
    def is_remark(self) -> bool:
        """Whether it holds comments, not categories: one text, mostly none, or all different."""
        is_rare = self.texts.count("") > len(self.texts) / 2
        return not self.is_numeric and (self.distinct < 2 or is_rare or not self.repeats)

    @cached_property
    def is_coded(self) -> bool:
        """Whether it holds a few small whole numbers, as answer codes are."""
        codes = self.numbers[~np.isin(self.numbers, MISSING_CODES)]
        common = len(codes) > len(self.numbers) / 2
        return self.is_numeric and common and is_whole(codes) and abs(codes).max() <= MOST_CODES

    @cached_property
    def is_serial(self) -> bool:
        """Whether it numbers the lines."""
        steps = np.diff(self.numbers)
        rising = len(steps) >= 3 and (steps >= 1).all() and np.median(steps) == 1
        return self.is_numeric and bool(rising)

    @property
    def is_identifier(self) -> bool:
        """Whether it is named as an ID and behaves as one."""
        is_named = bool(role_words.IDENTIFIER.search(self.name))
        return is_named and self.distinct > 0.9 * len(self.texts)


@dataclass(frozen=True)
class Shape:
    """The kind of data, and another kind that they could be."""

    kind: Kind
    rival: Kind | None = None
    unsure: bool = False


def sample_columns(block: Block) -> list[ColumnSample]:
    """Sample each column. Lines that look like headers or summaries are left out."""
    grid = block.grid
    columns = block.columns[:300]
    lines = block.lines[1 : max(50, min(2000, _SAMPLE_CELLS // len(columns)))]
    last = lines[10:][-3:]
    summaries = [i for i in last if role_words.STATISTIC.search(grid.text(i, columns[0]))]
    lines = lines[~np.isin(lines, summaries)]
    has_numbers = (grid.forms[np.ix_(lines, columns)] >= Form.DASH).any(axis=1)
    if len(lines) and has_numbers.mean() >= 0.5:
        lines = lines[has_numbers]
    scattered = block.lines[:0:-1][:: len(block.lines) // 20 + 1]
    return [_sample(block, lines, scattered, column) for column in columns]


def _sample(block: Block, lines: Positions, scattered: Positions, column: int) -> ColumnSample:
    grid = block.grid
    texts = grid.texts(lines, column)
    forms = grid.forms[lines, column]
    values = grid.words.values[grid.codes[lines, column]]
    return ColumnSample(
        position=int(column),
        name=grid.text(block.lines[0], column),
        texts=texts,
        numbers=values[forms >= Form.PLAIN],
        is_numeric=bool((forms >= Form.DASH).sum() >= (forms == Form.TEXT).sum()),
        is_constant=len(set(texts)) == 1 and set(grid.texts(scattered, column)) == {texts[0]},
    )


def choose_kind(block: Block, columns: list[ColumnSample], guesses: Guesses) -> Kind:
    """Decide what shape the data have, and say so where another is conceivable."""
    if kind := guesses.given.get("kind"):
        guesses.used["kind"] = kind
        return kind
    filled = [column for column in columns if column.distinct]
    if guesses.given.get("fragment"):
        shape = _guess_fragment(filled)
    else:
        shape = _guess_long(filled) or _guess_table_or_cases(block, filled)
    guesses.used["kind"] = shape.kind
    if shape.rival:
        text = {
            "table": "The numbers were read as counts in a table, not as respondents' answers.",
            "long": "Each line was read as one cell of a table.",
            "cases": "Each line was read as one respondent, and its numbers as answers.",
        }[shape.kind]
        codes = [c.numbers for c in filled if c.is_coded and not c.is_serial]
        if shape.kind == "cases" and codes:
            low, high = min(map(min, codes)), max(map(max, codes))
            text = (
                f"The values {low:g} to {high:g} were read as answer codes, one respondent per "
                "line, not as counts."
            )
        rival = guesses.offer_afresh(_CHOICES[shape.rival], kind=shape.rival)
        guesses.tell(text, rival, ask=shape.unsure)
    return shape.kind


def long_columns(
    columns: list[ColumnSample], count_column: int | None = None
) -> list[ColumnSample]:
    """The row, column and count columns of long form; empty if there are no such three."""
    columns = [column for column in columns if column.distinct]
    if len(columns) > 3 and columns[0].is_serial:
        columns = columns[1:]
    numeric = [column for column in columns if column.is_numeric]
    named = [column for column in numeric if role_words.COUNT.search(column.name)]
    if count_column is not None:
        named = numeric = [column for column in columns if column.position == count_column]
    if not numeric:
        return []
    count = (named or numeric)[-1]
    keys = [column for column in columns if column is not count]
    if len(keys) > 2 and len(named) == 1:
        keys = [key for key in keys if not key.is_numeric or key.position < count.position]
        keys = keys[:2] + [key for key in keys[2:] if not key.is_remark]
    return [*keys, count] if len(keys) == 2 else _find_among_extras(columns, count_column)


def _find_among_extras(columns: list[ColumnSample], count_column: int | None) -> list[ColumnSample]:
    """Find the three columns of long form among constants, codes beside labels, and flags."""
    varied = [column for column in columns if not column.is_constant]
    numeric = [column for column in varied if column.is_numeric]
    named = [column for column in numeric if role_words.AMOUNT.search(column.name)]
    if count_column is not None:
        named = [column for column in varied if column.position == count_column]
    # Several columns of numbers that nothing singles out are a table with two columns of labels.
    counts = named or [column for column in numeric if not column.repeats]
    changes_later = any(c.distinct < 2 and all(c.texts) for c in varied)
    if len(counts) != 1 or counts[0].is_identifier or changes_later:
        return []
    others = [c for c in varied if c is not counts[0] and c.texts.count("") < len(c.texts) / 2]
    # Of a code and its label, the label has more letters.
    others.sort(key=lambda column: -sum(map(str.isalpha, "".join(column.texts[:50]))))
    keys = crossed_keys({column.position: column.texts for column in others})
    return [c for c in columns if c.position in keys] + counts if len(keys) == 2 else []


def _guess_fragment(columns: list[ColumnSample]) -> Shape:
    """Guess the shape of points to add to a table. They are never respondents."""
    if shape := _guess_long(columns):
        return shape if shape.kind == "long" else Shape("long")
    if found := long_columns(columns):
        *keys, count = found
        is_one_point = len(count.texts) > 1 and any(key.distinct == 1 for key in keys)
        is_named = bool(role_words.COUNT.search(count.name))
        if not any(key.is_numeric for key in keys) and (is_one_point or is_named):
            return Shape("long")
    return Shape("table")


def _guess_long(columns: list[ColumnSample]) -> Shape | None:
    """Return a shape if the columns could be long form, and None if they could not."""
    if not (found := long_columns(columns)):
        return None
    first, second, count = found
    size = len(count.texts)
    pairs = len(set(zip(fill_down_texts(first.texts), second.texts, strict=True)))
    named = bool(role_words.COUNT.search(count.name))
    both_text = not first.is_numeric and not second.is_numeric
    # A sorted file can show each value of one key only once in a sample.
    fewest, most = sorted([first.distinct, second.distinct])
    crossed = most < size or (size > 1000 and fewest <= 3 and not second.is_numeric)
    is_index = count.is_serial and not named and (size >= 10 or count.position < first.position)
    if is_index or count.is_identifier or first.is_identifier or first.is_serial:
        return None
    if not crossed or not (first.repeats or second.repeats):
        return None
    if named and not any(role_words.COUNT.search(key.name) for key in (first, second)):
        used = {column.position for column in found}
        unused = [c for c in columns if c.is_numeric and not (c.is_constant or c.position in used)]
        return Shape("long", "table", unsure=True) if len(unused) > 2 else Shape("long")
    if role_words.WEIGHT.search(count.name) and pairs < size:
        return None
    if pairs < 0.75 * size:
        unsure = count.position > second.position and not count.is_coded
        return Shape("cases", "long", unsure) if both_text else None
    if both_text or (pairs == size == first.distinct * second.distinct):
        return Shape("long")
    if pairs == size and first.repeats and (second.repeats or size > 1000):
        return Shape("long", "table", unsure=True)
    return None


def _guess_table_or_cases(block: Block, columns: list[ColumnSample]) -> Shape:
    if not columns:
        return Shape("table")
    size = len(columns[0].texts)
    labels = _label_columns(columns)
    rest = columns[len(labels) :]
    numeric = [c for c in rest if c.is_numeric and not role_words.WEIGHT.search(c.name)]
    questions = [c for c in rest if not c.is_numeric and c.repeats and not c.is_constant]
    coded = [c for c in numeric if c.is_coded]
    has_id = any(column.is_identifier for column in labels)
    if len(block.grid.orders) >= 2 and (len(numeric) < 2 or len(questions) >= 2):
        return Shape("cases")
    if len(numeric) < 2:
        few = not questions and len(labels) < 2 and any(c.is_numeric for c in rest)
        return Shape("table" if few else "cases")
    if len(questions) >= 2 and (not labels or has_id or 2 * len(questions) >= len(numeric)):
        are_whole = all(is_whole(c.numbers) for c in numeric)
        mostly_numbers = are_whole and len(numeric) - len(coded) > len(questions)
        if size < 12 and labels and not has_id:
            return Shape("table", "cases", unsure=True)
        return Shape("cases", "table", unsure=True) if mostly_numbers else Shape("cases")
    if len(coded) == len(numeric):
        return _codes_or_counts(coded, labels, size, has_questions=bool(questions))
    # Counts come on one scale. Codes or fractions next to other numbers are variables.
    scales = {
        (is_whole(c.numbers), c.is_coded and c.distinct <= 7 and c.numbers.min() > 0)
        for c in numeric
    }
    anonymous = not labels or labels[0].is_serial or has_id
    measured = bool(questions) and (True, False) not in scales
    if size >= 20 and (len(scales) > 1 or measured) and anonymous:
        return Shape("cases", "table", unsure=not has_id)
    answers = sum(c.numbers.min() > 0 and c.distinct <= 7 for c in coded)
    # Labels with blank lines between them only seem to repeat.
    has_answers = any(c.distinct < size - c.texts.count("") for c in questions)
    doubtful = has_id or (size >= 20 and answers >= 2)
    doubtful |= has_answers and not labels and size >= 12
    doubtful |= size >= 20 and len(questions) + len(scales) > 2
    return Shape("table", "cases", unsure=True) if doubtful else Shape("table")


def _codes_or_counts(
    coded: list[ColumnSample], labels: list[ColumnSample], size: int, *, has_questions: bool
) -> Shape:
    """Decide whether small whole numbers are answers on a scale or counts of rare things."""
    values = np.concatenate([column.numbers for column in coded])
    has_id = any(column.is_identifier for column in labels)
    has_names = bool(labels) and not labels[0].is_numeric and not has_id
    zeros = 1 - np.count_nonzero(values) / (size * len(coded))
    if size < 10 and not has_id:
        return Shape("table")
    if (values != 0).all() and zeros < 0.3:
        if has_names and size < 30:
            return Shape("table", "cases", unsure=True)
        return Shape("cases", "table", unsure=has_names or (size < 20 and not has_id))
    # Scales that start at 0 use it about as often as other answers; rare counts are mostly 0.
    is_sparse = zeros >= 0.35
    if has_names:
        return Shape("table", "cases", unsure=size >= 30 and not is_sparse and values.max() > 1)
    is_table = is_sparse and values.max() > 1 and not has_questions
    if is_table or (labels and not has_id and size < 30):
        return Shape("table", "cases", unsure=True)
    return Shape("cases", "table", unsure=True)


def _label_columns(columns: list[ColumnSample]) -> list[ColumnSample]:
    """The leading columns that together name each line."""
    first, size = columns[0], len(columns[0].texts)
    if first.is_numeric:
        is_varied = not first.repeats and not first.is_coded
        return [first] if first.is_serial or first.is_identifier or is_varied else []
    for count in range(1, min(4, len(columns))):
        leading = columns[:count]
        if leading[-1].is_numeric:
            break
        outer = (fill_down_texts(column.texts) for column in leading[:-1])
        distinct = len(set(zip(*outer, leading[-1].texts, strict=True)))
        if distinct > (0.7 if count == 1 else 0.95) * size:
            return leading
    return []
