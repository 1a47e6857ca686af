"""A chart's layers and its key as Plotly traces."""

from collections import defaultdict
from collections.abc import Iterator
from html import escape
from typing import Any

import numpy as np
import plotly.graph_objects as go
from matplotlib.colors import to_rgb

from ..._core.formatting import printable
from ..chart import Chart, Glyph, Layer, PointLayer, ShiftedLayer, Swatch
from ..layout.palette import Palette, value_at
from ..theme import PAPER

_SYMBOLS = {"triangle": "triangle-up", "down": "triangle-down", "plus": "cross", "cross": "x"}
_PATTERNS = {(1 - 1j,): "/", (1 + 1j,): "\\", (1 - 1j, 1 + 1j): "x", (1,): "-", (1j,): "|"}


def literal(text: str) -> str:
    """Plotly would take <b> for markup, and what stands between dollars for a formula."""
    lines = (escape(printable(line), quote=False) for line in text.split("\n"))
    return "<br>".join(lines).replace("$", "&#36;")


class Traces:
    """Makes a chart's traces. The first that looks like an entry of the key stands for it."""

    def __init__(self, chart: Chart, palette: Palette) -> None:
        self._chart, self.palette = chart, palette
        self._ranks: dict[tuple[str, str, bool], int] = {
            (swatch.color, swatch.glyph, swatch.hollow): rank
            for rank, swatch in enumerate(chart.key)
        }
        self._listed: set[int] = set()

    def of(self, layer: Layer) -> Iterator[Any]:
        if not layer.alpha or not len(layer.x):
            return
        if layer.kind == "line":
            glyph = "dash" if layer.dash else "line"
            yield self._line(layer, self._ranks.get((value_at(layer.color, 0), glyph, False)))
        elif layer.kind == "texts":
            yield self._texts(layer)
        elif layer.kind in ("marks", "bars"):
            by_rank: dict[int | None, list[int]] = defaultdict(list)
            for at in range(len(layer.x)):
                color, glyph, hollow = _look(layer, at)
                kind = color, "bar" if layer.kind == "bars" else glyph, hollow
                by_rank[self._ranks.get(kind)].append(at)
            draw = self._marks if layer.kind == "marks" else self._bars
            yield from (draw(layer, chosen, rank) for rank, chosen in by_rank.items())

    def rest_of_key(self) -> list[Any]:
        """An empty trace for each entry that no trace stands for."""
        rest = [each for each in enumerate(self._chart.key) if each[0] not in self._listed]
        return [self._sample(swatch, rank) for rank, swatch in rest]

    def _sample(self, swatch: Swatch, rank: int) -> Any:
        nowhere, color, hollow = [np.nan], swatch.color, swatch.hollow
        if swatch.glyph == "line" or swatch.glyph == "dash":
            line = Layer("line", nowhere, nowhere, color=color, dash=swatch.glyph == "dash")
            return self._line(line, rank)
        if swatch.glyph == "bar":
            bar = Layer("bars", nowhere, nowhere, nowhere, nowhere, color, hollow=hollow)
            return self._bars(bar, [0], rank)
        mark = Layer(
            "marks", nowhere, nowhere, color=color, size=4, glyph=swatch.glyph, hollow=hollow
        )
        return self._marks(mark, [0], rank)

    def _entry(self, rank: int | None) -> dict[str, Any]:
        if rank is None:
            return {"showlegend": False}
        is_first = rank not in self._listed
        self._listed.add(rank)
        name = literal(self._chart.key[rank].name)
        return {"name": name, "legendgroup": str(rank), "legendrank": rank, "showlegend": is_first}

    def _marks(self, layer: Layer, chosen: list[int], rank: int | None) -> go.Scatter:
        x, y = np.asarray(layer.x, float)[chosen], np.asarray(layer.y, float)[chosen]
        looks = [self.palette.look(*_look(layer, at)[:2]) for at in chosen]
        hollow = [_look(layer, at)[2] for at in chosen]
        sizes, alphas = np.full(len(layer.x), layer.size), np.full(len(layer.x), layer.alpha)
        if isinstance(layer, PointLayer):
            sizes = sizes if layer.sizes is None else np.asarray(layer.sizes)
            alphas = alphas if layer.alphas is None else np.asarray(layer.alphas)
        marker = {
            "color": [PAPER if h else color for (color, _), h in zip(looks, hollow, strict=True)],
            "symbol": [_SYMBOLS.get(glyph, glyph) for _, glyph in looks],
            "size": (2 * self.palette.unit * sizes[chosen]).tolist(),
            "opacity": alphas[chosen].tolist(),
            "line": {"color": [color for color, _ in looks], "width": [int(h) for h in hollow]},
        }
        hover = [self._hover(layer, at, layer.x[at], layer.y[at]) for at in chosen]
        return go.Scatter(
            x=x.tolist(),
            y=y.tolist(),
            mode="markers",
            marker=marker,
            hovertext=hover,
            hoverinfo="text",
            **self._entry(rank),
        )

    def _bars(self, layer: Layer, chosen: list[int], rank: int | None) -> go.Bar:
        x, y, x2, y2 = (
            np.asarray(each, float)[chosen] for each in (layer.x, layer.y, layer.x2, layer.y2)
        )
        looks = [_look(layer, at) for at in chosen]
        colors = [self.palette.color(color) for color, _, _ in looks]
        hatches = [self.palette.hatching(color) for color, _, _ in looks]
        marker = {
            "color": [PAPER if look[2] else c for c, look in zip(colors, looks, strict=True)],
            "line": {"color": colors, "width": [int(hollow) for _, _, hollow in looks]},
            "pattern": {
                "shape": [_PATTERNS.get(hatch, "+") if hatch else "" for hatch in hatches],
                "fillmode": "overlay",
                "size": 5,
            },
        }
        # A bar's value is at its far end, on the axis that has no names.
        ends = zip(chosen, x2, y2, strict=True)
        return go.Bar(
            x=((x + x2) / 2).tolist(),
            width=np.nan_to_num(abs(x2 - x)).tolist(),
            base=y.tolist(),
            y=(y2 - y).tolist(),
            marker=marker,
            opacity=layer.alpha,
            hovertext=[self._hover(layer, *end) for end in ends],
            hoverinfo="text",
            **self._entry(rank),
        )

    def _line(self, layer: Layer, rank: int | None) -> go.Scatter:
        color = value_at(layer.color, 0)
        paint = self.palette.line(color, layer.dash, layer.size)
        dash = ",".join(f"{length:.1f}px" for length in paint.dash) or "solid"
        return go.Scatter(
            x=np.asarray(layer.x, float).tolist(),
            y=np.asarray(layer.y, float).tolist(),
            mode="lines",
            line={
                "color": _rgba(paint.stroke or color, layer.alpha),
                "width": paint.stroke_width if layer.size else 0,
                "dash": dash,
            },
            fill="toself" if layer.fill else "none",
            fillcolor=_rgba(self.palette.color(color), layer.fill),
            hoverinfo="skip",
            **self._entry(rank),
        )

    def _texts(self, layer: Layer) -> go.Scatter:
        down = layer.down if isinstance(layer, ShiftedLayer) else None
        colors = [self.palette.text_color(value_at(layer.color, n)) for n in range(len(layer.x))]
        return go.Scatter(
            x=np.asarray(layer.x, float).tolist(),
            y=np.asarray(layer.y, float).tolist(),
            mode="text",
            text=[] if layer.text is None else [*map(literal, layer.text)],
            textposition=f"{'middle' if down is None else 'bottom' if down > 0 else 'top'} center",
            cliponaxis=False,
            textfont={"color": colors},
            hoverinfo="skip",
            showlegend=False,
        )

    def _hover(self, layer: Layer, at: int, x: float, y: float) -> str:
        lines = [] if layer.text is None else [layer.text[at]]
        for axis, value in (self._chart.x, x), (self._chart.y, y):
            if axis.ticks is None:
                lines.append(f"{axis.title}: {value:.4g}")
        return literal("\n".join(lines))


def _look(layer: Layer, at: int) -> tuple[str, Glyph, bool]:
    return value_at(layer.color, at), value_at(layer.glyph, at), bool(value_at(layer.hollow, at))


def _rgba(color: str, alpha: float) -> str:
    red, green, blue = (round(255 * part) for part in to_rgb(color))
    return f"rgba({red},{green},{blue},{alpha:.3f})"
