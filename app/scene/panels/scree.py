"""The inertia of each dimension."""

from dataclasses import replace

import numpy as np

from corrlib._figures.chart import Axis, Chart, Floats, Layer, Swatch
from corrlib._figures.theme import INK, PALE, REVISED, SLATE

from ...model.controls import switch
from ...model.drawing import compact
from ...studies import Study
from .panel import Panel

_MOST_BARS = 20
_MOST_REPLICATES = 100
_ADJUSTED = "#56b4e9"
_CHANCE = "#cc79a7"
_SAMPLE = "#e69f00"


def revised_inertias(study: Study) -> Floats:
    """The chosen dimensions' inertias after a move. Before one they are NaN, and not drawn."""
    return np.where(study.map.revised, study.map.eigenvalues.to_numpy(), np.nan)


def figure(study: Study) -> Chart:
    """Bars of inertia under the cumulative share, and the revised model as a dashed line."""
    fit = study.fit
    count = min(fit.n_dims, max(_MOST_BARS, *study.dims))
    dims = np.arange(1, count + 1)
    inertia, share = fit.eigenvalues.to_numpy()[:count], fit.explained.to_numpy()[:count]
    chance, chance_key = _chance(study, count)
    top = max([1.15 * inertia.max(), *(np.nanmax(layer.y) for layer in chance)])
    rates = study.adjusted_rates()
    adjusted = np.zeros(count)
    if rates is not None:
        # Drawn as inertias, so that both kinds of bar are shares on the same scale.
        adjusted[: len(rates)] = rates.to_numpy()[:count] * fit.total_inertia
        top = max(top, 1.1 * adjusted.max())
    chosen = np.isin(dims, study.dims)
    cumulative = share.cumsum() * top
    tooltips: dict[str, Floats | list[str]] = {
        "Inertia": inertia,
        "Share": [f"{each:.1%}" for each in share],
        "Cumulative": [f"{each:.1%}" for each in share.cumsum()],
    }
    if rates is not None:
        tooltips["Adjusted (Benzécri)"] = [f"{each:.1%}" for each in adjusted / fit.total_inertia]
    layers = [
        Layer(
            "bars",
            dims - 0.36,
            inertia,
            dims + (0.36 if rates is None else 0),
            0 * inertia,
            color=[SLATE if each else PALE for each in chosen],
        ),
        *chance,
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
            text=[f"Dim {dim} (chosen)" if dim in study.dims else f"Dim {dim}" for dim in dims],
            values=tooltips,
            actions=[{"type": "toggle_dimension", "dim": int(dim)} for dim in dims],
        ),
    ]
    key = [Swatch("Chosen", SLATE, "bar"), Swatch("Cumulative", INK, "line"), *chance_key]
    y, note = Axis("Inertia", (0, 1.04 * top)), ""
    if study.analysis.stability.band and study.offers("random_tables") and not study.is_counts:
        note = "No comparison with chance: these are not counts"
    if rates is not None:
        layers.insert(1, Layer("bars", dims, adjusted, dims + 0.36, 0 * adjusted, color=_ADJUSTED))
        key[:1] = [Swatch("Raw", SLATE, "bar"), Swatch("Adjusted", _ADJUSTED, "bar")]
        step = 0.05 if top < 0.25 * fit.total_inertia else 0.2
        ticks = [
            (part * fit.total_inertia, f"{part:.0%}")
            for part in np.arange(0, top / fit.total_inertia, step)
        ]
        y = Axis("Share", y.range, ticks)
        note = "Raw shares look small: the coding inflates the total."
    line = Layer(
        "line",
        study.dims,
        revised_inertias(study),
        color=REVISED,
        size=1.8,
        dash=True,
        follows=True,
    )
    layers += [line, replace(line, kind="marks", size=2.8, glyph="diamond")]
    if study.map.revised:
        key.append(Swatch("Revised", REVISED, "dash"))
    title = "Dimension" if count == fit.n_dims else f"Dimension (first {count} of {fit.n_dims})"
    return Chart(
        x=Axis(title, (0.4, count + 0.6), [(int(dim), str(dim)) for dim in dims], grid=False),
        y=y,
        right=Axis("", (0, top), [(top * part, f"{part:.0%}") for part in (0, 0.5, 1)]),
        layers=layers,
        key=key,
        note=note,
    )


def _chance(study: Study, count: int) -> tuple[list[Layer], list[Swatch]]:
    """What random tables give, as a band, and the bootstrap's inertias, as dots."""
    layers, key = [], []
    if study.stability.random_tables is not None:
        band = study.stability.random_tables.band().iloc[:count]
        edges = np.repeat(np.arange(len(band) + 1) + 0.5, 2)[1:-1]
        low, high = (np.repeat(band[name].to_numpy(), 2) for name in ("low", "high"))
        outline = np.r_[edges, edges[::-1]], np.r_[high, low[::-1]]
        layers.append(Layer("line", outline[0], outline[1], color=_CHANCE, size=0, fill=0.3))
        layers.append(Layer("line", edges, high, color=_CHANCE, size=1.2))
        name = "Chance" if study.adjusted_rates() is None else "Chance (raw)"
        key.append(Swatch(name, _CHANCE, "line"))
    if study.stability.bootstrap is not None:
        inertias = study.stability.bootstrap.eigenvalues.to_numpy()[:_MOST_REPLICATES, :count]
        spread = np.linspace(-0.25, 0.25, len(inertias))[:, None]
        x = np.arange(1, inertias.shape[1] + 1) + spread
        dots = Layer(
            "marks", x.ravel(), compact(inertias.ravel(), 4), color=_SAMPLE, size=1, alpha=0.6
        )
        layers.append(dots)
        key.append(Swatch("Samples", _SAMPLE, "circle"))
    return layers, key


PANEL = Panel(
    name="scree",
    title="Scree",
    help="Each bar is how much of the pattern one dimension holds, and the line adds them up: "
    "the leading bars above the band are more than chance gives. A click chooses or drops one.",
    slot="right",
    figure=figure,
    moving=revised_inertias,
    options=[
        switch(
            "Compare with chance",
            "stability.band",
            hint="A band of what random tables give; the leading bars above it are real",
            when="band",
        ),
        switch(
            "Compare with chance",
            "stability.survey_band",
            hint="A band of what random answers give, up to the first bar that is not above it",
            when="survey_band",
        ),
    ],
)
