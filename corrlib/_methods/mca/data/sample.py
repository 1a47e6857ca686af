"""Give each column and each respondent of a frame its role."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ...._core.labels import Floats, Positions, as_label, as_labels, quote
from ...._core.messages import DataError, Notice
from ...._core.weights import WeightKind, expansion_notices
from .burt import Burt
from .coding import (
    MISSING,
    Codes,
    Mask,
    Variable,
    category_label,
    encode,
    numbers,
    occurring,
    recode,
)
from .matching import as_mask, by_label, by_label_if_any
from .respondents import Respondents
from .screening import is_question, is_usable

MISSING_RULES = ("category", "passive", "drop")
# The Burt table and its decomposition grow with the square and the cube of this.
MOST_CATEGORIES = 5000

Names = Iterable[Hashable]
Pair = tuple[Hashable, Hashable]
Coded = tuple[Variable, Codes]


@dataclass(frozen=True, eq=False, kw_only=True)
class Sample:
    """The respondents of a fit. `numeric` holds the active ones' supplementary numbers."""

    active: Respondents
    supplementary: Respondents
    numeric: dict[str, Floats]
    missing: str
    notices: tuple[Notice, ...]
    weight_name: str | None

    @property
    def count(self) -> int:
        return len(self.active)


class Columns:
    """A frame's columns by the text of their names, binned where asked."""

    def __init__(self, frame: object, bins: Mapping[Any, Iterable[float]] | None = None) -> None:
        # Arrow's and Polars' tables.
        if hasattr(frame, "to_pandas"):
            frame = frame.to_pandas()
        if not isinstance(frame, pd.DataFrame):
            raise DataError(
                "The answers must be a DataFrame with one respondent to a row; got "
                f"{type(frame).__name__}."
            )
        if bins is not None and not isinstance(bins, Mapping):
            raise DataError("bins must be a dict from variables to their bins' upper edges.")
        self.frame = frame
        self.names = as_labels(frame.columns, "variable")
        self.bins = {self.choose([name], "bins")[0]: edges for name, edges in (bins or {}).items()}

    def __getitem__(self, name: str) -> pd.Series:
        return self.frame.iloc[:, self.names.tolist().index(name)]

    def choose(self, chosen: Names, option: str) -> list[str]:
        single = isinstance(chosen, str) or not isinstance(chosen, Iterable)
        names = [as_label(chosen)] if single else [*dict.fromkeys(map(as_label, chosen))]
        if unknown := [name for name in names if name not in self.names]:
            raise DataError(f"{option}: there is no variable called {quote(unknown)}.")
        return names

    def encode(self, name: str) -> Coded:
        return encode(self[name], name, self.bins.get(name))


def prepare(
    columns: Columns,
    *,
    active: Names | None,
    supplementary: Names,
    supplementary_numeric: Names,
    supplementary_individuals: Names,
    passive_categories: Iterable[Pair],
    weights: object,
    weight_kind: WeightKind | None,
    within: object,
    missing: str,
) -> tuple[Sample, Burt]:
    index, notices = columns.frame.index, list[Notice]()
    extra = columns.choose(supplementary, "supplementary")
    numeric = columns.choose(supplementary_numeric, "supplementary_numeric")
    weight, weight_column = _weights(columns, weights)
    names = active_names(columns, active, extra, numeric, weight_column)
    coded = [columns.encode(name) for name in names]
    passive = passive_pairs(passive_categories, [variable for variable, _ in coded])

    held_out = _held_out(index, supplementary_individuals)
    used = ~held_out
    if weight is not None:
        used = _set_aside(used, weight == 0, "a weight of 0", notices)
    # Unusable variables go first, so that their gaps do not cause respondents to be dropped.
    coded = _usable(coded, used, weight, notices, gaps_count=missing != "drop")
    coded = _questions(coded, used, weight, notices, named=active is not None)
    if missing == "drop" and coded:
        gaps = np.zeros(len(index), dtype=bool)
        for variable, codes in coded:
            gaps |= codes == len(variable.categories) - 1
        used = _set_aside(used, gaps, "missing answers", notices)
        coded = _usable(coded, used, weight, notices)
    q = len(coded)
    require_two_variables(q, notices)
    coded += _usable([columns.encode(name) for name in extra], used, weight, notices)

    members = used if within is None else used & _class_members(columns, within)
    if members.sum() < 2:
        raise DataError(f"within must choose at least two respondents; it chose {members.sum()}.")
    rows = None if members.all() else np.flatnonzero(members)
    variables, answers, reference = [], [], []
    for variable, codes in coded:
        own = codes if rows is None else codes[rows]
        present = occurring(own, len(variable.categories))
        variables.append(variable.keep(present))
        answers.append(recode(own, variables[-1].positions(variable.categories)))
        if within is not None:
            totals = np.bincount(codes, used if weight is None else used * weight, len(present))
            reference.append(totals[present] / totals.sum())
    refuse_too_many(variables)

    if missing == "passive":
        passive |= {(name, MISSING) for name in names}
    marks = passive_marks(variables, q, passive, notices)
    sizes = tuple(len(variable.categories) for variable in variables)
    at = slice(None) if rows is None else rows
    people = Respondents(
        tuple(answers), sizes, None if weight is None else weight[at], index[at], rows, index
    )
    others, unseen = align(coded[:q], variables[:q], index, np.flatnonzero(held_out), missing)
    if unseen:
        text = f"No active respondent gave the answer {unseen}, so it places nobody."
        notices.append(Notice(text=text))
    sums, weight_name = people.weight_sums, next(iter(weight_column), None)
    if weight_kind is None:
        notices += expansion_notices(sums, weight_name)
    kind = None if weight is None else weight_kind or sums.likely_kind
    sample = Sample(
        active=people,
        supplementary=others,
        numeric={name: numbers(columns[name], name)[at] for name in numeric},
        missing=missing,
        notices=tuple(notices),
        weight_name=weight_name,
    )
    return sample, Burt(
        variables=tuple(variables),
        q=q,
        counts=people.burt(),
        passive=marks,
        n=sums.total,
        weights=sums,
        weight_kind=kind,
        squares=people.squares(sums.norm) if kind == "sampling" else None,
        reference=np.concatenate(reference) if reference else None,
    )


def align(
    coded: Sequence[Coded],
    variables: Sequence[Variable],
    index: pd.Index,
    rows: Positions,
    missing: str,
) -> tuple[Respondents, str]:
    """Recode other respondents to a fit's categories, and name the answers that the fit lacks."""
    answers, unseen = [], []
    for (theirs, codes), ours in zip(coded, variables, strict=True):
        positions = ours.positions(theirs.categories)
        answers.append(positions[codes[rows]])
        names = [theirs.categories[at] for at in np.unique(codes[rows][answers[-1] < 0])]
        unseen += [f"{ours.name}: {n}" for n in names if (n, missing) != (MISSING, "passive")]
    sizes = tuple(len(variable.categories) for variable in variables)
    return Respondents(tuple(answers), sizes, None, index[rows], rows), quote(unseen)


def active_names(
    columns: Columns, active: Names | None, extra: list[str], numeric: list[str], weight: list[str]
) -> list[str]:
    taken = [*extra, *numeric, *weight]
    names = [name for name in columns.names if name not in taken]
    if active is not None:
        names = columns.choose(active, "active")
    if twice := [n for n in names if n in taken] + [n for n in extra if n in numeric]:
        raise DataError(f"Each variable can have one role, but {quote(twice)} has two.")
    return names


def _weights(columns: Columns, weights: Any) -> tuple[Floats | None, list[str]]:
    if weights is None:
        return None, []
    index, names = columns.frame.index, []
    if isinstance(weights, pd.Series):
        weights = by_label(weights, index, "weights")
    elif np.ndim(weights) == 0:
        names = columns.choose([weights], "weights")
        weights = columns[names[0]]
    elif np.shape(weights) == (len(index),):
        weights = pd.Series(weights, index=index)
    else:
        raise DataError(f"weights must be a column's name, or {len(index):,} numbers.")
    values = numbers(weights, names[0] if names else "weights")
    check_weights(values, index)
    return values, names


def check_weights(values: Floats, index: pd.Index) -> None:
    if (wrong := ~(values >= 0)).any():
        at = int(wrong.argmax())
        problem = "missing" if np.isnan(values[at]) else f"negative ({values[at]:g})"
        raise DataError(
            f"The weight of respondent {quote([index[at]])} is {problem}. "
            "Every weight must be zero or more."
        )
    if values.max(initial=0) > 1e100:
        raise DataError("The weights are too large to add up. Divide them all by the same number.")


def as_pair(given: Any, option: str) -> tuple[str, str]:
    if not isinstance(given, tuple | list) or len(given) != 2:
        raise DataError(f"{option} takes (variable, category) pairs; got {given!r}.")
    return as_label(given[0]), category_label(given[1])


def passive_pairs(pairs: Iterable[Pair], variables: list[Variable]) -> set[tuple[str, str]]:
    known = {variable.name: variable.categories for variable in variables}
    chosen = [as_pair(pair, "passive_categories") for pair in pairs]
    for name, category in chosen:
        if name not in known:
            raise DataError(f"passive_categories: {quote([name])} is not an active variable.")
        if category not in known[name]:
            raise DataError(
                f"passive_categories: {quote([name])} has no category {quote([category])}."
            )
    return set(chosen)


def passive_marks(
    variables: list[Variable], q: int, passive: set[tuple[str, str]], notices: list[Notice]
) -> Mask:
    marks = [[(v.name, name) in passive for name in v.categories] for v in variables]
    require_two_variables(
        sum(not all(mark) for mark in marks[:q]), notices, " with active categories"
    )
    return np.concatenate(marks)


def _class_members(columns: Columns, within: Any) -> Mask:
    is_pair = isinstance(within, tuple | list) and len(within) == 2
    if not is_pair or isinstance(within[0], bool | np.bool_):
        within = by_label_if_any(within, columns.frame.index, "within")
        return as_mask(within, len(columns.frame), "within, unless a (variable, category) pair,")
    name, category = as_pair(within, "within")
    variable, codes = columns.encode(columns.choose([name], "within")[0])
    if category not in variable.categories:
        raise DataError(f"within: {quote([name])} has no category {quote([category])}.")
    members: Mask = codes == variable.categories.index(category)
    return members


def _held_out(index: pd.Index, chosen: Names) -> Mask:
    single = isinstance(chosen, str) or not isinstance(chosen, Iterable)
    wanted = pd.Index([as_label(chosen)] if single else [*map(as_label, chosen)], dtype="str")
    if wanted.empty:
        return np.zeros(len(index), dtype=bool)
    labels = Respondents((), (), None, index).labels
    if len(unknown := wanted[~wanted.isin(labels)]):
        raise DataError(f"supplementary_individuals: there is no respondent {quote(unknown)}.")
    return labels.isin(wanted)


def _set_aside(used: Mask, dropped: Mask, reason: str, notices: list[Notice]) -> Mask:
    note_set_aside(int((used & dropped).sum()), reason, notices)
    return used & ~dropped


def note_set_aside(count: int, reason: str, notices: list[Notice]) -> None:
    if count:
        who = "1 respondent was" if count == 1 else f"{count:,} respondents were"
        notices.append(Notice(text=f"{who} set aside for {reason}."))


def _usable(
    coded: list[Coded],
    used: Mask,
    weight: Floats | None,
    notices: list[Notice],
    *,
    gaps_count: bool = True,
) -> list[Coded]:
    """Set aside the variables that are constant, and those that look like an ID."""
    require_respondents(int(used.sum()), notices)
    count = _headcount(used, weight)
    kept, everybody = [], used.all()
    for variable, codes in coded:
        present = occurring(codes if everybody else codes[used], len(variable.categories))
        if is_usable(variable.name, present, count, notices, gaps_count):
            kept.append((variable, codes))
    return kept


def _questions(
    coded: list[Coded], used: Mask, weight: Floats | None, notices: list[Notice], *, named: bool
) -> list[Coded]:
    """Set aside dates and IDs that repeat."""
    count, kept, everybody = _headcount(used, weight), [], used.all()
    for variable, codes in coded:
        present = occurring(codes if everybody else codes[used], len(variable.categories))
        if is_question(variable.keep(present), count, notices, named=named):
            kept.append((variable, codes))
    return kept


def _headcount(used: Mask, weight: Floats | None) -> int:
    """The weights' kind has no say in this, so that changing it moves no point."""
    if weight is not None and (weight == np.rint(weight)).all():
        return int(weight[used].sum())
    return int(used.sum())


def require_respondents(count: int, notices: list[Notice]) -> None:
    if count < 2:
        raise DataError(
            _with_notices(f"At least two respondents are needed; there are {count}.", notices)
        )


def require_two_variables(count: int, notices: list[Notice], kind: str = "") -> None:
    if count < 2:
        have = "is only one" if count else "are none"
        text = f"At least two usable active variables{kind} are needed, and there {have}."
        raise DataError(_with_notices(text, notices))


def _with_notices(text: str, notices: list[Notice]) -> str:
    return " ".join([text, *(notice.text for notice in notices[:5])])


def refuse_too_many(variables: list[Variable]) -> None:
    total = sum(len(variable.categories) for variable in variables)
    if total > MOST_CATEGORIES:
        largest = max(variables, key=lambda variable: len(variable.categories))
        raise DataError(
            f"There are {total:,} categories, and at most {MOST_CATEGORIES:,} can be analysed. "
            f"{quote([largest.name])} has {len(largest.categories):,}: bin it, pool its "
            "categories or leave it out."
        )
