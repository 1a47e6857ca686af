"""The user's labels and groups, as the panels show them."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from corrlib._figures.chart import Chart, Layer, Swatch

from ..model.base import SIDES, Choices
from ..model.figure_choices import PointGroup, mirrored
from ..studies import Study

_TOP_COUNTS = 5, 10, 20, 50
#: A longer key would leave a small panel no room. The map's legend has every group.
_MOST_IN_KEY = 6


def marking_of(study: Study) -> dict[str, Any]:
    """The scene's `marking`. Points go by their numbers."""
    edits, analysis, drawn = study.label_edits, study.analysis, study.drawn
    labelled = [
        n for group, span in drawn.spans() if group.labelled for n in range(span.start, span.stop)
    ]
    return {
        "passed_over": sorted(set(labelled) - set(study.label_candidates())),
        "top": analysis.display.labels if isinstance(analysis.display.labels, int) else None,
        "shown": [number for number, edit in edits.items() if edit.shown],
        "hidden": [number for number, edit in edits.items() if edit.shown is False],
        "offsets": {
            number: mirrored(edit.offset, analysis.mirror)
            for number, edit in edits.items()
            if edit.offset
        },
        "renamed": {number: drawn.labels[number] for number, edit in edits.items() if edit.text},
        "in_whole_words": study.labels_in_whole_words() if study.dims else {},
        "groups": [
            group.model_dump(exclude={"keys"})
            | {"points": numbers, "swatch": _swatch(study, group, numbers)}
            for group, numbers in study.point_groups
        ],
        "set_names": [
            {"side": side, "name": study.set_name(side), "usual": study.side_name(side)}
            for side in SIDES
        ],
    }


def label_choices(study: Study) -> Choices:
    """The lists that say which points are labelled."""
    chosen = study.analysis.display.labels
    counts = sorted({*_TOP_COUNTS, *([chosen] if isinstance(chosen, int) and chosen else [])})
    sides = dict.fromkeys(group.side for group in study.drawn.groups if group.labelled)
    return {
        "display.labels": [
            ("", "All that fit"),
            ("above_average", "Above average"),
            *((f"{count}", f"The top {count}") for count in counts),
            ("0", "Only those chosen"),
        ],
        "display.label_set": [("", "Both sets"), *((side, study.set_name(side)) for side in sides)],
    }


def _swatch(study: Study, group: PointGroup, numbers: Sequence[int]) -> Swatch:
    usual = {study.drawn.groups[at].glyph for at in np.unique(study.drawn.group_of[list(numbers)])}
    return Swatch(
        group.name, group.color, group.glyph or (usual.pop() if len(usual) == 1 else "bar")
    )


def with_groups(study: Study, chart: Chart) -> Chart:
    """A panel's chart with the groups' colours and shapes on its marks and bars, and their key."""
    homes = {number: group for group, numbers in study.point_groups for number in numbers}
    layers: list[Layer] = []
    kinds: dict[str, str] = {}
    for layer in chart.layers:
        points: Iterable[Iterable[int]] = () if layer.points is None or not homes else layer.points
        groups = [next((homes[n] for n in own if n in homes), None) for own in points]
        kinds |= {group.name: layer.kind for group in groups if group}
        layers.append(_painted(layer, groups) if any(groups) else layer)
    key = [
        Swatch(group.name, group.color, "bar")
        if kinds[group.name] == "bars"
        else _swatch(study, group, numbers)
        for group, numbers in study.point_groups
        if group.name in kinds
    ]
    return replace(
        chart, layers=layers, key=[*chart.key, *key] if len(key) <= _MOST_IN_KEY else chart.key
    )


def _painted(layer: Layer, groups: Sequence[PointGroup | None]) -> Layer:
    colors = [layer.color] * len(groups) if isinstance(layer.color, str) else layer.color
    glyphs = [layer.glyph] * len(groups) if isinstance(layer.glyph, str) else layer.glyph
    return replace(
        layer,
        color=[each.color if each else own for each, own in zip(groups, colors, strict=True)],
        glyph=[
            (each.glyph if each else None) or own for each, own in zip(groups, glyphs, strict=True)
        ],
        values={**(layer.values or {}), "Group": [each.name if each else "–" for each in groups]},
    )
