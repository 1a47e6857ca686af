"""What stands above the plot: the title, the legend and the note."""

from collections.abc import Iterator, Sequence

from ..chart import Chart, Swatch
from ..shapes import Line, Shape
from ..style import Style
from ..theme import INK, MUTED, TEXT_SIZE
from .boxes import Box
from .lettering import Lettering
from .palette import Palette

# In font sizes.
_TITLE_SIZE = 1.2
_GAP_BELOW = 0.45
_GAP_AFTER_SAMPLE, _GAP_AFTER_ENTRY = 0.35, 1.3
_MARK_WIDTH, _LINE_WIDTH = 1, 1.8


def heading(
    chart: Chart, style: Style, room: Box, lettering: Lettering, palette: Palette
) -> tuple[list[Shape], float]:
    """The shapes, at the top of the room, and the height at which the room is free again."""
    shapes: list[Shape] = []
    top, gap = room.top, _GAP_BELOW * lettering.size
    if style.title:
        bold = Lettering(style.font, _TITLE_SIZE * style.font_size, bold=True)
        title = bold.within(style.title, room.width)
        shapes.append(title.at(room.left, top, palette.text_color(INK), "start"))
        top += title.height + gap
    if style.legend and chart.key:
        entries, bottom = _legend(chart.key, room._replace(top=top), lettering, palette)
        shapes += entries
        top = bottom + gap
    if chart.note:
        note = lettering.within(chart.note, room.width)
        shapes.append(note.at(room.left, top, palette.text_color(MUTED), "start"))
        top += note.height + gap
    return shapes, top


def _legend(
    key: Sequence[Swatch], room: Box, lettering: Lettering, palette: Palette
) -> tuple[list[Shape], float]:
    """Entries run on like words, and one that is wider than the page wraps."""
    shapes: list[Shape] = []
    em = lettering.size
    left, top, bottom = room.left, room.top, room.top
    for swatch in key:
        sample = em * _sample_width(swatch, palette)
        indent = sample + em * _GAP_AFTER_SAMPLE
        name = lettering.within(swatch.name, room.width - indent)
        if left > room.left and left + indent + name.width > room.right:
            left, top = room.left, bottom + 0.2 * em
        shapes += _sample(
            swatch, Box(left, top, left + sample, top + lettering.line_height), palette
        )
        shapes.append(name.at(left + indent, top, palette.text_color(INK), "start"))
        left += indent + name.width + em * _GAP_AFTER_ENTRY
        bottom = max(bottom, top + max(name.height, lettering.line_height))
    return shapes, bottom


def _sample_width(swatch: Swatch, palette: Palette) -> float:
    marks = palette.marks_for(swatch)
    width = _MARK_WIDTH * (1 if marks is None else len(marks))
    if swatch.glyph in ("line", "dash") or (marks and palette.outlines(swatch.color)):
        return width + _LINE_WIDTH
    return width


def _sample(swatch: Swatch, box: Box, palette: Palette) -> Iterator[Shape]:
    x, y = (box.left + box.right) / 2, (box.top + box.bottom) / 2
    across, marks = [(box.left, y), (box.right, y)], palette.marks_for(swatch)
    if marks is not None:
        if marks and (outlines := palette.outlines(swatch.color)):
            yield Line(across, outlines[0])
        step = _MARK_WIDTH * TEXT_SIZE * palette.unit
        for at, kind in enumerate(marks):
            yield palette.mark((x + (at - (len(marks) - 1) / 2) * step, y), 4 * palette.unit, kind)
    elif swatch.glyph == "bar":
        half = 5.5 * palette.unit
        patch = Box(x - half, y - half, x + half, y + half)
        yield from palette.bar(patch, swatch.color, swatch.hollow)
    else:
        yield Line(across, palette.line(swatch.color, swatch.glyph == "dash", 1.3))
