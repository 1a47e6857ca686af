"""What all actions share."""

from abc import abstractmethod
from typing import NamedTuple

from ..analysis import Analysis
from ..studies import Study, study_of
from ..values import Value


class Action(Value):
    """A request for a change, named by its `type`."""

    @abstractmethod
    def apply(self, study: Study) -> Analysis:
        """The analysis after the change."""


class Outcome(NamedTuple):
    """The study after an action, and anything the user should be told about it."""

    study: Study
    message: str = ""


def perform(action: Action, before: Study) -> Outcome:
    """Carry out an action."""
    return Outcome(study_of(before.services, before.dataset_id, action.apply(before)))
