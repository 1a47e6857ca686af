"""The user's groups of points: their members, and a colour and a shape for each."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..._core.labels import Positions, as_label, quote
from ..._core.messages import DataError
from ..chart import Glyph
from ..options import Group, Groups, as_mapping, as_points, refusal
from ..subject import Cloud, counted
from ..theme import COLUMN_COLOR, ROW_COLOR, group_color
from .looks import GROUP_SHAPES, RESPONDENT_COLOR
from .points import MapPoints

MOST_GROUPS = 48
_COLORS = tuple(dict.fromkeys(map(group_color, range(MOST_GROUPS))))


class Grouped(NamedTuple):
    """A group as it is drawn. A `glyph` of None leaves each point that of its set."""

    name: str
    numbers: Positions
    color: str
    glyph: Glyph | None
    outline: str | None
    #: A colour that the user chose stays under `color_by`.
    has_own_color: bool


class Grouping(NamedTuple):
    groups: Sequence[Grouped] = ()
    #: The name of the Series whose values name the groups.
    variable: str | None = None
    #: The points of the sets that a Series describes, for which it has no value.
    lacking: Positions = np.array([], dtype=np.intp)
    notices: tuple[str, ...] = ()


def set_color(cloud: Cloud) -> str:
    if cloud.is_crowd:
        return RESPONDENT_COLOR
    return ROW_COLOR if cloud.side == "rows" else COLUMN_COLOR


def set_glyph(cloud: Cloud) -> Glyph:
    return "circle" if cloud.side == "rows" else "triangle"


def grouping_of(given: Groups | None, points: MapPoints) -> Grouping:
    if isinstance(given, pd.Series):
        return _from_series(given, points)
    members = []
    for name, each in as_mapping("groups", given, "names to points, or a Series").items():
        group = each if isinstance(each, Group) else Group(as_points(each))
        numbers = np.unique(points.find(group.points, f"groups[{name!r}]"))
        members.append((as_label(name), numbers, group))
    return Grouping(_with_looks(members, points))


def _from_series(values: pd.Series, points: MapPoints) -> Grouping:
    numbers = points.match(values.index)
    known = numbers >= 0
    if len(repeated := values.index[known & pd.Index(numbers).duplicated()]):
        raise DataError(f"groups has more than one value for {quote(repeated.unique())}.")
    if not known.any():
        raise DataError(
            "groups is matched by the labels of its index, and the map has no point called "
            f"{quote(values.index)}."
        )
    notices = []
    if not known.all():
        notices.append(f"groups has values for {quote(values.index[~known])}, not on the map.")
    numbers, answers = numbers[known], pd.Categorical(values[known]).remove_unused_categories()
    described = np.flatnonzero(np.isin(points.owner, points.owner[numbers]))
    is_crowd = all(points.clouds[at].is_crowd for at in np.unique(points.owner[numbers]))
    look = Group((), outline="ellipse" if is_crowd else None)
    _check_count(len(answers.categories))
    members = [
        (_name(value), numbers[answers.codes == code], look)
        for code, value in enumerate(answers.categories)
    ]
    return Grouping(
        _with_looks(members, points),
        None if values.name is None else as_label(values.name),
        described[~np.isin(described, numbers[answers.codes >= 0])],
        tuple(notices),
    )


def _name(value: object) -> str:
    """Integer codes read the same whether or not a gap made them floating point."""
    return str(int(value)) if isinstance(value, float) and value.is_integer() else as_label(value)


def _check_count(count: int) -> None:
    if count > MOST_GROUPS:
        raise DataError(
            f"groups makes {counted(count, 'group')}, and at most {MOST_GROUPS} can be told "
            "apart. Pool some, or bin a measurement with corrlib.cut."
        )


def _with_looks(members: list[tuple[str, Positions, Group]], points: MapPoints) -> list[Grouped]:
    """Groups without a colour or a shape get one that no group and no ungrouped point has."""
    _check_count(len(members))
    free = np.ones(len(points), dtype=bool)
    for _, numbers, _ in members:
        free[numbers] = False
    others = [cloud for cloud, span in points.spans() if free[span].any()]
    given = [None if group.color is None else _checked(group.color) for *_, group in members]
    taken = {*given, *(set_color(cloud) for cloud in others if not cloud.has_variables)}
    colors = [color for color in _COLORS if color not in taken] or _COLORS
    used = {*(group.shape for *_, group in members), *map(set_glyph, others)}
    shapes = [shape for shape in GROUP_SHAPES if shape not in used] or GROUP_SHAPES
    groups = []
    for at, (name, numbers, group) in enumerate(members):
        color = given[at] or colors[given[:at].count(None) % len(colors)]
        # Each round of the colours starts on another shape, so that no two groups look alike.
        turn = sum(earlier.shape is None for *_, earlier in members[:at])
        turn += turn // int(np.lcm(len(colors), len(shapes)))
        shape = group.shape or shapes[turn % len(shapes)]
        glyph = None if shape == "set" else shape
        groups.append(Grouped(name, numbers, color, glyph, group.outline, given[at] is not None))
    return groups


def _checked(color: object) -> str:
    from matplotlib.colors import is_color_like, to_hex  # slow to import

    if not isinstance(color, str) or color.lower() == "none" or not is_color_like(color):
        raise refusal("A group's color", 'like "#009e73", or a name such as "teal"', color)
    return to_hex(color)
