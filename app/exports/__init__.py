"""The files that an analysis can be saved as. A new one is a line in `EXPORTS`."""

import re
import unicodedata
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from ..state import State, View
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


def _results(format: str, study: Study, view: View) -> Made:
    return report_of(study, "detailed").to_bytes(format), f"-results.{format}"


def _report(format: str, study: Study, view: View) -> Made:
    return report_of(study).to_bytes(format), f"-report.{format}"


def _project(study: Study, view: View) -> Made:
    study.fit  # noqa: B018 - a project that would not open is refused now
    return write_project(study.dataset, State(analysis=study.analysis, view=view)), EXTENSION


EXPORTS: dict[str, Export] = {
    "xlsx": Export("Numbers", "Results as Excel workbook", partial(_results, "xlsx")),
    "csv": Export("Numbers", "Results as CSV", partial(_results, "csv")),
    "html": Export("Report", "Report as HTML", partial(_report, "html")),
    "txt": Export("Report", "Report as text", partial(_report, "txt")),
    "script": Export("To work on elsewhere", "Python script", lambda study, _: script_file(study)),
    "project": Export("To work on elsewhere", "Project file", _project),
}


def file_name(title: str, ending: str) -> str:
    """Letters, digits and hyphens only, which every file system and every header can carry."""
    kept = "".join(each if unicodedata.category(each)[0] in "LMN" else " " for each in title)
    stem = "-".join(kept.split())[:50].rstrip("-") or "analysis"
    # Windows keeps these names for its devices, whatever the extension.
    reserved = re.fullmatch(r"con|prn|aux|nul|(com|lpt)\d", stem, re.IGNORECASE)
    return stem + "-analysis" * bool(reserved) + ending
