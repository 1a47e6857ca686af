"""A chart as a Plotly figure. It is built from the data, so that zoom and hover give real values.

Only the frame and the labels' places are taken from the drawing.
"""

from typing import Any

import plotly.graph_objects as go

from ..._core.formatting import printable
from ..chart import Axis, Chart
from ..fonts import typeface
from ..layout.greyscale import Greys
from ..layout.lettering import Lettering
from ..layout.palette import Palette
from ..shapes import Drawing, PlacedLabel, Text
from ..style import Style
from ..theme import GRID, INK, MUTED, RULE, TEXT_SIZE
from .plotly_traces import Traces, literal

# A browser's pixels in a point.
_PIXELS = 96 / 72
_ALIGNMENTS = {"start": "left", "middle": "center", "end": "right"}


def to_plotly(chart: Chart, style: Style, drawing: Drawing) -> go.Figure:
    unit = _PIXELS * style.font_size / TEXT_SIZE
    traces = Traces(chart, Greys(unit, chart) if style.greyscale else Palette(unit))
    data = [trace for layer in chart.layers for trace in traces.of(layer)]
    data += traces.rest_of_key()
    if chart.right:
        # Plotly draws only the axes that a trace uses.
        data.append(go.Scatter(x=[None], y=[None], yaxis="y2", showlegend=False))
    return go.Figure(data, _layout(chart, style, drawing, traces.palette))


def _layout(chart: Chart, style: Style, drawing: Drawing, palette: Palette) -> dict[str, Any]:
    """The frame keeps its size, so that the labels stay apart. The legend stands beside it."""
    assert drawing.frame
    frame, em = drawing.frame, style.font_size
    lettering = Lettering(style.font, em)
    title = Lettering(style.font, 1.25 * em, bold=True).wrapped(style.title or "", frame.width)
    legend = 0.0
    if style.legend and chart.key:
        legend = max(lettering.line(swatch.name).width for swatch in chart.key) + 6 * em
    beside = drawing.width - frame.left - frame.width
    margins = {
        "l": frame.left + em,
        "r": beside + legend + em,
        "t": title.height + 3 * em,
        "b": drawing.height - frame.top - frame.height + em,
    }
    texts = (shape.text for shape in drawing.shapes if isinstance(shape, Text))
    wrapped = {_unspaced(text): text for text in texts}
    layout: dict[str, Any] = {
        "template": "none",
        "width": round(_PIXELS * (margins["l"] + frame.width + margins["r"])),
        "height": round(_PIXELS * (margins["t"] + frame.height + margins["b"])),
        "margin": {side: round(_PIXELS * margin) for side, margin in margins.items()},
        "font": {
            "family": typeface(style.font).family,
            "size": _PIXELS * em,
            "color": palette.text_color(INK),
        },
        "title": {"text": literal(title.text), "font": {"size": _PIXELS * title.size}},
        "showlegend": style.legend,
        "legend": {"x": 1 + beside / frame.width, "xanchor": "left", "tracegroupgap": 0},
        "barmode": "overlay",
        "hovermode": "closest",
        # That button would send the user's data to Plotly's servers.
        "modebar": {"remove": ["sendChartToCloud"]},
        "xaxis": _axis(chart.x, frame.x, palette, wrapped, em),
        "yaxis": _axis(chart.y, frame.y, palette, wrapped, em),
        "annotations": [_label(label, palette) for label in drawing.labels],
    }
    if chart.equal:
        layout["yaxis"] |= {"scaleanchor": "x", "scaleratio": 1}
    if chart.right:
        second = {"overlaying": "y", "matches": "y", "side": "right", "showgrid": False}
        layout["yaxis2"] = _axis(chart.right, frame.y, palette, wrapped, em) | second
    if chart.note:
        corner = {"xref": "paper", "yref": "paper", "x": 1, "y": 1, "yanchor": "bottom"}
        layout["annotations"].append({"text": literal(chart.note), "showarrow": False, **corner})
    return layout


def _axis(
    axis: Axis, ends: tuple[float, float], palette: Palette, wrapped: dict[str, str], em: float
) -> dict[str, Any]:
    """Names are wrapped as in the drawing, whose frame has room for just those lines."""
    options: dict[str, Any] = {
        "type": "linear",
        "title": {"text": literal(axis.title), "font": {"size": _PIXELS * em}, "standoff": em},
        "range": ends,
        "constrain": "domain",
        "automargin": True,
        "showgrid": axis.grid,
        "gridcolor": palette.color(GRID),
        "zeroline": axis.ticks is None,
        "zerolinecolor": palette.color(RULE),
        "showline": True,
        "mirror": True,
        "linecolor": palette.color(RULE),
    }
    if axis.ticks is not None:
        names = [wrapped.get(_unspaced(text), printable(text)) for _, text in axis.ticks]
        options["tickmode"] = "array"
        options["tickvals"] = [value for value, _ in axis.ticks]
        options["ticktext"] = [*map(literal, names)]
    return options


def _unspaced(text: str) -> str:
    return "".join(printable(text).split())


def _label(label: PlacedLabel, palette: Palette) -> dict[str, Any]:
    """Tied to its point by pixels, so that it stays beside it in a zoom."""
    text, (right, down) = label.text, label.shift
    annotation = {
        "x": label.x,
        "y": label.y,
        "text": literal(text.text),
        "align": _ALIGNMENTS[text.anchor],
        "font": {"color": text.color, "style": "italic" if text.italic else "normal"},
        "borderpad": 0,
        "showarrow": label.has_leader,
    }
    if not label.has_leader:
        return annotation | {"xshift": _PIXELS * right, "yshift": -_PIXELS * down}
    leader = {"arrowhead": 0, "arrowwidth": 1, "arrowcolor": palette.color(MUTED), "standoff": 4}
    return annotation | leader | {"ax": _PIXELS * right, "ay": _PIXELS * down}
