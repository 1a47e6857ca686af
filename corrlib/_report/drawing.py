"""A small static plot in SVG: axes, marks, and labels that keep clear of one another."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from .._core.formatting import cells_wide, printable, shorten
from .._core.labels import Floats
from .writers.html import safe

INK, MUTED, RULE = "#1d2733", "#5b6776", "#c3cbd5"
LEFT, RIGHT, TOP, BOTTOM = 62, 10, 28, 44
_SIZE, _LINE = 12, 14
_DIRECTIONS = (1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (-1, -1), (1, 1), (-1, 1)

Range = tuple[float, float]


class Look(NamedTuple):
    """How a set of points is drawn. The ink is dark enough for small text."""

    name: str
    color: str
    ink: str
    triangle: bool = False
    hollow: bool = False


def padded(values: Floats, share: float = 0.1) -> Range:
    """The values' range with the origin, and some room."""
    low, high = float(values.min(initial=0)), float(values.max(initial=0))
    room = share * (high - low) or 1.0
    return low - room, high + room


def ticks(low: float, high: float, spacing: float) -> list[tuple[float, str]]:
    """Round values at least `spacing` apart."""
    power = 10.0 ** math.floor(math.log10(spacing))
    step = next(power * each for each in (1, 2, 5, 10) if power * each >= spacing)
    digits = max(0, -math.floor(math.log10(step) + 1e-9))
    values = [step * n for n in range(math.ceil(low / step), math.floor(high / step) + 1)]
    pattern = f"z.{digits}f" if digits < 6 and step < 1e5 else "z.3g"
    return [(value, format(value, pattern).replace("-", "−")) for value in values]


def _text_width(text: str) -> float:
    """No less than Arial needs."""

    def width(letter: str) -> float:
        if not letter.isascii():
            return max(0.85, 0.6 * cells_wide(letter)) if letter.isalpha() else 1.2
        if letter in "ijlftrI .,:;'!|()/-":
            return 0.34
        return 1.02 if letter in "MWmw@%" else 0.78 if letter.isupper() or letter == "&" else 0.59

    return _SIZE * sum(map(width, text))


class Plot:
    """Positions are given in the data's units."""

    def __init__(self, name: str, size: tuple[float, float], x: Range, y: Range) -> None:
        self.name, self.x, self.y = name, x, y
        self.width, self.height = size
        self.parts: list[str] = []
        self._taken: list[tuple[float, float, float, float]] = []

    def at(self, x: float, y: float) -> tuple[float, float]:
        across = (x - self.x[0]) / (self.x[1] - self.x[0])
        down = (self.y[1] - y) / (self.y[1] - self.y[0])
        return LEFT + across * self.width, TOP + down * self.height

    def axes(self, x_title: str, y_title: str, *, x_ticks: bool = True) -> None:
        """An axis without a title has no scale."""
        right, bottom = LEFT + self.width, TOP + self.height
        self.parts.append(
            f'<rect x="{LEFT}" y="{TOP}" width="{self.width:.2f}" height="{self.height:.2f}" '
            f'fill="none" stroke="{RULE}"/>'
        )
        for value, text in ticks(*self.x, 50 * (self.x[1] - self.x[0]) / self.width) * x_ticks:
            x, _ = self.at(value, 0)
            self.line(x, TOP if value == 0 else bottom, x, bottom + 4)
            self.text(x, bottom + 17, text, size=11)
        for value, text in ticks(*self.y, 32 * (self.y[1] - self.y[0]) / self.height):
            if y_title:
                _, y = self.at(0, value)
                self.line(LEFT - 4, y, right if value == 0 else LEFT, y)
                self.text(LEFT - 7, y + 4, text, anchor="end", size=11)
        self.text(LEFT + self.width / 2, bottom + 36, x_title, color=INK)
        self.parts.append('<g transform="rotate(-90)">')
        self.text(-TOP - self.height / 2, 12, y_title, color=INK)
        self.parts.append("</g>")

    def line(self, x1: float, y1: float, x2: float, y2: float) -> None:
        """In pixels."""
        self.parts.append(f'<path d="M{x1:.2f} {y1:.2f}L{x2:.2f} {y2:.2f}" stroke="{RULE}"/>')

    def text(
        self,
        x: float,
        y: float,
        text: str,
        anchor: str = "middle",
        size: int = _SIZE,
        color: str = MUTED,
    ) -> None:
        """In pixels."""
        self.parts.append(
            f'<text x="{x:.2f}" y="{y:.2f}" text-anchor="{anchor}" font-size="{size}" '
            f'fill="{color}">{safe(text)}</text>'
        )

    def bar(self, x: float, height: float, width: float, color: str) -> None:
        (left, top), (right, bottom) = self.at(x - width / 2, height), self.at(x + width / 2, 0)
        self.parts.append(
            f'<rect x="{left:.2f}" y="{top:.2f}" width="{right - left:.2f}" '
            f'height="{bottom - top:.2f}" fill="{color}"/>'
        )

    def mark(self, x: float, y: float, look: Look, name: str, radius: float = 4) -> None:
        x, y = self.at(x, y)
        self._glyph(x, y, look, f"<title>{safe(name)}</title>", radius)
        self._taken.append((x - radius, y - radius, x + radius, y + radius))

    def legend(self, looks: Iterable[Look]) -> None:
        x = LEFT + 5.0
        for look in looks:
            self._glyph(x, 13, look, "", 4)
            self.text(x + 9, 17, look.name, anchor="start")
            x += _text_width(look.name) + 26

    def _glyph(self, x: float, y: float, look: Look, inside: str, radius: float) -> None:
        paint = f'fill="{"#fff" if look.hollow else look.color}"'
        paint += f' stroke="{look.color}" stroke-width="1.5"' * look.hollow
        if look.triangle:
            corners = (0, -1.4), (1.25, 0.7), (-1.25, 0.7)
            points = " ".join(f"{x + i * radius:.2f},{y + j * radius:.2f}" for i, j in corners)
            self.parts.append(f'<polygon points="{points}" {paint}>{inside}</polygon>')
        else:
            shape = f'cx="{x:.2f}" cy="{y:.2f}" r="{radius}"'
            self.parts.append(f"<circle {shape} {paint}>{inside}</circle>")

    def label(self, x: float, y: float, label: str, color: str) -> bool:
        """Name a point, if there is room clear of the marks and the earlier labels."""
        (x, y), text = self.at(x, y), shorten(printable(label), 36)
        width, taken = _text_width(text), np.array(self._taken).T
        for gap, (i, j), (left, top) in self._places(x, y, width):
            right, bottom = left + width, top + _LINE
            if left < LEFT or top < TOP or right > LEFT + self.width or bottom > TOP + self.height:
                continue
            if (
                (taken[0] < right) & (taken[2] > left) & (taken[1] < bottom) & (taken[3] > top)
            ).any():
                continue
            self._taken.append((left, top, right, bottom))
            if gap > 10:
                self.line(x + 4 * i, y + 4 * j, x + (gap - 1) * i, y + (gap - 1) * j)
            anchor = ("end", "middle", "start")[i + 1]
            self.text(x + gap * i, top + 11, text, anchor=anchor, color=color)
            return True
        return False

    @staticmethod
    def _places(x: float, y: float, width: float) -> Iterator[tuple[float, tuple[int, int], Range]]:
        for distance in (7, 15, 26, 40):
            for i, j in _DIRECTIONS:
                gap = distance * (0.7 if i and j else 1)
                corner = x + gap * i + (i - 1) * width / 2, y + gap * j + (j - 1) * _LINE / 2
                yield gap, (i, j), corner

    def svg(self) -> str:
        width, height = round(self.width + LEFT + RIGHT), round(self.height + TOP + BOTTOM)
        return (
            f'<svg width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" '
            f'aria-label="{safe(self.name)}" font-family="Arial, Helvetica, sans-serif">'
            f"{''.join(self.parts)}</svg>"
        )
