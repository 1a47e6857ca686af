"""A table's columns, with the facts that several signs need."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from ..._core.caching import cached_property
from ..base import role_words as words
from ..base.numbers import Flags, Floats

NUMBERED = re.compile(r"(?<!m)\d")
WHOLES = [1, 2, 100, 200]  # with a total among them, shares add up to twice the whole


@dataclass(eq=False)
class Columns:
    """The names and numbers of a table's columns. `values[j]` is column j, NaN where it has none.

    `unsummed` are the indices of those that a row of totals passes over, and `enclosed` of those
    that a column of text cuts off from the rest.
    """

    names: list[str]
    values: Floats
    is_percent: bool = False
    unsummed: Sequence[int] = ()
    enclosed: Sequence[int] = ()
    _matches: dict[re.Pattern[str], Flags] = field(default_factory=dict, init=False)

    def named(self, hint: re.Pattern[str]) -> Flags:
        """Those whose name matches."""
        if hint not in self._matches:
            self._matches[hint] = words.found_in(hint, self.names)
        return self._matches[hint].copy()

    @cached_property
    def cells(self) -> Floats:
        """The values, with zero where there is none."""
        return np.nan_to_num(self.values)

    @cached_property
    def is_sum(self) -> Flags:
        """Those that are the sum of all the others."""
        return np.asarray(np.isclose(2 * self.cells, self.cells.sum(axis=0)).all(axis=1))

    @cached_property
    def is_total(self) -> Flags:
        """Those that look like totals, and so are no measure for the others."""
        return self.named(words.TOTAL) | (self.is_sum & (len(self.names) > 2))

    @cached_property
    def fractions(self) -> Floats:
        """The share of each one's values, zeros aside, that are not whole."""
        filled = np.maximum(np.count_nonzero(self.cells, axis=1), 1)
        return np.asarray((self.cells != np.floor(self.cells)).sum(axis=1) / filled)

    @cached_property
    def are_profiles(self) -> bool:
        """Whether each adds up to 1 or 100."""
        sums = self.cells.sum(axis=1)[:, None]
        return bool(np.isclose(sums, WHOLES, rtol=0.02).all(axis=0).any())

    @cached_property
    def is_named_apart(self) -> Flags:
        """Those whose name could be that of a row variable."""
        hints = words.MEASURE, words.MAYBE_MEASURE, words.ELEMENT, words.UNIT, words.GROUP
        return np.asarray(
            np.any([self.named(hint) for hint in hints], axis=0) & ~self.named(NUMBERED)
        )

    @cached_property
    def _outer(self) -> list[tuple[int, Floats, Floats]]:
        """Each column near an edge, where extras are put: index, values, and the counts."""
        is_plain = ~self.is_total & ~self.is_named_apart
        is_plain = is_plain if is_plain.sum() > 2 else ~self.is_total
        places, ahead = np.arange(len(is_plain)), np.cumsum(is_plain)
        is_near = (ahead <= 3) & (places < 15) | (ahead[-1] - ahead < 3) & (places[::-1] < 15)
        found = []
        for j in np.flatnonzero(is_near).tolist():
            is_known = ~np.isnan(self.values[j])
            others = self.cells[is_plain & (places != j)].compress(is_known, axis=1)
            if len(others) >= 2 and is_known.sum() >= 2 and is_known.mean() > 0.5:
                found.append((j, self.values[j, is_known], others))
        return found

    def near_edges(self, test: Callable[[Floats, Floats], object]) -> Flags:
        """Test each column near an edge against the counts."""
        found = np.zeros(len(self.names), dtype=bool)
        for j, column, others in self._outer:
            found[j] = bool(test(column, others))
        return found
