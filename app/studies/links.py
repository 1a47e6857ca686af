"""What a link holds: the same picture, from no more data than the picture needs."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from ..model.analysis import Analysis
from ..model.base import digest
from ..model.dataset import Dataset
from ..model.state import State, View
from .drawn_points import DrawnPoints
from .source import Source


@dataclass(frozen=True)
class Reduction:
    """The data and the analysis that a recipient gets."""

    #: Names the data, so that links which differ only in the picture share them.
    #: None if they are the sender's own.
    recipe: str | None
    dataset: Dataset
    analysis: Analysis
    #: The keys that still mean something, each with its new spelling.
    keys: Mapping[str, str]
    #: For the sender to read.
    included: list[str]
    left_out: list[str]
    #: The column of IDs that the sender may add.
    identifier: str | None = None

    #: Whether the same points are drawn in the same order, although their keys may change.
    same_points: bool = False

    def state(self, view: View, before: DrawnPoints, after: DrawnPoints) -> State:
        """The same marking and view of the reduced data. They name nothing that was left out."""
        keys = dict(self.keys)
        if self.same_points:
            keys.update(zip(before.keys, after.keys, strict=True))
        return State(
            analysis=self.analysis.but(marking=self.analysis.marking.only_of(keys)),
            view=view.but(selection=[keys[key] for key in view.selection if key in keys]),
        )


def dataset_for_link(
    source: Source, reduced: Dataset, recipe: object
) -> tuple[str | None, Dataset]:
    """The recipe's name and the data to store.

    The notices and reading options are removed, because they quote what was set aside.
    """
    own = source.dataset
    if reduced.frame is own.frame and not own.notices and not own.options:
        return None, own
    without_quotes = replace(reduced, notices=(), options={}, headers={})
    return digest("link", source.dataset_id, recipe), without_quotes
