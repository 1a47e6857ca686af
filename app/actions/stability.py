"""Actions on the measures of stability."""

from typing import Literal

from ..model.analysis import Analysis
from ..studies import Study
from .base import Action


class CancelJob(Action):
    """Turn off what is still being computed, so that nothing starts it again."""

    type: Literal["cancel_job"]

    def apply(self, study: Study) -> Analysis:
        stability = study.stability
        waiting = stability.waiting()
        switches = {
            "bootstrap": "ellipses",
            "random_tables": study.band_switch,
            "influence": "influence",
        }
        off = {switches[name]: False for name, task in stability.tasks.items() if task in waiting}
        return study.analysis.but(stability=study.analysis.stability.but(**off))
