"""The spreadplot's panels. A new one is a module here and a line in `PANELS`."""

from . import dimensions, labels, map, numbers, residuals, scree, spin, summary
from .panel import Panel

PANELS: tuple[Panel, ...] = (
    dimensions.PANEL,
    labels.PANEL,
    map.PANEL,
    summary.PANEL,
    numbers.PANEL,
    spin.PANEL,
    residuals.PANEL,
    scree.PANEL,
)
