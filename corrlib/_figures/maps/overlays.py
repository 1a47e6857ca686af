"""What is drawn under the points: joins, groups' outlines and confidence ellipses."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ..._core.labels import Floats, quote
from ..._core.messages import DataError
from ..._stability.bootstrap import Bootstrap, ellipse_table
from ..chart import Layer, ellipse_outline
from ..options import as_points, check_choice, refusal
from ..subject import Subject, in_words, point_text, span
from ..theme import label_color
from .groups import Grouped, set_color
from .looks import MOST_ELLIPSES, NEUTRAL, hull
from .marks import Marks
from .points import SIDES

_MISSING = "(missing)"


class Overlay(NamedTuple):
    layers: list[Layer]
    sentences: list[str]


def joins(marks: Marks, subject: Subject) -> Overlay:
    """Lines through the rows or the columns, or through each of some variables' categories."""
    points, join = marks.points, marks.options.join
    paths: dict[str, tuple[np.ndarray, str]] = {}
    if points.variables and join is not None:
        names = [*map(str, as_points(join))]
        if unknown := [name for name in names if name not in points.variables]:
            raise DataError(f"join: the map has no variable called {quote(unknown)}.")
        for name in names:
            numbers = np.array(points.variables[name])
            own = dict(zip(points.labels(numbers), numbers.tolist(), strict=True))
            pairs = [(name, answer) for answer in subject.answers[name] if answer != _MISSING]
            at = marks.at([own[pair] for pair in pairs])
            colors = set(marks.color[at])
            paths[name] = at, colors.pop() if len(colors) == 1 else NEUTRAL
    else:
        check_choice("join", join, (None, *SIDES, "both"))
        for cloud, at in marks.sets():
            if cloud.active and join in (cloud.id, "both"):
                paths[cloud.noun] = at, set_color(cloud)
    paths = {name: path for name, path in paths.items() if len(path[0]) > 1}
    if not paths or len(points.plane) == 1:
        return Overlay([], [])
    layers = []
    for at, color in paths.values():
        x, y = points.places[marks.numbers[at]].T
        layers.append(Layer("line", x, y, color=color, alpha=0.55, size=1.3))
    if points.variables:
        return Overlay(layers, [f"Lines join the categories of {in_words([*paths])} in order."])
    return Overlay(layers, [f"Lines join the {in_words([*paths])} in the order of the table."])


def outlines(marks: Marks) -> Overlay:
    """Each group's hull or ellipse, with its name. They take in the members that are not drawn."""
    points, layers, kinds = marks.points, list[Layer](), set()
    for group in marks.grouping.groups:
        numbers = group.numbers[np.isin(points.owner[group.numbers], marks.owner)]
        if group.outline is None or not len(numbers) or len(points.plane) == 1:
            continue
        kinds.add(group.outline)
        places = points.places[numbers]
        if group.outline == "hull":
            x, y = hull(places).T
            layers.append(Layer("line", x, y, color=group.color, alpha=0.5, fill=0.07))
        else:
            layers += _concentration(group, places, points.measure("mass")[numbers])
            x, y = np.asarray(layers[-2].x), np.asarray(layers[-2].y)
        top, variable = int(np.argmax(y)), marks.grouping.variable
        name = f"{variable}: {group.name}" if variable else group.name
        color = label_color(group.color)
        layers.append(Layer("labels", [x[top]], [y[top]], text=[name], color=color))
    sentences = {
        "hull": "A polygon is the convex hull of its group.",
        "ellipse": "A large diamond is a group's mean, and the ellipse round it reaches two "
        "standard deviations: it shows the group's spread, and is no confidence region.",
    }
    return Overlay(layers, [text for kind, text in sentences.items() if kind in kinds])


def _concentration(group: Grouped, places: Floats, mass: Floats) -> list[Layer]:
    mean = np.average(places, axis=0, weights=mass)
    covariance = (places - mean).T * mass @ (places - mean) / mass.sum()
    shape = ellipse_table(mean[None], 2**2 * covariance[None], pd.RangeIndex(1)).iloc[0]
    x, y = ellipse_outline(*shape)
    return [
        Layer("line", x, y, color=group.color, size=1.5, fill=0.03),
        Layer("marks", mean[:1], mean[1:], color=group.color, size=5.5, glyph="diamond"),
    ]


def why_no_ellipses(bootstrap: Bootstrap, subject: Subject) -> str | None:
    """What keeps a bootstrap off this map, if anything does."""
    if subject.revised:
        return "A revised map has no ellipses, as the bootstrap knows nothing of the moves."
    if bootstrap.dims[:2] != subject.plane:
        return (
            f"The bootstrap is of {span(bootstrap.dims)}, and the map of {span(subject.plane)}. "
            f"Ellipses need fit.bootstrap(dims={list(subject.plane)})."
        )
    clouds = {cloud.id: cloud for cloud in subject.clouds}
    shapes = _shapes(bootstrap, subject)
    for key, labels in bootstrap._sets:
        width = len(subject.plane)
        if key in clouds and not (
            labels.equals(clouds[key].points.labels)
            and np.allclose(shapes[key][:, :width], clouds[key].places[:, :width], atol=1e-6)
        ):
            return "The bootstrap is of another fit, or of this one before a flip."
    return None


def _shapes(bootstrap: Bootstrap, subject: Subject) -> dict[str, Floats]:
    """Each set's ellipses, and in a last column whether each rests on too little."""
    scaling = subject.view.scaling if subject.view else "symmetric"
    table = bootstrap.ellipses(scaling).assign(rare=bootstrap.too_rare.to_numpy(float))
    sets = table.index.get_level_values(0)
    return {key: table.to_numpy()[sets == key] for key, _ in bootstrap._sets}


def ellipses(marks: Marks, subject: Subject) -> Overlay:
    """The 95% confidence ellipses; on one dimension, intervals."""
    points, bootstrap = marks.points, marks.options.bootstrap
    if bootstrap is None:
        return Overlay([], [])
    if not isinstance(bootstrap, Bootstrap):
        raise refusal("bootstrap", "a result of fit.bootstrap", bootstrap)
    if obstacle := why_no_ellipses(bootstrap, subject):
        raise DataError(obstacle)
    shapes, flat = _shapes(bootstrap, subject), len(points.plane) == 1
    having = marks.numbers[np.array([cloud.id in shapes for cloud in points.clouds])[marks.owner]]
    importance = np.nan_to_num(points.contribution[having], nan=np.inf)
    numbers = having[np.argsort(-importance, kind="stable")[:MOST_ELLIPSES]]
    layers, rare = [], []
    for number, at, label in zip(numbers, marks.at(numbers), points.labels(numbers), strict=True):
        cloud = points.cloud_of(number)
        *shape, is_rare = shapes[cloud.id][number - points.starts[points.owner[number]]]
        rare += [point_text(label)] if is_rare else []
        if not np.isfinite(shape).all():
            continue
        x, y = ellipse_outline(*shape) * points.stretch[cloud.side]
        color = marks.color[at]
        if flat:
            line = [points.places[number, 1]] * 2
            layers.append(Layer("line", [x.min(), x.max()], line, color=color, alpha=0.25, size=6))
        else:
            layers.append(
                Layer("line", x, y, color=color, alpha=0.6, fill=0.06, dash=not cloud.active)
            )
    if not layers:
        return Overlay([], [])
    kind = "Bars are 95% confidence intervals"
    kind = kind if flat else "Ellipses round single points are 95% confidence regions"
    text = f"{kind}, from {bootstrap.replicates:,} bootstrap samples"
    if len(numbers) < len(having):
        first = "the hollow marks first, then " if marks.hollow.any() else ""
        text += f"; {MOST_ELLIPSES} points have one: {first}those that contribute most"
    sentences = [f"{text}."]
    if rare:
        sentences.append(f"There is too little data to trust that of {quote(rare)}.")
    if subject.view and bootstrap._understates(subject.view.scaling):
        sentences.append("As an axis is weak, they may be too small in this scaling.")
    return Overlay(layers, sentences)
