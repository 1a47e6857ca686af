"""How much of a map to believe. Short computations run at once, and long ones wait for a job."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import pandas as pd

import corrlib
from corrlib._core.caching import cached_property

from ..model.analysis import StabilityChoices
from ..model.refusal import Refusal
from .source import Source

Progress = Callable[[int, int], None]

#: Longer than this, in estimated seconds, and the page would feel stuck.
INLINE_SECONDS = 0.8
_RANDOM_TABLES = 1000
_MOST_INFLUENTIAL = 50

NOT_COUNTS = "the cells are not counts, so sampling error cannot be worked out from them"
REVISED = "the map was revised by hand, and they describe only the computed one"


class Call(NamedTuple):
    """A method of the fit, with its keywords and the number of fits that it costs."""

    method: str
    keywords: dict[str, Any]
    title: str
    fits: int


def bootstrap_call(choices: StabilityChoices, plane: tuple[int, ...]) -> Call:
    count = choices.replicates
    keywords = {"replicates": count, "seed": choices.seed, "dims": plane}
    return Call("bootstrap", keywords, f"Drawing {count:,} bootstrap samples", count)


def random_tables_call(choices: StabilityChoices) -> Call:
    keywords = {"replicates": _RANDOM_TABLES, "seed": choices.seed}
    return Call("random_tables", keywords, "Drawing random tables", 3 * _RANDOM_TABLES)


def influence_call(plane: tuple[int, ...]) -> Call:
    keywords = {"dims": plane, "limit": _MOST_INFLUENTIAL}
    return Call("influence", keywords, "Leaving out one point at a time", 2 * _MOST_INFLUENTIAL)


@dataclass(frozen=True)
class Task:
    """A seeded computation, so that a lost result can be computed again."""

    title: str
    key: str
    seconds: float
    compute: partial[Any]


@dataclass(frozen=True)
class Stability:
    """A study's checks. A result is None while it is off, does not apply, or waits for its job."""

    source: Source
    #: By the name of the fit's method.
    tasks: dict[str, Task]
    flips: tuple[int, ...]
    #: Why sampling error does not apply to the map; empty if it does.
    obstacle: str
    #: Whether long tasks are computed here too, and not left to a job.
    inline: bool = False

    def check_size(self) -> None:
        """Refuse what would occupy the server for too long."""
        limit = self.source.limits.max_job_minutes
        for task in self.tasks.values():
            if task.seconds > 60 * limit:
                raise Refusal(
                    f"{task.title} would take about {task.seconds / 60:,.0f} minutes for data of "
                    f"this size, and the limit is {limit}. Use fewer replicates or categories."
                )

    def waiting(self) -> list[Task]:
        """The tasks that need a job."""
        return [task for name, task in self.tasks.items() if self._result(name) is None]

    def run(self, task: Task, progress: Progress | None = None) -> Any:
        """Compute a task's result, unless it is in the cache."""
        self.check_size()
        return self.source.remember(task.key, lambda: task.compute(progress=progress), shared=True)

    def _result(self, name: str) -> Any:
        task = self.tasks.get(name)
        if task is None:
            return None
        if self.inline or task.seconds <= INLINE_SECONDS:
            return self.run(task)
        return self.source.cache.get(self.source.dataset_id, task.key)

    @cached_property
    def bootstrap(self) -> corrlib.Bootstrap | None:
        result: corrlib.Bootstrap | None = self._result("bootstrap")
        return None if result is None else result.flip(*self.flips)

    @cached_property
    def random_tables(self) -> corrlib.RandomTables | None:
        result: corrlib.RandomTables | None = self._result("random_tables")
        return result

    @cached_property
    def influence(self) -> pd.DataFrame | None:
        result: pd.DataFrame | None = self._result("influence")
        return result

    def results(self) -> dict[str, Any]:
        """The results that are ready, as keywords of a summary or a report."""
        return {name: found for name in self.tasks if (found := getattr(self, name)) is not None}
