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
    frame, edits, baked = source.frame, choices.edits, ""
    if excluded or edited or crossed:
        frame, edits = _without_gaps(table, choices)
        baked = study.fit_key
    recipe, dataset = dataset_for_link(
        study.source, Dataset("table", frame, is_counts=source.is_counts), baked
    )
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
    return Reduction(
        recipe,
        dataset,
        analysis,
        {key: key for side in SIDES for label in labels[side] for key in [key_of(side, label)]},
        included=[f"The table of {len(table):,} rows and {table.shape[1]:,} columns"],
        left_out=[text for text, applies in left_out.items() if applies],
    )


def _without_gaps(
    table: pd.DataFrame, choices: TableChoices
) -> tuple[pd.DataFrame, tuple[Any, ...]]:
    """A dataset has no missing cells, so added points that have some are added to it again."""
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
