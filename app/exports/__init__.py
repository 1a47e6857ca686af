"""The files that an analysis can be saved as. A new one is a line in `EXPORTS`."""

import re
import unicodedata
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from ..model.state import State, View
from ..studies import Study
from .figures import FORMATS, figure_file, is_heavy, preview_file
from .project import EXTENSION, write_project
from .reports import report_of
from .script import script_file
from .sheet import sheet_file

__all__ = ["EXPORTS", "file_name", "report_of"]

#: A file's content, and what follows the title in its name.
Made = tuple[bytes, str]


class Export(NamedTuple):
    """A kind of file."""

    #: Its heading in the Export menu. Without one, it is asked for from elsewhere.
    group: str
    title: str
    make: Callable[[Study, View], Made]
    #: How many cells of data it writes in about half a second.
    quick_cells: int
    #: Whether it holds the bootstrap and the like, and so must wait for them.
    shows_stability: bool = False
    #: Whether the picture in it, if it has one, takes long to draw.
    has_heavy_picture: Callable[[Study, View], bool] = lambda study, view: False

    def is_long(self, study: Study, view: View) -> bool:
        """Whether it is a job, and not made by the request itself."""
        cells = study.dataset.frame.size if self.make is _project else study.size
        return cells > self.quick_cells or self.has_heavy_picture(study, view)


def _results(format: str, study: Study, view: View) -> Made:
    return report_of(study, "detailed").to_bytes(format), f"-results.{format}"


def _report(format: str, study: Study, view: View) -> Made:
    return report_of(study, view=view if format == "html" else None).to_bytes(
        format
    ), f"-report.{format}"


def _project(study: Study, view: View) -> Made:
    study.fit  # noqa: B018 - a project that would not open is refused now
    return write_project(study.dataset, State(analysis=study.analysis, view=view)), EXTENSION


def _figure(format: str, make: Callable[[Study, View], Made]) -> Export:
    heavy = partial(is_heavy, format)
    return Export("", "", make, 500_000, shows_stability=True, has_heavy_picture=heavy)


_ELSEWHERE = "To work on elsewhere"

EXPORTS: dict[str, Export] = {
    "xlsx": Export(
        "Numbers",
        "Results as Excel workbook",
        partial(_results, "xlsx"),
        10_000,
        shows_stability=True,
    ),
    "csv": Export("Numbers", "Results as CSV", partial(_results, "csv"), 50_000),
    "html": Export(
        "Report",
        "Report as HTML",
        partial(_report, "html"),
        500_000,
        shows_stability=True,
        has_heavy_picture=partial(is_heavy, "svg", picture="map"),
    ),
    "txt": Export(
        "Report", "Report as text", partial(_report, "txt"), 500_000, shows_stability=True
    ),
    "script": Export(_ELSEWHERE, "Python script", script_file, 500_000),
    "project": Export(_ELSEWHERE, "Project file", _project, 1_000_000),
    "sheet": Export("", "", sheet_file, 30_000),
    "preview": _figure("preview", preview_file),
    **{format: _figure(format, partial(figure_file, format)) for format in FORMATS},
}


def file_name(title: str, ending: str) -> str:
    """Letters, digits and hyphens only, which every file system and every header can carry."""
    kept = "".join(each if unicodedata.category(each)[0] in "LMN" else " " for each in title)
    stem = "-".join(kept.split())[:50].rstrip("-") or "analysis"
    # Windows keeps these names for its devices, whatever the extension.
    reserved = re.fullmatch(r"con|prn|aux|nul|(com|lpt)\d", stem, re.IGNORECASE)
    return f"{stem}-analysis{ending}" if reserved else stem + ending
