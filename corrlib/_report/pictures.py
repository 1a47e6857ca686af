"""The report's pictures: the fit's own figures, at the size of its page."""

from collections.abc import Callable
from dataclasses import replace

from .._figures.figure import Figure
from .._figures.kinds import figure_of
from .._figures.maps.overlays import why_no_ellipses
from .._figures.options import Options
from .._figures.style import Style
from .._figures.subject import Subject
from .content import Picture
from .inputs import ReportInputs

_FULL_WIDTH = Style(width_mm=210, font_size=9)
_HALF_WIDTH = Style(width_mm=148, height_mm=80, font_size=9)
_MOST_LABELS = 150


def map_picture(subject: Callable[[], Subject], sets: list[str] | None = None) -> Picture:
    options = Options(labels=_MOST_LABELS, sets=sets)
    return Picture(lambda: figure_of(subject(), "map", options, _FULL_WIDTH))


def main_map(inputs: ReportInputs) -> Picture:
    """The prepared figure, or else the described sets with any bootstrap's ellipses."""

    def draw() -> Figure:
        if inputs.figure:
            return inputs.figure
        subject, bootstrap = inputs.subject, inputs.evidence.bootstrap
        obstacle = why_no_ellipses(bootstrap, subject) if bootstrap else None
        options = Options(
            labels=_MOST_LABELS,
            sets=[each.id for each in inputs.sets],
            bootstrap=None if obstacle else bootstrap,
        )
        figure = figure_of(subject, "map", options, _FULL_WIDTH)
        return replace(figure, _remarks=(obstacle,)) if obstacle else figure

    return Picture(draw)


def small_picture(inputs: ReportInputs, kind: str) -> Picture:
    """The "scree" plot or the plot of the "residuals"."""
    return Picture(lambda: figure_of(inputs.subject, kind, Options(), _HALF_WIDTH), half_width=True)
