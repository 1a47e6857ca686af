"""The record of one reading: what the user fixed, what was guessed, and what to tell them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Literal, cast

import pandas as pd

from ..._core.caching import cached_property
from ..._core.messages import Alternative, DataError, Notice
from .limits import Limits
from .memory_budget import Budget
from .options import Options, Role, Roles

Axis = Literal["row", "column"]
Cell = tuple[int, int]

MAX_MARKED_CELLS = 200


@dataclass
class Guesses:
    """The state that every step of a reading receives.

    `given` has the user's overrides, which always win. `used` collects the settings that the steps
    applied, under the same names. `notices` collects what the user is told, and `roles` the name,
    role and reason of each column, by its position in the file.
    """

    given: Options
    limits: Limits
    is_preview: bool = False  # a preview shows faulty text instead of refusing it
    used: dict[str, object] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)
    roles: dict[int, tuple[str, Role, str]] = field(default_factory=dict)
    file_size: int = 0

    @property
    def budget(self) -> Budget:
        """The memory that this file may take."""
        return Budget(self.limits, self.file_size)

    def tell(
        self, text: str, *alternatives: Alternative, ask: bool = False, cells: Iterable[Cell] = ()
    ) -> None:
        """Add a notice; with `ask`, one that needs confirmation."""
        marked = tuple((int(i), int(j)) for i, j in islice(cells, MAX_MARKED_CELLS))
        self.notices.append(
            Notice(text=text, needs_confirmation=bool(ask), cells=marked, alternatives=alternatives)
        )

    def questions_first(self) -> tuple[Notice, ...]:
        """Sort the notices: questions, then rows and columns that were left out, then the rest."""

        def rank(notice: Notice) -> tuple[bool, bool]:
            options = {name for other in notice.alternatives for name in other.options}
            return not notice.needs_confirmation, options.isdisjoint(
                {"keep_rows", "keep_columns", "roles"}
            )

        return tuple(sorted(self.notices, key=rank))

    def in_effect(self) -> dict[str, object]:
        """The settings given and guessed."""
        return {**self.given, **self.used}

    def kept(self, axis: Axis) -> Sequence[int]:
        """The positions that the user wants analysed, whatever they look like."""
        if axis == "row":
            return self.given.get("keep_rows", ())
        return self.given.get("keep_columns", ())

    def dropped(self, axis: Axis) -> Sequence[int]:
        """The positions that the user wants left out."""
        if axis == "row":
            return self.given.get("drop_rows", ())
        return self.given.get("drop_columns", ())

    def decide(self, axis: Axis, positions: Iterable[int], *, keep: bool) -> Alternative:
        """Record that rows or columns were kept or left out, and return the way to reverse it."""
        chosen = {int(position) for position in positions}
        done, undo = f"keep_{axis}s", f"drop_{axis}s"
        same, opposite = self.kept(axis), self.dropped(axis)
        if not keep:
            done, undo, same, opposite = undo, done, opposite, same
        earlier = self.used.get(done)
        self.used[done] = sorted(chosen.union(same, earlier if isinstance(earlier, list) else ()))
        options = {undo: sorted(chosen.union(opposite))}
        if chosen.intersection(same):
            options[done] = sorted(set(same) - chosen)
        if len(chosen) == 1:
            label = "Leave it out" if keep else f"Keep it as a {axis}"
        else:
            label = "Leave them out" if keep else f"Keep them as {axis}s"
        return Alternative(label=label, options=options)

    @cached_property
    def _given_roles(self) -> dict[str | int, Role]:
        return {c: role for role, columns in self.given.get("roles", {}).items() for c in columns}

    def given_role(self, position: int, name: str = "") -> Role | None:
        """The role that the user gave a column. One given by position wins over one by header."""
        return self._given_roles.get(position) or self._given_roles.get(name)

    def given_roles(self, names: Mapping[int, str]) -> dict[int, Role]:
        """The roles given to some columns, by position. Refuses a column that is not there."""
        known = {*names, *names.values()} if self._given_roles else set()
        for column, role in self._given_roles.items():
            if column not in known:
                raise DataError(f"The data have no column {repr(column)[:60]} to be the {role}.")
        found = ((j, self.given_role(j, name)) for j, name in names.items() if known)
        return {j: role for j, role in found if role}

    def assign(self, position: int, name: str, role: Role, reason: str) -> None:
        """Record a column's role. The reason is a sentence, such as "It holds years."."""
        is_given = self.given_role(position, name) == role
        self.roles[int(position)] = name, role, "You chose this role." if is_given else reason

    def settle(self, role: Role, positions: Iterable[int]) -> None:
        """Put a role that was asked about among the options in effect, which then answer it."""
        so_far = cast(Roles, self.in_effect().get("roles", {}))
        self.used["roles"] = self._with_role(so_far, role, positions)

    def offer_role(self, label: str, role: Role, positions: Iterable[int]) -> Alternative:
        """Make an alternative that gives columns a role, and keeps the other roles given."""
        return offer(label, roles=self._with_role(self.given.get("roles", {}), role, positions))

    def _with_role(self, roles: Roles, role: Role, positions: Iterable[int]) -> Roles:
        chosen = {int(position) for position in positions}
        merged = {r: [c for c in columns if c not in chosen] for r, columns in roles.items()}
        merged[role] = [*merged.get(role, ()), *sorted(chosen)]
        return {r: columns for r, columns in merged.items() if columns}

    def role_table(self) -> pd.DataFrame:
        """The roles recorded, as `Reading.roles` has them."""
        positions = sorted(self.roles)
        lines = [self.roles[position] for position in positions]
        return pd.DataFrame(lines, index=positions, columns=["name", "role", "reason"])

    def offer_afresh(self, label: str, **options: object) -> Alternative:
        """Make an alternative that reads other data, and withdraws the overrides for the old."""
        stale = self.given.keys() - {"sheet", "encoding", "separator"}
        return offer(label, **(dict.fromkeys(sorted(stale)) | options))


def offer(label: str, **options: object) -> Alternative:
    """Make an alternative to a guess, from its button's label and the overrides that it sets."""
    return Alternative(label=label, options=options)
