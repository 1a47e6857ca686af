"""Work out what one column of a respondent file is, and convert it."""

import re
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from ..._core.caching import cached_property
from ..base import role_words
from ..base.arrays import Codes, gather
from ..base.numbers import Flags, Floats, Form, is_whole, to_flags
from ..base.words import Words
from ..recognise.samples import MISSING_CODES, MOST_CODES

Content = Literal["question", "number", "date", "several", "text", "constant", "platform"]

_MOST_ANSWERS = 100
_SCALES = [
    scale.split("|")
    for scale in (
        "strongly disagree|disagree|somewhat disagree|neutral|neither agree nor disagree"
        "|somewhat agree|agree|strongly agree",
        "very dissatisfied|dissatisfied|neutral|satisfied|very satisfied",
        "never|rarely|sometimes|yearly|monthly|weekly|often|daily|always",
        "very poor|poor|fair|average|good|very good|excellent",
        "none|very low|low|medium|moderate|high|very high",
    )
]


@dataclass(eq=False)
class Variable:
    """One column: its distinct `words`, each respondent's code, and which words are `missing`."""

    name: str
    position: int
    codes: Codes
    words: Words
    order: list[str] | None
    missing: Flags

    @cached_property
    def uses(self) -> Codes:
        """How many respondents have each text."""
        return np.bincount(self.codes, minlength=len(self.missing)).astype(np.int32)

    @property
    def answered(self) -> int:
        """The number of respondents with an answer."""
        if not self.missing.any():
            return len(self.codes)
        return int(self.uses[~self.missing].sum())

    @property
    def distinct(self) -> int:
        """The number of different answers."""
        return len(self.missing) - int(np.count_nonzero(self.missing))

    @property
    def is_numeric(self) -> bool:
        """Whether the answers are numbers, apart from a few remarks."""
        if self.words.forms.max() < Form.PLAIN:
            return False
        if self.words.forms.min() >= Form.PLAIN and not self.missing.all():
            return True
        forms = np.where(self.missing, Form.BLANK, self.words.forms)
        numbers = self.uses[forms >= Form.PLAIN].sum()
        return bool(numbers and self.uses[forms == Form.TEXT].sum() <= 0.1 * numbers)

    def mark_missing(self, texts: list[str]) -> None:
        """Read some texts as no answer."""
        self.missing |= to_flags(pc.is_in(self.words.text, pa.array(texts, pa.string())))

    def per_word(self, decimal: str) -> Floats:
        """Each text as a number, or NaN."""
        return np.where(self.missing, np.nan, self.words.numbers(decimal))

    def answers(self, most: int | None = None) -> list[str]:
        """The different answers, in order of appearance."""
        return list(self.words.text.take(np.flatnonzero(~self.missing)[:most]).to_pylist())

    def relabel(self, labels: list[str], order: list[str] | None = None) -> None:
        """Put a label in place of each word. A blank one is a missing answer."""
        encoded = pa.array(labels).dictionary_encode()
        self.codes = gather(encoded.indices.to_numpy(), self.codes)
        self.words, self.order = Words.of(encoded.dictionary), order
        self.missing = self.words.forms == Form.BLANK
        for stale in "uses", "options":
            vars(self).pop(stale, None)

    def content(self, decimal: str) -> Content:
        """Judge the column by what it holds."""
        if self.distinct < 2:
            return "constant"
        repeats = self.distinct <= max(self.answered / 2, min(5, self.answered - 1))
        if self.is_numeric:
            values = self.per_word(decimal)
            values = values[~np.isnan(values)][:1000]
            values = values[~np.isin(values, MISSING_CODES)]
            is_small = abs(values).max(initial=0) <= MOST_CODES
            if len(values) <= MOST_CODES and (repeats or (is_small and is_whole(values))):
                return "question"
            if role_words.CODE.search(self.name):
                return "text"  # a postcode is no quantity
            is_rating = is_small and is_whole(2 * values) and not is_whole(values)
            is_genotype = all(re.fullmatch(r"\d{6}|0+", t) for t in self.answers(50))
            is_genotype &= not is_whole(values / 100)  # round sums of money
            is_code = repeats and self.distinct <= _MOST_ANSWERS and (is_rating or is_genotype)
            return "question" if is_code else "number"
        if self.order:
            return "question"
        sample = self.answers(200)
        if sum(bool(role_words.DATE.match(text)) for text in sample) > 0.8 * len(sample):
            return "date"
        if self.options:
            return "several"
        return "question" if repeats and self.distinct <= _MOST_ANSWERS else "text"

    @cached_property
    def options(self) -> dict[str, Flags]:
        """For a tick-all-that-apply question, the texts that hold each option; else empty."""
        if self.distinct > 20_000:
            return {}
        for mark in r";", r"\|", r",(?!\d{3}\b)":
            if sum(bool(re.search(mark, text)) for text in self.answers(200)) < 2:
                continue
            ticked = [
                set() if missing else {part.strip() for part in re.split(mark, text)} - {""}
                for text, missing in zip(self.words.text.to_pylist(), self.missing, strict=True)
            ]
            options = sorted(set().union(*ticked), key=_natural_order)
            if not 2 <= len(options) <= min(self.distinct + 1, _MOST_ANSWERS):
                continue
            holds = {option: np.array([option in parts for parts in ticked]) for option in options}
            # "Yes, often" and "Yes, rarely" share a part too, but options mix freely.
            if (
                np.mean([where.sum() > 1 for where in holds.values()]) > 0.6
                and (mark == ";" or self.distinct > len(options) or self.distinct > 6)
                and (mark == ";" or any(len(parts) != 2 for parts in ticked if parts))
            ):
                return holds
        return {}

    def as_categories(self, decimal: str) -> "pd.Categorical[str]":
        """The answers, with their categories in a natural order."""
        texts = self.words.text.to_pylist()
        present = np.flatnonzero(~self.missing).tolist()
        lowered = {texts[i].casefold() for i in present}
        scale = next((scale for scale in _SCALES if lowered <= set(scale)), None)
        values = np.nan_to_num(self.per_word(decimal), nan=np.inf)
        if self.order:
            rank = {text.strip(): place for place, text in enumerate(self.order)}
            present.sort(key=lambda i: rank.get(texts[i], len(rank)))
        elif scale:
            present.sort(key=lambda i: scale.index(texts[i].casefold()))
        elif self.is_numeric:
            present.sort(key=lambda i: values[i])
        else:
            present.sort(key=lambda i: _natural_order(texts[i]))
        ranks = np.full(len(texts), -1, dtype=np.min_scalar_type(-len(texts) - 1))
        ranks[present] = np.arange(len(present))
        categories = pd.Index([texts[i] for i in present], dtype="str")
        codes = gather(ranks, self.codes).copy()
        return pd.Categorical.from_codes(codes, categories, validate=False)

    def as_text(self) -> pd.api.extensions.ExtensionArray:
        """The answers as typed."""
        texts = self.words.text
        if self.missing.any():
            texts = pc.if_else(pa.array(self.missing), None, texts)
        return pd.array(texts.take(self.codes), dtype="str")


def _natural_order(text: str) -> list[tuple[float, str]]:
    """A sort key under which "9 to 10" comes before "10 to 11"."""
    parts = re.findall(r"(\d+)|(\D+)", text.casefold())
    return [(float(digits), "") if digits else (np.inf, rest) for digits, rest in parts]
