"""The distinct patterns of answers."""

import numpy as np
import pandas as pd

from ...._core.caching import cached_property
from .burt import Burt
from .respondents import Respondents


class Profiles:
    """`people` holds the first respondent to give each pattern, with the weight of all who did."""

    def __init__(self, burt: Burt, people: Respondents) -> None:
        self.variables = burt.variables[: burt.q]
        self.people = people.distinct(burt.q)

    @cached_property
    def labels(self) -> pd.Index:
        return self.labels_of(self.people)

    def labels_of(self, people: Respondents) -> pd.Index:
        answers = [
            np.array(variable.categories, dtype=object)[codes]
            for variable, codes in zip(self.variables, people.codes, strict=False)
        ]
        # A loop in Python lets other threads run; `map` would hold the interpreter throughout.
        labels = ["|".join(pattern) for pattern in zip(*answers, strict=True)]
        return pd.Index(labels, dtype="str", name="profile")
