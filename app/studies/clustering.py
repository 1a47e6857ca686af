"""One set's tree of clusters, and where the user cut it."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

import corrlib

from .drawn_points import DrawnPoints, Positions


@dataclass(frozen=True)
class Clustering:
    """A tree cut into `count` clusters, which are numbered from 1."""

    #: The id of the group that is clustered.
    group: str
    tree: corrlib.Clusters
    count: int

    @property
    def membership(self) -> pd.Series:
        """Each point's cluster, by label."""
        return self.tree.cut(self.count).rename(self.group)

    def numbers(self, drawn: DrawnPoints) -> Positions:
        """Each leaf's number among the drawn points, or -1 if it is not drawn."""
        group, span = next(each for each in drawn.spans() if each[0].id == self.group)
        numbers = np.full(len(group.points), -1)
        numbers[group.shown] = np.arange(span.start, span.stop)
        return numbers

    def members(self, drawn: DrawnPoints) -> dict[int, Positions]:
        """The drawn points of each cluster that has any."""
        numbers, clusters = self.numbers(drawn), self.membership.to_numpy()
        shown = numbers >= 0
        return {
            int(each): numbers[shown & (clusters == each)] for each in np.unique(clusters[shown])
        }
