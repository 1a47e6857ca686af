"""The rows or the columns of a table that is being cleaned up."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import compress

import numpy as np

from . import hints
from .guesses import Axis, Cell, Guesses, offer
from .limits import enforce
from .numbers import Flags, Positions
from .shape import filled_down
from .wording import agree, column_letters, listing, named, quote


@dataclass(eq=False)
class Side:
    """Labels and positions along one side, and which of them are still in the table.

    Attributes
    ----------
    levels
        The label cells as typed, outermost level first.
    positions
        The numbers by which `keep_rows` and the like refer to each.
    anchor
        The file's line or column that holds the innermost labels.
    runs_down
        The positions are lines of the file, and the anchor is a column.
    """

    axis: Axis
    levels: list[list[str]]
    positions: Positions
    anchor: int
    runs_down: bool
    name: str | None = None
    alive: Flags = field(init=False)

    def __post_init__(self) -> None:
        self.alive = np.ones(len(self.positions), dtype=bool)

    @cached_property
    def typed(self) -> list[str]:
        """Each label from its own cells alone."""
        return _joined(self.levels) if self.levels else [""] * len(self.positions)

    @cached_property
    def spanned(self) -> list[list[str]]:
        """The levels, with outer labels repeated over the blanks that they span."""
        return [*map(filled_down, self.levels[:-1]), *self.levels[-1:]]

    def label(self, index: int) -> str:
        """A name for messages."""
        return self.typed[index] or f"{self.axis[0].upper()}{index + 1}"

    def describe(self, indices: Iterable[int]) -> str:
        """Such as "Rows 'a' and 'b'"."""
        return named(self.axis, [self.label(index) for index in indices])

    def cells(self, indices: Iterable[int]) -> Iterator[Cell]:
        """The cells that hold some labels."""
        for index in indices:
            position = int(self.positions[index])
            yield (position, self.anchor) if self.runs_down else (self.anchor, position)

    def open_to_guessing(self, guesses: Guesses) -> Flags:
        """Those still in the table that the user has not asked to keep."""
        return self.alive & ~np.isin(self.positions, guesses.kept(self.axis))

    def leave_out(
        self,
        indices: Positions,
        one: str,
        many: str,
        guesses: Guesses,
        *,
        ask: bool = False,
        cells: Iterable[Cell] = (),
    ) -> None:
        """Drop some, saying what `one` or `many` of them are and how to get them back."""
        if len(indices):
            self.alive[indices] = False
            guesses.tell(
                f"{self.describe(indices)} {agree(len(indices), one, many)}",
                guesses.decide(self.axis, self.positions[indices], keep=False),
                ask=ask,
                cells=[*cells, *self.cells(indices[:200])],
            )

    def leave_out_as_asked(self, guesses: Guesses) -> None:
        """Apply `drop_rows` or `drop_columns`."""
        asked = np.isin(self.positions, guesses.dropped(self.axis))
        indices = np.flatnonzero(asked & self.open_to_guessing(guesses))
        self.leave_out(indices, "was left out.", "were left out.", guesses)

    def final_labels(self, guesses: Guesses) -> list[str]:
        """One label for each that is left. An outer level that never varies names the side."""
        kept = np.flatnonzero(self.alive)
        levels = self.spanned
        if len(kept) < len(self.alive):
            levels = [list(compress(level, self.alive.tolist())) for level in levels]
        varied = [level for level in levels if level.count(level[0]) < len(level)] or levels[-1:]
        for level in levels[:-1]:
            if level[0] and len(set(level)) == 1:
                self.name = level[0]
        if self.name and hints.PIVOT_CAPTION.search(self.name):
            self.name = None
        labels = _joined(varied) if varied else [""] * len(kept)
        longest = max(labels, key=len)
        enforce(guesses.limits, "max_label_length", len(longest), f"It starts {quote(longest)}.")
        unnamed = [] if all(labels) else [i for i, label in enumerate(labels) if not label]
        for i in unnamed:
            labels[i] = f"{self.axis[0].upper()}{kept[i] + 1}"
        if unnamed and self.levels:
            indices = [kept[i] for i in unnamed]
            guesses.tell(
                f"{self.describe(indices)} had no label and "
                f"{agree(len(unnamed), 'was', 'were')} numbered.",
                guesses.decide(self.axis, self.positions[indices], keep=True),
                cells=self.cells(indices),
            )
        return labels

    def tell_duplicates(self, labels: list[str], guesses: Guesses) -> list[list[int]]:
        """Report repeated labels. Return the groups to add up, if the user wants that."""
        groups: dict[str, list[int]] = defaultdict(list)
        for index, label in enumerate(labels):
            groups[label].append(index)
        repeated = [label for label, group in groups.items() if len(group) > 1]
        kept = np.flatnonzero(self.alive)
        first = self.positions[kept[groups[repeated[0]]]]
        places = [str(p + 1) if self.runs_down else column_letters(p) for p in first[:6]]
        add = guesses.given.get("duplicates") == "sum"
        guesses.used["duplicates"] = "sum" if add else "keep"
        guesses.tell(
            f"{named(f'{self.axis} label', repeated)} "
            f"{agree(len(repeated), 'appears', 'appear')} more than once "
            f"({'lines' if self.runs_down else 'columns'} {listing(places, len(first))}); the "
            f"{self.axis}s were {'added up' if add else 'kept apart'}.",
            offer("Keep them apart", duplicates="keep")
            if add
            else offer("Add them up", duplicates="sum"),
            cells=self.cells(kept[i] for label in repeated for i in groups[label]),
        )
        return list(groups.values()) if add else []


def _joined(levels: list[list[str]]) -> list[str]:
    if len(levels) == 1:
        return list(levels[0])
    return [" / ".join(dict.fromkeys(filter(None, parts))) for parts in zip(*levels, strict=True)]
