"""Give each column of a respondent file its role, and say why."""

import re

import numpy as np

from ..._core.messages import DataError
from ..base import role_words
from ..base.grid import Grid
from ..base.guesses import Guesses, offer
from ..base.numbers import is_whole
from ..base.options import Role
from ..base.wording import agree, listing, named, quote
from ..recognise.long_columns import crossed_keys
from .column_types import Content, Variable

_HOLDS: dict[Content, str] = {
    "question": "a few answers that repeat",
    "date": "dates",
    "number": "too many different numbers for a question",
    "text": "too many different values for a question",
    "constant": "fewer than two different answers",
    "platform": "the survey platform's own records",
    "several": "several answers per cell",
}
_REASONS = {"id": "It tells the respondents apart.", "weight": "It is the case weight."}


class Survey:
    """The columns of a respondent file: what each holds, and the role that it gets."""

    def __init__(
        self, variables: list[Variable], grid: Grid, decimal: str, guesses: Guesses
    ) -> None:
        self.variables, self.grid, self.decimal, self.guesses = variables, grid, decimal, guesses
        self.holds = {variable: variable.content(decimal) for variable in variables}
        given = ((v, guesses.given_role(v.position, v.name)) for v in variables)
        self.roles: dict[Variable, Role] = {variable: role for variable, role in given if role}
        for variable, role in self.roles.items():
            if role not in ("question", "supplementary", "weight", "id", "ignored"):
                raise DataError(
                    f"Column {quote(variable.name)} cannot have the role {role}: the lines are "
                    "respondents, and only a table has that role."
                )
        self.identifier = self._choose_one("id", "identifier")
        self.weight = self._choose_one("weight", "weight")
        if self.weight and not self.weight.is_numeric:
            raise DataError(
                f"Column {quote(self.weight.name)} cannot be the weight: it holds text."
            )
        self.active = self._choose_questions()
        for v in variables:
            role = self.roles.setdefault(v, "ignored")
            reason = _REASONS.get(role, f"It holds {_HOLDS[self.holds[v]]}.")
            if "active" in guesses.given and (role == "question") != (self.holds[v] == "question"):
                reason = _REASONS.get(role, "You chose the questions.")
            guesses.assign(v.position, v.name, role, reason)

    def having(self, role: Role | None) -> list[Variable]:
        """The columns with a role, or with none yet."""
        return [variable for variable in self.variables if self.roles.get(variable) == role]

    def _by_names(self, names: list[str], option: str) -> list[Variable]:
        known = {variable.name: variable for variable in self.variables}
        for name in set(names) - known.keys():
            raise DataError(
                f"The option {option} names {quote(name)}, but the file has no such column."
            )
        return [known[name] for name in dict.fromkeys(names)]

    def _choose_one(self, role: Role, option: str) -> Variable | None:
        """The ID or the weight: as a role or the option has it, or else a guess."""
        found, name = self.having(role), self.guesses.given.get(option)
        if len(found) > 1:
            raise DataError(f"{named('column', [v.name for v in found])} cannot all be the {role}.")
        if not found and isinstance(name, str):
            found = [v for v in self._by_names([name], option) if v not in self.roles]
        elif not found and name is None:
            found = self._guess_identifier() if role == "id" else self._guess_weight()
        self.roles.update(dict.fromkeys(found, role))
        self.guesses.used[option] = found[0].name if found else False
        return found[0] if found else None

    def _is_called(self, variable: Variable, pattern: re.Pattern[str]) -> bool:
        names = variable.name, self.grid.short_names.get(variable.position, "")
        return any(map(pattern.search, names))

    def _guess_identifier(self) -> list[Variable]:
        free = [
            v
            for v in self.having(None)
            if self.holds[v] != "date" and v.position != self.grid.weight
        ]
        unique = [v for v in free if v.distinct > 0.9 * len(v.codes)]
        found = [v for v in unique if self._is_called(v, role_words.IDENTIFIER)]
        for variable in unique:
            if variable.distinct < len(variable.codes) or role_words.COUNT.search(variable.name):
                continue
            is_first = variable is self.variables[0]
            if variable.is_numeric:
                values = variable.per_word(self.decimal)
                is_unnamed = is_first and variable.name == "Column A"  # R's or pandas' index
                if is_whole(values) and (is_unnamed or (np.diff(values) > 0).all()):
                    found.append(variable)
            elif is_first or not any(" " in text for text in variable.answers(50)):
                found.append(variable)
        if found:
            self.guesses.tell(
                f"Column {quote(found[0].name)} identifies the respondents and was set aside.",
                offer("It is not an ID", identifier=False),
            )
        return found[:1]

    def _guess_weight(self) -> list[Variable]:
        undo = offer("It is not a weight", weight=False)
        if stated := [v for v in self.having(None) if v.position == self.grid.weight]:
            text = f"The file is weighted by {quote(stated[0].name)}, which is the case weight."
            self.guesses.tell(text, undo)
            return stated
        if count := self._count_of_combinations():
            self.guesses.tell(
                f"Each combination of answers comes once, so column {quote(count.name)} was taken "
                "for the number of cases in it: the case weight.",
                undo,
                ask=not (
                    role_words.COUNT.search(count.name) or role_words.WEIGHT.search(count.name)
                ),
            )
            return [count]
        for variable in reversed(self.having(None)):
            if variable.is_numeric and not variable.order and self._is_like_weight(variable):
                text = "is not a question, and is offered as the case weight"
                self.guesses.tell(f"Column {quote(variable.name)} {text}.", undo)
                return [variable]
        return []

    def _is_like_weight(self, variable: Variable) -> bool:
        values = variable.per_word(self.decimal)
        is_named, is_fractional = self._is_called(variable, role_words.WEIGHT), not is_whole(values)
        is_frequency = role_words.COUNT.fullmatch(variable.name) and variable is self.variables[-1]
        if not (is_named or is_frequency or is_fractional):
            return False
        known = ~np.isnan(values)
        if not known.any() or values[known].min() < 0:
            return False
        mean = np.average(values[known], weights=variable.uses[known])
        if is_named:
            is_of_body = mean > 20 and any("height" in v.name.casefold() for v in self.variables)
            is_asked = self.holds[variable] == "question" and len(variable.name) >= 12
            return not is_of_body and (is_fractional or not is_asked)
        if is_frequency and variable.answered == len(variable.codes):
            return True
        return is_fractional and bool(abs(mean - 1) < 0.01)

    def _count_of_combinations(self) -> Variable | None:
        """Find the column of counts, if the lines are the cells of a many-way table."""
        numbers = [v for v in self.having(None) if self.holds[v] == "number"]
        amounts = [v for v in numbers if role_words.AMOUNT.search(v.name)]
        count = max(amounts or numbers, key=lambda variable: variable.distinct, default=None)
        if count is None or (count.per_word(self.decimal) < 0).any() or len(self.variables) > 100:
            return None
        others = [v for v in self.variables if v is not count and v.answered > len(v.codes) / 2]
        keys = crossed_keys({v: v.codes[:1000].tolist() for v in others})
        is_only_number = all(v is count or v in keys for v in numbers)
        return count if keys and (amounts or is_only_number) else None

    def _choose_questions(self) -> list[Variable]:
        chosen, names = self.having("question"), self.guesses.given.get("active")
        if names is None:
            self.holds.update(dict.fromkeys(_platform_columns(self.variables), "platform"))
            chosen += [v for v in self.having(None) if self.holds[v] == "question"]
            chosen.sort(key=lambda variable: variable.position)
        else:
            listed = self._by_names(list(names), "active")
            chosen = [v for v in listed if not self.guesses.given_role(v.position, v.name)] + chosen
        self.roles.update(dict.fromkeys(chosen, "question"))
        self.guesses.used["active"] = [variable.name for variable in chosen]
        if names is None:
            self._tell_set_aside([variable.name for variable in chosen])
            self._tell_answers(chosen)
        if self.guesses.given.get("split_answers"):
            self.roles.update(
                {v: "question" for v in self.having(None) if self.holds[v] == "several"}
            )
        return chosen

    def _tell_set_aside(self, active: list[str]) -> None:
        guesses, free = self.guesses, self.having(None)
        for content, reason in _HOLDS.items():
            if not (names := [v.name for v in free if self.holds[v] == content]):
                continue
            fate = "set aside"
            others = [
                offer(f"Analyse {agree(len(names), 'it', 'them')} too", active=active + names)
            ]
            if content == "several" and guesses.given.get("split_answers"):
                fate = "split into one yes/no variable per option"
                others = [offer("Set aside", split_answers=False)]
            elif content == "several":
                guesses.used["split_answers"] = False
                split = offer("Split into yes/no variables", split_answers=True)
                others = [split, offer("Each cell is one answer", active=active + names)]
            holds, was = agree(len(names), "holds", "hold"), agree(len(names), "was", "were")
            guesses.tell(f"{named('column', names)} {holds} {reason}, and {was} {fate}.", *others)

    def _tell_answers(self, active: list[Variable]) -> None:
        if coded := [v for v in active if v.is_numeric and not v.order]:
            values = np.concatenate([v.per_word(self.decimal) for v in coded])
            self.guesses.tell(
                f"{named('column', [v.name for v in coded])}: the values {np.nanmin(values):.12g} "
                f"to {np.nanmax(values):.12g} were read as answer codes, not as counts."
            )
        incomplete = [v for v in active if v.answered < len(v.codes)]
        if gaps := [f"{quote(v.name)} ({len(v.codes) - v.answered:,})" for v in incomplete]:
            self.guesses.tell(f"Answers are missing in {listing(gaps)}.")


def _platform_columns(variables: list[Variable]) -> list[Variable]:
    """The columns that a survey platform added. Common names count only if there are several."""
    likely = [v for v in variables if role_words.PLATFORM.search(v.name)]
    certain = [v for v in variables if role_words.PLATFORM_ONLY.search(v.name)]
    states = [v for v in variables if _is_form_state(v)]
    return certain + states + (likely if len(likely + certain) >= 3 else [])


def _is_form_state(variable: Variable) -> bool:
    if not role_words.FORM_STATE.fullmatch(variable.name):
        return False
    # With 0 and 1 alone, or 1 and 2, it may be a question such as "school_complete".
    answers = set(variable.answers(10))
    return answers <= role_words.FORM_STATES and (answers >= {"0", "2"} or "Complete" in answers)
