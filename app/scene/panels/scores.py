"""The points on one dimension alone."""

import numpy as np

from corrlib._figures.chart import Axis, Chart, Layer, padded

from ...model.controls import choice
from ...model.drawing import compact
from ...studies import Study
from ..marking import with_groups
from .panel import Panel

_MOST_MARKS = 300


def figure(study: Study) -> Chart:
    """Rows along an upper line and columns along a lower one."""
    axis, drawn = study.analysis.display.scores_axis % len(study.plane), study.drawn
    scores = compact(study.coords[axis])
    reach = padded(scores, 0.1)
    layers, levels, cut = [], set(), False
    for group, span in drawn.spans():
        if not group.labelled:
            continue
        numbers = span.start + np.sort(np.argsort(-np.abs(scores[span]))[:_MOST_MARKS])
        level = 1.0 if group.side == "rows" else -1.0
        levels.add(level)
        cut |= len(numbers) < len(group.points)
        layers += [
            Layer("line", reach, [level, level], color=group.color, alpha=0.3),
            Layer(
                "marks",
                scores[numbers],
                np.full(len(numbers), level),
                color=group.color,
                glyph=group.glyph,
                hollow=group.supplementary,
                size=3.6,
                text=[study.point_labels[number] for number in numbers],
                points=numbers[:, None],
                values={"Score": scores[numbers]},
            ),
        ]
    chart = Chart(
        x=Axis(study.axis_title(study.plane[axis]), reach),
        y=Axis("", (min(levels) - 1.2, max(levels) + 1.2), [], grid=False),
        layers=layers,
        note=f"The outermost {_MOST_MARKS} of each set" if cut else "",
    )
    return with_groups(study, chart)


PANEL = Panel(
    name="scores",
    title="Scores",
    help="The points in their order along one axis of the map: a row and a column at the same "
    "end go together on this dimension.",
    slot="tabs",
    figure=figure,
    options=[choice("Axis", "display.scores_axis", {"0": "Horizontal", "1": "Vertical"})],
)
