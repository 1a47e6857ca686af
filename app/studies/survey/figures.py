"""The figures about a survey's variables: their pairs, and their ties to the axes."""

import numpy as np
import pandas as pd

from corrlib._figures.chart import Axis, Chart, Layer
from corrlib._figures.theme import INK, SLATE

from ...model.analysis import ASSOCIATIONS
from ...model.drawing import Message
from .base import SurveyBase

_MOST_VARIABLES = 40
# Light enough at their strongest for dark figures to be read on them.
_POSITIVE, _NEGATIVE, _NONE = np.array([(74, 163, 216), (240, 140, 70), (246, 248, 250)])


def associations_figure(study: SurveyBase) -> Chart | Message:
    """A shaded matrix, with the figures in its cells when there is room."""
    measure = study.analysis.display.association
    matrix = study.remember(
        ("associations", measure), lambda: study.unflipped_fit.associations(measure)
    )
    matrix = matrix.dropna(how="all").dropna(how="all", axis=1)
    if len(matrix) < 2:
        return Message("Correlations need two ordered or numeric variables: see the Variables tab.")
    names = [str(name) for name in matrix.index[:_MOST_VARIABLES]]
    values = matrix.to_numpy()[: len(names), : len(names)]
    rows, columns = np.nonzero(~np.eye(len(names), dtype=bool) & np.isfinite(values))
    cells = values[rows, columns]
    strength = np.abs(cells)[:, None] / (np.abs(cells).max(initial=0) or 1)
    shades = _NONE + strength * (np.where(cells[:, None] < 0, _NEGATIVE, _POSITIVE) - _NONE)
    pairs = [(names[i], names[j]) for i, j in zip(rows, columns, strict=True)]
    layers = [
        Layer(
            "bars",
            columns - 0.48,
            -rows - 0.46,
            columns + 0.48,
            -rows + 0.46,
            color=["#" + bytes(shade).hex() for shade in shades.round().astype(np.uint8)],
            text=[" and ".join(pair) for pair in pairs],
            values={ASSOCIATIONS[measure]: cells},
            points=[[n for name in pair for n in study.numbers_of.get(name, [])] for pair in pairs],
        ),
        Layer(
            "texts",
            columns,
            -rows,
            color=INK,
            size=10,
            text=[f"{v:.2f}".replace("-", "−") for v in cells],
        ),
    ]
    note = ASSOCIATIONS[measure]
    if len(names) < len(matrix):
        note += f", first {len(names)} of {len(matrix)} variables"
    return Chart(
        x=Axis("", (-0.5, len(names) - 0.5), list(enumerate(names)), grid=False),
        y=Axis(
            "", (0.5 - len(names), 0.5), [(-at, name) for at, name in enumerate(names)], grid=False
        ),
        layers=layers,
        note=note,
    )


def variables_figure(study: SurveyBase) -> Chart:
    """Eta squared; for a numeric variable, the squared correlation."""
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
    return Chart(x=x, y=y, layers=layers)
