"""What is said and drawn about a selection, beyond the numbers that the scene already holds."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from corrlib._figures.figure import INK, SLATE, Layer

from ..model.analysis import BIPLOTS
from ..model.base import OTHER
from ..model.drawing import compact
from ..model.rich_text import Paragraph, Phrase, paragraph, series
from ..model.state import View
from ..studies import Study, SurveyStudy, TableStudy
from ..studies.drawn_points import key_of
from ..studies.survey.respondents import describe_respondents
from .overlays import ellipses
from .styling import point_style

_MOST_RANKED = 30
_MOST_PERPENDICULARS = 200


@dataclass
class Details:
    """Paragraphs go under the selection's numbers, and overlays on the map."""

    paragraphs: list[Paragraph] = field(default_factory=list)
    overlays: list[Layer] = field(default_factory=list)
    #: Whether the map's own overlays make way for these.
    alone: bool = False


def details_of(study: Study, view: View) -> Details:
    """Empty when there is nothing to add."""
    details, chosen = Details(), study.cloud.numbers(view.selection)
    if isinstance(study, TableStudy):
        for part in _OF_TABLES.get(len(chosen), ()):
            part(details, study, chosen)
    if isinstance(study, SurveyStudy) and chosen:
        details.paragraphs += describe_respondents(study, view)
    if len(chosen) == 1 and study.cloud.locate(chosen[0])[0].labelled:
        _replicates(details, study, chosen[0])
    return details


def _replicates(details: Details, study: Study, number: int) -> None:
    replicates = study.replicates_of(number)
    if replicates is None:
        return
    places = replicates.dropna().to_numpy() * study.stretch(study.cloud.locate(number)[0].side)
    x = places[:, 0]
    y = places[:, 1] if len(study.plane) == 2 else np.zeros(len(x))
    color = point_style(study).color[number]
    dots = Layer("marks", compact(x, 4), compact(y, 4), color=color, size=1.3, alpha=0.35)
    details.overlays += [dots, *ellipses(study, only=number)]
    details.alone = True
    text = f"The dots are its places in {len(x):,} bootstrap samples."
    details.paragraphs.append(paragraph(text))


def _cell(details: Details, study: TableStudy, chosen: list[int]) -> None:
    at = {group.id: position for group, position in map(study.cloud.locate, chosen)}
    if set(at) != {"rows", "columns"}:
        return
    where = pd.DataFrame({"row": [at["rows"]], "column": [at["columns"]]})
    observed, expected = study.view.cells(at=where)[["observed", "expected"]].iloc[0]
    details.paragraphs.append(
        paragraph(
            f"Their cell holds {observed:,.10g}, which is {observed / expected:.2f} times the "
            f"{expected:,.1f} expected if rows and columns were unrelated."
        )
    )


def _distance(details: Details, study: TableStudy, chosen: list[int]) -> None:
    side, other = (study.cloud.locate(number)[0].side for number in chosen)
    if side == other:
        first, second = (study.cloud.labels[number] for number in chosen)
        distances = study.neighbours(side, first, count=sum(study.table.shape))
        text = f"The chi-square distance between their profiles is {distances[second]:.3f}."
        details.paragraphs.append(paragraph(text))


def _neighbours(details: Details, study: TableStudy, chosen: list[int]) -> None:
    side = study.cloud.locate(chosen[0])[0].side
    nearest = study.neighbours(side, study.cloud.labels[chosen[0]], count=3)
    named = [
        (Phrase(str(label), [key_of(side, str(label))]), f" ({distance:.3f})")
        for label, distance in nearest.items()
    ]
    if named:
        details.paragraphs.append(paragraph("Most alike (chi-square distance): ", *series(named)))


def _ranking(details: Details, study: TableStudy, chosen: list[int]) -> None:
    """Yelland's construction: a line through the point, with the other set dropped onto it."""
    if not study.analysis.display.ranking:
        return
    if study.analysis.scaling not in BIPLOTS:
        switch = Phrase("Use one", action={"type": "set", "path": "scaling", "value": "symbiplot"})
        details.paragraphs.append(paragraph("The ranking line needs a biplot scaling. ", switch))
        return
    [number], cloud = chosen, study.cloud
    side = cloud.locate(number)[0].side
    ratios = study.ratios(side, cloud.labels[number])
    above = ratios["fitted"] >= 1
    for title, part in ("Above", ratios[above]), ("Below", ratios[~above]):
        shown = part.head(_MOST_RANKED) if title == "Above" else part.tail(_MOST_RANKED)
        named = [
            (Phrase(str(label), [key_of(OTHER[side], str(label))]), f" ({ratio:.2f})")
            for label, ratio in shown["observed"].items()
        ]
        count = f", {len(shown)} of {len(part):,}" if len(shown) < len(part) else ""
        key = " (observed ÷ expected)" * (title == "Above")
        details.paragraphs += [paragraph(f"{title} average{count}{key}: ", *series(named))] * bool(
            named
        )
    if len(study.plane) == 2:
        others = cloud.numbers([key_of(OTHER[side], label) for label in ratios.index])
        details.overlays += _perpendiculars(study, number, others)


def _perpendiculars(study: Study, number: int, others: list[int]) -> list[Layer]:
    places = study.drawn[:2].T
    length = np.linalg.norm(places[number])
    if length == 0:
        return []
    direction = places[number] / length
    half = _MOST_PERPENDICULARS // 2
    points = places[others if len(others) <= 2 * half else others[:half] + others[-half:]]
    feet = np.outer(points @ direction, direction)
    drops = np.stack([points, feet, np.full_like(feet, np.nan)], axis=1).reshape(-1, 2)
    reach = 1.15 * max(length, np.abs(points @ direction).max())
    (x, y), color = reach * direction, study.cloud.locate(number)[0].color
    return [
        Layer("line", drops[:, 0], drops[:, 1], color=SLATE, alpha=0.55, size=0.8),
        Layer("line", [0, x], [0, y], color=color, size=1.6),
        Layer("line", [0, -x], [0, -y], color=color, size=1.6, dash=True),
        Layer("marks", feet[:, 0], feet[:, 1], color=INK, size=1.8),
    ]


#: By the number of selected points.
_OF_TABLES: dict[int, tuple[Callable[[Details, TableStudy, list[int]], None], ...]] = {
    1: (_ranking, _neighbours),
    2: (_cell, _distance),
}
