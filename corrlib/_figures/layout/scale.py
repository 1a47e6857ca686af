"""From the data's units to points on the page."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..chart import Chart, Floats, Numbers
from .boxes import Box
from .ticks import Range


class Scale(NamedTuple):
    """The ranges of the data, and the frame that shows them."""

    x: Range
    y: Range
    frame: Box

    def across(self, values: Numbers) -> Floats:
        share = (np.asarray(values, float) - self.x[0]) / (self.x[1] - self.x[0])
        return np.asarray(self.frame.left + share * self.frame.width)

    def down(self, values: Numbers) -> Floats:
        share = (np.asarray(values, float) - self.y[0]) / (self.y[1] - self.y[0])
        return np.asarray(self.frame.bottom - share * self.frame.height)


class Claim(NamedTuple):
    """A place in the data that needs so many points of room on each side."""

    x: float
    y: float
    left: float = 0
    right: float = 0
    below: float = 0
    above: float = 0


def is_zoom(chart: Chart) -> bool:
    """Whether a chart's ranges leave out some of its marks."""
    for layer in chart.layers:
        if layer.kind == "marks":
            for values, ends in (layer.x, chart.x.range), (layer.y, chart.y.range):
                beyond = np.abs(np.asarray(values, float) - sum(ends) / 2) - _span(ends) / 2
                if (beyond > 1e-9 * _span(ends)).any():
                    return True
    return False


def fitted(chart: Chart, room: Box, claims: Sequence[Claim], least: float) -> Scale:
    """The largest scale that shows the chart's ranges and grants the claims.

    The frame fills the room. That of a zoom keeps its shape, with sides of `least` or more.
    """
    if is_zoom(chart):
        return (
            _zoomed(chart, room, least)
            if chart.equal
            else Scale(chart.x.range, chart.y.range, room)
        )
    across, up = _needs(chart, claims)
    per_x, per_y = _largest(across, room.width), _largest(up, room.height)
    if chart.equal:
        per_x = per_y = min(per_x, per_y)
    x, y = _centred(across, per_x, room.width), _centred(up, per_y, room.height)
    return Scale(_directed(x, chart.x.range), _directed(y, chart.y.range), room)


def natural_height(chart: Chart, width: float, claims: Sequence[Claim]) -> float:
    """The height at which a frame with equal units is filled both ways."""
    across, up = _needs(chart, () if is_zoom(chart) else claims)
    low, high = _extent(up, _largest(across, width))
    return high - low


def _zoomed(chart: Chart, room: Box, least: float) -> Scale:
    x, y = chart.x.range, chart.y.range
    per_unit = min(room.width / _span(x), room.height / _span(y))
    width = min(room.width, max(least, per_unit * _span(x)))
    height = min(room.height, max(least, per_unit * _span(y)))
    left = room.left + (room.width - width) / 2
    across, up = _needs(chart, ())
    return Scale(
        _directed(_centred(across, per_unit, width), x),
        _directed(_centred(up, per_unit, height), y),
        Box(left, room.top, left + width, room.top + height),
    )


def _needs(chart: Chart, claims: Sequence[Claim]) -> tuple[Floats, Floats]:
    """For each axis, three rows: values, and the room before and after each."""
    x, y = chart.x.range, chart.y.range
    table = np.array([Claim(x[0], y[0]), Claim(x[1], y[1]), *claims], float).T
    across, up = table[[0, 2, 3]], table[[1, 4, 5]]
    for needs, ends in (across, x), (up, y):
        if ends[0] == ends[1]:
            needs[0, :2] += -_span(ends) / 2, _span(ends) / 2
    return across, up


def _span(ends: Range) -> float:
    return abs(ends[1] - ends[0]) or 1e-9 * max(1, abs(ends[0]))


def _extent(needs: Floats, per_unit: float) -> Range:
    values, before, after = needs
    return float((per_unit * values - before).min()), float((per_unit * values + after).max())


def _largest(needs: Floats, length: float) -> float:
    """The most points to a unit at which everything fits. Claims get half the length at most."""
    too_large = length / float(np.ptp(needs[0]))
    fits = too_large / 2
    for _ in range(40):
        middle = (fits + too_large) / 2
        low, high = _extent(needs, middle)
        if high - low <= length:
            fits = middle
        else:
            too_large = middle
    return fits


def _centred(needs: Floats, per_unit: float, length: float) -> Range:
    start = (sum(_extent(needs, per_unit)) - length) / 2
    # Claims that are too large to grant must not push the data out.
    start = min(max(start, per_unit * needs[0].max() - length), per_unit * needs[0].min())
    return start / per_unit, (start + length) / per_unit


def _directed(ends: Range, like: Range) -> Range:
    return ends if like[0] <= like[1] else (ends[1], ends[0])
