"""A drawing as a PowerPoint slide, on which every label and every mark can be edited.

python-pptx makes the file. The shapes are written as DrawingML, since python-pptx offers neither
transparency, dash lengths nor alternative text, and is slow with thousands of shapes.
"""

import cmath
import math
from collections.abc import Sequence
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

import pptx
from pptx.opc.constants import RELATIONSHIP_TYPE
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls
from pptx.presentation import Presentation
from pptx.util import Emu

from ..._core.formatting import printable
from ..._core.messages import DataError
from ..fonts import Typeface, typeface
from ..shapes import (
    ANCHOR_SHARES,
    LINE_SPACING,
    Circle,
    Drawing,
    Line,
    Paint,
    Point,
    Polygon,
    Rectangle,
    Shape,
    Text,
)
from ..style import POINTS_PER_MM
from .markup import xml_text

#: Left, top, width and height, in points.
Box = tuple[float, float, float, float]

# In points: a 16:9 slide, and the longest side that PowerPoint opens.
_SLIDE_WIDTH, _SLIDE_HEIGHT, _LONGEST_SIDE = 960, 540, 56 * 72
_BLANK_LAYOUT = 6
# A slide's single spacing is 1.2 font sizes, and its baseline lies this far down a line.
_SINGLE_SPACING, _BASELINE = 1.2, 0.8
_ALIGNMENTS = {"start": "l", "middle": "ctr", "end": "r"}


def to_pptx(drawing: Drawing) -> bytes:
    if max(drawing.width, drawing.height) > _LONGEST_SIDE:
        raise DataError(
            f"The figure is {drawing.height / POINTS_PER_MM:,.0f} mm high, and a slide can be at "
            f"most {_LONGEST_SIDE / POINTS_PER_MM:,.0f} mm. Give a height_mm, or save it as PDF."
        )
    # To a tenth of a point, so that a slide's size in rounded millimetres gives the standard slide.
    width = max(_SLIDE_WIDTH, round(drawing.width, 1))
    height = max(_SLIDE_HEIGHT, round(drawing.height, 1))
    deck = _empty_deck(width, height, drawing.name)
    slide = _Slide((width - drawing.width) / 2, (height - drawing.height) / 2)
    slide.add_frame(drawing)
    face = typeface(drawing.font)
    for shape in drawing.shapes:
        slide.add(shape, face)
    shapes = parse_xml(f"<p:spTree {nsdecls('p', 'a')}>{''.join(slide.elements)}</p:spTree>")
    page = deck.slides.add_slide(deck.slide_layouts[_BLANK_LAYOUT])
    page.shapes.element.extend(list(shapes))
    file = BytesIO()
    deck.save(file)
    return _without_dates(file)


def _empty_deck(width: float, height: float, title: str) -> Presentation:
    """python-pptx's template at another size, and without its author and its preview."""
    deck = pptx.Presentation()
    assert deck.slide_width
    assert deck.slide_height
    across, down = _emu(width) / deck.slide_width, _emu(height) / deck.slide_height
    deck.slide_width, deck.slide_height = Emu(_emu(width)), Emu(_emu(height))
    deck.element.sldSz.attrib.pop("type", None)
    for layout in deck.slide_master, *deck.slide_layouts:
        for frame in layout.element.xpath(".//p:sp//a:xfrm"):
            frame.x, frame.cx = round(frame.x * across), round(frame.cx * across)
            frame.y, frame.cy = round(frame.y * down), round(frame.cy * down)
    about = deck.core_properties
    about.title, about.last_modified_by, about.comments = printable(title)[:255], "", ""
    package = deck.part.package
    for key, relationship in list(package._rels.items()):
        if relationship.reltype == RELATIONSHIP_TYPE.THUMBNAIL:
            package.drop_rel(key)
    return deck


def _without_dates(file: BytesIO) -> bytes:
    undated = BytesIO()
    with ZipFile(file) as source, ZipFile(undated, "w") as target:
        for name in source.namelist():
            target.writestr(ZipInfo(name), source.read(name), ZIP_DEFLATED)
    return undated.getvalue()


class _Slide:
    """Collects the XML of shapes, moved to where the figure stands on the slide."""

    def __init__(self, left: float, top: float) -> None:
        self._left, self._top = left, top
        self.elements: list[str] = []

    def add_frame(self, drawing: Drawing) -> None:
        """An unseen shape round the figure, which carries its alternative text."""
        box = 0, 0, drawing.width, drawing.height
        self._add("Figure", box, _preset("rect") + _paint(Paint()), description=drawing.name)

    def add(self, shape: Shape, face: Typeface) -> None:
        match shape:
            case Line([start, end], paint):
                self._add_connector(start, end, paint)
            case Line(points, paint):
                look = _freeform(points, closed=False) + _paint(paint._replace(fill=None))
                self._add("Line", _bounds(points), look)
            case Rectangle(x, y, width, height, paint):
                self._add("Rectangle", (x, y, width, height), _preset("rect") + _paint(paint))
            case Circle(x, y, radius, paint, tooltip):
                box = x - radius, y - radius, 2 * radius, 2 * radius
                self._add(tooltip or "Circle", box, _preset("ellipse") + _paint(paint), tooltip)
            case Polygon(points, paint, tooltip):
                look = _freeform(points, closed=True) + _paint(paint)
                self._add(tooltip or "Shape", _bounds(points), look, tooltip)
            case Text():
                self._add_text(shape, face)

    def _add(self, name: str, box: Box, look: str, description: str | None = None) -> None:
        self.elements.append(
            f"<p:sp><p:nvSpPr>{self._identity(name, description)}<p:cNvSpPr/><p:nvPr/></p:nvSpPr>"
            f"<p:spPr>{self._place(box)}{look}</p:spPr></p:sp>"
        )

    def _add_connector(self, start: Point, end: Point, paint: Paint) -> None:
        flips = f' flipH="{int(end[0] < start[0])}" flipV="{int(end[1] < start[1])}"'
        self.elements.append(
            f"<p:cxnSp><p:nvCxnSpPr>{self._identity('Line')}<p:cNvCxnSpPr/><p:nvPr/></p:nvCxnSpPr>"
            f"<p:spPr>{self._place(_bounds([start, end]), flips)}{_preset('line')}"
            f"{_outline(paint)}</p:spPr></p:cxnSp>"
        )

    def _add_text(self, text: Text, face: Typeface) -> None:
        width = max(face.width(line, text.size, text.bold, text.italic) for line in text.lines)
        height = len(text.lines) * text.line_height
        # A box turns about its centre, and a text about its anchor.
        to_centre = complex(
            (0.5 - ANCHOR_SHARES[text.anchor]) * width, height / 2 - _BASELINE * text.line_height
        )
        centre = complex(text.x, text.y) + to_centre * cmath.rect(1, -math.radians(text.angle))
        box = centre.real - width / 2, centre.imag - height / 2, width, height
        turn = f' rot="{round(-text.angle % 360 * 60_000)}"' if text.angle else ""
        self.elements.append(
            f"<p:sp><p:nvSpPr>{self._identity('Text: ' + ' '.join(text.lines))}"
            '<p:cNvSpPr txBox="1"/><p:nvPr/></p:nvSpPr>'
            f"<p:spPr>{self._place(box, turn)}{_preset('rect')}<a:noFill/></p:spPr>"
            '<p:txBody><a:bodyPr wrap="none" lIns="0" tIns="0" rIns="0" bIns="0" anchor="t">'
            f"<a:noAutofit/></a:bodyPr>{_paragraph(text, face)}</p:txBody></p:sp>"
        )

    def _identity(self, name: str, description: str | None = None) -> str:
        # The slide's own tree of shapes has the id 1.
        attributes = f'id="{len(self.elements) + 2}" name="{xml_text(name)}"'
        if description:
            attributes += f' descr="{xml_text(description)}"'
        return f"<p:cNvPr {attributes}/>"

    def _place(self, box: Box, attributes: str = "") -> str:
        x, y, width, height = box
        return (
            f'<a:xfrm{attributes}><a:off x="{_emu(self._left + x)}" y="{_emu(self._top + y)}"/>'
            f'<a:ext cx="{_emu(width)}" cy="{_emu(height)}"/></a:xfrm>'
        )


def _paragraph(text: Text, face: Typeface) -> str:
    look = (
        f'<a:rPr sz="{max(100, round(100 * text.size))}" b="{int(text.bold)}" '
        f'i="{int(text.italic)}" kern="0" noProof="1">{_fill(text.color)}'
        f'<a:latin typeface="{xml_text(face.name)}"/></a:rPr>'
    )
    runs = (f"<a:r>{look}<a:t>{xml_text(line)}</a:t></a:r>" for line in text.lines)
    spacing = round(100_000 * LINE_SPACING / _SINGLE_SPACING)
    return (
        f'<a:p><a:pPr algn="{_ALIGNMENTS[text.anchor]}"><a:lnSpc><a:spcPct val="{spacing}"/>'
        f"</a:lnSpc></a:pPr>{f'<a:br>{look}</a:br>'.join(runs)}</a:p>"
    )


def _emu(points: float) -> int:
    return round(points * 12_700)


def _bounds(points: Sequence[Point]) -> Box:
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs) - min(xs), max(ys) - min(ys)


def _preset(name: str) -> str:
    return f'<a:prstGeom prst="{name}"><a:avLst/></a:prstGeom>'


def _freeform(points: Sequence[Point], closed: bool) -> str:
    left, top, width, height = _bounds(points)
    first, *others = (f'<a:pt x="{_emu(x - left)}" y="{_emu(y - top)}"/>' for x, y in points)
    steps = f"<a:moveTo>{first}</a:moveTo>" + "".join(f"<a:lnTo>{to}</a:lnTo>" for to in others)
    return (
        f'<a:custGeom><a:pathLst><a:path w="{_emu(width) or 1}" h="{_emu(height) or 1}">'
        f"{steps}{'<a:close/>' if closed else ''}</a:path></a:pathLst></a:custGeom>"
    )


def _paint(paint: Paint) -> str:
    return _fill(paint.fill, paint.alpha) + _outline(paint)


def _fill(color: str | None, alpha: float = 1) -> str:
    if color is None:
        return "<a:noFill/>"
    opacity = "" if alpha == 1 else f'<a:alpha val="{round(alpha * 100_000)}"/>'
    value = xml_text(color.removeprefix("#").upper())
    return f'<a:solidFill><a:srgbClr val="{value}">{opacity}</a:srgbClr></a:solidFill>'


def _outline(paint: Paint) -> str:
    if paint.stroke is None or not paint.stroke_width:
        return "<a:ln><a:noFill/></a:ln>"
    # Dashes are measured in the line's width.
    lengths = [round(100_000 * length / paint.stroke_width) for length in paint.dash]
    pairs = zip(lengths[::2], lengths[1::2], strict=True)
    dashes = "".join(f'<a:ds d="{dash}" sp="{gap}"/>' for dash, gap in pairs)
    return (
        f'<a:ln w="{_emu(paint.stroke_width)}" cap="flat">{_fill(paint.stroke, paint.alpha)}'
        f"{f'<a:custDash>{dashes}</a:custDash>' if dashes else ''}<a:round/></a:ln>"
    )
