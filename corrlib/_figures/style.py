"""The size and the look of a figure."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

Size = Literal["column", "page", "slide"]
POINTS_PER_MM = 72 / 25.4


class Preset(NamedTuple):
    width_mm: float
    height_mm: float | None
    font_size: float


#: One and two columns of a journal, and a 16:9 slide.
SIZES: dict[Size, Preset] = {
    "column": Preset(84, None, 8),
    "page": Preset(174, None, 8),
    "slide": Preset(338.667, 190.5, 14),
}


@dataclass(frozen=True, kw_only=True)
class Style:
    """The size is that of the whole figure, with its title and its legend."""

    width_mm: float = 174
    #: None is as high as the chart needs.
    height_mm: float | None = None
    #: In points. Marks and lines grow with it: a layer's sizes are for a font of 12.
    font_size: float = 8
    #: The name of an installed font. None is Arial, or the nearest that there is.
    font: str | None = None
    title: str | None = None
    legend: bool = True
    greyscale: bool = False
    dpi: float = 300
