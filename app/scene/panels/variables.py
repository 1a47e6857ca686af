"""How closely each variable follows the map's two axes."""

import numpy as np
import pandas as pd

from corrlib._figures.figure import SLATE, Axis, Figure, Layer

from ...studies import Study
from ...studies.survey.study import SurveyStudy
from .panel import Panel


def figure(study: Study) -> Figure:
    """Eta squared; for a numeric variable, the squared correlation."""
    assert isinstance(study, SurveyStudy)
    fit, names = study.leading, [f"dim{dim}" for dim in study.plane]

    def marks(table: pd.DataFrame, *, hollow: bool) -> Layer:
        values = table[names].fillna(0).to_numpy()
        variables = [str(name) for name in table.index]
        return Layer(
            "marks",
            values[:, 0],
            values[:, 1] if len(names) == 2 else np.zeros(len(values)),
            color=[
                study.variable_color(name) if name in study.numbers_of else SLATE
                for name in variables
            ],
            glyph="square",
            hollow=hollow,
            size=3.8,
            text=variables,
            points=[study.numbers_of.get(name, []) for name in variables],
            values={f"η² with Dim {dim}": values[:, at] for at, dim in enumerate(study.plane)},
        )

    tables = (fit.eta2, False), (fit.supplementary_eta2, True), (fit.correlations**2, True)
    layers = [marks(table, hollow=hollow) for table, hollow in tables if len(table)]
    reach = [max(0.1, *(np.max(getattr(layer, axis)) for layer in layers)) for axis in "xy"]
    titles = [*(f"η², Dim {dim}" for dim in study.plane), ""]
    x, y = (
        Axis(title, (-0.08 * top, 1.18 * top)) for title, top in zip(titles, reach, strict=False)
    )
    return Figure(x=x, y=y, layers=layers)


PANEL = Panel(
    name="variables",
    title="Eta²",
    help="The further right a variable lies, the more it has to do with the map's horizontal "
    "axis, and the higher, the more with the vertical one; hollow ones are supplementary.",
    slot="tabs",
    figure=figure,
    when="survey",
)
