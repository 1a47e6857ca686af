"""The sections on the stability of the map, and on clusters."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ..._core.labels import as_label
from ..content import Block, Style, Text, table_of
from ..inputs import ReportInputs
from ..summary.text import listed, name, say

_MOST_DIMS = 20
_MOST_NAMED = 30
_INERTIA_STYLES: dict[str, Style] = dict.fromkeys(
    ["Inertia", "Mean", "SD", "Chance, 95%", "Standard error", "Bootstrap SE"], "inertia"
)


def _by_dim(columns: dict[str, pd.Series]) -> pd.DataFrame:
    frame = pd.concat(columns, axis=1, join="inner").iloc[:_MOST_DIMS]
    return frame.set_axis([f"Dim {dim}" for dim in range(1, len(frame) + 1)])


def dimensions(inputs: ReportInputs, standard_errors: pd.Series | None = None) -> Iterator[Block]:
    eigenvalues = inputs.solution.eigenvalues
    boot, chance = inputs.evidence.bootstrap, inputs.evidence.random_tables
    if not inputs.dims or not inputs.is_counts:
        return
    inertias = {"Inertia": eigenvalues}
    if chance:
        band = chance.band()["high"]
        yield Text(
            f"Each inertia is set beside the value that 95% of {len(chance.eigenvalues):,} random "
            f"tables stay under. Leading dimensions shown to be real: {chance.real_dims}, of "
            f"{len(band)} tested."
        )
        inertias["Chance, 95%"] = band.reindex(chance.eigenvalues.columns)
    if boot:
        yield Text(
            f"Mean and SD are over {boot.replicates:,} bootstrap samples (seed {boot.seed})."
        )
        inertias |= {"Mean": boot.eigenvalues.mean(), "SD": boot.eigenvalues.std()}
    if len(inertias) > 1:
        yield table_of("Stability of the inertias", _by_dim(inertias), styles=_INERTIA_STYLES)
    errors = {} if standard_errors is None else {"Standard error": standard_errors}
    if boot:
        errors["Bootstrap SE"] = (boot.eigenvalues**0.5).std()
    if errors and (boot or inputs.reaches("normal")):
        note = "A value many times its standard error is no proof of a real dimension: chance "
        note += "gives that too."
        frame = _by_dim({"Singular value": eigenvalues**0.5} | errors)
        yield table_of("Singular values", frame, note=note, styles=_INERTIA_STYLES)


def replicates(inputs: ReportInputs) -> Iterator[Block]:
    boot = inputs.evidence.bootstrap
    if boot is None or inputs.view is None:
        return
    drawn = "Cases were drawn one by one."
    if boot._draws_lines:
        drawn = (
            "Whole rows were drawn to place the columns, and whole columns to place the rows. A "
            "point's spread is thus that over other samples of the other set."
        )
    yield Text(
        f"{drawn} Each sample's map was turned onto the map as computed. Empty is the number of "
        "samples in which a point had no counts, and so no place."
    )
    if boot.too_rare.any():
        names = listed((name(0, label) for _, label in boot._index[boot.too_rare]), _MOST_NAMED)
        opening = "Too rare, or in too few cells, for the spread to be trusted: "
        yield Text(str(say(opening, *names, ".")), warning=True)
    if boot._understates(inputs.view.scaling):
        yield Text("An axis is weak, so the spread may be too small in this scaling.", warning=True)
    frame = boot.moments(inputs.view.scaling)
    frame.columns = pd.Index([f"{what} {dim}" for dim in boot.dims for what in ("Mean", "SD")])
    frame["Empty"] = boot.empty
    for each in inputs.sets:
        part = frame[frame.index.get_level_values(0) == each.id]
        if len(part):
            yield table_of(
                f"{each.singular} bootstrap",
                part.set_axis(each.points.labels),
                weight=each.weight,
                styles={"Empty": "count"},
            )


def influence(inputs: ReportInputs) -> Iterator[Block]:
    if inputs.evidence.influence is None:
        return
    yield Text(
        "How many degrees the map's plane turns, and how its inertias change, when one row or "
        "column is left out. The last column names the dimension that a point makes on its own."
    )
    frame = inputs.evidence.influence.rename(
        columns=lambda key: key.replace("dim", "Change of Dim ").replace("_", " ")
    ).rename(columns={"angle": "Turn", "makes axis": "Makes Dim"})
    frame["Makes Dim"] = frame["Makes Dim"].replace(0, np.nan)
    styles: dict[str, Style] = {key: "share" for key in frame.columns if "Change" in key}
    for each in inputs.sets[:2]:
        part = frame[frame.index.get_level_values(0) == each.id].droplevel(0)
        weight = part["Turn"].to_numpy()
        yield table_of(
            f"{each.singular} influence",
            part,
            weight=weight,
            styles=styles | {"Makes Dim": "count"},
        )


def clusters(inputs: ReportInputs) -> Iterator[Block]:
    if any(each.id in inputs.evidence.clusters for each in inputs.sets):
        yield Text("Any points can be cut into clusters. That is no evidence of real groups.")
    for each in inputs.sets:
        if (membership := inputs.evidence.clusters.get(each.id)) is None:
            continue
        for number, members in membership.groupby(membership):
            names = ", ".join(as_label(label) for label in members.index[:30])
            more = f" and {len(members) - 30:,} more" if len(members) > 30 else ""
            yield Text(f"{each.singular} cluster {number}: {names}{more}.")
        frame = membership.to_frame("Cluster")
        weight = each.weight[each.points.labels.isin(frame.index)]
        yield table_of(f"{each.singular} clusters", frame, weight=weight, style="count")
