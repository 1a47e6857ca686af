"""The base class of every method's result."""

from abc import abstractmethod
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from html import escape
from typing import ClassVar, Self

import numpy as np
import pandas as pd

from .._core.axes import Axes
from .._core.caching import PickledWithoutCache
from .._core.clusters import Clusters, cluster
from .._core.labels import Floats, as_labels, chosen_dims, dim_positions, quote, side_number
from .._core.map import Map
from .._core.messages import DataError, Notice
from .._core.orientation import flips_to_face
from .._core.points import Points
from .._figures.figure import Figure
from .._figures.subject import Cloud, Method, Subject
from .._report import Report
from .._report.content import PlannedSection, Section
from .._report.inputs import ReportInputs
from .._report.report import check_options, written
from .._report.summary import Summary
from .._report.summary.axes import paragraphs
from .._report.summary.inputs import SummaryInputs
from .._report.summary.text import Paragraph
from .._stability import Bootstrap, Evidence
from .._stability.batches import Progress, check_draws
from .._stability.bootstrap import Resampler, accumulate
from .drawable import Drawable


@dataclass(frozen=True, eq=False, repr=False)
class Fit(PickledWithoutCache, Drawable):
    """The immutable result of a method.

    A subclass gives `_solution`, `_method_name`, `point_sets` and `map`. Everything else has a
    default, and the methods under "What a method may replace" change it.
    tests/corrlib/toy_method.py is a whole small method.
    """

    _solution: Axes
    _method_name: ClassVar[str]

    @abstractmethod
    def point_sets(self) -> Mapping[str, Points]:
        """Every set of points by its id, empty ones included.

        The ids are "rows", "columns", "supplementary_rows" and "supplementary_columns", then any
        that are the method's own. A large set is computed only when it is looked up.
        """

    @abstractmethod
    def map(self, scaling: str = "symmetric", dims: int | Iterable[int] | None = None) -> Map:
        """The points as they are drawn.

        Parameters
        ----------
        scaling
            One of `SCALINGS`.
        dims
            Any of the dimensions, counted from 1, in any order. The default is the first two,
            or the only one.

        Examples
        --------
        >>> corrlib.ca([[30, 10], [10, 30]]).map("row").rows["dim1"].round(6).tolist()
        [0.5, -0.5]
        """

    @property
    def is_counts(self) -> bool:
        """Whether the data are counts, to which tests apply."""
        return False

    @property
    def notices(self) -> tuple[Notice, ...]:
        """What was set aside."""
        return ()

    @property
    def n_dims(self) -> int:
        """How many dimensions were kept; 0 when there is no association at all."""
        return self._solution.n_dims

    @property
    def total_inertia(self) -> float:
        """The inertia that the method sets out to explain, over all dimensions, kept or not."""
        return self._solution.total_inertia

    @property
    def eigenvalues(self) -> pd.Series:
        """The inertia of each dimension."""
        return self._solution.eigenvalues

    @property
    def explained(self) -> pd.Series:
        """Each dimension's share of the total inertia, from 0 to 1."""
        return self._solution.explained

    def flip(self, *dims: int) -> Self:
        """The same fit with these axes reversed.

        Examples
        --------
        >>> corrlib.ca([[30, 10], [10, 30]]).flip(1).map().rows["dim1"].round(6).tolist()
        [-0.5, 0.5]
        """
        if not dims:
            return self
        return replace(self, _solution=self._solution.flip(dim_positions(dims, self.n_dims)))

    def flips_to_face(self, previous: object) -> tuple[int, ...]:
        """The dimensions to `flip` so that the axes face like those of another fit of this method.

        The active points that both have decide, by label, also if the table was transposed.
        """
        if not isinstance(previous, type(self)):
            return ()
        return flips_to_face([*self._active_sets().values()], [*previous._active_sets().values()])

    def clusters(self, side: str = "rows", dims: Iterable[int] | None = None) -> Clusters:
        """Ward's tree of the "rows" or the "columns", weighted by mass, on `dims` or on all.

        Examples
        --------
        >>> corrlib.ca([[30, 10], [28, 12], [10, 30]]).clusters("rows").cut(2).tolist()
        [1, 1, 2]
        """
        side_number(side)
        return cluster(self.point_sets()[side], dims)

    def bootstrap(
        self,
        replicates: int = 1000,
        seed: int = 0,
        *,
        dims: Iterable[int] | None = None,
        progress: Progress | None = None,
    ) -> Bootstrap:
        """Fit samples drawn from the data, and rotate each to match this fit.

        Parameters
        ----------
        replicates
            Up to 10,000.
        dims
            The dimensions to align and keep coordinates of; by default the first two.
        progress
            Called with (done, total) as the work goes on.

        Examples
        --------
        >>> corrlib.ca([[30, 10], [10, 30]]).bootstrap(200, seed=1).eigenvalues.shape
        (200, 1)
        """
        check_draws(replicates, seed)
        resample = self._resampler()
        chosen = chosen_dims(dims, self.n_dims)
        batches = resample(chosen, replicates, seed, progress)
        sets, counts = self._described_sets(), self._point_counts()
        return accumulate(sets, chosen, batches, counts=counts, replicates=replicates, seed=seed)

    def summary(
        self,
        dims: Iterable[int] | None = None,
        *,
        is_counts: bool | None = None,
        bootstrap: Bootstrap | None = None,
    ) -> Summary:
        """The result in plain words, built by rules.

        Parameters
        ----------
        dims
            The map's horizontal and vertical dimension; by default the first two.
        is_counts
            False if the data are not a sample: nothing is then said about chance.
        bootstrap
            A result of `bootstrap`, to be put in words too.

        Examples
        --------
        >>> print(corrlib.ca([[30, 10], [10, 30]]).summary())
        Dim 1 (100%) sets ... associated (total inertia 0.25), beyond what chance ...
        """
        return self._summary(dims, is_counts, Evidence(bootstrap))

    def report(
        self,
        level: str = "normal",
        *,
        title: str | None = None,
        decimals: int = 3,
        view: Map | None = None,
        is_counts: bool | None = None,
        notes: str | Iterable[str] = (),
        bootstrap: Bootstrap | None = None,
        clusters: Mapping[str, pd.Series] | None = None,
        figure: Figure | None = None,
    ) -> Report:
        """The analysis in words, tables and figures, to print or to save.

        Parameters
        ----------
        level
            "brief" gives the map, the summary, the inertias and each point's mass and quality;
            "normal" adds coordinates, and "detailed" contributions and squared cosines. Each
            method adds tables of its own.
        title, decimals
            The heading, and the decimals shown, from 0 to 10.
        view
            A map of this fit, which sets the dimensions, the scaling and any moves.
        is_counts
            False if the data are not a sample: no test is then given.
        notes
            Paragraphs for the overview, such as where the data came from.
        bootstrap
            A result of `bootstrap`, to be reported too.
        clusters
            Cuts of the trees, as {"columns": fit.clusters("columns").cut(3)}.
        figure
            A map from `figure`, to show in place of the report's own. It gives the default view.

        Examples
        --------
        >>> report = corrlib.ca([[30, 10], [10, 30]]).report("brief")
        >>> report.table("Rows")["Mass"].tolist()
        [0.5, 0.5]
        """
        evidence = Evidence(bootstrap, clusters=clusters or {})
        return self._report(level, title, decimals, view, is_counts, notes, evidence, figure)

    def __repr__(self) -> str:
        lines = [*self._description(), *map(str, self.notices)]
        if self.n_dims:
            lines.append(self._inertia_table().to_string(max_rows=20))
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        lines = [*self._description(), *map(str, self.notices)]
        table = self._inertia_table().to_html(max_rows=20) if self.n_dims else ""
        return f"<p>{'<br>'.join(map(escape, lines))}</p>{table}"

    # What a method may replace

    def _set_names(self) -> Mapping[str, str]:
        """The ids and names of the sets that the bootstrap, the summary and the report describe."""
        return {key: key.replace("_", " ").capitalize() for key in self.point_sets()}

    def _resampler(self) -> Resampler:
        """The function that draws and fits samples. It gives the sets of `_set_names`, in order."""
        raise DataError(f"{self._method_name} has no bootstrap.")

    def _point_counts(self) -> Floats:
        """How many independent observations each point of `_set_names` rests on, in order."""
        return np.full(sum(map(len, self._described_sets().values())), np.inf)

    def _allows_tests(self) -> bool:
        """Whether the summary and the report may speak of chance."""
        return self.is_counts

    def _summary_dims(self, dims: Iterable[int] | None) -> tuple[int, ...]:
        return chosen_dims(dims, self.n_dims)[:2] if self.n_dims else ()

    def _paragraphs(self, inputs: SummaryInputs) -> Iterable[Paragraph]:
        return paragraphs(inputs)

    def _sections(self, inputs: ReportInputs) -> list[PlannedSection]:
        from .._report.sections import general  # loads the figures, so only when it is needed

        return general.sections(inputs)

    def _method(self) -> Method:
        """How the fit was made, for a paper's methods section."""
        sets, names = self._described_sets(), self._set_names()
        sizes = [f"{names[key]}: {len(each):,}." for key, each in sets.items() if len(each)]
        return Method(" ".join([f"{self._method_name}.", *sizes]))

    def _subject(self, view: Map | None) -> Subject:
        if view is None:
            view = self.map()
        else:
            self._unmoved(view)
        sets = self._described_sets()
        return Subject(
            name=self._method_name,
            method=self._method(),
            clouds=[
                Cloud(key, name, name.lower(), sets[key], view.sets[key].to_numpy())
                for key, name in self._set_names().items()
                if len(sets[key])
            ],
            explained=self.explained,
            dims=view.dims,
            view=view,
            is_counts=self._allows_tests(),
        )

    def _description(self) -> list[str]:
        """The first lines of the fit when it is printed."""
        return [self._method_name, f"Total inertia {self.total_inertia:.5g}"]

    def _inertia_table(self) -> pd.DataFrame:
        """The table under those lines."""
        return pd.DataFrame(
            {
                "eigenvalue": self.eigenvalues.map("{:.6f}".format),
                "explained": self.explained.map("{:.1%}".format),
                "cumulative": self.explained.cumsum().map("{:.1%}".format),
            }
        )

    # The work that is the same for every method

    def _described_sets(self) -> dict[str, Points]:
        sets = self.point_sets()
        return {key: sets[key] for key in self._set_names()}

    def _active_sets(self) -> dict[int, Points]:
        """The described rows (0) and columns (1)."""
        sets, names = self.point_sets(), self._set_names()
        return {side: sets[key] for side, key in enumerate(("rows", "columns")) if key in names}

    def _summary(
        self, dims: Iterable[int] | None, is_counts: bool | None, evidence: Evidence
    ) -> Summary:
        inputs = SummaryInputs(
            solution=self._solution,
            sets=self._active_sets(),
            dims=self._summary_dims(dims),
            is_counts=self._allows_tests() and is_counts is not False,
            evidence=evidence,
        )
        return Summary(tuple(self._paragraphs(inputs)))

    def _report(
        self,
        level: str,
        title: str | None,
        decimals: int,
        view: Map | None,
        is_counts: bool | None,
        notes: str | Iterable[str],
        evidence: Evidence,
        figure: Figure | None,
    ) -> Report:
        check_options(level, decimals)
        if figure is not None:
            shown = self._view_of(figure)
            view = shown if view is None else view
        if view is None:
            view = unmoved = self.map() if self.n_dims else None
        else:
            unmoved = self._unmoved(view)
        is_counts = self._allows_tests() and (is_counts is None or bool(is_counts))
        sets = self._described_sets()
        cuts = {key: _by_label(cut, sets, key) for key, cut in evidence.clusters.items()}
        evidence = replace(evidence, clusters=cuts)
        inputs = ReportInputs(
            method_name=self._method_name,
            method=self._method(),
            solution=self._solution,
            notices=self.notices,
            named_sets={key: (name, sets[key]) for key, name in self._set_names().items()},
            view=view,
            unmoved=unmoved,
            summary=self._summary(view.dims[:2], is_counts, evidence) if view else Summary(()),
            level=level,
            is_counts=is_counts,
            notes=(notes,) if isinstance(notes, str) else tuple(map(str, notes)),
            evidence=evidence,
            figure=figure,
            subject_of=self._subject,
        )
        write = partial(self._written_sections, inputs)
        return written(str(title or self._method_name), level, int(decimals), write)

    def _written_sections(self, inputs: ReportInputs) -> tuple[Section, ...]:
        from .._report.sections.general import methods

        plan = [*self._sections(inputs), ("Methods", "brief", methods(inputs))]
        sections = (
            Section(heading, tuple(blocks))
            for heading, least_level, blocks in plan
            if inputs.reaches(least_level)
        )
        return tuple(section for section in sections if section.blocks)

    def _view_of(self, figure: Figure) -> Map:
        """The view that a figure shows. Refuses all but this fit's maps."""
        if isinstance(figure, Figure) and figure._view:
            with suppress(DataError):
                self._unmoved(figure._view)
                return figure._view
        raise DataError(
            "figure must be a map of this fit, made by its figure method after any flips."
        )

    def _unmoved(self, view: Map) -> Map:
        """This fit's own map with the view's scaling and dimensions. Refuses another fit's view."""
        if isinstance(view, Map) and max(view.dims) <= self.n_dims:
            own = self.map(view.scaling, view.dims)
            if own._same_fit_as(view):
                return own
        raise DataError("view must be a map of this fit, made by its map method after any flips.")


def _by_label(cut: pd.Series, sets: Mapping[str, Points], key: str) -> pd.Series:
    """Each point's cluster, in the order of its set."""
    if key not in sets:
        return cut
    labels = sets[key].labels
    if labels.nlevels == 1:
        cut = cut.set_axis(as_labels(cut.index, "point"))
    if len(unknown := cut.index.difference(labels, sort=False)):
        raise DataError(f"clusters: the {key} have no point called {quote(unknown)}.")
    return cut.reindex(labels.intersection(cut.index, sort=False))
