"""A dataset and an analysis, worked out. The rest of the app never sees the method behind it."""

from .registry import STUDIES, study_of
from .source import Source
from .study import Study

__all__ = ["STUDIES", "Source", "Study", "study_of"]
