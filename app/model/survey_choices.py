"""The choices that make the analysed survey from a dataset, which itself never changes."""

import base64
import binascii
from dataclasses import replace
from typing import Annotated, Literal, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pydantic import Field

import corrlib
from corrlib._methods.mca.chance import simulated_size

from .base import Label, Labels, Number, Value
from .dataset import Dataset
from .refusal import Refusal
from .table_choices import (
    Name,
    TableChoices,
    as_categories,
    as_numbers,
    as_weights,
    column_of,
    edited_table,
)

Mask = NDArray[np.bool_]
VariableRole = Literal["active", "supplementary", "ignored"]

#: A category with a smaller share than this can make an axis on its own.
RARE = 0.05
#: A numeric variable with more values than this is a measurement, not a set of codes.
MOST_CODES = 25
MOST_BINS = 100
_QUICK_SECONDS = 0.7


class Variable(Value):
    """How one column is used. It is binned, then renamed, then ordered."""

    role: VariableRole = "ignored"
    #: The bins' upper edges.
    edges: tuple[Number, ...] = Field(default=(), max_length=MOST_BINS)
    #: A supplementary variable that is correlated with the axes instead of being categories.
    numeric: bool = False
    #: New names. Categories that get the same one are pooled.
    names: dict[Label, Name] = {}
    order: Labels = ()
    #: Whether the order means something, so that the map joins the categories.
    ordered: bool = False
    passive: Labels = ()


class SurveyChoices(Value):
    """How a survey's columns are used and fitted. A column that is not listed is ignored."""

    variables: dict[Label, Variable] = {}
    weight: Label | None = None
    method: Literal["indicator", "burt", "adjusted", "joint"] = "indicator"
    #: Joint solutions are not nested, so their number of dimensions is a choice.
    joint_dims: Annotated[int, Field(ge=1, le=10)] = 2
    missing: Literal["category", "passive", "drop"] = "category"
    #: The respondents of a class-specific analysis, as `pack` writes them.
    within: Annotated[str, Field(max_length=5_000_000)] | None = None

    def variable(self, name: str) -> Variable:
        return self.variables.get(name, Variable())

    def with_variable(self, name: str, **changes: object) -> Self:
        return self.but(variables=self.variables | {name: self.variable(name).but(**changes)})


def pack(mask: Mask) -> str:
    """A set of respondents as text, a bit for each."""
    return base64.b64encode(np.packbits(mask).tobytes()).decode()


def unpack(text: str, size: int) -> Mask:
    try:
        bits = np.unpackbits(np.frombuffer(base64.b64decode(text, validate=True), np.uint8))
    except (binascii.Error, ValueError):
        bits = np.empty(0, np.uint8)
    if not size <= len(bits) < size + 8:
        raise Refusal("That class of respondents does not belong to these data.", 400)
    return bits[:size].astype(bool)


def is_numeric(values: pd.Series) -> bool:
    """Whether a column holds numbers, as measurements or as codes."""
    if isinstance(values.dtype, pd.CategoricalDtype):
        return bool(pd.to_numeric(values.cat.categories.to_series(), errors="coerce").notna().all())
    return values.dtype.kind in "fiu"


def first_choices(dataset: Dataset) -> SurveyChoices:
    """A new survey's choices: the reader's questions are active, and codes keep their order."""
    cases = dataset.frame
    variables = {
        name: Variable(role="active", ordered=_is_scale(cases[name])) for name in dataset.active
    }
    for name in dataset.supplementary_columns:
        is_measured = is_numeric(cases[name]) and cases[name].nunique() > MOST_CODES
        variables[name] = Variable(role="supplementary", numeric=is_measured)
    return SurveyChoices(variables=variables)


def _is_scale(answers: pd.Series) -> bool:
    # Two categories are joined by a line whatever their order, which would say nothing.
    return len(answers.cat.categories) > 2 and (answers.cat.ordered or is_numeric(answers))


def random_surveys_seconds(respondents: float, categories: int, rarest_share: float) -> float:
    """A rough estimate of what the comparison with chance costs, if it takes four dimensions."""
    cells = simulated_size(respondents, rarest_share) * categories
    return 4000 * (4e-9 * cells + 5e-8 * categories**2 + 1e-10 * categories**3)


def is_quick_to_compare(dataset: Dataset, weight: str | None) -> bool:
    """Whether a new survey can be compared with chance without a wait."""
    cases = dataset.frame
    respondents = len(cases) if weight is None else max(len(cases), as_weights(cases[weight]).sum())
    counts = pd.concat([cases[name].value_counts(dropna=False) for name in dataset.active])
    counts = counts[counts > 0]
    seconds = random_surveys_seconds(respondents, len(counts), counts.min() / len(cases))
    return seconds <= _QUICK_SECONDS


def unnamed(values: pd.Series, variable: Variable) -> pd.Series:
    """A column as categories, binned but under their first names."""
    if variable.edges:
        return corrlib.cut(as_numbers(values), variable.edges)
    return as_categories(values)


def recoded(values: pd.Series, variable: Variable) -> pd.Series:
    """A column as the analysis gets it."""
    if variable.numeric and variable.role != "active":
        return as_numbers(values)
    answers = unnamed(values, variable)
    names = [variable.names.get(name, name) for name in answers.cat.categories]
    categories = pd.Index(
        dict.fromkeys([*(n for n in variable.order if n in names), *names]), dtype="str"
    )
    # The extra entry keeps a missing answer's code, -1, as it is.
    codes = np.r_[categories.get_indexer(pd.Index(names)), -1][answers.cat.codes]
    result = pd.Categorical.from_codes(codes, categories, ordered=variable.ordered)
    return pd.Series(result, values.index, name=values.name)


def respondent_names(dataset: Dataset) -> pd.Index:
    """The respondents' IDs if those are all different, or else their numbers from 1."""
    cases = dataset.frame
    if dataset.identifier is not None:
        ids = cases[dataset.identifier]
        if ids.dtype.kind == "f":
            ids = ids.astype("str").str.removesuffix(".0")
        if ids.is_unique and not ids.hasnans:
            return pd.Index(ids.astype("str"), name=dataset.identifier)
    return pd.RangeIndex(1, len(cases) + 1, name="respondent").astype("str")


def prepared_cases(dataset: Dataset, choices: SurveyChoices) -> pd.DataFrame:
    """The columns that the analysis uses, recoded, in the file's order."""
    cases = dataset.frame
    for name in choices.variables:
        column_of(cases, name)
    used = {
        name: recoded(cases[name], variable)
        for name in cases.columns
        if (variable := choices.variable(name)).role != "ignored" and name != choices.weight
    }
    if choices.weight is not None:
        used[choices.weight] = as_weights(column_of(cases, choices.weight))
    return pd.DataFrame(used, index=cases.index).set_axis(respondent_names(dataset))


def crossed_recodings(table: TableChoices, survey: SurveyChoices) -> dict[str, Variable]:
    """How the two crossed variables are binned, pooled and ordered, where they are."""
    names = (table.crosstab.rows, table.crosstab.columns) if table.crosstab else ()
    return {
        name: Variable(edges=each.edges, names=each.names, order=each.order)
        for name in names
        if (each := survey.variable(name)).edges or each.names or each.order
    }


def whole_table(dataset: Dataset, table: TableChoices, survey: SurveyChoices) -> pd.DataFrame:
    """The edited table. Two variables are crossed as the survey has recoded them."""
    if dataset.kind == "cases":
        cases = dataset.frame.copy(deep=False)
        for name, variable in crossed_recodings(table, survey).items():
            cases[name] = recoded(column_of(cases, name), variable)
        dataset = replace(dataset, frame=cases)
    return edited_table(dataset, table)
