"""Everything the user chose. Each action makes a new one, and undo is the previous one."""

from math import prod
from typing import Annotated, Literal

from pydantic import Field, field_validator

from corrlib._core.weights import WeightKind
from corrlib._stability.reference import Reference

from .base import SIDES, Dim, Label, Number, Side, Value
from .dataset import Dataset
from .figure_choices import FigureChoices, Marking
from .refusal import Refusal
from .survey_choices import SurveyChoices, first_choices, is_quick_to_compare
from .table_choices import Crosstab, TableChoices, as_weights, can_weigh, declared_roles

Scaling = Literal[
    "symmetric", "row", "column", "symbiplot", "row_contribution", "column_contribution"
]
#: The scalings in which projections onto a point's line stand in the order of the fitted ratios.
BIPLOTS = "row", "column", "symbiplot"
ASSOCIATIONS = {"cramers_v": "Cramér's V", "correlation": "Correlation"}
MOST_CLUSTERS = 10
#: For a table of up to so many cells, the quick checks of stability are on from the start.
_QUICK_CELLS, _QUICK_TOTAL = 600, 1_000_000
Measure = Literal["mass", "contribution", "quality"]
#: The map's horizontal or vertical axis.
MapAxis = Annotated[int, Field(ge=0, le=1)]
Level = Literal["brief", "normal", "detailed"]
MOST_TITLE_LETTERS = 200
Title = Annotated[str, Field(max_length=MOST_TITLE_LETTERS)]


class Move(Value):
    """Where points of one set were put, on unflipped axes."""

    side: Side
    scaling: Scaling
    dims: tuple[Dim, ...] = Field(min_length=1, max_length=2)
    points: dict[Label, tuple[Number, Number] | tuple[Number]]


class Bars(Value):
    """What the bar chart shows; with no axis, for the plane."""

    measure: Literal["contribution", "quality"] = "contribution"
    axis: MapAxis | None = None


class Display(Value):
    """Choices that change the picture but none of the numbers."""

    standardised: bool = False
    size: Measure | None = None
    color: Measure | None = None
    fade: bool = False
    #: How many points to label, or which; None is as many as fit. See also `LabelEdit.shown`.
    labels: Annotated[int, Field(ge=0, le=500)] | Literal["above_average"] | None = None
    #: The set among which `labels` chooses; None is both.
    label_set: Side | None = None
    #: Wrap long labels at words. The first release cut them, and its maps stay so.
    wrap_labels: bool = False
    join: Literal["rows", "columns", "both"] | None = None
    ranking: bool = False
    #: The set that is drawn `stretch` times as far from the origin.
    stretched: Side | None = None
    stretch: Annotated[float, Field(ge=0.01, le=100)] = 2
    bars: Bars = Bars()
    scores_axis: MapAxis = 0
    #: For a survey: its rows, the variable that colours them, and what the matrix shows.
    respondents: Literal["individuals", "profiles"] = "individuals"
    color_by: Label | None = None
    join_ordered: bool = True
    association: Literal["cramers_v", "correlation"] = "cramers_v"


class Report(Value):
    """How much the report says."""

    level: Level = "normal"
    decimals: Annotated[int, Field(ge=0, le=10)] = 3


class StabilityChoices(Value):
    """Which checks are on. The seed is stored, so that a link shows the same ellipses."""

    ellipses: bool = False
    #: Frame the map for the ellipses as widened for small counts. Without it, they may be cut off.
    whole_ellipses: bool = False
    replicates: Annotated[int, Field(ge=50, le=10_000)] = 1000
    seed: Annotated[int, Field(ge=0, lt=2**32)] = 0
    #: Compare the scree with random tables.
    band: bool = False
    #: The same for a survey. `band` belongs to the table of two of its variables.
    survey_band: bool = False
    influence: bool = False
    #: What kind of sample a table is, and what a survey's weights mean. None is corrlib's guess.
    reference: Reference | None = None
    weight_kind: WeightKind | None = None


class ClusterChoices(Value):
    """Which set to cluster, and into how many groups; None takes the suggested number."""

    side: Side | None = None
    count: Annotated[int, Field(ge=2, le=MOST_CLUSTERS)] | None = None


class Analysis(Value):
    """The choices that turn a dataset into a spreadplot."""

    version: Literal[1] = 1
    title: Title = ""
    #: A file of respondents is a "survey", or a "table" of two of its variables.
    method: Literal["table", "survey"] = "table"
    table: TableChoices = TableChoices()
    survey: SurveyChoices = SurveyChoices()
    scaling: Scaling = "symmetric"
    #: Dimensions that the fit does not have are ignored.
    dims: tuple[Dim, ...] = Field(default=(1, 2, 3), min_length=1)
    flips: tuple[Dim, ...] = ()
    moves: tuple[Move, ...] = Field(default=(), max_length=500)
    display: Display = Display()
    stability: StabilityChoices = StabilityChoices()
    clusters: ClusterChoices = ClusterChoices()
    report: Report = Report()
    marking: Marking = Marking()
    figure: FigureChoices = FigureChoices()

    @field_validator("dims", "flips")
    @classmethod
    def _in_order(cls, dims: tuple[int, ...]) -> tuple[int, ...]:
        return tuple(sorted(set(dims)))

    @property
    def mirror(self) -> tuple[int, int]:
        """-1 for each axis of the map that is flipped. A label's offset is multiplied by it."""
        signs = [-1 if dim in self.flips else 1 for dim in self.dims[:2]]
        return signs[0], signs[1] if len(signs) > 1 else 1

    @property
    def weight(self) -> str | None:
        """The column by which the method in use weighs the respondents."""
        if self.method == "table":
            return self.table.crosstab.weight if self.table.crosstab else None
        return self.survey.weight


def first_analysis(dataset: Dataset, title: str) -> Analysis:
    """What a dataset opens with, so that the user meets a map and not a form."""
    return _first_choices(dataset, title).but(display=Display(wrap_labels=True))


def _first_choices(dataset: Dataset, title: str) -> Analysis:
    if dataset.kind == "table":
        quick = dataset.frame.size <= _QUICK_CELLS and dataset.frame.sum().sum() <= _QUICK_TOTAL
        checks = StabilityChoices(band=quick, influence=quick)
        table = TableChoices(**declared_roles(dataset))
        return Analysis(title=title, table=table, stability=checks, marking=lone_set_name(dataset))
    if len(dataset.active) < 2:
        raise Refusal("At least two variables with categories are needed.")
    weight = first_weight(dataset)
    crosstab = Crosstab(rows=dataset.active[0], columns=dataset.active[1], weight=weight)
    cells = prod(dataset.frame[name].nunique() for name in dataset.active[:2])
    checks = StabilityChoices(band=cells <= _QUICK_CELLS, influence=cells <= _QUICK_CELLS)
    table = TableChoices(crosstab=crosstab)
    # Two variables say all that they can in their table.
    others = set(dataset.frame.columns) - {dataset.identifier, dataset.weight}
    method: Literal["table", "survey"] = "survey" if len(others) > 2 else "table"
    survey = first_choices(dataset).but(weight=weight)
    checks = checks.but(survey_band=is_quick_to_compare(dataset, weight))
    return Analysis(title=title, method=method, table=table, survey=survey, stability=checks)


def lone_set_name(dataset: Dataset) -> Marking:
    """Two names in a file are used anyway. One alone is a choice, so that old links stay as is."""
    axes = zip(SIDES, dataset.frame.axes, strict=True)
    names = {side: str(axis.name)[:MOST_TITLE_LETTERS] for side, axis in axes if axis.name}
    return Marking(set_names=names if len(names) == 1 else {})


def first_weight(dataset: Dataset) -> str | None:
    """The weight, if it says how many cases a line stands for. A sampling weight is a choice."""
    if dataset.weight is None or not can_weigh(dataset.frame[dataset.weight]):
        return None
    answers = dataset.frame[list(dataset.active)]
    combinations = prod(answers.nunique().tolist())
    are_cells = len(answers) <= combinations <= 2 * len(answers) and not answers.duplicated().any()
    are_whole = (as_weights(dataset.frame[dataset.weight]) % 1 == 0).all()
    return dataset.weight if are_cells or are_whole else None
