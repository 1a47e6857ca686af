"""The tabs beside Explore. A new one is a module here and a line in `VIEWS`."""

from . import data, report, variables
from .tab import View

VIEWS: tuple[View, ...] = (variables.VIEW, data.VIEW, report.VIEW)
