"""The distinct patterns of answers."""

from dataclasses import replace
from functools import cached_property

import numpy as np
import pandas as pd

from .burt import Burt
from .respondents import Respondents


class Profiles:
    """`people` holds the first respondent to give each pattern, with the weight of all who did."""

    def __init__(self, burt: Burt, people: Respondents) -> None:
        self.variables = burt.variables[: burt.q]
        self.pattern, first = people.patterns(burt.q)
        self.people = replace(people.take(first), weights=np.bincount(self.pattern, people.weight))

    @cached_property
    def labels(self) -> pd.Index:
        answers = [
            np.array(variable.categories, dtype=object)[codes]
            for variable, codes in zip(self.variables, self.people.codes, strict=False)
        ]
        return pd.Index([*map("|".join, zip(*answers, strict=True))], dtype="str", name="profile")
