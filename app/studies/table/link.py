"""What a link to a table holds: the table as it was edited, without what was excluded."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from ...model.base import OTHER, SIDES, Side
from ...model.dataset import Dataset
from ...model.rich_text import listing
from ...model.table_choices import Append, Counts, TableChoices
from ..drawn_points import key_of
from ..links import Reduction, dataset_for_link
from .base import TableBase


def table_for_link(study: TableBase) -> Reduction:
    source, choices = study.dataset, study.analysis.table
    table, _ = study.ca_arguments()
    excluded = [label for side in SIDES for label in choices.having(side, "excluded")]
    edited = not all(isinstance(edit, Append) for edit in choices.edits)
    crossed = source.kind == "cases"
    reduced, edits, baked = source, choices.edits, ""
    variables = study.row_variables().reindex(table.index)
    if excluded or edited or crossed:
        reduced, edits = _as_edited(study, table, variables)
        baked = study.fit_key
    recipe, dataset = dataset_for_link(study.source, reduced, baked)
    labels = dict(zip(SIDES, table.axes, strict=True))
    roles: dict[str, Any] = {
        side: {name: role for name, role in getattr(choices, side).items() if name in labels[side]}
        for side in SIDES
    }
    analysis = study.analysis.but(
        table=TableChoices(edits=edits, **roles),
        survey={},
        stability=study.analysis.stability.but(reference=study.known_reference)
        if crossed
        else study.analysis.stability,
        display=study.analysis.display.but(color_by=None),
    )
    left_out = {
        "The respondents' own answers, and all other variables": crossed,
        f"What you excluded: {listing(excluded) if excluded else ''}": bool(excluded),
        "The counts and labels as they were before your edits": edited,
    }
    included = [f"The table of {len(table):,} rows and {table.shape[1]:,} columns"]
    if not variables.empty:
        included.append(f"What describes these rows: {listing(variables.columns, 50)}")
    elif not source.row_variables.empty:
        left_out[f"What describes the file's rows: {listing(source.row_variables.columns)}"] = True
    return Reduction(
        recipe,
        dataset,
        analysis,
        {key: key for side in SIDES for label in labels[side] for key in [key_of(side, label)]},
        included=included,
        left_out=[text for text, applies in left_out.items() if applies],
    )


def _as_edited(
    study: TableBase, table: pd.DataFrame, variables: pd.DataFrame
) -> tuple[Dataset, tuple[Any, ...]]:
    """The analysed table as a dataset, and the edits that it still needs."""
    source, choices = study.dataset, study.analysis.table
    has_supplementary = source.supplementary_rows or source.supplementary_columns
    is_plain = source.kind == "cases" or (source.row_variables.empty and not has_supplementary)
    # Links of one recipe share their data, so a plain table keeps its released form.
    if is_plain:
        frame, edits = _without_gaps(table, choices)
        return Dataset("table", frame, is_counts=source.is_counts), edits
    counts = Counts(table)
    frame, edits = _without_gaps(table, choices) if counts.sparse else (counts.frame(), ())
    rows, columns = (
        tuple(label for label in choices.having(side, "supplementary") if label in labels)
        for side, labels in zip(SIDES, frame.axes, strict=True)
    )
    dataset = Dataset(
        "table",
        frame,
        is_counts=source.is_counts,
        row_variables=_without_unused(variables.reindex(frame.index)),
        supplementary_rows=rows,
        supplementary_columns=columns,
    )
    return dataset, edits


def _without_unused(variables: pd.DataFrame) -> pd.DataFrame:
    """A category that only an excluded row had would give its value away."""
    kept = variables.copy()
    for name in variables.select_dtypes("category").columns:
        kept[name] = variables[name].cat.remove_unused_categories()
    return kept


def _without_gaps(
    table: pd.DataFrame, choices: TableChoices
) -> tuple[pd.DataFrame, tuple[Any, ...]]:
    """The table without the added points that have missing cells, and the edits that add them."""
    counts, edits = Counts(table), list[Append]()
    for side in SIDES:
        lines, labels = counts.lines(side), counts.labels[side]
        lines = sparse.csr_array(lines) if counts.sparse else lines
        gaps = np.isnan(lines.sum(axis=1))
        if side == "rows":
            # An active row's gap lies in an added column.
            gaps &= labels.isin(choices.having(side, "supplementary"))
        if gaps.any():
            taken: Any = lines[gaps].toarray() if counts.sparse else lines[gaps]
            edits[:0] = _appends(
                side, pd.DataFrame(taken, labels[gaps], counts.labels[OTHER[side]])
            )
            counts.replace(side, lines[~gaps], list(labels[~gaps]))
    return counts.frame(), tuple(edits)


def _appends(side: Side, lines: pd.DataFrame) -> Iterator[Append]:
    known = lines.notna().to_numpy()
    for _, run in groupby(range(len(lines)), lambda at: known[at].tobytes()):
        places = list(run)
        block = lines.iloc[places, known[places[0]]]
        values = tuple(map(tuple, block.to_numpy().tolist()))
        yield Append(side=side, labels=(*block.index,), across=(*block.columns,), values=values)
