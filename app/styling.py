"""How each point looks on the map and in the spin panel."""

from typing import Any

import numpy as np

from .studies import Study

_MOST_LABELS = 150


def point_style(study: Study) -> dict[str, Any]:
    """One entry per point in each list."""
    cloud = study.cloud
    groups = [cloud.groups[place] for place in cloud.group_of]
    # Marks shrink and thin out as the cloud fills up.
    radius = float(np.interp(len(cloud), [40, 400, 3000], [4.5, 3.2, 2.2]))
    alpha = float(np.interp(len(cloud), [200, 3000], [1, 0.6]))
    return {
        "size": [round(radius, 1)] * len(cloud),
        "alpha": [round(alpha, 2)] * len(cloud),
        "color": [group.color for group in groups],
        "glyph": [group.glyph for group in groups],
        "note": [""] * len(cloud),
        "key": [],
        "labels": _MOST_LABELS,
    }
