"""What is said about one or two selected rows and columns."""

from typing import Any

import numpy as np
import pandas as pd

from corrlib._figures.chart import Layer
from corrlib._figures.theme import INK, SLATE

from ...model.analysis import BIPLOTS
from ...model.base import OTHER, Side
from ...model.rich_text import Phrase, paragraph, series
from ...model.state import View
from ..details import Details
from ..drawn_points import key_of
from .base import TableBase

_MOST_RANKED = 30
_MOST_PERPENDICULARS = 200


def describe_points(study: TableBase, view: View) -> Details:
    """For one point, its ranking and neighbours; for two, their cell or their distance."""
    details, chosen = Details(), study.drawn.numbers(view.selection)
    if len(chosen) == 1:
        _ranking(details, study, chosen)
        _neighbours(details, study, chosen)
    if len(chosen) == 2:
        _cell(details, study, chosen)
        _distance(details, study, chosen)
    return details


def _point(side: Side, label: str) -> dict[str, Any]:
    """The keyword by which corrlib takes one point."""
    return {"row": label} if side == "rows" else {"column": label}


def _cell(details: Details, study: TableBase, chosen: list[int]) -> None:
    at = {group.id: position for group, position in map(study.drawn.locate, chosen)}
    if set(at) != {"rows", "columns"}:
        return
    where = pd.DataFrame({"row": [at["rows"]], "column": [at["columns"]]})
    observed, expected = study.map.cells(at=where)[["observed", "expected"]].iloc[0]
    details.paragraphs.append(
        paragraph(
            f"Their cell holds {observed:,.10g}, which is {observed / expected:.2f} times the "
            f"{expected:,.1f} expected if rows and columns were unrelated."
        )
    )


def _distance(details: Details, study: TableBase, chosen: list[int]) -> None:
    side, other = (study.drawn.locate(number)[0].side for number in chosen)
    if side == other:
        first, second = (study.drawn.labels[number] for number in chosen)
        distances = study.fit.neighbours(**_point(side, first), count=sum(study.table.shape))
        text = f"The chi-square distance between their profiles is {distances[second]:.3f}."
        details.paragraphs.append(paragraph(text))


def _neighbours(details: Details, study: TableBase, chosen: list[int]) -> None:
    side = study.drawn.locate(chosen[0])[0].side
    nearest = study.fit.neighbours(**_point(side, study.drawn.labels[chosen[0]]), count=3)
    named = [
        (Phrase(str(label), [key_of(side, str(label))]), f" ({distance:.3f})")
        for label, distance in nearest.items()
    ]
    if named:
        details.paragraphs.append(paragraph("Most alike (chi-square distance): ", *series(named)))


def _ranking(details: Details, study: TableBase, chosen: list[int]) -> None:
    """Yelland's construction: a line through the point, with the other set dropped onto it."""
    if not study.analysis.display.ranking:
        return
    if study.analysis.scaling not in BIPLOTS:
        offer = Phrase("Use one", action={"type": "set", "path": "scaling", "value": "symbiplot"})
        details.paragraphs.append(paragraph("The ranking line needs a biplot scaling. ", offer))
        return
    [number], drawn = chosen, study.drawn
    side = drawn.locate(number)[0].side
    # By the map's two axes alone, as the eye would rank them.
    ratios = study.map.ratios(**_point(side, drawn.labels[number]), dims=study.plane)
    # The headings speak of the map alone: a ratio under 1 can fall on the point's own side.
    is_near = ratios["fitted"] >= 1
    near, far = ratios["observed"][is_near], ratios["observed"][~is_near]
    for title, shown, total in (
        ("On its side of the origin (observed ÷ expected)", near.head(_MOST_RANKED), len(near)),
        ("On the far side", far.tail(_MOST_RANKED), len(far)),
    ):
        named = [
            (Phrase(str(label), [key_of(OTHER[side], str(label))]), f" ({ratio:.2f})")
            for label, ratio in shown.items()
        ]
        count = f", {len(shown)} of {total:,}" if len(shown) < total else ""
        if named:
            details.paragraphs.append(paragraph(f"{title}{count}: ", *series(named)))
    if (near.round(2) < 1).any() or (far.round(2) > 1).any():
        text = "The map is an approximation. Only a ratio over 1 means above average."
        details.paragraphs.append(paragraph(text))
    if len(study.plane) == 2:
        others = drawn.numbers([key_of(OTHER[side], label) for label in ratios.index])
        details.overlays += _perpendiculars(study, number, others)


def _perpendiculars(study: TableBase, number: int, others: list[int]) -> list[Layer]:
    places = study.coords[:2].T
    length = np.linalg.norm(places[number])
    if length == 0:
        return []
    direction = places[number] / length
    half = _MOST_PERPENDICULARS // 2
    points = places[others if len(others) <= 2 * half else others[:half] + others[-half:]]
    feet = np.outer(points @ direction, direction)
    drops = np.stack([points, feet, np.full_like(feet, np.nan)], axis=1).reshape(-1, 2)
    reach = 1.15 * max(length, np.abs(points @ direction).max())
    (x, y), color = reach * direction, study.drawn.locate(number)[0].color
    return [
        Layer("line", drops[:, 0], drops[:, 1], color=SLATE, alpha=0.55, size=0.8),
        Layer("line", [0, x], [0, y], color=color, size=1.6),
        Layer("line", [0, -x], [0, -y], color=color, size=1.6, dash=True),
        Layer("marks", feet[:, 0], feet[:, 1], color=INK, size=1.8),
    ]
