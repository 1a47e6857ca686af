"""A dataset and an analysis, worked out. Panels see a `Study` and never the method behind it."""

from ..analysis import Analysis
from ..services import Services
from .cloud import Cloud, Group
from .study import Study
from .table import TableStudy

__all__ = ["Cloud", "Group", "Study", "TableStudy", "study_of"]


def study_of(services: Services, dataset_id: str, analysis: Analysis) -> Study:
    """Nothing is computed until it is asked for."""
    return TableStudy(services, dataset_id, analysis)
