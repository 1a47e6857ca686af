"""The report's tables with a line for each respondent. They are made only when asked for."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ..._core.labels import Positions
from ..._core.points import Points
from ..._report.content import Axis, Block, Table
from .data.tally import Tally
from .report_inputs import SurveySubject, flat

#: Beside the map's dimensions, the first so many are exported.
_LEADING = 5


def _lines(subject: SurveySubject, side: str, points: Points) -> pd.DataFrame:
    view, columns = subject.view, {}
    if view is not None:
        name = "Revised map" if view.revised else "Map"
        drawn = getattr(view, side).to_numpy().T
        columns = {f"{name} {dim}": values for dim, values in zip(view.dims, drawn, strict=True)}
    columns |= {"Mass": points.mass.to_numpy(), "Distance": points.distance.to_numpy()}
    if view is not None:
        columns["Contribution"] = points.contribution_to(subject.plane).to_numpy()
        columns["Quality"] = points.quality(subject.plane).to_numpy()
    if subject.evidence.clusters:
        cut = subject.evidence.clusters.get(side)
        columns["Cluster"] = np.full(len(points), np.nan) if cut is None else cut.to_numpy()
    principal = points.principal.to_numpy()
    columns |= {f"Principal {dim}": principal[:, dim - 1] for dim in _dims(subject)}
    labels = flat(points.labels) if side.endswith("columns") else points.labels
    return pd.DataFrame(columns, index=labels)


def _dims(subject: SurveySubject) -> list[int]:
    return sorted({*range(1, min(_LEADING, subject.survey.n_dims) + 1), *subject.dims})


def _respondents(subject: SurveySubject, side: str) -> pd.DataFrame:
    fit = subject.survey.truncated(max(_dims(subject), default=1))
    return _lines(
        subject, side, fit.individuals if side == "rows" else fit.supplementary_individuals
    )


def tables(subject: SurveySubject) -> Iterator[Block]:
    sample = subject.survey._sample
    counts = {
        "rows": 0 if isinstance(sample, Tally) else sample.count,
        "supplementary_rows": len(sample.supplementary),
    }
    kinds = {"rows": "respondent", "supplementary_rows": "supplementary respondent"}
    kinds = {side: kind for side, kind in kinds.items() if counts[side]}
    categories = {each.kind.lower(): _lines(subject, each.id, each.points) for each in subject.sets}
    heads = Axis(categories["category"].columns)

    def of_side(side: str) -> Table:
        def fetch(rows: Positions, columns: Positions) -> pd.DataFrame:
            frame = _respondents(subject, side)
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
        frames = categories | {kind: _respondents(subject, side) for side, kind in kinds.items()}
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
