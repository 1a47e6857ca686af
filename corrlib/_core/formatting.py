"""Users' labels made fit to print."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable

from .labels import as_label

_BREAKS = re.compile("\r\n|[\t\n\r\u2028\u2029]")
# Characters that control a terminal, reverse the text that follows, or cannot be encoded.
_CONTROLS = re.compile("[\0-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(label: object) -> str:
    """Text on one line, with control characters spelled out."""
    text = _BREAKS.sub(" ", as_label(label))
    return _CONTROLS.sub(lambda found: ascii(found[0])[1:-1], text)


def shorten(text: str, most: int) -> str:
    """Cut from the middle, since long labels often differ only at the end."""
    tail = most // 3
    return text if len(text) <= most else f"{text[: most - tail - 1]}…{text[-tail:]}"


def cells_wide(text: str) -> int:
    """How many cells of a terminal the text takes."""
    if text.isascii():
        return len(text)
    shown = (each for each in text if unicodedata.category(each) not in ("Mn", "Me", "Cf"))
    return sum(2 if unicodedata.east_asian_width(each) in "WF" else 1 for each in shown)


def grid_items(names: Iterable[str]) -> dict[str, str]:
    """Short names for a form's grid, whose columns are all called "The same question [Item]"."""
    found = [match for each in names if (match := re.fullmatch(r"(.{20,}) \[(.+)\]", each))]
    stems, items = (Counter(match[part] for match in found) for part in (1, 2))
    return {each[0]: each[2] for each in found if stems[each[1]] > 1 and items[each[2]] == 1}
