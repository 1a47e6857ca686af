"""A fit in plain words. Each rule looks at the numbers and says its piece, or nothing."""

from .text import Summary

__all__ = ["Summary"]
