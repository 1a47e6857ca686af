"""Decide whether a file is a two-way table, long form or respondents."""

from collections.abc import Callable, Mapping
from typing import Literal, TypeVar

from ..base import role_words
from ..base.guesses import Guesses
from ..base.options import Role
from .evidence import FOR_LONG_FORM, FOR_RESPONDENTS, Long, Wide
from .long_columns import long_columns
from .samples import ColumnSample

Kind = Literal["table", "long", "cases"]
_Facts = TypeVar("_Facts")

_SURE = 3  # with fewer points either way, the user is asked
_TEXTS = {
    "table": "The cells were read as a table, not as respondents' answers.",
    "presence": "The 0s and 1s were read as absence and presence in a table, not as answers.",
    "long": "Each line was read as one cell of a table.",
    "cases": "Each line was read as one respondent, not as part of a table of counts.",
}
_CHOICES = {
    "table": "Read as a table of counts",
    "long": "Read as row, column, count",
    "cases": "Read as respondents",
}


def weigh(
    evidence: Mapping[str, tuple[int, Callable[[_Facts], bool]]], facts: _Facts
) -> dict[str, int]:
    """The evidence that holds, with its points."""
    return {name: points for name, (points, holds) in evidence.items() if holds(facts)}


def choose_kind(samples: list[ColumnSample], guesses: Guesses) -> Kind:
    """Decide what shape the data have, and say so where another is conceivable."""
    roles = {c.position: guesses.given_role(c.position, c.name) for c in samples}
    aside = "ignored", "row_variable", "total"
    columns = [c for c in samples if c.distinct and roles[c.position] not in aside]
    counts = [position for position, role in roles.items() if role == "count"]
    possible = _possible_kinds(guesses)
    if len(possible) == 1 or not columns:
        return possible[0]

    wide = Wide(columns)
    for_cases = sum(weigh(FOR_RESPONDENTS, wide).values()) if "cases" in possible else -_SURE
    kind: Kind = "cases" if for_cases > 0 else "table"
    rival: Kind = "table" if for_cases > 0 else "cases"
    margin = abs(for_cases)
    if found := long_columns(columns, counts[0] if counts else guesses.given.get("count_column")):
        for_long = sum(weigh(FOR_LONG_FORM, Long(found, columns)).values())
        if "cases" not in possible and _can_only_be_long(found, bool(counts)):
            for_long = _SURE
        if for_long > 0:
            kind, rival, margin = "long", kind, for_long
        elif for_long == 0:
            rival, margin = "long", 0

    # Bare codes could be either, so the other reading is offered even if it is unlikely.
    are_bare_codes = wide.are_codes and wide.numbers > 1 and not (wide.words or wide.has_names)
    if margin < _SURE or (are_bare_codes and kind != "long" and rival in possible):
        only_0_and_1 = all(c.codes and c.codes <= {0, 1} for c in wide.rest)
        text = _TEXTS["presence" if kind == "table" and only_0_and_1 else kind]
        guesses.tell(text, guesses.offer_afresh(_CHOICES[rival], kind=rival), ask=margin < _SURE)
    return kind


def _possible_kinds(guesses: Guesses) -> list[Kind]:
    """The shapes that the user's overrides leave open."""
    if kind := guesses.given.get("kind"):
        return [kind]
    roles = guesses.given.get("roles", {})
    if roles.get("question") or roles.get("weight"):
        return ["cases"]
    if len(roles.get("count", ())) > 1:
        return ["table"]
    table_roles: set[Role] = {"count", "label", "row_variable", "total"}
    if any(map(roles.get, table_roles)) or guesses.given.get("fragment"):
        return ["table", "long"]
    return ["table", "long", "cases"]


def _can_only_be_long(found: list[ColumnSample], is_count_given: bool) -> bool:
    """Whether two columns of words and a count are long form, given that they are no survey."""
    *keys, count = found
    is_varied = len(count.texts) > 1 and any(key.repeats for key in keys)
    is_count = is_count_given or is_varied or bool(role_words.COUNT.search(count.name))
    return is_count and not any(key.is_numeric for key in keys)
