"""The reader's notices that still apply, after what the user has chosen since."""

from collections.abc import Iterator

from corrlib import Notice

from ..model.analysis import Analysis, first_weight
from ..model.dataset import Dataset
from ..model.rich_text import listing
from .source import Source


def current_notices(source: Source, analysis: Analysis) -> Iterator[Notice]:
    """A notice is known by the reader's options that would reverse it."""
    dataset, used = source.dataset, _columns_in_use(analysis)
    for notice in dataset.notices:
        options = {
            name: value for way in notice.alternatives for name, value in way.options.items()
        }
        if options.get("is_counts") and analysis.stability.reference is not None:
            continue
        if options.get("identifier") is False and dataset.identifier in used:
            continue
        if options.get("weight") is False and _is_weight_overruled(source, analysis):
            continue
        if options.keys() & {"drop_rows", "drop_columns"} and _is_left_out(notice, analysis):
            continue
        set_aside = _set_aside(dataset, options.get("active"))
        unused = [name for name in set_aside if name not in used]
        if unused == set_aside:
            yield notice
        elif unused:
            yield Notice(text=f"Set aside, and not analysed: {listing(unused)}.")


def _columns_in_use(analysis: Analysis) -> set[str | None]:
    crosstab, survey = analysis.table.crosstab, analysis.survey
    if crosstab and analysis.method == "table":
        return {crosstab.rows, crosstab.columns, crosstab.weight}
    return {survey.weight, *(name for name, v in survey.variables.items() if v.role != "ignored")}


def _is_weight_overruled(source: Source, analysis: Analysis) -> bool:
    """Whether the reader's weight has become a variable, or was applied and then taken off."""
    weight = source.dataset.weight
    if weight is None or weight == analysis.weight:
        return False
    applied = source.remember("first weight", lambda: [first_weight(source.dataset)], shared=False)
    return weight in _columns_in_use(analysis) or weight in applied


def _is_left_out(notice: Notice, analysis: Analysis) -> bool:
    """Whether the user has taken out the one row or column that the reader kept in doubt."""
    roles = {"Row": analysis.table.rows, "Column": analysis.table.columns}
    return any(
        notice.text.startswith(f"{noun} '{label}' ") and role in ("excluded", "supplementary")
        for noun, labels in roles.items()
        for label, role in labels.items()
    )


def _set_aside(dataset: Dataset, with_them: object) -> list[str]:
    names = with_them if isinstance(with_them, list | tuple) else ()
    return [name for name in names if name not in dataset.active]
