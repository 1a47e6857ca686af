"""Paints a chart in greys, keeping apart whatever its colours told apart."""

import colorsys
from collections.abc import Iterator
from itertools import product
from typing import get_args

from ..chart import Chart, Glyph, Layer, PointLayer, Swatch
from ..shapes import Line, Paint, Shape
from ..theme import PAPER
from .boxes import Box, clip_line
from .palette import DASHED, SOLID, Dash, Kind, Palette, value_at
from .places import MOST_UNLABELLED

_GLYPHS: tuple[Glyph, ...] = get_args(Glyph)
_DASHES: tuple[Dash, ...] = (
    *(SOLID, DASHED, (1.3, 2.2), (8, 2.5, 1.3, 2.5)),
    *((12, 4), (7, 2, 1.3, 2, 1.3, 2), (3, 7)),
)
# Each is the directions of its strokes.
_HATCHES = (), (1 - 1j,), (1 + 1j,), (1 - 1j, 1 + 1j), (1,), (1j,), (1, 1j)
_HATCH_SPACING = 5
# All have a contrast of 3 to 1 or more with the paper.
_TONES = "#111111", "#8c8c8c", "#525252"
# Hues that are closer than this share of the colour wheel are shades of one colour.
_SAME_HUE = 0.06


class Greys(Palette):
    """Gives a shape, a dash or a hatching of its own to whatever differed only by its colour."""

    def __init__(self, unit: float, chart: Chart) -> None:
        super().__init__(unit)
        layers = [layer for layer in chart.layers if layer.alpha and len(layer.x)]
        self._marks, lines = _kinds_of_mark(chart, layers), _kinds_of_line(chart, layers)
        self._looks = _looks(list(dict.fromkeys(kind[:2] for kind in self._marks)), _crowds(layers))
        self._strokes, self._hatches = _strokes(lines), _hatches(_colors(layers, "bars"))
        keyed = {
            (each.color, each.glyph == "dash")
            for each in chart.key
            if each.glyph in ("line", "dash")
        }
        self._unkeyed_lines = [kind for kind in lines if kind not in keyed]
        # Two sets are told apart by upright and italic labels, as journals do.
        label_colors = sorted(_colors(layers, "labels"))
        self._italic = label_colors[1] if len(label_colors) == 2 else None
        for name, greys in ("marks", self._looks), ("lines", self._strokes):
            if len(set(greys.values())) < len(greys):
                self.notices.append(
                    f"Greyscale cannot keep {len(greys)} kinds of {name} apart, so some look "
                    "alike. Use colour, or fewer groups."
                )

    def color(self, color: str) -> str:
        return _grey(_lightness(color))

    def text_color(self, color: str) -> str:
        # Text that is nearly white stands on something dark.
        return PAPER if _lightness(color) > 0.93 else _TONES[0]

    def is_italic(self, label_color: str) -> bool:
        return label_color == self._italic

    def outlines(self, color: str) -> list[Paint]:
        return [self.line(*kind) for kind in self._unkeyed_lines if kind[0] == color]

    def marks_for(self, swatch: Swatch) -> list[Kind] | None:
        own = [kind for kind in self._marks if kind[0] == swatch.color]
        if swatch.glyph == "bar" and own and swatch.color not in self._hatches:
            # A patch of colour stands for every mark that had the colour.
            return own
        if not own and not swatch.hollow and any(swatch.glyph == kind[1] for kind in self._marks):
            # It names a set of many colours by its glyph, which they have had to give up.
            return []
        return super().marks_for(swatch)

    def look(self, color: str, glyph: Glyph) -> tuple[str, Glyph]:
        return self._looks.get((color, glyph)) or (self.color(color), glyph)

    def hatching(self, color: str) -> tuple[complex, ...]:
        return self._hatches.get(color, ())

    def bar(self, box: Box, color: str, hollow: bool, alpha: float = 1) -> list[Shape]:
        shapes = super().bar(box, color, hollow, alpha)
        lightness = 1 if hollow else _lightness(color)
        paint = self.rule(PAPER if lightness < 0.62 else _grey(lightness - 0.25), 0.7)
        for direction in self.hatching(color):
            shapes += _hatching(box, direction, _HATCH_SPACING * self.unit, paint)
        return shapes

    def _stroke(self, color: str, dash: bool) -> tuple[str, Dash]:
        return self._strokes.get((color, dash)) or super()._stroke(self.color(color), dash)


def _colors(layers: list[Layer], kind: str) -> list[str]:
    chosen = (layer for layer in layers if layer.kind == kind)
    found = (value_at(layer.color, at) for layer in chosen for at in range(len(layer.x)))
    return list(dict.fromkeys(found))


def _kinds_of_mark(chart: Chart, layers: list[Layer]) -> list[Kind]:
    """In the key's order. Colours that show an amount are left out: they keep their lightness."""
    kinds: dict[Kind, None] = {}
    for layer in layers:
        if layer.kind == "marks" and not (isinstance(layer, PointLayer) and layer.graded):
            for at in range(len(layer.x)):
                color, glyph = value_at(layer.color, at), value_at(layer.glyph, at)
                kinds[color, glyph, bool(value_at(layer.hollow, at))] = None
    keyed = [swatch.color for swatch in chart.key]
    return sorted(kinds, key=lambda kind: [*keyed, kind[0]].index(kind[0]))


def _kinds_of_line(chart: Chart, layers: list[Layer]) -> list[tuple[str, bool]]:
    keyed = [(s.color, s.glyph == "dash") for s in chart.key if s.glyph in ("line", "dash")]
    stroked = (layer for layer in layers if layer.kind == "line" and layer.size)
    return list(dict.fromkeys(keyed + [(value_at(each.color, 0), each.dash) for each in stroked]))


def _crowds(layers: list[Layer]) -> list[str]:
    """The colours of clouds so dense that labels may have to stand on them."""
    return _colors([layer for layer in layers if len(layer.x) > MOST_UNLABELLED], "marks")


def _looks(
    kinds: list[tuple[str, Glyph]], pale: list[str]
) -> dict[tuple[str, Glyph], tuple[str, Glyph]]:
    """The first with a glyph keeps it. Later ones take a spare glyph, or else a spare tone."""
    colors = list(dict.fromkeys(color for color, _ in kinds))
    spare = [glyph for glyph in _GLYPHS if all(glyph != kind[1] for kind in kinds)]
    looks: dict[tuple[str, Glyph], tuple[str, Glyph]] = {}
    for color, glyph in kinds:
        tone = _TONES[1 if color in pale else colors.index(color) % 2]
        is_taken = any(glyph == look[1] for look in looks.values())
        wish = (tone, spare.pop(0) if is_taken and spare else glyph)
        choices = [wish, *product(_TONES[:2], _GLYPHS), *product(_TONES[2:], _GLYPHS)]
        looks[color, glyph] = next((each for each in choices if each not in looks.values()), wish)
    return looks


def _strokes(kinds: list[tuple[str, bool]]) -> dict[tuple[str, bool], tuple[str, Dash]]:
    """The first solid and the first dashed line stay so. Later ones take a spare pattern."""
    own = {DASHED if dash else SOLID for _, dash in kinds}
    spare = [pattern for pattern in _DASHES if pattern not in own and pattern != SOLID]
    strokes: dict[tuple[str, bool], tuple[str, Dash]] = {}
    for color, dash in kinds:
        wish = (_TONES[0], DASHED if dash else SOLID)
        choices = [wish, *product(_TONES[:1], spare), *product(_TONES[1:2], _DASHES)]
        strokes[color, dash] = next(
            (each for each in choices if each not in strokes.values()), wish
        )
    return strokes


def _hatches(colors: list[str]) -> dict[str, tuple[complex, ...]]:
    """Each hue has a hatching, since grey already shows the shades of one hue."""
    hues: list[float] = []
    hatches: dict[str, tuple[complex, ...]] = {}
    for color in colors:
        hue, saturation, _ = colorsys.rgb_to_hsv(*_rgb(color))
        if saturation < 0.1:
            if _lightness(color) > 0.75:
                continue
            # A dark grey counts as a hue of its own, off the wheel.
            hue = 3
        apart = [min(abs(hue - each), abs(1 - abs(hue - each))) for each in hues]
        place = next((at for at, gap in enumerate(apart) if gap < _SAME_HUE), len(hues))
        if place == len(hues):
            hues.append(hue)
        hatches[color] = _HATCHES[place % len(_HATCHES)]
    return hatches


def _hatching(box: Box, direction: complex, spacing: float, paint: Paint) -> Iterator[Shape]:
    centre = complex(box.left + box.right, box.top + box.bottom) / 2
    reach, along = (box.width + box.height) / 2, direction / abs(direction)
    for step in range(-int(reach / spacing), int(reach / spacing) + 1):
        start, end = (centre + along * complex(side, step * spacing) for side in (-reach, reach))
        for points in clip_line([(start.real, start.imag), (end.real, end.imag)], box):
            yield Line(points, paint)


def _rgb(color: str) -> tuple[float, float, float]:
    from matplotlib.colors import to_rgb

    return to_rgb(color)


def _lightness(color: str) -> float:
    """The level, from 0 to 1, of the grey that is as bright."""
    red, green, blue = (each**2.2 for each in _rgb(color))
    return float((0.2126 * red + 0.7152 * green + 0.0722 * blue) ** (1 / 2.2))


def _grey(lightness: float) -> str:
    return "#" + 3 * f"{round(255 * lightness):02x}"
