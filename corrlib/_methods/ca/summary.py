"""The summary of a two-way table. No rule interprets a distance from a row to a column."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy import sparse

from ..._core.residuals import CellModel
from ..._core.roles import Roles
from ..._report.summary import axes, dimensions, stability
from ..._report.summary.inputs import SummaryInputs
from ..._report.summary.text import (
    Paragraph,
    Phrase,
    listed,
    name,
    say,
    tell_apart,
    together,
)
from .chi_square import chi_square_test

_SIGNIFICANCE = 0.05
# Cohen's bounds for w, which is the root of the total inertia.
_STRENGTHS = (0.1, "very weakly"), (0.3, "weakly"), (0.5, "moderately"), (np.inf, "strongly")
_CELLS_EXAMINED = 200
_CELLS_NAMED = 2
#: A Pearson residual beyond this is unlikely to be chance.
_NOTABLE = 2


def _strength(inputs: SummaryInputs, roles: Roles) -> Iterator[Paragraph]:
    test = chi_square_test(roles)
    inertia = roles.whole.total_inertia
    if not inputs.solution.n_dims:
        why = (
            "This subset matches the averages"
            if roles.is_subset
            else "Every row has the same profile"
        )
        yield say(f"{why}, so there is no association to describe.")
        return
    how = next(word for bound, word in _STRENGTHS if np.sqrt(inertia) < bound)
    scope = "In the whole table, rows" if roles.is_subset else "Rows"
    text = f"{scope} and columns are {how} associated (total inertia {inertia:.3g})"
    p = "p < 0.001" if test.p_value < 0.001 else f"p = {test.p_value:.3f}"
    tested = f"n = {roles.whole.n:,.0f}, χ² = {test.statistic:,.1f}, df = {test.dof:,}, {p}"
    if not inputs.is_counts:
        yield say(f"{text}. The cells are not counts, so no test applies.")
    elif test.p_value < _SIGNIFICANCE:
        yield say(f"{text}, beyond what chance would give ({tested}).")
    else:
        yield say(
            f"The differences in {'the whole' if roles.is_subset else 'this'} table could be "
            f"chance ({tested}). What follows describes "
            "this sample, and may not hold in another.",
            warning=True,
        )


def _small_counts(inputs: SummaryInputs, roles: Roles) -> Iterator[Paragraph]:
    """Cochran's rule: at most a fifth of the expected counts under 5, and none under 1."""
    if not inputs.is_counts:
        return
    whole = roles.whole
    totals, masses = whole.n * whole.row_mass, np.sort(whole.column_mass)
    small, cells = int(np.searchsorted(masses, 5 / totals).sum()), len(totals) * len(masses)
    if small > cells / 5 or totals.min() * masses[0] < 1:
        chance = inputs.evidence.random_tables
        better = (
            f" The Monte Carlo p-value, which allows for that, is {chance.p_value:.3f}."
            if chance
            else ""
        )
        yield say(
            f"{small:,} of the {cells:,} cells have an expected count under 5, so the χ² test is "
            "only rough and rare rows or columns may lie far out by chance.",
            better,
            warning=True,
        )


def _blocks(inputs: SummaryInputs, roles: Roles) -> Iterator[Paragraph]:
    # A table has separate blocks exactly when it has an eigenvalue of 1.
    if (
        roles.is_subset
        or not inputs.solution.n_dims
        or inputs.solution.eigenvalues.iloc[0] < 1 - 1e-9
    ):
        return
    from scipy.sparse.csgraph import connected_components  # slow to import

    table = roles.analysed.table
    linked = sparse.csr_array(table.counts > 0)
    blocks: Any = [[None, linked], [linked.T, None]]
    count, block_of = connected_components(sparse.block_array(blocks))
    if count > 1:
        members = np.flatnonzero(block_of == np.bincount(block_of).argmin()).tolist()
        height = len(table.rows)
        names = [
            name(0, table.rows[at]) if at < height else name(1, table.columns[at - height])
            for at in members
        ]
        yield say(
            f"The table falls into {count:,} blocks that share no counts, and the first "
            f"{'axis only separates' if count == 2 else 'axes only separate'} them. "
            "Analyse each on its own. ",
            together("One of them", names),
            " holds ",
            *listed(names),
            ".",
            warning=True,
        )


def _axes(inputs: SummaryInputs, roles: Roles) -> Iterator[Paragraph]:
    if not inputs.dims:
        return
    share = sum(inputs.shares)
    whose = "this subset's part of the association" if roles.is_subset else "the association"
    shown = "over 99%" if 0.995 <= share < 1 - 1e-9 else f"{share:.0%}"
    yield say(f"The map shows {shown} of {whose}.")
    yield from axes.oppositions(inputs)


def _cells(inputs: SummaryInputs, roles: Roles) -> Iterator[Paragraph]:
    """The largest departures from independence, from the counts and not from the map."""
    matrix = roles.analysed
    model = CellModel(matrix, np.zeros((matrix.shape[0], 1)), np.zeros((matrix.shape[1], 1)))
    cells = model.cells(*model.largest(_CELLS_EXAMINED, standardised=True))
    residual = cells["standardised_centred"]
    least = _NOTABLE if inputs.is_counts else 1e-9
    titles = ("More often", "Less often") if inputs.is_counts else ("Higher", "Lower")
    for title, found in zip(
        titles, (cells[residual > least], cells[residual < -least]), strict=True
    ):
        named = []
        for i, j, observed, expected in found.iloc[:_CELLS_NAMED, :4].itertuples(index=False):
            row, column = matrix.table.rows[i], matrix.table.columns[j]
            times = f"{observed / expected:.2f} times" if observed else "never"
            named.append(Phrase(f"{row} with {column} ({times})", (row,), (column,)))
        if named:
            yield say(f"{title} than expected: ", *listed(named), ".")


def _all_paragraphs(inputs: SummaryInputs, roles: Roles) -> Iterator[Paragraph]:
    evidence = inputs.evidence
    yield from _strength(inputs, roles)
    # Warnings come straight after the first paragraph.
    yield from _blocks(inputs, roles)
    yield from _small_counts(inputs, roles)
    if evidence.influence is None:
        yield from axes.dominant_points(inputs)
    else:
        yield from stability.influential_points(evidence.influence)
    if evidence.random_tables and inputs.dims:
        yield from dimensions.real_dimensions(evidence.random_tables, inputs.dims)
    yield from _axes(inputs, roles)
    yield from stability.uncertain_points(evidence.bootstrap)
    if inputs.dims:
        yield from _cells(inputs, roles)
        yield from axes.poorly_shown(inputs)


def paragraphs(inputs: SummaryInputs, roles: Roles) -> Iterator[Paragraph]:
    table = roles.analysed.table
    shared = set(table.rows.intersection(table.columns))
    return (tell_apart(paragraph, shared) for paragraph in _all_paragraphs(inputs, roles))
