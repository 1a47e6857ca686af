"""A square table's two parts, side by side on one scale."""

from functools import partial
from typing import Literal

import numpy as np

from corrlib._figures.figure import SLATE, Axis, Figure, Layer

from ...model.base import SIDES
from ...model.drawing import Message
from ...studies import Study, TableStudy
from ...studies.drawn_points import key_of
from .panel import Panel

_NOTHING = {
    "symmetric": "Both directions together are just what the margins predict.",
    "skew": "The table is perfectly symmetric: every flow equals the flow back.",
}


def figure(name: Literal["symmetric", "skew"], study: Study) -> Figure | Message:
    """One part's first plane."""
    parts = study.square if isinstance(study, TableStudy) else None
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
    marks = Layer(
        "marks",
        planes[name]["dim1"].to_numpy(),
        planes[name]["dim2"].to_numpy(),
        color=SLATE,
        glyph="diamond",
        size=4.5,
        text=labels,
        points=[study.cloud.numbers([key_of(side, label) for side in SIDES]) for label in labels],
    )
    note = f"{part.share:.1%} of the inertia. Both maps have the same scale."
    return Figure(x=x, y=y, layers=[marks], equal=True, note=note)


SYMMETRIC = Panel(
    name="symmetric",
    title="Symmetric part: what goes both ways",
    help="Categories that lie close together exchange more with each other, in both directions "
    "together, than their sizes predict.",
    slot="symmetry",
    figure=partial(figure, "symmetric"),
    when="square",
)
SKEW = Panel(
    name="skew",
    title="Skew-symmetric part: what goes one way more",
    help="The surplus flows anticlockwise round the origin: the larger the triangle that two "
    "categories make with it, the more goes from the one to the next than comes back.",
    slot="symmetry",
    figure=partial(figure, "skew"),
    when="square",
)
