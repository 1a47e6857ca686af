"""How far the map's plane turns when a point is left out."""

import numpy as np

from corrlib._figures.chart import Axis, Chart, Layer

from ...model.drawing import Message
from ...model.rich_text import Paragraph, Phrase, paragraph
from ...studies import Study
from ...studies.drawn_points import key_of
from ..marking import with_groups
from .panel import Panel

_MOST_BARS = 20


def figure(study: Study) -> Chart | Message:
    """The largest turns, of rows and columns together."""
    influence = study.stability.influence
    if influence is None:
        return Message("")
    drawn = influence[[bool(study.drawn.numbers([key_of(*point)])) for point in influence.index]]
    largest = drawn.sort_values("angle", ascending=False, kind="stable").head(_MOST_BARS)
    numbers = study.drawn.numbers([key_of(*point) for point in largest.index])
    x, angles = np.arange(len(numbers)), largest["angle"].fillna(90).to_numpy()
    changes = {
        f"Inertia of Dim {dim}": [f"{change:+.1%}" for change in largest[f"dim{dim}"]]
        for dim in study.plane
    }
    bars = Layer(
        "bars",
        x - 0.38,
        angles,
        x + 0.38,
        0 * x,
        color=[study.drawn.locate(number)[0].color for number in numbers],
        points=[[number] for number in numbers],
        values={"Without it, the plane turns": [f"{angle:.1f}°" for angle in angles]} | changes,
    )
    ticks = [(at, study.point_labels[number]) for at, number in enumerate(numbers)]
    chart = Chart(
        x=Axis("", (-0.7, len(x) - 0.3), ticks, grid=False),
        y=Axis("Turn (°)", (0, 1.08 * max(10, angles.max(initial=0)))),
        layers=[bars],
    )
    return with_groups(study, chart)


def text(study: Study) -> list[Paragraph]:
    """The points that make an axis on their own, or why nothing is shown."""
    if not study.dims:
        return []
    if study.map.revised:
        return [paragraph("Influence describes the computed map. Reset your moves to see it.")]
    if not study.analysis.stability.influence:
        start = Phrase(
            "Work it out", action={"type": "set", "path": "stability.influence", "value": True}
        )
        return [paragraph("Influence takes a while for a table of this size. ", start)]
    influence = study.stability.influence
    if influence is None:
        return [paragraph("This is being worked out.")]
    flagged = influence.loc[influence["makes_axis"] > 0, "makes_axis"]
    if flagged.empty:
        return [paragraph("No point is shown to make an axis on its own.")]
    parts: list[str | Phrase] = []
    for point, dim in zip(flagged.index, flagged, strict=True):
        keys = [key_of(*point)]
        action = {"type": "set_role", "role": "supplementary", "keys": keys}
        fix = Phrase("Make supplementary", action=action)
        parts += [Phrase(point[1], keys), f" makes Dim {dim}. ", fix, ". "]
    return [paragraph(*parts, warning=True)]


PANEL = Panel(
    name="influence",
    title="Influence",
    help="Each bar is how far the map's plane would turn if that row or column were left out: a "
    "tall one means that the picture hangs on it.",
    slot="tabs",
    figure=figure,
    text=text,
    when="influence",
)
