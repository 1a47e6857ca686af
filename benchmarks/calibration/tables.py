"""Claims about two-way tables."""

from .trial import Trial

TRIALS: list[Trial] = []
