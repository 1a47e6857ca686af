"""The report's account of how the analysed table was made."""

from collections.abc import Iterator

from ...model.base import SIDES
from ...model.dataset import Dataset
from ...model.rich_text import listing
from ...model.table_choices import Append, Merge, SetCount, TableChoices, Transpose

_MOST_EDITS = 20


def table_notes(dataset: Dataset, choices: TableChoices) -> Iterator[str]:
    if not dataset.row_variables.empty:
        names = listing(dataset.row_variables.columns, 50)
        yield f"Columns of the file that describe its rows, and are not analysed: {names}."
    if crosstab := choices.crosstab:
        weight = f", weighted by “{crosstab.weight}”" if crosstab.weight else ""
        yield f"The table crosses “{crosstab.rows}” with “{crosstab.columns}”{weight}."
    edits = [_edit(edit) for edit in choices.edits[:_MOST_EDITS]]
    if len(choices.edits) > _MOST_EDITS:
        edits.append(f"and {len(choices.edits) - _MOST_EDITS:,} more")
    if edits:
        yield f"Edits to the table: {'; '.join(edits)}."
    for side in SIDES:
        if excluded := choices.having(side, "excluded"):
            yield f"Excluded {side}: {listing(excluded, 50)}."


def _edit(edit: Append | Merge | SetCount | Transpose) -> str:
    match edit:
        case SetCount():
            return f"“{edit.row}” × “{edit.column}” set to {edit.value:,.12g}"
        case Merge():
            done = "merged into" if len(edit.labels) > 1 else "renamed"
            return f"{listing(edit.labels)} {done} “{edit.name}”"
        case Transpose():
            return "rows and columns swapped"
        case Append():
            return f"{listing(edit.labels)} added"
