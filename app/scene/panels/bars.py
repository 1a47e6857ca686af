"""Bars of contributions or squared cosines, the largest first."""

import numpy as np

from corrlib._figures.chart import Axis, Chart, Layer, Swatch
from corrlib._figures.theme import INK, SLATE

from ...model.controls import choice
from ...studies import Study
from ..marking import with_groups
from .panel import Panel

_MOST_BARS = 25


def figure(study: Study) -> Chart:
    """Each set's bars side by side, with its own average."""
    chosen, drawn = study.analysis.display.bars, study.drawn
    dims = study.plane if chosen.axis is None else (study.plane[chosen.axis % len(study.plane)],)
    contributions = chosen.measure == "contribution"
    values = 100 * study.measure(chosen.measure, dims)
    layers, ticks, start, cut = [], [], 0, False
    for group, span in drawn.spans():
        if not group.labelled or (contributions and group.supplementary):
            continue
        numbers = span.start + np.argsort(-values[span], kind="stable")[:_MOST_BARS]
        x, heights = start + np.arange(len(numbers)), values[numbers]
        layers.append(
            Layer(
                "bars",
                x - 0.38,
                heights,
                x + 0.38,
                0 * heights,
                color=group.color,
                hollow=group.supplementary,
                points=numbers[:, None],
                values={"Share": [f"{height:.1f}%" for height in heights]},
            )
        )
        # The mean contribution; and the inertia-weighted mean of cos², which is the dims' share.
        share = 1 / len(group.points) if contributions else study.share_of(dims)
        layers.append(
            Layer("line", [x[0] - 0.5, x[-1] + 0.5], [100 * share] * 2, color=INK, dash=True)
        )
        ticks += [
            (float(at), study.point_labels[number]) for at, number in zip(x, numbers, strict=True)
        ]
        start += len(numbers) + 1
        cut |= len(numbers) < len(group.points)
    name = "Contribution to" if contributions else "Quality (cos²) on"
    subject = f"{name} Dim {' and '.join(map(str, dims))}"
    if cut:
        subject += f", top {_MOST_BARS}"
    top = max(max(layer.y) for layer in layers)
    chart = Chart(
        x=Axis("", (-0.8, start - 1.2), ticks, grid=False),
        y=Axis("%", (0, 1.08 * top or 1)),
        layers=layers,
        key=[Swatch(subject, SLATE, "bar"), Swatch("Average", INK, "dash")],
    )
    return with_groups(study, chart)


PANEL = Panel(
    name="bars",
    title="Bars",
    help="Points above the dashed average are those that make the axes (contribution) or that the "
    "axes show best (quality); the options choose which, and for which axis.",
    slot="tabs",
    figure=figure,
    options=[
        choice(
            "Show",
            "display.bars.measure",
            {"contribution": "Contribution", "quality": "Quality (cos²)"},
        ),
        choice(
            "For",
            "display.bars.axis",
            {"": "Both axes", "0": "Horizontal axis", "1": "Vertical axis"},
        ),
    ],
)
