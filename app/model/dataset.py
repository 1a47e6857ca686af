"""The data that an analysis starts from."""

from dataclasses import dataclass, field
from typing import Any, Literal

import pandas as pd

from corrlib import Notice


@dataclass(frozen=True, eq=False)
class Dataset:
    """A file as it was read. It never changes: the user's edits belong to the analysis."""

    kind: Literal["table", "cases"]
    #: A table may be sparse, and far too large to make dense.
    frame: pd.DataFrame
    #: For cases: the columns analysed by default, the weights, and the names of the cases.
    active: tuple[str, ...] = ()
    weight: str | None = None
    identifier: str | None = None
    is_counts: bool = True
    notices: tuple[Notice, ...] = ()
    #: The user's overrides for `corrlib.read`. Stored as JSON, so tuples come back as lists.
    options: dict[str, Any] = field(default_factory=dict)
    #: For a table: the columns that describe its rows, with the index of `frame` if there are any.
    row_variables: pd.DataFrame = field(default_factory=pd.DataFrame)
    #: What the file declares as supplementary. A table has NaN only where these cross.
    supplementary_rows: tuple[str, ...] = ()
    supplementary_columns: tuple[str, ...] = ()
    #: The names of the columns that the notices' alternatives give a role, by position in the file.
    headers: dict[int, str] = field(default_factory=dict)
