"""The stability of a fit: the bootstrap, random tables, standard errors and influence."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import pandas as pd

from .bootstrap import Bootstrap
from .chance import RandomTables

__all__ = ["Bootstrap", "Evidence", "RandomTables"]


@dataclass(frozen=True, eq=False)
class Evidence:
    """The further results that a summary or a report was given."""

    bootstrap: Bootstrap | None = None
    random_tables: RandomTables | None = None
    influence: pd.DataFrame | None = None
    clusters: Mapping[str, pd.Series] = field(default_factory=dict)
