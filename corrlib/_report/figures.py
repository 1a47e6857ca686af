"""The report's figures."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from .._core.labels import Floats
from .._core.map import Map
from .content import Axis, Figure
from .drawing import INK, MUTED, RULE, TOP, Look, Plot, padded

ROWS = Look("Rows", "#0072b2", "#005a8e")
COLUMNS = Look("Columns", "#d55e00", "#a84a00", triangle=True)

_WIDTH, _HEIGHTS = 720, (240, 560)
_MOST_MARKS, _MOST_LABELS, _MOST_BARS, _MOST_CELLS = 1500, 150, 20, 1500


class Layer(NamedTuple):
    """A set of points. Those with the most weight are drawn and labelled first."""

    look: Look
    coordinates: pd.DataFrame
    weight: Floats
    labelled: bool = True


def map_figure(
    name: str,
    layers: Sequence[Layer],
    titles: Sequence[str],
    caption: str,
    extent: Floats | None = None,
) -> Figure:
    """Points on two axes with one scale, or on one axis with a line for each set.

    Maps that are given the same points as their `extent` have the same scale.
    """
    layers = [layer for layer in layers if len(layer.weight)]
    if any(len(layer.weight) > _MOST_MARKS for layer in layers):
        caption += f" Of each set, the {_MOST_MARKS:,} points that matter most are drawn."
    return Figure(caption, lambda: _map(name, layers, titles, extent))


def _map(name: str, layers: Sequence[Layer], titles: Sequence[str], extent: Floats | None) -> str:
    points: list[tuple[int, float, float, str, Look]] = []
    for line, (look, frame, weight, _) in enumerate(layers):
        kept = Axis(frame.index, weight).leading(_MOST_MARKS)
        values = frame.to_numpy()[kept]
        heights = values[:, 1] if len(titles) > 1 else np.full(len(kept), -line)
        ranks = np.argsort(np.argsort(-weight[kept], kind="stable"))
        points += zip(
            ranks, values[:, 0], heights, frame.index[kept], [look] * len(kept), strict=True
        )
    points.sort(key=lambda point: point[0])
    x, y = map(padded, (np.array([each[1:3] for each in points]) if extent is None else extent).T)
    if len(titles) > 1 or extent is not None:
        unit = max((x[1] - x[0]) / _WIDTH, (y[1] - y[0]) / _HEIGHTS[1])
        height = max(_HEIGHTS[0], (y[1] - y[0]) / unit)
        x, y = (
            (sum(ends) / 2 - unit * size / 2, sum(ends) / 2 + unit * size / 2)
            for ends, size in ((x, _WIDTH), (y, height))
        )
    else:
        height, y = 100 * len(layers), (0.5 - len(layers), 0.5)
    plot = Plot(name, (_WIDTH, height), x, y)
    plot.axes(titles[0], titles[1] if len(titles) > 1 else "")
    plot.legend(layer.look for layer in layers)
    for _, across, up, label, look in reversed(points):
        plot.mark(across, up, look, label, 4 if len(points) < 300 else 2.5)
    silent = [layer.look for layer in layers if not layer.labelled]
    points = [point for point in points if point[4] not in silent]
    named = sum(
        plot.label(across, up, label, look.ink)
        for _, across, up, label, look in points[:_MOST_LABELS]
    )
    if named < len(points):
        text = f"{named:,} of {len(points):,} labelled"
        plot.text(plot.at(x[1], 0)[0], TOP - 11, text, anchor="end", size=11)
    return plot.svg()


def scree_figure(explained: pd.Series, dims: Sequence[int]) -> Figure:
    """Each dimension's share of the inertia."""
    shares = 100 * explained.to_numpy()[:_MOST_BARS]

    def draw() -> str:
        plot = Plot("Scree plot", (488, 190), (0.4, len(shares) + 0.6), (0, 1.15 * shares.max()))
        plot.axes("Dimension", "Share of the inertia (%)", x_ticks=False)
        for dim, share in enumerate(shares, start=1):
            plot.bar(dim, share, 0.7, MUTED if dim in dims else RULE)
            x, y = plot.at(dim, share)
            plot.text(x, plot.at(dim, 0)[1] + 17, str(dim), size=11)
            plot.text(x, y - 4, f"{share:.1f}", size=11 if len(shares) < 16 else 9, color=INK)
        return plot.svg()

    which = (
        f"the first {_MOST_BARS} dimensions" if len(explained) > _MOST_BARS else "each dimension"
    )
    caption = f"The share of {which}. The dark bars are those that this report describes."
    return Figure(caption, draw, half_width=True)


def residual_figure(
    view: Map, *, standardised: bool, pairs_of: tuple[pd.Index, int] | None = None
) -> Figure:
    """Each cell's departure from independence, against what the map leaves of it.

    A survey's cells are `pairs_of` categories: give their labels, and the number of pairs.
    """
    rows, columns = (pairs_of[0],) * 2 if pairs_of else (view.rows.index, view.columns.index)
    prefix, kind = ("standardised_", "standardised") if standardised else ("", "share of total")

    def draw() -> str:
        cells = view.cells(_MOST_CELLS, standardised=standardised)
        across, up = (cells[prefix + name].to_numpy() for name in ("centred", "residual"))
        # A perfect fit leaves rounding error, which must not be blown up to fill the plot.
        least = float(np.abs(across).max()) / 20
        plot = Plot(
            "Residual plot", (488, 240), padded(across), padded(np.append(up, [least, -least]))
        )
        plot.axes(f"Observed − expected ({kind})", "Unexplained")
        pairs = zip(rows[cells["row"]], columns[cells["column"]], strict=True)
        points = list(zip(across, up, (f"{row} × {column}" for row, column in pairs), strict=True))
        for x, y, name in points:
            plot.mark(x, y, Look("Cells", MUTED, INK), name, 2.5)
        for x, y, name in points[:3]:
            if abs(y) > least / 10:
                plot.label(x, y, name, INK)
        return plot.svg()

    some = (pairs_of[1] if pairs_of else len(rows) * len(columns)) > _MOST_CELLS
    caption = f"The {_MOST_CELLS:,} cells that fit worst" if some else "One dot for each cell"
    caption += ". The dimensions in this report account well for those near the horizontal line."
    return Figure(caption, draw, half_width=True)
