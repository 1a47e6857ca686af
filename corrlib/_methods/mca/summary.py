"""The rules that put a survey's fit in plain words."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ..._core.labels import Floats, chosen_dims
from ..._report.summary import Summary, axes, stability
from ..._report.summary.text import Paragraph, Phrase, listed, name, say
from ..._stability import Bootstrap
from . import description
from .data.burt import Burt
from .data.coding import MISSING

if TYPE_CHECKING:
    from .fit import MCA

RARE = 0.05
_DOMINANT = 0.5
_CROWD = 8
_MOST_NAMED = 3
#: A test value beyond this is unlikely to be chance.
_NOTABLE = 2
_LEAST_ETA2 = 0.01
_LEAST_CORRELATION = 0.2


@dataclass(frozen=True)
class Subject:
    """What the rules look at."""

    fit: "MCA"
    dims: tuple[int, ...]
    tests: bool
    bootstrap: Bootstrap | None

    @property
    def burt(self) -> Burt:
        return self.fit._solution.burt

    def variable(self, at: int, note: str) -> Phrase:
        """A variable's name, standing for all its categories."""
        variable = self.burt.variables[at]
        labels = tuple((variable.name, category) for category in variable.categories)
        return Phrase(f"{variable.name}{note}", columns=labels)


def _strongest(values: Floats, least: float) -> list[int]:
    order = np.argsort(-np.nan_to_num(np.abs(values)), kind="stable")[:_MOST_NAMED]
    return [int(at) for at in order if abs(values[at]) >= least]


def _opening(subject: Subject) -> Iterator[Paragraph]:
    from scipy.special import chdtrc  # slow to import

    fit, burt = subject.fit, subject.burt
    count = burt.size if fit.is_counts else fit._sample.count
    who = f"{count:,.0f} respondents" + " of this class" * (burt.reference is not None)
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
        subject.variable(first[at], ""),
        " and ",
        subject.variable(second[at], ""),
        f" (Cramér's V {strength[at]:.2f}).",
    )
    if subject.tests and least_p > 0.05:
        yield say(
            "No two questions are related beyond what chance could give. What follows describes "
            "this sample, and may not hold in another.",
            warning=True,
        )
    if not subject.dims:
        yield say("This analysis has no dimensions, so there is no map to describe.")


def _unconverged(subject: Subject) -> Iterator[Paragraph]:
    if not subject.fit.converged:
        yield say(subject.fit.notices[-1].text, warning=True)


def _rare(subject: Subject) -> Iterator[Paragraph]:
    burt = subject.burt
    rare = burt.active[burt.metric[burt.active] < RARE]
    rare = rare[np.argsort(burt.metric[rare], kind="stable")]
    if len(rare):
        them = "it" if len(rare) == 1 else "them"
        answers = any(category != MISSING for _, category in burt.labels[rare])
        pool = f"pool {them} with others, or " * answers
        yield say(
            f"Fewer than {RARE:.0%} of the respondents fall under ",
            *listed(name(1, label) for label in burt.labels[rare]),
            f". Rare answers lie far out and can pull the axes: {pool}make {them} passive.",
            warning=True,
        )


def _dominant(subject: Subject) -> Iterator[Paragraph]:
    categories = subject.fit.categories
    for dim in subject.dims:
        contribution = categories.contribution_to(dim).to_numpy()
        at = int(contribution.argmax())
        if len(categories) >= _CROWD and contribution[at] > _DOMINANT:
            yield say(
                name(1, categories.labels[at]),
                f" alone makes {contribution[at]:.0%} of Dim {dim}. Make it passive to see the "
                "pattern among the others.",
                warning=True,
            )


def _shares(subject: Subject) -> Iterator[Paragraph]:
    fit, labels = subject.fit, [f"dim{dim}" for dim in subject.dims]
    if not labels:
        return
    raw = fit.explained[labels].sum()
    if fit.method in ("adjusted", "joint"):
        both = fit.method == "joint" and len(labels) == fit.n_dims
        share = fit.explained_off_diagonal if both else raw
        higher = " The axes' percentages are higher: they pair a question with itself too."
        why = higher if both and raw > share + 0.005 else ""
        yield say(f"The map shows {share:.0%} of the association between the questions.", why)
        return
    rates = {"Greenacre's": fit.greenacre_rates, "Benzécri's": fit.benzecri_rates}
    adjusted = [
        f"{share:.0%} by {whose} rule"
        for whose, values in rates.items()
        if (share := values.reindex(labels).sum()) > raw
    ]
    why = (
        " That understates it: the total also counts the differences between the answers to "
        f"one and the same question, which tell nothing. Adjusted, it is {' and '.join(adjusted)}."
    )
    yield say(f"The map shows {raw:.0%} of the inertia.", why * bool(adjusted))


def _axes(subject: Subject) -> Iterator[Paragraph]:
    fit = subject.fit
    shares, eta2 = fit.explained.to_numpy(), fit.eta2.to_numpy()
    ends = axes.oppositions(
        {1: fit.categories}, subject.dims, [shares[d - 1] for d in subject.dims]
    )
    for dim, paragraph in zip(subject.dims, ends, strict=True):
        own = eta2[:, dim - 1]
        leading = _strongest(own, own.max() / 2)
        names = listed(subject.variable(at, f" (η² {own[at]:.2f})") for at in leading)
        yield say(*paragraph.phrases, " It mostly reflects ", *names, ".")


def _supplementary(subject: Subject) -> Iterator[Paragraph]:
    fit, burt = subject.fit, subject.burt
    eta2, correlations = description.eta2(fit._solution), fit.correlations
    tests = burt.by_variable(
        (np.abs(description.test_values(fit._solution)) - _NOTABLE).clip(min=0)
    )
    for dim in subject.dims:
        own = (eta2 * (tests > 0) if subject.tests else eta2)[burt.q :, dim - 1]
        names = [
            subject.variable(burt.q + at, f" (η² {own[at]:.2f})")
            for at in _strongest(own, _LEAST_ETA2)
        ]
        r = correlations.to_numpy()[:, dim - 1]
        names += [
            Phrase(f"{correlations.index[at]} (r = {r[at]:.2f})")
            for at in _strongest(r, _LEAST_CORRELATION)
        ]
        if names:
            yield say(f"Of the supplementary variables, Dim {dim} goes with ", *listed(names), ".")


def _uncertain(subject: Subject) -> Iterator[Paragraph]:
    if subject.bootstrap:
        yield from stability.uncertain_points(subject.bootstrap)


def _quality(subject: Subject) -> Iterator[Paragraph]:
    # Under the other methods nearly every category would be named, for the reason in `_shares`.
    if subject.dims and subject.fit.method in ("adjusted", "joint"):
        yield from axes.poorly_shown({1: subject.fit.categories}, subject.dims)


#: Warnings come straight after the first paragraph.
RULES: tuple[Callable[[Subject], Iterator[Paragraph]], ...] = (
    _opening,
    _unconverged,
    _rare,
    _dominant,
    _shares,
    _axes,
    _supplementary,
    _uncertain,
    _quality,
)


def summarise(
    fit: "MCA", dims: Iterable[int] | None, tests: bool, bootstrap: Bootstrap | None
) -> Summary:
    plane = chosen_dims(dims, fit.n_dims)[:2] if fit.n_dims else ()
    subject = Subject(fit, plane, tests, bootstrap)
    return Summary(tuple(paragraph for rule in RULES for paragraph in rule(subject)))
