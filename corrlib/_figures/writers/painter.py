"""Paints a drawing with one of matplotlib's renderers, for PDF and PNG.

No matplotlib figure is made, so a user's style, backend and open figures play no part.
"""

import unicodedata
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

import matplotlib
import matplotlib.text
from matplotlib.backend_bases import RendererBase
from matplotlib.colors import to_rgba
from matplotlib.font_manager import FontPath, FontProperties, get_font
from matplotlib.ft2font import FT2Font
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from ..fonts import FONT_LOCK, FontFile, typeface
from ..shapes import ANCHOR_SHARES, Circle, Drawing, Line, Polygon, Rectangle, Text


class FontChain(FontProperties):
    """Font files at a size. Each letter is drawn by the first file that has it."""

    def __init__(self, files: Sequence[FontFile], size: float) -> None:
        super().__init__(size=size)
        self._paths = [FontPath(file.path, file.place) for file in files]

    def opened(self, dpi: float) -> FT2Font:
        font = get_font(self._paths)
        font.clear()
        font.set_size(self.get_size_in_points(), dpi)
        return font


@contextmanager
def own_settings() -> Iterator[None]:
    """Set the few global settings that the renderers read, and restore the user's afterwards."""
    with FONT_LOCK, matplotlib.rc_context():
        # 42 is TrueType. Journals refuse the default, Type 3.
        matplotlib.rcParams["pdf.fonttype"] = matplotlib.rcParams["ps.fonttype"] = 42
        matplotlib.rcParams["pdf.use14corefonts"] = False
        matplotlib.rcParams["pdf.inheritcolor"] = False
        matplotlib.rcParams["pdf.compression"] = 6
        matplotlib.rcParams["text.hinting"] = "no_hinting"
        matplotlib.rcParams["text.language"] = None
        matplotlib.rcParams["path.simplify"] = False
        matplotlib.rcParams["agg.path.chunksize"] = 0
        yield


def paint(
    drawing: Drawing,
    renderer: RendererBase,
    height: float,
    stand_in: Callable[[FontFile], FontFile] = lambda file: file,
) -> None:
    """`height` is the page's, in the renderer's units. `stand_in` may replace a font's file."""
    face = typeface(drawing.font)
    scale = renderer.points_to_pixels(1.0)
    assert isinstance(scale, float)
    to_page = Affine2D().scale(scale, -scale).translate(0, height)
    as_measured = matplotlib.text.Text(fontfeatures=["-kern", "-liga", "-clig"])

    def write(text: Text) -> None:
        context = renderer.new_gc()
        context.set_foreground(text.color)
        turn = Affine2D().rotate_deg(-text.angle).translate(text.x, text.y) + to_page
        for place, line in enumerate(text.lines):
            if not line.strip():
                continue
            files = face.files(line, text.bold, text.italic)
            font = FontChain([stand_in(file) for file in files], text.size)
            width = face.width(line, text.size, text.bold, text.italic)
            if any(unicodedata.bidirectional(letter) == "AL" for letter in line):
                # Arabic letters are narrower when they are joined.
                width = renderer.get_text_width_height_descent(line, font, False)[0] / scale
            x, y = turn.transform((-ANCHOR_SHARES[text.anchor] * width, place * text.line_height))
            y = height - y if renderer.flipy() else y
            renderer.draw_text(context, x, y, line, font, text.angle, False, as_measured)

    for shape in drawing.shapes:
        if isinstance(shape, Text):
            write(shape)
        else:
            _draw(shape, renderer, to_page)


def _draw(
    shape: Line | Rectangle | Circle | Polygon, renderer: RendererBase, to_page: Affine2D
) -> None:
    fill, stroke, stroke_width, alpha, dash = shape.paint
    context = renderer.new_gc()
    context.set_foreground(stroke or "black")
    context.set_alpha(alpha)
    context.set_linewidth(stroke_width if stroke else 0)
    context.set_dashes(0, list(dash) or None)
    context.set_joinstyle("round")
    context.set_capstyle("butt")
    # Thin lines would otherwise move to whole pixels, and marks would lose their shape.
    context.set_snap(False)
    inside = to_rgba(fill, alpha) if fill and not isinstance(shape, Line) else None
    renderer.draw_path(context, _path(shape), to_page, inside)


def _path(shape: Line | Rectangle | Circle | Polygon) -> Path:
    match shape:
        case Line(points):
            return Path(points)
        case Polygon(points):
            return Path([*points, points[0]], closed=True)
        case Circle(x, y, radius):
            return Path.circle((x, y), radius)
        case Rectangle(x, y, width, height):
            right, bottom = x + width, y + height
            return Path([(x, y), (right, y), (right, bottom), (x, bottom), (x, y)], closed=True)
