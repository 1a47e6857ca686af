"""A drawing as SVG, which stands alone as a file and can also be put into a page."""

from ..fonts import typeface
from ..shapes import Circle, Drawing, Line, Paint, Polygon, Rectangle, Shape, Text
from ..style import POINTS_PER_MM
from .markup import xml_text


def to_svg(drawing: Drawing) -> str:
    width, height = _number(drawing.width), _number(drawing.height)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{drawing.width / POINTS_PER_MM:g}mm" '
        f'height="{drawing.height / POINTS_PER_MM:g}mm" viewBox="0 0 {width} {height}" role="img" '
        f'aria-label="{xml_text(drawing.name)}" '
        f'font-family="{xml_text(typeface(drawing.font).family)}" '
        # Text must be as wide as it was measured, at any zoom.
        'text-rendering="geometricPrecision" '
        'style="font-kerning:none;font-variant-ligatures:none;background:#fff" '
        f'stroke-linejoin="round">{"".join(map(_element, drawing.shapes))}</svg>'
    )


def _element(shape: Shape) -> str:
    match shape:
        case Line(points, paint):
            path = "L".join(f"{_number(x)} {_number(y)}" for x, y in points)
            return f'<path d="M{path}" {_paint(paint._replace(fill=None))}/>'
        case Rectangle(x, y, width, height, paint):
            size = f'width="{_number(width)}" height="{_number(height)}"'
            return f'<rect x="{_number(x)}" y="{_number(y)}" {size} {_paint(paint)}/>'
        case Circle(x, y, radius, paint, tooltip):
            place = f'cx="{_number(x)}" cy="{_number(y)}" r="{_number(radius)}"'
            return f"<circle {place} {_paint(paint)}>{_title(tooltip)}</circle>"
        case Polygon(points, paint, tooltip):
            corners = " ".join(f"{_number(x)},{_number(y)}" for x, y in points)
            return f'<polygon points="{corners}" {_paint(paint)}>{_title(tooltip)}</polygon>'
        case Text():
            return _text(shape)


def _text(text: Text) -> str:
    x, y = _number(text.x), _number(text.y)
    attributes = f'x="{x}" y="{y}" text-anchor="{text.anchor}" font-size="{_number(text.size)}"'
    attributes += f' fill="{xml_text(text.color)}"'
    if text.bold:
        attributes += ' font-weight="bold"'
    if text.italic:
        attributes += ' font-style="italic"'
    if text.angle:
        attributes += f' transform="rotate({_number(-text.angle)} {x} {y})"'
    if any(line != " ".join(line.split()) for line in text.lines):
        attributes += ' xml:space="preserve"'
    if len(text.lines) == 1:
        return f"<text {attributes}>{xml_text(text.text)}</text>"
    lines = (
        f'<tspan x="{x}" y="{_number(text.y + place * text.line_height)}">{xml_text(line)}</tspan>'
        for place, line in enumerate(text.lines)
    )
    return f"<text {attributes}>{''.join(lines)}</text>"


def _number(value: float) -> str:
    return f"{value:.2f}".rstrip("0").rstrip(".")


def _title(tooltip: str | None) -> str:
    return "" if tooltip is None else f"<title>{xml_text(tooltip)}</title>"


def _paint(paint: Paint) -> str:
    attributes = f'fill="{xml_text(paint.fill or "none")}"'
    if paint.stroke:
        attributes += f' stroke="{xml_text(paint.stroke)}"'
        attributes += f' stroke-width="{_number(paint.stroke_width)}"'
    if paint.dash:
        attributes += f' stroke-dasharray="{" ".join(map(_number, paint.dash))}"'
    if paint.alpha != 1:
        attributes += f' opacity="{paint.alpha:.3g}"'
    return attributes
