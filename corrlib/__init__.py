"""Correspondence analysis, and readers for the files that tables come in."""

from ._messages import Alternative, DataError, Notice

__all__ = [
    "Alternative",
    "DataError",
    "Notice",
]
