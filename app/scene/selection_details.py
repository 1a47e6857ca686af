"""What is said and drawn about a selection: the method's own part, and the bootstrap's dots."""

import numpy as np

from corrlib._figures.chart import Layer

from ..model.drawing import compact
from ..model.rich_text import paragraph
from ..model.state import View
from ..studies import Study
from ..studies.details import Details
from .overlays import ellipses
from .styling import point_style


def details_of(study: Study, view: View) -> Details:
    """The details of the view's selection; empty when there is nothing to add."""
    details, chosen = study.details(view), study.drawn.numbers(view.selection)
    if len(chosen) == 1 and study.drawn.locate(chosen[0])[0].labelled:
        _add_replicates(details, study, chosen[0])
    return details


def _add_replicates(details: Details, study: Study, number: int) -> None:
    """Where a point landed in the bootstrap's samples."""
    if study.stability.bootstrap is None:
        return
    group, position = study.drawn.locate(number)
    point = {group.side[:-1]: group.points.labels[position]}
    replicates = study.stability.bootstrap.cloud(**point, scaling=study.analysis.scaling)
    places = replicates.dropna().to_numpy() * study.stretch(group.side)
    x = places[:, 0]
    y = places[:, 1] if len(study.plane) == 2 else np.zeros(len(x))
    color = point_style(study).color[number]
    dots = Layer("marks", compact(x, 4), compact(y, 4), color=color, size=1.3, alpha=0.35)
    details.overlays += [dots, *ellipses(study, only=number)]
    details.alone = True
    text = f"The dots are its places in {len(x):,} bootstrap samples."
    details.paragraphs.append(paragraph(text))
