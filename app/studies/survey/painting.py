"""How a survey's points are coloured, joined and grouped on the map."""

import numpy as np

import corrlib
from corrlib._figures.chart import Layer, Swatch, ellipse_outline
from corrlib._figures.maps.looks import RESPONDENT_COLOR
from corrlib._figures.theme import INK, group_color

from ...model.drawing import PointStyle, compact
from ...model.rich_text import shortened
from ...model.table_choices import MISSING
from ..drawn_points import Positions
from .answers import NAME_LETTERS, category_label
from .base import MOST_GROUPS, SurveyBase


def paint_points(study: SurveyBase, style: PointStyle) -> None:
    """Respondents are small and pale. Colour shows the variable, or the chosen grouping."""
    style.color = _colors(study)
    (group, span), grouping = study.respondents, study.grouping
    style.size[span] *= 0.75
    style.alpha[span] = np.minimum(style.alpha[span], 0.4 if grouping is None else 0.6)
    style.note[: len(study.pairs)] = [
        name if len(name) > NAME_LETTERS else "" for name, _ in study.pairs
    ]
    if study.analysis.display.respondents == "profiles":
        counts = np.bincount(study.patterns)[group.shown]
        style.size[span] = 1.5 + 7 * np.sqrt(counts / counts.max())
        style.note[span] = [f"Given by {count:,}" for count in counts]
    if grouping is None:
        style.key = [
            Swatch(shortened(name, NAME_LETTERS), study.variable_color(name), "bar")
            for name in study.numbers_of
        ]
        return
    categories = grouping.cat.categories[:MOST_GROUPS]
    style.key = [Swatch(name, group_color(at), "circle") for at, name in enumerate(categories)]
    answers = grouping.iloc[group.individuals].astype(object).fillna(MISSING)
    style.note[span] = [category_label((str(grouping.name), answer)) for answer in answers]


def ordered_paths(study: SurveyBase) -> list[tuple[Positions, str]]:
    """The categories of each ordered variable, with the colour of their line."""
    if not study.analysis.display.join_ordered:
        return []
    colors = _colors(study)
    return [
        (np.array(own), colors[own[0]] if study.grouping is None else RESPONDENT_COLOR)
        for variable, numbers in study.numbers_of.items()
        if study.analysis.survey.variable(variable).ordered
        and (own := [number for number in numbers if study.pairs[number][1] != MISSING])
    ]


def _colors(study: SurveyBase) -> list[str]:
    grouping, respondents = study.grouping, study.respondents[0]
    if grouping is None:
        own = {variable: study.variable_color(variable) for variable in study.numbers_of}
        categories = [own[variable] for variable, _ in study.pairs]
        return categories + [RESPONDENT_COLOR] * len(respondents.shown)
    # Colour now means the chosen variable's answers, and nothing else.
    answers = {
        (grouping.name, name): group_color(at) for at, name in enumerate(grouping.cat.categories)
    }
    codes = grouping.cat.codes.to_numpy()[respondents.individuals]
    return [
        *(answers.get(pair, INK) for pair in study.pairs),
        *(group_color(code) if code >= 0 else RESPONDENT_COLOR for code in codes),
    ]


def group_outlines(study: SurveyBase) -> list[Layer]:
    """The mean and the concentration ellipse of each group of coloured respondents."""
    if study.grouping is None:
        return []
    assert isinstance(study.map, corrlib.SurveyMap)
    table, layers = study.map.groups(study.grouping.array), []
    for place, name in enumerate(study.grouping.cat.categories[:MOST_GROUPS]):
        shape = table.loc[name, ["x", "y", "major", "minor", "angle"]].to_numpy(dtype=float)
        (x, y), color = compact(ellipse_outline(*shape), 4), group_color(place)
        top = int(np.argmax(y))
        layers += [
            Layer("line", x, y, color=color, size=1.5, fill=0.03),
            Layer("marks", shape[:1], shape[1:2], color=color, size=5.5, glyph="diamond"),
            Layer(
                "texts",
                [x[top]],
                [y[top]],
                color=color,
                size=11,
                text=[category_label((str(study.grouping.name), name))],
            ),
        ]
    return layers
