"""What every method has in common: a fit, the map of it, and the points to draw."""

import copy
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, Generic, Self, cast

import numpy as np
import pandas as pd
from typing_extensions import TypeVar

import corrlib
from corrlib._core.caching import cached_property
from corrlib._figures.figure import Floats

from ..model.analysis import MOST_CLUSTERS, Analysis, Measure, Move
from ..model.base import SIDES, Choices, Side, digest
from ..model.drawing import PointStyle
from ..model.rich_text import Paragraph, Phrase, paragraph
from ..model.table_choices import Role
from .clustering import Clustering
from .drawn_points import Cloud, Group, Positions
from .source import Source
from .stability import (
    NOT_COUNTS,
    REVISED,
    Stability,
    Task,
    bootstrap_call,
    influence_call,
    random_tables_call,
)

T = TypeVar("T")
F = TypeVar("F", bound=corrlib.CA | corrlib.MCA, default=corrlib.CA | corrlib.MCA, covariant=True)

#: The residual panel shows no more cells than this, the largest first.
MOST_CELLS = 1500


class Study(ABC, Generic[F]):
    """Lives for one request. What is costly comes from the cache, keyed by what it depends on."""

    def __init__(self, source: Source, analysis: Analysis) -> None:
        self.source = source
        self.dataset = source.dataset
        self.analysis = analysis

    @property
    @abstractmethod
    def fit_key(self) -> str:
        """A hash of the choices that affect the fit."""

    @abstractmethod
    def _compute_fit(self) -> F:
        """Fit the data."""

    @property
    @abstractmethod
    def is_counts(self) -> bool:
        """False for percentages, weighted counts and the like, to which no test applies."""

    @property
    @abstractmethod
    def refit_seconds(self) -> float:
        """A rough estimate of what one resampled fit costs."""

    @abstractmethod
    def _groups(self) -> list[Group]:
        """The sets of points."""

    @abstractmethod
    def _summary(self, results: dict[str, Any]) -> corrlib.Summary:
        """The fit in plain words, with these results on its stability."""

    @abstractmethod
    def keys_of(self, phrase: Any) -> list[str]:
        """The points that a phrase of the summary names."""

    @abstractmethod
    def _cluster(self, side: Side) -> corrlib.Clusters:
        """One set's tree, on the chosen dimensions."""

    def summary(self) -> list[Paragraph]:
        results = self.stability.results()

        def compute() -> list[Paragraph]:
            return [
                Paragraph(
                    [Phrase(self.worded(p.text), self.keys_of(p)) for p in each.phrases],
                    each.warning,
                )
                for each in self._summary(results).paragraphs
            ]

        known = [self.stability.tasks[name].key for name in results]
        paragraphs = self.remember(("summary", self.plane, self.analysis.flips, known), compute)
        revised = paragraph("This describes the computed map, before your moves.", warning=True)
        return [revised, *paragraphs] if self.dims and self.view.revised else paragraphs

    def worded(self, text: str) -> str:
        """A phrase of the summary, as the small panel shows it."""
        return text

    def label_named(self, name: str) -> object:
        """The fit's label of the point that has this name in keys and moves."""
        return name

    def members(self) -> dict[int, str]:
        """For a point, the drawn points that belong to it, as a packed set."""
        return {}

    def sampling(self, group: Group) -> str:
        """Which of a group's points are drawn, when not all are."""
        return "the first ones" if group.supplementary else "those that contribute most"

    @property
    def cloud_key(self) -> str:
        """With `fit_key`, names the points that are drawn."""
        return self.map_key

    @abstractmethod
    def status(self) -> list[Paragraph]:
        """What is left out of the map, and how to get it back."""

    @abstractmethod
    def with_role(self, keys: Sequence[str], role: Role) -> Analysis:
        """The analysis in which these points have another role."""

    @abstractmethod
    def paths(self) -> list[tuple[Positions, str]]:
        """The points to join with lines, and the lines' colours."""

    @property
    @abstractmethod
    def cell_count(self) -> int:
        """How many residuals there are."""

    @abstractmethod
    def cell_points(self) -> Positions:
        """The two points of each of `cells`."""

    def remember(self, what: object, compute: Callable[[], T], *, shared: bool = False) -> T:
        """Cache something that follows from the fit and from `what`."""
        key = digest(self.fit_key, what)
        return self.source.remember(key, compute, shared=shared)

    @cached_property
    def computed(self) -> F:
        """The fit, before any flip."""
        return self.remember("fit", self._compute_fit, shared=True)

    @cached_property
    def stability(self) -> Stability:
        """How much of the map to believe."""
        obstacle = "" if self.is_counts else NOT_COUNTS
        revised = bool(self.dims) and self.view.revised
        tasks = self._stability_tasks() if self.dims and not revised else {}
        if revised and not obstacle:
            obstacle = REVISED
        return Stability(self.source, tasks, self.analysis.flips, obstacle)

    def _stability_tasks(self) -> dict[str, Task]:
        """The tasks that are switched on. They use the unflipped fit, so a flip costs nothing."""
        choices, asked = self.analysis.stability, []
        if choices.ellipses and self.is_counts:
            asked.append(bootstrap_call(choices, self.plane))
        if choices.band and self.is_counts and isinstance(self.computed, corrlib.CA):
            asked.append(random_tables_call(choices))
        if choices.influence and isinstance(self.computed, corrlib.CA):
            asked.append(influence_call(self.plane))
        return {
            call.method: Task(
                title=call.title,
                key=digest(self.fit_key, call.method, call.keywords),
                seconds=call.fits * self.refit_seconds,
                compute=partial(getattr(self.computed, call.method), **call.keywords),
            )
            for call in asked
        }

    def compute_inline(self) -> None:
        """Compute long results here when they are needed, and do not leave them to a job."""
        self.stability = replace(self.stability, inline=True)

    @cached_property
    def clusters(self) -> Clustering | None:
        """None when they are off, the map is revised, or there is nothing to cluster."""
        side, count = self.analysis.clusters.side, self.analysis.clusters.count
        if side is None or not self.dims or self.view.revised:
            return None
        if (
            sum(len(each.points) for each in self.cloud.groups if each.id == side and each.labelled)
            < 2
        ):
            return None
        tree = self.remember(("clusters", side, self.dims), lambda: self._cluster(side))
        count = min(count or tree.suggested, MOST_CLUSTERS, len(tree.labels))
        return Clustering(side, tree, max(count, 2))

    def replicates_of(self, number: int) -> pd.DataFrame | None:
        """Where a point landed in the bootstrap's samples."""
        if self.stability.bootstrap is None:
            return None
        group, position = self.cloud.locate(number)
        which = {group.side[:-1]: group.points.labels[position]}
        return self.stability.bootstrap.cloud(**which, scaling=self.analysis.scaling)

    @cached_property
    def fit(self) -> F:
        fit = self.computed
        flips = [dim for dim in self.analysis.flips if dim <= fit.n_dims]
        return self.remember(("fit", flips), lambda: cast(F, fit.flip(*flips))) if flips else fit

    @cached_property
    def dims(self) -> tuple[int, ...]:
        """The chosen dimensions that exist, or else the first two. Empty if there are none."""
        last = self.fit.n_dims
        return tuple(dim for dim in self.analysis.dims if dim <= last) or (1, 2)[:last]

    @property
    def plane(self) -> tuple[int, ...]:
        """The dimensions on the map."""
        return self.dims[:2]

    @cached_property
    def map_key(self) -> str:
        """With `fit_key`, names the map and the cells and points chosen from it."""
        chosen = self.analysis
        return digest(
            chosen.flips, chosen.scaling, self.dims, chosen.moves, chosen.display.standardised
        )

    @cached_property
    def unmoved(self) -> corrlib.Map:
        return self.fit.map(self.analysis.scaling, self.dims)

    @cached_property
    def view(self) -> corrlib.Map:
        """The map with the user's moves."""
        return self.remember(("map", self.map_key), self._revise)

    def _revise(self) -> corrlib.Map:
        view = self.unmoved
        for move in self.analysis.moves:
            view = self.apply(move, view)
        return view

    def signs(self, dims: Sequence[int]) -> Floats:
        """-1 for each flipped dimension."""
        return np.array([-1.0 if dim in self.analysis.flips else 1.0 for dim in dims])

    def targets(self, move: Move, view: corrlib.Map) -> dict[Any, Floats]:
        """Where a move sends its points on a map in the move's scaling, on the chosen axes."""
        frame: pd.DataFrame = getattr(view, move.side)
        labels = [self.label_named(name) for name in move.points]
        # pandas cannot look up a tuple that is shorter than the index is deep.
        depths = {len(label) for label in labels if isinstance(label, tuple)}
        fits = depths <= {frame.index.nlevels}
        positions = frame.index.get_indexer(pd.Index(labels)) if fits else np.array([-1])
        if (positions < 0).any() or any(len(to) != len(move.dims) for to in move.points.values()):
            raise corrlib.DataError("A stored move does not fit this map. Reset the moves.")
        places = frame.to_numpy()[positions]
        given = np.array(list(move.points.values())).reshape(-1, len(move.dims))
        for dim, values in zip(move.dims, (given * self.signs(move.dims)).T, strict=True):
            if dim in self.dims:
                places[:, self.dims.index(dim)] = values
        return dict(zip(labels, places, strict=True))

    def apply(self, move: Move, view: corrlib.Map) -> corrlib.Map:
        """A map after one more move."""
        scaled = view.rescale(move.scaling)
        return scaled.move(**{move.side: self.targets(move, scaled)}).rescale(view.scaling)

    def during(self, move: Move) -> Self:
        """This study in mid-drag: the same points and cells, at no cost from the table's size."""
        passing = copy.copy(self)
        passing.cloud = self.cloud
        passing.view = self.apply(move, self.view)
        passing.cells = passing.view.cells(at=self.cells)
        return passing

    @cached_property
    def cells(self) -> pd.DataFrame:
        """The cells that the residual panel shows."""
        limit = MOST_CELLS if self.cell_count > MOST_CELLS else None
        standardised = self.analysis.display.standardised
        return self.remember(
            ("cells", self.map_key), lambda: self.view.cells(limit, standardised=standardised)
        )

    @cached_property
    def cloud(self) -> Cloud:
        if not self.dims:
            return Cloud([])
        return self.remember(("cloud", self.cloud_key), lambda: Cloud(self._groups()))

    def coordinates(self, view: corrlib.Map) -> Floats:
        """The drawn points on up to three dimensions, a dimension to a row."""
        groups = self.cloud.groups
        return np.vstack([each.places(view)[:, :3] * self.stretch(each.side) for each in groups]).T

    @property
    def drawn(self) -> Floats:
        """The map's own `coordinates`, which every frame of a drag starts from."""
        what = "drawn", self.map_key, self.cloud_key, [self.stretch(side) for side in SIDES]
        return self.remember(what, lambda: self.coordinates(self.view))

    def stretch(self, side: Side) -> float:
        """The factor by which a set is scaled for display."""
        display = self.analysis.display
        applies = display.stretched == side and self.analysis.method == "table"
        return display.stretch if applies else 1

    def measure(self, name: Measure, dims: Sequence[int] = ()) -> Floats:
        """Of each drawn point; on the map's axes, unless others are given."""
        dims = dims or self.plane
        measures: dict[Measure, Callable[[Group], pd.Series]] = {
            "mass": lambda group: group.points.mass,
            "contribution": lambda group: group.points.contribution_to(dims),
            "quality": lambda group: group.points.quality(dims),
        }
        return self.cloud.gather(measures[name])

    def share_of(self, dims: Sequence[int]) -> float:
        """Of the total inertia."""
        return float(self.fit.explained.iloc[[dim - 1 for dim in dims]].sum())

    def colors(self) -> list[str]:
        """Each drawn point's colour, before any reading aid."""
        return [self.cloud.groups[place].color for place in self.cloud.group_of]

    def paint(self, style: PointStyle) -> None:
        """Change the points' usual glyphs, notes and key."""

    def flags(self) -> dict[str, bool]:
        """Which controls apply: see `data-when` in controls.py."""
        return {
            "mapped": bool(self.dims),
            "plane": len(self.dims) > 1,
            "cases": self.dataset.kind == "cases",
            "clustered": self.analysis.clusters.side is not None,
            "ellipses": self.analysis.stability.ellipses,
            "stretched": any(self.stretch(side) != 1 for side in SIDES),
        }

    def choices(self) -> Choices:
        """What the drop-down lists offer for these data."""
        return {}

    def axis_title(self, dim: int) -> str:
        return f"Dim {dim} ({self.fit.explained.iloc[dim - 1]:.1%})"

    def notices(self) -> list[corrlib.Notice]:
        """What was guessed in reading the file or set aside in fitting it."""
        return [*self.dataset.notices, *self.fit.notices]
