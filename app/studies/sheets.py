"""One page of the Data tab. Its shape is in assets/js/data/types.d.ts."""

from dataclasses import dataclass, field
from typing import Any, Literal

import pandas as pd
from pydantic import NonNegativeInt

from ..model.base import SIDES, Labels, Side, Value

PAGE: dict[Side, int] = {"rows": 200, "columns": 50}

Shown = Literal[
    "counts", "row_profiles", "column_profiles", "expected", "standardised_residuals", "respondents"
]


class Wish(Value):
    """Which page of which sheet the user asked for."""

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
    #: The name of each column that describes the rows, and its values on this page as text.
    row_variables: list[tuple[str, list[str | None]]] = field(default_factory=list)


def page_number(side: Side, count: int, wish: Wish) -> int:
    return min(wish.pages.get(side, 0), max(count - 1, 0) // PAGE[side])


def page_span(side: Side, page: int) -> slice:
    return slice(page * PAGE[side], (page + 1) * PAGE[side])


def respondents_sheet(frame: pd.DataFrame, wish: Wish) -> Sheet:
    """A page of the file's own lines."""
    names: dict[Side, pd.Index] = {
        "rows": pd.RangeIndex(1, len(frame) + 1),
        "columns": frame.columns,
    }
    edges, spans = [], []
    for side in SIDES:
        page = page_number(side, len(names[side]), wish)
        spans.append(page_span(side, page))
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
    values = [[as_text(value) for value in line] for line in lines]
    return Sheet(shown="respondents", rows=edges[0], columns=edges[1], values=values)


def as_text(value: Any) -> str | None:
    """A value that is shown as it was read; None if it is missing."""
    if pd.isna(value):
        return None
    return f"{value:.15g}" if isinstance(value, float) else str(value)
