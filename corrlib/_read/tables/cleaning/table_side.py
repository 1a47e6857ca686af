"""The rows or the columns of a table that is being cleaned up."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ...._core.caching import cached_property
from ...base import role_words
from ...base.arrays import Positions
from ...base.guesses import Axis, Cell, Guesses, offer
from ...base.labels import are_blank, fill_down, join_levels, varies
from ...base.limits import enforce_label
from ...base.numbers import Flags
from ...base.options import Role
from ...base.wording import agree, column_letters, listing, named


@dataclass(eq=False)
class Side:
    """Labels and positions along one side, and which of them are still in the table.

    Attributes
    ----------
    levels
        The label cells as typed, outermost level first.
    positions
        The position in the file of each row or column, as `keep_rows` and the like give it.
    anchor
        The file's line or column that holds the innermost labels.
    runs_down
        The positions are lines of the file, and the anchor is a column.
    alive
        Which rows or columns have not been left out.
    is_fixed
        Those whose role the user gave.
    roles
        The role and reason of those that are not plainly counts, by index.
    """

    axis: Axis
    levels: list[pa.Array]
    positions: Positions
    anchor: int
    runs_down: bool
    name: str | None = None
    alive: Flags = field(init=False)
    is_fixed: Flags = field(init=False)
    is_supplementary: Flags = field(init=False)
    roles: dict[int, tuple[Role, str]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.alive = np.ones(len(self.positions), dtype=bool)
        self.is_fixed, self.is_supplementary = np.zeros((2, len(self.positions)), dtype=bool)

    @cached_property
    def typed(self) -> list[str]:
        """The labels as typed, without filling in merged cells. Slow on a very long side."""
        return self.typed_at(np.arange(len(self.positions)))

    def typed_at(self, indices: Positions, *, innermost: bool = False) -> list[str]:
        """Some of the labels, or only their innermost parts."""
        levels = [level.take(indices) for level in self.levels[-1 if innermost else 0 :]]
        return list(join_levels(levels).to_pylist()) if levels else [""] * len(indices)

    def label(self, index: int) -> str:
        """A name for messages."""
        return self.typed_at(np.array([index]))[0] or self._numbered(index)

    def _numbered(self, index: int) -> str:
        return f"{self.axis[0].upper()}{index + 1}"

    def describe(self, indices: Positions) -> str:
        """Such as "Rows 'a' and 'b'"."""
        labels = dict.fromkeys(self.label(index) for index in indices[:6])
        return named(self.axis, list(labels), len(indices))

    def cells(self, indices: Iterable[int]) -> Iterator[Cell]:
        """The cells that hold some labels."""
        for index in indices:
            position = int(self.positions[index])
            yield (position, self.anchor) if self.runs_down else (self.anchor, position)

    def open_to_guessing(self, guesses: Guesses) -> Flags:
        """Mark those that are still in the table and that the user has not asked to keep."""
        return self.alive & ~self.is_fixed & ~np.isin(self.positions, guesses.kept(self.axis))

    def leave_out(
        self,
        indices: Positions,
        one: str,
        many: str,
        guesses: Guesses,
        *,
        ask: bool = False,
        cells: Iterable[Cell] = (),
        role: Role = "ignored",
    ) -> None:
        """Leave some out, with a notice. `one` and `many` end its sentence: singular and plural."""
        if len(indices):
            self.alive[indices] = False
            self.roles |= dict.fromkeys(indices.tolist(), (role, f"It {one}"))
            guesses.tell(
                f"{self.describe(indices)} {agree(len(indices), one, many)}",
                guesses.decide(self.axis, self.positions[indices], keep=False),
                ask=ask,
                cells=[*cells, *self.cells(indices[:200])],
            )

    def keep(self, indices: Positions, one: str, many: str, guesses: Guesses, *, ask: bool) -> None:
        """Keep some that are in doubt, with a notice that offers to leave them out."""
        if len(indices):
            guesses.tell(
                f"{self.describe(indices)} {agree(len(indices), one, many)}",
                guesses.decide(self.axis, self.positions[indices], keep=True),
                ask=ask,
                cells=self.cells(indices[:200]),
            )

    def leave_out_as_asked(self, guesses: Guesses) -> None:
        """Apply `drop_rows` or `drop_columns`."""
        asked = np.isin(self.positions, guesses.dropped(self.axis))
        indices = np.flatnonzero(asked & self.open_to_guessing(guesses))
        self.leave_out(indices, "was left out.", "were left out.", guesses)
        for index in indices[role_words.found_in(role_words.TOTAL, self.typed_at(indices))]:
            self.roles[index] = "total", "It is called a total, and was left out."

    def final_labels(self, guesses: Guesses) -> pa.Array:
        """One label for each that is left. An outer level that never varies names the side."""
        kept = np.flatnonzero(self.alive)
        if not self.levels:
            return pa.array(map(self._numbered, kept.tolist()), pa.string())
        levels = [*map(fill_down, self.levels[:-1]), self.levels[-1]]
        if len(kept) < len(self.alive):
            if self._have_lost_their_labels(kept):
                levels[-1] = fill_down(levels[-1])
            levels = [level.take(kept) for level in levels]
        for level in levels[:-1]:
            if not varies(level):
                self.name = level[0].as_py() or self.name
        if self.name and role_words.PIVOT_CAPTION.search(self.name):
            self.name = None
        labels = join_levels(list(filter(varies, levels)) or levels[-1:])
        if pc.max(pc.binary_length(labels)).as_py() > guesses.limits.max_label_length:
            at = int(pc.utf8_length(labels).to_numpy().argmax())
            enforce_label(guesses.limits, labels[at].as_py(), self.cells([kept[at]]))
        unnamed = are_blank(labels)
        if len(indices := kept[unnamed]):
            numbers = pa.array(map(self._numbered, indices.tolist()), pa.string())
            labels = pc.replace_with_mask(labels, unnamed, numbers)
            guesses.tell(
                f"{self.describe(indices)} had no label and "
                f"{agree(len(indices), 'was', 'were')} numbered.",
                guesses.decide(self.axis, self.positions[indices], keep=True),
                cells=self.cells(indices),
            )
        return labels

    def _have_lost_their_labels(self, kept: Positions) -> bool:
        """Whether each label spans a percentage, which was left out, and then its count."""
        blank = are_blank(self.levels[-1])
        return bool(kept[0] and blank[kept].all() and not blank[kept - 1].any())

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
        keep_apart = offer("Keep them apart", duplicates="keep")
        guesses.tell(
            f"{named(f'{self.axis} label', repeated)} "
            f"{agree(len(repeated), 'appears', 'appear')} more than once "
            f"({'lines' if self.runs_down else 'columns'} {listing(places, len(first))}); the "
            f"{self.axis}s were {'added up' if add else 'kept apart'}.",
            keep_apart if add else offer("Add them up", duplicates="sum"),
            cells=self.cells(kept[i] for label in repeated for i in groups[label]),
        )
        return list(groups.values()) if add else []
