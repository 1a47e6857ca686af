"""What the chosen dimensions leave unexplained, cell by cell."""

import numpy as np

from corrlib._figures.chart import Axis, Chart, Floats, Layer, padded
from corrlib._figures.theme import SLATE

from ...model.controls import switch
from ...model.drawing import compact
from ...studies import Study
from .panel import Panel


def residuals(study: Study) -> Floats:
    """The residuals of the cells that are shown."""
    name = "standardised_residual" if study.analysis.display.standardised else "residual"
    return compact(study.cells[name].to_numpy())


def figure(study: Study) -> Chart:
    """What is left unexplained of each cell, against its departure from the expected count."""
    cells, standardised = study.cells, study.analysis.display.standardised
    centred = cells["standardised_centred" if standardised else "centred"].to_numpy()
    residual = residuals(study)
    # Never magnified so far that a close fit looks poor, or that rounding error looks like data.
    reach = 1.15 * max(np.abs(residual).max(), np.abs(centred).max() / 4)
    unit = "standardised" if standardised else "share of total"
    partial = f"The largest {len(cells):,} of {study.cell_count:,} residuals"
    marks = Layer(
        "marks",
        compact(centred),
        residual,
        follows=True,
        color=SLATE,
        size=2.6 if len(cells) < 300 else 1.8,
        alpha=0.65,
        points=study.cell_points(),
        values={"Observed": cells["observed"].to_numpy(), "Expected": compact(cells["expected"])},
    )
    return Chart(
        x=Axis(f"Observed − expected ({unit})", padded(centred)),
        y=Axis("Unexplained", (-reach, reach)),
        layers=[marks],
        note=partial if len(cells) < study.cell_count else "",
    )


PANEL = Panel(
    name="residuals",
    title="Residuals",
    help="Each dot is a cell, or a pair of answers: those to the right are more frequent than "
    "expected, and those far above or below zero are the ones that the chosen dimensions show "
    "badly.",
    slot="right",
    figure=figure,
    moving=residuals,
    options=[
        switch(
            "Standardise",
            "display.standardised",
            hint="Measure each cell against its expected count, so that small cells matter too",
        )
    ],
)
