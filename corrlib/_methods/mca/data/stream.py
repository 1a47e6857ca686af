"""The Burt table of a file, in memory that does not grow with the respondents.

The first pass finds each variable's answers, so that the second can count them in fixed codes.
The rules are those of `sample.prepare`.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from ...._core.labels import Floats, quote
from ...._core.messages import DataError, Notice
from ...._core.weights import WeightKind, WeightSums, expansion_notices
from . import sample as rules
from .burt import Burt
from .coding import MISSING, Codes, Mask, Variable, category_label, encode
from .files import Lines, SurveyFile
from .respondents import Respondents
from .sample import MOST_CATEGORIES, Columns, Names, Pair
from .screening import is_question, is_usable
from .tally import Moments, Tally

_CHANGED = "The file changed while it was being read. Try again when it is complete."


class Question:
    """A categorical column, and the answers seen in it so far."""

    def __init__(self, name: str, edges: Iterable[float] | None, ordered: bool | None) -> None:
        self.name, self.ordered, self.overflowed = name, ordered, False
        self.bins = None if edges is None else encode(pd.Series([], dtype=float), name, edges)[0]
        #: For each answer, whether a respondent with a weight above 0 gave it.
        self.seen = dict.fromkeys(self.bins.categories if self.bins else (), False)

    def _read(self, lines: Lines) -> tuple[Codes, Any]:
        if self.bins is None:
            return lines.answers(self.name)
        found, edges = lines.numbers(self.name), self.bins.edges or ()
        codes = np.where(np.isnan(found), len(edges) + 1, np.searchsorted(edges, found))
        return codes, self.bins.categories

    def _labels(self, values: Any) -> list[str]:
        if self.bins is not None:
            return list(values)
        return [category_label(value) for value in values.to_pylist()]

    def note_answers(self, lines: Lines, used: Mask | None) -> None:
        if self.overflowed:
            return
        codes, values = self._read(lines)
        given = np.bincount(codes if used is None else codes[used], minlength=len(values)) > 0
        if len(values) > 2 * MOST_CATEGORIES:
            values, given = values.filter(given)[: 2 * MOST_CATEGORIES], given[given]
        for label, is_given in zip(self._labels(values), given.tolist(), strict=False):
            if is_given or len(self.seen) < 2 * MOST_CATEGORIES:
                self.seen[label] = is_given or self.seen.get(label, False)
        if sum(self.seen.values()) > MOST_CATEGORIES:
            self.seen, self.overflowed = {}, True

    def variable(self) -> Variable:
        """The variable with every answer seen, and `MISSING` last."""
        if self.bins is not None:
            return self.bins
        labels: pd.Series = pd.Series(list(self.seen), dtype=object)
        if self.ordered is not None:
            labels = labels.astype(pd.CategoricalDtype(pd.Index(labels), self.ordered))
        return encode(labels, self.name)[0]

    def given(self, variable: Variable) -> Mask:
        return np.array([self.seen.get(label, False) for label in variable.categories])

    def codes(self, lines: Lines, variable: Variable) -> Codes:
        """Each respondent's position among the variable's categories, or −1."""
        codes, values = self._read(lines)
        return variable.positions(self._labels(values)).take(codes)


def _sums(chosen: Mask, weights: Floats | None) -> WeightSums:
    if weights is None:
        return WeightSums.unweighted(int(chosen.sum()))
    return WeightSums.of(weights[chosen])


def _headcount(sums: WeightSums) -> int:
    return sums.count if sums.fractions else round(sums.total)


@dataclass
class Passes:
    """The columns that are read, and what the first pass learns of them."""

    file: SurveyFile
    questions: dict[str, Question]
    numeric: list[str]
    weight: list[str]
    total: int = 0
    everybody: WeightSums = field(default_factory=WeightSums)
    #: For each numeric variable: a typical value, and the largest size.
    scales: dict[str, tuple[float, float]] = field(default_factory=dict)

    def blocks(self, names: Iterable[str]) -> Iterable[tuple[Lines, Floats | None, Mask]]:
        numeric = [*self.numeric, *self.weight, *(n for n, q in self.questions.items() if q.bins)]
        for lines in self.file.blocks(
            dict.fromkeys([*names, *self.numeric, *self.weight]), numeric
        ):
            if not self.weight:
                yield lines, None, np.ones(len(lines), dtype=bool)
                continue
            weights = lines.numbers(self.weight[0])
            rules.check_weights(weights, pd.RangeIndex(len(lines)) + lines.start + 1)
            yield lines, weights, weights > 0

    def first_pass(self) -> None:
        for lines, weights, used in self.blocks(self.questions):
            self.total += len(lines)
            self.everybody += _sums(used, weights)
            for question in self.questions.values():
                question.note_answers(lines, None if used.all() else used)
            for name in self.numeric:
                values = lines.numbers(name)[used]
                if len(values := values[~np.isnan(values)]):
                    middle, size = self.scales.get(name, (float(np.median(values)), 0))
                    self.scales[name] = middle, max(size, float(np.abs(values).max()))

    def numbers(self, lines: Lines) -> Floats:
        """The numeric columns, scaled to within ±2 so that squares neither cancel nor overflow."""
        found = np.empty((len(self.numeric), len(lines)))
        for at, name in enumerate(self.numeric):
            middle, size = self.scales.get(name, (0, 0))
            found[at] = (lines.numbers(name) - middle) / (size or 1)
        return found

    def usable(self, names: list[str], notices: list[Notice], gaps_count: bool) -> list[Variable]:
        kept = []
        for question in (self.questions[name] for name in names):
            if question.overflowed:
                text = (
                    f"{quote([question.name])} was set aside: with more than {MOST_CATEGORIES:,} "
                    "different values, it looks like an ID or a measurement. To use a "
                    "measurement, sort it into bins."
                )
                notices.append(Notice(text=text))
                continue
            variable = question.variable()
            given = question.given(variable)
            if is_usable(variable.name, given, _headcount(self.everybody), notices, gaps_count):
                kept.append(variable.keep(np.append(given[:-1], True)))
        return kept


class Sums:
    """The sums of the second pass. `used` counts the respondents kept, `members` the class."""

    def __init__(
        self, passes: Passes, variables: list[Variable], required: int, within: Variable | None
    ) -> None:
        """A respondent is dropped for a gap in any of the first `required` variables."""
        sizes = tuple(len(variable.categories) for variable in variables)
        self.counts, self.totals = np.zeros((sum(sizes),) * 2), np.zeros(sum(sizes))
        self.used, self.members, total = WeightSums(), WeightSums(), 0
        self.squares = np.zeros(sum(sizes))
        self.moments: dict[str, Moments] = {}
        for lines, weights, used in passes.blocks(v.name for v in [*variables, within] if v):
            total += len(lines)
            codes = tuple(passes.questions[v.name].codes(lines, v) for v in variables)
            for column, size in zip(codes[:required], sizes, strict=False):
                used &= column != size - 1
            self.used += _sums(used, weights)
            block = Respondents(codes, sizes, weights, pd.RangeIndex(len(lines)))
            people = block if used.all() else block.take(np.flatnonzero(used))
            if any(column.min(initial=0) < 0 for column in people.codes):
                raise DataError(_CHANGED)
            if within is not None:
                self.totals += people.totals(people.weights)
                used &= passes.questions[within.name].codes(lines, within) == 0
                people = block.take(np.flatnonzero(used))
            self.members += _sums(used, weights)
            self.counts += people.burt()
            if weights is not None:
                self.squares += people.squares(passes.everybody.norm)
            numbers = passes.numbers(lines)[:, used]
            for at, name in enumerate(passes.numeric):
                more = Moments.of(people, numbers, at)
                self.moments[name] = self.moments[name] + more if name in self.moments else more
        if total != passes.total:
            raise DataError(_CHANGED)
        if within is None:
            self.totals = np.diag(self.counts)


def stream(
    file: SurveyFile,
    *,
    bins: Mapping[Any, Iterable[float]] | None,
    active: Names | None,
    supplementary: Names,
    supplementary_numeric: Names,
    passive_categories: Iterable[Pair],
    weights: Any,
    weight_kind: WeightKind | None,
    within: Any,
    missing: str,
) -> tuple[Tally, Burt]:
    if np.ndim(weights) != 0:
        raise DataError("For a streamed file, weights must be the name of one of its columns.")
    columns = Columns(pd.DataFrame(columns=file.names), bins)
    extra = columns.choose(supplementary, "supplementary")
    numeric = columns.choose(supplementary_numeric, "supplementary_numeric")
    weight = columns.choose(() if weights is None else [weights], "weights")
    names = rules.active_names(columns, active, extra, numeric, weight)
    if not names:
        rules.require_two_variables(0, [])
    pair = None if within is None else rules.as_pair(within, "For a streamed file, within")
    wanted = [*names, *extra, *columns.choose(pair[:1] if pair else (), "within")]
    questions = {n: Question(n, columns.bins.get(n), file.categorical.get(n)) for n in wanted}
    passes, notices = Passes(file, questions, numeric, weight), [*file.notices]
    supplementary_notices: list[Notice] = []
    passes.first_pass()

    passive = rules.passive_pairs(passive_categories, [questions[n].variable() for n in names])
    rules.note_set_aside(passes.total - passes.everybody.count, "a weight of 0", notices)
    rules.require_respondents(passes.everybody.count, notices)
    variables = passes.usable(names, notices, missing != "drop")
    count, named = _headcount(passes.everybody), active is not None
    variables = [each for each in variables if is_question(each, count, notices, named=named)]
    q = len(variables)
    rules.require_two_variables(q, notices)
    variables += passes.usable(extra, supplementary_notices, True)
    rules.refuse_too_many(variables)
    chosen = _class_variable(questions[pair[0]], pair[1]) if pair else None
    sums = Sums(passes, variables, q if missing == "drop" else 0, chosen)

    rules.note_set_aside(passes.everybody.count - sums.used.count, "missing answers", notices)
    rules.require_respondents(sums.used.count, notices)
    variables, kept = _remaining(variables, sums, notices)
    q = sum(variable.name in names for variable in variables)
    rules.require_two_variables(q, notices)
    notices += supplementary_notices
    members = sums.members
    if members.count < 2:
        raise DataError(f"within must choose at least two respondents; it chose {members.count}.")
    if missing == "passive":
        passive |= {(name, MISSING) for name in names}
    marks = rules.passive_marks(variables, q, passive, notices)
    weight_name = next(iter(weight), None)
    if weight_kind is None:
        notices += expansion_notices(members, weight_name)
    kind = (weight_kind or members.likely_kind) if weight else None
    squares = sums.squares[kept] * (passes.everybody.norm / members.norm) ** 2
    tally = Tally(
        count=members.count,
        weight_name=weight_name,
        numeric={name: moments.keep(kept) for name, moments in sums.moments.items()},
        missing=missing,
        notices=tuple(notices),
    )
    return tally, Burt(
        variables=tuple(variables),
        q=q,
        counts=sums.counts[np.ix_(kept, kept)],
        passive=marks,
        n=members.total,
        weights=members,
        weight_kind=kind,
        squares=squares if kind == "sampling" else None,
        reference=sums.totals[kept] / sums.used.total if pair else None,
    )


def _class_variable(question: Question, category: str) -> Variable:
    """A variable with only the category that makes the class."""
    variable = question.variable()
    if category not in variable.categories:
        raise DataError(f"within: {quote([question.name])} has no category {quote([category])}.")
    return variable.keep(np.array([label == category for label in variable.categories]))


def _remaining(
    variables: list[Variable], sums: Sums, notices: list[Notice]
) -> tuple[list[Variable], Any]:
    """The variables and the categories that are left once respondents have been set aside."""
    remaining, start = [], 0
    kept = np.diag(sums.counts) > 0
    for variable in variables:
        run = slice(start, start + len(variable.categories))
        start = run.stop
        if is_usable(variable.name, sums.totals[run] > 0, _headcount(sums.used), notices, True):
            remaining.append(variable.keep(kept[run]))
        else:
            kept[run] = False
    return remaining, np.flatnonzero(kept)
