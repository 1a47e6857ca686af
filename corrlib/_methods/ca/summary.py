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
from ..._stability.chance import SIGNIFICANCE
from ..._stability.reference import Reference, is_presence
from .cell_tests import first_beyond_chance
from .chi_square import chi_square_test
from .verdict import Verdict, has_small_counts, small_counts, why_no_test

# Cohen's bounds for w, which is the root of the total inertia.
_STRENGTHS = (0.1, "very weakly"), (0.3, "weakly"), (0.5, "moderately"), (np.inf, "strongly")
_CELLS_EXAMINED = 200
_CELLS_NAMED = 2
#: A ratio any nearer to 1 would be printed as 1.00.
_LEAST_DEPARTURE = 0.005


def _associated(roles: Roles, inertia: float | None) -> str:
    """The strength is that of `inertia`. None gives no word for it."""
    scope = "In the whole table, rows" if roles.is_subset else "Rows"
    how = ""
    if inertia is not None:
        how = next(f"{word} " for bound, word in _STRENGTHS if inertia < bound**2)
    total = roles.whole.total_inertia
    return f"{scope} and columns are {how}associated (total inertia {total:.3g})"


def _described(roles: Roles, reference: Reference) -> Paragraph:
    # Zeros alone give a large inertia, so Cohen's bounds say nothing of such tables.
    has_scale = reference != "abundances" and not is_presence(roles)
    text = _associated(roles, roles.whole.total_inertia if has_scale else None)
    return say(f"{text}. {why_no_test(roles, reference).capitalize()}, so no test applies.")


def _tested(verdict: Verdict) -> Paragraph:
    roles = verdict.roles
    whole, taken = roles.whole, f"The table is taken as {verdict.taken_as}."
    if verdict.method == "untested":
        return say(
            "Whether this is more than chance was not tested, as the table is too large for a "
            f"quick test. {verdict.how_to_test} {taken}",
            warning=True,
        )
    figures, unbiased = f"first eigenvalue, {verdict.p_text(3)}", None
    if verdict.reference == "counts":
        test = chi_square_test(roles)
        figures = f"n = {whole.n:,.0f}, χ² = {test.statistic:,.1f}, df = {test.dof:,}, "
        figures += verdict.p_text(3)
        # Chance alone gives this much inertia on average (Bergsma, 2013).
        unbiased = whole.total_inertia - test.dof / (whole.n - 1)
    if verdict.is_real:
        text = _associated(roles, unbiased)
        text = f"{text}, beyond what chance would give ({figures}). {taken}"
        if (clumped := verdict.p_if_clumped()) > SIGNIFICANCE:
            return say(
                f"{text} That hangs on the guess: if the cases come in clumps, as animals and "
                f"plants do, it could be chance (p = {clumped:.2f}).",
                warning=True,
            )
        return say(text)
    return say(
        f"The differences in {'the whole' if roles.is_subset else 'this'} table could be "
        f"chance ({figures}). {taken} What follows describes this sample, and may not hold in "
        "another.",
        warning=True,
    )


def _small_counts(roles: Roles) -> Iterator[Paragraph]:
    whole = roles.whole
    if has_small_counts(whole):
        small = small_counts(whole)
        yield say(
            f"{small:,} of the {whole.shape[0] * whole.shape[1]:,} cells "
            f"{'has' if small == 1 else 'have'} an expected count under 5, so rare rows or "
            "columns may lie far out by chance.",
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
    yield from axes.oppositions(inputs)
    share = sum(inputs.shares)
    whose = "this subset's part of the association" if roles.is_subset else "the association"
    shown = "over 99%" if 0.995 <= share < 1 - 1e-9 else f"{share:.0%}"
    yield say(f"The map shows {shown} of {whose}.")


def _times(ratio: float) -> str:
    if ratio == 0:
        return "never"
    return "under 0.01 times" if ratio < 0.01 else f"{ratio:.2f} times"


def _cells(inputs: SummaryInputs, roles: Roles) -> Iterator[Paragraph]:
    """The largest departures from independence, from the counts and not from the map."""
    matrix = roles.analysed
    model = CellModel(matrix, np.zeros((matrix.shape[0], 1)), np.zeros((matrix.shape[1], 1)))
    cells = model.cells(*model.largest(_CELLS_EXAMINED, standardised=True))
    ratio = cells["observed"] / cells["expected"]
    titles = ("More often", "Less often") if inputs.is_counts else ("Higher", "Lower")
    for title, sign in zip(titles, (1, -1), strict=True):
        found = cells[sign * (ratio - 1) >= _LEAST_DEPARTURE]
        if inputs.is_counts:
            found = first_beyond_chance(matrix, found, _CELLS_NAMED)
        named = []
        for i, j, observed, expected in found.iloc[:_CELLS_NAMED, :4].itertuples(index=False):
            row, column = matrix.table.rows[i], matrix.table.columns[j]
            times = _times(observed / expected)
            named.append(Phrase(f"{row} with {column} ({times})", (row,), (column,)))
        if named:
            yield say(f"{title} than expected: ", *listed(named), ".")


def _findings(
    inputs: SummaryInputs, roles: Roles, reference: Reference, verdict: Verdict | None
) -> Iterator[Paragraph]:
    # That it all could be chance is the main finding, when it is so.
    could_be_chance = verdict is not None and verdict.method != "untested" and not verdict.is_real
    overall = _tested(verdict) if verdict else _described(roles, reference)
    if could_be_chance:
        yield overall
    yield from _blocks(inputs, roles)
    yield from _axes(inputs, roles)
    if not could_be_chance:
        yield overall
    if verdict and (chance := inputs.evidence.random_tables):
        yield from dimensions.real_dimensions(chance, inputs.dims)
    # One cell of presences or of clumped abundances has no test, and says little.
    if verdict is None or (reference == "counts" and not could_be_chance):
        yield from _cells(inputs, roles)


def _cautions(inputs: SummaryInputs, roles: Roles, reference: Reference) -> Iterator[Paragraph]:
    evidence = inputs.evidence
    if evidence.influence is None:
        yield from axes.dominant_points(inputs)
    else:
        yield from stability.influential_points(evidence.influence)
    if inputs.is_counts:
        if reference == "counts":
            yield from _small_counts(roles)
        yield from stability.uncertain_points(evidence.bootstrap)
    # A gradient spreads over many dimensions, so low quality does not put its order in doubt.
    if not any(axes.arch(inputs)):
        yield from axes.poorly_shown(inputs)


def paragraphs(
    inputs: SummaryInputs, roles: Roles, reference: Reference, verdict: Verdict | None
) -> list[Paragraph]:
    """`verdict` is None when nothing is to be said about chance."""
    if not inputs.dims:
        why = (
            "This subset matches the averages"
            if roles.is_subset
            else "Every row has the same profile"
        )
        return [say(f"{why}, so there is no association to describe.")]
    table = roles.analysed.table
    shared = set(table.rows.intersection(table.columns))
    # A bare "12" would read as a quantity. A year does not.
    for labels in table.rows, table.columns:
        shared.update(labels[labels.str.fullmatch(r"\d{1,3}")])
    found = [*_findings(inputs, roles, reference, verdict), *_cautions(inputs, roles, reference)]
    return [tell_apart(paragraph, shared) for paragraph in found]
