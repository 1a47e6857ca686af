"""Correspondence analysis, and readers for the files that tables come in."""

from ._core.clusters import Clusters
from ._core.map import SCALINGS, Map
from ._core.messages import Alternative, DataError, Notice
from ._core.points import Points
from ._figures.figure import Figure
from ._figures.methods_text import version as _version
from ._figures.options import Group
from ._methods.ca.chi_square import ChiSquare
from ._methods.ca.fit import CA, ca
from ._methods.mca import MCA, cut, mca
from ._methods.mca.map import SurveyMap
from ._methods.square import Square, square
from ._read import Limits, Preview, Reading, preview, read
from ._report import Report
from ._report.summary import Summary
from ._stability import Bootstrap, RandomTables

__all__ = [
    "CA",
    "MCA",
    "SCALINGS",
    "Alternative",
    "Bootstrap",
    "ChiSquare",
    "Clusters",
    "DataError",
    "Figure",
    "Group",
    "Limits",
    "Map",
    "Notice",
    "Points",
    "Preview",
    "RandomTables",
    "Reading",
    "Report",
    "Square",
    "Summary",
    "SurveyMap",
    "ca",
    "cut",
    "mca",
    "preview",
    "read",
    "square",
]


def __getattr__(name: str) -> str:
    """`__version__`, which is looked up only when it is asked for."""
    if name == "__version__":
        return _version()
    raise AttributeError(f"module 'corrlib' has no attribute {name!r}")
