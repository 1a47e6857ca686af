"""The stability methods of a table's fit."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, cast

import numpy as np
import pandas as pd

from ..._core.labels import chosen_dims, dim_labels, labelled
from ..._core.messages import DataError
from ..._stability.batches import Progress, check_draws, require_counts
from ..._stability.bootstrap import Bootstrap, accumulate
from ..._stability.chance import RandomTables, random_tables
from ..._stability.covariance import singular_value_covariance
from ..._stability.influence import influence
from ..._stability.resampling import table_batches

if TYPE_CHECKING:
    from .fit import CA


class TableStability:
    """The part of `CA` that says how much of the fit to believe."""

    def bootstrap(
        self,
        replicates: int = 1000,
        seed: int = 0,
        *,
        dims: Iterable[int] | None = None,
        progress: Progress | None = None,
    ) -> Bootstrap:
        """Fit tables drawn from this one's proportions, and turn each onto this fit.

        Parameters
        ----------
        replicates
            Up to 10,000.
        dims
            The dimensions to align and keep coordinates of; by default the first two.
        progress
            Called with (done, total) as the work goes on.
        """
        fit = cast("CA", self)
        check_draws(replicates, seed)
        require_counts(fit.is_counts, "The bootstrap")
        chosen = chosen_dims(dims, fit.n_dims)
        names = "rows", "columns", "supplementary_rows", "supplementary_columns"
        batches = table_batches(fit, chosen, replicates, seed, progress)
        sets = {name: getattr(fit, name) for name in names}
        return accumulate(sets, chosen, batches, replicates=replicates, seed=seed)

    def random_tables(
        self, replicates: int = 1000, seed: int = 0, *, progress: Progress | None = None
    ) -> RandomTables:
        """The eigenvalues of tables with the same margins and no association."""
        fit = cast("CA", self)
        check_draws(replicates, seed)
        require_counts(fit.is_counts, "A comparison with random tables")
        return random_tables(fit, replicates, seed, progress)

    def singular_value_covariance(self) -> pd.DataFrame:
        """The large-sample covariance of √n times the singular values."""
        fit = cast("CA", self)
        require_counts(fit.is_counts, "The covariance of the singular values")
        if fit._roles.analysed is not fit._roles.whole:
            raise DataError("The formula does not hold for a subset. Use the bootstrap instead.")
        dims = dim_labels(range(1, fit.n_dims + 1))
        return labelled(singular_value_covariance(fit._decomposition), dims, dims)

    def singular_value_errors(self) -> pd.Series:
        """The standard errors of the singular values. They are no test that one is zero."""
        covariance = self.singular_value_covariance()
        errors = np.sqrt(np.diag(covariance) / cast("CA", self).n)
        return pd.Series(errors, covariance.index, name="standard_error")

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
        fit = cast("CA", self)
        return influence(fit, chosen_dims(dims, fit.n_dims), limit, progress)
