"""The numbers that follow from a fit and an analysis: the map, its points and its stability."""

import copy
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, ClassVar, Generic, Self

import numpy as np
import pandas as pd
from typing_extensions import TypeVar

import corrlib
from corrlib._core.caching import cached_property
from corrlib._figures.chart import Floats
from corrlib._methods.fit import Fit

from ..model.analysis import MOST_CLUSTERS, Analysis, Measure, Move
from ..model.base import SIDES, Side, digest
from ..model.rich_text import shortened
from .clustering import Clustering
from .drawn_points import MOST_POINTS, DrawnPoints, Group, Positions
from .features import Feature
from .source import Source
from .stability import (
    NOT_COUNTS,
    REVISED,
    Call,
    Stability,
    Task,
    bootstrap_call,
    influence_call,
    random_tables_call,
)

T = TypeVar("T")
F = TypeVar("F", bound=Fit, default=Fit, covariant=True)

#: The residual panel shows no more cells than this, the largest first.
MOST_CELLS = 1500


class WorkedMap(ABC, Generic[F]):
    """The computing half of a `Study`. It lives for one request, and caches what is costly."""

    #: Which of the page's optional parts apply to this method.
    features: ClassVar[frozenset[Feature]] = frozenset()
    #: The field of `StabilityChoices` that turns on the comparison with chance.
    band_switch: ClassVar[str] = "band"

    def __init__(self, source: Source, analysis: Analysis) -> None:
        self.source = source
        self.dataset = source.dataset
        self.analysis = analysis

    @property
    @abstractmethod
    def fit_key(self) -> str:
        """A hash of the choices that affect the axes. Links store it, so use `fingerprint`."""

    @abstractmethod
    def compute_fit(self) -> F:
        """Fit the data."""

    def offers(self, feature: Feature) -> bool:
        return feature in self.features

    @property
    def is_counts(self) -> bool:
        """False for percentages, weighted counts and the like, to which no test applies."""
        return self.dataset.is_counts and self.fit.is_counts

    @property
    def refit_seconds(self) -> float:
        """A rough estimate of what one resampled fit costs."""
        short, long = sorted(self.dataset.frame.shape)
        return dense_fit_seconds(short, long)

    def seconds_for(self, call: Call) -> float:
        """A rough estimate of what a check of stability costs."""
        return call.fits * self.refit_seconds

    def remember(self, what: object, compute: Callable[[], T], *, shared: bool = False) -> T:
        """Cache something that follows from the fit and from `what`."""
        return self.source.remember(digest(self._cache_key, what), compute, shared=shared)

    @property
    def _cache_key(self) -> tuple[str | None, ...]:
        """The kind of sample changes a fit's tests. It is not in `fit_key`, as no point moves."""
        checks = self.analysis.stability
        return self.fit_key, checks.reference, checks.weight_kind

    @cached_property
    def unflipped_fit(self) -> F:
        """The fit, before any flip."""
        return self.remember("fit", self.compute_fit, shared=True)

    @cached_property
    def fit(self) -> F:
        fit = self.unflipped_fit
        flips = [dim for dim in self.analysis.flips if dim <= fit.n_dims]
        return self.remember(("fit", flips), lambda: fit.flip(*flips)) if flips else fit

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
        """A hash of the choices that make the map from the fit."""
        chosen = self.analysis
        return digest(
            chosen.flips, chosen.scaling, self.dims, chosen.moves, chosen.display.standardised
        )

    @cached_property
    def unmoved_map(self) -> corrlib.Map:
        return self.fit.map(self.analysis.scaling, self.dims)

    @cached_property
    def map(self) -> corrlib.Map:
        """The map with the user's moves."""
        return self.remember(("map", self.map_key), self._revise)

    def _revise(self) -> corrlib.Map:
        view = self.unmoved_map
        for move in self.analysis.moves:
            view = self.after_move(move, view)
        return view

    def signs(self, dims: Sequence[int]) -> Floats:
        """-1 for each flipped dimension."""
        return np.array([-1.0 if dim in self.analysis.flips else 1.0 for dim in dims])

    def label_named(self, name: str) -> object:
        """The fit's label of the point that has this name in keys and moves."""
        return name

    def move_targets(self, move: Move, view: corrlib.Map) -> dict[Any, Floats]:
        """Where a move sends its points on a map in the move's scaling, on the chosen axes."""
        frame: pd.DataFrame = view.sets[move.side]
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

    def after_move(self, move: Move, view: corrlib.Map) -> corrlib.Map:
        """A map after one more move."""
        scaled = view.rescale(move.scaling)
        return scaled.move(**{move.side: self.move_targets(move, scaled)}).rescale(view.scaling)

    def mid_drag(self, move: Move) -> Self:
        """This study in mid-drag: the same points and cells, at no cost from the table's size."""
        passing = copy.copy(self)
        passing.drawn = self.drawn
        passing.map = self.after_move(move, self.map)
        passing.cells = passing.map.cells(at=self.cells)
        return passing

    @cached_property
    def cells(self) -> pd.DataFrame:
        """The cells that the residual panel shows."""
        limit = MOST_CELLS if self.cell_count > MOST_CELLS else None
        standardised = self.analysis.display.standardised
        return self.remember(
            ("cells", self.map_key), lambda: self.map.cells(limit, standardised=standardised)
        )

    @property
    def cell_count(self) -> int:
        """How many residuals there are."""
        sets = self.fit.point_sets()
        return len(sets["rows"]) * len(sets["columns"])

    def cell_points(self) -> Positions:
        """The numbers of the two points of each of `cells`."""
        pairs = [self.drawn.numbers_at(side, self.cells[side[:-1]]) for side in SIDES]
        return np.column_stack(pairs)

    def groups(self) -> list[Group]:
        """The sets of points to draw: each side's active ones, and then its supplementary ones."""
        sets, groups = self.fit.point_sets(), []
        for side in SIDES:
            active, extra = sets[side], sets[f"supplementary_{side}"]
            shown = self._most_telling(side, active)
            name = shortened(self.side_name(side), 24)
            groups += [
                Group(id=side, name=name, side=side, points=active, shown=shown),
                Group(
                    id=f"supplementary_{side}",
                    name=f"Supplementary {side}",
                    side=side,
                    points=extra,
                    shown=np.arange(min(len(extra), MOST_POINTS)),
                    supplementary=True,
                    movable=False,
                ),
            ]
        return groups

    def side_name(self, side: Side) -> str:
        """A set's name unless the user gives it one."""
        return side.capitalize()

    def _most_telling(self, side: Side, points: corrlib.Points) -> Positions:
        """All of a set, or those that were moved, have a residual shown, or contribute most."""
        weight = points.contribution_to(self.dims).to_numpy(copy=True)
        weight[self.cells[side.removesuffix("s")]] = np.inf
        for move in self.analysis.moves:
            if move.side == side:
                weight[points.labels.isin(list(move.points))] = np.inf
        return np.sort(np.argsort(-weight, kind="stable")[:MOST_POINTS])

    @property
    def drawn_key(self) -> str:
        """A hash of the choices that decide which points are drawn."""
        return self.map_key

    @cached_property
    def drawn(self) -> DrawnPoints:
        if not self.dims:
            return DrawnPoints([])
        return self.remember(("cloud", self.drawn_key), lambda: DrawnPoints(self.groups()))

    def coords_on(self, view: corrlib.Map) -> Floats:
        """The drawn points' coordinates on any map of this fit, on up to three dimensions."""
        groups = self.drawn.groups
        return np.vstack([each.places(view)[:, :3] * self.stretch(each.side) for each in groups]).T

    @property
    def coords(self) -> Floats:
        """The drawn points' coordinates on the map, a dimension to a row."""
        what = "drawn", self.map_key, self.drawn_key, [self.stretch(side) for side in SIDES]
        return self.remember(what, lambda: self.coords_on(self.map))

    def stretch(self, side: Side) -> float:
        """The factor by which a set is scaled for display."""
        display = self.analysis.display
        applies = display.stretched == side and self.offers("stretch")
        return display.stretch if applies else 1

    def measure(self, name: Measure, dims: Sequence[int] = ()) -> Floats:
        """A measure of each drawn point, on the map's axes unless others are given."""
        dims = dims or self.plane
        measures: dict[Measure, Callable[[Group], pd.Series]] = {
            "mass": lambda group: group.points.mass,
            "contribution": lambda group: group.points.contribution_to(dims),
            "quality": lambda group: group.points.quality(dims),
        }
        return self.drawn.gather(measures[name])

    def share_of(self, dims: Sequence[int]) -> float:
        """The share of the total inertia that these dimensions hold."""
        return float(self.fit.explained.iloc[[dim - 1 for dim in dims]].sum())

    @cached_property
    def stability(self) -> Stability:
        """How much of the map to believe."""
        obstacle = "" if self.is_counts else NOT_COUNTS
        revised = bool(self.dims) and self.map.revised
        tasks = self._stability_tasks() if self.dims and not revised else {}
        if revised and not obstacle:
            obstacle = REVISED
        return Stability(self.source, tasks, self.analysis.flips, obstacle)

    def _stability_tasks(self) -> dict[str, Task]:
        """The tasks that are switched on. They use the unflipped fit, so a flip costs nothing."""
        choices, asked = self.analysis.stability, []
        if choices.ellipses and self.is_counts:
            asked.append(bootstrap_call(choices, self.plane))
        if getattr(choices, self.band_switch) and self.is_counts and self.offers("random_tables"):
            asked.append(random_tables_call(choices))
        if choices.influence and self.offers("influence"):
            asked.append(influence_call(self.plane))
        return {
            call.method: Task(
                title=call.title,
                key=digest(self._cache_key, call.method, call.keywords),
                seconds=self.seconds_for(call),
                compute=partial(getattr(self.unflipped_fit, call.method), **call.keywords),
            )
            for call in asked
        }

    def compute_inline(self) -> None:
        """Compute long results here when they are needed, and do not leave them to a job."""
        self.stability = replace(self.stability, inline=True)

    @cached_property
    def clusters(self) -> Clustering | None:
        """The clusters; None when they are off, the map is revised, or too few points remain."""
        side, count = self.analysis.clusters.side, self.analysis.clusters.count
        if side is None or not self.dims or self.map.revised:
            return None
        labelled = {group.id: len(group.points) for group in self.drawn.groups if group.labelled}
        if labelled.get(side, 0) < 2:
            return None
        tree = self.remember(
            ("clusters", side, self.dims), lambda: self.unflipped_fit.clusters(side, dims=self.dims)
        )
        count = min(count or tree.suggested, MOST_CLUSTERS, len(tree.labels))
        return Clustering(side, tree, max(count, 2))


def dense_fit_seconds(short: int, long: int) -> float:
    """The time to resample and fit a dense table whose sides have these lengths."""
    return 3e-5 + 1.2e-7 * short * long + 1e-10 * short**2 * long + 5e-10 * short**3
