"""How each point looks on the map and in the spin panel."""

import numpy as np
import pandas as pd

from corrlib._figures.chart import Swatch
from corrlib._figures.maps import looks
from corrlib._figures.maps.looks import MOST_ELLIPSES, NEUTRAL, POOR_QUALITY
from corrlib._figures.theme import group_color
from corrlib._report.summary.text import listed, name, say

from ..model.analysis import Measure
from ..model.drawing import PointStyle
from ..studies import Study

_MOST_LABELS = 150
# The tooltip gives the quality anyway.
_NOTED: tuple[Measure, ...] = "mass", "contribution"


def point_style(study: Study) -> PointStyle:
    """The usual look, changed by the reading aids that are on."""
    drawn, display = study.drawn, study.analysis.display
    groups = [drawn.groups[place] for place in drawn.group_of]
    crowd = np.array([len(group.shown) for group in groups])
    style = PointStyle(
        size=looks.mark_size(crowd),
        alpha=looks.mark_alpha(crowd),
        color=[group.color for group in groups],
        glyph=[group.glyph for group in groups],
        note=[""] * len(drawn),
        key=[],
        labels=display.labels if isinstance(display.labels, int) else _MOST_LABELS,
    )
    if not len(drawn):
        return style
    study.paint(style)
    if study.clusters:
        # What is not clustered turns grey, so that each colour means one thing.
        style.color, style.key = [NEUTRAL] * len(drawn), []
        for cluster, numbers in study.clusters.members(drawn).items():
            style.key.append(Swatch(f"Cluster {cluster}", group_color(cluster - 1), "bar"))
            for number in numbers:
                style.color[number], style.note[number] = style.key[-1].color, style.key[-1].name
    if display.size:
        style.size = looks.sized_by(study.measure(display.size), style.size)
    if display.color:
        style.color, style.key = looks.shaded_by(study.measure(display.color))
    _paint_groups(study, style)
    if display.fade:
        style.alpha = np.where(study.measure("quality") < POOR_QUALITY, looks.FADED, style.alpha)
    for measure in _NOTED:
        if measure not in (display.size, display.color):
            continue
        style.note = [
            note if np.isnan(value) else f"{note} {measure.capitalize()} {value:.1%}".strip()
            for note, value in zip(style.note, study.measure(measure), strict=True)
        ]
    style.size, style.alpha = style.size.round(1), style.alpha.round(2)
    return style


def style_notes(study: Study) -> list[str]:
    """What the legend must say about the aids that are on."""
    analysis, stability, notes = study.analysis, study.stability, []
    if analysis.display.color:
        notes.append(f"Colour: {analysis.display.color}")
    if analysis.display.size:
        notes.append(f"Size: {analysis.display.size}")
    if analysis.display.fade:
        notes.append(f"Faded: quality under {POOR_QUALITY:.0%}")
    notes += study.legend_notes()
    colored_by = analysis.display.color_by if study.offers("variables") else None
    is_recoloured = study.clusters or analysis.display.color or colored_by
    if is_recoloured and any(numbers for _, numbers in study.point_groups):
        notes.append("Your groups keep their own colours")
    if analysis.clusters.side and study.dims and study.map.revised:
        notes.append("No clusters on a revised map")
    if analysis.stability.ellipses and stability.obstacle:
        notes.append(f"No ellipses: {stability.obstacle}")
    if stability.bootstrap is not None:
        kind = "ellipses" if len(study.plane) == 2 else "intervals"
        labelled = sum(len(group.shown) for group in study.drawn.groups if group.labelled)
        which = f", top {MOST_ELLIPSES}" if labelled > MOST_ELLIPSES else ""
        notes.append(f"95% confidence {kind}{which}")
        notes += _rare_note(stability.bootstrap.too_rare)
        if stability.bootstrap._understates(analysis.scaling):
            notes.append(f"Weak axis: {kind} may be too small in this scaling")
    return notes


def _paint_groups(study: Study, style: PointStyle) -> None:
    for group, numbers in study.point_groups:
        # Respondents are pale, and a group of them is to stand out.
        style.alpha[numbers] = np.maximum(style.alpha[numbers], 0.9)
        for number in numbers:
            style.color[number] = group.color
            style.glyph[number] = group.glyph or style.glyph[number]
            style.note[number] = ". ".join(filter(None, [group.name, style.note[number]]))


def _rare_note(too_rare: pd.Series) -> list[str]:
    names = [name(0, label) for _, label in too_rare.index[too_rare]]
    return [str(say("Too little data to trust: ", *listed(names, most=2)))] if names else []
