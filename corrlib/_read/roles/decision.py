"""From the signs that a column of numbers shows to its role."""

from dataclasses import dataclass
from functools import cache
from itertools import chain

import numpy as np

from ..base import role_words as words
from ..base.numbers import Flags
from ..base.options import Role
from . import evidence as e
from .columns import Columns


@dataclass(frozen=True)
class Verdict:
    """A role, the findings for it as the end of a sentence, and whether to go on without asking."""

    role: Role
    finding: str
    is_sure: bool


_SURE, _ASK = True, False
_ANYWHERE, _AT_EDGE = False, True

# The first rule whose signs a column shows gives its role. A column that fits none holds counts.
_RULES: tuple[tuple[tuple[e.Sign, ...], bool, Role, bool], ...] = (
    ((e.base,), _ANYWHERE, "total", _ASK),
    ((e.margin,), _ANYWHERE, "total", _SURE),
    ((e.net,), _ANYWHERE, "total", _ASK),
    ((e.alone_above_one,), _ANYWHERE, "total", _ASK),
    ((e.companion_name,), _ANYWHERE, "ignored", _ASK),
    ((e.statistic_name,), _ANYWHERE, "ignored", _ASK),
    ((e.average,), _ANYWHERE, "ignored", _ASK),
    ((e.unit_name,), _ANYWHERE, "row_variable", _SURE),
    ((e.shares,), _ANYWHERE, "ignored", _SURE),
    ((e.year_name, e.year_range), _ANYWHERE, "row_variable", _SURE),
    ((e.coordinate_name,), _AT_EDGE, "row_variable", _SURE),
    ((e.measure_name,), _AT_EDGE, "row_variable", _SURE),
    ((e.vague_name, e.no_zeros), _AT_EDGE, "row_variable", _SURE),
    ((e.vague_name, e.above_all), _AT_EDGE, "row_variable", _SURE),
    ((e.vague_name, e.narrow), _AT_EDGE, "row_variable", _SURE),
    ((e.vague_name, e.enclosed), _AT_EDGE, "row_variable", _SURE),
    ((e.unsummed,), _AT_EDGE, "row_variable", _SURE),
    ((e.group_name, e.few_codes), _AT_EDGE, "row_variable", _SURE),
    ((e.group_name, e.ranks), _AT_EDGE, "row_variable", _SURE),
    ((e.fractions,), _AT_EDGE, "row_variable", _SURE),
    ((e.negatives,), _AT_EDGE, "row_variable", _SURE),
    ((e.sure_groups,), _AT_EDGE, "row_variable", _SURE),
    ((e.equal_steps,), _AT_EDGE, "row_variable", _SURE),
    ((e.width,), _AT_EDGE, "ignored", _SURE),
    ((e.constant,), _AT_EDGE, "ignored", _ASK),
    ((e.fractions,), _ANYWHERE, "row_variable", _ASK),
    ((e.years,), _AT_EDGE, "row_variable", _ASK),
    ((e.likely_groups,), _AT_EDGE, "row_variable", _ASK),
    ((e.ranks,), _AT_EDGE, "row_variable", _ASK),
    ((e.richness,), _ANYWHERE, "row_variable", _ASK),
    ((e.score,), _ANYWHERE, "row_variable", _ASK),
    ((e.code_name, e.distinct), _AT_EDGE, "id", _ASK),
    ((e.id_name, e.distinct, e.regular), _AT_EDGE, "id", _ASK),
    ((e.leading_name,), _AT_EDGE, "row_variable", _ASK),
    ((e.vague_pair,), _AT_EDGE, "row_variable", _ASK),
    ((e.enclosed,), _AT_EDGE, "row_variable", _ASK),
    ((e.central,), _ANYWHERE, "count", _ASK),
    ((e.inner_name,), _ANYWHERE, "count", _ASK),
    ((e.narrow,), _AT_EDGE, "count", _ASK),
    ((e.far_larger,), _AT_EDGE, "count", _ASK),
    # A dominant species looks the same, so this gets a notice and no question.
    ((e.out_of_scale,), _ANYWHERE, "count", _SURE),
)
_AMONG_OTHERS = "stands beside columns that describe the rows"


def decide(columns: Columns) -> dict[int, Verdict]:
    """The verdicts on the columns that are not plainly counts, by index. Totals are left for later.

    >>> values = np.array([[6.1, 5.9, 7.3], [3, 7, 12], [61, 8, 2], [5, 28, 43]])
    >>> decide(Columns(["pH", "Perla", "Baetis", "Elmis"], values))
    {0: Verdict(role='row_variable', finding='is named like a measurement', is_sure=True)}
    """
    shows = cache(lambda sign: sign.test(columns))

    def fit(signs: tuple[e.Sign, ...]) -> Flags:
        found = ~columns.is_total | (e.margin in signs)
        for sign in signs:
            found = found & shows(sign) if found.any() else found
        return found

    fits = [fit(signs) for signs, *_ in _RULES]
    apart = np.any([f for f, rule in zip(fits, _RULES, strict=True) if rule[2] != "count"], axis=0)
    is_vague = shows(e.vague_name) | columns.named(words.ELEMENT)
    runs = _outer_runs(apart, is_vague, columns.is_total)
    at_edge = np.zeros_like(apart)
    at_edge[[0, -1, *chain(*runs)]] = True
    verdicts: dict[int, Verdict] = {}
    for found, (signs, needs_edge, role, is_sure) in zip(fits, _RULES, strict=True):
        finding = " and ".join(sign.finding for sign in signs)
        is_sure = is_sure or (columns.is_percent and role == "total")
        for j in np.flatnonzero(found & at_edge if needs_edge else found).tolist():
            verdicts.setdefault(j, Verdict(role, finding, is_sure))
    # What describes the rows comes in a block, so a column inside one is suspect too.
    for run in runs:
        if any(verdicts[j].role == "row_variable" for j in run if j in verdicts):
            for j in run:
                is_named = bool(is_vague[j] or shows(e.group_name)[j])
                role = "row_variable" if is_named or shows(e.no_zeros)[j] else "count"
                verdicts.setdefault(j, Verdict(role, _AMONG_OTHERS, is_named))
    return verdicts


def _outer_runs(apart: Flags, is_vague: Flags, is_total: Flags) -> list[list[int]]:
    """The runs at the edges that hold no counts. They end where several show no sign."""
    runs = []
    for order in np.flatnonzero(~is_total), np.flatnonzero(~is_total)[::-1]:
        is_plain = ~(apart | is_vague)[order]
        stretch = 3 if is_plain.sum() >= 6 else 2
        starts_counts = np.convolve(np.append(is_plain, [1] * stretch), [1] * stretch, "valid")
        run = order[: np.argmax(starts_counts == stretch)]
        if apart[run].any():
            runs.append(run.tolist())
    return runs
