"""A dataset and an analysis, worked out. Panels see a `Study` and never the method behind it."""

from ..model.analysis import Analysis
from ..model.refusal import Refusal
from .drawn_points import Cloud, Group
from .source import Source
from .study import Study
from .survey.study import SurveyStudy
from .table.study import TableStudy

__all__ = ["Cloud", "Group", "Source", "Study", "SurveyStudy", "TableStudy", "study_of"]


def study_of(source: Source, analysis: Analysis) -> Study:
    """Nothing is computed until it is asked for."""
    if analysis.method == "survey":
        if source.dataset.kind != "cases":
            raise Refusal("A table of counts cannot be analysed as a survey.")
        return SurveyStudy(source, analysis)
    return TableStudy(source, analysis)
