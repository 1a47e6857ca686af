"""The tabs beside Explore. A new one is a module here and a line in `VIEWS`."""

from . import data
from .view import View

VIEWS: tuple[View, ...] = (data.VIEW,)
