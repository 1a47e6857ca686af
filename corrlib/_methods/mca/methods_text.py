"""How a survey was analysed, for a paper's methods section."""

from collections.abc import Iterator

from ..._figures.methods_text import GREENACRE_2017, LE_ROUX_ROUANET_2010
from ..._figures.subject import Method, counted, in_words
from .data.burt import Burt
from .data.coding import MISSING
from .data.sample import Sample
from .data.tally import Tally
from .solution import Solution
from .summary import respondents_in_words

_VARIANTS = {
    "indicator": "multiple correspondence analysis of the indicator matrix",
    "burt": "multiple correspondence analysis of the Burt matrix",
    "adjusted": "multiple correspondence analysis with adjusted inertias",
    "joint": "joint correspondence analysis",
}
_LE_ROUX = "(Le Roux & Rouanet, 2010)"


def method_of(solution: Solution, sample: Sample | Tally) -> Method:
    burt, variant = solution.burt, _VARIANTS[solution.method]
    if solution.method == "joint":
        variant += f" in {counted(solution.fitted_dims, 'dimension')}"
    source = _LE_ROUX if solution.method == "indicator" else "(Greenacre, 2017)"
    sentences = [
        f"The answers of {respondents_in_words(burt, sample)} to {burt.q:,} questions, with "
        f"{len(burt.active):,} active categories, were analysed by {variant} {source}.",
        *_particulars(burt, sample),
    ]
    if not solution.converged:
        sentences.append("The fit did not converge.")
    text = " ".join(sentences)
    cited = {_LE_ROUX: LE_ROUX_ROUANET_2010, "(Greenacre, 2017)": GREENACRE_2017}
    return Method(text, tuple(work for mention, work in cited.items() if mention in text))


def _particulars(burt: Burt, sample: Sample | Tally) -> Iterator[str]:
    if burt.reference is not None:
        yield (
            "The analysis is class-specific: these respondents are a class, and the distances "
            f"are those of the whole sample {_LE_ROUX}."
        )
    if passive := int(burt.passive.sum()):
        yield (
            f"The analysis is specific, with {counted(passive, 'passive category')} left out of "
            f"the distances {_LE_ROUX}."
        )
    gaps = (burt.labels.get_level_values(1) == MISSING) & (burt.owner < burt.q)
    if sample.missing == "drop":
        yield "Only respondents who answered every active question were used."
    elif gaps.any():
        passive_gaps = burt.passive[gaps]
        kind = "passive" if passive_gaps.all() else "active"
        kind = "active or passive" if passive_gaps.any() and not passive_gaps.all() else kind
        yield f"Missing answers were kept as {kind} categories."
    extra = [*burt.names[burt.q :], *sample.numeric]
    if len(sample.supplementary):
        extra.append(counted(len(sample.supplementary), "further respondent"))
    if extra:
        yield f"Supplementary, with no part in the fit: {in_words(extra)}."
