"""How the user has prepared the map, and how it is to be saved as a figure."""

from typing import Annotated, Literal

from pydantic import Field

from corrlib._figures.chart import Glyph

from .base import Label, Labels, Number, Side, Value

Words = Annotated[str, Field(max_length=200)]
Color = Annotated[str, Field(pattern=r"^#[0-9a-fA-F]{6}$")]
Millimetres = Annotated[float, Field(ge=30, le=1200)]
#: The size of the map's labels in the page, in pixels.
LABEL_PIXELS = 11.5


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

    labels: dict[Label, LabelEdit] = Field(default={}, max_length=5000)
    groups: tuple[PointGroup, ...] = Field(default=(), max_length=24)
    set_names: dict[Side, Words] = {}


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
