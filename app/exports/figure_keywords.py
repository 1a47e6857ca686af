"""What is on the screen, as the keywords of `fit.figure`. Every export of the map starts here."""

from collections.abc import Iterable, Iterator
from typing import Any

import corrlib
from corrlib._figures.maps.looks import NEUTRAL
from corrlib._figures.theme import group_color

from ..model.base import OTHER, SIDES, Side
from ..model.figure_choices import LABEL_PIXELS
from ..model.state import View
from ..scene.scene import axes_key
from ..studies import Study
from ..studies.figure_parts import FigureParts

#: A point as `fit.figure` names it: (side, label), or a survey's (variable, category).
Point = tuple[str, str]


def style_keywords(study: Study) -> dict[str, Any]:
    """The choices of size and style that are not the default."""
    return study.analysis.figure.model_dump(exclude_defaults=True)


def figure_keywords(study: Study, view: View) -> dict[str, Any]:
    """The map as prepared, for `study.fit.figure(study.map, ...)`. The selection has no part."""
    display, parts = study.analysis.display, study.figure_parts()
    sets = [group.id for group in study.drawn.groups]
    shown = [each for each in sets if each not in view.hidden] or sets
    # A zoom holds only on the axes that it was made on.
    zooms = view.zooms if view.frame in ("", axes_key(study)) else ()
    view = view.but(zooms=zooms, hidden=tuple(each for each in sets if each not in shown))
    edits = {n: edit for n, edit in study.label_edits.items() if n not in parts.stand_ins}
    texts = {**parts.texts, **{number: edit.text for number, edit in edits.items() if edit.text}}
    texts |= {number: "" for number, edit in edits.items() if edit.shown is False}
    right, down = study.analysis.mirror
    keywords = {
        "names": names_of(study),
        "sets": shown,
        "limits": zooms and zooms[-1],
        "labels": _labels(study, view, parts),
        "rename": {_point(study, number): text for number, text in texts.items()},
        "offsets": {
            _point(study, number): (
                round(right * edit.offset[0] / LABEL_PIXELS, 3),
                round(-down * edit.offset[1] / LABEL_PIXELS, 3),
            )
            for number, edit in edits.items()
            if edit.offset
        },
        "groups": _named([*parts.groups.items(), *_clusters(study), *_own_groups(study, parts)]),
        "join": parts.join,
        "size_by": display.size,
        "color_by": display.color,
        "fade": display.fade,
        "stretch": {side: study.stretch(side) for side in SIDES if study.stretch(side) != 1},
        "bootstrap": study.stability.bootstrap,
    }
    return style_keywords(study) | {name: value for name, value in keywords.items() if value}


def names_of(study: Study) -> dict[str, str]:
    """The sets' names, where the user or the table gives them one."""
    own = study.analysis.marking.set_names
    return {
        side: study.set_name(side)
        for side in SIDES
        if own.get(side) or (study.offers("counts") and study.set_name(side) != side.capitalize())
    }


def _point(study: Study, number: int) -> Point:
    group, position = study.drawn.locate(number)
    return _as_point(group.side, group.points.labels[position])


def _as_point(side: Side, label: Any) -> Point:
    return label if isinstance(label, tuple) else (side, str(label))


def _labels(study: Study, view: View, parts: FigureParts) -> object:
    """The rule if corrlib's gives the same points, since the caption can then state it."""
    display = study.analysis.display
    # The page counts supplementary points among its top n, and corrlib labels them besides.
    has_extra = any(each.supplementary for each in study.drawn.groups if each.id not in view.hidden)
    counts_otherwise = has_extra and isinstance(display.labels, int)
    if counts_otherwise or any(edit.shown for edit in study.label_edits.values()):
        numbers = [n for n in study.labelled_points(view) if n not in parts.stand_ins]
        return [_point(study, number) for number in numbers] or "none"
    rule = "all" if display.labels is None else display.labels or "none"
    return (
        {display.label_set: rule, OTHER[display.label_set]: "none"} if display.label_set else rule
    )


def _clusters(study: Study) -> Iterator[tuple[str, corrlib.Group]]:
    if study.clusters is None:
        return
    # A group that is given a colour would keep it under the shading.
    is_shaded = study.analysis.display.color is not None
    for group in study.drawn.groups:
        if group.id == study.clusters.group:
            membership = study.clusters.membership
            for cluster in sorted(set(membership)):
                points = [
                    _as_point(group.side, label)
                    for label in membership.index[membership == cluster]
                ]
                color = None if is_shaded else group_color(cluster - 1)
                yield (
                    f"Cluster {cluster}",
                    corrlib.Group(points, color=color, shape="set", outline="hull"),
                )
        elif group.labelled and not is_shaded:
            points = [_as_point(group.side, label) for label in group.points.labels[group.shown]]
            # What is not clustered is grey, so that each colour means one thing.
            yield study.legend_name(group), corrlib.Group(points, color=NEUTRAL, shape="set")


def _own_groups(study: Study, parts: FigureParts) -> Iterator[tuple[str, corrlib.Group]]:
    for group, numbers in study.point_groups:
        points: list[Point] = []
        for number in numbers:
            points += parts.stand_ins.get(number, [_point(study, number)])
        if points:
            yield (
                group.name,
                corrlib.Group(
                    points,
                    color=group.color,
                    shape=group.glyph or "set",
                    outline="hull" if group.hull else None,
                ),
            )


def _named(groups: Iterable[tuple[str, corrlib.Group]]) -> dict[str, corrlib.Group]:
    """Groups that share a name stay apart."""
    named: dict[str, corrlib.Group] = {}
    for name, group in groups:
        unique, count = name, 1
        while unique in named:
            count += 1
            unique = f"{name} ({count})"
        named[unique] = group
    return named
