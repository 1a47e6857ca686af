"""What the user's marking makes of the drawn points: their labels, groups and sets' names."""

import numpy as np

from corrlib._core.caching import cached_property
from corrlib._figures.chart import Floats

from ..model.base import Side
from ..model.figure_choices import LabelEdit, PointGroup
from ..model.rich_text import shortened
from ..model.state import View
from .drawn_points import Group
from .worked_map import F, WorkedMap


class MarkedMap(WorkedMap[F]):
    """Nothing here is cached beyond the request, as no cache key includes the marking."""

    def set_name(self, side: Side) -> str:
        """The user's name for a set, else the file's, else what its points are."""
        return self.analysis.marking.set_names.get(side) or self.side_name(side)

    def legend_name(self, group: Group) -> str:
        """What the legend calls the active or the supplementary points of a set."""
        own = self.analysis.marking.set_names.get(group.side)
        if not own:
            return group.name
        own = shortened(own, 40)
        return f"{own} (supplementary)" if group.supplementary else own

    @cached_property
    def label_edits(self) -> dict[int, LabelEdit]:
        """The edits of the labels of drawn points, by the points' numbers."""
        edits = self.analysis.marking.labels
        return {n: edit for key, edit in edits.items() for n in self.drawn.numbers([key])}

    @cached_property
    def point_labels(self) -> list[str]:
        """The text of each drawn point's label."""
        labels = list(self.drawn.labels)
        for number, edit in self.label_edits.items():
            labels[number] = edit.text or labels[number]
        return labels

    def labels_in_whole_words(self) -> dict[int, str]:
        """What the map writes for those of `drawn.labels` that are cut within a word."""
        return {}

    @cached_property
    def importance(self) -> Floats:
        """The drawn points' contributions. A supplementary one was put there to be looked at."""
        return np.nan_to_num(self.measure("contribution"), nan=1 / max(len(self.drawn), 1))

    def label_candidates(self) -> list[int]:
        """The points among which `display.labels` counts its top n, most important first."""
        display, contribution = self.analysis.display, self.measure("contribution")
        fit = np.zeros(len(self.drawn), dtype=bool)
        for group, span in self.drawn.spans():
            fit[span] = group.labelled and display.label_set in (None, group.side)
            if display.labels == "above_average" and not group.supplementary:
                fit[span] &= contribution[span] > 1 / len(group.points)
        return [n for n in np.argsort(-self.importance, kind="stable").tolist() if fit[n]]

    def labelled_points(self, view: View | None = None) -> list[int]:
        """The numbers of the points to label, most important first.

        With a view, the top n are counted among the points that it shows, as in the page.
        """
        count, edits = self.analysis.display.labels, self.label_edits
        in_sight = self._in_sight(view or View())
        usual = [number for number in self.label_candidates() if number in in_sight]
        if isinstance(count, int):
            usual = usual[:count]
        shown = {number for number, edit in edits.items() if edit.shown} & in_sight
        hidden = {number for number, edit in edits.items() if edit.shown is False}
        return sorted({*usual, *shown} - hidden, key=lambda n: (-self.importance[n], n))

    def _in_sight(self, view: View) -> set[int]:
        seen = np.ones(len(self.drawn), dtype=bool)
        for group, span in self.drawn.spans():
            seen[span] = group.id not in view.hidden
        if view.zooms and self.plane:
            limits = np.reshape(view.zooms[-1], (2, 2))
            for places, (low, high) in zip(self.coords[:2], limits, strict=False):
                seen &= (low <= places) & (places <= high)
        return set(np.flatnonzero(seen).tolist())

    @cached_property
    def point_groups(self) -> list[tuple[PointGroup, list[int]]]:
        """Each of the user's groups, with the numbers of its drawn points."""
        return [(each, self.drawn.numbers(each.keys)) for each in self.analysis.marking.groups]
