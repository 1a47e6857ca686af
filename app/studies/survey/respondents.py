"""What sets the selected respondents apart. An outline takes in those who are not drawn too."""

import numpy as np

from corrlib._figures.chart import Floats

from ...model.rich_text import Paragraph, Phrase, paragraph, series
from ...model.state import Region, View
from ...model.survey_choices import Mask, pack
from ..drawn_points import key_of
from .answers import category_key, category_label
from .base import SurveyBase

_MOST_ANSWERS = 6
_SMALLEST_CLASS = 3


def selected_respondents(study: SurveyBase, view: View) -> Mask:
    """A mask of the selected individuals, or else of those who gave a selected answer."""
    chosen, (group, span) = np.array(study.drawn.numbers(view.selection), int), study.respondents
    drawn = chosen[chosen >= span.start] - span.start
    mask = np.zeros(len(study.answers), dtype=bool)
    if not len(drawn):
        for number in chosen:
            mask |= study.chose(study.pairs[number])
        return mask
    if view.regions and len(group.shown) < len(group.points):
        places = study.map.rows.to_numpy()[:, :3] * study.stretch("rows")
        for region in view.regions:
            mask |= _inside(region, places)
    # For those who are drawn, the selection itself has the last word.
    if study.analysis.display.respondents == "profiles":
        mask[np.isin(study.patterns, group.shown)] = False
        return mask | np.isin(study.patterns, group.shown[drawn])
    mask[group.individuals] = False
    mask[group.individuals[drawn]] = True
    return mask


def _inside(region: Region, places: Floats) -> Mask:
    """The even-odd rule, as the browser applies it."""
    x, y = np.array(region.basis)[:, : places.shape[1]] @ places.T
    inside = np.zeros(len(x), dtype=bool)
    # Sorted by height, each edge is compared only with the points level with it.
    order = np.argsort(y)
    heights = y[order]
    for (x0, y0), (x1, y1) in zip(
        region.outline, region.outline[1:] + region.outline[:1], strict=True
    ):
        level = order[slice(*np.searchsorted(heights, sorted((y0, y1))))]
        if len(level):
            inside[level] ^= x[level] < x0 + (y[level] - y0) / (y1 - y0) * (x1 - x0)
    return inside


def describe_respondents(study: SurveyBase, view: View) -> list[Paragraph]:
    """How many they are, the answers that mark them out, and an analysis of their own."""
    mask = selected_respondents(study, view)
    count = int(mask.sum())
    if count == 0:
        return []
    size = _size(study, mask)
    if count == 1:
        row = study.answers.iloc[int(mask.argmax())]
        pairs = [(str(name), answer) for name, answer in row.items() if isinstance(answer, str)]
        answers = [(Phrase(category_label(pair), [category_key(pair)]),) for pair in pairs]
        who = "One respondent, who" if _headcounts(study)[mask].sum() == 1 else f"{size}They"
        return [paragraph(f"{who} answered ", *series(answers))]
    if count == len(mask):
        return [paragraph(size)]
    within = np.zeros(len(study.cases), dtype=bool)
    within[study.leading.individual_positions[mask]] = True
    action = {"type": "analyse_class", "within": pack(within)}
    offer = [Phrase("Analyse them on their own", action=action)] if count >= _SMALLEST_CLASS else []
    table = study.leading._typical_answers(mask)
    by_place = any(key.startswith(key_of("rows", "")) for key in view.selection)
    if not by_place:
        # That they gave the selected answers is no finding.
        table = table.loc[[category_key(pair) not in view.selection for pair in table.index]]
    typical = table.head(_MOST_ANSWERS)
    named = [
        (
            Phrase(category_label(pair), [category_key(pair)]),
            f" ({inside:.0%} against {overall:.0%})",
        )
        for pair, inside, overall in zip(
            typical.index, typical["inside"], typical["overall"], strict=True
        )
    ]
    if not named:
        return [paragraph(size, *offer), paragraph("No other answer is shown to set them apart.")]
    lines = [paragraph(size, *offer), paragraph("More often than overall: ", *series(named))]
    if by_place and any(variable in study.fit.variables for variable, _ in typical.index):
        lines.append(
            paragraph("Active answers gave them their place, so for those this is no test.")
        )
    return lines


def _headcounts(study: SurveyBase) -> Floats:
    """How many respondents each individual stands for."""
    if study.fit.weight_kind == "frequency":
        return np.asarray(study.answers[study.analysis.survey.weight], dtype=float)
    return np.ones(len(study.answers))


def _size(study: SurveyBase, mask: Mask) -> str:
    heads = _headcounts(study)
    count, total = heads[mask].sum(), heads.sum()
    share = f"{count / total:.1%}"
    if study.fit.weight_kind == "sampling":
        weights = study.answers[study.analysis.survey.weight]
        share = f"{weights[mask].sum() / weights.sum():.1%} by weight"
    return f"{count:,.0f} of {total:,.0f} respondents ({share}). "
