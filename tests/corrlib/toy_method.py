"""A whole small method: the correspondence analysis of the square roots of the counts."""

from dataclasses import dataclass

import pandas as pd

from corrlib._core.decomposition import Decomposition, decompose
from corrlib._core.map import draw
from corrlib._core.roles import Roles, assign_roles
from corrlib._core.table import as_table
from corrlib._methods.fit import Fit
from corrlib._report.content import Text


@dataclass(frozen=True, eq=False, repr=False)
class ToyFit(Fit):
    _solution: Decomposition
    _roles: Roles

    _method_name = "Analysis of square roots"

    def point_sets(self):
        more_rows, more_columns = self._roles.supplementary
        return {
            "rows": self._solution.rows,
            "columns": self._solution.columns,
            "supplementary_rows": self._solution.project_rows(more_rows),
            "supplementary_columns": self._solution.project_columns(more_columns),
        }

    def map(self, scaling="symmetric", dims=None):
        return draw(self._solution, self._roles.supplementary, scaling, dims)

    def _sections(self, inputs):
        own = [Text("Each count was replaced by its square root.")]
        return [*super()._sections(inputs), ("Square roots", "brief", own)]


def toy(table):
    roles = assign_roles(as_table(pd.DataFrame(table) ** 0.5))
    return ToyFit(decompose(roles.analysed), roles)
