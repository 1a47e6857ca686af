"""A chart panel as a figure: its own chart, without what serves the pointer, and a caption."""

from collections.abc import Iterator
from dataclasses import replace

import corrlib
from corrlib._figures.chart import Chart, Layer
from corrlib._figures.style import style_of
from corrlib._figures.theme import label_color

from ..model.refusal import Refusal
from ..scene.panels.panel import Panel
from ..studies import Study
from .figure_keywords import style_keywords

#: A panel that is not here gets its title.
_CAPTIONS = {
    "bars": "{measure}, largest first. The dashed line is the average.",
    "scores": "Coordinates on Dim {scores_dim}.",
    "variables": "Squared correlation ratio (η²) of each variable with {plane}. Hollow marks are "
    "supplementary; a numeric variable has its squared correlation.",
    "associations": "Association between each pair of variables. Darker cells are stronger.",
    "clusters": "Ward's clustering, weighted by mass, on {dims}. The dashed line is the cut.",
    "influence": "Angle by which the map of {plane} turns when one row or column is left out.",
    "residuals": "What is left unexplained of each cell by {dims}, against the cell's departure "
    "from its expected value.",
    "scree": "Inertia of each dimension (bars; those of {dims} are dark), and its cumulative share "
    "(line, on the right axis).",
    "symmetric": "Map of the symmetric part of the table.",
    "skew": "Map of the skew-symmetric part of the table. The surplus flows anticlockwise.",
}
#: The panels that follow a move by hand.
_REVISABLE = "residuals", "scree", "scores"


def panel_figure(study: Study, panel: Panel) -> corrlib.Figure:
    """Refused, in the panel's words, where the panel shows no chart."""
    chart = panel.figure(study) if panel.figure else None
    if not isinstance(chart, Chart):
        texts = (phrase.text for each in (panel.text or _no_text)(study) for phrase in each.phrases)
        reason = (chart and chart.message) or next(texts, "")
        raise Refusal(f"There is no picture to save. {reason}".strip())
    notes = [chart.note.removesuffix(".")] if chart.note else []
    revised = "Revised by hand" if study.map.revised and panel.name in _REVISABLE else ""
    notes += [revised] if revised else []
    # A paper has the other notes in the caption.
    chart = replace(chart, layers=list(_printed(chart)), note=revised)
    if panel.name == "scree" and chart.right:
        chart = replace(chart, right=replace(chart.right, title="Cumulative share"))
    caption = " ".join(
        [_caption(study, panel), *_on_checks(study, panel), *(f"{note}." for note in notes)]
    )
    methods = study.fit.figure(study.map, kind="scree").methods
    return corrlib.Figure(chart, style_of(**style_keywords(study)), panel.title, caption, methods)


def _no_text(study: Study) -> tuple[()]:
    return ()


def _printed(chart: Chart) -> Iterator[Layer]:
    """The browser labels marks that have a text. Clear layers only take its clicks."""
    layers = [layer for layer in chart.layers if layer.alpha]
    yield from layers
    for layer in layers:
        if layer.kind == "marks" and layer.text:
            colors = [layer.color] * len(layer.x) if isinstance(layer.color, str) else layer.color
            darker = [*map(label_color, colors)]
            yield Layer("labels", layer.x, layer.y, color=darker, size=12, text=layer.text)


def _caption(study: Study, panel: Panel) -> str:
    def named(dims: tuple[int, ...]) -> str:
        *others, last = map(str, dims)
        return f"Dim {', '.join(others)} and {last}" if others else f"Dim {last}"

    display, plane = study.analysis.display, study.plane
    bars = plane if display.bars.axis is None else (plane[display.bars.axis % len(plane)],)
    measure = "Contributions to" if display.bars.measure == "contribution" else "Quality (cos²) on"
    return _CAPTIONS.get(panel.name, "{title}.").format(
        title=panel.title,
        measure=f"{measure} {named(bars)}",
        scores_dim=plane[display.scores_axis % len(plane)],
        plane=named(plane),
        dims=named(study.dims),
    )


def _on_checks(study: Study, panel: Panel) -> Iterator[str]:
    if panel.name == "scree" and study.adjusted_rates() is not None:
        yield "The adjusted shares are Benzécri's; the line adds up the raw ones."
    if panel.name == "scree" and study.stability.random_tables is not None:
        yield "The band is what chance gives."
    if panel.name == "scree" and study.stability.bootstrap is not None:
        yield "Each dot is the inertia in one bootstrap sample."
