"""Bars of the points' contributions, the largest first."""

import numpy as np

from ..._core.messages import DataError
from ..chart import Axis, Chart, Layer, Swatch
from ..maps.groups import set_color
from ..options import Options, chosen_clouds
from ..subject import Plan, Subject, point_text, span
from ..theme import INK

MOST_BARS = 25


def bars_plan(subject: Subject, options: Options) -> Plan:
    """Each set's bars from the top down, so that their labels read across."""
    chosen = chosen_clouds(options.sets, subject.clouds)
    clouds = [cloud for cloud in chosen if cloud.active and not cloud.is_crowd]
    if not clouds:
        raise DataError("sets must name the active rows, columns or categories to have bars.")
    layers, start = list[Layer](), 0
    ticks: list[tuple[float, str]] = []
    caption = f"Contributions to the inertia of {span(subject.plane)}"
    caption += " before any moves." if subject.revised else "."
    caption += " A dashed line is the average of its set."
    for cloud in clouds:
        shares = 100 * cloud.points.contribution_to(subject.plane).to_numpy()
        top = np.argsort(-shares, kind="stable")[:MOST_BARS]
        y, average = -(start + np.arange(len(top), dtype=float)), 100 / len(shares)
        names = [*map(point_text, cloud.points.labels[top])]
        layers += [
            Layer("bars", 0 * y, y + 0.38, shares[top], y - 0.38, set_color(cloud), text=names),
            Layer("line", [average] * 2, [y[0] + 0.5, y[-1] - 0.5], color=INK, dash=True),
        ]
        ticks += zip(y.tolist(), names, strict=True)
        start += len(top) + 1
        if len(top) < len(shares):
            caption += f" Of the {len(shares):,} {cloud.noun}, the top {MOST_BARS} are shown."
    longest = max(np.max(layer.x2) for layer in layers if layer.x2 is not None)
    chart = Chart(
        x=Axis(f"Contribution to {span(subject.plane)} (%)", (0, 1.05 * float(longest))),
        y=Axis("", (1.2 - start, 0.8), ticks, grid=False),
        layers=layers,
        key=[
            *(Swatch(cloud.name, set_color(cloud), "bar") for cloud in clouds),
            Swatch("Average", INK, "dash"),
        ],
    )
    return Plan(chart, "Contributions", caption)
