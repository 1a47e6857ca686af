"""A study's report: corrlib's, with what only the app knows about the data."""

import corrlib
from corrlib._figures.fonts import typeface

from ..model.analysis import Level
from ..model.state import View
from ..studies import Study
from .figure_keywords import figure_keywords


def report_of(
    study: Study, level: Level | None = None, *, view: View | None = None
) -> corrlib.Report:
    """At the level that the user chose, unless another is given. With a view, it has that map."""
    chosen, notes, figure = study.analysis, notes_of(study), None
    if view is not None and study.dims:
        keywords = figure_keywords(study, view)
        try:
            typeface(chosen.figure.font or None)
        except corrlib.DataError:
            # It may have been chosen on another machine, and must not cost the whole report.
            notes.append(f"The map's font, “{keywords.pop('font')}”, is not installed here.")
        figure = study.fit.figure(study.map, **keywords)
    return study.fit.report(
        level or chosen.report.level,
        title=chosen.title,
        decimals=chosen.report.decimals,
        view=study.map if study.dims else None,
        figure=figure,
        notes=notes,
        clusters={study.clusters.group: study.clusters.membership} if study.clusters else None,
        is_counts=study.stated_is_counts,
        **study.stability.results(),
    )


def notes_of(study: Study) -> list[str]:
    """How the analysed table came from the file."""
    notices = [
        _worded(study, notice) for notice in study.notices() if notice not in study.fit.notices
    ]
    stability = study.stability
    if study.analysis.stability.ellipses and stability.obstacle:
        notices.append(f"There is no bootstrap: {stability.obstacle}.")
    notices += [
        f"Not yet included, as it is still running: {task.title.lower()}."
        for task in stability.waiting()
    ]
    return [*notices, *study.notes()]


def _worded(study: Study, notice: corrlib.Notice) -> str:
    text = notice.text
    if study.dataset.kind == "cases" and notice in study.dataset.notices:
        text = f"When the file was read: {text}"
    return f"Not confirmed: {text}" if notice.needs_confirmation else text
