"""The sections with a line for each point."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from ..._core.labels import Positions
from ..._figures.subject import span
from ..content import Axis, Block, Style, Table, Text, table_of
from ..inputs import PointSet, ReportInputs


def _chosen(frame: pd.DataFrame, dims: Sequence[int], name: str) -> pd.DataFrame:
    return frame[[f"dim{dim}" for dim in dims]].set_axis([f"{name} {dim}" for dim in dims], axis=1)


def point_statistics(inputs: ReportInputs, each: PointSet) -> pd.DataFrame:
    points = each.points
    columns = {"Mass": points.mass, "Distance": points.distance}
    if each.active and inputs.dims:
        columns["Inertia"] = points.inertia
        columns["Share of inertia"] = points.inertia / inputs.solution.total_inertia
        columns["Contribution"] = points.contribution_to(inputs.plane)
    if inputs.dims:
        columns["Quality"] = points.quality(inputs.plane)
    if len(inputs.dims) > 2:
        columns[f"Quality in {len(inputs.dims)} dims"] = points.quality(inputs.dims)
    return pd.DataFrame(columns)


def statistics(inputs: ReportInputs) -> Iterator[Block]:
    text = "Mass is a point's share of the total. Distance is how far its profile is from the "
    text += "average one (the chi-square distance)."
    if inputs.dims:
        text += (
            " Inertia is mass times squared distance. Contribution is the point's share of the "
            f"inertia of the map ({span(inputs.plane)}), and quality is how well the map shows "
            "it, from 0 to 1."
        )
    if not all(each.active for each in inputs.sets):
        text += " Supplementary points have no inertia and make no contribution."
    if inputs.revised:
        text += " All are as computed, before any point was moved."
    yield Text(text)
    styles: dict[str, Style] = {"Inertia": "inertia", "Share of inertia": "share"}
    for each in inputs.sets:
        yield table_of(each.name, point_statistics(inputs, each), weight=each.weight, styles=styles)
    yield _every_point(inputs)


def _every_point(inputs: ReportInputs) -> Table:
    """The one table of a CSV file. It can be large, so it is made only when it is asked for."""
    every = range(1, inputs.solution.n_dims + 1)
    parts = "principal", "standard", "contribution", "cos2"

    def leading(each: PointSet) -> pd.DataFrame:
        drawn = _chosen(each.drawn, inputs.dims, "Revised map" if inputs.revised else "Map")
        frame = pd.concat([drawn, point_statistics(inputs, each)], axis=1)
        if inputs.evidence.clusters:
            frame["Cluster"] = inputs.evidence.clusters.get(each.id, np.nan)
        return frame

    def line(each: PointSet) -> pd.DataFrame:
        rest = (_chosen(getattr(each.points, part), every, part.title()) for part in parts)
        return pd.concat([leading(each), *rest], axis=1)

    def fetch(rows: Positions, columns: Positions) -> pd.DataFrame:
        frames = {each.singular.lower(): line(each) for each in inputs.sets}
        return pd.concat(frames, names=["Set", "Label"]).iloc[rows, columns]

    width = leading(inputs.sets[0]).shape[1] + len(parts) * len(every)
    return Table(
        name="Points",
        rows=Axis(pd.RangeIndex(sum(len(each.points) for each in inputs.sets))),
        columns=Axis(pd.RangeIndex(width)),
        fetch=fetch,
        note="Every point, as drawn on the map and on every dimension that was computed.",
        styles={"Inertia": "inertia", "Cluster": "count"},
        printed=False,
    )


def coordinates(inputs: ReportInputs) -> Iterator[Block]:
    if inputs.unmoved is None:
        return
    if inputs.revised:
        yield Text("As drawn on the revised map, and as computed before any point was moved.")
    else:
        beyond = f" It shows only {span(inputs.plane)}." if len(inputs.dims) > 2 else ""
        yield Text(f"In the scaling of the map.{beyond}")
    for each in inputs.sets:
        frames = [_chosen(each.drawn, inputs.dims, "Revised" if inputs.revised else "Dim")]
        if inputs.revised:
            unmoved = inputs.unmoved.sets[each.id]
            frames.append(_chosen(unmoved, inputs.dims, "Computed"))
        yield table_of(
            f"{each.singular} coordinates", pd.concat(frames, axis=1), weight=each.weight
        )


def contributions(inputs: ReportInputs) -> Iterator[Block]:
    if not inputs.dims:
        return
    yield Text(
        "A contribution is a point's share of a dimension's inertia: it tells which points make "
        "the axis. A squared cosine is a dimension's share of a point's inertia: it tells which "
        "axes show the point."
    )
    for each in inputs.sets:
        if each.active:
            shares = _chosen(each.points.contribution, inputs.dims, "Dim")
            yield table_of(f"{each.singular} contributions", shares, weight=each.weight)
        cosines = _chosen(each.points.cos2, inputs.dims, "Dim")
        yield table_of(f"{each.singular} squared cosines", cosines, weight=each.weight)
