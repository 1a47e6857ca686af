"""Actions on the map's labels, the user's groups and the sets' names."""

from collections.abc import Iterable, Mapping
from typing import Any, Literal

from pydantic import Field

from corrlib._figures.chart import Glyph

from ..model.analysis import Analysis
from ..model.base import Label, Labels, Number, Side
from ..model.figure_choices import (
    MOST_EDITED_LABELS,
    MOST_POINT_GROUPS,
    Color,
    PointGroup,
    Words,
    mirrored,
)
from ..model.refusal import Refusal
from ..studies import Study
from .base import Action


def _numbers(study: Study, keys: Iterable[str]) -> dict[str, int]:
    wanted = list(dict.fromkeys(keys))
    numbers = study.drawn.numbers(wanted)
    if len(numbers) < len(wanted):
        raise Refusal("One of these points is no longer on the map. Select them again.")
    return dict(zip(wanted, numbers, strict=True))


def _with_labels(analysis: Analysis, changes: Mapping[str, Mapping[str, Any]]) -> Analysis:
    if len(analysis.marking.labels.keys() | changes.keys()) > MOST_EDITED_LABELS:
        raise Refusal(f"Up to {MOST_EDITED_LABELS:,} labels can be changed. Select fewer points.")
    return analysis.but(marking=analysis.marking.with_labels(changes))


def _kept_in_sight(study: Study, changes: Mapping[str, dict[str, Any]]) -> Analysis:
    """A label that showed only while its point was selected stays, once it has been worked on."""
    labelled = set(study.labelled_points())
    for key, number in _numbers(study, changes).items():
        if number not in labelled:
            changes[key]["shown"] = True
    return _with_labels(study.analysis, changes)


class PlaceLabels(Action):
    """Put labels' centres so many pixels right of and below their points, as the map is shown."""

    type: Literal["place_labels"]
    offsets: dict[Label, tuple[Number, Number]] = Field(max_length=MOST_EDITED_LABELS)

    def apply(self, study: Study) -> Analysis:
        mirror = study.analysis.mirror
        changes = {key: {"offset": mirrored(at, mirror)} for key, at in self.offsets.items()}
        return _kept_in_sight(study, changes)


class RenameLabel(Action):
    """Write another text beside a point. An empty one brings back the data's own."""

    type: Literal["rename_label"]
    key: Label
    text: Words

    def apply(self, study: Study) -> Analysis:
        text = self.text.strip()
        if text in ("", study.drawn.labels[_numbers(study, [self.key])[self.key]]):
            return _with_labels(study.analysis, {self.key: {"text": None}})
        return _kept_in_sight(study, {self.key: {"text": text}})


class ShowLabels(Action):
    """Show or hide some points' labels, or show them and no others."""

    type: Literal["show_labels"]
    keys: Labels
    how: Literal["show", "hide", "only"]

    def apply(self, study: Study) -> Analysis:
        analysis = study.analysis
        changes = {key: {"shown": self.how != "hide"} for key in _numbers(study, self.keys)}
        if self.how == "only":
            display = analysis.display.but(labels=0, label_set=None)
            analysis = analysis.but(display=display, marking=analysis.marking.without_shown(True))
        return _with_labels(analysis, changes)


class ResetLabels(Action):
    """Put all dragged labels back, or bring back all hidden ones."""

    type: Literal["reset_labels"]
    which: Literal["dragged", "hidden"]

    def apply(self, study: Study) -> Analysis:
        marking = study.analysis.marking
        if self.which == "hidden":
            return study.analysis.but(marking=marking.without_shown(False))
        return _with_labels(study.analysis, {key: {"offset": None} for key in marking.labels})


def _with_groups(study: Study, groups: Iterable[PointGroup]) -> Analysis:
    kept = [group for group in groups if group.keys]
    if len(kept) > MOST_POINT_GROUPS:
        raise Refusal(f"There can be up to {MOST_POINT_GROUPS} groups. Remove one first.")
    return study.analysis.but(marking=study.analysis.marking.but(groups=kept))


def _groups_without(study: Study, keys: Iterable[str]) -> list[PointGroup]:
    leaving = set(keys)
    return [
        group.but(keys=[key for key in group.keys if key not in leaving])
        for group in study.analysis.marking.groups
    ]


def _place_of(study: Study, name: str) -> int:
    names = [group.name for group in study.analysis.marking.groups]
    if name not in names:
        raise Refusal(f"There is no group called “{name}”.")
    return names.index(name)


def _joining_remark(study: Study, keys: Labels, name: str) -> str:
    joining, remarks = set(keys), []
    for group in study.analysis.marking.groups:
        if group.name != name and (count := len(joining.intersection(group.keys))):
            gone = ", which is empty and was removed" if count == len(group.keys) else ""
            points = "1 point" if count == 1 else f"{count:,} points"
            remarks.append(f"{points} left “{group.name}”{gone}.")
    sets = [study.drawn.groups[at] for at in set(study.drawn.group_of[study.drawn.numbers(keys)])]
    if any(len(each.shown) < len(each.points) for each in sets):
        remarks.append("Only points that are drawn join a group.")
    return " ".join(remarks)


class GroupLook(Action):
    """A group's name and look."""

    name: Words
    color: Color
    glyph: Glyph | None = None
    hull: bool = False

    def group_of(self, keys: Iterable[str], others: Iterable[PointGroup]) -> PointGroup:
        name = self.name.strip()
        if not name:
            raise Refusal("A group needs a name.")
        if any(group.name == name and group.keys for group in others):
            raise Refusal(f"There is already a group called “{name}”. Use another name.")
        return PointGroup(
            name=name, keys=tuple(keys), color=self.color, glyph=self.glyph, hull=self.hull
        )


class MakeGroup(GroupLook):
    """Make a group of points, which leave any that they were in."""

    type: Literal["make_group"]
    keys: Labels = Field(min_length=1)

    def apply(self, study: Study) -> Analysis:
        others = _groups_without(study, self.keys)
        return _with_groups(study, [*others, self.group_of(_numbers(study, self.keys), others)])

    def remark(self, study: Study) -> str:
        return _joining_remark(study, self.keys, self.name.strip())


class EditGroup(GroupLook):
    """Give a group another name or look."""

    type: Literal["edit_group"]
    group: Words

    def apply(self, study: Study) -> Analysis:
        groups, at = list(study.analysis.marking.groups), _place_of(study, self.group)
        keys = groups.pop(at).keys
        groups.insert(at, self.group_of(keys, groups))
        return _with_groups(study, groups)


class JoinGroup(Action):
    """Add points to a group, or with no group take them out of theirs."""

    type: Literal["join_group"]
    keys: Labels
    group: Words | None

    def apply(self, study: Study) -> Analysis:
        groups = _groups_without(study, self.keys)
        if self.group is not None:
            at = _place_of(study, self.group)
            groups[at] = groups[at].but(keys=(*groups[at].keys, *_numbers(study, self.keys)))
        return _with_groups(study, groups)

    def remark(self, study: Study) -> str:
        return _joining_remark(study, self.keys, self.group or "")


class RemoveGroup(Action):
    """Give a group's points their usual look again."""

    type: Literal["remove_group"]
    group: Words

    def apply(self, study: Study) -> Analysis:
        groups = list(study.analysis.marking.groups)
        del groups[_place_of(study, self.group)]
        return _with_groups(study, groups)


class NameSets(Action):
    """Name the two sets. An empty name brings back the usual one."""

    type: Literal["name_sets"]
    names: dict[Side, Words]

    def apply(self, study: Study) -> Analysis:
        marking = study.analysis.marking
        names = {side: name.strip() for side, name in (marking.set_names | self.names).items()}
        own = {
            side: name for side, name in names.items() if name not in ("", study.side_name(side))
        }
        return study.analysis.but(marking=marking.but(set_names=own))
