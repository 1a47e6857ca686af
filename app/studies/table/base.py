"""The table that is analysed, and its fit. The other modules of this folder build on it."""

from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd

import corrlib
from corrlib._core.caching import cached_property
from corrlib._stability.reference import Reference

from ...model.base import SIDES, digest
from ...model.fingerprint import fingerprint
from ...model.refusal import Refusal
from ...model.row_variables import described_side, edited_variables
from ...model.survey_choices import crossed_recodings, whole_table
from ..stability import Call, Task
from ..study import Study
from ..weights import weight_sums
from ..worked_map import dense_fit_seconds

# Every dimension of a small table is kept; of a large one, as many as anyone looks at.
_SMALL_SIDE = 200
_SMALL_CELLS = 250_000
_LEADING_DIMS = 10


class TableBase(Study[corrlib.CA]):
    """The numbers of `TableStudy`."""

    @cached_property
    def fit_key(self) -> str:
        chosen = self.analysis
        return fingerprint(chosen.table, crossed_recodings(chosen.table, chosen.survey))

    @cached_property
    def table(self) -> pd.DataFrame:
        """The counts after the user's edits, with every row and column."""
        return self.remember(
            "table", lambda: whole_table(self.dataset, self.analysis.table, self.analysis.survey)
        )

    def counts(self) -> pd.DataFrame:
        return self.table

    def row_variables(self) -> pd.DataFrame:
        """A line for each row, whatever its role. A transposed table has no variables."""
        edits, rows = self.analysis.table.edits, self.table.index
        if self.dataset.row_variables.empty or described_side(edits) != "rows":
            return pd.DataFrame(index=rows)
        return self.remember(
            "row variables", lambda: edited_variables(self.dataset, edits).reindex(rows)
        )

    @property
    def refit_seconds(self) -> float:
        short, long = sorted(self.table.shape)
        if isinstance(self.table.dtypes.iloc[0], pd.SparseDtype):
            return 1e-5 * (short + long)
        return dense_fit_seconds(short, long)

    def seconds_for(self, call: Call) -> float:
        if call.method == "random_tables":
            return self.unflipped_fit._random_tables_seconds(call.keywords["replicates"])
        return super().seconds_for(call)

    @property
    def has_ellipses_of_counts(self) -> bool:
        """Whether ellipses were stored by a release that took every table for counts."""
        checks = self.analysis.stability
        is_old = checks.ellipses and not checks.whole_ellipses and checks.reference is None
        return is_old and self.fit.reference in ("presence", "abundances")

    def _stability_tasks(self) -> dict[str, Task]:
        tasks = super()._stability_tasks()
        if self.has_ellipses_of_counts:
            task, fit = tasks["bootstrap"], replace(self.unflipped_fit, _stated_reference="counts")
            compute = partial(fit.bootstrap, **task.compute.keywords)
            tasks["bootstrap"] = replace(task, key=digest(task.key, "counts"), compute=compute)
        return tasks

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
        if self.known_reference:
            keywords["reference"] = self.known_reference
        return table, keywords

    @property
    def known_reference(self) -> Reference | None:
        """What kind of sample the table is, if the user or its origin says so."""
        checks = self.analysis.stability
        if checks.reference:
            return checks.reference
        if self.dataset.kind == "cases":
            return "none" if self.has_sampling_weights else "counts"
        return None if self.dataset.is_counts else "none"

    @property
    def has_sampling_weights(self) -> bool:
        """Whether a cross-tabulation's cells are sums of weights, and not numbers of cases."""
        name, kind = self.analysis.weight, self.analysis.stability.weight_kind
        return name is not None and (kind == "sampling" or weight_sums(self, name).fractions > 0)

    @property
    def is_counts(self) -> bool:
        return self.fit.reference != "none"

    def compute_fit(self) -> corrlib.CA:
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
