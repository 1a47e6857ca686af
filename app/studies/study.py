"""All that the app knows of a method. Callers ask what a study offers, never what it is."""

from abc import abstractmethod
from collections.abc import Iterable, Sequence
from typing import Any, ClassVar

import pandas as pd

import corrlib
from corrlib._figures.chart import Chart, Layer

from ..model.analysis import Analysis
from ..model.base import SIDES, Choices
from ..model.controls import Element
from ..model.drawing import Message, PointStyle
from ..model.refusal import Refusal
from ..model.rich_text import Paragraph, Phrase, paragraph
from ..model.state import View
from ..model.table_choices import Role
from .details import Details
from .drawn_points import Positions, key_of
from .figure_parts import FigureParts
from .links import Reduction, dataset_for_link
from .marked_map import MarkedMap
from .notices import current_notices
from .python_code import ScriptStart
from .sheets import Sheet, Wish, respondents_sheet
from .worked_map import F


class Study(MarkedMap[F]):
    """A dataset and an analysis, worked out.

    A method defines `title`, `fit_key`, `compute_fit` and `script`. All else has a default that
    suits a map of rows and columns.
    """

    #: Its name in the Analyse list.
    title: ClassVar[str]
    #: Its own controls, for the bar above the panels.
    controls: ClassVar[Sequence[Element]] = ()
    #: Shown when the fit has no dimensions.
    nothing_to_map: ClassVar[str] = (
        "There is nothing to map: every row has the same profile, so the rows and the columns are "
        "exactly independent."
    )
    #: Whether colour tells the sets apart, and so belongs in their legend.
    colors_by_set: ClassVar[bool] = True

    # Controls

    def flags(self) -> dict[str, bool]:
        """Which controls and panels apply: see `data-when` in app/model/controls.py."""
        return {
            "mapped": bool(self.dims),
            "plane": len(self.dims) > 1,
            "cases": self.dataset.kind == "cases",
            "weighted": self.analysis.weight is not None,
            "clustered": self.analysis.clusters.side is not None,
            "grouped": bool(self.analysis.marking.groups),
            "labels-dragged": any(edit.offset for edit in self.label_edits.values()),
            "labels-hidden": any(edit.shown is False for edit in self.label_edits.values()),
            "labels-cut": not self.analysis.display.wrap_labels,
            "ellipses": self.analysis.stability.ellipses,
            "stretched": any(self.stretch(side) != 1 for side in SIDES),
            **dict.fromkeys(sorted(self.features), True),
            self.band_switch: self.offers("random_tables"),
            # Only for the method's own `controls`.
            self.analysis.method: True,
        }

    def choices(self) -> Choices:
        """What the drop-down lists offer for these data."""
        return {"clusters.side": [("", "Nothing"), ("rows", "Rows"), ("columns", "Columns")]}

    def counts(self) -> pd.DataFrame:
        """The table after the user's edits. A study that offers "counts" has one."""
        raise Refusal("This applies to a table, not to a survey.")

    def with_role(self, keys: Sequence[str], role: Role) -> Analysis:
        """The analysis in which these points have another role."""
        raise Refusal("The points of this analysis cannot be given another role.")

    # Pictures

    def paint(self, style: PointStyle) -> None:
        """Change the points' usual colours, sizes, notes and key."""

    def paths(self) -> list[tuple[Positions, str]]:
        """The points to join with lines, and the lines' colours."""
        return []

    def overlays(self) -> list[Layer]:
        """More shapes to draw on a map of two dimensions."""
        return []

    def legend_notes(self) -> list[str]:
        """What the legend must say about `overlays`."""
        return []

    def members(self) -> dict[int, str]:
        """For a point, the drawn points that belong to it, as a packed set."""
        return {}

    def figure(self, panel: str) -> Chart | Message:
        """The figure of a panel that only this method can fill."""
        return Message("This panel does not apply to this analysis.")

    def figure_parts(self) -> FigureParts:
        """`paint`, `paths` and `overlays`, in the terms of `fit.figure`."""
        return FigureParts(join=self.analysis.display.join if self.offers("join") else None)

    def adjusted_rates(self) -> pd.Series | None:
        """Shares of inertia to show in the scree plot beside the fit's own."""
        return None

    def axis_title(self, dim: int) -> str:
        return f"Dim {dim} ({self.fit.explained.iloc[dim - 1]:.1%})"

    # Words

    @property
    def stated_is_counts(self) -> bool | None:
        """The `is_counts` keyword of the summary and the report; None leaves it to the fit."""
        return self.is_counts

    def summary(self) -> list[Paragraph]:
        """The fit in plain words, with what is known of its stability."""
        results = self.stability.results()

        def compute() -> list[Paragraph]:
            words = self.fit.summary(dims=self.plane, is_counts=self.stated_is_counts, **results)
            return [
                Paragraph([self.linked(phrase) for phrase in each.phrases], each.warning)
                for each in words.paragraphs
            ]

        known = [self.stability.tasks[name].key for name in results]
        paragraphs = self.remember(("summary", self.plane, self.analysis.flips, known), compute)
        revised = paragraph("This describes the computed map, before your moves.", warning=True)
        return [revised, *paragraphs] if self.dims and self.map.revised else paragraphs

    def linked(self, phrase: Any) -> Phrase:
        """A phrase of corrlib's summary, with the keys of the points that it names."""
        keys = [key_of(side, label) for side in SIDES for label in getattr(phrase, side)]
        return Phrase(phrase.text, keys)

    def notices(self) -> list[corrlib.Notice]:
        """What was guessed in reading the file or set aside in fitting it."""
        return [*current_notices(self.source, self.analysis), *self.fit.notices]

    def status(self) -> list[Paragraph]:
        """What is left out of the map, and how to get it back."""
        return []

    def details(self, view: View) -> Details:
        """What can be said about the selected points."""
        return Details()

    def notes(self) -> Iterable[str]:
        """For the report: how the user's choices made the analysed data from the file."""
        return ()

    # Data

    def row_variables(self) -> pd.DataFrame:
        """The columns that describe the rows, in the order of `counts`. There may be none."""
        return pd.DataFrame()

    def sheet(self, wish: Wish) -> Sheet:
        """A page of the Data tab: the one asked for, or the nearest that there is."""
        if self.dataset.kind != "cases":
            raise Refusal("This analysis has no table to show.")
        return respondents_sheet(self.dataset.frame, wish)

    @property
    def size(self) -> int:
        """How many cells of data an export has to go through."""
        return self.dataset.frame.size

    @abstractmethod
    def script(self) -> ScriptStart:
        """Python that makes the same fit."""

    def for_link(self, *, with_ids: bool) -> Reduction:
        """The data and the analysis that a link's recipient gets."""
        recipe, dataset = dataset_for_link(self.source, self.dataset, "all")
        rows, columns = dataset.frame.shape
        included = [f"All of the data: {rows:,} rows and {columns:,} columns"]
        return Reduction(recipe, dataset, self.analysis, {}, included, [], same_points=True)
