"""The one test of a table that the summary, the report and the printed fit all state."""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from ..._core.correspondence import Correspondence
from ..._core.roles import Roles
from ..._stability import RandomTables
from ..._stability.chance import SIGNIFICANCE, can_draw, monte_carlo_p, seconds_per_table
from ..._stability.reference import REFERENCE_NAMES, Reference, may_be_clumped, species_are_rows
from .chi_square import chi_square_test

#: The test runs while a page waits. It takes the most tables that are estimated to fit this time.
_SECONDS = 0.25
_REPLICATES = (999, 499, 199, 99)


@dataclass(frozen=True, eq=False)
class Verdict:
    """`p_value` is NaN if the table was not tested, and an upper limit if `method` is "bound"."""

    roles: Roles
    reference: Reference
    is_guess: bool
    method: Literal["chi-square", "monte carlo", "bound", "untested"] = "untested"
    p_value: float = math.nan
    replicates: int = 0

    @property
    def is_real(self) -> bool:
        return self.p_value <= SIGNIFICANCE

    def given(self, chance: RandomTables | None) -> "Verdict":
        """Defer to the caller's own random tables, unless a valid χ² test agrees with them."""
        if chance is None:
            return self
        if self.method == "chi-square" and self.is_real == (chance.p_value <= SIGNIFICANCE):
            return self
        count = len(chance.eigenvalues)
        return replace(self, method="monte carlo", p_value=chance.p_value, replicates=count)

    def p_if_clumped(self) -> float:
        """The p-value as abundances, if counts were only a guess and a close one; or else NaN."""
        roles, fewest = self.roles, min(_REPLICATES)
        if not (self.is_guess and self.reference == "counts" and may_be_clumped(roles)):
            return math.nan
        if fewest * seconds_per_table(roles, "abundances") > _SECONDS:
            return math.nan
        return monte_carlo_p(roles, "abundances", fewest)

    @property
    def taken_as(self) -> str:
        guess = " (a guess)" if self.is_guess else ""
        return f"{REFERENCE_NAMES[self.reference]}{guess}"

    @property
    def compared_with(self) -> str:
        if self.reference == "abundances":
            side = "row" if species_are_rows(self.roles) else "column"
            return f"tables with each {side} shuffled"
        if self.reference == "presence":
            return "random 0/1 tables with the same totals"
        return "random tables with the same totals"

    def p_text(self, decimals: int) -> str:
        least = 10.0**-decimals
        if self.method == "monte carlo":
            p = f"{self.p_value:.{3 if self.p_value >= 0.001 else 4}f}"
            return f"Monte Carlo p = {p} from {self.replicates:,} {self.compared_with}"
        if self.method == "bound":
            return f"p < {max(1, math.ceil(self.p_value / least)) * least:.{decimals}f}"
        return _p_text(self.p_value, decimals)

    @property
    def how_to_test(self) -> str:
        if can_draw(self.roles, self.reference):
            return "Ask for random tables to test it."
        return "To test it, merge or leave out rare rows and columns."

    def line(self) -> str:
        """For the printed fit and the report's overview."""
        whose = " of the whole table" if self.roles.is_subset else ""
        if self.reference != "counts":
            statistic = f"First eigenvalue{whose}:"
        else:
            test = chi_square_test(self.roles)
            statistic = f"Chi-square{whose} {test.statistic:,.2f}, df = {test.dof:,},"
            # R's p-value is shown too, unless it would tell another story.
            if self.method == "monte carlo" and self.is_real == (test.p_value <= SIGNIFICANCE):
                return f"{statistic} {_p_text(test.p_value, 4)} ({self.p_text(4)})"
        if self.method == "untested":
            return f"{statistic} not tested, as the table is too large for a quick test"
        return f"{statistic} {self.p_text(4)}"


def _p_text(p_value: float, decimals: int) -> str:
    least = 10.0**-decimals
    return f"p < {least:.{decimals}f}" if p_value < least else f"p = {p_value:.{decimals}f}"


def judge(roles: Roles, reference: Reference, *, is_guess: bool) -> Verdict:
    untested = Verdict(roles, reference, is_guess)
    if reference == "none":
        return untested
    if reference == "counts" and not has_small_counts(roles.whole):
        return replace(untested, method="chi-square", p_value=chi_square_test(roles).p_value)
    seconds = seconds_per_table(roles, reference)
    replicates = next((count for count in _REPLICATES if count * seconds <= _SECONDS), 0)
    if replicates and can_draw(roles, reference):
        p_value = monte_carlo_p(roles, reference, replicates)
        return replace(untested, method="monte carlo", p_value=p_value, replicates=replicates)
    if reference == "counts" and (bound := p_value_bound(roles.whole)) <= SIGNIFICANCE:
        return replace(untested, method="bound", p_value=bound)
    return untested


def why_no_test(roles: Roles, reference: Reference) -> str:
    if reference == "none" and roles.is_counts:
        return "the cells are not counts of a sample"
    return "the cells are not counts"


def small_counts(whole: Correspondence) -> int:
    """How many cells have an expected count under 5."""
    return int(np.searchsorted(np.sort(whole.column_mass), 5 / (whole.n * whole.row_mass)).sum())


def has_small_counts(whole: Correspondence) -> bool:
    """Cochran's rule: over a fifth of the expected counts are under 5, or one is under 1."""
    least = whole.n * whole.row_mass.min() * whole.column_mass.min()
    return bool(least < 1 or small_counts(whole) > math.prod(whole.shape) / 5)


def chi_square_moments(whole: Correspondence) -> tuple[float, float]:
    """The exact mean and variance of χ² among tables with these totals (Haldane, 1940)."""
    n, masses = whole.n, (whole.row_mass, whole.column_mass)
    even = [(len(mass) - 1) * (n - len(mass)) / (n - 1) for mass in masses]
    uneven = [float((1 / mass).sum() - len(mass) ** 2) / (n - 2) for mass in masses]
    variance = 2 * n / (n - 3) * (even[0] - uneven[0]) * (even[1] - uneven[1])
    variance += n**2 / (n - 1) * uneven[0] * uneven[1]
    return (whole.shape[0] - 1) * (whole.shape[1] - 1) * n / (n - 1), variance


def p_value_bound(whole: Correspondence) -> float:
    """Cantelli's inequality, which holds whatever the shape of the distribution."""
    mean, variance = chi_square_moments(whole)
    excess = whole.n * whole.total_inertia - mean
    return variance / (variance + excess**2) if excess > 0 and variance > 0 else 1.0
