"""Simple correspondence analysis of a two-way table."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

import corrlib
from corrlib._core.caching import cached_property

from ...model.analysis import Analysis
from ...model.base import SIDES, Choices, Side, digest
from ...model.refusal import Refusal
from ...model.rich_text import Paragraph, Phrase, listing, paragraph, shortened
from ...model.survey_choices import crossed_recodings, whole_table
from ...model.table_choices import Role, crosstab_choices
from ..drawn_points import MOST_POINTS, Group, Positions, key_of, labels_in
from ..study import Study

# Every dimension of a small table is kept; of a large one, as many as anyone looks at.
_SMALL_SIDE = 200
_SMALL_CELLS = 250_000
_LEADING_DIMS = 10


class TableStudy(Study[corrlib.CA]):
    """Rows and columns."""

    @cached_property
    def fit_key(self) -> str:
        chosen = self.analysis
        return digest(chosen.table, crossed_recodings(chosen.table, chosen.survey))

    @cached_property
    def table(self) -> pd.DataFrame:
        """The counts after the user's edits, with every row and column."""
        return self.remember(
            "table", lambda: whole_table(self.dataset, self.analysis.table, self.analysis.survey)
        )

    @property
    def is_counts(self) -> bool:
        return self.dataset.is_counts and self.fit.is_counts

    @property
    def refit_seconds(self) -> float:
        short, long = sorted(self.table.shape)
        if isinstance(self.table.dtypes.iloc[0], pd.SparseDtype):
            return 1e-5 * (short + long)
        # Drawing the cells, their cross-product, and its eigenvectors.
        return 3e-5 + 1.2e-7 * short * long + 1e-10 * short**2 * long + 5e-10 * short**3

    def flags(self) -> dict[str, bool]:
        choices = self.analysis.table
        edited = choices.edits != choices.unedited().edits
        return super().flags() | {"table": True, "edited": edited, "square": bool(self.square)}

    def choices(self) -> Choices:
        sides = {"clusters.side": [("", "Nothing"), ("rows", "Rows"), ("columns", "Columns")]}
        if self.dataset.kind != "cases":
            return sides
        return sides | self.source.remember(
            "crosstab choices", lambda: crosstab_choices(self.dataset), shared=True
        )

    def notices(self) -> list[corrlib.Notice]:
        crosstab, notices = self.analysis.table.crosstab, super().notices()
        if crosstab and not crosstab.missing and self.dataset.kind == "cases":
            left_out = (
                self.dataset.frame[[crosstab.rows, crosstab.columns]].isna().any(axis=1).sum()
            )
            text = f"Left out for a missing answer: {left_out:,} of {len(self.dataset.frame):,}."
            if left_out:
                # Only the first notice is in sight, and this one follows from the latest choice.
                questions = sum(notice.needs_confirmation for notice in notices)
                notices.insert(questions, corrlib.Notice(text=text))
        return notices

    def ca_arguments(self) -> tuple[pd.DataFrame, dict[str, Any]]:
        """The table without what is excluded, and the keywords with which it is fitted."""
        table, choices = self.table, self.analysis.table
        if excluded := choices.having("rows", "excluded"):
            table = table.loc[~table.index.isin(excluded)]
        if excluded := choices.having("columns", "excluded"):
            table = table.loc[:, ~table.columns.isin(excluded)]
        keywords: dict[str, Any] = {}
        if min(table.shape) > _SMALL_SIDE or table.size > _SMALL_CELLS:
            keywords["n_dims"] = _LEADING_DIMS
        for side, labels in zip(SIDES, table.axes, strict=True):
            if supplementary := choices.having(side, "supplementary"):
                keywords[f"supplementary_{side}"] = supplementary
            if choices.having(side, "outside"):
                inside = [label for label in labels if choices.role(side, label) == "active"]
                if not inside:
                    raise Refusal(f"That would leave no {side} in the subset.")
                keywords[f"subset_{side}"] = inside
        return table, keywords

    def _compute_fit(self) -> corrlib.CA:
        table, keywords = self.ca_arguments()
        return corrlib.ca(table, **keywords)

    @property
    def is_subset(self) -> bool:
        return any(self.analysis.table.having(side, "outside") for side in SIDES)

    @cached_property
    def square(self) -> corrlib.Square | None:
        """The symmetric and skew parts, if rows and columns have the same labels."""
        # Not the fit's table, which lacks a category that has only zeros on one side.
        table, keywords = self.ca_arguments()
        if len(table) > _SMALL_SIDE or table.shape[1] > _SMALL_SIDE or self.is_subset:
            return None
        table = table.drop(
            index=keywords.get("supplementary_rows", []),
            columns=keywords.get("supplementary_columns", []),
        )
        if set(table.index) != set(table.columns):
            return None
        return self.remember("square", lambda: corrlib.square(table))

    def with_role(self, keys: Sequence[str], role: Role) -> Analysis:
        choices = self.analysis.table
        for side, known in zip(SIDES, self.table.axes, strict=True):
            choices = choices.with_role(side, known[known.isin(labels_in(keys, side))], role)
        return self.analysis.but(table=choices)

    def _groups(self) -> list[Group]:
        groups = []
        for side in SIDES:
            points, extra = getattr(self.fit, side), getattr(self.fit, f"supplementary_{side}")
            groups += [
                Group(
                    id=side,
                    name=self._name(side),
                    side=side,
                    points=points,
                    shown=self._shown(side),
                ),
                Group(
                    id=f"supplementary_{side}",
                    name=f"Supplementary {side}",
                    side=side,
                    points=extra,
                    shown=np.arange(min(len(extra), MOST_POINTS)),
                    supplementary=True,
                    movable=False,
                ),
            ]
        return groups

    def _name(self, side: Side) -> str:
        """A set goes by its variable where both sides have one, as in a cross-tabulation."""
        names = [axis.name for axis in self.table.axes]
        if not all(names):
            return side.capitalize()
        return shortened(str(names[SIDES.index(side)]), 24)

    def _shown(self, side: Side) -> Positions:
        """All of a set, or those in the residual panel and those that contribute most."""
        points: corrlib.Points = getattr(self.fit, side)
        weight = points.contribution_to(self.dims).to_numpy(copy=True)
        weight[self.cells[side.removesuffix("s")]] = np.inf
        for move in self.analysis.moves:
            if move.side == side:
                weight[points.labels.isin(list(move.points))] = np.inf
        return np.sort(np.argsort(-weight, kind="stable")[:MOST_POINTS])

    def paths(self) -> list[tuple[Positions, str]]:
        return [
            (np.arange(span.start, span.stop), group.color)
            for group, span in self.cloud.spans()
            if self.analysis.display.join in (group.id, "both") and not group.supplementary
        ]

    def neighbours(self, side: Side, label: str, count: int) -> pd.Series:
        """Chi-square distances to the nearest points of the same side."""
        if side == "rows":
            return self.fit.neighbours(row=label, count=count)
        return self.fit.neighbours(column=label, count=count)

    def ratios(self, side: Side, label: str) -> pd.DataFrame:
        """The other set, ranked by the map's two axes alone, as the eye would rank it."""
        if side == "rows":
            return self.view.ratios(row=label, dims=self.plane)
        return self.view.ratios(column=label, dims=self.plane)

    @property
    def cell_count(self) -> int:
        return len(self.fit.rows) * len(self.fit.columns)

    def cell_points(self) -> Positions:
        return np.column_stack(
            [self.cloud.numbers_at(side, self.cells[side[:-1]]) for side in SIDES]
        )

    def _cluster(self, side: Side) -> corrlib.Clusters:
        return self.computed.clusters(side, dims=self.dims)

    def _summary(self, results: dict[str, Any]) -> corrlib.Summary:
        return self.fit.summary(dims=self.plane, is_counts=self.is_counts, **results)

    def keys_of(self, phrase: Any) -> list[str]:
        return [key_of(side, label) for side in SIDES for label in getattr(phrase, side)]

    def status(self) -> list[Paragraph]:
        choices, lines = self.analysis.table, []
        if excluded := [label for side in SIDES for label in choices.having(side, "excluded")]:
            restore = Phrase("Put back", action={"type": "restore", "role": "excluded"})
            lines.append(paragraph(f"Excluded: {listing(excluded)}. ", restore))
        if self.is_subset:
            size = f"{len(self.fit.rows):,} rows by {len(self.fit.columns):,} columns"
            restore = Phrase("Analyse all", action={"type": "restore", "role": "outside"})
            text = f"A subset of {size}, with the masses of the whole table. "
            lines.append(paragraph(text, restore))
        return lines
