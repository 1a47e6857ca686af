"""The reader's notices that still apply, after what the user has chosen since."""

from collections.abc import Iterator, Mapping

from corrlib import Notice

from ..model.analysis import Analysis, first_weight
from ..model.base import OTHER
from ..model.dataset import Dataset
from ..model.rich_text import listing
from ..model.row_variables import described_side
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
        about = _columns_concerned(dataset, notice)
        if about and all(_has_other_use(source, analysis, name) for name in about):
            continue
        # An ID, a weight or a supplementary variable has been given a use, not set aside.
        placed = {dataset.identifier, dataset.weight, *dataset.supplementary_columns}
        idle = [name for name in about if dataset.kind == "cases" and name not in placed]
        set_aside = _set_aside(dataset, options.get("active", idle))
        unused = [name for name in set_aside if name not in used]
        if unused == set_aside:
            yield notice
        elif unused:
            yield Notice(text=f"Set aside, and not analysed: {listing(unused)}.")


def offered_roles(notice: Notice) -> Iterator[tuple[str, str | int]]:
    """Each role that one of a notice's alternatives gives, with the column that gets it."""
    for way in notice.alternatives:
        yield from _pairs(way.options.get("roles"))


def _pairs(roles: object) -> list[tuple[str, str | int]]:
    listed = roles.items() if isinstance(roles, Mapping) else ()
    return [(role, column) for role, columns in listed for column in columns]


def _columns_concerned(dataset: Dataset, notice: Notice) -> list[str]:
    """An alternative also repeats the roles that the user gave, which the notice is not about."""
    given = set(_pairs(dataset.options.get("roles")))
    columns = [column for role, column in offered_roles(notice) if (role, column) not in given]
    names = (dataset.headers.get(at, "") if isinstance(at, int) else at for at in columns)
    return [name for name in dict.fromkeys(names) if name in dataset.frame.columns]


def _has_other_use(source: Source, analysis: Analysis, name: str) -> bool:
    """Whether the user has changed what the reader made of a column."""
    dataset = source.dataset
    first = "supplementary" if name in dataset.supplementary_columns else "active"
    if dataset.kind == "table":
        side = OTHER[described_side(analysis.table.edits)]
        return analysis.table.role(side, name) != first
    if name == dataset.weight:
        return _is_weight_overruled(source, analysis)
    if name in dataset.active or name in dataset.supplementary_columns:
        return analysis.survey.variable(name).role != first
    return name in _columns_in_use(analysis)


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
