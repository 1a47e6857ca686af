"""What the sections of a survey's report are written from."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import pandas as pd

from ..._core.points import Points
from ..._report.figures import COLUMNS
from ..._report.inputs import PointSet, Subject
from .map import SurveyMap

if TYPE_CHECKING:
    from .fit import MCA

_LOOKS = {
    "columns": COLUMNS._replace(name="Categories"),
    "supplementary_columns": COLUMNS._replace(name="Supplementary categories", hollow=True),
}


class CategorySet(PointSet):
    @property
    def kind(self) -> str:
        return self.name.replace("ategories", "ategory")


@dataclass(frozen=True, eq=False, kw_only=True)
class SurveySubject(Subject):
    """Its `sets` are the categories, so the sections of a table's report serve for them."""

    fit: Any
    view: SurveyMap | None

    @property
    def survey(self) -> "MCA":
        fit: MCA = self.fit
        return fit

    @property
    def standard_errors(self) -> None:
        return None

    def by_dim(self, frame: pd.DataFrame) -> pd.DataFrame:
        """The columns of the report's dimensions."""
        chosen = frame.iloc[:, [dim - 1 for dim in self.dims]]
        return chosen.set_axis([f"Dim {dim}" for dim in self.dims], axis=1)

    def _sets(self) -> Iterator[PointSet]:
        both: tuple[Points, ...] = self.survey.categories, self.survey.supplementary_categories
        for (side, look), points in zip(_LOOKS.items(), both, strict=True):
            drawn, weight = pd.DataFrame(index=points.labels), points.mass
            if self.view is not None:
                drawn = getattr(self.view, side)
                weight = (points.quality if look.hollow else points.contribution_to)(self.plane)
            yield CategorySet(side, look, points, drawn, weight.to_numpy())


def flat(labels: pd.Index) -> pd.Index:
    """Categories as "variable: answer"."""
    return pd.Index([": ".join(label) for label in labels], dtype="str")
