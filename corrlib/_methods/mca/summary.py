"""The rules that put a survey's fit in plain words."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..._core.formatting import grid_items
from ..._core.labels import Floats, by_dim, quote
from ..._core.weights import expansion_notices
from ..._report.summary import axes, stability
from ..._report.summary.dimensions import real_dimensions
from ..._report.summary.inputs import SummaryInputs
from ..._report.summary.text import Paragraph, Phrase, listed, name, say
from . import description, significance
from .data.burt import Burt
from .data.coding import MISSING, Mask
from .data.sample import Sample
from .data.tally import Tally
from .solution import UNCONVERGED, Solution

_RARE = 0.05
_DOMINANT = 0.5
_LEAST_CATEGORIES_TO_DOMINATE = 8
_MOST_NAMED = 3
#: A weaker tie to a dimension is not worth a mention, however sure it is.
_LEAST_R2 = 0.01


def _variable(burt: Burt, at: int, note: str = "") -> Phrase:
    """A variable's name, standing for all its categories."""
    variable = burt.variables[at]
    labels = tuple((variable.name, category) for category in variable.categories)
    return Phrase(f"{variable.name}{note}", columns=labels)


def _strongest(values: Floats, least: float) -> list[int]:
    order = np.argsort(-np.nan_to_num(np.abs(values)), kind="stable")[:_MOST_NAMED]
    return [int(at) for at in order if abs(values[at]) >= least]


def respondents_in_words(burt: Burt, sample: Sample | Tally) -> str:
    """How many respondents there are, and how they are weighted."""
    who = f"{burt.headcount:,.0f} respondents"
    if burt.weight_kind is None:
        return who
    source = f" in {quote([sample.weight_name])}" if sample.weight_name else ""
    if burt.weight_kind == "frequency":
        return f"{who} ({sample.count:,} lines, with frequency weights{source})"
    return f"{who} (with sampling weights{source}; effective size {burt.size:,.0f})"


def _basis(
    inputs: SummaryInputs, burt: Burt, sample: Sample | Tally, pairs: Mask
) -> Iterator[Paragraph]:
    """Who was analysed, and the most closely related of these pairs of questions."""
    who = respondents_in_words(burt, sample)
    if burt.reference is not None:
        who = f"a class of {who}"
    text = f"The analysis is of {who} and {burt.q:,} questions."
    if not pairs.any():
        yield say(text)
        return
    measure = significance.corrected_cramers_v if inputs.is_counts else description.cramers_v
    strength = np.where(pairs, np.nan_to_num(measure(burt)[: burt.q, : burt.q]), -1)
    first, second = divmod(int(strength.argmax()), burt.q)
    corrected = "bias-corrected " if inputs.is_counts else ""
    yield say(
        f"{text} The most closely related are " if burt.q > 2 else f"{text} They are ",
        _variable(burt, first),
        " and ",
        _variable(burt, second),
        f" ({corrected}Cramér's V {strength[first, second]:.2f}).",
    )


def _rare(inputs: SummaryInputs, burt: Burt) -> Iterator[Paragraph]:
    """Rare answers matter only if they have more than an average part in an axis of the map."""
    parts = np.max([inputs.sets[1].contribution_to(dim) for dim in inputs.dims], axis=0)
    rare = burt.active[(burt.metric[burt.active] < _RARE) & (parts > 1 / len(parts))]
    rare = rare[np.argsort(burt.metric[rare], kind="stable")]
    if len(rare):
        them = "it" if len(rare) == 1 else "them"
        can_pool = any(category != MISSING for _, category in burt.labels[rare])
        pool = f"pool {them} with others, or " if can_pool else ""
        yield say(
            f"Fewer than {_RARE:.0%} of the respondents fall under ",
            *listed(name(1, label) for label in burt.labels[rare]),
            f". Rare answers pull these axes: {pool}make {them} passive.",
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
        " That counts the differences between answers to the same question too. "
        f"Adjusted, it is {' and '.join(adjusted)}."
    )
    yield say(f"The map shows {raw:.0%} of the inertia.", why if adjusted else "")


def _axes(inputs: SummaryInputs, solution: Solution) -> Iterator[Paragraph]:
    burt, eta2 = solution.burt, description.eta2(solution)
    arch = list(axes.arch(inputs))
    for dim, paragraph in zip(sorted(inputs.dims), axes.oppositions(inputs), strict=True):
        if paragraph in arch:
            yield paragraph
            continue
        own = eta2[: burt.q, dim - 1]
        leading = _strongest(own, own.max() / 2)
        names = listed(_variable(burt, at, f" (η² {own[at]:.2f})") for at in leading)
        # "Mostly" would be untrue of three questions among many that count as much.
        verb = (
            "mostly reflects" if own[leading].sum() > own.sum() / 2 else "is most closely tied to"
        )
        yield say(*paragraph.phrases, f" It {verb} ", *names, ".")


def _supplementary(
    inputs: SummaryInputs, solution: Solution, sample: Sample | Tally
) -> Iterator[Paragraph]:
    burt, dims = solution.burt, tuple(sorted(inputs.dims))
    if len(burt.variables) == burt.q and not sample.numeric:
        return
    r2, related = significance.related_supplementary(solution, sample, dims)
    correlations = description.correlation_table(solution.truncated(max(dims)), sample)
    if inputs.is_counts:
        r2 = np.where(related, r2, 0)

    def described(at: int, dim: int) -> Phrase:
        number = burt.q + at - len(burt.variables)
        if number < 0:
            return _variable(burt, burt.q + at, f" (η² {r2[at, dims.index(dim)]:.2f})")
        r = correlations.to_numpy()[number, dim - 1]
        return Phrase(f"{correlations.index[number]} (r = {r:.2f})")

    for dim, own in zip(dims, r2.T, strict=True):
        if names := [described(at, dim) for at in _strongest(own, _LEAST_R2)]:
            yield say(f"Of the supplementary variables, Dim {dim} goes with ", *listed(names), ".")
    if inputs.is_counts and not related.any():
        yield say("No supplementary variable is shown to go with this map.")


def paragraphs(
    inputs: SummaryInputs, solution: Solution, sample: Sample | Tally
) -> Iterator[Paragraph]:
    short = {whole: f"“{item}”" for whole, item in grid_items(solution.burt.names).items()}

    def shortened(phrase: Phrase) -> Phrase:
        whole = next((each for each in short if phrase.text.startswith(each)), None)
        if whole is None:
            return phrase
        return replace(phrase, text=short[whole] + phrase.text.removeprefix(whole))

    for paragraph in _in_order(inputs, solution, sample):
        yield replace(paragraph, phrases=tuple(map(shortened, paragraph.phrases)))


def _in_order(
    inputs: SummaryInputs, solution: Solution, sample: Sample | Tally
) -> Iterator[Paragraph]:
    """What the map shows, then what it rests on, then the cautions."""
    burt = solution.burt
    chance = inputs.evidence.random_tables if inputs.is_counts else None
    pairs = np.triu(np.ones((burt.q, burt.q), dtype=bool), 1)
    if inputs.is_counts:
        pairs = significance.related_pairs(burt)
    # Every test below would rest on too many respondents.
    for notice in expansion_notices(burt.weights, sample.weight_name):
        if inputs.is_counts and notice in sample.notices:
            yield say(notice.text, warning=True)
    # Many weak ties can make a real dimension, though no pair is beyond chance on its own.
    if not pairs.any() and not (chance and chance.real_dims):
        yield say(
            "No two questions are shown to be related beyond what chance could give. What follows "
            "describes this sample, and may not hold in another.",
            warning=True,
        )
    if not inputs.dims:
        yield say("This analysis has no dimensions, so there is no map to describe.")
        yield from _basis(inputs, burt, sample, pairs)
        return
    yield from _axes(inputs, solution)
    yield from _supplementary(inputs, solution, sample)
    yield from _shares(inputs, solution)
    yield from _basis(inputs, burt, sample, pairs)
    if chance:
        yield from real_dimensions(chance, inputs.dims, "random answers")
    if not solution.converged:
        yield say(UNCONVERGED.text, warning=True)
    yield from _dominant(inputs)
    yield from _rare(inputs, burt)
    if inputs.is_counts:
        yield from stability.uncertain_points(inputs.evidence.bootstrap)
    # The other methods' qualities are all low, for the reason that `_shares` gives.
    if solution.method in ("adjusted", "joint"):
        yield from axes.poorly_shown(inputs)
