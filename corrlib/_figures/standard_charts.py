"""The scree plot and the residual plot as charts."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from .._core.labels import Floats
from .chart import Axis, Chart, Layer, ShiftedLayer, padded
from .theme import INK, MUTED, RULE

_MARGIN = 0.1


def scree_chart(explained: Floats, dims: Sequence[int]) -> Chart:
    """A bar for each dimension's share of the inertia. Those of `dims` are dark."""
    percentages = 100 * explained
    x = np.arange(1, len(percentages) + 1)
    colors = [MUTED if dim in dims else RULE for dim in x]
    numbers = [f"{height:.1f}" for height in percentages]
    layers = [
        Layer("bars", x - 0.35, percentages, x + 0.35, 0 * x, color=colors),
        ShiftedLayer("texts", x, percentages, text=numbers, color=INK, down=-4),
    ]
    return Chart(
        x=Axis(
            "Dimension",
            (0.4, len(percentages) + 0.6),
            [(int(dim), str(dim)) for dim in x],
            grid=False,
        ),
        y=Axis("Share of the inertia (%)", (0, 1.15 * percentages.max()), grid=False),
        layers=layers,
    )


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
