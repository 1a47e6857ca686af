"""Which points are labelled, and with what text. The layout finds room for the labels."""

from collections.abc import Iterable, Mapping
from numbers import Real
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._core.labels import Positions, is_whole
from ..chart import PointLayer
from ..options import Options, as_mapping, check_choice, refusal
from ..subject import Cloud, in_words, point_text
from ..theme import label_color
from .marks import Marks
from .points import SIDES, MapPoints

#: "all" stops here. No page has room for more.
MOST_LABELS = 300
_WORDS = "all", "above_average", "none"


class Rule(NamedTuple):
    """How the labels of some sets are chosen: by a word, by a count, or as these points."""

    clouds: list[Cloud]
    choice: str | int | Positions


def rules_of(given: object, points: MapPoints) -> list[Rule]:
    if not isinstance(given, Mapping):
        return [Rule(list(points.clouds), _choice(given, points))]
    ids = (*SIDES, *(cloud.id for cloud in points.clouds if cloud.id not in SIDES))
    for key in given:
        check_choice("A key of labels", key, ids)
    # A side's rule holds for its supplementary points too, unless they have their own.
    by_key: dict[str, list[Cloud]] = {}
    for cloud in points.clouds:
        by_key.setdefault(cloud.id if cloud.id in given else cloud.side, []).append(cloud)
    return [
        Rule(clouds, _choice(given.get(key, "all"), points, clouds[0].side))
        for key, clouds in by_key.items()
    ]


def _choice(given: object, points: MapPoints, side: str | None = None) -> str | int | Positions:
    if isinstance(given, str) and given in _WORDS:
        return given
    if isinstance(given, int | np.integer) and is_whole(given) and given >= 0:
        return int(given) or "none"
    if isinstance(given, str) or not isinstance(given, Iterable):
        allowed = '"all", "above_average", "none", a whole number or a list of points'
        raise refusal("labels", allowed, given)
    return points.find(given, "labels", side)


def named_points(rules: list[Rule]) -> Positions:
    lists = [rule.choice for rule in rules if isinstance(rule.choice, np.ndarray)]
    return np.concatenate([np.array([], dtype=np.intp), *lists])


def labels_layer(
    marks: Marks, rules: list[Rule], in_view: NDArray[np.bool_]
) -> tuple[PointLayer, list[str]]:
    """The labels, the most important first, and the caption's sentences on them."""
    points, chosen, sentences = marks.points, [], []
    for rule in rules:
        numbers, which = _chosen(marks, rule, in_view)
        chosen.append(numbers)
        if which:
            opening = f"Among the {rule.clouds[0].noun}, labels" if len(rules) > 1 else "Labels"
            sentences.append(f"{opening} are on {which}.")
    texts, offsets = _renamed(marks.options, points), _offsets(marks.options, points)
    wanted = np.unique(np.concatenate(chosen))
    numbers = points.ranked(wanted[[texts.get(number) != "" for number in wanted.tolist()]])
    if sentences and len(numbers) < len(wanted):
        sentences.append("Some of them are hidden.")
    at, labels = marks.at(numbers), points.labels(numbers)
    x, y = points.places[numbers].T
    layer = PointLayer(
        "labels",
        x,
        y,
        text=[texts.get(n) or point_text(label) for n, label in zip(numbers, labels, strict=True)],
        color=[*map(label_color, marks.color[at])],
        hollow=marks.hollow[at].tolist(),
        offsets=[offsets.get(number) for number in numbers.tolist()],
    )
    return layer, sentences


def _chosen(marks: Marks, rule: Rule, in_view: NDArray[np.bool_]) -> tuple[Positions, str]:
    """The points that a rule labels, and words for them unless they are all, none or a list."""
    points, choice = marks.points, rule.choice
    if isinstance(choice, np.ndarray):
        return marks.numbers[marks.at(choice)], ""
    in_sets = np.array([cloud in rule.clouds for cloud in points.clouds])[marks.owner]
    among = in_sets & ~marks.is_crowd
    if choice == "none":
        return marks.numbers[:0], ""
    seen = "" if in_view[among].all() else " in view"
    if choice == "all":
        if among.sum() <= MOST_LABELS:
            return marks.numbers[among], ""
        choice = MOST_LABELS
    active = points.ranked(marks.numbers[among & in_view & ~marks.hollow])
    extra = marks.numbers[among & in_view & marks.hollow]
    if isinstance(choice, int):
        kept = active[:choice]
        which = f"the {choice:,} points{seen} that contribute most to the map"
        which = f"the point{seen} that contributes most to the map" if choice == 1 else which
    else:
        average = 1 / np.diff(points.starts)[points.owner[active]]
        # Rounding must not lift one of several equal points above their average.
        kept = active[points.contribution[active] > average * (1 + 1e-9)]
        which = "the points that contribute more to the map than the average of their set"
    numbers = np.concatenate([kept, extra[:MOST_LABELS]])
    if len(kept) == len(active) and len(extra) <= MOST_LABELS:
        return numbers, ""
    first = f"first {MOST_LABELS} " if len(extra) > MOST_LABELS else ""
    parts = [which] if len(active) else []
    if len(extra):
        parts.append(f"the {first}hollow marks")
    return numbers, in_words(parts)


def _renamed(options: Options, points: MapPoints) -> dict[int, str]:
    given = as_mapping("rename", options.rename, "points to texts")
    for text in given.values():
        if not isinstance(text, str):
            raise refusal("A label in rename", "a text", text)
    return dict(zip(points.find(given, "rename").tolist(), given.values(), strict=True))


def _offsets(options: Options, points: MapPoints) -> dict[int, tuple[float, float]]:
    given, pairs = as_mapping("offsets", options.offsets, "points to (right, up)"), []
    for offset in given.values():
        pair = list(offset) if isinstance(offset, Iterable) else []
        if len(pair) != 2 or not all(isinstance(n, Real) and abs(float(n)) < 1e6 for n in pair):
            raise refusal("An offset", "two numbers, (right, up)", offset)
        pairs.append((float(pair[0]), float(pair[1])))
    return dict(zip(points.find(given, "offsets").tolist(), pairs, strict=True))
