"""Simple correspondence analysis of a two-way table."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, fields, replace
from html import escape
from typing import Any

import numpy as np
import pandas as pd

from ..._core.caching import cached_property
from ..._core.clusters import Clusters, cluster
from ..._core.correspondence import Correspondence
from ..._core.decomposition import Decomposition, decompose
from ..._core.distances import distances, neighbours, one_point
from ..._core.labels import dim_labels, dim_positions
from ..._core.map import Map, draw
from ..._core.messages import DataError, Notice
from ..._core.orientation import flips_to_face
from ..._core.points import Points
from ..._core.roles import Labels, Roles, assign_roles
from ..._core.table import TableLike, as_table, stored
from ..._core.tabulation import tabulate
from ..._report import Report
from ..._report.summary import Summary
from ..._stability import Bootstrap, Evidence, RandomTables
from .report import report_of
from .stability import TableStability
from .summary import summarise


@dataclass(frozen=True, kw_only=True)
class ChiSquare:
    """Pearson's test of independence, without continuity correction.

    `p_value` is NaN when the table does not hold counts, as the test then has no meaning.
    """

    statistic: float
    dof: int
    p_value: float


@dataclass(frozen=True, eq=False, repr=False)
class CA(TableStability):
    """A correspondence analysis. Made by `ca`."""

    _roles: Roles
    _decomposition: Decomposition

    def __getstate__(self) -> dict[str, Any]:
        # What is cached is quicker to compute again than to store.
        return {field.name: getattr(self, field.name) for field in fields(self)}

    @property
    def table(self) -> pd.DataFrame:
        """The counts of `rows` by `columns`; sparse if the input was."""
        return self._table.copy(deep=False)

    @cached_property
    def _table(self) -> pd.DataFrame:
        return self._roles.analysed.table.to_frame(whole=self.is_counts)

    @property
    def row_profiles(self) -> pd.DataFrame:
        """Each count as a share of its row's total."""
        return self.tabulate("row_profiles")

    @property
    def column_profiles(self) -> pd.DataFrame:
        """Each count as a share of its column's total."""
        return self.tabulate("column_profiles")

    @property
    def expected(self) -> pd.DataFrame:
        """The counts that independent rows and columns would give."""
        return self.tabulate("expected")

    @property
    def standardised_residuals(self) -> pd.DataFrame:
        """Pearson's residuals from independence: (observed − expected) / √expected."""
        return self.tabulate("standardised_residuals")

    def tabulate(
        self, statistic: str, *, rows: Labels | None = None, columns: Labels | None = None
    ) -> pd.DataFrame:
        """A part of a table that may be too large to hold whole.

        Parameters
        ----------
        statistic
            "row_profiles", "column_profiles", "expected" or "standardised_residuals".
        rows, columns
            Labels, in the order wanted. The default is all.
        """
        return tabulate(self._roles.analysed, statistic, rows, columns)

    @property
    def n(self) -> float:
        """The total of the active table, including any part outside a subset."""
        return self._roles.whole.n

    @cached_property
    def is_counts(self) -> bool:
        """Whether every active cell is a whole number."""
        values = stored(self._roles.whole.table.counts)
        return bool((values == np.rint(values)).all())

    @property
    def n_dims(self) -> int:
        """How many dimensions were kept; 0 when rows and columns are exactly independent."""
        return self._decomposition.n_dims

    @property
    def notices(self) -> tuple[Notice, ...]:
        """What was set aside."""
        return self._roles.notices

    @property
    def total_inertia(self) -> float:
        """The sum of all the eigenvalues, kept or not."""
        return self._roles.analysed.total_inertia

    @property
    def eigenvalues(self) -> pd.Series:
        """The inertia of each dimension."""
        index = dim_labels(range(1, self.n_dims + 1))
        return pd.Series(self._decomposition.singular_values**2, index=index, name="eigenvalue")

    @property
    def explained(self) -> pd.Series:
        """Each dimension's share of the total inertia, from 0 to 1."""
        values = self.eigenvalues
        shares = np.minimum(values.to_numpy() / (self.total_inertia or 1), 1)
        return pd.Series(shares, index=values.index, name="explained")

    @cached_property
    def chi_square(self) -> ChiSquare:
        """The test of independence of the active table, including any part outside a subset."""
        from scipy.special import chdtrc  # slow to import

        whole = self._roles.whole
        statistic = whole.n * whole.total_inertia
        dof = (whole.shape[0] - 1) * (whole.shape[1] - 1)
        p_value = float(chdtrc(dof, statistic)) if self.is_counts else np.nan
        return ChiSquare(statistic=statistic, dof=dof, p_value=p_value)

    @cached_property
    def rows(self) -> Points:
        """The active rows."""
        return self._decomposition.rows

    @cached_property
    def columns(self) -> Points:
        """The active columns."""
        return self._decomposition.columns

    @cached_property
    def supplementary_rows(self) -> Points:
        """The rows that are shown but took no part in the fit."""
        return self._decomposition.project_rows(self._roles.supplementary[0])

    @cached_property
    def supplementary_columns(self) -> Points:
        """The columns that are shown but took no part in the fit."""
        return self._decomposition.project_columns(self._roles.supplementary[1])

    def project(
        self,
        *,
        rows: "TableLike | pd.Series | None" = None,
        columns: "TableLike | pd.Series | None" = None,
    ) -> Points:
        """Place new rows, or new columns, as supplementary points.

        Parameters
        ----------
        rows, columns
            A DataFrame laid out like the fitted table, or a Series for one point, matched by
            label. Arrays are matched by position. Values for supplementary or empty rows and
            columns are not needed and not used.

        Raises
        ------
        DataError
            If a label is unknown or absent, a cell is unusable or a new point is all zeros.
        """
        if rows is not None and columns is None:
            return self._decomposition.project_rows(self._roles.columns.align(rows, self.n))
        if columns is not None and rows is None:
            return self._decomposition.project_columns(self._roles.rows.align(columns, self.n))
        raise DataError("project takes either rows or columns.")

    def map(self, scaling: str = "symmetric", dims: int | Iterable[int] | None = None) -> Map:
        """The points as they are drawn.

        Parameters
        ----------
        scaling
            One of `SCALINGS`.
        dims
            Any of the dimensions, counted from 1, in any order. The default is the first two,
            or the only one.
        """
        return draw(self._decomposition, self._roles.supplementary, scaling, dims)

    def flip(self, *dims: int) -> "CA":
        """The same fit with these axes reversed."""
        if not dims:
            return self
        flipped = self._decomposition.flip(dim_positions(dims, self.n_dims))
        return replace(self, _decomposition=flipped)

    def flips_to_face(self, previous: object) -> tuple[int, ...]:
        """The dimensions to `flip` so that the axes face like those of another fit.

        The active points that both have decide, by label, also if the table was transposed.
        """
        if not isinstance(previous, CA):
            return ()
        return flips_to_face((self.rows, self.columns), (previous.rows, previous.columns))

    def distances(self, side: str = "rows") -> pd.DataFrame:
        """Chi-square distances between the profiles of the "rows" or of the "columns".

        They span all dimensions, whatever `n_dims` is, and include supplementary points.
        """
        return distances(self._profiles(_side(side)))

    def clusters(self, side: str = "rows", dims: Iterable[int] | None = None) -> Clusters:
        """Ward's tree of the "rows" or the "columns", weighted by mass, on `dims` or on all."""
        return cluster((self.rows, self.columns)[_side(side)], dims)

    def neighbours(
        self, *, row: Hashable | None = None, column: Hashable | None = None, count: int = 5
    ) -> pd.Series:
        """The chi-square distances from one row, or one column, to the nearest others."""
        side, label = one_point(row, column)
        return neighbours(self._profiles(side), label, side, count)

    def _profiles(self, side: int) -> tuple[Correspondence, Correspondence]:
        active = self._roles.analysed
        return active.transposed if side else active, self._roles.supplementary[side]

    def summary(
        self,
        dims: Iterable[int] | None = None,
        *,
        is_counts: bool | None = None,
        bootstrap: Bootstrap | None = None,
        random_tables: RandomTables | None = None,
        influence: pd.DataFrame | None = None,
    ) -> Summary:
        """The result in plain words, built by rules.

        Parameters
        ----------
        dims
            The map's horizontal and vertical dimension; by default the first two.
        is_counts
            False for whole numbers that are not counts, such as percentages: no test is given.
        bootstrap, random_tables, influence
            Results of the methods of those names, to be put in words too.
        """
        return summarise(self, dims, is_counts, Evidence(bootstrap, random_tables, influence))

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
        random_tables: RandomTables | None = None,
        influence: pd.DataFrame | None = None,
        clusters: Mapping[str, pd.Series] | None = None,
    ) -> Report:
        """The analysis in words, tables and figures, to print or to save.

        Parameters
        ----------
        level
            "brief" gives the map, the summary, the inertias and each point's mass and quality;
            "normal" adds coordinates, the table and its profiles; "detailed" adds contributions,
            squared cosines and chi-square by cell.
        title, decimals
            The heading, and the decimals shown, from 0 to 10.
        view
            A map of this fit, which sets the dimensions, the scaling and any moves.
        is_counts
            False for whole numbers that are not counts, such as percentages: no test is given.
        notes
            Paragraphs for the overview, such as where the data came from.
        bootstrap, random_tables, influence
            Results of the methods of those names, to be reported too.
        clusters
            Cuts of the trees, as {"rows": fit.clusters("rows").cut(3)}.
        """
        evidence = Evidence(bootstrap, random_tables, influence, clusters or {})
        return report_of(self, level, title, decimals, view, is_counts, notes, evidence)

    def __repr__(self) -> str:
        table = [self._inertia_table().to_string(max_rows=20)] if self.n_dims else []
        return "\n".join([*self._description(), *table])

    def _repr_html_(self) -> str:
        table = self._inertia_table().to_html(max_rows=20) if self.n_dims else ""
        return f"<p>{'<br>'.join(map(escape, self._description()))}</p>{table}"

    def _description(self) -> list[str]:
        roles, test = self._roles, self.chi_square
        size = "{:,} × {:,}".format
        subject = f"a {size(*roles.whole.shape)} table, n = {self.n:,.12g}"
        if roles.analysed is not roles.whole:
            subject = f"a {size(*roles.analysed.shape)} subset of {subject}"
        lines = [f"Correspondence analysis of {subject}", f"Total inertia {self.total_inertia:.5g}"]
        if self.is_counts:
            p = "< 0.0001" if test.p_value < 1e-4 else f"= {test.p_value:.4f}"
            lines.append(f"Chi-square {test.statistic:,.2f}, df = {test.dof:,}, p {p}")
        else:
            lines.append("No chi-square test, as the cells are not counts")
        for matrix, noun in zip(roles.supplementary, ("rows", "columns"), strict=True):
            if matrix.shape[0]:
                lines.append(f"Supplementary {noun}: {matrix.shape[0]:,}")
        if not self.n_dims:
            lines.append("No dimensions: the rows and the columns are exactly independent")
        return lines + [notice.text for notice in self.notices]

    def _inertia_table(self) -> pd.DataFrame:
        return pd.DataFrame(
            {
                "eigenvalue": self.eigenvalues.map("{:.6f}".format),
                "explained": self.explained.map("{:.1%}".format),
                "cumulative": self.explained.cumsum().map("{:.1%}".format),
            }
        )


def _side(name: str) -> int:
    if name not in ("rows", "columns"):
        raise DataError(f'side must be "rows" or "columns"; got {name!r}.')
    return int(name == "columns")


def ca(
    table: TableLike,
    *,
    n_dims: int | None = None,
    supplementary_rows: Labels = (),
    supplementary_columns: Labels = (),
    subset_rows: Labels | None = None,
    subset_columns: Labels | None = None,
) -> CA:
    """Correspondence analysis of a two-way table.

    Parameters
    ----------
    table
        Counts, or other numbers from zero up: a DataFrame (dense or sparse), an array or a
        scipy.sparse matrix. Labels become strings; a table without any gets "0", "1", ...
        Rows and columns of zeros are set aside, with a notice.
    n_dims
        The most dimensions to keep. None keeps all.
    supplementary_rows, supplementary_columns
        Labels of those to show without letting them shape the axes. Cells where the two cross
        are not used and may be missing.
    subset_rows, subset_columns
        Labels of those to analyse, keeping the masses and centring of the whole active table.

    Raises
    ------
    DataError
        If a cell is missing, negative or not a number, a label is repeated or unknown, or fewer
        than two rows or columns are left.

    Examples
    --------
    >>> fit = ca([[30, 10], [10, 30]])
    >>> fit.eigenvalues.round(6).to_dict()
    {'dim1': 0.25}
    """
    roles = assign_roles(
        as_table(table),
        (supplementary_rows, supplementary_columns),
        (subset_rows, subset_columns),
    )
    return CA(roles, decompose(roles.analysed, n_dims))
