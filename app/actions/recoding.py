"""Actions on a survey's variables and categories."""

from abc import abstractmethod
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from ..model.analysis import Analysis
from ..model.base import Label, Labels, Number
from ..model.refusal import Refusal
from ..model.survey_choices import (
    MOST_BINS,
    MOST_CODES,
    RARE,
    SurveyChoices,
    VariableRole,
    crossed_recodings,
    unnamed,
)
from ..model.table_choices import MISSING, Name, TableChoices, as_numbers, column_of
from ..studies import Study
from ..studies.variable_list import Category, Description, describe_variable
from .base import Action

_NAME_LENGTH = 40
# Bins have other names than the values or the bins that they replace.
_FRESH: dict[str, object] = {"names": {}, "order": (), "passive": ()}


def _survey(study: Study) -> SurveyChoices:
    if not study.offers("variables"):
        raise Refusal("This applies to a survey, not to a table.")
    return study.analysis.survey


class Recode(Action):
    """A change to one variable."""

    variable: Label

    def apply(self, study: Study) -> Analysis:
        column_of(study.dataset.frame, self.variable)
        table, before = study.analysis.table, _survey(study)
        after = self.recode(study, before)
        if crossed_recodings(table, after) != crossed_recodings(table, before):
            # The cross-tabulation's edits and roles name categories that may be gone.
            table = TableChoices(crosstab=table.crosstab)
        return study.analysis.but(survey=after, table=table)

    @abstractmethod
    def recode(self, study: Study, choices: SurveyChoices) -> SurveyChoices:
        """The choices after the change."""

    def description(self, study: Study) -> Description:
        return describe_variable(study.source, study.analysis.survey, self.variable)

    def current_name(self, study: Study, name: str) -> str:
        """A category's name now. An edit just before this one may have renamed it."""
        known = {each.name for each in self.description(study).categories}
        new_name = study.analysis.survey.variable(self.variable).names.get(name, name)
        for candidate in name, new_name:
            if candidate in known:
                return candidate
        raise Refusal(f"“{self.variable}” has no category called “{name}” now. Choose it again.")

    def renamed(self, study: Study, new_names: dict[str, str]) -> SurveyChoices:
        """Give categories other names, which pools those that end up with the same one."""
        choices = study.analysis.survey
        variable = choices.variable(self.variable)
        if MISSING in (*new_names, *new_names.values()):
            raise Refusal(f"“{MISSING}” stands for no answer, and cannot be renamed or pooled.")
        first = unnamed(study.dataset.frame[self.variable], variable).cat.categories
        now = {name: variable.names.get(name, name) for name in first}
        after = {name: new_names.get(current, current) for name, current in now.items()}
        active = {after[name] for name, current in now.items() if current not in variable.passive}
        passive = {new_names.get(name, name) for name in variable.passive} - active
        return choices.with_variable(
            self.variable,
            names={name: new for name, new in after.items() if new != name},
            order=list(dict.fromkeys(new_names.get(name, name) for name in variable.order)),
            passive=sorted(passive),
        )


def _edges(study: Study, name: str, how: str, count: int) -> list[float]:
    values = as_numbers(study.dataset.frame[name]).dropna().to_numpy()
    if len(np.unique(values)) < 2:
        raise Refusal(f"“{name}” has fewer than two different values, so it cannot be binned.")
    parts = np.linspace(0, 1, count + 1)[1:-1]
    if how == "width":
        # Rounded to a thousandth of the range, which keeps the bins' names short.
        span = np.ptp(values)
        edges = (values.min() + parts * span).round(3 - int(np.floor(np.log10(span))))
    else:
        edges = np.quantile(values, parts, method="inverted_cdf")
    inner: list[float] = np.unique(edges[edges < values.max()]).tolist()
    return inner or [float(values[values < values.max()].max())]


class SetVariableRole(Recode):
    """Make a column active, supplementary, the weight, or ignored."""

    type: Literal["variable_role"]
    role: VariableRole | Literal["weight"]

    def _measured(self, study: Study) -> bool:
        found = self.description(study)
        return found.can_bin and found.distinct > MOST_CODES and not found.settings.edges

    def recode(self, study: Study, choices: SurveyChoices) -> SurveyChoices:
        if self.role == "weight":
            return choices.but(weight=self.variable)
        if choices.weight == self.variable:
            choices = choices.but(weight=None)
        measured = self._measured(study)
        changes: dict[str, object] = {
            "role": self.role,
            "numeric": measured and self.role == "supplementary",
        }
        if measured and self.role == "active":
            changes |= _FRESH | {
                "edges": _edges(study, self.variable, "quantiles", 4),
                "ordered": True,
            }
        return choices.with_variable(self.variable, **changes)

    def remark(self, study: Study) -> str:
        if self.role == "active" and self._measured(study):
            return f"“{self.variable}” was cut at its quartiles. You can change the bins."
        return ""


class Bin(Recode):
    """Cut a numeric column into categories, keep each value as one, or leave it a number."""

    type: Literal["bin"]
    how: Literal["width", "quantiles", "edges", "values", "number"]
    count: Annotated[int, Field(ge=2, le=MOST_BINS)] = 4
    edges: tuple[Number, ...] = Field(default=(), max_length=MOST_BINS)

    def recode(self, study: Study, choices: SurveyChoices) -> SurveyChoices:
        edges = sorted(set(self.edges)) if self.how == "edges" else []
        if self.how in ("width", "quantiles"):
            edges = _edges(study, self.variable, self.how, self.count)
        if self.how == "edges" and not edges:
            raise Refusal("Type the upper edge of each bin but the last, such as 10, 20, 50.")
        if self.how == "number" and choices.variable(self.variable).role == "active":
            raise Refusal("An active variable needs categories. Make it supplementary first.")
        as_numbers(study.dataset.frame[self.variable])
        return choices.with_variable(
            self.variable, edges=edges, numeric=self.how == "number", ordered=True, **_FRESH
        )


class PoolCategories(Recode):
    """Give categories one name. For a single one, that renames it."""

    type: Literal["pool"]
    names: Labels = Field(min_length=1)
    name: Name | None = None

    def recode(self, study: Study, choices: SurveyChoices) -> SurveyChoices:
        names = list(dict.fromkeys(self.current_name(study, name) for name in self.names))
        return self.renamed(study, dict.fromkeys(names, self.name or _joined(names)))


def _joined(names: list[str]) -> str:
    joined = " + ".join(names)
    return joined if len(joined) <= _NAME_LENGTH else f"{names[0]} … {names[-1]}"


class TreatRare(Recode):
    """Pool a variable's rare categories, or make them passive."""

    type: Literal["rare"]
    how: Literal["pool", "passive"]

    def recode(self, study: Study, choices: SurveyChoices) -> SurveyChoices:
        variable, categories = choices.variable(self.variable), self.description(study).categories
        if self.how == "passive":
            passive = [each.name for each in categories if each.rare or each.passive]
            return choices.with_variable(self.variable, passive=passive)
        answers = [each for each in categories if not each.missing and not each.passive]
        pools = _pools(answers, ordered=variable.ordered)
        if len(pools) == len(answers):
            raise Refusal("There is nothing to pool these with. Make them passive instead.")
        return self.renamed(study, {name: _joined(pool) for pool in pools for name in pool})


def _pools(categories: list[Category], *, ordered: bool) -> list[list[str]]:
    """Until none is rare, the smallest joins its smaller neighbour, or else the next smallest."""
    pools = [[each] for each in categories]
    while len(pools) > 2:
        shares = [sum(each.share for each in pool) for pool in pools]
        smallest = int(np.argmin(shares))
        if shares[smallest] >= RARE:
            break
        others = [
            at
            for at in range(len(pools))
            if at != smallest and (not ordered or abs(at - smallest) == 1)
        ]
        first, second = sorted((smallest, min(others, key=shares.__getitem__)))
        pools[first] += pools.pop(second)
    return [[each.name for each in pool] for pool in pools]


class SetOrdered(Recode):
    """Say whether the order of the categories means something."""

    type: Literal["set_ordered"]
    ordered: bool

    def recode(self, study: Study, choices: SurveyChoices) -> SurveyChoices:
        return choices.with_variable(self.variable, ordered=self.ordered)


class SetPassive(Recode):
    """Make one category passive, or active again."""

    type: Literal["set_passive"]
    category: Label
    passive: bool

    def recode(self, study: Study, choices: SurveyChoices) -> SurveyChoices:
        name = self.current_name(study, self.category)
        others = [each for each in choices.variable(self.variable).passive if each != name]
        passive = [*others, name] if self.passive else others
        return choices.with_variable(self.variable, passive=passive)


class MoveCategory(Recode):
    """Move one category a place up (-1) or down (1) in the order."""

    type: Literal["move_category"]
    category: Label
    step: Literal[-1, 1]

    def recode(self, study: Study, choices: SurveyChoices) -> SurveyChoices:
        name = self.current_name(study, self.category)
        order = [each.name for each in self.description(study).categories if not each.missing]
        if name not in order or not 0 <= (place := order.index(name) + self.step) < len(order):
            return choices
        order.remove(name)
        order.insert(place, name)
        return choices.with_variable(self.variable, order=order)


class ResetCategories(Recode):
    """Take back the renaming, pooling, ordering and passive categories."""

    type: Literal["reset_categories"]

    def recode(self, study: Study, choices: SurveyChoices) -> SurveyChoices:
        return choices.with_variable(self.variable, **_FRESH)


class AnalyseClass(Action):
    """Analyse some respondents on their own, with the distances of the whole sample."""

    type: Literal["analyse_class"]
    within: str

    def apply(self, study: Study) -> Analysis:
        choices = _survey(study)
        return study.analysis.but(survey=choices.but(within=self.within, method="indicator"))

    def remark(self, study: Study) -> str:
        if study.analysis.survey.method == "indicator":
            return ""
        return "A class is analysed by the indicator method, so that is now chosen."
