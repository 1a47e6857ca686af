"""Rectangles on the page, and the parts of lines and polygons that lie inside one."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from ..shapes import Point

# Rounding must not push a point on the frame outside it.
_SLACK = 1e-6


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    def holds(self, x: float, y: float) -> bool:
        """False for NaN."""
        across = self.left - _SLACK <= x <= self.right + _SLACK
        return across and self.top - _SLACK <= y <= self.bottom + _SLACK

    def shared_with(self, other: "Box") -> "Box | None":
        left, top = max(self.left, other.left), max(self.top, other.top)
        right, bottom = min(self.right, other.right), min(self.bottom, other.bottom)
        return Box(left, top, right, bottom) if left < right and top < bottom else None


def clip_line(points: Sequence[Point], box: Box) -> list[list[Point]]:
    """The stretches of a line that are inside the box."""
    stretches: list[list[Point]] = []
    for start, end in pairwise(points):
        inside = _clip_segment(start, end, box)
        # A line that only touches the frame leaves nothing to draw.
        if inside is None or math.dist(*inside) < 100 * _SLACK:
            continue
        if stretches and stretches[-1][-1] == inside[0]:
            stretches[-1].append(inside[1])
        else:
            stretches.append(list(inside))
    return stretches


def clip_polygon(points: Sequence[Point], box: Box) -> list[Point]:
    """Sutherland and Hodgman's method: cut along each side in turn."""
    kept = list(points)
    for side in range(4):
        edges = list(pairwise(kept + kept[:1]))
        kept = []
        for start, end in edges:
            if _depth(start, box, side) >= 0:
                kept.append(start)
            if (_depth(start, box, side) >= 0) != (_depth(end, box, side) >= 0):
                kept.append(_crossing(start, end, box, side))
    return kept


def _clip_segment(start: Point, end: Point, box: Box) -> tuple[Point, Point] | None:
    for side in range(4):
        start_is_out, end_is_out = _depth(start, box, side) < 0, _depth(end, box, side) < 0
        if start_is_out and end_is_out:
            return None
        if start_is_out:
            start = _crossing(start, end, box, side)
        elif end_is_out:
            end = _crossing(start, end, box, side)
    return start, end


def _depth(point: Point, box: Box, side: int) -> float:
    """How far a point is inside one side. The sides are numbered as the fields of a `Box`."""
    beyond = point[side % 2] - box[side]
    return (beyond if side < 2 else -beyond) + _SLACK


def _crossing(start: Point, end: Point, box: Box, side: int) -> Point:
    before, after = _depth(start, box, side), _depth(end, box, side)
    part = before / (before - after)
    return start[0] + part * (end[0] - start[0]), start[1] + part * (end[1] - start[1])
