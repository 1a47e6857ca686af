"""The report's tables with a line for each respondent. They are made only when asked for."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ..._core.labels import Positions
from ..._core.points import Points
from ..._report.content import Axis, Block, Table
from ..._report.inputs import ReportInputs
from .data.burt import category_names
from .data.sample import Sample
from .data.tally import Tally
from .solution import Solution

#: This many leading dimensions are exported, besides those of the map.
_LEADING_DIMS = 5


def _lines(inputs: ReportInputs, side: str, points: Points) -> pd.DataFrame:
    view, columns = inputs.view, {}
    if view is not None:
        name = "Revised map" if view.revised else "Map"
        drawn = view.sets[side].to_numpy().T
        columns = {f"{name} {dim}": values for dim, values in zip(view.dims, drawn, strict=True)}
    columns |= {"Mass": points.mass.to_numpy(), "Distance": points.distance.to_numpy()}
    if view is not None:
        columns["Contribution"] = points.contribution_to(inputs.plane).to_numpy()
        columns["Quality"] = points.quality(inputs.plane).to_numpy()
    if inputs.evidence.clusters:
        cut = inputs.evidence.clusters.get(side)
        columns["Cluster"] = np.full(len(points), np.nan) if cut is None else cut.to_numpy()
    principal = points.principal.to_numpy()
    columns |= {f"Principal {dim}": principal[:, dim - 1] for dim in _dims(inputs)}
    labels = category_names(points.labels) if side.endswith("columns") else points.labels
    return pd.DataFrame(columns, index=labels)


def _dims(inputs: ReportInputs) -> list[int]:
    return sorted({*range(1, min(_LEADING_DIMS, inputs.solution.n_dims) + 1), *inputs.dims})


def _respondents(
    inputs: ReportInputs, solution: Solution, sample: Sample | Tally, side: str
) -> pd.DataFrame:
    active = side == "rows"
    people = sample.active if active else sample.supplementary
    solution = solution.truncated(max(_dims(inputs), default=1))
    return _lines(inputs, side, solution.individuals(people, people.labels, active=active))


def tables(inputs: ReportInputs, solution: Solution, sample: Sample | Tally) -> Iterator[Block]:
    counts = {
        "rows": 0 if isinstance(sample, Tally) else sample.count,
        "supplementary_rows": len(sample.supplementary),
    }
    kinds = {"rows": "respondent", "supplementary_rows": "supplementary respondent"}
    kinds = {side: kind for side, kind in kinds.items() if counts[side]}
    categories = {
        each.singular.lower(): _lines(inputs, each.id, each.points) for each in inputs.sets
    }
    heads = Axis(categories["category"].columns)

    def of_side(side: str) -> Table:
        def fetch(rows: Positions, columns: Positions) -> pd.DataFrame:
            frame = _respondents(inputs, solution, sample, side)
            return frame.rename_axis(str(frame.index.name or "ID")).iloc[rows, columns]

        return Table(
            name=f"{kinds[side].capitalize()}s",
            rows=Axis(pd.RangeIndex(counts[side])),
            columns=heads,
            fetch=fetch,
            note="Each respondent, as drawn on the map and in principal coordinates.",
            styles={"Mass": "inertia", "Contribution": "inertia", "Cluster": "count"},
            printed=False,
        )

    def everything(rows: Positions, columns: Positions) -> pd.DataFrame:
        frames = categories | {
            kind: _respondents(inputs, solution, sample, side) for side, kind in kinds.items()
        }
        return pd.concat(frames, names=["Set", "Label"]).iloc[rows, columns]

    yield from map(of_side, kinds)
    yield Table(
        name="Points",
        rows=Axis(pd.RangeIndex(sum(counts.values()) + sum(map(len, categories.values())))),
        columns=heads,
        fetch=everything,
        printed=False,
        in_workbook=False,
    )
