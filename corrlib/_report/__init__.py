"""Reports.

A method describes its fit once, as sections of text, tables and figures (`content`). `sections`
holds those that methods share, and each module of `writers` lays out any sections in one format.
"""

from .report import Report

__all__ = ["Report"]
