"""The size and the look of a figure."""

from dataclasses import dataclass
from numbers import Real
from typing import Literal, NamedTuple

import numpy as np

from .._core.formatting import shorten
from .._core.messages import DataError
from .fonts import typeface

Size = Literal["column", "page", "slide"]
POINTS_PER_MM = 72 / 25.4
#: A PNG takes about 8 bytes for each pixel while it is made.
MOST_PIXELS = 100_000_000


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


def style_of(
    *,
    size: str | None = None,
    width_mm: float | None = None,
    height_mm: float | None = None,
    font_size: float | None = None,
    font: str | None = None,
    title: str | None = None,
    legend: bool = True,
    greyscale: bool = False,
    dpi: float = 300,
) -> Style:
    """Check what a user asked for, and take the rest from the preset that `size` names."""
    presets = [preset for name, preset in SIZES.items() if name == (size or "page")]
    if not presets:
        raise _refusal("size", '"column", "page" or "slide"', size)
    width_mm = presets[0].width_mm if width_mm is None else width_mm
    height_mm = presets[0].height_mm if height_mm is None else height_mm
    font_size = presets[0].font_size if font_size is None else font_size
    for name, text in ("font", font), ("title", title):
        if not isinstance(text, str | None):
            raise _refusal(name, "a text or None", text)
    for name, switch in ("legend", legend), ("greyscale", greyscale):
        if not isinstance(switch, bool | np.bool_):
            raise _refusal(name, "True or False", switch)
    return Style(
        width_mm=_number("width_mm", width_mm, 30, 1200),
        height_mm=None if height_mm is None else _number("height_mm", height_mm, 30, 1200),
        font_size=_number("font_size", font_size, 4, 48),
        font=typeface(font).name if font else None,
        title=title or None,
        legend=bool(legend),
        greyscale=bool(greyscale),
        dpi=_number("dpi", dpi, 36, 2400),
    )


def pixel_size(width: float, height: float, dpi: float) -> tuple[int, int]:
    """The pixels across and down a page that is measured in points."""
    across, down = round(width * dpi / 72), round(height * dpi / 72)
    if across * down > MOST_PIXELS or max(across, down) >= 2**16:
        most = 72 * min((MOST_PIXELS / (width * height)) ** 0.5, 2**16 / max(width, height))
        raise DataError(
            f"At dpi={dpi:g} the PNG would have {across:,} × {down:,} pixels, which is too many. "
            f"At this size dpi must be at most {int(most) - 1}. Or save it as PDF or SVG."
        )
    return across, down


def _number(name: str, value: object, least: float, most: float) -> float:
    if not isinstance(value, Real) or value < least or not value <= most:
        raise _refusal(name, f"a number from {least} to {most}", value)
    return float(value)


def _refusal(name: str, allowed: str, given: object) -> DataError:
    return DataError(f"{name} must be {allowed}, not {shorten(repr(given), 60)}.")
