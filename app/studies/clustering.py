"""One set's tree of clusters, and where the user cut it."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

import corrlib

from .drawn_points import Cloud, Positions


@dataclass(frozen=True)
class Clustering:
    """Clusters are numbered from 1."""

    #: The id of the group that is clustered.
    group: str
    tree: corrlib.Clusters
    count: int

    @property
    def membership(self) -> pd.Series:
        """Each point's cluster, by label."""
        return self.tree.cut(self.count).rename(self.group)

    def numbers(self, cloud: Cloud) -> Positions:
        """Each leaf's number in the cloud, or -1 if it is not drawn."""
        group, span = next(each for each in cloud.spans() if each[0].id == self.group)
        numbers = np.full(len(group.points), -1)
        numbers[group.shown] = np.arange(span.start, span.stop)
        return numbers

    def members(self, cloud: Cloud) -> dict[int, Positions]:
        """The drawn points of each cluster that has any."""
        numbers, clusters = self.numbers(cloud), self.membership.to_numpy()
        drawn = numbers >= 0
        return {
            int(each): numbers[drawn & (clusters == each)] for each in np.unique(clusters[drawn])
        }
