"""Claims about surveys."""

from .trial import Trial

TRIALS: list[Trial] = []
