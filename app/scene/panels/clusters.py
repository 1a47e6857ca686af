"""The dendrogram, which a click cuts."""

import numpy as np
from scipy.cluster import hierarchy

from corrlib._figures.chart import Axis, Chart, Layer
from corrlib._figures.theme import INK, SLATE, group_color

from ...model.analysis import MOST_CLUSTERS
from ...model.controls import choice, element
from ...model.drawing import Message
from ...studies import Study
from .panel import Panel

_MOST_LEAVES = 30


def figure(study: Study) -> Chart | Message:
    """Ward's tree, with the inertia lost by each merge as its height."""
    if study.analysis.clusters.side is None:
        return Message("Choose what to cluster, and points with similar profiles are grouped.")
    clustering = study.clusters
    if clustering is None:
        if not study.map.revised:
            return Message("There are too few points to cluster.")
        return Message("Clusters describe the computed map. Reset your moves to see them.")
    linkage, size = clustering.tree.linkage, len(clustering.tree.labels)
    drawn = hierarchy.dendrogram(linkage, _MOST_LEAVES, "lastp", no_plot=True)
    nodes = hierarchy.to_tree(linkage, rd=True)[1]
    leaves = [nodes[node].pre_order() for node in drawn["leaves"] or ()]
    numbers, clusters = clustering.numbers(study.drawn), clustering.membership.to_numpy()
    points = [[int(number) for number in numbers[leaf] if number >= 0] for leaf in leaves]
    names = [
        study.point_labels[own[0]] if len(leaf) == 1 and own else f"{len(leaf):,} points"
        for leaf, own in zip(leaves, points, strict=True)
    ]
    # SciPy puts the leaves at 5, 15, 25 and so on.
    x, width = 5 + 10 * np.arange(len(leaves)), 10 * len(leaves)
    links = [
        np.column_stack([drawn[name], np.full(len(drawn[name]), np.nan)]).ravel()
        for name in ("icoord", "dcoord")
    ]
    heights = np.r_[0, linkage[:, 2]][::-1]
    top = heights[0] or 1
    counts = np.arange(2, min(size, MOST_CLUSTERS) + 1)
    cut = (heights[clustering.count - 2] + heights[clustering.count - 1]) / 2
    layers = [
        Layer("line", links[0], links[1], color=SLATE),
        Layer("line", [0, width], [cut, cut], color=INK, dash=True, size=1.3),
        Layer(
            "bars",
            0 * counts,
            heights[counts - 2],
            0 * counts + width,
            heights[counts - 1],
            alpha=0,
            text=[f"Cut into {count} clusters" for count in counts],
            actions=[{"type": "set", "path": "clusters.count", "value": int(n)} for n in counts],
        ),
        Layer(
            "marks",
            x,
            0 * x,
            color=[group_color(clusters[leaf[0]] - 1) for leaf in leaves],
            size=3.6,
            points=points,
            values={"Cluster": [str(clusters[leaf[0]]) for leaf in leaves]},
        ),
    ]
    return Chart(
        x=Axis("", (0, width), list(zip(x.tolist(), names, strict=True)), grid=False),
        y=Axis("", (-0.1 * top, 1.05 * top), [], grid=False),
        layers=layers,
    )


_COUNTS = {"": "Suggested", **{str(count): str(count) for count in range(2, MOST_CLUSTERS + 1)}}

PANEL = Panel(
    name="clusters",
    title="Clusters",
    help="Points join from the bottom up, the most alike on the chosen dimensions first (Ward's "
    "method, weighted by mass): click at a height to cut the tree there. Any points can be cut so, "
    "which is no proof that they fall into groups.",
    slot="tabs",
    figure=figure,
    above=[
        element(
            "div",
            [
                choice("Cluster", "clusters.side"),
                choice("Groups", "clusters.count", _COUNTS, when="clustered"),
            ],
            className="settings",
        )
    ],
)
