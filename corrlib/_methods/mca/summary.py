"""The rules that put a survey's fit in plain words."""

from collections.abc import Iterator

import numpy as np

from ..._core.labels import Floats, by_dim
from ..._report.summary import axes, stability
from ..._report.summary.inputs import SummaryInputs
from ..._report.summary.text import Paragraph, Phrase, listed, name, say
from . import description
from .data.burt import Burt
from .data.coding import MISSING
from .data.sample import Sample
from .data.tally import Tally
from .solution import UNCONVERGED, Solution

_RARE = 0.05
_DOMINANT = 0.5
_LEAST_CATEGORIES_TO_DOMINATE = 8
_MOST_NAMED = 3
#: A test value beyond this is unlikely to be chance.
_NOTABLE = 2
_LEAST_ETA2 = 0.01
_LEAST_CORRELATION = 0.2


def _variable(burt: Burt, at: int, note: str = "") -> Phrase:
    """A variable's name, standing for all its categories."""
    variable = burt.variables[at]
    labels = tuple((variable.name, category) for category in variable.categories)
    return Phrase(f"{variable.name}{note}", columns=labels)


def _strongest(values: Floats, least: float) -> list[int]:
    order = np.argsort(-np.nan_to_num(np.abs(values)), kind="stable")[:_MOST_NAMED]
    return [int(at) for at in order if abs(values[at]) >= least]


def _opening(inputs: SummaryInputs, burt: Burt, sample: Sample | Tally) -> Iterator[Paragraph]:
    from scipy.special import chdtrc  # slow to import

    count = burt.size if burt.is_counts else sample.count
    who = f"{count:,.0f} respondents"
    if burt.reference is not None:
        who += " of this class"
    text = f"The {who} answered {burt.q:,} questions, with {len(burt.active):,} active categories."
    first, second = np.triu_indices(burt.q, 1)
    strength = np.nan_to_num(description.cramers_v(burt)[first, second])
    at = int(strength.argmax())
    free = np.bincount(burt.owner)[[first, second]] - 1
    statistics = burt.size * strength**2 * free.min(axis=0)
    # Bonferroni's bound, as every pair of questions is looked at.
    least_p = chdtrc(free.prod(axis=0).clip(min=1), statistics).min() * len(strength)
    yield say(
        f"{text} The most closely related are ",
        _variable(burt, first[at]),
        " and ",
        _variable(burt, second[at]),
        f" (Cramér's V {strength[at]:.2f}).",
    )
    if inputs.is_counts and least_p > 0.05:
        yield say(
            "No two questions are related beyond what chance could give. What follows describes "
            "this sample, and may not hold in another.",
            warning=True,
        )
    if not inputs.dims:
        yield say("This analysis has no dimensions, so there is no map to describe.")


def _rare(burt: Burt) -> Iterator[Paragraph]:
    rare = burt.active[burt.metric[burt.active] < _RARE]
    rare = rare[np.argsort(burt.metric[rare], kind="stable")]
    if len(rare):
        them = "it" if len(rare) == 1 else "them"
        can_pool = any(category != MISSING for _, category in burt.labels[rare])
        pool = f"pool {them} with others, or " if can_pool else ""
        yield say(
            f"Fewer than {_RARE:.0%} of the respondents fall under ",
            *listed(name(1, label) for label in burt.labels[rare]),
            f". Rare answers lie far out and can pull the axes: {pool}make {them} passive.",
            warning=True,
        )


def _dominant(inputs: SummaryInputs) -> Iterator[Paragraph]:
    categories = inputs.sets[1]
    for dim in inputs.dims:
        contribution = categories.contribution_to(dim).to_numpy()
        at = int(contribution.argmax())
        if len(categories) >= _LEAST_CATEGORIES_TO_DOMINATE and contribution[at] > _DOMINANT:
            yield say(
                name(1, categories.labels[at]),
                f" alone makes {contribution[at]:.0%} of Dim {dim}. Make it passive to see the "
                "pattern among the others.",
                warning=True,
            )


def _shares(inputs: SummaryInputs, solution: Solution) -> Iterator[Paragraph]:
    labels = [f"dim{dim}" for dim in inputs.dims]
    if not labels:
        return
    raw = solution.explained[labels].sum()
    if solution.method in ("adjusted", "joint"):
        whole_fit = solution.method == "joint" and len(labels) == solution.n_dims
        share = description.explained_off_diagonal(solution) if whole_fit else raw
        higher = " The axes' percentages are higher: they pair a question with itself too."
        why = higher if whole_fit and raw > share + 0.005 else ""
        yield say(f"The map shows {share:.0%} of the association between the questions.", why)
        return
    rates = {
        "Greenacre's": description.greenacre_rates(solution),
        "Benzécri's": description.benzecri_rates(solution),
    }
    adjusted = [
        f"{share:.0%} by {whose} rule"
        for whose, values in rates.items()
        if (share := by_dim(values, whose).reindex(labels).sum()) > raw
    ]
    why = (
        " That understates it: the total also counts the differences between the answers to "
        f"one and the same question, which tell nothing. Adjusted, it is {' and '.join(adjusted)}."
    )
    yield say(f"The map shows {raw:.0%} of the inertia.", why if adjusted else "")


def _axes(inputs: SummaryInputs, solution: Solution) -> Iterator[Paragraph]:
    burt, eta2 = solution.burt, description.eta2(solution)
    ends = axes.oppositions(inputs)
    for dim, paragraph in zip(inputs.dims, ends, strict=True):
        own = eta2[: burt.q, dim - 1]
        leading = _strongest(own, own.max() / 2)
        names = listed(_variable(burt, at, f" (η² {own[at]:.2f})") for at in leading)
        yield say(*paragraph.phrases, " It mostly reflects ", *names, ".")


def _supplementary(
    inputs: SummaryInputs, solution: Solution, sample: Sample | Tally
) -> Iterator[Paragraph]:
    burt = solution.burt
    eta2, correlations = description.eta2(solution), description.correlation_table(solution, sample)
    tests = burt.by_variable((np.abs(description.test_values(solution)) - _NOTABLE).clip(min=0))
    for dim in inputs.dims:
        own = (eta2 * (tests > 0) if inputs.is_counts else eta2)[burt.q :, dim - 1]
        names = [
            _variable(burt, burt.q + at, f" (η² {own[at]:.2f})")
            for at in _strongest(own, _LEAST_ETA2)
        ]
        r = correlations.to_numpy()[:, dim - 1]
        names += [
            Phrase(f"{correlations.index[at]} (r = {r[at]:.2f})")
            for at in _strongest(r, _LEAST_CORRELATION)
        ]
        if names:
            yield say(f"Of the supplementary variables, Dim {dim} goes with ", *listed(names), ".")


def paragraphs(
    inputs: SummaryInputs, solution: Solution, sample: Sample | Tally
) -> Iterator[Paragraph]:
    yield from _opening(inputs, solution.burt, sample)
    # Warnings come straight after the first paragraph.
    if not solution.converged:
        yield say(UNCONVERGED.text, warning=True)
    yield from _rare(solution.burt)
    yield from _dominant(inputs)
    yield from _shares(inputs, solution)
    yield from _axes(inputs, solution)
    yield from _supplementary(inputs, solution, sample)
    yield from stability.uncertain_points(inputs.evidence.bootstrap)
    # The other methods' qualities are all low, for the reason that `_shares` gives.
    if inputs.dims and solution.method in ("adjusted", "joint"):
        yield from axes.poorly_shown(inputs)
