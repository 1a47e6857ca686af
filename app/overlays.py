"""What is drawn on the map under the points."""

from .figure import Layer, compact
from .studies import Study


def overlays_of(study: Study) -> list[Layer]:
    """In the map's units."""
    return _joins(study) if len(study.plane) == 2 else []


def _joins(study: Study) -> list[Layer]:
    x, y = compact(study.coordinates(study.view)[:2])
    return [
        Layer("line", x[path], y[path], color=color, alpha=0.55, size=1.3)
        for path, color in study.paths()
    ]
