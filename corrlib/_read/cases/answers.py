"""Settle what the cells of a survey mean: missing answers, ticks and write-in answers."""

from collections import Counter

import numpy as np

from ..base import role_words
from ..base.arrays import Positions
from ..base.guesses import Guesses, offer
from ..base.labels import make_unique
from ..base.numbers import Form
from ..base.wording import agree, cell_name, listing, named, quote
from ..recognise.presence import TICKS
from ..recognise.samples import MISSING_CODES, MOST_CODES
from .column_types import Variable


def read_errors(variables: list[Variable], lines: Positions, guesses: Guesses) -> None:
    """Read a spreadsheet's errors as missing answers, whatever the option `missing` lists."""
    faulty = [v for v in variables if v.words.errors.any()]
    cells = [(line, v.position) for v in faulty for line in lines[v.words.errors[v.codes]][:200]]
    for variable in faulty:
        variable.missing |= variable.words.errors
    if faulty:
        first = faulty[0].words.text[int(faulty[0].words.errors.argmax())].as_py()
        guesses.tell(
            f"Spreadsheet errors in {listing([quote(v.name) for v in faulty])}, such as {first} in "
            f"cell {cell_name(*cells[0])}, were read as missing answers.",
            cells=cells,
        )


def settle_missing(variables: list[Variable], quotes_texts: bool, guesses: Guesses) -> None:
    """Decide whether texts such as NA are answers. They are not if only they lack quotes."""
    marks = {
        v.name: v.words.text.filter((v.words.forms == Form.MISSING) & ~v.missing).to_pylist()
        for v in variables
    }
    missing = guesses.given.get("missing")
    if missing is None:
        # Among numbers it can only mean "missing", and then the file uses it so throughout.
        among_numbers = {mark for v in variables if v.is_numeric for mark in marks[v.name]}
        uses = sum("NA" in found for found in marks.values())
        is_from_r = uses > 1 or (uses and quotes_texts)  # and not North America
        missing = sorted(among_numbers | {"NA"} if is_from_r else among_numbers)
        if missing:
            in_text = {mark for v in variables if not v.is_numeric for mark in marks[v.name]}
            among_words = not in_text.isdisjoint(among_numbers)
            guesses.tell(
                f"{listing([quote(mark) for mark in missing])} was read as a missing answer"
                f"{', also in the columns of text' if among_words else ''}.",
                offer("Keep it as an answer", missing=[]),
            )
        _offer_as_missing(
            {name: set(found) - set(missing) for name, found in marks.items()}, missing, guesses
        )
        _offer_as_missing({v.name: _odd_codes(v) for v in variables}, missing, guesses)
    guesses.used["missing"] = list(missing)
    if missing:
        for variable in variables:
            variable.mark_missing(list(missing))


def _odd_codes(variable: Variable) -> set[str]:
    """Codes such as 99 that stand far from a short scale."""
    values = variable.words.values
    if np.count_nonzero(variable.words.forms >= Form.PLAIN) > 1000:
        return set()
    odd = np.isin(values, MISSING_CODES)
    scale = values[~odd & ~np.isnan(values)]
    is_scale = 2 <= len(scale) <= MOST_CODES and scale.min() >= 0 and scale.max() <= MOST_CODES
    return set(variable.words.text.filter(odd).to_pylist()) if is_scale else set()


def _offer_as_missing(found: dict[str, set[str]], missing: list[str], guesses: Guesses) -> None:
    if names := [name for name, marks in found.items() if marks]:
        marks = sorted(set().union(*found.values()))
        guesses.tell(
            f"{listing([quote(mark) for mark in marks])} in {listing([quote(n) for n in names])} "
            f"{agree(len(marks), 'was kept as an answer', 'were kept as answers')}.",
            offer("Read as missing", missing=[*missing, *marks]),
        )


def read_ticks(variables: list[Variable], guesses: Guesses) -> None:
    """In a column with one answer and blanks, read the blanks as not ticked."""
    gappy = [v for v in variables if 0 < v.distinct <= 2 and v.answered < len(v.codes)]
    answers = {v: {text.casefold() for text in v.answers()} for v in gappy}
    marks = {v: min(texts) for v, texts in answers.items() if len(texts) == 1}
    # The mark is a sign, a yes, the option's name, or any word that several columns share.
    uses = Counter(marks.values())
    ticks = [
        v
        for v, mark in marks.items()
        if mark in TICKS
        or role_words.YES.search(mark)
        or mark in v.name.casefold()
        or uses[mark] > 1
    ]
    for variable in ticks:
        labels = np.select([variable.words.errors, variable.missing], ["", "not ticked"], "ticked")
        variable.relabel(labels.tolist(), ["not ticked", "ticked"])
    if ticks:
        names = named("column", [variable.name for variable in ticks])
        guesses.tell(f"{names}: a blank was read as not ticked, not as a missing answer.")


def pool_write_ins(variable: Variable, decimal: str, guesses: Guesses) -> None:
    """Put together the answers that were typed under "Other", beside a few that were offered."""
    if not 7 <= variable.distinct <= 0.5 * len(variable.codes) or variable.is_numeric:
        return
    uses = np.where(variable.missing, 0, variable.uses)
    once, rare, offered = (int(n.sum()) for n in (uses == 1, (uses == 2) | (uses == 3), uses > 3))
    # A long list, as of countries, thins out gradually: many of its answers come twice.
    has_gap = once >= max(5, offered, 4 * rare) and 2 <= offered <= MOST_CODES
    if not has_gap or variable.order or variable.content(decimal) not in ("question", "text"):
        return
    texts = variable.words.text.to_pylist()
    other = make_unique([*texts, "(other)"])[-1]
    guesses.tell(
        f"In {quote(variable.name)}, {once:,} answers that were each given once, such as "
        f"{quote(texts[int((uses == 1).argmax())])}, were put together as {quote(other)}.",
        guesses.offer_role("Keep them apart", "question", [variable.position]),
        ask="active" not in guesses.given,
    )
    variable.relabel(
        [other if n == 1 else text if n else "" for text, n in zip(texts, uses, strict=True)]
    )
