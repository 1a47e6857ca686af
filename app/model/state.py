"""What is stored with a record: the analysis, and how the user was looking at it."""

from typing import Annotated, Any

from pydantic import Field, field_validator, model_validator

from .analysis import Analysis
from .base import Label, Labels, Number, Value
from .figure_choices import MOST_EDITED_LABELS

Name = Annotated[str, Field(max_length=64)]
Bounds = tuple[Number, Number, Number, Number]
Direction = tuple[Number, Number, Number]


class Region(Value):
    """An outline drawn round points; `basis` turns coordinates into the outline's plane."""

    basis: tuple[Direction, Direction]
    outline: tuple[tuple[Number, Number], ...] = Field(max_length=20_000)


class View(Value):
    """The selection, zoom and the like. They are stored and shared, but Undo ignores them."""

    selection: Labels = ()
    regions: tuple[Region, ...] = Field(default=(), max_length=200)
    zooms: tuple[Bounds, ...] = Field(default=(), max_length=100)
    rotation: Annotated[tuple[Number, ...], Field(min_length=9, max_length=9)] | None = None
    hidden: tuple[Name, ...] = Field(default=(), max_length=20)
    #: The axes that the zooms and regions refer to.
    frame: Name = ""
    tabs: dict[Name, Name] = Field(default={}, max_length=20)

    @field_validator("zooms")
    @classmethod
    def _not_inside_out(cls, zooms: tuple[Bounds, ...]) -> tuple[Bounds, ...]:
        if any(left >= right or bottom > top for left, right, bottom, top in zooms):
            raise ValueError("a zoom must have a width")
        return zooms


class ViewChange(Value):
    """What one tab has changed in the view. The rest stays as it is stored."""

    #: Only the fields that are given count.
    view: View = View()

    def applied_to(self, stored: View) -> View:
        changes = {name: getattr(self.view, name) for name in self.view.model_fields_set}
        if changes.get("frame", stored.frame) != stored.frame:
            changes = {"zooms": (), "regions": ()} | changes
        return stored.but(**changes)


class _DraggedLabels(Value):
    """The first release kept dragged labels in the view, as pixels on the map as it was shown."""

    analysis: Analysis
    labels: dict[Label, tuple[Number, Number]] = Field(max_length=MOST_EDITED_LABELS)

    def in_marking(self) -> Analysis:
        marking = self.analysis.marking.with_offsets(self.labels, self.analysis.mirror)
        return self.analysis.but(marking=marking)


class State(Value):
    """The JSON of a record."""

    analysis: Analysis
    view: View = View()

    @model_validator(mode="before")
    @classmethod
    def _move_dragged_labels(cls, given: Any) -> Any:
        view = given.get("view") if isinstance(given, dict) else None
        if not isinstance(view, dict) or "labels" not in view:
            return given
        rest = dict(view)
        old = _DraggedLabels(analysis=given.get("analysis"), labels=rest.pop("labels"))
        return given | {"analysis": old.in_marking(), "view": rest}

    def stored(self) -> dict[str, Any]:
        """The JSON to store. Defaults are written out, so a new default changes no picture."""
        return self.model_dump(mode="json")
