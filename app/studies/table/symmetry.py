"""The maps of a square table's symmetric and skew-symmetric parts."""

import numpy as np

from corrlib._figures.chart import Axis, Chart, Layer
from corrlib._figures.theme import SLATE

from ...model.base import SIDES
from ...model.drawing import Message
from ..drawn_points import key_of
from .base import TableBase

_NOTHING = {
    "symmetric": "Both directions together are just what the margins predict.",
    "skew": "The table is perfectly symmetric: every flow equals the flow back.",
}


def symmetry_figure(study: TableBase, name: str) -> Chart | Message:
    """The first plane of the "symmetric" or the "skew" part."""
    parts = study.square
    if parts is None:
        return Message("This needs a table with the same labels for its rows and columns.")
    part = getattr(parts, name)
    if not len(part.eigenvalues):
        return Message(_NOTHING[name])
    planes = {
        each: getattr(parts, each).points.principal.reindex(columns=["dim1", "dim2"], fill_value=0)
        for each in _NOTHING
    }
    both = np.vstack([*planes.values(), (0, 0)])
    shares = [f"Dim {dim} ({share:.1%})" for dim, share in enumerate(part.explained, start=1)]
    x, y = (
        Axis(title, (low, high))
        for title, low, high in zip([*shares, ""], both.min(axis=0), both.max(axis=0), strict=False)
    )
    labels = list(planes[name].index)
    points = [study.drawn.numbers([key_of(side, label) for side in SIDES]) for label in labels]
    texts = [
        next((study.point_labels[n] for n in own if study.point_labels[n] != label), label)
        for label, own in zip(labels, points, strict=True)
    ]
    marks = Layer(
        "marks",
        planes[name]["dim1"].to_numpy(),
        planes[name]["dim2"].to_numpy(),
        color=SLATE,
        glyph="diamond",
        size=4.5,
        text=texts,
        points=points,
    )
    note = f"{part.share:.1%} of the inertia. Both maps have the same scale."
    return Chart(x=x, y=y, layers=[marks], equal=True, note=note)
