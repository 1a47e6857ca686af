"""A study's report: corrlib's, with what only the app knows about the data."""

from collections.abc import Iterator

import corrlib

from ..model.analysis import Level
from ..model.base import SIDES
from ..model.rich_text import listing
from ..model.survey_choices import SurveyChoices
from ..model.table_choices import Append, Merge, SetCount, TableChoices, Transpose
from ..studies import Study, TableStudy

_MOST_EDITS = 20


def report_of(study: Study, level: Level | None = None) -> corrlib.Report:
    """At the level that the user chose, unless another is given."""
    chosen, more = study.analysis, study.stability.results()
    if isinstance(study, TableStudy):
        more["is_counts"] = study.is_counts
    return study.fit.report(
        level or chosen.report.level,
        title=chosen.title,
        decimals=chosen.report.decimals,
        view=study.view if study.dims else None,
        notes=notes_of(study),
        clusters={study.clusters.group: study.clusters.membership} if study.clusters else None,
        **more,
    )


def notes_of(study: Study) -> list[str]:
    """How the analysed table came from the file."""
    notices = [
        "Not confirmed: " * notice.needs_confirmation
        + "When the file was read: "
        * (study.dataset.kind == "cases" and notice in study.dataset.notices)
        + notice.text
        for notice in study.notices()
        if notice not in study.fit.notices
    ]
    stability = study.stability
    if study.analysis.stability.ellipses and stability.obstacle:
        notices.append(f"There is no bootstrap: {stability.obstacle}.")
    notices += [
        f"Not yet included, as it is still running: {task.title.lower()}."
        for task in stability.waiting()
    ]
    if isinstance(study, TableStudy):
        return [*notices, *_choices(study.analysis.table)]
    return [*notices, *_recodings(study.analysis.survey)]


def _recodings(choices: SurveyChoices) -> Iterator[str]:
    if choices.weight:
        yield f"Respondents are weighted by “{choices.weight}”."
    for name, variable in choices.variables.items():
        if variable.edges and variable.role != "ignored":
            yield f"“{name}” is cut at {', '.join(f'{edge:.12g}' for edge in variable.edges)}."
        if variable.names and variable.role != "ignored":
            changes = "; ".join(f"“{old}” to “{new}”" for old, new in variable.names.items())
            yield f"In “{name}”, categories were renamed or pooled: {changes}."


def _choices(choices: TableChoices) -> Iterator[str]:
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
