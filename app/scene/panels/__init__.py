"""The spreadplot's panels. A new one is a module here and a line in `PANELS`."""

from . import (
    associations,
    bars,
    clusters,
    dimensions,
    influence,
    labels,
    map,
    numbers,
    residuals,
    scores,
    scree,
    spin,
    summary,
    symmetry,
    variables,
)
from .panel import Panel

PANELS: tuple[Panel, ...] = (
    dimensions.PANEL,
    labels.PANEL,
    map.PANEL,
    summary.PANEL,
    bars.PANEL,
    scores.PANEL,
    variables.PANEL,
    associations.PANEL,
    clusters.PANEL,
    influence.PANEL,
    numbers.PANEL,
    spin.PANEL,
    residuals.PANEL,
    scree.PANEL,
    symmetry.SYMMETRIC,
    symmetry.SKEW,
)
