"""The rules for a two-way table. None reads a distance from a row to a column."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy import sparse

from ..._core.labels import dim_positions
from ..._core.residuals import Model
from ..._report.summary import axes, stability
from ..._report.summary.text import (
    Paragraph,
    Phrase,
    Summary,
    listed,
    name,
    say,
    tell_apart,
    together,
)
from ..._stability import Evidence

if TYPE_CHECKING:
    from .fit import CA

_SIGNIFICANCE = 0.05
# Cohen's bounds for w, which is the root of the total inertia.
_STRENGTHS = (0.1, "very weakly"), (0.3, "weakly"), (0.5, "moderately"), (np.inf, "strongly")
_CELLS_EXAMINED = 200
_CELLS_NAMED = 2
#: A Pearson residual beyond this is unlikely to be chance.
_NOTABLE = 2


@dataclass(frozen=True)
class Subject:
    """What the rules look at."""

    fit: "CA"
    dims: tuple[int, ...]
    is_counts: bool
    evidence: Evidence

    @property
    def sets(self) -> axes.Sets:
        return {0: self.fit.rows, 1: self.fit.columns}

    @property
    def is_subset(self) -> bool:
        return self.fit._roles.analysed is not self.fit._roles.whole


def _strength(subject: Subject) -> Iterator[Paragraph]:
    fit, test = subject.fit, subject.fit.chi_square
    inertia = fit._roles.whole.total_inertia
    if not fit.n_dims:
        why = (
            "This subset matches the averages"
            if subject.is_subset
            else "Every row has the same profile"
        )
        yield say(f"{why}, so there is no association to describe.")
        return
    how = next(word for bound, word in _STRENGTHS if np.sqrt(inertia) < bound)
    scope = "In the whole table, rows" if subject.is_subset else "Rows"
    text = f"{scope} and columns are {how} associated (total inertia {inertia:.3g})"
    p = "p < 0.001" if test.p_value < 0.001 else f"p = {test.p_value:.3f}"
    tested = f"n = {fit.n:,.0f}, χ² = {test.statistic:,.1f}, df = {test.dof:,}, {p}"
    if not subject.is_counts:
        yield say(f"{text}. The cells are not counts, so no test applies.")
    elif test.p_value < _SIGNIFICANCE:
        yield say(f"{text}, beyond what chance would give ({tested}).")
    else:
        yield say(
            f"The differences in {'the whole' if subject.is_subset else 'this'} table could be "
            f"chance ({tested}). What follows describes "
            "this sample, and may not hold in another.",
            warning=True,
        )


def _small_counts(subject: Subject) -> Iterator[Paragraph]:
    """Cochran's rule: at most a fifth of the expected counts under 5, and none under 1."""
    if not subject.is_counts:
        return
    whole = subject.fit._roles.whole
    totals, masses = whole.n * whole.row_mass, np.sort(whole.column_mass)
    small, cells = int(np.searchsorted(masses, 5 / totals).sum()), len(totals) * len(masses)
    if small > cells / 5 or totals.min() * masses[0] < 1:
        chance = subject.evidence.random_tables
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


def _blocks(subject: Subject) -> Iterator[Paragraph]:
    fit = subject.fit
    # A table falls apart exactly when it has an eigenvalue of 1.
    if subject.is_subset or not fit.n_dims or fit.eigenvalues.iloc[0] < 1 - 1e-9:
        return
    from scipy.sparse.csgraph import connected_components  # slow to import

    table = fit._roles.analysed.table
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


def _dominant(subject: Subject) -> Iterator[Paragraph]:
    if subject.evidence.influence is not None:
        return stability.influential_points(subject.evidence.influence)
    return axes.dominant_points(subject.sets, subject.dims)


def _chance(subject: Subject) -> Iterator[Paragraph]:
    if subject.evidence.random_tables and subject.dims:
        yield from stability.real_dimensions(subject.evidence.random_tables, subject.dims)


def _uncertain(subject: Subject) -> Iterator[Paragraph]:
    if subject.evidence.bootstrap:
        yield from stability.uncertain_points(subject.evidence.bootstrap)


def _axes(subject: Subject) -> Iterator[Paragraph]:
    if not subject.dims:
        return
    shares = subject.fit.explained.iloc[[dim - 1 for dim in subject.dims]]
    whose = "this subset's part of the association" if subject.is_subset else "the association"
    shown = "over 99%" if 0.995 <= shares.sum() < 1 - 1e-9 else f"{shares.sum():.0%}"
    yield say(f"The map shows {shown} of {whose}.")
    yield from axes.oppositions(subject.sets, subject.dims, list(shares))


def _cells(subject: Subject) -> Iterator[Paragraph]:
    """The largest departures from independence, from the counts and not from the map."""
    if not subject.dims:
        return
    matrix = subject.fit._roles.analysed
    model = Model(matrix, np.zeros((matrix.shape[0], 1)), np.zeros((matrix.shape[1], 1)))
    cells = model.cells(*model.largest(_CELLS_EXAMINED, standardised=True))
    residual = cells["standardised_centred"]
    least = _NOTABLE if subject.is_counts else 1e-9
    titles = ("More often", "Less often") if subject.is_counts else ("Higher", "Lower")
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


def _quality(subject: Subject) -> Iterator[Paragraph]:
    if subject.dims:
        yield from axes.poorly_shown(subject.sets, subject.dims)


#: Warnings come straight after the first paragraph.
RULES: tuple[Callable[[Subject], Iterator[Paragraph]], ...] = (
    _strength,
    _blocks,
    _small_counts,
    _dominant,
    _chance,
    _axes,
    _uncertain,
    _cells,
    _quality,
)


def summarise(
    fit: "CA", dims: Iterable[int] | None, is_counts: bool | None, evidence: Evidence
) -> Summary:
    wanted = (1, 2) if dims is None or not fit.n_dims else tuple(dims)[:2]
    wanted = wanted[: fit.n_dims] if wanted == (1, 2) else wanted
    plane = tuple(int(at) + 1 for at in dim_positions(wanted, fit.n_dims))
    subject = Subject(fit, plane, fit.is_counts and is_counts is not False, evidence)
    shared = set(fit.rows.labels.intersection(fit.columns.labels))
    paragraphs = (paragraph for rule in RULES for paragraph in rule(subject))
    return Summary(tuple(tell_apart(paragraph, shared) for paragraph in paragraphs))
