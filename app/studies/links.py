"""What a link holds: the same picture, from no more data than the picture needs."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from ..model.analysis import Analysis, first_analysis
from ..model.base import OTHER, SIDES, Side, digest
from ..model.dataset import Dataset
from ..model.rich_text import listing
from ..model.state import View
from ..model.survey_choices import respondent_names
from ..model.table_choices import Append, Counts, TableChoices
from . import Study, SurveyStudy, TableStudy
from .drawn_points import key_of


@dataclass(frozen=True)
class Reduction:
    """The data and the analysis that a recipient gets."""

    #: Names the data, so that links which differ only in the picture share them.
    #: None if they are the sender's own.
    recipe: str | None
    dataset: Dataset
    analysis: Analysis
    #: The selection keys that still mean something, each with its new spelling.
    keys: Mapping[str, str]
    #: For the sender to read.
    included: list[str]
    left_out: list[str]
    #: The column of IDs that the sender may add.
    identifier: str | None = None

    def view(self, view: View, before: Study, after: Study) -> View:
        """The same view of the reduced data. It names nothing that was left out."""
        keys = dict(self.keys)
        if isinstance(before, SurveyStudy):
            # Categories and answer patterns, which are drawn in the same order.
            keys.update(zip(before.cloud.keys, after.cloud.keys, strict=True))
        return view.but(
            selection=[keys[key] for key in view.selection if key in keys],
            labels={keys[key]: at for key, at in view.labels.items() if key in keys},
        )


def reduce(study: Study, *, with_ids: bool) -> Reduction:
    if isinstance(study, SurveyStudy):
        return _of_survey(study, with_ids)
    assert isinstance(study, TableStudy)
    return _of_table(study)


def _stored(study: Study, dataset: Dataset, recipe: object) -> tuple[str | None, Dataset]:
    """Notices and reading options quote lines and columns that were set aside, so they go."""
    source = study.dataset
    if dataset.frame is source.frame and not source.notices and not source.options:
        return None, source
    return digest("link", study.source.dataset_id, recipe), replace(dataset, notices=(), options={})


def _of_survey(study: SurveyStudy, with_ids: bool) -> Reduction:
    source, analysis, choices = study.dataset, study.analysis, study.analysis.survey
    used = {*study.cases.columns, analysis.display.color_by}
    optional = None if source.identifier in used else source.identifier
    kept = [name for name in source.frame if name in used or (with_ids and name == optional)]
    others = [name for name in source.frame if name not in kept and name != optional]
    variables = [str(name) for name in kept if name != optional]
    recipe, dataset = _stored(
        study,
        replace(
            source,
            frame=source.frame if len(kept) == source.frame.shape[1] else source.frame[kept],
            active=tuple(name for name in source.active if name in kept),
            weight=source.weight if source.weight in kept else None,
            identifier=source.identifier if source.identifier in kept else None,
        ),
        kept,
    )
    # The recipient may still cross two variables, but not the sender's two, nor with their edits.
    table = first_analysis(dataset, "").table if len(dataset.active) > 1 else TableChoices()
    survey = choices.but(variables={n: v for n, v in choices.variables.items() if n in kept})
    names = zip(respondent_names(source), respondent_names(dataset), strict=True)
    recoded = any(each.edges or each.names for each in survey.variables.values())
    return Reduction(
        recipe,
        dataset,
        analysis.but(table=table, survey=survey),
        {key_of("rows", old): key_of("rows", new) for old, new in names},
        included=[
            f"The answers of each of the {len(source.frame):,} respondents to "
            f"{_count(variables, 'variable')}: {listing(variables)}"
            + ", as they were before any binning or pooling"
            * recoded
        ],
        left_out=[f"{_count(others, 'unused column')}: {listing(list(map(str, others)))}"]
        if others
        else [],
        identifier=optional,
    )


def _of_table(study: TableStudy) -> Reduction:
    source, choices = study.dataset, study.analysis.table
    table, _ = study.ca_arguments()
    excluded = [label for side in SIDES for label in choices.having(side, "excluded")]
    edited = not all(isinstance(edit, Append) for edit in choices.edits)
    crossed = source.kind == "cases"
    frame, edits, baked = source.frame, choices.edits, ""
    if excluded or edited or crossed:
        frame, edits = _without_gaps(table, choices)
        baked = study.fit_key
    recipe, dataset = _stored(study, Dataset("table", frame, is_counts=source.is_counts), baked)
    labels = dict(zip(SIDES, table.axes, strict=True))
    roles: dict[str, Any] = {
        side: {name: role for name, role in getattr(choices, side).items() if name in labels[side]}
        for side in SIDES
    }
    analysis = study.analysis.but(
        table=TableChoices(edits=edits, **roles),
        survey={},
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


def _count(things: list[Any], noun: str) -> str:
    return f"{len(things):,} {noun}{'s' * (len(things) != 1)}"
