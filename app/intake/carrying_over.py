"""What another reading of a file takes over from the analysis of the earlier one."""

from ..actions.base import facing
from ..model.analysis import Analysis, first_analysis, lone_set_name
from ..model.dataset import Dataset
from ..model.survey_choices import respondent_names
from ..model.table_choices import categorical_columns
from ..studies import Source, Study, study_of
from ..studies.drawn_points import key_of
from ..studies.following import marking_after


def carried_over(before: Study, dataset: Dataset) -> tuple[Analysis, str]:
    """The analysis for the new reading, and a sentence on what does not come along, if anything.

    How the map looks is kept. What changes its numbers is not, since it was chosen for other data.
    """
    earlier = before.analysis
    first = first_analysis(dataset, earlier.title)
    lost = _left_behind(before)
    display, marking = earlier.display, earlier.marking
    colours = categorical_columns(dataset) if dataset.kind == "cases" else []
    if display.color_by is not None and display.color_by not in colours:
        lost.append(f"the colouring by “{display.color_by}”")
        display = display.but(color_by=None)
    if earlier.method == "survey" and not _has_same_respondents(before.dataset, dataset):
        others = {key: key for key in marking.marked if not key.startswith(key_of("rows", ""))}
        if len(others) < len(marking.marked):
            lost.append("the labels and groups of respondents")
        marking = marking.only_of(others)
    # A name that came from the file is read afresh.
    is_named_by_file = marking.set_names == lone_set_name(before.dataset).set_names
    analysis = first.but(
        scaling=earlier.scaling,
        dims=earlier.dims,
        report=earlier.report,
        figure=earlier.figure,
        display=display,
        marking=marking.but(set_names={}) if is_named_by_file else marking,
    )
    source = Source(dataset, limits=before.source.limits)
    analysis, lost_marking = marking_after(before, study_of(source, analysis))
    if earlier.flips:
        analysis = facing(study_of(source, analysis), before)
    if is_named_by_file:
        analysis = analysis.but(marking=analysis.marking.but(set_names=first.marking.set_names))
    listed = "; ".join(filter(None, [*lost, lost_marking]))
    return analysis, listed and f"Not carried over: {listed}. Back returns to the earlier analysis."


def _has_same_respondents(earlier: Dataset, later: Dataset) -> bool:
    return later.kind == "cases" and respondent_names(earlier).equals(respondent_names(later))


def _left_behind(before: Study) -> list[str]:
    chosen = before.analysis
    first = first_analysis(before.dataset, chosen.title)
    roles = [(each.table.rows, each.table.columns) for each in (chosen, first)]
    variables = [(each.method, each.survey, each.table.crosstab) for each in (chosen, first)]
    changed = {
        "your edits to the table": bool(chosen.table.edits),
        "which points you excluded or made supplementary": roles[0] != roles[1],
        "your choice and recoding of variables": variables[0] != variables[1],
        "moved points": bool(chosen.moves),
        "clusters": chosen.clusters.side is not None,
        "your settings for stability": chosen.stability != first.stability,
    }
    return [text for text, applies in changed.items() if applies]
