"""Correspondence analysis, and readers for the files that tables come in."""

from ._messages import Alternative, DataError, Notice
from ._read import Limits, Preview, Reading, preview, read

__all__ = [
    "Alternative",
    "DataError",
    "Limits",
    "Notice",
    "Preview",
    "Reading",
    "preview",
    "read",
]
