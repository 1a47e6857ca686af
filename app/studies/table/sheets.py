"""A page of a table's counts, profiles, expected counts or residuals, for the Data tab."""

import numpy as np
import pandas as pd

import corrlib
from corrlib._figures.chart import Floats

from ...model.base import SIDES, Side
from ...model.table_choices import Counts
from ..drawn_points import Positions, labels_in
from ..sheets import PAGE, Edge, Sheet, Shown, Wish, as_text, page_number, page_span
from .base import TableBase


def table_sheet(study: TableBase, wish: Wish) -> Sheet:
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
        row_variables=[
            (str(name), list(map(as_text, column)))
            for name, column in study.row_variables().iloc[down].items()
        ],
    )


def _edge(
    study: TableBase, side: Side, labels: pd.Index, wish: Wish
) -> tuple[Edge, Positions, Positions]:
    """One side of the page, with its positions in the table and in the fit (or -1)."""
    active, extra = getattr(study.fit, side), getattr(study.fit, f"supplementary_{side}")
    order = np.arange(len(labels))
    if wish.order:
        along = pd.concat([each.principal[f"dim{wish.order}"] for each in (active, extra)])
        # What has no coordinate sorts last.
        order = np.argsort(along.reindex(labels).to_numpy(), kind="stable")
    page = page_number(side, len(labels), wish)
    wanted = np.flatnonzero(labels.isin(labels_in(wish.reveal, side))[order]) // PAGE[side]
    if len(wanted) and page not in wanted:
        page = int(wanted[0])
    positions = order[page_span(side, page)]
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
