"""The methods of a survey's fit that help to read it and to judge it."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, cast

import pandas as pd

from ..._core.clusters import Clusters, cluster
from ..._core.labels import chosen_dims, is_whole
from ..._core.map import Map
from ..._core.messages import DataError
from ..._report import Report
from ..._report.summary import Summary
from ..._stability import Bootstrap, Evidence
from ..._stability.batches import Progress, check_draws
from ..._stability.bootstrap import accumulate
from .report import report_of
from .resampling import survey_batches
from .summary import summarise

if TYPE_CHECKING:
    from .fit import MCA


class ReadingAids:
    """The part of `MCA` that has the same form as a table's."""

    def bootstrap(
        self,
        replicates: int = 1000,
        seed: int = 0,
        *,
        dims: Iterable[int] | None = None,
        n_dims: int | None = None,
        progress: Progress | None = None,
    ) -> Bootstrap:
        """Fit samples drawn from the respondents, and turn each onto this fit.

        Whole weights are numbers of respondents. Under other weights, each respondent is as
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
        fit = cast("MCA", self)
        check_draws(replicates, seed)
        if n_dims is not None:
            if dims is not None or not is_whole(n_dims) or n_dims < 1:
                raise DataError("Give either dims, or n_dims as a whole number from 1 up.")
            dims = range(1, min(n_dims, fit.n_dims) + 1)
        chosen = chosen_dims(dims, fit.n_dims)
        batches = survey_batches(
            fit._solution, fit._sample.active, chosen, replicates, seed, progress
        )
        sets = {"columns": fit.categories, "supplementary_columns": fit.supplementary_categories}
        return accumulate(sets, chosen, batches, replicates=replicates, seed=seed)

    def clusters(self, side: str = "columns", dims: Iterable[int] | None = None) -> Clusters:
        """Ward's tree of the categories ("columns") or respondents ("rows"), on `dims` or all."""
        fit = cast("MCA", self)
        if side not in ("rows", "columns"):
            raise DataError(f'side must be "rows" or "columns"; got {side!r}.')
        if dims is not None:
            dims = chosen_dims(dims, fit.n_dims)
            fit = fit.truncated(max(dims))
        return cluster(fit.categories if side == "columns" else fit.individuals, dims)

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
            False if the rows are no sample of respondents: nothing is then said about chance.
        bootstrap
            A result of `bootstrap`, to be put in words too.
        """
        return summarise(cast("MCA", self), dims, is_counts is not False, bootstrap)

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
    ) -> Report:
        """The analysis in words, tables and figures, to print or to save.

        Workbooks and CSV files have every respondent's coordinates, at every level.

        Parameters
        ----------
        level
            "brief" gives the map, the summary, the inertias, the variables and each category's
            mass and quality; "normal" adds coordinates, test values, the description of the
            dimensions, associations and profiles; "detailed" adds contributions, squared cosines
            and the Burt table.
        title, decimals, view, is_counts, notes, bootstrap
            As for a table.
        clusters
            Cuts of the trees, as {"columns": fit.clusters("columns").cut(3)}.
        """
        evidence = Evidence(bootstrap=bootstrap, clusters=clusters or {})
        fit = cast("MCA", self)
        return report_of(fit, level, title, decimals, view, is_counts, notes, evidence)
