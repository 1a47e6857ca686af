"""An open analysis, as the browser names it to the grid."""

from ...model.analysis import Analysis
from ...model.base import Label, Value
from ...storage.services import Services
from ...studies import Study, study_of


class Context(Value):
    """It comes from the browser, like any request."""

    id: Label
    analysis: Analysis

    def study(self, services: Services) -> Study:
        return study_of(services, services.store.record(self.id).dataset_id, self.analysis)
