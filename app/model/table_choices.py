"""The choices that make the analysed table from a dataset, which itself never changes."""

from collections.abc import Iterable
from itertools import takewhile
from typing import Annotated, Any, Literal, Self

import numpy as np
import pandas as pd
from pydantic import Field
from scipy import sparse

from .base import OTHER, Choices, Label, Labels, Side, Value
from .dataset import Dataset
from .refusal import Refusal

MISSING = "(missing)"
#: A variable with more values than this is a measurement or an ID, not a set of categories.
MOST_CATEGORIES = 1000
#: Added points are kept in the analysis, which travels with every request.
MOST_ADDED_CELLS = 100_000
#: Each is filled up to the whole width or height of the table.
MOST_APPENDED_CELLS = 1_000_000
#: The edits travel too.
MOST_EDITS = 5000

#: A point "outside" the subset keeps its place in the margins; an excluded one does not.
Role = Literal["active", "supplementary", "excluded", "outside"]
Count = Annotated[float, Field(ge=0, le=1e15)]
Name = Annotated[str, Field(min_length=1, max_length=1000)]


class Counts:
    """A table under edit, dense or sparse."""

    def __init__(self, frame: pd.DataFrame) -> None:
        self.sparse = isinstance(frame.dtypes.iloc[0], pd.SparseDtype)
        self.values: Any = (
            sparse.csr_array(frame.sparse.to_coo(), dtype=float)  # type: ignore[attr-defined]
            if self.sparse
            else frame.to_numpy(dtype=float, copy=True)
        )
        self.labels: dict[Side, pd.Index] = {"rows": frame.index, "columns": frame.columns}

    def position(self, side: Side, label: str) -> int:
        if label not in self.labels[side]:
            raise Refusal(f"The table has no {side[:-1]} called “{label}”.")
        return int(self.labels[side].get_indexer(pd.Index([label]))[0])

    def lines(self, side: Side) -> Any:
        """The values with one side's members as rows."""
        return self.values if side == "rows" else self.values.T

    def replace(self, side: Side, lines: Any, labels: list[str]) -> None:
        """Put other rows, or other columns, in place of those there are."""
        index = pd.Index(labels, name=self.labels[side].name)
        if index.has_duplicates:
            taken = index[index.duplicated()][0]
            raise Refusal(f"There is already a {side[:-1]} called “{taken}”. Use another name.")
        self.values = lines if side == "rows" else lines.T
        self.labels[side] = index

    def correct(self, cells: Iterable["SetCount"]) -> None:
        """Set many cells at once, since each change copies a sparse table."""
        latest = {
            (self.position("rows", cell.row), self.position("columns", cell.column)): cell.value
            for cell in cells
        }
        if not latest:
            return
        at, values = tuple(np.transpose(list(latest))), np.array(list(latest.values()))
        if self.sparse:
            change = values - self.values.tocsr()[at]
            self.values = self.values + sparse.csr_array((change, at), shape=self.values.shape)
        else:
            self.values[at] = values

    def frame(self) -> pd.DataFrame:
        rows, columns = self.labels["rows"], self.labels["columns"]
        if not self.sparse:
            return pd.DataFrame(self.values, index=rows, columns=columns)
        frame: pd.DataFrame = pd.DataFrame.sparse.from_spmatrix(  # type: ignore[attr-defined]
            self.values, index=rows, columns=columns
        )
        return frame


class SetCount(Value):
    """A corrected cell."""

    kind: Literal["count"] = "count"
    row: Label
    column: Label
    value: Count


class Merge(Value):
    """Rows or columns added together, in the place of the first. Of just one, a new name."""

    kind: Literal["merge"] = "merge"
    side: Side
    labels: Labels = Field(min_length=1)
    name: Name

    def apply(self, counts: Counts) -> None:
        members = [counts.position(self.side, label) for label in self.labels]
        labels = list(counts.labels[self.side])
        into = np.arange(len(labels))
        into[members] = min(members)
        labels[min(members)] = self.name
        kept, places = np.unique(into, return_inverse=True)
        adder = sparse.csr_array((np.ones(len(into)), (places, np.arange(len(into)))))
        counts.replace(self.side, adder @ counts.lines(self.side), [labels[at] for at in kept])


class Transpose(Value):
    """Rows become columns."""

    kind: Literal["transpose"] = "transpose"

    def apply(self, counts: Counts) -> None:
        counts.values = counts.values.T
        counts.labels = {"rows": counts.labels["columns"], "columns": counts.labels["rows"]}


class Append(Value):
    """More rows or columns, one to a line of `values`. Cells not in `across` are missing."""

    kind: Literal["append"] = "append"
    side: Side
    labels: Labels
    across: Labels
    values: tuple[tuple[Count, ...], ...]

    def apply(self, counts: Counts) -> None:
        other = OTHER[self.side]
        if [len(line) for line in self.values] != [len(self.across)] * len(self.labels):
            raise Refusal("The added points need one number for each label.", 400)
        if len(self.labels) * len(counts.labels[other]) > MOST_APPENDED_CELLS:
            raise Refusal(
                f"That is too many points to add: they would fill more than "
                f"{MOST_APPENDED_CELLS:,} cells. Put them in your file, and open it again."
            )
        new = np.full((len(self.labels), len(counts.labels[other])), np.nan)
        new[:, [counts.position(other, label) for label in self.across]] = self.values
        old = counts.lines(self.side)
        lines = (
            sparse.vstack([old, sparse.csr_array(new)]) if counts.sparse else np.vstack([old, new])
        )
        counts.replace(self.side, lines, [*counts.labels[self.side], *self.labels])


Edit = Annotated[SetCount | Merge | Transpose | Append, Field(discriminator="kind")]


def _mirrored(edit: Edit) -> Edit:
    """The same edit, for the transposed table."""
    if isinstance(edit, SetCount):
        return edit.but(row=edit.column, column=edit.row)
    return edit if isinstance(edit, Transpose) else edit.but(side=OTHER[edit.side])


class Crosstab(Value):
    """The two variables that make a table of respondents."""

    rows: Label
    columns: Label
    weight: Label | None = None
    #: Whether a missing answer is a row or column of its own; otherwise it drops the respondent.
    missing: bool = False


class TableChoices(Value):
    """The edits and roles of a table. Edits apply in order, after any cross-tabulation."""

    crosstab: Crosstab | None = None
    edits: tuple[Edit, ...] = Field(default=(), max_length=MOST_EDITS)
    #: The roles of the rows and columns that are not active, by their labels after the edits.
    rows: dict[Label, Role] = {}
    columns: dict[Label, Role] = {}

    def role(self, side: Side, label: str) -> Role:
        return (self.rows if side == "rows" else self.columns).get(label, "active")

    def having(self, side: Side, role: Role) -> list[str]:
        """The labels that have a role other than "active"."""
        return [label for label, own in getattr(self, side).items() if own == role]

    def with_role(self, side: Side, labels: Iterable[str], role: Role) -> Self:
        roles = getattr(self, side) | dict.fromkeys(labels, role)
        return self.but(**{side: {label: own for label, own in roles.items() if own != "active"}})

    def adding(self, *edits: Edit) -> Self:
        """The choices with more edits, and the same roles."""
        if len(self.edits) + len(edits) > MOST_EDITS:
            raise Refusal(
                f"A table can have up to {MOST_EDITS:,} edits, and each pasted cell is one. Make "
                "these changes in your file, and open it again."
            )
        return self.but(edits=(*self.edits, *edits))

    def after(self, edit: Edit) -> Self:
        """The choices with one more edit. Roles follow their rows and columns."""
        choices = self.adding(edit)
        if isinstance(edit, Transpose):
            return choices.but(rows=self.columns, columns=self.rows)
        if not isinstance(edit, Merge):
            return choices
        roles = {self.role(edit.side, label) for label in edit.labels}
        if len(roles) > 1:
            raise Refusal(f"These {edit.side} have different roles. Make them all active first.")
        freed = choices.with_role(edit.side, edit.labels, "active")
        return freed.with_role(edit.side, [edit.name], roles.pop())

    def crossed_the_other_way(self) -> Self:
        """A cross-tabulation with its variables swapped, and the same edits and roles."""
        assert self.crosstab
        return self.but(
            crosstab=self.crosstab.but(rows=self.crosstab.columns, columns=self.crosstab.rows),
            edits=tuple(map(_mirrored, self.edits)),
            rows=self.columns,
            columns=self.rows,
        )

    def unedited(self, dataset: Dataset) -> Self:
        """The choices for the table as it was read, with the points added before any edit."""
        added = tuple(takewhile(lambda edit: isinstance(edit, Append), self.edits))
        choices = self.but(edits=added, **declared_roles(dataset))
        for edit in added:
            if isinstance(edit, Append):
                choices = choices.with_role(edit.side, edit.labels, "supplementary")
        return choices


def declared_roles(dataset: Dataset) -> dict[str, Any]:
    """The roles that the file gives to a table's rows and columns, as fields of `TableChoices`."""
    is_table = dataset.kind == "table"
    labels = {"rows": dataset.supplementary_rows, "columns": dataset.supplementary_columns}
    return {
        side: dict.fromkeys(labels[side] if is_table else (), "supplementary") for side in labels
    }


def edited_table(dataset: Dataset, choices: TableChoices) -> pd.DataFrame:
    """The whole table, as the Data view shows it."""
    table = dataset.frame if dataset.kind == "table" else _cross(dataset.frame, choices.crosstab)
    if not choices.edits:
        return table
    counts = Counts(table)
    cells: list[SetCount] = []
    for edit in choices.edits:
        if isinstance(edit, SetCount):
            cells.append(edit)
        else:
            counts.correct(cells)
            cells.clear()
            edit.apply(counts)
    counts.correct(cells)
    return counts.frame()


def categorical_columns(dataset: Dataset) -> list[str]:
    """The columns with few enough values to be categories."""
    cases = dataset.frame
    levels = cases.drop(columns=[dataset.identifier or ""], errors="ignore").nunique()
    most = min(MOST_CATEGORIES, max(12, len(cases) // 2))
    few = {*dataset.active, *levels.index[levels.between(2, most)]}
    return [name for name in cases.columns if name in few]


def weight_choices(dataset: Dataset) -> list[tuple[str, str]]:
    """The columns that can weigh, after none."""
    names = [name for name in dataset.frame.columns if name != dataset.identifier]
    return [("", "None"), *((name, name) for name in names if can_weigh(dataset.frame[name]))]


def crosstab_choices(dataset: Dataset) -> Choices:
    """The variables that can be crossed, and those that can weigh."""
    variables = [(name, name) for name in categorical_columns(dataset)]
    return {
        "table.crosstab.rows": variables,
        "table.crosstab.columns": variables,
        "table.crosstab.weight": weight_choices(dataset),
    }


def can_weigh(values: pd.Series) -> bool:
    """Whether a variable could be the weight."""
    try:
        as_weights(values)
    except Refusal:
        return False
    return True


def column_of(cases: pd.DataFrame, name: str) -> pd.Series:
    """A variable that the browser named."""
    if name not in cases:
        raise Refusal(f"The data have no variable called “{name}”.")
    return cases[name]


def as_categories(values: pd.Series) -> pd.Series:
    """A variable as a categorical of strings, numbers in their order."""
    categories = values.astype("category").cat.remove_unused_categories()
    if len(categories.cat.categories) > MOST_CATEGORIES:
        raise Refusal(
            f"“{values.name}” has more than {MOST_CATEGORIES:,} different values, too many to "
            "be categories. Bin it if it is a number, or pool its values in your file."
        )
    return categories.cat.rename_categories(
        lambda value: (
            repr(float(value)).removesuffix(".0") if isinstance(value, float) else str(value)
        )
    )


def as_numbers(values: pd.Series) -> pd.Series:
    """A variable as numbers; codes that were read as categories are numbers too."""
    try:
        return values.astype(float)
    except (TypeError, ValueError):
        raise Refusal(f"“{values.name}” holds text, so it cannot be used as numbers.") from None


def as_weights(values: pd.Series) -> pd.Series:
    """A variable as case weights."""
    weights = as_numbers(values)
    unusable = np.flatnonzero(~(weights >= 0))
    if len(unusable):
        raise Refusal(
            f"“{values.name}” cannot be the weight: it is missing or negative for respondent "
            f"{unusable[0] + 1:,}."
        )
    return weights


def _cross(cases: pd.DataFrame, crosstab: Crosstab | None) -> pd.DataFrame:
    if crosstab is None:
        raise Refusal("Choose the two variables to cross.")
    answers = [as_categories(column_of(cases, name)) for name in (crosstab.rows, crosstab.columns)]
    for place, each in enumerate(answers):
        if crosstab.missing and each.hasnans:
            known = each if MISSING in each.cat.categories else each.cat.add_categories(MISSING)
            answers[place] = known.fillna(MISSING)
    weights = pd.Series(1.0, cases.index)
    if crosstab.weight is not None:
        weights = as_weights(column_of(cases, crosstab.weight))
    table = weights.groupby(answers, observed=False).sum().unstack()
    return table.set_axis(table.index.astype(str)).set_axis(table.columns.astype(str), axis=1)
