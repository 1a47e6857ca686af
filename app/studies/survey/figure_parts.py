"""A survey's joins and its grouping of respondents, as `fit.figure` takes them."""

from collections import Counter

import numpy as np

import corrlib
from corrlib._figures.theme import group_color

from ...model.rich_text import grid_item
from ..figure_parts import FigureParts
from .answers import NAME_LETTERS
from .base import MOST_GROUPS, SurveyBase

#: With the user's own groups, this is as many as a figure takes.
_MOST_COLORED = 24


def survey_figure_parts(study: SurveyBase) -> FigureParts:
    analysis, grouping, notices = study.analysis, study.grouping, []
    ordered = [name for name in study.numbers_of if analysis.survey.variable(name).ordered]
    everyone = study.leading.individuals.labels

    def respondents(positions: np.ndarray) -> list[tuple[str, str]]:
        return [("rows", str(label)) for label in everyone[positions]]

    groups = {}
    if grouping is not None:
        answers, codes = grouping.cat.categories, grouping.cat.codes.to_numpy()
        for code, answer in enumerate(answers[:_MOST_COLORED]):
            groups[f"{grouping.name}: {answer}"] = corrlib.Group(
                respondents(np.flatnonzero(codes == code)),
                color=None if analysis.display.color else group_color(code),
                # In grey, only a shape tells one group's respondents from another's.
                shape=None if analysis.figure.greyscale else "set",
                outline="ellipse" if code < MOST_GROUPS else None,
            )
        if len(answers) > _MOST_COLORED:
            notices.append(
                f"Only the first {_MOST_COLORED} of the {len(answers):,} answers to "
                f"“{grouping.name}” have a colour. Pool some in the Variables tab."
            )
    stand_ins = {}
    if analysis.display.respondents == "profiles":
        notices.append("The figure has a mark for each respondent, not for each answer pattern.")
        group, span = study.respondents
        marked = {number for _, numbers in study.point_groups for number in numbers}
        for number, pattern in enumerate(group.shown, span.start):
            own = np.flatnonzero(study.patterns == pattern) if number in marked else group.shown[:0]
            stand_ins[number] = respondents(own)
    return FigureParts(
        join=ordered if ordered and analysis.display.join_ordered else None,
        texts=_grid_labels(study),
        groups=groups,
        stand_ins=stand_ins,
        notices=notices,
    )


def _grid_labels(study: SurveyBase) -> dict[int, str]:
    """As on the page, a grid's long question goes by its item, unless another has that name."""
    items = {name: grid_item(name) if len(name) > NAME_LETTERS else "" for name in study.numbers_of}
    counts = Counter(item or name for name, item in items.items())
    return {
        number: f"{items[name]}: {answer}"
        for number, (name, answer) in enumerate(study.pairs)
        if items[name] and counts[items[name]] == 1
    }
