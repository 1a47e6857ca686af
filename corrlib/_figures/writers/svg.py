"""A drawing as an SVG element."""

from html import escape

from ..shapes import Circle, Drawing, Line, Paint, Polygon, Rectangle, Shape, Text


def to_svg(drawing: Drawing) -> str:
    name, width, height, font, shapes, _ = drawing
    return (
        f'<svg width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" '
        f'aria-label="{escape(name)}" font-family="{escape(font or "Arial, sans-serif")}">'
        f"{''.join(map(_element, shapes))}</svg>"
    )


def _element(shape: Shape) -> str:
    match shape:
        case Line(points, paint):
            path = "L".join(f"{x:.2f} {y:.2f}" for x, y in points)
            # SVG would fill a line that bends with black.
            no_fill = ' fill="none"' if len(points) > 2 else ""
            return f'<path d="M{path}"{no_fill}{_stroke(paint)}/>'
        case Rectangle(x, y, width, height, paint):
            size = f'width="{width:.2f}" height="{height:.2f}"'
            return f'<rect x="{_number(x)}" y="{_number(y)}" {size} {_paint(paint)}/>'
        case Circle(x, y, radius, paint, tooltip):
            place = f'cx="{x:.2f}" cy="{y:.2f}" r="{radius:g}"'
            return f"<circle {place} {_paint(paint)}>{_title(tooltip)}</circle>"
        case Polygon(points, paint, tooltip):
            corners = " ".join(f"{x:.2f},{y:.2f}" for x, y in points)
            return f'<polygon points="{corners}" {_paint(paint)}>{_title(tooltip)}</polygon>'
        case Text(x, y, angle=90):
            turned = shape._replace(x=-y, y=x, angle=0)
            return f'<g transform="rotate(-90)">{_element(turned)}</g>'
        case Text(x, y, text, color, font_size, anchor):
            return (
                f'<text x="{x:.2f}" y="{y:.2f}" text-anchor="{anchor}" font-size="{font_size:g}" '
                f'fill="{escape(color)}">{escape(text)}</text>'
            )


def _number(value: float) -> str:
    return str(value) if isinstance(value, int) else f"{value:.2f}"


def _title(tooltip: str | None) -> str:
    return "" if tooltip is None else f"<title>{escape(tooltip)}</title>"


def _paint(paint: Paint) -> str:
    return f'fill="{escape(paint.fill or "none")}"{_stroke(paint)}'


def _stroke(paint: Paint) -> str:
    """The outline and the opacity, where they differ from SVG's defaults."""
    attributes = f' stroke="{escape(paint.stroke)}"' if paint.stroke else ""
    if paint.stroke_width != 1:
        attributes += f' stroke-width="{paint.stroke_width:g}"'
    if paint.dash:
        attributes += ' stroke-dasharray="5 3"'
    if paint.alpha != 1:
        attributes += f' opacity="{paint.alpha:g}"'
    return attributes
