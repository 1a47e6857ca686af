"""The study that the flags of `spreadplot report` ask for. It touches no store and no cache."""

from argparse import Namespace
from typing import Any

import pandas as pd

from ...model.analysis import Analysis
from ...model.base import SIDES
from ...model.dataset import Dataset
from ...model.refusal import Refusal
from ...model.rich_text import listing
from ...model.survey_choices import SurveyChoices, whole_table
from ...model.table_choices import Crosstab, Role, TableChoices, Transpose
from ...settings import Settings
from ...studies import STUDIES, Source, Study, study_of

_SURVEY_FLAGS = (
    "method",
    "bins",
    "supplementary",
    "supplementary_numeric",
    "passive",
    "missing_answers",
)
TABLE_FLAGS = (
    "transpose",
    "keep_missing",
    "reference",
    *(f"{role}_{side}" for role in ("supplementary", "exclude", "subset") for side in SIDES),
)


def adjusted(dataset: Dataset, analysis: Analysis, flags: Namespace) -> Study:
    """The flags that were given, laid over a first analysis or a project's."""
    has_counts = bool(flags.crosstab) or "counts" in STUDIES[analysis.method].features
    if has_counts:
        refuse_flags(flags, _SURVEY_FLAGS, "a survey, not to a table")
        table = _with_roles(
            dataset, _crossed(dataset, analysis.table, flags), analysis.survey, flags
        )
        chosen = analysis.but(method="table", table=table)
    else:
        refuse_flags(flags, TABLE_FLAGS, "a table. Use --crosstab to make one of two questions")
        chosen = analysis.but(survey=_survey(analysis.survey, flags))
    if chosen != analysis:
        analysis = chosen.but(flips=(), moves=())
    if flags.bootstrap is not None:
        bootstrap = analysis.stability.but(
            ellipses=True, whole_ellipses=True, replicates=flags.bootstrap
        )
        analysis = analysis.but(stability=bootstrap)
    checks = flags_given(flags, "seed", "reference", "weight_kind")
    analysis = analysis.but(stability=analysis.stability.but(**checks))
    if flags.clusters or flags.cluster_count:
        side = flags.clusters or analysis.clusters.side or "rows"
        side = side if has_counts else "columns"
        analysis = analysis.but(clusters={"side": side, "count": flags.cluster_count})
    analysis = analysis.but(
        **flags_given(flags, "title", "scaling", "dims"),
        flips=tuple({*analysis.flips} ^ {*(flags.flip or ())}),
        report=analysis.report.but(**flags_given(flags, "level", "decimals")),
    )
    study = study_of(Source(dataset, limits=Settings.from_environment()), analysis)
    study.compute_inline()
    if (last := max([0, *(flags.dims or ()), *(flags.flip or ())])) > study.fit.n_dims:
        raise Refusal(f"There is no dimension {last}: the analysis has {study.fit.n_dims}.")
    return study


def refuse_flags(flags: Namespace, names: tuple[str, ...], what: str) -> None:
    for name in names:
        if getattr(flags, name):
            raise Refusal(f"--{name.replace('_', '-')} applies to {what}.")


def _survey(choices: SurveyChoices, flags: Namespace) -> SurveyChoices:
    changes = flags_given(flags, "method")
    if flags.missing_answers:
        changes["missing"] = flags.missing_answers
    if flags.weight is not None:
        changes["weight"] = flags.weight or None
    choices = choices.but(**changes)
    for name, *edges in flags.bins or ():
        if not edges:
            raise Refusal(f"--bins needs the upper edges after “{name}”.")
        choices = choices.with_variable(name, role="active", edges=edges, ordered=True)
    for name in flags.supplementary or ():
        choices = choices.with_variable(name, role="supplementary")
    for name in flags.supplementary_numeric or ():
        choices = choices.with_variable(name, role="supplementary", numeric=True)
    for name, category in flags.passive or ():
        choices = choices.with_variable(name, passive=(*choices.variable(name).passive, category))
    return choices


def flags_given(flags: Namespace, *names: str) -> dict[str, Any]:
    """Those of these flags that the command has and the user gave."""
    return {name: value for name in names if (value := getattr(flags, name, None)) is not None}


def _crossed(dataset: Dataset, choices: TableChoices, flags: Namespace) -> TableChoices:
    changes: dict[str, Any] = dict(zip(SIDES, flags.crosstab or (), strict=False))
    if flags.keep_missing:
        changes["missing"] = True
    if flags.weight is not None:
        changes["weight"] = flags.weight or None
    if dataset.kind == "cases" and changes:
        crosstab = Crosstab(**dict(choices.crosstab or {}) | changes)
        choices = choices if crosstab == choices.crosstab else TableChoices(crosstab=crosstab)
    elif flags.crosstab or flags.keep_missing or flags.weight:
        raise Refusal("This is a table already, so there are no respondents to cross or weigh.")
    return choices.after(Transpose()) if flags.transpose else choices


def _with_roles(
    dataset: Dataset, choices: TableChoices, survey: SurveyChoices, flags: Namespace
) -> TableChoices:
    for side, known in zip(SIDES, whole_table(dataset, choices, survey).axes, strict=True):
        supplementary, excluded, subset = (
            getattr(flags, f"{name}_{side}") or []
            for name in ("supplementary", "exclude", "subset")
        )
        named = pd.Index([*{*supplementary}, *{*excluded}, *{*subset}])
        if len(unknown := named.difference(known)):
            raise Refusal(f"The table has no {side[:-1]} called {listing(unknown)}.")
        if named.has_duplicates:
            raise Refusal(f"{listing(named[named.duplicated()])} cannot have two roles.")
        roles: dict[Role, list[str]] = {"supplementary": supplementary, "excluded": excluded}
        if subset:
            others = known.difference(named, sort=False)
            outside = [label for label in others if choices.role(side, label) == "active"]
            roles |= {"active": subset, "outside": outside}
        for role, labels in roles.items():
            choices = choices.with_role(side, labels, role)
    return choices
