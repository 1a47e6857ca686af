"""A study's report: corrlib's, with what only the app knows about the data."""

import corrlib

from ..model.analysis import Level
from ..studies import Study


def report_of(study: Study, level: Level | None = None) -> corrlib.Report:
    """At the level that the user chose, unless another is given."""
    chosen = study.analysis
    return study.fit.report(
        level or chosen.report.level,
        title=chosen.title,
        decimals=chosen.report.decimals,
        view=study.map if study.dims else None,
        notes=notes_of(study),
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
