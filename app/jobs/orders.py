"""What a job computes."""

from dataclasses import dataclass
from typing import ClassVar

from corrlib._report.progress import watching

from ..exports import EXPORTS
from ..model.analysis import Analysis
from ..model.base import digest
from ..model.state import View
from ..storage.services import Services
from ..studies.stability import Progress
from .board import Lane


@dataclass(frozen=True)
class TaskOrder:
    """One of an analysis's measures of stability."""

    dataset_id: str
    analysis: Analysis
    #: The task's cache key, so that analyses which differ in other ways share the job.
    key: str
    lane: ClassVar[Lane] = "computation"

    def carry_out(self, services: Services, progress: Progress) -> object:
        stability = services.study(self.dataset_id, self.analysis).stability
        [task] = [each for each in stability.tasks.values() if each.key == self.key]
        return stability.run(task, progress)


@dataclass(frozen=True)
class ExportOrder:
    """A file of the Export menu."""

    dataset_id: str
    analysis: Analysis
    view: View
    kind: str
    lane: ClassVar[Lane] = "export"

    @property
    def key(self) -> str:
        return digest(self.kind, self.analysis, self.view)

    def carry_out(self, services: Services, progress: Progress) -> object:
        study, export = services.study(self.dataset_id, self.analysis), EXPORTS[self.kind]
        # The results are in the shared cache by now, unless it could not be written.
        if export.shows_stability:
            study.compute_inline()
        with watching(progress):
            return export.make(study, self.view)


Order = TaskOrder | ExportOrder
