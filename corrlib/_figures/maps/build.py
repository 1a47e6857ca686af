"""The map's chart and its caption."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from numbers import Real

import numpy as np

from ..._core.labels import Floats
from ..chart import Axis, Chart, Layer, padded
from ..methods_text import coordinates_in_words
from ..options import Options, chosen_clouds, refusal
from ..subject import Limits, Plan, Subject, span
from .groups import grouping_of
from .labelling import labels_layer, named_points, rules_of
from .marks import Marks, drawn_points
from .overlays import ellipses, joins, outlines
from .points import MapPoints

_MARGIN = 0.08


def map_plan(subject: Subject, options: Options) -> Plan:
    points = MapPoints(subject, options.stretch)
    clouds = chosen_clouds(options.sets, subject.clouds)
    rules, grouping = rules_of(options.labels, points), grouping_of(options.groups, points)
    marks = Marks(points, drawn_points(points, clouds, named_points(rules)), grouping, options)
    places, limits = points.places[marks.numbers], _checked(options.limits, len(subject.plane))
    in_view = np.ones(len(places), dtype=bool)
    if limits:
        for axis in range(len(subject.plane)):
            low, high = limits[2 * axis : 2 * axis + 2]
            in_view &= (low <= places[:, axis]) & (places[:, axis] <= high)
    labels, on_labels = labels_layer(marks, rules, in_view)
    overlays = joins(marks, subject), outlines(marks), ellipses(marks, subject)
    under = [layer for overlay in overlays for layer in overlay.layers]
    lines = [layer for layer in under if layer.kind == "line"]
    means, names = ([each for each in under if each.kind == kind] for kind in ("marks", "labels"))
    x, y = _axes(subject, places, lines, limits)
    chart = Chart(
        x=x,
        y=y,
        layers=[*lines, *marks.layers(), *means, *names, labels],
        equal=len(subject.plane) > 1 or subject.room is not None,
        key=marks.key(),
    )
    sentences = [
        *_opening(replace(subject, clouds=clouds), options),
        *marks.sentences(),
        *(sentence for overlay in overlays for sentence in overlay.sentences),
        *on_labels,
    ]
    if subject.revised and (on_labels or options.size_by or options.color_by or options.fade):
        sentences.append("The points' statistics are those before the moves.")
    if not in_view.all():
        sentences.append("The map is enlarged, and points beyond its frame are left out.")
    name = f"{'Revised map' if subject.revised else 'Map'} of {span(subject.plane)}"
    return Plan(chart, subject.map_name or name, " ".join(sentences), grouping.notices)


def _opening(subject: Subject, options: Options) -> list[str]:
    share = "" if subject.revised else f" ({subject.share:.1%} of the inertia)"
    sentences = [
        f"{subject.name}: {span(subject.plane)}{share}, with {coordinates_in_words(subject)}."
    ]
    if subject.revised:
        sentences.append(
            "This is a revised map: points were moved by hand, and the other set was fitted to "
            "them."
        )
    if subject.room is not None and options.limits is None and not options.stretch:
        sentences.append("Its frame has room for the other part too, so that the two compare.")
    if len(subject.plane) > 1:
        return [*sentences, "Both axes have the same scale."]
    if len({cloud.side for cloud in subject.clouds}) > 1:
        sentences.append("Each set has a line of its own, so only left and right count.")
    return sentences


def _axes(
    subject: Subject, places: Floats, lines: Sequence[Layer], limits: Limits | None
) -> tuple[Axis, Axis]:
    """Axes that have room for the points and their outlines, unless limits are given."""
    room = [places, *(np.column_stack([line.x, line.y]) for line in lines)]
    across, up = np.vstack(room if subject.room is None else [*room, subject.room]).T
    x_range = limits[:2] if limits else padded(across, _MARGIN)
    x = Axis(subject.axis_title(subject.plane[0]), x_range, grid=False)
    if len(subject.plane) > 1:
        y_range = limits[2:] if limits else padded(up, _MARGIN)
        return x, Axis(subject.axis_title(subject.plane[1]), y_range, grid=False)
    if subject.room is not None:
        return x, Axis("", padded(up, _MARGIN), ticks=())
    return x, Axis("", (float(up.min()) - 0.5, float(up.max()) + 0.5), ticks=())


def _checked(limits: object, axes: int) -> Limits | None:
    if limits is None:
        return None
    ends = list(limits) if isinstance(limits, Iterable) else []
    if len(ends) == 4 and all(isinstance(end, Real) and abs(float(end)) < 1e100 for end in ends):
        left, right, bottom, top = map(float, ends)
        if left < right and (bottom < top or axes == 1):
            return left, right, bottom, top
    raise refusal("limits", "(left, right, bottom, top), each pair in rising order", limits)
