"""Actions that say which rows and columns shape the map."""

from pathlib import Path
from typing import BinaryIO, Literal

import pandas as pd
from pydantic import Field

import corrlib

from ..model.analysis import Analysis
from ..model.base import OTHER, SIDES, Labels, Side
from ..model.refusal import Refusal
from ..model.rich_text import listing
from ..model.table_choices import MOST_ADDED_CELLS, Append, Count, Role, TableChoices
from ..studies import Study
from ..studies.drawn_points import labels_in
from .base import Action


def _check_still_there(study: Study, keys: Labels) -> None:
    """An edit just before this one may have renamed or merged the points."""
    if not study.offers("counts"):
        return
    for side, known in zip(SIDES, study.counts().axes, strict=True):
        if gone := [label for label in labels_in(keys, side) if label not in known]:
            raise Refusal(f"The table's {side} no longer include {listing(gone)}. Select again.")


class SetRole(Action):
    """Make points active or supplementary, or leave them out."""

    type: Literal["set_role"]
    keys: Labels
    role: Role

    def apply(self, study: Study) -> Analysis:
        _check_still_there(study, self.keys)
        return study.with_role(self.keys, self.role)


class Subset(Action):
    """Analyse only the selected rows or columns, with the whole table's margins."""

    type: Literal["subset"]
    keys: Labels

    def apply(self, study: Study) -> Analysis:
        _check_still_there(study, self.keys)
        table, choices = study.counts(), study.analysis.table
        for side, labels in zip(SIDES, table.axes, strict=True):
            active = {label for label in labels if choices.role(side, label) == "active"}
            if inside := active.intersection(labels_in(self.keys, side)):
                choices = choices.with_role(side, sorted(active - inside), "outside")
        return study.analysis.but(table=choices)


class Restore(Action):
    """Make all points of one role active again."""

    type: Literal["restore"]
    role: Role

    def apply(self, study: Study) -> Analysis:
        choices = study.analysis.table
        for side in SIDES:
            choices = choices.with_role(side, choices.having(side, self.role), "active")
        return study.analysis.but(table=choices)


class AddPoints(Action):
    """Add a second table's rows, or its columns, as supplementary points, aligned by label."""

    type: Literal["add_points"]
    rows: Labels = Field(min_length=1)
    columns: Labels = Field(min_length=1)
    values: tuple[tuple[Count, ...], ...]
    #: What was guessed in reading the file.
    notices: Labels = ()

    def _aligned(self, table: pd.DataFrame) -> tuple[Side, pd.DataFrame, pd.Index]:
        """The side that gains points, those points one to a line, and the table's labels."""
        if [len(line) for line in self.values] != [len(self.columns)] * len(self.rows):
            raise Refusal("The added points need one number for each label.", 400)
        given = pd.DataFrame(list(self.values), index=list(self.rows), columns=list(self.columns))
        ways: list[tuple[Side, pd.DataFrame, pd.Index]] = [
            ("rows", given, table.columns),
            ("columns", given.T, table.index),
            ("rows", given.T, table.columns),
            ("columns", given, table.index),
        ]
        side, points, known = max(ways, key=lambda way: way[2].isin(way[1].columns).mean())
        if not known.isin(points.columns).any():
            raise Refusal(
                "None of the file's labels match the table's. New rows need the table's "
                f"columns ({listing(table.columns)}), and new columns need its rows."
            )
        return side, points, known

    def apply(self, study: Study) -> Analysis:
        return study.analysis.but(table=self.added_to(study.counts(), study.analysis.table))

    def added_to(self, table: pd.DataFrame, choices: TableChoices) -> TableChoices:
        """The choices that add these points to the table that they give."""
        side, points, known = self._aligned(table)
        across = OTHER[side]
        absent = [
            label
            for label in known.difference(points.columns, sort=False)
            if choices.role(across, label) in ("active", "outside")
        ]
        if absent:
            raise Refusal(f"The file has no counts for {listing(absent)}. {self._unknown(table)}")
        points = points.loc[:, points.columns.isin(known)]
        labels = tuple(points.index)
        values = points.to_numpy().tolist()
        edit = Append(side=side, labels=labels, across=tuple(points.columns), values=values)
        return choices.after(edit).with_role(side, labels, "supplementary")

    def _unknown(self, table: pd.DataFrame) -> str:
        side, points, known = self._aligned(table)
        unknown = points.columns.difference(known, sort=False)
        return f"Not among the table's {OTHER[side]}: {listing(unknown)}." if len(unknown) else ""

    def remark(self, study: Study) -> str:
        table = study.counts()
        side, points, _ = self._aligned(table)
        added = f"Added as supplementary {side}: {listing(points.index)}."
        return " ".join(filter(None, [added, self._unknown(table), *self.notices]))


def read_points(source: Path | BinaryIO) -> AddPoints:
    """The action that adds a file's points."""
    reading = corrlib.read(source, fragment=True)
    if questions := [notice.text for notice in reading.notices if notice.needs_confirmation]:
        raise Refusal(f"The file can be read in more than one way. {questions[0]}")
    if reading.frame.size > MOST_ADDED_CELLS:
        raise Refusal(f"A file of added points can have at most {MOST_ADDED_CELLS:,} cells.")
    return AddPoints(
        type="add_points",
        rows=tuple(reading.frame.index),
        columns=tuple(reading.frame.columns),
        values=reading.frame.to_numpy(dtype=float).tolist(),
        notices=tuple(notice.text for notice in reading.notices),
    )
