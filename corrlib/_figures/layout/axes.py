"""Finds the plot's frame from the texts round it, and draws them."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..chart import Axis, Chart
from ..shapes import Line, Rectangle, Shape, Text
from ..theme import GRID, INK, MUTED, RULE
from .boxes import Box
from .lettering import Block, Lettering
from .palette import Palette
from .scale import Claim, Scale, fitted
from .ticks import Ticks, bottom_ticks, round_ticks, side_ticks

# In font sizes.
_TICK, _TO_TICKS, _TO_TITLE = 0.35, 0.6, 0.45
_SMALLEST_FRAME = 4
_X_SPACING, _Y_SPACING = 3.6, 2.4
#: The share of the room that names along an axis may take.
NAMES_SHARE = 0.42


class NoRoomError(Exception):
    """The texts round the plot leave too little for it."""


class Axes(NamedTuple):
    scale: Scale
    x: Ticks
    y: Ticks
    right: Ticks
    #: Of the bottom, the left and the right.
    titles: tuple[Block, Block, Block]

    def beside(self, em: float) -> float:
        """The width that the texts take on both sides of the frame."""
        sides = _beyond(self.y.width, em) + _beyond(self.right.width, em)
        return sides + sum(_title_room(title, em) for title in self.titles[1:])

    def below(self, em: float) -> float:
        return _beyond(self.x.depth, em) + _title_room(self.titles[0], em)

    def notices(self) -> Iterator[str]:
        for name, ticks, more in ("horizontal", self.x, "wider"), ("vertical", self.y, "taller"):
            if ticks.dropped:
                total = ticks.dropped + len(ticks.values)
                yield (
                    f"The {name} axis has room for only {len(ticks.values):,} of its {total:,} "
                    f"names. A {more} figure or a smaller font would show more."
                )
            if ticks.shortened:
                yield (
                    f"The {name} axis shortens {ticks.shortened:,} of its names. A larger figure, "
                    "a smaller font or shorter names would show them whole."
                )


def arrange(chart: Chart, room: Box, claims: Sequence[Claim], lettering: Lettering) -> Axes:
    """The ticks depend on the frame and the frame on the ticks, so shrink it until they agree."""
    least = _SMALLEST_FRAME * lettering.size
    inner = room
    while True:
        if min(inner.width, inner.height) < least:
            raise NoRoomError
        axes = _axes(chart, fitted(chart, inner, claims, 2 * least), room, lettering)
        free = _free(axes, room, lettering.size)
        shared = inner.shared_with(free)
        if shared is None:
            raise NoRoomError
        if max(abs(a - b) for a, b in zip(shared, inner, strict=True)) < 0.05:
            return axes
        inner = shared


def _axes(chart: Chart, scale: Scale, room: Box, lettering: Lettering) -> Axes:
    frame, em = scale.frame, lettering.size
    x_spacing = min(_X_SPACING * em, frame.width / 2)
    y_spacing = max(1.3 * em, min(_Y_SPACING * em, frame.height / 4))
    if chart.equal:
        # One step on both axes shows that their units are equal.
        x_spacing = y_spacing = max(y_spacing, min(x_spacing, frame.height / 3))
    if chart.x.ticks is None:
        x = round_ticks(scale.x, frame.width, x_spacing, lettering)
        if x.width + 0.8 * em > x_spacing:
            x = round_ticks(scale.x, frame.width, x.width + 0.8 * em, lettering)
    else:
        x = bottom_ticks(chart.x, scale.x, frame.width, NAMES_SHARE * room.height, lettering)

    def upright(axis: Axis | None) -> Ticks:
        if axis is None:
            return Ticks()
        if axis.ticks is None:
            return round_ticks(scale.y, frame.height, y_spacing, lettering)
        return side_ticks(axis, scale.y, frame.height, NAMES_SHARE * room.width, lettering)

    titles = (
        lettering.within(chart.x.title, frame.width),
        lettering.within(chart.y.title, frame.height),
        lettering.within(chart.right.title if chart.right else "", frame.height),
    )
    return Axes(scale, x, upright(chart.y), upright(chart.right), titles)


def _free(axes: Axes, room: Box, em: float) -> Box:
    """What the texts leave of the room."""
    before, after = (_title_room(title, em) for title in axes.titles[1:])
    left = room.left + before + _beyond(axes.y.width, em)
    right = room.right - after - _beyond(axes.right.width, em)
    top, bottom = room.top, room.bottom - axes.below(em)
    frame = axes.scale.frame
    for x, reach in zip(axes.scale.across(axes.x.values), axes.x.reaches(), strict=True):
        left = max(left, room.left + reach[0] - (x - frame.left))
        right = min(right, room.right - reach[1] + (frame.right - x))
    for ticks in axes.y, axes.right:
        for y, block in zip(axes.scale.down(ticks.values), ticks.blocks, strict=True):
            top = max(top, room.top + block.height / 2 - (y - frame.top))
            bottom = min(bottom, room.bottom - block.height / 2 + (frame.bottom - y))
    return Box(float(left), float(top), float(right), float(bottom))


def _title_room(title: Block, em: float) -> float:
    return title.height + _TO_TITLE * em if title.text else 0


def _beyond(extent: float, em: float) -> float:
    """How far ticks whose texts have this extent reach from the frame."""
    return extent + _TO_TICKS * em if extent else 0


def grid(chart: Chart, axes: Axes, palette: Palette) -> Iterator[Shape]:
    """What lies behind the data. A scale of numbers has a line at zero."""
    left, top, right, bottom = axes.scale.frame
    for value, x in zip(axes.x.values, axes.scale.across(axes.x.values).tolist(), strict=True):
        is_zero = value == 0 and chart.x.ticks is None
        if is_zero or chart.x.grid:
            yield Line([(x, top), (x, bottom)], palette.rule(RULE if is_zero else GRID))
    for value, y in zip(axes.y.values, axes.scale.down(axes.y.values).tolist(), strict=True):
        is_zero = value == 0 and chart.y.ticks is None
        if is_zero or chart.y.grid:
            yield Line([(left, y), (right, y)], palette.rule(RULE if is_zero else GRID))


def frame_and_texts(axes: Axes, em: float, palette: Palette) -> Iterator[Shape]:
    scale, paint, color = axes.scale, palette.rule(MUTED), palette.text_color(INK)
    left, top, right, bottom = scale.frame
    yield Rectangle(left, top, right - left, bottom - top, paint)
    for x, block in zip(scale.across(axes.x.values).tolist(), axes.x.blocks, strict=True):
        yield Line([(x, bottom), (x, bottom + _TICK * em)], paint)
        yield _under(block, x, bottom + _TO_TICKS * em, axes.x.angle, color)
    for ticks, edge, outwards in (axes.y, left, -em), (axes.right, right, em):
        for y, block in zip(scale.down(ticks.values).tolist(), ticks.blocks, strict=True):
            yield Line([(edge, y), (edge + _TICK * outwards, y)], paint)
            x = edge + _TO_TICKS * outwards
            yield block.at(x, y - block.height / 2, color, "end" if outwards < 0 else "start")
    below, before, after = axes.titles
    gap = _TO_TITLE * em
    yield below.at((left + right) / 2, bottom + _beyond(axes.x.depth, em) + gap, color)
    for title, x in (
        (before, left - _beyond(axes.y.width, em) - gap - before.height),
        (after, right + _beyond(axes.right.width, em) + gap),
    ):
        level = title.at(0, 0, color)
        yield level._replace(x=x + level.y, y=(top + bottom) / 2, angle=90)


def _under(block: Block, x: float, top: float, angle: float, color: str) -> Text:
    """A tick's text. A turned one ends at the tick."""
    if not angle:
        return block.at(x, top, color)
    text = block.at(0, -block.height / 2, color, "end")
    sine, cosine = math.sin(math.radians(angle)), math.cos(math.radians(angle))
    y = top + (block.height / 2 + text.y) * cosine
    return text._replace(x=x + text.y * sine, y=y, angle=angle)
