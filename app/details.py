"""What is said and drawn about a selection, beyond the numbers that the scene already holds."""

from dataclasses import dataclass, field

import pandas as pd

from .figure import Layer
from .prose import Paragraph, paragraph
from .state import View
from .studies import Study


@dataclass
class Details:
    """Paragraphs go under the selection's numbers, and overlays on the map."""

    paragraphs: list[Paragraph] = field(default_factory=list)
    overlays: list[Layer] = field(default_factory=list)


def details_of(study: Study, view: View) -> Details:
    """Empty when there is nothing to add."""
    chosen = study.cloud.numbers(view.selection)
    return Details(_cell(study, chosen) if len(chosen) == 2 else [])


def _cell(study: Study, chosen: list[int]) -> list[Paragraph]:
    at = {group.id: position for group, position in map(study.cloud.locate, chosen)}
    if set(at) != {"rows", "columns"}:
        return []
    where = pd.DataFrame({"row": [at["rows"]], "column": [at["columns"]]})
    observed, expected = study.view.cells(at=where)[["observed", "expected"]].iloc[0]
    return [
        paragraph(
            f"Their cell holds {observed:,.10g}, which is {observed / expected:.2f} times the "
            f"{expected:,.1f} expected if rows and columns were unrelated."
        )
    ]
