"""A fit in plain words. Each rule looks at the numbers and yields paragraphs, or none."""

from .text import Summary

__all__ = ["Summary"]
