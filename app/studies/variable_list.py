"""The variable list: each column's role, distribution and categories."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from ..model.base import digest
from ..model.refusal import Refusal
from ..model.survey_choices import MOST_CODES, RARE, SurveyChoices, Variable, is_numeric, recoded
from ..model.table_choices import MISSING, as_numbers, as_weights, column_of
from .source import Source

_HISTOGRAM_BARS = 24


@dataclass(frozen=True, kw_only=True)
class Category:
    name: str
    count: int
    #: Weighted, if the analysis is.
    share: float
    rare: bool
    passive: bool
    #: The category of those who gave no answer, which cannot be renamed or moved.
    missing: bool


@dataclass(frozen=True, kw_only=True)
class Description:
    """One variable in the list. A measurement without bins has a histogram and no categories."""

    name: str
    role: str
    settings: Variable
    can_bin: bool
    distinct: int
    categories: list[Category] = field(default_factory=list)
    histogram: list[int] = field(default_factory=list)
    range: tuple[float, float] | None = None


def describe_variable(source: Source, choices: SurveyChoices, name: str) -> Description:
    """Each variable is cached apart, so that changing one does not count the others again."""
    variable, weight = choices.variable(name), choices.weight
    key = digest("variable", name, variable, weight)

    def compute() -> Description:
        cases = source.dataset.frame
        weights = None if weight is None else as_weights(column_of(cases, weight))
        return _describe(column_of(cases, name), variable, weights)

    return source.remember(key, compute)


def _describe(values: pd.Series, variable: Variable, weights: pd.Series | None) -> Description:
    numeric, distinct = is_numeric(values), values.nunique()
    is_weight = weights is not None and weights.name == values.name
    histogram, span = [], None
    if numeric and distinct:
        numbers = as_numbers(values).dropna()
        histogram = np.histogram(numbers, _HISTOGRAM_BARS)[0].tolist()
        span = numbers.min(), numbers.max()
    measured = variable.numeric or (variable.role == "ignored" and distinct > MOST_CODES)
    categories = []
    if not is_weight and (variable.edges or not measured):
        try:
            categories = _categories(
                recoded(values, variable.but(numeric=False)), variable, weights
            )
        except Refusal:  # too many to list, which the count of distinct values says
            categories = []
    return Description(
        name=str(values.name),
        role="weight" if is_weight else variable.role,
        settings=variable,
        can_bin=numeric,
        distinct=distinct,
        categories=categories,
        histogram=histogram,
        range=span,
    )


def _categories(
    answers: pd.Series, variable: Variable, weights: pd.Series | None
) -> list[Category]:
    names = [*answers.cat.categories, MISSING]
    codes = answers.cat.codes.to_numpy().astype(np.intp) % len(names)
    counts = np.bincount(codes, minlength=len(names))
    totals = np.bincount(codes, None if weights is None else weights.to_numpy(), len(names))
    shares = totals / (totals.sum() or 1)
    return [
        Category(
            name=name,
            count=int(counts[at]),
            share=float(shares[at]),
            rare=bool(shares[at] < RARE),
            passive=name in variable.passive,
            missing=at == len(names) - 1,
        )
        for at, name in enumerate(names)
        if counts[at]
    ]
