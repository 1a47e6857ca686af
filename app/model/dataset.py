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
