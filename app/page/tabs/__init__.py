"""The tabs beside Explore. A new one is a module here and a line in `TABS`."""

from . import data, report, variables
from .tab import Tab

TABS: tuple[Tab, ...] = (variables.TAB, data.TAB, report.TAB)
