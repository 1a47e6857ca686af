"""Ellipses, and claims about single points."""

from .trial import Trial

TRIALS: list[Trial] = []
