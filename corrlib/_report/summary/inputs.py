"""What the rules of any method's summary look at."""

from collections.abc import Mapping
from dataclasses import dataclass

from ..._core.axes import Axes
from ..._core.points import Points
from ..._stability import Evidence


@dataclass(frozen=True, eq=False, kw_only=True)
class SummaryInputs:
    """A fit's results, and what the summary was asked for."""

    solution: Axes
    #: The active points by side: 0 for rows and 1 for columns.
    sets: Mapping[int, Points]
    #: The map's horizontal and vertical dimension. Empty if there is no map.
    dims: tuple[int, ...]
    is_counts: bool
    evidence: Evidence

    @property
    def shares(self) -> list[float]:
        """Each of `dims`' share of the inertia."""
        explained = self.solution.explained
        return [explained.iloc[dim - 1] for dim in self.dims]
