"""How strongly each pair of variables goes together."""

import numpy as np

from corrlib._figures.figure import INK, Axis, Figure, Layer

from ...model.controls import choice
from ...model.drawing import Message
from ...studies import Study
from ...studies.survey.study import SurveyStudy
from .panel import Panel

_MOST_VARIABLES = 40
_NAMES = {"cramers_v": "Cramér's V", "correlation": "Correlation"}
# Light enough at their strongest for dark figures to be read on them.
_POSITIVE, _NEGATIVE, _NONE = np.array([(74, 163, 216), (240, 140, 70), (246, 248, 250)])


def figure(study: Study) -> Figure | Message:
    """A shaded matrix, with the figures in its cells when there is room."""
    assert isinstance(study, SurveyStudy)
    measure = study.analysis.display.association
    matrix = study.remember(("associations", measure), lambda: study.computed.associations(measure))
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
            values={_NAMES[measure]: cells},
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
    cut = f", first {len(names)} of {len(matrix)} variables" * (len(names) < len(matrix))
    return Figure(
        x=Axis("", (-0.5, len(names) - 0.5), list(enumerate(names)), grid=False),
        y=Axis(
            "", (0.5 - len(names), 0.5), [(-at, name) for at, name in enumerate(names)], grid=False
        ),
        layers=layers,
        note=_NAMES[measure] + cut,
    )


PANEL = Panel(
    name="associations",
    title="Pairs",
    help="The darker a cell, the more strongly its two variables go together, from 0 (unrelated) "
    "to 1; a negative correlation, in orange, means that one rises as the other falls.",
    slot="tabs",
    figure=figure,
    options=[choice("Measure", "display.association", _NAMES)],
    when="survey",
)
