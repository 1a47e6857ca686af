"""Sample the columns of a block, and say what each looks like."""

from dataclasses import dataclass

import numpy as np

from ..._core.caching import cached_property
from ..base import role_words
from ..base.arrays import Positions
from ..base.numbers import Floats, Form
from .block import Block

MOST_CODES = 12  # a scale of answers has at most this many codes, and none above it
MISSING_CODES = (-99, -9, -8, -7, -2, -1, 77, 88, 97, 98, 99, 998, 999, 9999)
_SAMPLE_CELLS = 60_000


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
    def codes(self) -> set[float]:
        """Its numbers if they are small, and whole or halves, as answers are; else empty."""
        if any(n > MOST_CODES and n not in MISSING_CODES for n in self.numbers[:10].tolist()):
            return set()  # most columns of counts end here, which saves time in a wide table
        codes = {n for n in set(self.numbers.tolist()) if abs(n) < 3 or n not in MISSING_CODES}
        if not all(abs(code) <= MOST_CODES and code % 0.5 == 0 for code in codes):
            return set()
        if np.isin(self.numbers, list(codes)).sum() <= len(self.numbers) / 2:
            return set()
        return codes | {0} if self.texts.count("") > len(self.texts) / 4 else codes  # blank zeros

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
