"""The report's pictures: a chart, its size and its caption."""

from collections.abc import Sequence

import pandas as pd

from .._core.labels import Floats
from .._core.map import Map
from .._figures.layout import layout
from .._figures.shapes import Drawing
from .._figures.standard_charts import MOST_MARKS, MapSet, map_chart, residual_chart, scree_chart
from .._figures.style import Style
from .content import Picture

_FULL_WIDTH_MM, _HALF_WIDTH_MM = 210, 148
_FONT_SIZE = 9
_MOST_BARS = 20


def map_picture(
    name: str,
    sets: Sequence[MapSet],
    titles: Sequence[str],
    caption: str,
    extent: Floats | None = None,
) -> Picture:
    def draw() -> Drawing:
        figure = map_chart(sets, titles, extent)
        return layout(figure, Style(width_mm=_FULL_WIDTH_MM, font_size=_FONT_SIZE), name)

    if any(len(each.weight) > MOST_MARKS for each in sets):
        caption += f" Of a larger set, only the {MOST_MARKS:,} points that matter most are drawn."
    if any(each.hollow for each in sets):
        caption += " Hollow marks did not shape the axes."
    return Picture(caption, draw)


def scree_picture(explained: pd.Series, dims: Sequence[int]) -> Picture:
    def draw() -> Drawing:
        figure = scree_chart(explained.to_numpy()[:_MOST_BARS], dims)
        return layout(figure, _half_width(70), "Scree plot")

    caption = "Each dimension's share of the inertia."
    if len(explained) > _MOST_BARS or explained.sum() < 1 - 1e-9:
        count = min(len(explained), _MOST_BARS)
        caption = f"Shares of the inertia, as far as dimension {count}."
    if dark := [dim for dim in dims if dim <= _MOST_BARS]:
        bars = "bar is a dimension" if len(dark) == 1 else "bars are dimensions"
        caption += f" The dark {bars} that this report describes."
    return Picture(caption, draw, half_width=True)


def residual_picture(
    view: Map, rows: pd.Index, columns: pd.Index, cell_count: int, *, standardised: bool
) -> Picture:
    """`rows` and `columns` are the labels that the positions in the view's cells refer to."""

    def draw() -> Drawing:
        cells = view.cells(MOST_MARKS, standardised=standardised)
        pairs = zip(rows[cells["row"]], columns[cells["column"]], strict=True)
        names = [f"{row} × {column}" for row, column in pairs]
        figure = residual_chart(cells, names, standardised=standardised)
        return layout(figure, _half_width(82), "Residual plot")

    caption = "One dot for each cell"
    if cell_count > MOST_MARKS:
        caption = f"The {MOST_MARKS:,} cells that fit worst"
    source = "revised map accounts" if view.revised else "dimensions in this report account"
    if len(view.dims) == 1 and not view.revised:
        source = "dimension in this report accounts"
    caption += f". The {source} well for those near the horizontal line."
    return Picture(caption, draw, half_width=True)


def _half_width(height_mm: float) -> Style:
    return Style(width_mm=_HALF_WIDTH_MM, height_mm=height_mm, font_size=_FONT_SIZE)
