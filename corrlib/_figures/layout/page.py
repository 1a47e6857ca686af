"""Puts the heading, the axes, the data and the labels on a page, and chooses its height."""

from itertools import pairwise

from ..._core.formatting import printable
from ..._core.messages import DataError
from ..chart import Chart
from ..shapes import Drawing, Frame, Text
from ..style import POINTS_PER_MM, Style
from ..theme import TEXT_SIZE
from .axes import NAMES_SHARE, Axes, NoRoomError, arrange, frame_and_texts, grid
from .boxes import Box
from .greyscale import Greys
from .heading import heading
from .labels import claims_of, draw_labels, labels_of
from .layers import Plot
from .lettering import Lettering
from .palette import Palette
from .scale import is_zoom, natural_height
from .ticks import least_pitch

# In font sizes: round the page, and between two names on an upright axis.
_MARGIN, _ROW_GAP = 0.4, 0.15
# A frame's height, as a share of its width.
_USUAL_SHAPE, _FLATTEST, _TALLEST = 0.64, 0.3, 1.05
# Labels place well while they cover no more of the frame than this.
_LABELS_SHARE = 0.2
# A journal's page holds no more. Only a list of names, or a wider figure, goes beyond it.
_PAGE_HEIGHT = 234 * POINTS_PER_MM
_LONGEST_LIST = 1200 * POINTS_PER_MM
_GROWTH = 1.4


def layout(chart: Chart, style: Style, name: str) -> Drawing:
    """The whole page of a chart. `name` is what a screen reader calls it.

    Raises a `DataError` if the size leaves no room for the plot.
    """
    page = _Page(chart, style, printable(name))
    try:
        if style.height_mm is not None:
            return page.draw(style.height_mm * POINTS_PER_MM)[0]
        return page.draw_as_high_as_needed()
    except NoRoomError:
        size = f"{style.width_mm:g} mm wide"
        if style.height_mm is not None:
            size = f"of {style.width_mm:g} × {style.height_mm:g} mm"
        raise DataError(
            f"A figure {size} is too small for this chart at {style.font_size:g} pt: its texts "
            "leave no room for the plot. Choose a larger size or a smaller font, or leave out the "
            "title or the legend."
        ) from None


class _Page:
    """All that does not depend on the height."""

    def __init__(self, chart: Chart, style: Style, name: str) -> None:
        self._chart, self._style, self._name = chart, style, name
        self._em, self._width = style.font_size, style.width_mm * POINTS_PER_MM
        self._lettering = Lettering(style.font, style.font_size)
        unit = style.font_size / TEXT_SIZE
        self._palette = Greys(unit, chart) if style.greyscale else Palette(unit)
        self._margin = margin = _MARGIN * self._em
        room = Box(margin, margin, self._width - margin, margin)
        self._heading, self._top = heading(chart, style, room, self._lettering, self._palette)
        self._labels = labels_of(chart, self._width, self._lettering, self._palette)
        self._claims = claims_of(chart, self._labels, self._em)

    def draw(self, height: float) -> tuple[Drawing, int]:
        """The drawing, and how many labels it lacks."""
        chart, palette, axes = self._chart, self._palette, self._axes(height)
        plot = Plot(axes.scale, self._lettering, palette)
        for layer in chart.layers:
            plot.add(layer)
        labelling = draw_labels(self._labels, axes.scale, plot, self._em, palette)
        shapes = [
            *self._heading,
            *grid(chart, axes, palette),
            *frame_and_texts(axes, self._em, palette),
            *plot.shapes,
            *labelling.shapes,
        ]
        shapes = [shape for shape in shapes if not isinstance(shape, Text) or shape.text]
        notices = [*labelling.notices, *axes.notices(), *palette.notices]
        if plot.texts_left_out:
            notices.append(
                "Numbers in the plot are left out, since they would overlap. A larger figure or a "
                "smaller font would show them."
            )
        drawing = Drawing(self._name, self._width, height, self._style.font, shapes, notices)
        x, y, box = axes.scale
        frame = Frame(box.left, box.top, box.width, box.height, x, y)
        return drawing._replace(frame=frame, labels=labelling.placed), labelling.missing

    def draw_as_high_as_needed(self) -> Drawing:
        """A figure grows for its labels, but only as long as that shows more of them."""
        tallest = max(min(_PAGE_HEIGHT, 2 * self._width), 0.75 * self._width)
        height = self._first_height(tallest)
        drawing, missing = self.draw(height)
        while missing and height < tallest and not is_zoom(self._chart):
            height = min(tallest, _GROWTH * height)
            taller, still_missing = self.draw(height)
            if still_missing >= missing:
                break
            drawing, missing = taller, still_missing
        return drawing

    def _axes(self, height: float) -> Axes:
        room = Box(self._margin, self._top, self._width - self._margin, height - self._margin)
        return arrange(self._chart, room, self._claims, self._lettering)

    def _first_height(self, tallest: float) -> float:
        """What the texts round the frame take on a tall page, and what the frame needs."""
        chart, em = self._chart, self._em
        trial = self._top + max(tallest, 20 * em)
        axes = self._axes(trial)
        width = self._width - 2 * self._margin - axes.beside(em)
        around = self._top + axes.below(em) + self._margin
        frame = _USUAL_SHAPE * width
        if chart.equal:
            frame = natural_height(chart, width, self._claims)
            frame = min(max(frame, _FLATTEST * width), _TALLEST * width)
        elif chart.y.ticks is not None and not len(chart.y.ticks) and self._labels:
            # Points along a line.
            frame = max(_FLATTEST * width, 16 * em)
        if not is_zoom(chart):
            area = sum(label.blocks[0].width * label.blocks[0].height for label in self._labels)
            frame = max(frame, area / _LABELS_SHARE / width)
        frame = max(min(frame, tallest - around), 9 * em)
        if chart.y.ticks:
            widest = NAMES_SHARE * (self._width - 2 * self._margin)
            names = [self._lettering.wrapped(text, widest) for _, text in sorted(chart.y.ticks)]
            frame = max(
                frame, min(_LONGEST_LIST, (least_pitch(names) + _ROW_GAP * em) * _rows(chart))
            )
        # Names under the plot may take only their share of the height.
        return max(around + frame, self._top + self._margin + axes.x.depth / NAMES_SHARE + 1)


def _rows(chart: Chart) -> float:
    """How many times the step between two names goes into the upright axis."""
    values = sorted({value for value, _ in chart.y.ticks or ()})
    span = abs(chart.y.range[1] - chart.y.range[0])
    return span / min((high - low for low, high in pairwise(values)), default=span or 1)
