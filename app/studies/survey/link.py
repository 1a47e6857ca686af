"""What a link to a survey holds: the answers to the variables in use, and no others."""

from dataclasses import replace
from typing import Any

from ...model.analysis import first_analysis
from ...model.rich_text import listing
from ...model.survey_choices import respondent_names
from ...model.table_choices import TableChoices
from ..drawn_points import key_of
from ..links import Reduction, dataset_for_link
from .base import SurveyBase


def survey_for_link(study: SurveyBase, with_ids: bool) -> Reduction:
    source, analysis, choices = study.dataset, study.analysis, study.analysis.survey
    used = {*study.cases.columns, analysis.display.color_by}
    optional = None if source.identifier in used else source.identifier
    kept = [name for name in source.frame if name in used or (with_ids and name == optional)]
    others = [name for name in source.frame if name not in kept and name != optional]
    variables = [str(name) for name in kept if name != optional]
    recipe, dataset = dataset_for_link(
        study.source,
        replace(
            source,
            frame=source.frame if len(kept) == source.frame.shape[1] else source.frame[kept],
            active=tuple(name for name in source.active if name in kept),
            supplementary_columns=tuple(n for n in source.supplementary_columns if n in kept),
            weight=source.weight if source.weight in kept else None,
            identifier=source.identifier if source.identifier in kept else None,
        ),
        kept,
    )
    # The recipient may still cross two variables, but not the sender's two, nor with their edits.
    table = first_analysis(dataset, "").table if len(dataset.active) > 1 else TableChoices()
    survey = choices.but(variables={n: v for n, v in choices.variables.items() if n in kept})
    names = zip(respondent_names(source), respondent_names(dataset), strict=True)
    included = (
        f"The answers of each of the {len(source.frame):,} respondents to "
        f"{_count(variables, 'variable')}: {listing(variables)}"
    )
    if any(each.edges or each.names for each in survey.variables.values()):
        included += ", as they were before any binning or pooling"
    left_out = f"{_count(others, 'unused column')}: {listing(list(map(str, others)))}"
    return Reduction(
        recipe,
        dataset,
        analysis.but(table=table, survey=survey),
        {key_of("rows", old): key_of("rows", new) for old, new in names},
        included=[included],
        left_out=[left_out] if others else [],
        same_points=True,
        identifier=optional,
    )


def _count(things: list[Any], noun: str) -> str:
    return f"1 {noun}" if len(things) == 1 else f"{len(things):,} {noun}s"
