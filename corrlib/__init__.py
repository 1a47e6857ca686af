"""Correspondence analysis, and readers for the files that tables come in."""

from ._ca import CA, ChiSquare, ca
from ._clusters import Clusters
from ._map import SCALINGS, Map
from ._mca import MCA, cut, mca
from ._mca.view import SurveyMap
from ._messages import Alternative, DataError, Notice
from ._points import Points
from ._read import Limits, Preview, Reading, preview, read
from ._report import Report
from ._square import Square, square
from ._stability import Bootstrap, RandomTables
from ._summary import Summary

__all__ = [
    "CA",
    "MCA",
    "SCALINGS",
    "Alternative",
    "Bootstrap",
    "ChiSquare",
    "Clusters",
    "DataError",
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
