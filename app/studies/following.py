"""The marking follows its points when they are renamed, merged, transposed or split again.

A point's origins are the rows, columns or answers of the file that it is made of. Its successors
are the points of the next analysis that share one.
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from ..model.analysis import Analysis
from ..model.base import OTHER, SIDES, Side
from ..model.figure_choices import LabelEdit, Marking, PointGroup
from ..model.rich_text import listing
from ..model.survey_choices import whole_table
from ..model.table_choices import MISSING, Append, Merge, TableChoices, Transpose
from .drawn_points import key_of
from .study import Study
from .survey.answers import category_key, category_label, category_named
from .survey.base import SurveyBase
from .table.base import TableBase

#: A variable or a side of the file's table, the edges of its bins, and a label.
Origin = tuple[str, tuple[float, ...], str]


class Lineage(NamedTuple):
    """Where a study's sets and points come from."""

    sets: dict[Side, str]
    points: dict[str, set[Origin]]


def follow_marking(before: Study, after: Study) -> tuple[Analysis, str]:
    """The later analysis with the marking on its own points, and what could not follow."""
    followed, lost = marking_after(before, after)
    return followed, lost and f"This could not follow the change: {lost}. Undo brings it back."


def marking_after(before: Study, after: Study) -> tuple[Analysis, str]:
    """The same, with the losses as a bare list. The studies may be two readings of one file."""
    analysis, marking = after.analysis, after.analysis.marking
    if marking == Marking() and analysis.display.label_set is None:
        return analysis, ""
    old, new = _lineage(before), _lineage(after)
    heirs = _successors(old, new, marking.marked)
    if isinstance(before, SurveyBase) and not isinstance(after, SurveyBase):
        # A table has no respondents, and its rows may be spelt like them.
        heirs |= {key: [] for key in marking.marked if key.startswith(key_of("rows", ""))}
    labels, lost_labels = _labels(marking, heirs, _merged(old, new))
    groups, lost_members = _groups(marking, heirs)
    sides = {side: to for side in SIDES for to in SIDES if old.sets[side] == new.sets[to]}
    names = {sides[side]: name for side, name in marking.set_names.items() if side in sides}
    losses = {
        "what you did to the label of": list(map(_text_of, lost_labels)),
        "the group of": list(map(_text_of, lost_members)),
        "the name": [name for side, name in marking.set_names.items() if side not in sides],
    }
    lost = "; ".join(f"{what} {listing(which, 3)}" for what, which in losses.items() if which)
    label_set = analysis.display.label_set
    followed = analysis.but(
        marking=Marking(labels=labels, groups=groups, set_names=names),
        display=analysis.display.but(label_set=label_set and sides.get(label_set)),
    )
    return followed, lost


def _text_of(key: str) -> str:
    variable, category = category_named(key[2:])
    return category_label((variable, category)) if category else variable


def _successors(old: Lineage, new: Lineage, keys: Iterable[str]) -> dict[str, list[str]]:
    owners = {origin: key for key, origins in new.points.items() for origin in origins}
    in_use = {source for source, _, _ in owners}
    heirs = {}
    for key in keys:
        found = sorted({owners[origin] for origin in old.points.get(key, ()) if origin in owners})
        variable, category = category_named(key[2:])
        # A category's marking waits while its variable is not analysed.
        waits = key not in old.points or (category and variable not in in_use)
        heirs[key] = found or ([key] if waits else [])
    return heirs


def _merged(old: Lineage, new: Lineage) -> set[str]:
    """The new points that are made of several old ones."""
    owners = {origin: key for key, origins in old.points.items() for origin in origins}
    return {
        key
        for key, origins in new.points.items()
        if len({owners[origin] for origin in origins if origin in owners}) > 1
    }


def _labels(
    marking: Marking, heirs: dict[str, list[str]], merged: set[str]
) -> tuple[dict[str, LabelEdit], list[str]]:
    """A text names one point, so it does not pass to a sum or to a part. Nor does hiding."""
    labels: dict[str, LabelEdit] = {}
    lost = []
    for key, edit in marking.labels.items():
        kept = edit
        if len(heirs[key]) > 1 or merged.intersection(heirs[key]):
            kept = edit.but(text=None, shown=edit.shown or None)
        for heir in heirs[key] if kept != LabelEdit() else ():
            labels.setdefault(heir, kept)
        if not heirs[key] or any(labels.get(heir) != edit for heir in heirs[key]):
            lost.append(key)
    return labels, lost


def _groups(
    marking: Marking, heirs: dict[str, list[str]]
) -> tuple[tuple[PointGroup, ...], list[str]]:
    """A point that is made of members of different groups joins the first."""
    homes: dict[str, str] = {}
    lost = []
    for group in marking.groups:
        for key in group.keys:
            joined = [homes.setdefault(heir, group.name) for heir in heirs[key]]
            if group.name not in joined:
                lost.append(key)
    members = defaultdict(list)
    for key, name in homes.items():
        members[name].append(key)
    groups = (each.but(keys=members[each.name]) for each in marking.groups if members[each.name])
    return tuple(groups), lost


def _lineage(study: Study) -> Lineage:
    if isinstance(study, TableBase):
        return _table_lineage(study)
    points = {}
    if isinstance(study, SurveyBase):
        points = {
            category_key((name, label)): _answers(study.analysis, name, label)
            for name in study.cases.select_dtypes("category").columns
            for label in [*study.cases[name].cat.categories, MISSING]
        }
    return Lineage({side: f"{study.analysis.method} {side}" for side in SIDES}, points)


def _answers(analysis: Analysis, name: str, label: str) -> set[Origin]:
    """The answers, under their first names, that a category stands for."""
    variable = analysis.survey.variable(name)
    firsts = [
        first for first in (label, *variable.names) if variable.names.get(first, first) == label
    ]
    return {(name, variable.edges, first) for first in firsts}


def _table_lineage(study: TableBase) -> Lineage:
    analysis, crosstab = study.analysis, study.analysis.table.crosstab
    sets: dict[Side, str] = {side: getattr(crosstab, side, side) for side in SIDES}
    unedited = whole_table(study.dataset, TableChoices(crosstab=crosstab), analysis.survey)
    lines = {
        side: {label: _answers(analysis, sets[side], label) for label in labels}
        for side, labels in zip(SIDES, unedited.axes, strict=True)
    }
    for edit in analysis.table.edits:
        if isinstance(edit, Transpose):
            sets = {side: sets[OTHER[side]] for side in SIDES}
            lines = {side: lines[OTHER[side]] for side in SIDES}
        elif isinstance(edit, Merge):
            parts = [lines[edit.side].pop(label, set()) for label in edit.labels]
            lines[edit.side][edit.name] = set().union(*parts)
        elif isinstance(edit, Append):
            added = f"added to {sets[edit.side]}"
            lines[edit.side] |= {label: {(added, (), label)} for label in edit.labels}
    points = {key_of(side, label): own for side in SIDES for label, own in lines[side].items()}
    return Lineage(sets, points)
