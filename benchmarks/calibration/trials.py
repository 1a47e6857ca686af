"""All trials. Each module has its own list."""

from . import ellipses, surveys, tables

TRIALS = [*tables.TRIALS, *surveys.TRIALS, *ellipses.TRIALS]
