"""The scree plot and the residual plot as charts."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from .._core.labels import Floats
from .chart import Axis, Chart, Layer, ShiftedLayer, padded
from .theme import INK, MUTED, RULE, SMALL_TEXT_SIZE

_MARGIN = 0.1


def scree_chart(explained: Floats, dims: Sequence[int]) -> Chart:
    """A bar for each dimension's share of the inertia. Those of `dims` are dark."""
    percentages = 100 * explained
    size = SMALL_TEXT_SIZE if len(percentages) < 16 else 9
    layers: list[Layer] = []
    for dim, height in enumerate(percentages, start=1):
        color = MUTED if dim in dims else RULE
        layers += [
            Layer("bars", [dim - 0.35], [height], [dim + 0.35], [0], color=color),
            _number(dim, 0, str(dim), MUTED, SMALL_TEXT_SIZE, down=17),
            _number(dim, height, f"{height:.1f}", INK, size, down=-4),
        ]
    return Chart(
        x=Axis("Dimension", (0.4, len(percentages) + 0.6), ticks=()),
        y=Axis("Share of the inertia (%)", (0, 1.15 * percentages.max()), grid=False),
        layers=layers,
    )


def _number(x: float, y: float, text: str, color: str, size: float, *, down: float) -> Layer:
    return ShiftedLayer("texts", [x], [y], text=[text], color=color, size=size, down=down)


def residual_chart(cells: pd.DataFrame, names: Sequence[str], *, standardised: bool) -> Chart:
    """Each cell's departure from independence, against what the map leaves of it.

    The `cells` are those of `Map.cells`, largest residual first. The first three are labelled.
    """
    prefix, unit = ("standardised_", "standardised") if standardised else ("", "share of total")
    across, up = (cells[prefix + column].to_numpy() for column in ("centred", "residual"))
    # A perfect fit leaves rounding error, which must not be blown up to fill the plot.
    least = float(np.abs(across).max()) / 20
    worst = np.flatnonzero(np.abs(up[:3]) > least / 10)
    return Chart(
        x=Axis(f"Observed − expected ({unit})", padded(across, _MARGIN), grid=False),
        y=Axis("Unexplained", padded(np.append(up, [least, -least]), _MARGIN), grid=False),
        layers=[
            Layer("marks", across, up, text=names, color=MUTED, size=2.5),
            Layer(
                "labels",
                across[worst],
                up[worst],
                text=[names[at] for at in worst.tolist()],
                color=INK,
            ),
        ],
    )
