"""Actions that change the table."""

from typing import Literal

from pydantic import Field

from ..model.analysis import Analysis
from ..model.base import OTHER, SIDES, Label, Labels, Side
from ..model.refusal import Refusal
from ..model.rich_text import listing
from ..model.row_variables import described_side, differing, edited_variables
from ..model.table_choices import Count, Edit, Merge, Name, SetCount, TableChoices, Transpose
from ..studies import Study
from ..studies.drawn_points import labels_in
from .base import Action

_NAME_LENGTH = 60


def _table_choices(study: Study) -> TableChoices:
    if not study.offers("counts"):
        raise Refusal("This applies to a table, not to a survey.")
    return study.analysis.table


def _edited(study: Study, edit: Edit) -> Analysis:
    """The analysis with one more edit."""
    return study.analysis.but(table=_table_choices(study).after(edit))


def _cell_now(study: Study, cell: SetCount) -> SetCount:
    """The cell that the user typed in, although a renaming or a transposing arrived first."""
    edits = _table_choices(study).edits
    rows, columns = study.counts().axes
    candidates = [cell]
    match edits[-1] if edits else None:
        case Merge(labels=[old], side=side, name=new):
            field = "row" if side == "rows" else "column"
            if getattr(cell, field) == old:
                candidates.append(cell.but(**{field: new}))
        case _:
            candidates.append(cell.but(row=cell.column, column=cell.row))
    for candidate in candidates:
        if candidate.row in rows and candidate.column in columns:
            return candidate
    missing = f"column called “{cell.column}”" if cell.row in rows else f"row called “{cell.row}”"
    raise Refusal(f"The table has no {missing}, so {cell.value:,.12g} was not saved.")


class EditCount(Action):
    """Type another number into a cell."""

    type: Literal["edit_count"]
    row: Label
    column: Label
    value: Count

    def apply(self, study: Study) -> Analysis:
        cell = SetCount(row=self.row, column=self.column, value=self.value)
        return _edited(study, _cell_now(study, cell))


class PasteCounts(Action):
    """Put a block of numbers into the table, as one step to undo."""

    type: Literal["paste_counts"]
    cells: tuple[SetCount, ...] = Field(min_length=1)

    def apply(self, study: Study) -> Analysis:
        cells = [_cell_now(study, cell) for cell in self.cells]
        return study.analysis.but(table=_table_choices(study).adding(*cells))


class Rename(Action):
    """Give a row or a column another label."""

    type: Literal["rename"]
    side: Side
    label: Label
    name: Name

    keeps_moves = True

    def apply(self, study: Study) -> Analysis:
        if self.name == self.label:
            return study.analysis
        moves = [
            move.but(points={self._renamed(label): to for label, to in move.points.items()})
            if move.side == self.side
            else move
            for move in study.analysis.moves
        ]
        edit = Merge(side=self.side, labels=(self.label,), name=self.name)
        return _edited(study, edit).but(moves=moves)

    def _renamed(self, label: str) -> str:
        return self.name if label == self.label else label


class MergePoints(Action):
    """Add several rows, or several columns, together."""

    type: Literal["merge"]
    keys: Labels
    name: Name | None = None

    def apply(self, study: Study) -> Analysis:
        sets = {side: labels for side in SIDES if (labels := labels_in(self.keys, side))}
        if len(sets) != 1 or len(set(self.keys)) < 2:
            raise Refusal("Select two or more rows, or two or more columns, to merge.")
        [(side, labels)] = sets.items()
        joined = " + ".join(labels)
        name = joined if len(joined) <= _NAME_LENGTH else f"{labels[0]} + {len(labels) - 1} more"
        return _edited(study, Merge(side=side, labels=tuple(labels), name=self.name or name))

    def remark(self, study: Study) -> str:
        edits = study.analysis.table.edits
        variables = edited_variables(study.dataset, edits)
        side = described_side(edits)
        if lost := differing(variables, labels_in(self.keys, side)):
            return f"These {side} differ in {listing(lost)}, so their sum has no value there."
        return ""


class TransposeTable(Action):
    """Swap rows and columns."""

    type: Literal["transpose"]

    def apply(self, study: Study) -> Analysis:
        table, clusters = study.analysis.table, study.analysis.clusters
        following = clusters.but(side=clusters.side and OTHER[clusters.side])
        analysis = _edited(study, Transpose()).but(clusters=following)
        if study.dataset.kind == "table":
            return analysis
        # The choices of Rows and Columns above the table must stay true.
        return analysis.but(table=table.crossed_the_other_way())

    def remark(self, study: Study) -> str:
        variables = study.row_variables()
        if variables.empty:
            return ""
        names = listing(variables.columns)
        return f"What describes the rows is put aside until you swap back: {names}."


class DiscardEdits(Action):
    """Go back to the table as it was read."""

    type: Literal["discard_edits"]

    def apply(self, study: Study) -> Analysis:
        return study.analysis.but(table=study.analysis.table.unedited(study.dataset))
