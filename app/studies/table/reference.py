"""Lets the user say what kind of sample a table is."""

from corrlib._stability.reference import REFERENCE_NAMES, Reference, is_presence

from ...model.rich_text import Paragraph, Phrase, paragraph, series
from .base import TableBase

_NAMES: dict[Reference, str] = REFERENCE_NAMES | {"none": "not counts"}


def reference_choices(study: TableBase) -> list[tuple[str, str]]:
    is_guess = study.analysis.stability.reference is None
    guess = f"{_NAMES[study.fit.reference].capitalize()} (a guess)" if is_guess else "To be guessed"
    return [("", guess), *((kind, name.capitalize()) for kind, name in _NAMES.items())]


def reference_offer(study: TableBase) -> list[Paragraph]:
    """The summary's last paragraph, with the other kinds that this table could be."""
    if not study.dims:
        return []
    weight = study.analysis.weight
    if study.has_sampling_weights and not study.is_counts:
        return [
            paragraph(
                f"The cells are sums of the sampling weight “{weight}”, which cannot be tested "
                "as counts. The analysis of all variables has tests for such weights."
            )
        ]
    change = {"type": "set", "path": "stability.reference"}
    others = [
        (Phrase(_NAMES[kind], action=change | {"value": kind}),)
        for kind in _possible(study)
        if kind != study.fit.reference
    ]
    doubt = f"not {_NAMES[study.fit.reference]}" if study.is_counts else "a sample after all"
    offer = paragraph(f"If the cells are {doubt}, choose: ", *series(others))
    if weight is None:
        return [offer]
    return [paragraph(f"Each line of the file counts as many times as “{weight}” says."), offer]


def _possible(study: TableBase) -> list[Reference]:
    if not study.fit.is_counts:
        return ["abundances", "none"]
    if study.remember("is 0 or 1", lambda: is_presence(study.fit._roles)):
        return ["counts", "presence", "none"]
    return ["counts", "abundances", "none"]
