"""Simple correspondence analysis of a two-way table, as the page shows it."""

from collections.abc import Iterable, Sequence

import numpy as np

import corrlib
from corrlib._core.weights import expansion_notices
from corrlib._figures.chart import Chart

from ...model.analysis import Analysis
from ...model.base import SIDES, Choices, Side
from ...model.controls import choice, switch
from ...model.drawing import Message
from ...model.rich_text import Paragraph, Phrase, listing, paragraph
from ...model.state import View
from ...model.table_choices import Role, crosstab_choices
from ..details import Details
from ..drawn_points import Positions, labels_in
from ..links import Reduction
from ..python_code import ScriptStart
from ..sheets import Sheet, Wish
from ..weights import weight_kind_choices, weight_kind_control, weight_sums
from .base import TableBase
from .details import describe_points
from .link import table_for_link
from .notes import table_notes
from .reference import reference_choices, reference_offer
from .script import table_script
from .sheets import table_sheet
from .symmetry import symmetry_figure


class TableStudy(TableBase):
    """Rows and columns, from a table or from two variables of a survey."""

    title = "Two, crossed"
    features = frozenset({"counts", "ranking", "join", "stretch", "random_tables", "influence"})
    controls = (
        choice("Rows", "table.crosstab.rows", when="table"),
        choice("Columns", "table.crosstab.columns", when="table"),
        choice("Weight", "table.crosstab.weight", when="table"),
        weight_kind_control("table"),
        switch("Count missing answers", "table.crosstab.missing", when="table"),
    )

    def flags(self) -> dict[str, bool]:
        choices = self.analysis.table
        edited = choices.edits != choices.unedited(self.dataset).edits
        return super().flags() | {"edited": edited, "square": bool(self.square)}

    def choices(self) -> Choices:
        choices = super().choices() | {"stability.reference": reference_choices(self)}
        if self.dataset.kind != "cases":
            return choices
        choices |= weight_kind_choices(self)
        return choices | self.source.remember(
            "crosstab choices", lambda: crosstab_choices(self.dataset), shared=True
        )

    def notices(self) -> list[corrlib.Notice]:
        crosstab, notices = self.analysis.table.crosstab, super().notices()
        if crosstab and not crosstab.missing and self.dataset.kind == "cases":
            left_out = (
                self.dataset.frame[[crosstab.rows, crosstab.columns]].isna().any(axis=1).sum()
            )
            text = f"Left out for a missing answer: {left_out:,} of {len(self.dataset.frame):,}."
            if left_out:
                # Only the first notice is in sight, and this one follows from the latest choice.
                questions = sum(notice.needs_confirmation for notice in notices)
                notices.insert(questions, corrlib.Notice(text=text))
        return [*notices, *self._doubts_about_weight()]

    def _doubts_about_weight(self) -> list[corrlib.Notice]:
        weight = self.analysis.weight
        if weight is None or self.analysis.stability.weight_kind is not None:
            return []
        return expansion_notices(weight_sums(self, weight), weight)

    def summary(self) -> list[Paragraph]:
        doubts = [paragraph(notice.text, warning=True) for notice in self._doubts_about_weight()]
        words = [*doubts, *super().summary()]
        if 2 in self.plane and self.remember("arch", self.fit._has_arch):
            words.append(paragraph("For the whole order, sort by dimension 1 in the Data tab."))
        return [*words, *reference_offer(self)]

    def with_role(self, keys: Sequence[str], role: Role) -> Analysis:
        choices = self.analysis.table
        for side, known in zip(SIDES, self.table.axes, strict=True):
            choices = choices.with_role(side, known[known.isin(labels_in(keys, side))], role)
        return self.analysis.but(table=choices)

    def side_name(self, side: Side) -> str:
        """A set goes by its variable where both sides have one, as in a cross-tabulation."""
        names = [axis.name for axis in self.table.axes]
        if not all(names):
            return side.capitalize()
        return str(names[SIDES.index(side)])

    def paths(self) -> list[tuple[Positions, str]]:
        return [
            (np.arange(span.start, span.stop), group.color)
            for group, span in self.drawn.spans()
            if self.analysis.display.join in (group.id, "both") and not group.supplementary
        ]

    def legend_notes(self) -> list[str]:
        if not self.has_ellipses_of_counts:
            return []
        return ["Ellipses as stored, for independent cases: switch them off and on to correct them"]

    def status(self) -> list[Paragraph]:
        choices, lines = self.analysis.table, []
        if excluded := [label for side in SIDES for label in choices.having(side, "excluded")]:
            restore = Phrase("Put back", action={"type": "restore", "role": "excluded"})
            lines.append(paragraph(f"Excluded: {listing(excluded)}. ", restore))
        if self.is_subset:
            size = f"{len(self.fit.rows):,} rows by {len(self.fit.columns):,} columns"
            restore = Phrase("Analyse all", action={"type": "restore", "role": "outside"})
            text = f"A subset of {size}, with the masses of the whole table. "
            lines.append(paragraph(text, restore))
        return lines

    def figure(self, panel: str) -> Chart | Message:
        return symmetry_figure(self, panel)

    def details(self, view: View) -> Details:
        return describe_points(self, view)

    def notes(self) -> Iterable[str]:
        return table_notes(self.dataset, self.analysis.table)

    def sheet(self, wish: Wish) -> Sheet:
        if wish.shown != "respondents":
            return table_sheet(self, wish)
        if self.dataset.kind == "cases":
            return super().sheet(wish)
        return table_sheet(self, wish.but(shown="counts"))

    @property
    def size(self) -> int:
        return self.table.size

    def script(self) -> ScriptStart:
        return table_script(self)

    def for_link(self, *, with_ids: bool) -> Reduction:
        return table_for_link(self)
