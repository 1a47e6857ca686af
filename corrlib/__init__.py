"""Correspondence analysis, and readers for the files that tables come in."""

from ._ca import CA, ChiSquare, ca
from ._map import SCALINGS, Map
from ._messages import Alternative, DataError, Notice
from ._points import Points
from ._read import Limits, Preview, Reading, preview, read
from ._report import Report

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
    "ca",
    "preview",
    "read",
]
