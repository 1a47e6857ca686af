"""The inertia of each dimension."""

import numpy as np

from ..figure import INK, PALE, REVISED, SLATE, Axis, Figure, Layer, Swatch
from ..studies import Study
from .panel import Panel

_MOST_BARS = 20


def figure(study: Study) -> Figure:
    """Bars of inertia under the cumulative share, and the revised model as a dashed line."""
    fit = study.fit
    count = min(fit.n_dims, max(_MOST_BARS, *study.dims))
    dims = np.arange(1, count + 1)
    inertia, share = fit.eigenvalues.to_numpy()[:count], fit.explained.to_numpy()[:count]
    top = 1.15 * inertia.max()
    chosen = np.isin(dims, study.dims)
    cumulative = share.cumsum() * top
    layers = [
        Layer(
            "bars",
            dims - 0.36,
            inertia,
            dims + 0.36,
            0 * inertia,
            color=[SLATE if each else PALE for each in chosen],
        ),
        Layer("line", dims, cumulative, color=INK, alpha=0.75),
        Layer("marks", dims[chosen], cumulative[chosen], color=INK, size=2.8),
        # The whole column takes the click, since the last bars are too low to hit.
        Layer(
            "bars",
            dims - 0.48,
            np.full(count, top),
            dims + 0.48,
            0 * inertia,
            color=SLATE,
            alpha=0,
            text=[f"Dim {dim}{' (chosen)' * (dim in study.dims)}" for dim in dims],
            values={
                "Inertia": inertia,
                "Share": [f"{each:.1%}" for each in share],
                "Cumulative": [f"{each:.1%}" for each in share.cumsum()],
            },
            actions=[{"type": "toggle_dimension", "dim": int(dim)} for dim in dims],
        ),
    ]
    key = [Swatch("Chosen", SLATE, "bar"), Swatch("Cumulative", INK, "line")]
    if study.view.revised:
        revised = study.view.eigenvalues.to_numpy()
        layers.append(Layer("line", study.dims, revised, color=REVISED, size=1.8, dash=True))
        layers.append(Layer("marks", study.dims, revised, color=REVISED, size=2.8, glyph="diamond"))
        key.append(Swatch("Revised", REVISED, "dash"))
    title = "Dimension" if count == fit.n_dims else f"Dimension (first {count} of {fit.n_dims})"
    return Figure(
        x=Axis(title, (0.4, count + 0.6), [(int(dim), str(dim)) for dim in dims], grid=False),
        y=Axis("Inertia", (0, 1.04 * top)),
        right=Axis("", (0, top), [(top * part, f"{part:.0%}") for part in (0, 0.5, 1)]),
        layers=layers,
        key=key,
    )


PANEL = Panel(
    name="scree",
    title="Scree",
    help="Each bar is how much of the pattern one dimension holds, and the line adds them up: "
    "look for where the bars level off, and click one to choose it or drop it.",
    slot="right",
    figure=figure,
    follows_moves=True,
)
