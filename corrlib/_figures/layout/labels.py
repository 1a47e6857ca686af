"""A chart's labels: which there are, the room they need, and their shapes once they are placed."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..._core.formatting import printable, shorten
from ..chart import Chart, Floats, PointLayer
from ..shapes import Anchor, Line, PlacedLabel, Point, Shape, Text
from ..theme import INK, MUTED, label_color
from .boxes import Box
from .layers import Plot
from .lettering import Block, Lettering
from .palette import Palette, value_at
from .places import HALF_WIDTH, LEFT, WRAPPING, X0, Ground, Wish, X, Y
from .placing import clash, place_labels
from .scale import Claim, Scale

# In font sizes: the widths above which a label is wrapped, and may be wrapped further.
_WIDEST, _NARROW = 16, 7
# Between the outermost points and the frame.
_ROOM_ACROSS, _ROOM_UP = 1.6, 1.4
_MOST_NAMED = 3


class Label(NamedTuple):
    x: float
    y: float
    text: str
    color: str
    #: Its ways of wrapping, best first.
    blocks: Sequence[Block]
    offset: Point | None


class Labelling(NamedTuple):
    shapes: list[Shape]
    notices: list[str]
    missing: int
    placed: Sequence[PlacedLabel] = ()


def labels_of(
    chart: Chart, page_width: float, lettering: Lettering, palette: Palette
) -> list[Label]:
    """Most important first. Without a layer of labels, the marks' own texts are the labels."""
    layers = [layer for layer in chart.layers if layer.kind == "labels"]
    if not layers:
        # A map whose labels are turned off keeps its marks' texts, as tooltips.
        plain = (layer for layer in chart.layers if not isinstance(layer, PointLayer))
        layers = [layer for layer in plain if layer.kind == "marks" and layer.alpha]
    italic = Lettering(lettering.font, lettering.size, italic=True)
    ranked = []
    for layer in layers:
        offsets = layer.offsets if isinstance(layer, PointLayer) else None
        for at, text in enumerate(() if layer.text is None else layer.text):
            x, y, color = float(layer.x[at]), float(layer.y[at]), value_at(layer.color, at)
            if not printable(text).strip() or not np.isfinite(x + y):
                continue
            if layer.kind == "marks":
                color = label_color(color)
            is_italic = value_at(layer.hollow, at) or palette.is_italic(color)
            letters = italic if is_italic else lettering
            blocks = _wrappings(text, 0.4 * page_width, letters)
            offset = None if offsets is None else offsets[at]
            ranked.append((at, Label(x, y, text, color, blocks, offset)))
    # The layers take turns, so that no set loses all its labels to another.
    return [label for _, label in sorted(ranked, key=lambda pair: pair[0])]


def _wrappings(text: str, widest: float, lettering: Lettering) -> list[Block]:
    """The usual one, then one with fewer lines and one with more."""
    em = lettering.size
    usual = lettering.wrapped(text, min(_WIDEST * em, widest))
    blocks = [usual, lettering.wrapped(text, widest)]
    if usual.width > _NARROW * em:
        blocks.append(lettering.wrapped(text, 0.75 * usual.width))
    return list(dict.fromkeys(blocks))


def claims_of(chart: Chart, labels: Sequence[Label], em: float) -> list[Claim]:
    """The room that labels need at the edges of the plot."""
    room = (_ROOM_ACROSS * em,) * 2 + (_ROOM_UP * em,) * 2
    claims = [Claim(label.x, label.y, *room) for label in labels]
    if chart.equal and not any(isinstance(layer, PointLayer) for layer in chart.layers):
        # The page's panels give bare ranges, and two with the same ranges must get the same scale.
        claims = [Claim(x, y, *room) for x, y in zip(chart.x.range, chart.y.range, strict=True)]
    for label in labels:
        if label.offset is not None:
            right, up = label.offset[0] * em, label.offset[1] * em
            width, height = (
                (side + em) / 2 for side in (label.blocks[0].width, label.blocks[0].height)
            )
            claims.append(
                Claim(label.x, label.y, width - right, width + right, height - up, height + up)
            )
    return claims


def draw_labels(
    labels: Sequence[Label], scale: Scale, plot: Plot, em: float, palette: Palette
) -> Labelling:
    """The labels of the points that are inside the frame."""
    frame = Box(*(side / em for side in scale.frame))
    across = scale.across([label.x for label in labels]) / em
    down = scale.down([label.y for label in labels]) / em
    points = zip(labels, across.tolist(), down.tolist(), strict=True)
    inside = [(label, _wish(label, x, y, frame, em)) for label, x, y in points if frame.holds(x, y)]
    if not inside:
        return Labelling([], [], 0)
    labels, wishes = [label for label, _ in inside], [wish for _, wish in inside]
    marks = np.array(plot.marks).reshape(-1, 3).T / em
    lines, axes = ([np.array(line).T / em for line in each] for each in (plot.lines, plot.axes))
    ground = Ground(frame, marks, lines, axes, [(wish.x, wish.y) for wish in wishes])
    places = place_labels(wishes, ground)
    shapes: list[Shape] = []
    missing, placed = [], []
    for label, wish, place in zip(labels, wishes, places.T, strict=True):
        if np.isnan(place[X]):
            missing.append(label)
        else:
            *leader, text = _shapes(label, wish, place, em, palette)
            assert isinstance(text, Text)
            shapes += *leader, text
            shift = float(em * (place[X] - wish.x)), float(em * (place[Y] - wish.y))
            placed.append(PlacedLabel(label.x, label.y, text, shift, bool(leader)))
    notices = list(_notices_on_pins(labels, wishes, places, ground))
    if missing:
        notices.insert(0, _notice_on_missing(missing, len(labels)))
    return Labelling(shapes, notices, len(missing), placed)


def _wish(label: Label, x: float, y: float, frame: Box, em: float) -> Wish:
    sizes = [(block.width / em, block.height / em) for block in label.blocks]
    if label.offset is None:
        return Wish(x, y, sizes)
    pin = x + label.offset[0], y - label.offset[1]
    width, height = sizes[0]
    corners = [(pin[0] + side * width / 2, pin[1] + side * height / 2) for side in (-1, 1)]
    return Wish(x, y, sizes, pin if all(frame.holds(*corner) for corner in corners) else None)


def _shapes(
    label: Label, wish: Wish, place: Floats, em: float, palette: Palette
) -> Iterator[Shape]:
    block = label.blocks[int(place[WRAPPING])]
    x0, y0, x1, y1 = (em * place[X0:LEFT]).tolist()
    if not np.isnan(x0):
        color = MUTED if label.color == INK else label.color
        yield Line([(x0, y0), (x1, y1)], palette.rule(color, 0.55))
    # Anchored on its point's side, so that it stays there if a reader's font is a little wider.
    anchor: Anchor = "middle"
    x, shift = float(em * place[X]), place[X] - wish.x
    if wish.pin is None and abs(shift) >= place[HALF_WIDTH]:
        anchor = "start" if shift > 0 else "end"
        x += block.width / 2 * (-1 if shift > 0 else 1)
    yield block.at(
        x, float(em * place[Y]) - block.height / 2, palette.text_color(label.color), anchor
    )


def _notice_on_missing(missing: list[Label], total: int) -> str:
    verb = "does" if len(missing) == 1 else "do"
    notice = f"{len(missing):,} of {total:,} labels {verb} not fit: {_names(missing)}. "
    if len(missing) == total:
        return notice + "Try a larger size, a smaller font or shorter labels."
    return notice + "Try a larger size, a smaller font, or labels for only the top points."


def _notices_on_pins(
    labels: Sequence[Label], wishes: Sequence[Wish], places: Floats, ground: Ground
) -> Iterator[str]:
    outside, covering = [], []
    for at, (label, wish) in enumerate(zip(labels, wishes, strict=True)):
        if wish.pin is not None:
            place = places[:, at, None]
            if np.delete(clash(place, places), at).any() or ground.covers_mark(place):
                covering.append(label)
        elif label.offset is not None:
            outside.append(label)
    if outside:
        yield (
            "Labels that you moved would lie outside the plot at this size, and were placed "
            f"automatically: {_names(outside)}."
        )
    if covering:
        yield (
            "Labels that you moved touch a point or another label at this size: "
            f"{_names(covering)}. Move them again, or try a larger size."
        )


def _names(labels: list[Label]) -> str:
    names = ", ".join(f"“{shorten(printable(each.text), 40)}”" for each in labels[:_MOST_NAMED])
    return (
        names if len(labels) <= _MOST_NAMED else f"{names} and {len(labels) - _MOST_NAMED:,} more"
    )
