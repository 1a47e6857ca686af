"""Simple correspondence analysis of a two-way table."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, replace

import pandas as pd

from ..._core.caching import cached_property
from ..._core.decomposition import Decomposition, decompose
from ..._core.distances import distances, neighbours, one_point
from ..._core.labels import Floats, chosen_dims, dim_labels, dim_positions, labelled, side_number
from ..._core.map import Map, draw
from ..._core.messages import DataError, Notice
from ..._core.points import Points
from ..._core.roles import Labels, Roles, assign_roles
from ..._core.table import TableLike, as_table
from ..._figures.figure import Figure
from ..._figures.subject import Method, Subject
from ..._report import Report
from ..._report.content import PlannedSection
from ..._report.inputs import ReportInputs
from ..._report.summary import Summary
from ..._report.summary.horseshoe import has_arch
from ..._report.summary.inputs import SummaryInputs
from ..._report.summary.text import Paragraph
from ..._stability import Bootstrap, Evidence, RandomTables
from ..._stability.batches import Progress, check_draws, require_counts
from ..._stability.bootstrap import Resampler
from ..._stability.chance import MOST_DIMS, random_tables, seconds_per_table
from ..._stability.covariance import singular_value_covariance, singular_value_errors
from ..._stability.influence import influence
from ..._stability.reference import (
    REFERENCE_NAMES,
    Reference,
    check_reference,
    check_reference_holds,
    guess_reference,
)
from ..._stability.resampling import table_counts, table_resampler
from ..fit import Fit
from .cell_tests import cell_p_values
from .chi_square import ChiSquare, chi_square_test
from .methods_text import method_of
from .summary import paragraphs
from .tabulation import tabulate
from .verdict import Verdict, judge, why_no_test


@dataclass(frozen=True, eq=False, repr=False)
class CA(Fit):
    """A correspondence analysis. Made by `ca`."""

    _solution: Decomposition
    _roles: Roles
    _stated_reference: Reference | None = None

    _method_name = "Correspondence analysis"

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

    def cell_p_values(
        self, *, rows: Labels | None = None, columns: Labels | None = None
    ) -> pd.DataFrame:
        """For each active cell, how often chance takes it so far from its expected count.

        Each is twice a hypergeometric tail, given the totals of the whole active table. They are
        not corrected for their number. `rows` and `columns` choose a part, by label.

        Raises
        ------
        DataError
            Unless `reference` is "counts", or if over a million cells are asked for.

        Examples
        --------
        >>> corrlib.ca([[3, 1], [1, 3]]).cell_p_values().round(4).iloc[0].tolist()
        [0.4857, 0.4857]
        """
        require_counts(self.is_counts, "A test of each cell")
        if self.reference != "counts":
            raise DataError(
                "A test of each cell needs counts of independent cases, and this table is taken "
                f'as {REFERENCE_NAMES[self.reference]}. If that is wrong, give reference="counts".'
            )
        return cell_p_values(self._roles.analysed, rows, columns)

    @property
    def n(self) -> float:
        """The total of the active table, including any part outside a subset."""
        return self._roles.whole.n

    @property
    def is_counts(self) -> bool:
        """Whether every active cell is a whole number."""
        return self._roles.is_counts

    @cached_property
    def reference(self) -> Reference:
        """What kind of sample the tests take the table for: as given to `ca`, or else guessed."""
        return self._stated_reference or guess_reference(self._roles)

    @property
    def notices(self) -> tuple[Notice, ...]:
        """What was set aside."""
        return self._roles.notices

    @cached_property
    def chi_square(self) -> ChiSquare:
        """The test of independence of the active table, including any part outside a subset."""
        return chi_square_test(self._roles)

    @cached_property
    def rows(self) -> Points:
        """The active rows."""
        return self._solution.rows

    @cached_property
    def columns(self) -> Points:
        """The active columns."""
        return self._solution.columns

    @cached_property
    def supplementary_rows(self) -> Points:
        """The rows that are shown but took no part in the fit."""
        return self._solution.project_rows(self._roles.supplementary[0])

    @cached_property
    def supplementary_columns(self) -> Points:
        """The columns that are shown but took no part in the fit."""
        return self._solution.project_columns(self._roles.supplementary[1])

    def point_sets(self) -> Mapping[str, Points]:
        return {
            "rows": self.rows,
            "columns": self.columns,
            "supplementary_rows": self.supplementary_rows,
            "supplementary_columns": self.supplementary_columns,
        }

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

        Examples
        --------
        >>> fit = corrlib.ca([[30, 10], [10, 30]])
        >>> fit.project(rows=[3, 1]).principal["dim1"].round(6).tolist()
        [0.5]
        """
        if rows is not None and columns is None:
            return self._solution.project_rows(self._roles.columns.align(rows, self.n))
        if columns is not None and rows is None:
            return self._solution.project_columns(self._roles.rows.align(columns, self.n))
        raise DataError("project takes either rows or columns.")

    def map(self, scaling: str = "symmetric", dims: int | Iterable[int] | None = None) -> Map:
        return draw(self._solution, self._roles.supplementary, scaling, dims)

    def distances(self, side: str = "rows") -> pd.DataFrame:
        """Chi-square distances between the profiles of the "rows" or of the "columns".

        They span all dimensions, whatever `n_dims` is, and include supplementary points.

        Examples
        --------
        >>> corrlib.ca([[30, 10], [10, 30]]).distances("rows").loc["0"].round(6).tolist()
        [0.0, 1.0]
        """
        return distances(self._roles.profiles(side_number(side)))

    def neighbours(
        self, *, row: Hashable | None = None, column: Hashable | None = None, count: int = 5
    ) -> pd.Series:
        """The chi-square distances from one row, or one column, to the nearest others."""
        side, label = one_point(row, column)
        return neighbours(self._roles.profiles(side), label, side, count)

    def random_tables(
        self, replicates: int = 1000, seed: int = 0, *, progress: Progress | None = None
    ) -> RandomTables:
        """The eigenvalues of tables with no association, drawn as suits `reference`.

        Counts and presences keep both margins. Abundances are shuffled within each species.

        Examples
        --------
        >>> corrlib.ca([[30, 10], [10, 30]]).random_tables(200).real_dims
        1
        """
        check_draws(replicates, seed)
        if self.reference == "none":
            require_counts(self.is_counts, "A comparison with random tables")
            raise DataError("A table that is no sample cannot be compared with random tables.")
        roles, solution = self._roles, self._solution
        return random_tables(roles, solution, self.reference, replicates, seed, progress)

    def _random_tables_seconds(self, replicates: int) -> float:
        """About how long `random_tables` takes."""
        dims = min(self.n_dims, MOST_DIMS)
        return replicates * seconds_per_table(self._roles, self.reference, dims)

    def singular_value_covariance(self) -> pd.DataFrame:
        """The large-sample covariance of √n times the singular values."""
        self._check_covariance_formula()
        dims = dim_labels(range(1, self.n_dims + 1))
        return labelled(singular_value_covariance(self._solution), dims, dims)

    def singular_value_errors(self) -> pd.Series:
        """The standard errors of the singular values. They are no test that one is zero."""
        self._check_covariance_formula()
        return singular_value_errors(self._solution)

    def _check_covariance_formula(self) -> None:
        require_counts(self.is_counts, "The covariance of the singular values")
        if self._roles.is_subset:
            raise DataError("The formula does not hold for a subset. Use the bootstrap instead.")

    def influence(
        self,
        dims: Iterable[int] | None = None,
        *,
        limit: int | None = None,
        progress: Progress | None = None,
    ) -> pd.DataFrame:
        """Fit the table again without each row, and without each column.

        Parameters
        ----------
        dims
            The plane to watch; by default the first two dimensions.
        limit
            Examine only so many of each set, those that contribute most.

        Returns
        -------
        DataFrame
            By (set, label): the `angle` in degrees by which the plane turns, the relative change
            of each dimension's inertia, and in `makes_axis` the dimension that the point makes on
            its own, or 0.
        """
        return influence(
            self._roles, self._solution, chosen_dims(dims, self.n_dims), limit, progress
        )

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
        return self._summary(dims, is_counts, Evidence(bootstrap, random_tables, influence))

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
        figure: Figure | None = None,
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
        figure
            A map from `figure`, to show in place of the report's own. It gives the default view.
        """
        evidence = Evidence(bootstrap, random_tables, influence, clusters or {})
        return self._report(level, title, decimals, view, is_counts, notes, evidence, figure)

    @cached_property
    def _verdict(self) -> Verdict:
        return judge(self._roles, self.reference, is_guess=self._stated_reference is None)

    def _verdict_for(self, inputs: SummaryInputs | ReportInputs) -> Verdict | None:
        return self._verdict.given(inputs.evidence.random_tables) if inputs.is_counts else None

    def _allows_tests(self) -> bool:
        return self.reference != "none"

    def _has_arch(self) -> bool:
        return has_arch([self.rows, self.columns])

    def _resampler(self) -> Resampler:
        return table_resampler(self._roles, self._solution, self.reference)

    def _point_counts(self) -> Floats:
        return table_counts(self._roles, self.reference)

    def _summary_dims(self, dims: Iterable[int] | None) -> tuple[int, ...]:
        # Unlike the other methods, a table with one dimension accepts (1, 2).
        plane = (1, 2) if dims is None or not self.n_dims else tuple(dims)[:2]
        if plane == (1, 2):
            plane = plane[: self.n_dims]
        return tuple(int(position) + 1 for position in dim_positions(plane, self.n_dims))

    def _paragraphs(self, inputs: SummaryInputs) -> Iterable[Paragraph]:
        return paragraphs(inputs, self._roles, self.reference, self._verdict_for(inputs))

    def _sections(self, inputs: ReportInputs) -> list[PlannedSection]:
        from .report import sections  # loads the figures, so only when it is needed

        return sections(
            inputs, self._roles, self._solution, self.reference, self._verdict_for(inputs)
        )

    def _method(self) -> Method:
        return method_of(self._roles, is_sample=self._allows_tests())

    def _subject(self, view: Map | None) -> Subject:
        return replace(super()._subject(view), table=self._roles.analysed.table)

    def _description(self) -> list[str]:
        roles = self._roles
        size = "{:,} × {:,}".format
        subject = f"a {size(*roles.whole.shape)} table, n = {self.n:,.12g}"
        if roles.is_subset:
            subject = f"a {size(*roles.analysed.shape)} subset of {subject}"
        lines = [f"Correspondence analysis of {subject}", f"Total inertia {self.total_inertia:.5g}"]
        if self._allows_tests():
            lines += [self._verdict.line(), f"Taken as {self._verdict.taken_as}"]
        else:
            lines.append(f"No chi-square test, as {why_no_test(roles, self.reference)}")
        for matrix, noun in zip(roles.supplementary, ("rows", "columns"), strict=True):
            if matrix.shape[0]:
                lines.append(f"Supplementary {noun}: {matrix.shape[0]:,}")
        if not self.n_dims:
            lines.append("No dimensions: the rows and the columns are exactly independent")
        return lines


def ca(
    table: TableLike,
    *,
    n_dims: int | None = None,
    supplementary_rows: Labels = (),
    supplementary_columns: Labels = (),
    subset_rows: Labels | None = None,
    subset_columns: Labels | None = None,
    reference: Reference | None = None,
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
    reference
        What kind of sample the table is, for the tests and the ellipses: "counts" of independent
        cases, "presence" and absence, clumped "abundances", or "none" if it is no sample. None
        guesses, and `fit.reference` shows the guess. The map is the same for all.

    Raises
    ------
    DataError
        If a cell is missing, negative or not a number, a label is repeated or unknown, or fewer
        than two rows or columns are left, or if the cells rule out the `reference`.

    Examples
    --------
    >>> fit = corrlib.ca([[30, 10], [10, 30]])
    >>> fit.eigenvalues.round(6).to_dict()
    {'dim1': 0.25}
    """
    check_reference(reference)
    roles = assign_roles(
        as_table(table),
        (supplementary_rows, supplementary_columns),
        (subset_rows, subset_columns),
    )
    check_reference_holds(reference, roles)
    return CA(decompose(roles.analysed, n_dims), roles, reference)
