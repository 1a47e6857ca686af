"""The result of a multiple correspondence analysis."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..._core.caching import LazyMapping, cached_property
from ..._core.clusters import Clusters
from ..._core.labels import Floats, Positions, by_dim, chosen_dims, is_whole
from ..._core.map import Map
from ..._core.messages import DataError, Notice
from ..._core.points import Points
from ..._core.weights import WeightKind
from ..._figures.figure import Figure
from ..._figures.subject import Cloud, Method, Subject
from ..._report import Report
from ..._report.content import PlannedSection
from ..._report.inputs import ReportInputs
from ..._report.summary import Summary
from ..._report.summary.inputs import SummaryInputs
from ..._report.summary.text import Paragraph
from ..._stability import Evidence, RandomTables
from ..._stability.batches import Progress, check_draws
from ..._stability.bootstrap import Bootstrap, Resampler
from ..fit import Fit
from . import description
from .chance import random_surveys
from .data.coding import Mask
from .data.profiles import Profiles
from .data.sample import Columns, Sample, align
from .data.tally import Tally
from .description import by_dims
from .groups import distinguish
from .map import SurveyMap, draw, why_immovable
from .methods_text import method_of
from .resampling import survey_batches
from .significance import typical_answers
from .solution import UNCONVERGED, Solution
from .summary import paragraphs, respondents_in_words


@dataclass(frozen=True, eq=False, repr=False)
class MCA(Fit):
    """A multiple correspondence analysis. Made by `mca`."""

    _solution: Solution
    _sample: Sample | Tally

    _method_name = "Multiple correspondence analysis"

    @property
    def method(self) -> str:
        """One of "indicator", "burt", "adjusted" and "joint"."""
        return self._solution.method

    @property
    def variables(self) -> tuple[str, ...]:
        """The active variables that were used."""
        return tuple(self._solution.burt.names[: self._solution.burt.q])

    @property
    def n(self) -> float:
        """The number of active respondents, or their total weight."""
        return self._solution.burt.n

    @property
    def is_counts(self) -> bool:
        """Whether the weights, if there are any, are whole numbers of respondents."""
        return self._solution.burt.is_counts

    @property
    def weight_kind(self) -> WeightKind | None:
        """What the weights were taken for: "frequency" or "sampling". None without weights."""
        return self._solution.burt.weight_kind

    @property
    def effective_n(self) -> float:
        """The sample size that tests assume: `n`, or Kish's (Σw)² / Σw² under sampling weights."""
        return self._solution.burt.size

    @property
    def converged(self) -> bool:
        """False if a joint analysis stopped before its fit had settled."""
        return self._solution.converged

    @property
    def movable(self) -> bool:
        """Whether categories can be moved on this fit's maps."""
        return why_immovable(self._solution) is None

    @property
    def notices(self) -> tuple[Notice, ...]:
        """What was set aside, and any failure to converge."""
        return self._sample.notices + (() if self.converged else (UNCONVERGED,))

    @property
    def explained_off_diagonal(self) -> float:
        """The share of the inertia between different variables that the kept dimensions fit."""
        return description.explained_off_diagonal(self._solution)

    @property
    def benzecri_rates(self) -> pd.Series:
        """The adjusted eigenvalues as shares of their own sum, however many dimensions are kept."""
        return by_dim(description.benzecri_rates(self._solution), "benzecri_rate")

    @property
    def greenacre_rates(self) -> pd.Series:
        """The adjusted eigenvalues as shares of the inertia between variables. Empty in a class."""
        return by_dim(description.greenacre_rates(self._solution), "greenacre_rate")

    @cached_property
    def categories(self) -> Points:
        """The active categories, by (variable, category)."""
        return self._solution.categories

    @cached_property
    def supplementary_categories(self) -> Points:
        """The passive categories, then those of the supplementary variables."""
        return self._solution.supplementary_categories

    @cached_property
    def individuals(self) -> Points:
        """The active respondents, in the order of the frame."""
        return self._solution.individuals(self._sample.active, self._sample.active.labels)

    @cached_property
    def supplementary_individuals(self) -> Points:
        """The respondents who are shown but took no part in the fit."""
        people = self._sample.supplementary
        return self._solution.individuals(people, people.labels, active=False)

    def point_sets(self) -> Mapping[str, Points]:
        """The respondents as "rows" and the categories as "columns", then the supplementary ones.

        A set is computed when it is looked up. A streamed fit refuses "rows".
        """
        return LazyMapping(
            {
                "rows": lambda: self.individuals,
                "columns": lambda: self.categories,
                "supplementary_rows": lambda: self.supplementary_individuals,
                "supplementary_columns": lambda: self.supplementary_categories,
            }
        )

    @property
    def individual_positions(self) -> Positions:
        """The row of the frame, from 0, that each of `individuals` came from."""
        return self._sample.active.positions

    @cached_property
    def _profiles(self) -> Profiles:
        return Profiles(self._solution.burt, self._sample.active)

    @cached_property
    def profiles(self) -> Points:
        """The distinct patterns of active answers, labelled like "2|3|4", as they first occur."""
        return self._solution.individuals(self._profiles.people, self._profiles.labels)

    @property
    def profile_counts(self) -> pd.Series:
        """How many respondents gave each pattern, or their total weight."""
        counts = self._profiles.people.weight
        whole = self.is_counts and self.n < 2**63
        return pd.Series(
            counts.astype(np.int64 if whole else np.float64), self._profiles.labels, name="count"
        )

    @property
    def profile_ratio(self) -> float:
        """q/N: the number of distinct patterns over the number of respondents."""
        return len(self._profiles.people) / self._solution.burt.headcount

    @property
    def test_values(self) -> pd.DataFrame:
        """How many standard errors each category's respondents lie from the centre, on average."""
        return by_dims(description.test_values(self._solution), self._solution.burt.labels)

    @property
    def eta2(self) -> pd.DataFrame:
        """The share of each dimension's variance that each active variable accounts for."""
        return self._eta2.iloc[: self._solution.burt.q]

    @property
    def supplementary_eta2(self) -> pd.DataFrame:
        """`eta2` for the supplementary variables."""
        return self._eta2.iloc[self._solution.burt.q :]

    @property
    def _eta2(self) -> pd.DataFrame:
        return by_dims(description.eta2(self._solution), self._solution.burt.names)

    @property
    def correlations(self) -> pd.DataFrame:
        """Each supplementary numeric variable's correlation with each dimension, without gaps."""
        return description.correlation_table(self._solution, self._sample)

    def describe_dimensions(self) -> pd.DataFrame:
        """`r2` and the `p_value` of its F test, by (dim, variable), the strongest first."""
        return description.describe_dimensions(self._solution, self._sample)

    def associations(self, measure: str = "cramers_v") -> pd.DataFrame:
        """How strongly each pair of variables is related, supplementary ones included.

        Parameters
        ----------
        measure
            "cramers_v" for categorical variables, or "correlation" for ordered categoricals,
            integer codes and numeric variables. Other pairs are NaN.
        """
        return description.associations(self._solution.burt, self._sample, measure)

    def distinguish(self, mask: ArrayLike) -> pd.DataFrame:
        """The answers that set some respondents apart, the largest absolute test value first.

        Parameters
        ----------
        mask
            True or False for each of `individuals`: a Series matched by label, or in their order.

        Returns
        -------
        DataFrame
            By (variable, category): its share `inside` the group and `overall`, its `count`
            inside, and the `test_value` of the difference.
        """
        return distinguish(self._solution.burt, self._sample.active, mask)

    def groups(
        self,
        values: "pd.Series | ArrayLike",
        dims: Iterable[int] | None = None,
        scaling: str = "symmetric",
    ) -> pd.DataFrame:
        """The mean and concentration ellipse (κ = 2) of each group of respondents on a map.

        Parameters
        ----------
        values
            The group of each of `individuals`: a Series matched by label, or in their order.
        dims, scaling
            As for `map`.

        Returns
        -------
        DataFrame
            By category: `count`, the mean `x` and `y`, the half-axes `major` and `minor`, and the
            `angle` of the major one, anticlockwise in radians.
        """
        return self.map(scaling, dims).groups(values)

    def project(self, *, individuals: pd.DataFrame, unseen: str = "refuse") -> Points:
        """Place new respondents as supplementary points.

        Parameters
        ----------
        individuals
            Their answers to the active variables, matched by label and binned like the fit's.
        unseen
            An answer that no active respondent gave is an error that names it ("refuse"), or
            counts as a passive category ("passive").

        Examples
        --------
        >>> cases = pd.DataFrame({"tea": list("yyyynnnn"), "cake": list("yyynynnn")})
        >>> placed = corrlib.mca(cases).project(individuals=cases[:1])
        >>> (placed.principal["dim1"] ** 2).round(6).tolist()
        [1.0]
        """
        if unseen not in ("refuse", "passive"):
            raise DataError(f'unseen must be "refuse" or "passive"; got {unseen!r}.')
        variables = self._solution.burt.variables[: self._solution.burt.q]
        columns = Columns(individuals)
        columns.choose(self.variables, "individuals")
        columns.bins = {v.name: v.edges for v in variables if v.edges is not None}
        coded = [columns.encode(name) for name in self.variables]
        rows = np.arange(len(columns.frame))
        people, names = align(coded, variables, columns.frame.index, rows, self._sample.missing)
        if names and unseen == "refuse":
            raise DataError(
                f"No active respondent gave the answer {names}, so it has no place on the map. "
                'Recode it, or pass unseen="passive" to go by the other answers.'
            )
        return self._solution.individuals(people, people.labels, active=False)

    def map(self, scaling: str = "symmetric", dims: int | Iterable[int] | None = None) -> SurveyMap:
        """The points as they are drawn: respondents as `rows` and categories as `columns`.

        Parameters
        ----------
        scaling
            One of `SCALINGS`.
        dims
            Any of the dimensions, counted from 1. The default is the first two, or the only one.
        """
        return draw(self._solution, self._sample, scaling, dims)

    def truncated(self, n_dims: int) -> "MCA":
        """The same fit with at most this many dimensions. Nothing is fitted again."""
        if not is_whole(n_dims) or n_dims < 1:
            raise DataError(f"n_dims must be a whole number from 1 up; got {n_dims!r}.")
        if n_dims >= self.n_dims:
            return self
        return replace(self, _solution=self._solution.truncated(n_dims))

    def bootstrap(
        self,
        replicates: int = 1000,
        seed: int = 0,
        *,
        dims: Iterable[int] | None = None,
        n_dims: int | None = None,
        progress: Progress | None = None,
    ) -> Bootstrap:
        """Fit samples drawn from the respondents, and rotate each to match this fit.

        Frequencies are numbers of respondents. Under sampling weights, each respondent is as
        likely to be drawn as any other, and keeps their weight.

        Parameters
        ----------
        replicates
            Up to 10,000.
        dims, n_dims
            The dimensions to align and keep coordinates of, or how many of the first; by
            default the first two.
        progress
            Called with (done, total) as the work goes on.
        """
        if n_dims is not None:
            if dims is not None or not is_whole(n_dims) or n_dims < 1:
                raise DataError("Give either dims, or n_dims as a whole number from 1 up.")
            dims = range(1, min(n_dims, self.n_dims) + 1)
        return super().bootstrap(replicates, seed, dims=dims, progress=progress)

    def random_tables(
        self, replicates: int = 1000, seed: int = 0, *, progress: Progress | None = None
    ) -> RandomTables:
        """Compare each dimension with random surveys that have only the dimensions before it.

        The comparison ends at the first dimension that does not stand out. `p_value` is that of
        the first eigenvalue. Joint, class-specific and streamed fits are refused.

        Examples
        --------
        >>> cases = pd.DataFrame({"tea": list("yyyynnnn" * 9), "cake": list("yyynynnn" * 9)})
        >>> corrlib.mca(cases).random_tables(200).real_dims
        1
        """
        check_draws(replicates, seed)
        return random_surveys(self._solution, self._sample.active, replicates, seed, progress)

    def summary(
        self,
        dims: Iterable[int] | None = None,
        *,
        is_counts: bool | None = None,
        bootstrap: Bootstrap | None = None,
        random_tables: RandomTables | None = None,
    ) -> Summary:
        """As `Fit.summary`. With a result of `random_tables`, it says which dimensions are real."""
        return self._summary(dims, is_counts, Evidence(bootstrap, random_tables))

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
        random_tables: RandomTables | None = None,
        figure: Figure | None = None,
    ) -> Report:
        """As `Fit.report`. With a result of `random_tables`, it says which dimensions are real."""
        evidence = Evidence(bootstrap, random_tables, clusters=clusters or {})
        return self._report(level, title, decimals, view, is_counts, notes, evidence, figure)

    def clusters(self, side: str = "columns", dims: Iterable[int] | None = None) -> Clusters:
        """Ward's tree of the categories ("columns") or respondents ("rows"), on `dims` or all."""
        if dims is None:
            return super().clusters(side)
        # Placing the respondents on the later dimensions would be wasted work.
        dims = chosen_dims(dims, self.n_dims)
        return Fit.clusters(self.truncated(max(dims)), side, dims)

    def _typical_answers(self, mask: Mask) -> pd.DataFrame:
        """The lines of `distinguish` that are more frequent in the group beyond chance."""
        return typical_answers(self._solution.burt, self._sample.active, mask)

    def _set_names(self) -> Mapping[str, str]:
        return {"columns": "Categories", "supplementary_columns": "Supplementary categories"}

    def _resampler(self) -> Resampler:
        return partial(survey_batches, self._solution, self._sample.active)

    def _point_counts(self) -> Floats:
        burt = self._solution.burt
        return burt.size * burt.shares[[*burt.active, *burt.outside]]

    def _allows_tests(self) -> bool:
        # Whatever their weights, the number of respondents is known.
        return True

    def _paragraphs(self, inputs: SummaryInputs) -> Iterable[Paragraph]:
        return paragraphs(inputs, self._solution, self._sample)

    def _sections(self, inputs: ReportInputs) -> list[PlannedSection]:
        from .report import sections  # loads the figures, so only when it is needed

        profiles = None if isinstance(self._sample, Tally) else self._profiles
        return sections(inputs, self._solution, self._sample, profiles)

    def _method(self) -> Method:
        return method_of(self._solution, self._sample)

    def _subject(self, view: Map | None) -> Subject:
        subject = super()._subject(view)
        clouds = list(subject.clouds)
        if isinstance(self._sample, Sample) and subject.view:
            # Placing the respondents on the later dimensions would be wasted work.
            sets = self.truncated(max(subject.dims)).point_sets()
            names = {"rows": "Respondents", "supplementary_rows": "Supplementary respondents"}
            clouds += [
                Cloud(key, name, name.lower(), people, subject.view.sets[key].to_numpy(), True)
                for key, name in names.items()
                if len(people := sets[key])
            ]
        answers = {each.name: each.categories for each in self._solution.burt.variables}
        return replace(subject, name=self._solution.name, clouds=clouds, answers=answers)

    def _description(self) -> list[str]:
        burt = self._solution.burt
        return [
            self._solution.name,
            f"{respondents_in_words(burt, self._sample)}, {burt.q:,} variables, "
            f"{len(burt.active):,} categories",
            f"Total inertia {self.total_inertia:.5g}",
        ]

    def _inertia_table(self) -> pd.DataFrame:
        table = super()._inertia_table()
        if self.method in ("indicator", "burt"):
            for name, rates in (
                ("Benzécri", self.benzecri_rates),
                ("Greenacre", self.greenacre_rates),
            ):
                table[name] = [f"{rates[dim]:.1%}" if dim in rates else "" for dim in table.index]
        return table
