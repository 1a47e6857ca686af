"""Each picture of the page as a `corrlib.Figure`, as a file, and as the dialog's preview."""

import base64
import json
from typing import NamedTuple

import corrlib
from corrlib._figures.fonts import font_names
from corrlib._figures.style import POINTS_PER_MM, pixel_size

from ..model.refusal import Refusal
from ..model.state import View
from ..scene.panels import PANELS
from ..studies import Study
from .figure_keywords import figure_keywords, names_of, style_keywords
from .panel_figures import panel_figure
from .sheet import order_in

FORMATS = {"pdf": "PDF", "svg": "SVG", "png": "PNG", "pptx": "PowerPoint"}
_PREVIEW_PIXELS = 1500
#: With more than any of these, a figure takes over a second or so, and is left to a job.
_QUICK_LABELS, _QUICK_POINTS, _QUICK_TABLE_CELLS, _QUICK_PIXELS = 200, 4000, 4000, 12_000_000
#: A slide has a shape for each mark.
_QUICK_SHAPES = 600


class Picture(NamedTuple):
    """An entry of the dialog's list of pictures."""

    title: str
    #: The flag under which it is on offer.
    when: str = ""


PICTURES = {
    "map": Picture("Map"),
    **{panel.name: Picture(panel.title, panel.when) for panel in PANELS if panel.figure},
    "table": Picture("Sorted table", "counts"),
}


def picture_in(view: View) -> str:
    """The picture that the dialog is on."""
    return view.tabs.get("figure", "map")


def figure_of(study: Study, view: View, picture: str = "map") -> corrlib.Figure:
    """A picture as the page shows it, in the size and the style that the user chose."""
    _check_on_offer(study, picture)
    if picture == "map":
        return study.fit.figure(study.map, **figure_keywords(study, view))
    if picture == "table":
        along = study.fit.map(study.analysis.scaling, [order_in(study, view) or 1])
        return study.fit.figure(along, kind="table", names=names_of(study), **style_keywords(study))
    return panel_figure(study, next(each for each in PANELS if each.name == picture))


def _check_on_offer(study: Study, picture: str) -> None:
    if not study.dims:
        raise Refusal(study.nothing_to_map)
    if picture not in PICTURES or not study.flags().get(PICTURES[picture].when or "mapped"):
        raise Refusal(f"This analysis has no picture called “{picture}”.")


def notices_of(study: Study, view: View, picture: str, figure: corrlib.Figure) -> list[str]:
    """What the user must know before handing the figure in."""
    texts = [notice.text for notice in figure.notices]
    if picture == "map":
        texts += study.figure_parts().notices
        if study.analysis.stability.ellipses and study.stability.obstacle:
            texts.append(f"There are no ellipses: {study.stability.obstacle}.")
        if all(group.id in view.hidden for group in study.drawn.groups):
            texts.append("Every set is hidden on the map, so the figure shows them all.")
    if picture == "table" and not order_in(study, view):
        texts.append("The picture is sorted by dimension 1. The Data tab's Order chooses another.")
    return texts


def methods_of(study: Study, figure: corrlib.Figure) -> str:
    """corrlib's text, with how the analysed data were made from the file."""
    sentences, *references = figure.methods.split("\n", 1)
    return "\n".join([" ".join([sentences, *study.notes()]), *references])


def figure_file(format: str, study: Study, view: View) -> tuple[bytes, str]:
    """The file of the dialog's picture, and the end of its name."""
    picture = picture_in(view)
    return figure_of(study, view, picture).to_bytes(format), f"-{picture}.{format}"


def preview_file(study: Study, view: View) -> tuple[bytes, str]:
    """All that the dialog shows, as JSON. Its shape is in assets/js/shell/figure.js."""
    picture = picture_in(view)
    figure = figure_of(study, view, picture)
    width, height = figure._drawing.width, figure._drawing.height
    if figure._missing_letters:
        # The server lacks a font for them, as a notice says. The browser may have one.
        image, type = figure.to_bytes("svg"), "svg+xml"
    else:
        from corrlib._figures.writers.png import to_png  # slow to import

        image, type = to_png(figure._drawing, 72 * _PREVIEW_PIXELS / max(width, height)), "png"
    values = {
        "width_mm": f"{width / POINTS_PER_MM:.0f}",
        "height_mm": f"{height / POINTS_PER_MM:.0f}",
        "font_size": f"{figure.style.font_size:g}",
        "font": "Arial",
        "title": "None",
    }
    preview = {
        "image": f"data:image/{type};base64,{base64.b64encode(image).decode()}",
        "notices": notices_of(study, view, picture, figure),
        "caption": figure.caption,
        "methods": methods_of(study, figure),
        "in_force": {"values": values, "fonts": font_names()},
    }
    return json.dumps(preview).encode(), "-preview.json"


def is_heavy(format: str, study: Study, view: View, picture: str | None = None) -> bool:
    """Whether drawing it would keep the server from other users."""
    if not study.dims:
        return False
    picture = picture or picture_in(view)
    _check_on_offer(study, picture)
    if picture == "table":
        marks = study.size
        if marks > _QUICK_TABLE_CELLS:
            return True
    else:
        marks = len(study.cells) if picture == "residuals" else len(study.drawn)
        labels = len(study.labelled_points(view)) if picture != "residuals" else 0
        if marks > _QUICK_POINTS or labels > _QUICK_LABELS:
            return True
    if format == "png":
        figure = figure_of(study, view, picture)
        page = figure._drawing
        across, down = pixel_size(page.width, page.height, figure.style.dpi)
        return across * down > _QUICK_PIXELS
    return format == "pptx" and marks > _QUICK_SHAPES
