"""Choose the ID, the weight and the questions of a respondent file, and its missing answers."""

import numpy as np

from ..._core.messages import DataError
from ..base import role_words
from ..base.guesses import Guesses, offer
from ..base.limits import enforce
from ..base.numbers import Form, is_whole
from ..base.wording import agree, listing, named, quote
from ..recognise.long_columns import crossed_keys
from ..recognise.samples import MISSING_CODES, MOST_CODES
from .column_types import Role, Variable

_REASONS: dict[Role, str] = {
    "date": "dates",
    "measure": "measurements, not categories",
    "text": "too many different texts",
    "constant": "fewer than two different answers",
    "platform": "the survey platform's own records",
    "several": "several answers per cell",
}


def settle_missing(variables: list[Variable], guesses: Guesses) -> None:
    """Decide whether texts such as NA are answers."""
    marks = {
        variable.name: variable.words.text.filter(variable.words.forms == Form.MISSING).to_pylist()
        for variable in variables
    }
    missing = guesses.given.get("missing")
    if missing is None:
        # Among numbers it can only mean "missing", and then the file uses it so throughout.
        missing = sorted({mark for v in variables if v.is_numeric for mark in marks[v.name]})
        if missing:
            in_text = {mark for v in variables if not v.is_numeric for mark in marks[v.name]}
            among_words = not in_text.isdisjoint(missing)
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


def _by_name(variables: list[Variable], name: str, option: str) -> Variable:
    for variable in variables:
        if variable.name == name:
            return variable
    raise DataError(f"The option {option} names {quote(name)}, but the file has no such column.")


def choose_identifier(
    variables: list[Variable], roles: dict[str, Role], decimal: str, guesses: Guesses
) -> str | None:
    """The column that tells the respondents apart."""
    given = guesses.given.get("identifier")
    if given is not None:
        return _by_name(variables, given, "identifier").name if given is not False else None
    size = len(variables[0].codes) if variables else 0
    unique = [v for v in variables if v.distinct > 0.9 * size and roles[v.name] != "date"]
    found = [v for v in unique if role_words.IDENTIFIER.search(v.name)]
    for variable in unique:
        if variable.distinct < size or role_words.COUNT.search(variable.name):
            continue
        if variable.is_numeric:
            values = variable.per_word(decimal)
            if is_whole(values) and (np.diff(values) > 0).all():
                found.append(variable)
        elif variable is variables[0] or not any(" " in text for text in variable.answers(50)):
            found.append(variable)
    guesses.used["identifier"] = found[0].name if found else False
    if not found:
        return None
    guesses.tell(
        f"Column {quote(found[0].name)} identifies the respondents and was set aside.",
        offer("It is not an ID", identifier=False),
    )
    return found[0].name


def choose_weight(
    variables: list[Variable],
    roles: dict[str, Role],
    identifier: str | None,
    decimal: str,
    guesses: Guesses,
) -> str | None:
    """The column to offer as the case weight."""
    given = guesses.given.get("weight")
    if given is not None:
        if given is not False and not _by_name(variables, given, "weight").is_numeric:
            raise DataError(f"Column {quote(given)} cannot be the weight: it holds text.")
        return given or None
    guesses.used["weight"] = False
    if count := _count_of_combinations(variables, roles, identifier, decimal):
        guesses.used["weight"] = count.name
        guesses.tell(
            f"Each combination of answers comes once, so column {quote(count.name)} was taken "
            "for the number of cases in it: the case weight.",
            offer("It is not a weight", weight=False),
            ask=not (role_words.COUNT.search(count.name) or role_words.WEIGHT.search(count.name)),
        )
        return count.name
    has_height = any("height" in variable.name.casefold() for variable in variables)
    for variable in reversed(variables):
        if not variable.is_numeric or variable.name == identifier or variable.order:
            continue
        values = variable.per_word(decimal)
        is_named = bool(role_words.WEIGHT.search(variable.name))
        is_frequency = role_words.COUNT.fullmatch(variable.name) and variable is variables[-1]
        is_fractional = not is_whole(values)
        if not (is_named or is_frequency or is_fractional):
            continue
        known = ~np.isnan(values)
        if not known.any() or values[known].min() < 0:
            continue
        mean = np.average(values[known], weights=variable.uses[known])
        is_named = is_named and not (has_height and mean > 20)
        is_named = is_named and (roles[variable.name] != "question" or len(variable.name) < 12)
        is_frequency = is_frequency and variable.answered == len(variable.codes)
        is_scaled = is_fractional and abs(mean - 1) < 0.01
        if is_named or is_frequency or is_scaled:
            guesses.used["weight"] = variable.name
            guesses.tell(
                f"Column {quote(variable.name)} is not a question, and is offered as the case "
                "weight.",
                offer("It is not a weight", weight=False),
            )
            return variable.name
    return None


def _count_of_combinations(
    variables: list[Variable], roles: dict[str, Role], identifier: str | None, decimal: str
) -> Variable | None:
    """Find the column of counts, if the lines are the cells of a table of three or more ways."""
    measures = [v for v in variables if roles[v.name] == "measure" and v.name != identifier]
    named = [v for v in measures if role_words.AMOUNT.search(v.name)]
    count = max(named or measures, key=lambda variable: variable.distinct, default=None)
    if count is None or (count.per_word(decimal) < 0).any() or len(variables) > 100:
        return None
    others = [v for v in variables if v is not count and v.answered > len(v.codes) / 2]
    keys = crossed_keys({v.name: v.codes[:1000].tolist() for v in others})
    is_only_measure = all(v is count or v.name in keys for v in measures)
    return count if keys and (named or is_only_measure) else None


def _is_form_state(variable: Variable) -> bool:
    if not role_words.FORM_STATE.fullmatch(variable.name):
        return False
    # With 0 and 1 alone, or 1 and 2, it may be a question such as "school_complete".
    answers = set(variable.answers(10))
    return answers <= role_words.FORM_STATES and (answers >= {"0", "2"} or "Complete" in answers)


def choose_active(
    variables: list[Variable], roles: dict[str, Role], taken: set[str | None], guesses: Guesses
) -> list[str]:
    """The columns to analyse. Those set aside are reported, with the reason."""
    if (given := guesses.given.get("active")) is not None:
        chosen = [_by_name(variables, name, "active") for name in dict.fromkeys(given)]
        enforce(guesses.limits, "max_categories", sum(variable.distinct for variable in chosen))
        return [variable.name for variable in chosen]
    platform = [v.name for v in variables if role_words.PLATFORM.search(v.name)]
    certain = [v.name for v in variables if role_words.PLATFORM_ONLY.search(v.name)]
    platform = platform + certain if len(platform + certain) >= 3 else certain
    platform += [v.name for v in variables if _is_form_state(v)]
    roles = roles | dict.fromkeys(platform, "platform")
    free = [variable for variable in variables if variable.name not in taken]
    active = [variable.name for variable in free if roles[variable.name] == "question"]
    guesses.used["active"] = list(active)
    for role, reason in _REASONS.items():
        names = [variable.name for variable in free if roles[variable.name] == role]
        if not names:
            continue
        subject = f"{named('column', names)} {agree(len(names), 'holds', 'hold')} {reason}"
        was = agree(len(names), "was", "were")
        if role != "several":
            other = offer(f"Analyse {agree(len(names), 'it', 'them')} too", active=active + names)
            guesses.tell(f"{subject}, and {was} set aside.", other)
        elif guesses.used.setdefault("split_answers", guesses.given.get("split_answers", False)):
            other = offer("Set aside", split_answers=False)
            guesses.tell(f"{subject}, and {was} split into one yes/no variable per option.", other)
        else:
            guesses.tell(
                f"{subject}, and {was} set aside.",
                offer("Split into yes/no variables", split_answers=True),
                offer("Each cell is one answer", active=active + names),
            )
    incomplete = [v for v in free if v.name in active and v.answered < len(v.codes)]
    gaps = [f"{quote(v.name)} ({len(v.codes) - v.answered:,})" for v in incomplete]
    if gaps:
        guesses.tell(f"Answers are missing in {listing(gaps)}.")
    return active
