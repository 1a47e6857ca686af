"""The files that an analysis can be saved as. A new one is a line in `EXPORTS`."""

import re
import unicodedata
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from ..model.state import State, View
from ..studies import Study
from .project import EXTENSION, write_project
from .reports import report_of
from .script import script_file

__all__ = ["EXPORTS", "file_name", "report_of"]

#: A file's content, and what follows the title in its name.
Made = tuple[bytes, str]


class Export(NamedTuple):
    """An entry of the Export menu."""

    group: str
    title: str
    make: Callable[[Study, View], Made]
    #: How many cells of data it writes in about half a second.
    quick_cells: int
    #: Whether it holds the bootstrap and the like, and so must wait for them.
    shows_stability: bool = False

    def is_long(self, study: Study) -> bool:
        """Whether it is a job, and not made by the request itself."""
        cells = study.dataset.frame.size if self.make is _project else study.size
        return cells > self.quick_cells


def _results(format: str, study: Study, view: View) -> Made:
    return report_of(study, "detailed").to_bytes(format), f"-results.{format}"


def _report(format: str, study: Study, view: View) -> Made:
    return report_of(study).to_bytes(format), f"-report.{format}"


def _project(study: Study, view: View) -> Made:
    study.fit  # noqa: B018 - a project that would not open is refused now
    return write_project(study.dataset, State(analysis=study.analysis, view=view)), EXTENSION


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
        "Report", "Report as HTML", partial(_report, "html"), 500_000, shows_stability=True
    ),
    "txt": Export(
        "Report", "Report as text", partial(_report, "txt"), 500_000, shows_stability=True
    ),
    "script": Export(_ELSEWHERE, "Python script", lambda study, _: script_file(study), 500_000),
    "project": Export(_ELSEWHERE, "Project file", _project, 1_000_000),
}


def file_name(title: str, ending: str) -> str:
    """Letters, digits and hyphens only, which every file system and every header can carry."""
    kept = "".join(each if unicodedata.category(each)[0] in "LMN" else " " for each in title)
    stem = "-".join(kept.split())[:50].rstrip("-") or "analysis"
    # Windows keeps these names for its devices, whatever the extension.
    reserved = re.fullmatch(r"con|prn|aux|nul|(com|lpt)\d", stem, re.IGNORECASE)
    return f"{stem}-analysis{ending}" if reserved else stem + ending
