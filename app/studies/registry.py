"""The methods. A new one is a `Study` and a line here."""

from ..model.analysis import Analysis
from .source import Source
from .study import Study
from .survey.study import SurveyStudy
from .table.study import TableStudy

#: By `Analysis.method`, in the order of the Analyse list.
STUDIES: dict[str, type[Study]] = {
    "survey": SurveyStudy,
    "table": TableStudy,
}


def study_of(source: Source, analysis: Analysis) -> Study:
    """The study for the analysis's method. It computes nothing until it is asked."""
    return STUDIES[analysis.method](source, analysis)
