"""How much of a map to believe. Short computations run at once, and long ones wait for a job."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

import pandas as pd

import corrlib
from corrlib._core.caching import cached_property

from ..model.base import digest
from ..model.refusal import Refusal

if TYPE_CHECKING:
    from .study import Study

Progress = Callable[[int, int], None]

#: Longer than this, in estimated seconds, and the page would feel stuck.
INLINE_SECONDS = 0.8
_RANDOM_TABLES = 1000
_MOST_INFLUENTIAL = 50

NOT_COUNTS = "the cells are not counts, so sampling error cannot be worked out from them"
REVISED = "the map was revised by hand, and they describe only the computed one"


@dataclass(frozen=True)
class Task:
    """A seeded computation, so that a lost result can always be had again."""

    title: str
    key: str
    seconds: float
    compute: Callable[..., object]


class Stability:
    """Each result is None while it is off, does not apply, or waits for its job."""

    def __init__(self, study: "Study", *, patient: bool = False) -> None:
        self._study = study
        self._choices = study.analysis.stability
        self._patient = patient

    @property
    def obstacle(self) -> str:
        """Why sampling error does not apply to the map; empty if it does."""
        study = self._study
        if not study.is_counts:
            return NOT_COUNTS
        return REVISED if study.dims and study.view.revised else ""

    def keywords(self) -> dict[str, dict[str, Any]]:
        """The methods of the fit that the analysis asks for, each with its keywords."""
        study, choices = self._study, self._choices
        if not study.dims or study.view.revised:
            return {}
        is_table, seed = isinstance(study.computed, corrlib.CA), choices.seed
        asked: dict[str, dict[str, Any]] = {}
        if choices.ellipses and study.is_counts:
            asked["bootstrap"] = {
                "replicates": choices.replicates,
                "seed": seed,
                "dims": study.plane,
            }
        if choices.band and is_table and study.is_counts:
            asked["random_tables"] = {"replicates": _RANDOM_TABLES, "seed": seed}
        if choices.influence and is_table:
            asked["influence"] = {"dims": study.plane, "limit": _MOST_INFLUENTIAL}
        return asked

    @cached_property
    def tasks(self) -> dict[str, Task]:
        """They use the unflipped fit, so that a flip costs nothing."""
        study, count = self._study, self._choices.replicates
        # Each with its title, and the number of fits that it is worth.
        kinds = {
            "bootstrap": (f"Drawing {count:,} bootstrap samples", count),
            "random_tables": ("Drawing random tables", 3 * _RANDOM_TABLES),
            "influence": ("Leaving out one point at a time", 2 * _MOST_INFLUENTIAL),
        }
        return {
            name: Task(
                title=kinds[name][0],
                key=digest(study.fit_key, name, keywords),
                seconds=kinds[name][1] * study.refit_seconds,
                compute=partial(getattr(study.computed, name), **keywords),
            )
            for name, keywords in self.keywords().items()
        }

    def check_size(self) -> None:
        """Refuse what would occupy the server for too long."""
        limit = self._study.services.settings.max_job_minutes
        for task in self.tasks.values():
            if task.seconds > 60 * limit:
                raise Refusal(
                    f"{task.title} would take about {task.seconds / 60:,.0f} minutes for data of "
                    f"this size, and the limit is {limit}. Use fewer replicates or categories."
                )

    def waiting(self) -> list[Task]:
        """Those that need a job."""
        return [task for name, task in self.tasks.items() if self._result(name) is None]

    def run(self, task: Task, progress: Progress | None = None) -> Any:
        """Compute a task's result, unless it is in the cache."""
        self.check_size()
        study = self._study
        return study.services.cache.remember(
            study.dataset_id, task.key, lambda: task.compute(progress=progress)
        )

    def _result(self, name: str) -> Any:
        task = self.tasks.get(name)
        if task is None:
            return None
        if self._patient or task.seconds <= INLINE_SECONDS:
            return self.run(task)
        return self._study.services.cache.get(self._study.dataset_id, task.key)

    @cached_property
    def bootstrap(self) -> corrlib.Bootstrap | None:
        result: corrlib.Bootstrap | None = self._result("bootstrap")
        return None if result is None else result.flip(*self._study.analysis.flips)

    @cached_property
    def random_tables(self) -> corrlib.RandomTables | None:
        result: corrlib.RandomTables | None = self._result("random_tables")
        return result

    @cached_property
    def influence(self) -> pd.DataFrame | None:
        result: pd.DataFrame | None = self._result("influence")
        return result

    def results(self) -> dict[str, Any]:
        """Those at hand, as keywords of a summary or a report."""
        return {name: found for name in self.tasks if (found := getattr(self, name)) is not None}
