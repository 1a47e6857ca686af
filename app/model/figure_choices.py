"""How the user has prepared the map, and how it is to be saved as a figure."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import Field

from corrlib._figures.chart import Glyph

from .base import Label, Labels, Number, Side, Value

Words = Annotated[str, Field(max_length=200)]
Color = Annotated[str, Field(pattern=r"^#[0-9a-fA-F]{6}$")]
Millimetres = Annotated[float, Field(ge=30, le=1200)]
#: The size of the map's labels in the page, in pixels.
LABEL_PIXELS = 11.5
MOST_EDITED_LABELS = 5000
MOST_POINT_GROUPS = 24


def mirrored(offset: tuple[float, float], mirror: tuple[int, int]) -> tuple[float, float]:
    """A label's offset after flips, or before them."""
    # Adding zero avoids -0.0, which comes back from a browser as 0 and so changes the version.
    return offset[0] * mirror[0] + 0.0, offset[1] * mirror[1] + 0.0


class LabelEdit(Value):
    """What the user did to one point's label."""

    text: Words | None = None
    #: False hides it. True shows it whatever `Display.labels` says.
    shown: bool | None = None
    #: Pixels right of and below the point to the label's centre, before `Analysis.mirror`.
    offset: tuple[Number, Number] | None = None


class PointGroup(Value):
    """Points that the user has given a name and a look. A point is in one group at most."""

    name: Words
    keys: Labels
    color: Color
    #: None leaves each point the shape of its set.
    glyph: Glyph | None = None
    hull: bool = False


class Marking(Value):
    """What is marked on the map, in the page and in every figure. Points go by their keys."""

    labels: dict[Label, LabelEdit] = Field(default={}, max_length=MOST_EDITED_LABELS)
    groups: tuple[PointGroup, ...] = Field(default=(), max_length=MOST_POINT_GROUPS)
    set_names: dict[Side, Words] = {}

    @property
    def marked(self) -> set[str]:
        """The points that are marked in any way."""
        return {*self.labels, *(key for group in self.groups for key in group.keys)}

    def with_labels(self, changes: Mapping[str, Mapping[str, Any]]) -> Self:
        """The marking with some fields of some labels' edits changed."""
        plain = LabelEdit()
        edits = {key: self.labels.get(key, plain).but(**new) for key, new in changes.items()}
        return self.but(
            labels={k: edit for k, edit in (self.labels | edits).items() if edit != plain}
        )

    def without_shown(self, shown: bool) -> Self:
        """The marking with no label singled out to show, or with none hidden."""
        keys = [key for key, edit in self.labels.items() if edit.shown is shown]
        return self.with_labels({key: {"shown": None} for key in keys})

    def with_offsets(
        self, offsets: Mapping[str, tuple[float, float]], mirror: tuple[int, int]
    ) -> Self:
        """The marking with labels at these offsets on a map that has these flips."""
        return self.with_labels(
            {key: {"offset": mirrored(at, mirror)} for key, at in offsets.items()}
        )

    def only_of(self, keys: Mapping[str, str]) -> Self:
        """The marking of these points alone, under their new keys."""
        groups = [
            group.but(keys=[keys[key] for key in group.keys if key in keys])
            for group in self.groups
        ]
        return self.but(
            labels={keys[key]: edit for key, edit in self.labels.items() if key in keys},
            groups=[group for group in groups if group.keys],
        )


class FigureChoices(Value):
    """The keywords of `fit.figure` that matter only in a file. None leaves one to the size."""

    size: Literal["column", "page", "slide"] = "page"
    width_mm: Millimetres | None = None
    height_mm: Millimetres | None = None
    font_size: Annotated[float, Field(ge=4, le=48)] | None = None
    font: Words | None = None
    title: Words = ""
    legend: bool = True
    greyscale: bool = False
    dpi: Annotated[int, Field(ge=72, le=1200)] = 300
