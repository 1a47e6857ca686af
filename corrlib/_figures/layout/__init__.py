"""Turns a chart and a style into the shapes of a whole page. Start reading at `page.py`."""

from .page import layout

__all__ = ["layout"]
