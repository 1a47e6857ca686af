"""The test of independence of a two-way table."""

import math
from dataclasses import dataclass

from ..._core.roles import Roles


@dataclass(frozen=True, kw_only=True)
class ChiSquare:
    """Pearson's test of independence, without continuity correction.

    `p_value` is NaN when the table does not hold counts, as the test then has no meaning. It
    is R's number, and is not valid for small expected counts, presence or clumped abundances.
    """

    statistic: float
    dof: int
    p_value: float


def chi_square_test(roles: Roles) -> ChiSquare:
    from scipy.special import chdtrc  # slow to import

    whole = roles.whole
    statistic = whole.n * whole.total_inertia
    dof = (whole.shape[0] - 1) * (whole.shape[1] - 1)
    p_value = float(chdtrc(dof, statistic)) if roles.is_counts else math.nan
    return ChiSquare(statistic=statistic, dof=dof, p_value=p_value)
