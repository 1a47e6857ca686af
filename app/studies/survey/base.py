"""The answers that are analysed, and their fit. The other modules of this folder build on it."""

from typing import Any

import numpy as np
import pandas as pd

import corrlib
from corrlib._core.caching import cached_property
from corrlib._figures.maps.looks import MOST_RESPONDENTS
from corrlib._figures.theme import group_color

from ...model.analysis import Analysis
from ...model.base import Side, digest
from ...model.fingerprint import fingerprint
from ...model.refusal import Refusal
from ...model.survey_choices import (
    is_numeric,
    prepared_cases,
    random_surveys_seconds,
    recoded,
    unpack,
)
from ...model.table_choices import MISSING, column_of
from ..drawn_points import Group, Positions
from ..features import Feature
from ..source import Source
from ..stability import Call
from ..study import Study
from .answers import Categories, Respondents, category_named

MOST_GROUPS = 12
_LEADING_DIMS = 10


class SurveyBase(Study[corrlib.MCA]):
    """The numbers of `SurveyStudy`. Respondents are the rows, and categories the columns."""

    band_switch = "survey_band"

    def __init__(self, source: Source, analysis: Analysis) -> None:
        if source.dataset.kind != "cases":
            raise Refusal("A table of counts cannot be analysed as a survey.")
        super().__init__(source, analysis)

    @cached_property
    def fit_key(self) -> str:
        return fingerprint("survey", self.analysis.survey)

    @cached_property
    def cases(self) -> pd.DataFrame:
        """The columns that the analysis uses, recoded, and indexed by the respondents' IDs."""
        choices = self.analysis.survey
        return self.remember("cases", lambda: prepared_cases(self.dataset, choices))

    def mca_arguments(self) -> tuple[pd.DataFrame, dict[str, Any]]:
        """The cases, and the keywords with which they are fitted."""
        cases, choices = self.cases, self.analysis.survey
        variables = {
            name: choices.variable(name) for name in cases.columns if name != choices.weight
        }
        active = [name for name, each in variables.items() if each.role == "active"]
        extra = [name for name in variables if name not in active]
        keywords = {
            "active": active,
            "method": choices.method,
            "missing": choices.missing,
            "n_dims": choices.joint_dims if choices.method == "joint" else None,
            "supplementary": [name for name in extra if not variables[name].numeric],
            "supplementary_numeric": [name for name in extra if variables[name].numeric],
            "passive_categories": [
                (name, category)
                for name in active
                for category in variables[name].passive
                if self._occurs(cases[name], category)
            ],
            "weights": choices.weight,
            "weight_kind": self.analysis.stability.weight_kind if choices.weight else None,
            "within": None if choices.within is None else unpack(choices.within, len(cases)),
        }
        return cases, {name: value for name, value in keywords.items() if value is not None}

    def _occurs(self, answers: pd.Series, category: str) -> bool:
        if category == MISSING and answers.hasnans:
            return self.analysis.survey.missing == "category"
        return bool((answers == category).any())

    def compute_fit(self) -> corrlib.MCA:
        cases, keywords = self.mca_arguments()
        size = sum(len(cases[name].cat.categories) for name in cases.select_dtypes("category"))
        if size > (limit := self.source.limits.max_categories):
            raise Refusal(
                f"These variables have {size:,} categories, and the limit is {limit:,}. Bin or "
                "pool some, or ignore a variable."
            )
        return corrlib.mca(cases, **keywords)

    @cached_property
    def leading(self) -> corrlib.MCA:
        """The fit on few dimensions, for whatever has a line per respondent."""
        count = max(min(_LEADING_DIMS, self.fit.n_dims), *self.dims)
        return self.remember(
            ("leading", count, self.analysis.flips), lambda: self.fit.truncated(count)
        )

    @cached_property
    def unmoved_map(self) -> corrlib.Map:
        return self.leading.map(self.analysis.scaling, self.dims)

    @property
    def is_counts(self) -> bool:
        """Whatever their weights, respondents are a sample whose size is known."""
        return True

    def offers(self, feature: Feature) -> bool:
        if feature == "random_tables":
            choices = self.analysis.survey
            return choices.method != "joint" and choices.within is None
        return super().offers(feature)

    def seconds_for(self, call: Call) -> float:
        if call.method != "random_tables":
            return super().seconds_for(call)
        categories = self.fit.categories
        respondents = len(self.cases) if self.fit.weight_kind == "sampling" else self.fit.n
        rarest = categories.mass.min() * len(self.fit.variables)
        return random_surveys_seconds(respondents, len(categories), rarest)

    @property
    def refit_seconds(self) -> float:
        size, questions = len(self.fit.categories), len(self.fit.variables)
        rounds = 1000 if self.fit.method == "joint" else 1
        return (
            1e-4 + len(self.cases) * (1e-7 + 2e-9 * questions**2) + rounds * (2e-5 + 2e-9 * size**3)
        )

    @property
    def cell_count(self) -> int:
        sizes = self.fit.categories.labels.get_level_values(0).value_counts().to_numpy()
        return int(sizes.sum() ** 2 - (sizes**2).sum()) // 2

    def cell_points(self) -> Positions:
        pairs = [self.drawn.numbers_at("columns", self.cells[name]) for name in ("row", "column")]
        return np.column_stack(pairs)

    def label_named(self, name: str) -> object:
        return category_named(name)

    @cached_property
    def answers(self) -> pd.DataFrame:
        """The lines of `cases` that are the fit's individuals."""
        return self.remember("answers", lambda: self.cases.iloc[self.leading.individual_positions])

    @cached_property
    def patterns(self) -> Positions:
        """Each individual's answer pattern, numbered in order of first appearance."""

        def compute() -> Positions:
            groups = self.answers.groupby(
                list(self.fit.variables), sort=False, observed=True, dropna=False
            )
            return np.asarray(groups.ngroup(), dtype=np.intp)

        return self.remember("patterns", compute)

    @property
    def drawn_key(self) -> str:
        return digest(self.analysis.flips, self.dims, self.analysis.display.respondents)

    def side_name(self, side: Side) -> str:
        if side == "columns":
            return "Categories"
        by_pattern = self.analysis.display.respondents == "profiles"
        return "Answer patterns" if by_pattern else "Respondents"

    def groups(self) -> list[Group]:
        fit = self.leading
        extra = fit.supplementary_categories
        groups: list[Group] = [
            Categories(
                id="columns",
                name=self.side_name("columns"),
                side="columns",
                points=fit.categories,
                shown=np.arange(len(fit.categories)),
                movable=fit.movable,
            ),
            Categories(
                id="supplementary_columns",
                name="Supplementary",
                side="columns",
                points=extra,
                shown=np.arange(len(extra)),
                supplementary=True,
                movable=False,
            ),
        ]
        by_pattern = self.analysis.display.respondents == "profiles"
        points = fit.profiles if by_pattern else fit.individuals
        sample = np.random.default_rng(0).permutation(len(points))[:MOST_RESPONDENTS]
        shown = np.sort(sample)
        respondents = Respondents(
            id="rows",
            name=self.side_name("rows"),
            side="rows",
            points=points,
            shown=shown,
            individuals=np.unique(self.patterns, return_index=True)[1][shown]
            if by_pattern
            else shown,
            movable=False,
            labelled=False,
        )
        return [*groups, respondents]

    @property
    def respondents(self) -> tuple[Respondents, slice]:
        """The last group, and the numbers of its points."""
        *_, (group, span) = self.drawn.spans()
        assert isinstance(group, Respondents)
        return group, span

    @cached_property
    def pairs(self) -> list[tuple[str, str]]:
        """The (variable, category) of each point that is a category. They come first."""
        return [
            pair
            for each in self.drawn.groups
            if isinstance(each, Categories)
            for pair in each.pairs
        ]

    @cached_property
    def numbers_of(self) -> dict[str, list[int]]:
        """The points of each variable, in the order of its categories."""
        numbers: dict[str, list[int]] = {}
        for number, (variable, _) in enumerate(self.pairs):
            numbers.setdefault(variable, []).append(number)
        for variable, own in numbers.items():
            order = {name: at for at, name in enumerate(self.cases[variable].cat.categories)}
            own.sort(key=lambda number: order.get(self.pairs[number][1], len(order)))
        return numbers

    def chose(self, pair: tuple[str, str], among: Positions | slice = slice(None)) -> Any:
        """Which individuals gave an answer."""
        answers = self.answers[pair[0]].iloc[among]
        return ((answers == pair[1]) | (answers.isna() & (pair[1] == MISSING))).to_numpy()

    @cached_property
    def grouping(self) -> pd.Series | None:
        """The answers by which the individuals are coloured. Measurements go by quartile."""
        name = self.analysis.display.color_by
        if name is None or not self.dims or self.clusters:
            return None
        values, variable = column_of(self.dataset.frame, name), self.analysis.survey.variable(name)
        if is_numeric(values) and not variable.edges and values.nunique() > MOST_GROUPS:
            variable = variable.but(
                edges=np.unique(values.astype(float).quantile([0.25, 0.5, 0.75])).tolist()
            )
        answers = recoded(values, variable.but(numeric=False))
        return answers.iloc[self.leading.individual_positions].cat.remove_unused_categories()

    def variable_color(self, variable: str) -> str:
        return group_color(list(self.numbers_of).index(variable))
