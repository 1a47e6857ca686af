"""One page of a table, or of the respondents. Its shape is in assets/js/data/types.d.ts."""

from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
import pandas as pd
from pydantic import NonNegativeInt

import corrlib
from corrlib._figures.figure import Floats

from ..model.base import SIDES, Labels, Side, Value
from ..model.refusal import Refusal
from ..model.table_choices import Counts
from ..studies import Study, TableStudy
from ..studies.drawn_points import Positions, labels_in

PAGE: dict[Side, int] = {"rows": 200, "columns": 50}

Shown = Literal[
    "counts", "row_profiles", "column_profiles", "expected", "standardised_residuals", "respondents"
]


class Wish(Value):
    """What the user asked to see."""

    shown: Shown = "counts"
    #: A dimension, or 0 for the order of the file.
    order: NonNegativeInt = 0
    pages: dict[Side, NonNegativeInt] = {}
    #: Keys of points. If none of a side is on the page asked for, turn to the first.
    reveal: Labels = ()


@dataclass(frozen=True, kw_only=True)
class Edge:
    """The rows, or the columns, of a page."""

    labels: list[str]
    #: Why each is not analysed; "" if it is.
    roles: list[str]
    name: str
    page: int
    per_page: int
    count: int


@dataclass(frozen=True, kw_only=True)
class Sheet:
    """A page. The margins are those of all the analysed cells, on this page or not."""

    shown: Shown
    rows: Edge
    columns: Edge
    values: Any
    order: int = 0
    dims: int = 0
    margins: dict[str, Any] = field(default_factory=dict)
    subset: bool = False


def sheet_of(study: Study, wish: Wish) -> Sheet:
    """The page that was asked for, or the nearest that there is."""
    cases = study.dataset.kind == "cases"
    if isinstance(study, TableStudy) and not (cases and wish.shown == "respondents"):
        return _table(study, wish.but(shown="counts") if wish.shown == "respondents" else wish)
    if not cases:
        raise Refusal("This analysis has no table to show.")
    return _respondents(study.dataset.frame, wish)


def _table(study: TableStudy, wish: Wish) -> Sheet:
    fit = study.fit
    counts = study.remember("data counts", lambda: Counts(study.table))
    wish = wish.but(order=wish.order if wish.order <= fit.n_dims else 0)
    (rows, down, in_rows), (columns, across, in_columns) = (
        _edge(study, side, counts.labels[side], wish) for side in SIDES
    )
    if wish.shown == "counts":
        values = counts.values
        values = (
            values.tocsr()[down][:, across].toarray()
            if counts.sparse
            else values[np.ix_(down, across)]
        )
    else:
        values = np.full((len(down), len(across)), np.nan)
        values[np.ix_(in_rows >= 0, in_columns >= 0)] = fit.tabulate(
            wish.shown,
            rows=fit.rows.labels[in_rows[in_rows >= 0]],
            columns=fit.columns.labels[in_columns[in_columns >= 0]],
        )
    margins = {}
    if wish.shown != "standardised_residuals":
        totals = study.remember("data totals", lambda: _totals(counts, fit))
        right, bottom, corner = _margins(wish.shown, fit, *totals)
        margins = {
            "right": np.where(in_rows >= 0, right[in_rows], np.nan),
            "bottom": np.where(in_columns >= 0, bottom[in_columns], np.nan),
            "corner": corner,
        }
    return Sheet(
        shown=wish.shown,
        rows=rows,
        columns=columns,
        values=values,
        order=wish.order,
        dims=fit.n_dims,
        margins=margins,
        subset=study.is_subset,
    )


def _edge(
    study: TableStudy, side: Side, labels: pd.Index, wish: Wish
) -> tuple[Edge, Positions, Positions]:
    """One side of the page, with its positions in the table and in the fit (or -1)."""
    active, extra = getattr(study.fit, side), getattr(study.fit, f"supplementary_{side}")
    order = np.arange(len(labels))
    if wish.order:
        along = pd.concat([each.principal[f"dim{wish.order}"] for each in (active, extra)])
        # What has no coordinate sorts last.
        order = np.argsort(along.reindex(labels).to_numpy(), kind="stable")
    page = _page(side, len(labels), wish)
    wanted = np.flatnonzero(labels.isin(labels_in(wish.reveal, side))[order]) // PAGE[side]
    if len(wanted) and page not in wanted:
        page = int(wanted[0])
    positions = order[_span(side, page)]
    shown = labels[positions]
    in_fit = active.labels.get_indexer(shown)
    roles = (study.analysis.table.role(side, label) for label in shown)
    edge = Edge(
        labels=list(shown),
        roles=[
            "" if place >= 0 else "empty" if role == "active" else role
            for place, role in zip(in_fit, roles, strict=True)
        ],
        name=str(labels.name or ""),
        page=page,
        per_page=PAGE[side],
        count=len(labels),
    )
    return edge, positions, in_fit


def _page(side: Side, count: int, wish: Wish) -> int:
    return min(wish.pages.get(side, 0), max(count - 1, 0) // PAGE[side])


def _span(side: Side, page: int) -> slice:
    return slice(page * PAGE[side], (page + 1) * PAGE[side])


def _totals(counts: Counts, fit: corrlib.CA) -> tuple[Floats, Floats]:
    down, across = (counts.labels[side].get_indexer(getattr(fit, side).labels) for side in SIDES)
    analysed = counts.values[down][:, across]
    return analysed.sum(axis=1), analysed.sum(axis=0)


def _margins(
    shown: Shown, fit: corrlib.CA, row_totals: Floats, column_totals: Floats
) -> tuple[Floats, Floats, float]:
    """Right, bottom and corner. Across profiles the margin is their average, the masses."""
    r, c = fit.rows.mass.to_numpy(), fit.columns.mass.to_numpy()
    match shown:
        case "row_profiles":
            return row_totals / (fit.n * r), c, c.sum()
        case "column_profiles":
            return r, column_totals / (fit.n * c), r.sum()
        case "expected":
            return fit.n * r * c.sum(), fit.n * c * r.sum(), fit.n * r.sum() * c.sum()
    return row_totals, column_totals, row_totals.sum()


def _respondents(frame: pd.DataFrame, wish: Wish) -> Sheet:
    names: dict[Side, pd.Index] = {
        "rows": pd.RangeIndex(1, len(frame) + 1),
        "columns": frame.columns,
    }
    edges, spans = [], []
    for side in SIDES:
        page = _page(side, len(names[side]), wish)
        spans.append(_span(side, page))
        labels = list(map(str, names[side][spans[-1]]))
        edges.append(
            Edge(
                labels=labels,
                roles=[""] * len(labels),
                name="",
                page=page,
                per_page=PAGE[side],
                count=len(names[side]),
            )
        )
    lines = frame.iloc[spans[0], spans[1]].itertuples(index=False, name=None)
    values = [[_answer(value) for value in line] for line in lines]
    return Sheet(shown="respondents", rows=edges[0], columns=edges[1], values=values)


def _answer(value: Any) -> str | None:
    if pd.isna(value):
        return None
    return f"{value:.15g}" if isinstance(value, float) else str(value)
