"""The tabs beside Explore. A new one is a module here and a line in `VIEWS`."""

from . import data, report
from .view import View

VIEWS: tuple[View, ...] = (data.VIEW, report.VIEW)
