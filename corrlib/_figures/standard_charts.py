"""The standard figures of a fit: the map, the scree plot and the residual plot."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from .._core.labels import Floats, heaviest
from .chart import Axis, Chart, Glyph, Layer, ShiftedLayer, Swatch, padded
from .theme import INK, MUTED, RULE, SMALL_TEXT_SIZE, label_color

MOST_MARKS = 1500
_MARGIN = 0.1


class MapSet(NamedTuple):
    """A set of points on a map. Those with the most weight are drawn on top and labelled first."""

    name: str
    coordinates: pd.DataFrame
    weight: Floats
    color: str = MUTED
    glyph: Glyph = "circle"
    hollow: bool = False
    labelled: bool = True


class _MapPoint(NamedTuple):
    #: By weight within its set, from 0.
    rank: int
    x: float
    y: float
    label: str
    set: MapSet


def map_chart(sets: Sequence[MapSet], titles: Sequence[str], extent: Floats | None = None) -> Chart:
    """Points on two axes with one scale, or on one axis with a line for each set.

    Maps that are given the same points as their `extent` have the same scale.
    """
    is_plane = len(titles) > 1
    points: list[_MapPoint] = []
    for line, each in enumerate(sets):
        kept = heaviest(each.weight, MOST_MARKS)
        values, labels = each.coordinates.to_numpy()[kept], each.coordinates.index[kept]
        ranks = np.argsort(np.argsort(-each.weight[kept], kind="stable"))
        points += (
            _MapPoint(rank, place[0], place[1] if is_plane else -line, label, each)
            for rank, place, label in zip(ranks, values, labels, strict=True)
        )
    points.sort(key=lambda point: point.rank)
    back_to_front = points[::-1]
    marks = Layer(
        "marks",
        [point.x for point in back_to_front],
        [point.y for point in back_to_front],
        text=[point.label for point in back_to_front],
        color=[point.set.color for point in back_to_front],
        glyph=[point.set.glyph for point in back_to_front],
        hollow=[point.set.hollow for point in back_to_front],
        size=4 if len(points) < 300 else 2.5,
    )
    named = [point for point in points if point.set.labelled]
    names = Layer(
        "labels",
        [point.x for point in named],
        [point.y for point in named],
        text=[point.label for point in named],
        color=[label_color(point.set.color) for point in named],
    )
    across, up = (marks.x, marks.y) if extent is None else extent.T
    equal = is_plane or extent is not None
    y_range = padded(up, _MARGIN) if equal else (0.5 - len(sets), 0.5)
    return Chart(
        x=Axis(titles[0], padded(across, _MARGIN), grid=False),
        y=Axis(titles[1], y_range, grid=False) if is_plane else Axis("", y_range, ticks=()),
        layers=[marks, names],
        equal=equal,
        key=[Swatch(each.name, each.color, each.glyph, each.hollow) for each in sets],
    )


def scree_chart(explained: Floats, dims: Sequence[int]) -> Chart:
    """A bar for each dimension's share of the inertia. Those of `dims` are dark."""
    percentages = 100 * explained
    size = SMALL_TEXT_SIZE if len(percentages) < 16 else 9
    layers: list[Layer] = []
    for dim, height in enumerate(percentages, start=1):
        color = MUTED if dim in dims else RULE
        layers += [
            Layer("bars", [dim - 0.35], [height], [dim + 0.35], [0], color=color),
            _number(dim, 0, str(dim), MUTED, SMALL_TEXT_SIZE, down=17),
            _number(dim, height, f"{height:.1f}", INK, size, down=-4),
        ]
    return Chart(
        x=Axis("Dimension", (0.4, len(percentages) + 0.6), ticks=()),
        y=Axis("Share of the inertia (%)", (0, 1.15 * percentages.max()), grid=False),
        layers=layers,
    )


def _number(x: float, y: float, text: str, color: str, size: float, *, down: float) -> Layer:
    return ShiftedLayer("texts", [x], [y], text=[text], color=color, size=size, down=down)


def residual_chart(cells: pd.DataFrame, names: Sequence[str], *, standardised: bool) -> Chart:
    """Each cell's departure from independence, against what the map leaves of it.

    The `cells` are those of `Map.cells`, largest residual first. The first three are labelled.
    """
    prefix, unit = ("standardised_", "standardised") if standardised else ("", "share of total")
    across, up = (cells[prefix + column].to_numpy() for column in ("centred", "residual"))
    # A perfect fit leaves rounding error, which must not be blown up to fill the plot.
    least = float(np.abs(across).max()) / 20
    worst = np.flatnonzero(np.abs(up[:3]) > least / 10)
    return Chart(
        x=Axis(f"Observed − expected ({unit})", padded(across, _MARGIN), grid=False),
        y=Axis("Unexplained", padded(np.append(up, [least, -least]), _MARGIN), grid=False),
        layers=[
            Layer("marks", across, up, text=names, color=MUTED, size=2.5),
            Layer(
                "labels",
                across[worst],
                up[worst],
                text=[names[at] for at in worst.tolist()],
                color=INK,
            ),
        ],
    )
