"""Simple correspondence analysis of a two-way table."""

from functools import cached_property

import numpy as np
import pandas as pd

import corrlib

from ..prose import Paragraph, paragraph
from ..tables import crosstab_choices, edited_table
from ..values import SIDES, Choices, Side, digest
from .cloud import MOST_POINTS, Group, Positions
from .study import Study

# Every dimension of a small table is kept; of a large one, as many as anyone looks at.
_SMALL_SIDE = 200
_SMALL_CELLS = 250_000
_LEADING_DIMS = 10


class TableStudy(Study):
    """Rows and columns."""

    @cached_property
    def fit_key(self) -> str:
        return digest(self.analysis.table)

    @cached_property
    def table(self) -> pd.DataFrame:
        """The counts after the user's edits, with every row and column."""
        return self.remember("table", lambda: edited_table(self.dataset, self.analysis.table))

    @property
    def is_counts(self) -> bool:
        """False for percentages, weighted counts and the like, to which no test applies."""
        return self.dataset.is_counts and self.fit.is_counts

    def flags(self) -> dict[str, bool]:
        return super().flags() | {"table": True, "edited": bool(self.analysis.table.edits)}

    def choices(self) -> Choices:
        if self.dataset.kind != "cases":
            return {}
        return self.services.cache.remember(
            self.dataset_id, "crosstab choices", lambda: crosstab_choices(self.dataset)
        )

    def notices(self) -> list[corrlib.Notice]:
        crosstab, notices = self.analysis.table.crosstab, super().notices()
        if crosstab and not crosstab.missing:
            left_out = (
                self.dataset.frame[[crosstab.rows, crosstab.columns]].isna().any(axis=1).sum()
            )
            text = f"Left out for a missing answer: {left_out:,} of {len(self.dataset.frame):,}."
            notices += [corrlib.Notice(text=text)] if left_out else []
        return notices

    def _compute_fit(self) -> corrlib.CA:
        table = self.table
        small = min(table.shape) <= _SMALL_SIDE and table.size <= _SMALL_CELLS
        return corrlib.ca(table, n_dims=None if small else _LEADING_DIMS)

    def _groups(self) -> list[Group]:
        return [
            Group(
                id=side,
                name=side.capitalize(),
                side=side,
                points=getattr(self.fit, side),
                shown=self._shown(side),
            )
            for side in SIDES
        ]

    def _shown(self, side: Side) -> Positions:
        """All of a set, or those in the residual panel and those that contribute most."""
        points: corrlib.Points = getattr(self.fit, side)
        weight = points.contribution_to(self.dims).to_numpy(copy=True)
        weight[self.cells[side.removesuffix("s")]] = np.inf
        for move in self.analysis.moves:
            if move.side == side:
                weight[points.labels.isin(list(move.points))] = np.inf
        return np.sort(np.argsort(-weight, kind="stable")[:MOST_POINTS])

    def summary(self) -> list[Paragraph]:
        fit, test = self.fit, self.fit.chi_square
        size = f"{len(fit.rows):,} rows by {len(fit.columns):,} columns, total {fit.n:,.10g}."
        chance = "p < 0.001" if test.p_value < 0.001 else f"p = {test.p_value:.3f}"
        tested = (
            f"Chi-square is {test.statistic:,.1f} on {test.dof:,} degrees of freedom, {chance}."
        )
        return [
            paragraph(size, f" The total inertia is {fit.total_inertia:.4g}."),
            paragraph(tested if self.is_counts else "These are not counts, so no test applies."),
        ]
