"""Chooses an axis's ticks, and wraps, turns or thins them so that none overlaps another."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..chart import Axis
from .lettering import Block, Lettering

Range = tuple[float, float]
Named = Sequence[tuple[float, str]]

SLANT = 45
_SINE = math.sin(math.radians(SLANT))
_MOST_LINES = 3
# The least space between neighbours on one line, in font sizes.
_GAP = 0.6


class Ticks(NamedTuple):
    values: Sequence[float] = ()
    blocks: Sequence[Block] = ()
    angle: float = 0
    #: How many names are left out, and how many are cut short.
    dropped: int = 0
    shortened: int = 0

    @property
    def width(self) -> float:
        return max((block.width for block in self.blocks), default=0)

    @property
    def depth(self) -> float:
        """How far they reach below a horizontal axis."""
        sine, cosine = math.sin(math.radians(self.angle)), math.cos(math.radians(self.angle))
        return max((each.width * sine + each.height * cosine for each in self.blocks), default=0)

    def reaches(self) -> list[tuple[float, float]]:
        """How far each reaches to the left and the right of its place on a horizontal axis."""
        if self.angle == SLANT:
            return [((b.width + b.height / 2) * _SINE, b.height / 2 * _SINE) for b in self.blocks]
        halves = [(block.height if self.angle else block.width) / 2 for block in self.blocks]
        return [(half, half) for half in halves]


def round_ticks(ends: Range, length: float, spacing: float, lettering: Lettering) -> Ticks:
    """Round values at least `spacing` points apart."""
    low, high = sorted(ends)
    least = spacing * (high - low) / length
    power = 10.0 ** math.floor(math.log10(least))
    step = next(power * each for each in (1, 2, 5, 10, 20) if power * each >= least)
    digits = max(0, -math.floor(math.log10(step) + 1e-9))
    first, last = math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9)
    values = [step * n for n in range(first, last + 1)]
    figures = math.ceil(math.log10(max(abs(first), abs(last), 1))) + 2
    pattern = f"z.{digits}f" if digits < 6 and step < 1e5 else f"z.{figures}g"
    return Ticks(values, [lettering.line(format(v, pattern).replace("-", "−")) for v in values])


def side_ticks(
    axis: Axis, ends: Range, length: float, widest: float, lettering: Lettering
) -> Ticks:
    """The ticks of an upright axis."""
    named = _within(axis.ticks or (), ends)
    return _stacked(named, _pitch(named, ends, length), widest, lettering)


def bottom_ticks(
    axis: Axis, ends: Range, length: float, deepest: float, lettering: Lettering
) -> Ticks:
    """Level if they fit so, or else slanted, or else upright."""
    named = _within(axis.ticks or (), ends)
    pitch, gap = _pitch(named, ends, length), _GAP * lettering.size
    values = [value for value, _ in named]
    level = Ticks(values, [lettering.wrapped(text, pitch - gap) for _, text in named])
    if level.width <= pitch - gap and level.depth <= _MOST_LINES * lettering.line_height + 1e-6:
        return level
    if all(text == f"{value:g}" for value, text in named):
        # These count along the axis, so a reader can tell the ones between.
        every = math.ceil((level.width + gap) / pitch)
        return Ticks(values[::every], level.blocks[::every])
    slanted = Ticks(values, [lettering.line(text) for _, text in named], SLANT)
    overhang = max(
        left - length * (value - ends[0]) / (ends[1] - ends[0])
        for value, (left, _) in zip(values, slanted.reaches(), strict=True)
    )
    has_room = pitch * _SINE >= lettering.line_height and slanted.depth <= deepest
    if has_room and overhang < 5 * lettering.size:
        return slanted
    return _stacked(named, pitch, deepest, lettering)._replace(angle=90)


def least_pitch(blocks: Sequence[Block]) -> float:
    """The step at which texts that stand one above another are still seen apart."""
    pairs = pairwise(blocks)
    return max(((a.height + b.height + 0.4 * a.size) / 2 for a, b in pairs), default=0)


def _stacked(named: Named, pitch: float, longest: float, lettering: Lettering) -> Ticks:
    """Names that read away from their axis."""
    whole = [lettering.wrapped(text, longest) for _, text in named]
    if least_pitch(whole) <= pitch and all(block.width <= longest for block in whole):
        return Ticks([value for value, _ in named], whole)
    every = max(1, math.ceil(lettering.line_height / pitch - 1e-6))
    kept = named[::every]
    lines = max(1, int((pitch - 0.2 * lettering.size) / lettering.line_height))
    blocks = [lettering.shortened(text, longest, lines) for _, text in kept]
    shortened = sum(
        block.text.count("…") > text.count("…")
        for block, (_, text) in zip(blocks, kept, strict=True)
    )
    return Ticks([value for value, _ in kept], blocks, 0, len(named) - len(kept), shortened)


def _within(named: Named, ends: Range) -> Named:
    slack = 1e-9 * abs(ends[1] - ends[0])
    inside = [tick for tick in named if min(ends) - slack <= tick[0] <= max(ends) + slack]
    return sorted(inside, key=lambda tick: tick[0])


def _pitch(named: Named, ends: Range, length: float) -> float:
    """The points between the closest two."""
    span = abs(ends[1] - ends[0])
    steps = np.diff([value for value, _ in named])
    return float(steps[steps > 0].min(initial=span)) * length / span
