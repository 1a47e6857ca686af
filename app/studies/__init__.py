"""A dataset and an analysis, worked out. Panels see a `Study` and never the method behind it."""

from ..model.analysis import Analysis
from ..model.refusal import Refusal
from ..storage.services import Services
from .drawn_points import Cloud, Group
from .study import Study
from .survey.study import SurveyStudy
from .table.study import TableStudy

__all__ = ["Cloud", "Group", "Study", "SurveyStudy", "TableStudy", "study_of"]


def study_of(services: Services, dataset_id: str, analysis: Analysis) -> Study:
    """Nothing is computed until it is asked for."""
    if analysis.method == "survey":
        if services.dataset(dataset_id).kind != "cases":
            raise Refusal("A table of counts cannot be analysed as a survey.")
        return SurveyStudy(services, dataset_id, analysis)
    return TableStudy(services, dataset_id, analysis)
