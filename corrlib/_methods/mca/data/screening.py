"""Which columns are no questions: constants, IDs, measurements and dates."""

import re

from ...._core.labels import quote
from ...._core.messages import Notice
from .coding import MISSING, Mask, Variable

_DATE = re.compile(
    r"(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/. ](\d\d?|[A-Za-z]{3,9})[-/. ]\d{2,4})([ T].*)?"
)
_DIGIT = re.compile(r"\d")
_ID_NAME = re.compile(r"(?i:(^|[\W_])(id|uuid|identifier)($|[\W_]))|[a-z](Id|ID)$")
# A few dates are the waves of a survey, which make fair categories.
_MOST_WAVES = 12
_MOST_ANSWERS = 20
# So many codes, with fewer than so many respondents to each, are IDs whatever the column's name.
_MANY_VALUES, _FEW_EACH = 50, 10


def is_usable(
    name: str, present: Mask, count: int, notices: list[Notice], gaps_count: bool
) -> bool:
    """Whether a variable can be used; if not, a notice says why. `present` ends with `MISSING`."""
    distinct = int(present[:-1].sum())
    if not distinct:
        reason = "nobody answered it"
    elif distinct + (gaps_count and present[-1]) < 2:
        reason = "everybody gave the same answer"
    elif distinct > max(_MOST_ANSWERS, count / 2) or distinct == count > 8:
        reason = (
            f"with {distinct:,} different values among {count:,} respondents, it looks like "
            "an ID or a measurement. To use a measurement, sort it into bins"
        )
    else:
        return True
    notices.append(Notice(text=f"{quote([name])} was set aside: {reason}."))
    return False


def is_question(variable: Variable, count: int, notices: list[Notice], *, named: bool) -> bool:
    """False for dates and IDs that repeat, unless the user `named` them. Both get a notice."""
    values = [category for category in variable.categories if category != MISSING]
    distinct = len(values)
    dates = sum(bool(_DATE.fullmatch(value)) for value in values)
    if distinct > _MOST_WAVES and dates >= 0.9 * distinct:
        reason = f"it holds {distinct:,} different dates"
    elif (distinct > _MOST_ANSWERS and _ID_NAME.search(variable.name)) or (
        distinct > max(_MANY_VALUES, count / _FEW_EACH) and all(map(_DIGIT.search, values))
    ):
        reason = f"with {distinct:,} different values, it looks like an ID or a measurement"
    else:
        return True
    name = quote([variable.name])
    if named:
        text = f"{name} is active, but {reason}. Each is a category, and they can swamp the map."
    else:
        text = f"{name} was set aside: {reason}. To use it, group its values or make it active."
    notices.append(Notice(text=text))
    return named
