"""The result of a multiple correspondence analysis."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from html import escape

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..._core.caching import cached_property
from ..._core.labels import Positions, dim_positions, is_whole
from ..._core.messages import DataError, Notice
from ..._core.orientation import flips_to_face
from ..._core.points import Points
from . import description
from .aids import ReadingAids
from .data.profiles import Profiles
from .data.respondents import Stored
from .data.sample import Columns, Sample, align
from .data.tally import Tally
from .description import by_dim, by_dims
from .groups import distinguish
from .map import SurveyMap, draw, why_immovable
from .solution import Solution

_UNCONVERGED = Notice(
    text="The joint analysis did not converge, so its map is not final. Try fewer dimensions, "
    "or the adjusted analysis."
)


@dataclass(frozen=True, eq=False, repr=False)
class MCA(ReadingAids, Stored):
    """A multiple correspondence analysis. Made by `mca`."""

    _sample: Sample | Tally
    _solution: Solution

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
        """Whether every weight is a whole number."""
        return self._solution.burt.is_counts

    @property
    def n_dims(self) -> int:
        """How many dimensions were kept."""
        return self._solution.n_dims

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
        return self._sample.notices + (() if self.converged else (_UNCONVERGED,))

    @property
    def total_inertia(self) -> float:
        """The inertia that the method sets out to explain."""
        return self._solution.total_inertia

    @property
    def eigenvalues(self) -> pd.Series:
        """The inertia of each dimension."""
        return by_dim(self._solution.singular_values**2, "eigenvalue")

    @property
    def explained(self) -> pd.Series:
        """Each dimension's share of the total inertia, from 0 to 1."""
        shares = self._solution.singular_values**2 / (self.total_inertia or 1)
        return by_dim(shares.clip(max=1), "explained")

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
        """The same as shares of the inertia between variables. Empty for a class."""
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
        return len(self._profiles.people) / self._solution.burt.size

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
        """The same for the supplementary variables."""
        return self._eta2.iloc[self._solution.burt.q :]

    @property
    def _eta2(self) -> pd.DataFrame:
        return by_dims(description.eta2(self._solution), self._solution.burt.names)

    @property
    def correlations(self) -> pd.DataFrame:
        """Of each supplementary numeric variable with each dimension, leaving out its gaps."""
        names = pd.Index(list(self._sample.numeric), name="variable", dtype="str")
        return by_dims(description.correlations(self._solution, self._sample)[0], names)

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
            True or False for each of `individuals`.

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
            The group of each of `individuals`, in their order.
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
        """
        if unseen not in ("refuse", "passive"):
            raise DataError(f'unseen must be "refuse" or "passive"; got {unseen!r}.')
        variables = self._solution.burt.variables[: self._solution.burt.q]
        columns = Columns(individuals)
        columns.choose(self.variables, "individuals")
        columns.bins = {v.name: v.edges for v in variables if v.edges is not None}
        coded = [columns.encode(name) for name in self.variables]
        rows = np.arange(len(individuals))
        people, names = align(coded, variables, individuals.index, rows, self._sample.missing)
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
        return replace(self, _solution=self._solution.take(np.arange(n_dims)))

    def flip(self, *dims: int) -> "MCA":
        """The same fit with these axes reversed."""
        if not dims:
            return self
        standard = self._solution.standard.copy()
        standard[:, dim_positions(dims, self.n_dims)] *= -1
        return replace(self, _solution=replace(self._solution, standard=standard))

    def flips_to_face(self, previous: object) -> tuple[int, ...]:
        """The dimensions to `flip` so that shared categories lie as in another survey's fit."""
        if not isinstance(previous, MCA):
            return ()
        return flips_to_face([self.categories], [previous.categories])

    def __repr__(self) -> str:
        table = [self._inertia_table().to_string(max_rows=20)] if self.n_dims else []
        return "\n".join([*self._description(), *table])

    def _repr_html_(self) -> str:
        table = self._inertia_table().to_html(max_rows=20) if self.n_dims else ""
        return f"<p>{'<br>'.join(map(escape, self._description()))}</p>{table}"

    @property
    def _name(self) -> str:
        burt = self._solution.burt
        kind = "Specific multiple" if burt.passive.any() else "Multiple"
        kind = kind if burt.reference is None else "Class-specific multiple"
        return f"{kind} correspondence analysis ({self.method.replace('burt', 'Burt')})"

    def _description(self) -> list[str]:
        burt = self._solution.burt
        return [
            self._name,
            f"{self._sample.count:,} respondents, {burt.q:,} variables, "
            f"{len(burt.active):,} categories",
            f"Total inertia {self.total_inertia:.5g}",
            *(notice.text for notice in self.notices),
        ]

    def _inertia_table(self) -> pd.DataFrame:
        shares = {"explained": self.explained, "cumulative": self.explained.cumsum()}
        if self.method in ("indicator", "burt"):
            shares |= {"Benzécri": self.benzecri_rates, "Greenacre": self.greenacre_rates}
        table = self.eigenvalues.map("{:.6f}".format).to_frame()
        for name, values in shares.items():
            table[name] = [f"{values[dim]:.1%}" if dim in values else "" for dim in table.index]
        return table
