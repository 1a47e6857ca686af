"""The columns that describe a table's rows, as they follow its edits."""

from collections.abc import Iterable, Sequence

import pandas as pd

from .base import OTHER, Side
from .dataset import Dataset
from .table_choices import Edit, Merge, Transpose


def described_side(edits: Iterable[Edit]) -> Side:
    """Where the file's rows are after these edits."""
    swaps = sum(isinstance(edit, Transpose) for edit in edits)
    return "columns" if swaps % 2 else "rows"


def edited_variables(dataset: Dataset, edits: Iterable[Edit]) -> pd.DataFrame:
    """The row variables by the labels after the edits, without the points that were added.

    A merged row has a value where all its parts have the same one.
    """
    variables = dataset.row_variables
    side: Side = "rows"
    if variables.empty:
        return variables
    for edit in edits:
        if isinstance(edit, Transpose):
            side = OTHER[side]
        elif isinstance(edit, Merge) and edit.side == side:
            parts = variables.reindex(list(edit.labels))
            merged = parts.iloc[:1].drop(columns=differing(variables, edit.labels))
            others = variables.drop(index=parts.index, errors="ignore")
            variables = pd.concat([others, merged.set_axis([edit.name])])
    return variables


def differing(variables: pd.DataFrame, labels: Sequence[str]) -> list[str]:
    """The variables in which these rows are not all alike."""
    parts = variables.reindex(list(labels))
    return [name for name in parts.columns if parts[name].nunique(dropna=False) > 1]
