"""Reports.

A method describes its fit once, as sections of text, tables and figures (`content`); `simple` does
that for a two-way table. `text`, `page` and `sheets` lay out any sections.
"""

from .report import Report

__all__ = ["Report"]
