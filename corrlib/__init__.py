"""Correspondence analysis, and readers for the files that tables come in."""

from ._ca import CA, ChiSquare, ca
from ._map import SCALINGS, Map
from ._messages import Alternative, DataError, Notice
from ._points import Points
from ._read import Limits, Preview, Reading, preview, read
from ._report import Report
from ._square import Square, square
from ._summary import Summary

__all__ = [
    "CA",
    "SCALINGS",
    "Alternative",
    "ChiSquare",
    "DataError",
    "Limits",
    "Map",
    "Notice",
    "Points",
    "Preview",
    "Reading",
    "Report",
    "Square",
    "Summary",
    "ca",
    "preview",
    "read",
    "square",
]
