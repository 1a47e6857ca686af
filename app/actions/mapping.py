"""Actions that change how a fit is drawn."""

from typing import Literal

import numpy as np
from pydantic import Field, JsonValue

from ..model.analysis import BIPLOTS, Analysis, Move
from ..model.base import Dim, Labels, Number
from ..model.options import with_option
from ..model.refusal import Refusal
from ..studies import Study
from ..studies.drawn_points import labels_in
from .base import Action


class SetOption(Action):
    """Set one field of the analysis; a dotted path reaches into its parts."""

    type: Literal["set"]
    path: str = Field(max_length=100)
    value: JsonValue

    def apply(self, study: Study) -> Analysis:
        analysis = with_option(study.analysis, self.path, self.value)
        if self.path == "stability.ellipses":
            analysis = with_option(analysis, "stability.whole_ellipses", self.value)
        if self._ends_chosen_labels(study):
            analysis = analysis.but(marking=analysis.marking.without_shown(True))
        return analysis.but(scaling="symbiplot") if self._needs_biplot(study) else analysis

    def _ends_chosen_labels(self, study: Study) -> bool:
        """Whether a rule takes the place of "Only those chosen"."""
        was_chosen = study.analysis.display.labels == 0
        return was_chosen and self.path == "display.labels" and self.value not in (0, "0")

    def _needs_biplot(self, study: Study) -> bool:
        ranking = self.path == "display.ranking" and self.value is True
        return ranking and study.analysis.scaling not in BIPLOTS

    def remark(self, study: Study) -> str:
        table = study.analysis.table
        if self.path.startswith("table.crosstab.") and (table.edits or table.rows or table.columns):
            return "This is a new table, without your edits. Undo brings them back."
        if self.path == "stability.ellipses" and self.value and study.stability.obstacle:
            return f"There are no ellipses here: {study.stability.obstacle}."
        if not self._needs_biplot(study):
            return ""
        return "The scaling is now a biplot, which the ranking needs. Select one point."


class ToggleDimension(Action):
    """Add a dimension to the chosen ones, or take it away."""

    type: Literal["toggle_dimension"]
    dim: Dim
    #: What a tick box now shows, which holds whatever other edits come first.
    chosen: bool | None = None

    def apply(self, study: Study) -> Analysis:
        if self.dim > study.fit.n_dims:
            raise Refusal(f"There is no dimension {self.dim}.")
        if self.chosen == (self.dim in study.dims):
            return study.analysis
        dims = set(study.dims) ^ {self.dim}
        if not dims:
            raise Refusal("The map needs at least one dimension. Choose another one first.")
        return study.analysis.but(dims=tuple(dims))


class Flip(Action):
    """Reverse the map's horizontal (0) or vertical (1) axis."""

    type: Literal["flip"]
    axis: Literal[0, 1]

    def apply(self, study: Study) -> Analysis:
        flips = set(study.analysis.flips) ^ set(study.dims[self.axis : self.axis + 1])
        return study.analysis.but(flips=tuple(flips))


class MovePoints(Action):
    """Shift points of one set across the map."""

    type: Literal["move"]
    keys: Labels
    delta: tuple[Number, Number]

    def as_move(self, study: Study) -> Move:
        """The shift as the places where the points end up."""
        numbers = study.drawn.numbers(self.keys)
        if len(numbers) < len(set(self.keys)):
            raise Refusal("A point that you moved is no longer on the map, so nothing was moved.")
        groups = [study.drawn.groups[at] for at in np.unique(study.drawn.group_of[numbers])]
        if len(groups) != 1 or not groups[0].movable:
            raise Refusal("Move active points of one set at a time: the other set is solved for.")
        group, count = groups[0], len(study.plane)
        drawn = study.coords[:count, numbers].T + np.array(self.delta[:count])
        places = drawn / study.stretch(group.side) * study.signs(study.plane)
        labels = labels_in([study.drawn.keys[number] for number in numbers], group.side)
        return Move(
            side=group.side,
            scaling=study.analysis.scaling,
            dims=study.plane,
            points=dict(zip(labels, places.tolist(), strict=True)),
        )

    def apply(self, study: Study) -> Analysis:
        moves, move = list(study.analysis.moves), self.as_move(study)
        # Successive moves of one set amount to one, since the other set is solved afresh.
        if moves and moves[-1].but(points={}) == move.but(points={}):
            move = move.but(points=moves.pop().points | move.points)
        return study.analysis.but(moves=(*moves, move))


class ResetMoves(Action):
    """Go back to the computed map."""

    type: Literal["reset_moves"]

    def apply(self, study: Study) -> Analysis:
        return study.analysis.but(moves=())
