"""What is drawn on the map under the points."""

import numpy as np

from corrlib._figures.chart import Layer, ellipse_outline
from corrlib._figures.maps.looks import MOST_ELLIPSES, hull
from corrlib._figures.theme import group_color

from ..model.drawing import compact
from ..studies import Study
from .styling import point_style


def overlays_of(study: Study) -> list[Layer]:
    """The layers under the points, in the map's units."""
    if not study.plane:
        return []
    if len(study.plane) == 1:
        return ellipses(study)
    return [*_joins(study), *_clusters(study), *_hulls(study), *study.overlays(), *ellipses(study)]


def _joins(study: Study) -> list[Layer]:
    x, y = compact(study.coords[:2])
    return [
        Layer("line", x[path], y[path], color=color, alpha=0.55, size=1.3)
        for path, color in study.paths()
    ]


def ellipses(study: Study, only: int | None = None) -> list[Layer]:
    """The 95% confidence ellipses, of all points or of one; on one axis, intervals."""
    bootstrap = study.stability.bootstrap
    if bootstrap is None:
        return []
    table = bootstrap.ellipses(study.analysis.scaling).assign(widening=bootstrap._widening())
    sets = table.index.get_level_values(0)
    shapes = {name: table.to_numpy()[sets == name] for name in sets.unique()}
    importance = np.nan_to_num(study.measure("contribution"), nan=np.inf)
    ranked = [n for n in np.argsort(-importance).tolist() if study.drawn.locate(n)[0].id in shapes]
    wanted = (
        ranked[:MOST_ELLIPSES] if only is None else [number for number in ranked if number == only]
    )
    colors, layers = point_style(study).color, []
    for number in wanted:
        group, position = study.drawn.locate(number)
        across, up, major, minor, angle, widening = shapes[group.id][position]
        stretch = study.stretch(group.side)
        x, y = compact(ellipse_outline(across, up, major, minor, angle) * stretch, 4)
        # A map that was stored without room for the widening keeps its framing.
        widening = 1 if study.analysis.stability.whole_ellipses else widening
        core = ellipse_outline(across, up, major / widening, minor / widening, angle) * stretch
        flat = len(study.plane) == 1
        layers.append(
            Layer(
                "line",
                x,
                y,
                color=colors[number],
                alpha=0.25 if flat else 0.6,
                size=6 if flat else 1,
                fill=0.06,
                room=compact(np.c_[core.min(axis=1), core.max(axis=1)].ravel(), 4),
                dash=group.supplementary and not flat,
                points=[[number]],
            )
        )
    return layers


def _clusters(study: Study) -> list[Layer]:
    """An outline and a number for each cluster, so that colour is not the only cue."""
    if study.clusters is None:
        return []
    places, layers = study.coords[:2].T, []
    for cluster, numbers in study.clusters.members(study.drawn).items():
        outline, color = compact(hull(places[numbers])), group_color(cluster - 1)
        layers.append(
            Layer("line", outline[:, 0], outline[:, 1], color=color, alpha=0.5, fill=0.07)
        )
        x, y = outline[np.argmax(outline[:, 1])]
        layers.append(Layer("texts", [x], [y], color=color, size=12, text=[f"Cluster {cluster}"]))
    return layers


def _hulls(study: Study) -> list[Layer]:
    """The outlines of the user's groups. That of a single set is hidden with it."""
    layers = []
    for group, numbers in study.point_groups:
        if group.hull and len(numbers) > 1:
            x, y = compact(hull(study.coords[:2].T[numbers])).T
            points = [numbers[:1]] if len(set(study.drawn.group_of[numbers])) == 1 else None
            layers.append(
                Layer("line", x, y, color=group.color, alpha=0.6, fill=0.07, points=points)
            )
    return layers
