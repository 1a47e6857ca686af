"""Multiple correspondence analysis, as the page shows it."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from corrlib._figures.chart import Chart, Layer

from ...model.analysis import Analysis
from ...model.base import Choices
from ...model.controls import choice
from ...model.drawing import Message, PointStyle
from ...model.refusal import Refusal
from ...model.rich_text import Paragraph, Phrase, paragraph, shortened
from ...model.state import View
from ...model.survey_choices import is_numeric, pack
from ...model.table_choices import Role, categorical_columns, weight_choices
from ..details import Details
from ..drawn_points import Positions, labels_in
from ..figure_parts import FigureParts
from ..links import Reduction
from ..python_code import ScriptStart
from ..weights import weight_kind_choices, weight_kind_control
from .answers import category_key, category_named, questions_in_whole_words
from .base import SurveyBase
from .figure_parts import survey_figure_parts
from .figures import associations_figure, variables_figure
from .link import survey_for_link
from .painting import group_outlines, ordered_paths, paint_points
from .respondents import describe_respondents
from .script import survey_script

_SUMMARY_LETTERS = 32
_METHODS = {"indicator": "Indicator", "burt": "Burt", "adjusted": "Adjusted", "joint": "Joint"}
_MISSING = {"category": "A category", "passive": "Passive", "drop": "Drop the respondent"}
_ROWS = {"individuals": "Respondents", "profiles": "Answer patterns"}


class SurveyStudy(SurveyBase):
    """One respondent per line."""

    title = "All variables"
    features = frozenset({"variables"})
    controls = (
        choice("Method", "survey.method", _METHODS, when="survey"),
        choice(
            "Dimensions", "survey.joint_dims", {f"{n}": f"{n}" for n in range(1, 6)}, when="joint"
        ),
        choice("Missing answers", "survey.missing", _MISSING, when="survey gaps"),
        choice("Weight", "survey.weight", when="survey"),
        weight_kind_control("survey"),
        choice("Show", "display.respondents", _ROWS, when="survey"),
        choice("Colour by", "display.color_by", when="survey"),
    )
    nothing_to_map = "There is nothing to map: no two of these variables are related."
    colors_by_set = False

    def flags(self) -> dict[str, bool]:
        gaps = self.remember("gaps", lambda: bool(self.cases.isna().any(axis=None)))
        joint = self.analysis.survey.method == "joint"
        return super().flags() | {"joint": joint, "gaps": gaps}

    def choices(self) -> Choices:
        def compute() -> Choices:
            cases = self.dataset.frame
            others = [name for name in cases.columns if name != self.dataset.identifier]
            few = categorical_columns(self.dataset)
            return {
                "survey.weight": weight_choices(self.dataset),
                "display.color_by": [
                    ("", "Nothing"),
                    *((name, name) for name in others if name in few or is_numeric(cases[name])),
                ],
                "clusters.side": [("", "Nothing"), ("columns", "Categories")],
            }

        choices = self.source.remember("survey choices", compute, shared=True)
        return choices | weight_kind_choices(self)

    def with_role(self, keys: Sequence[str], role: Role) -> Analysis:
        choices = self.analysis.survey
        pairs = [category_named(name) for name in labels_in(keys, "columns")]
        if role not in ("active", "supplementary") or not pairs:
            raise Refusal("Select categories to make them passive or active.")
        for name, category in pairs:
            passive = set(choices.variable(name).passive) - {category}
            if role == "active":
                choices = choices.with_variable(name, role="active", passive=sorted(passive))
            elif choices.variable(name).role == "active":
                choices = choices.with_variable(name, passive=sorted({*passive, category}))
        return self.analysis.but(survey=choices)

    def paint(self, style: PointStyle) -> None:
        paint_points(self, style)

    def labels_in_whole_words(self) -> dict[int, str]:
        return {
            number: f"{question}: {self.pairs[number][1]}"
            for name, question in questions_in_whole_words(list(self.numbers_of)).items()
            for number in self.numbers_of[name]
        }

    def paths(self) -> list[tuple[Positions, str]]:
        return ordered_paths(self)

    def overlays(self) -> list[Layer]:
        return group_outlines(self)

    def legend_notes(self) -> list[str]:
        if self.grouping is None:
            return []
        return ["Diamonds and large ellipses: each group's mean and spread"]

    def members(self) -> dict[int, str]:
        def compute() -> dict[int, str]:
            group, span = self.respondents
            before = np.zeros(span.start, dtype=bool)
            return {
                number: pack(np.r_[before, self.chose(pair, group.individuals)])
                for number, pair in enumerate(self.pairs)
            }

        return self.remember(("members", self.drawn_key), compute) if self.dims else {}

    def figure(self, panel: str) -> Chart | Message:
        return associations_figure(self) if panel == "associations" else variables_figure(self)

    def figure_parts(self) -> FigureParts:
        return survey_figure_parts(self)

    def adjusted_rates(self) -> pd.Series | None:
        """Benzécri's, where the method's own shares are the raw ones."""
        rates = self.fit.benzecri_rates
        return rates if self.fit.method in ("indicator", "burt") and len(rates) else None

    @property
    def stated_is_counts(self) -> None:
        return None

    def linked(self, phrase: Any) -> Phrase:
        """Long questions are shortened, since the panel is small."""
        text = phrase.text
        for name in self.numbers_of:
            text = text.replace(name, shortened(name, _SUMMARY_LETTERS))
        return Phrase(text, [category_key(pair) for pair in phrase.columns])

    def status(self) -> list[Paragraph]:
        if self.analysis.survey.within is None:
            return []
        restore = Phrase(
            "Analyse everybody", action={"type": "set", "path": "survey.within", "value": None}
        )
        size = f"{len(self.answers):,} of {len(self.cases):,} respondents"
        return [paragraph(f"A class-specific analysis of {size}. ", restore)]

    def details(self, view: View) -> Details:
        if not self.drawn.numbers(view.selection):
            return Details()
        return Details(describe_respondents(self, view))

    def notes(self) -> Iterator[str]:
        choices = self.analysis.survey
        for name, variable in choices.variables.items():
            if variable.edges and variable.role != "ignored":
                yield f"“{name}” is cut at {', '.join(f'{edge:.12g}' for edge in variable.edges)}."
            if variable.names and variable.role != "ignored":
                changes = "; ".join(f"“{old}” to “{new}”" for old, new in variable.names.items())
                yield f"In “{name}”, categories were renamed or pooled: {changes}."

    @property
    def size(self) -> int:
        return self.dataset.frame.size + self.cell_count

    def script(self) -> ScriptStart:
        return survey_script(self)

    def for_link(self, *, with_ids: bool) -> Reduction:
        return survey_for_link(self, with_ids)
