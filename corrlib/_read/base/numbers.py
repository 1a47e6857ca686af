"""Recognise numbers in text, in any country's notation."""

import re
import unicodedata

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from .arrays import pieces

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Forms = NDArray[np.uint8]


class Form:
    """What a cell looks like. The order matters: `>= PLAIN` is a number, `>= DASH` can be a count.

    These are plain integers, because NumPy would widen a whole array to compare it with an enum.
    """

    BLANK = 0
    TEXT = 1
    MISSING = 2  # NA, n/a, #REF!
    DASH = 3
    PLAIN = 4  # the same number whatever the decimal mark
    DOT = 5  # needs a decimal dot: 1.5 or 1,234,567
    COMMA = 6  # needs a decimal comma: 1,5 or 1.234.567
    EITHER_DOT = 7  # 1.250, which may be 1.25 or 1250
    EITHER_COMMA = 8  # 1,250, likewise


PERCENT, MONEY = 1, 2  # the unit of a number; 0 is none

#: A spreadsheet's error, in any language: #DIV/0!, #NAME?, #N/A, #NV.
SHEET_ERROR = re.compile(r"^#(?:[^\sa-z#]{3,15}[!?]|N/[AD]|NV|Н/Д)$")

_FORMS_BY_MARK = {".": (Form.DOT, Form.EITHER_DOT), ",": (Form.COMMA, Form.EITHER_COMMA)}
_DASHES = ["-", "–", "—", "−", "‐", "‒", "―", "－", "--"]
_MISSING = ["NA", "N/A", "n/a", "n.a.", "NaN", "nan", "NULL", "null", ".", "..", "...", "…"]
_LONGEST_MARK = max(map(len, _MISSING))
_MAYBE_NUMBER = (
    r"^[-+−(\p{Sc}%\s\pZ]*[.,]?\p{Nd}[\p{Nd}.,'’٫٬，．\s\pZ]*([eE][-+]?\d+)?[%％٪)\p{Sc}\pZ]*$"
)
_SIGNS = str.maketrans({"−": "-", "’": " ", "'": " ", "٬": " ", "٫": ".", "٪": "%"})


def _notation(decimal: str, group: str) -> re.Pattern[str]:
    # Groups of two before the last are the Indian notation.
    whole = rf"\d*|[1-9]\d{{0,2}}(?:[{group} ]\d{{3}})+|[1-9]\d?(?:,\d\d)+,\d{{3}}"
    return re.compile(rf"[-+]?(?:{whole})(?:[{decimal}]\d*)?(?:[eE][-+]?\d+)?")


_WITH_DOT, _WITH_COMMA = _notation(".", ","), _notation(",", ".")


def classify(words: pa.Array, typed: Flags) -> tuple[Forms, Floats, Forms]:
    """Return each word's form, value and unit. An EITHER form gets its value as a fraction.

    `typed` marks the words that the file itself stores as numbers.
    """
    forms = np.full(len(words), Form.TEXT, dtype=np.uint8)
    values = np.full(len(words), np.nan)
    units = np.zeros(len(words), dtype=np.uint8)
    starts, data = string_buffers(words)
    lengths = np.diff(starts)

    def byte_at(place: int) -> NDArray[np.uint8]:
        return data[place:].take(starts[:-1], mode="clip") if len(data) > place else forms

    # A shortcut: a word that starts with a letter and is longer than "NULL" can only be text.
    initials = byte_at(0) | 0x20  # in lower case
    is_label = (initials >= ord("a")) & (initials <= ord("z")) & (lengths > _LONGEST_MARK)
    if not is_label.all():  # a date such as 2025-01-31 is a label too
        is_label |= (lengths >= 10) & (byte_at(4) == ord("-")) & (byte_at(7) == ord("-"))
    if len(rest := np.flatnonzero(~is_label | typed)):
        forms[rest], values[rest], units[rest] = _classify_closely(words.take(rest), typed[rest])
    return forms, values, units


def _classify_closely(words: pa.Array, typed: Flags) -> tuple[Forms, Floats, Forms]:
    forms = np.full(len(words), Form.TEXT, dtype=np.uint8)
    values = np.full(len(words), np.nan)
    units = np.zeros(len(words), dtype=np.uint8)
    lengths = pc.binary_length(words).to_numpy()
    # Nearly all cells are digits with at most one dot or comma, and need no regular expression.
    middle = pc.ascii_trim(words, "0123456789")
    forms[pc.binary_length(middle).to_numpy() == 0] = Form.PLAIN
    for mark, (form, either) in _FORMS_BY_MARK.items():
        marked = to_flags(pc.equal(middle, mark)) & (lengths > 1)
        forms[marked] = form
        short = np.flatnonzero(marked & (lengths >= 5) & (lengths <= 7))
        candidates = words.take(short)
        three_after = pc.find_substring(candidates, mark).to_numpy() == lengths[short] - 4
        forms[short[three_after & ~to_flags(pc.starts_with(candidates, "0"))]] = either
    forms[typed] = Form.PLAIN
    forms[lengths == 0] = Form.BLANK
    simple = forms >= Form.PLAIN
    digits = words.filter(simple)
    if ((forms == Form.COMMA) | (forms == Form.EITHER_COMMA)).any():
        digits = pc.replace_substring(digits, ",", ".")
    values[simple] = pc.cast(digits, pa.float64()).to_numpy()

    others = np.flatnonzero(forms == Form.TEXT)
    rest = words.take(others)
    forms[others[to_flags(pc.is_in(rest, pa.array(_DASHES)))]] = Form.DASH
    forms[others[to_flags(pc.is_in(rest, pa.array(_MISSING)))]] = Form.MISSING
    forms[others[to_flags(pc.match_substring_regex(rest, SHEET_ERROR.pattern))]] = Form.MISSING
    tricky = others[~to_flags(pc.ascii_is_alpha(rest))]  # such as -5, 12% or 1 250
    if len(tricky):  # only then, since the pattern is slow to compile
        tricky = tricky[to_flags(pc.match_substring_regex(words.take(tricky), _MAYBE_NUMBER))]
    if len(tricky):
        distinct = words.take(tricky).dictionary_encode()
        parsed = np.array([_parse(word) for word in distinct.dictionary.to_pylist()])
        forms[tricky], values[tricky], units[tricky] = parsed[distinct.indices.to_numpy()].T
    forms[np.isinf(values)] = Form.TEXT
    values[np.isinf(values)] = np.nan
    return forms, values, units


def _parse(word: str) -> tuple[int, float, int]:
    """Read a number with a sign, a unit, grouped thousands or another script's digits."""
    if not word.isascii():
        word = unicodedata.normalize("NFKC", word)
        word = "".join(str(unicodedata.decimal(c, c)) for c in word)
    word = word.translate(_SIGNS)
    bare = "".join(c for c in word if c != "%" and unicodedata.category(c) != "Sc")
    unit = PERCENT if "%" in word else MONEY if bare != word else 0
    bare = bare.strip()
    digits = bare.replace(" ", "")
    dot = _WITH_DOT.fullmatch(bare)
    comma = _WITH_COMMA.fullmatch(bare) and bare.count(",") < 2
    if dot and comma and "." not in bare and "," not in bare:
        return Form.PLAIN, float(digits), unit
    if dot and comma and " " not in bare:
        form = Form.EITHER_DOT if "." in bare else Form.EITHER_COMMA
        return form, float(digits.replace(",", ".")), unit
    if comma and not (dot and "." in bare):
        return Form.COMMA, float(digits.replace(".", "").replace(",", ".")), unit
    if dot:
        return Form.DOT, float(digits.replace(",", "")), unit
    return Form.TEXT, np.nan, 0


def string_buffers(cells: pa.Array) -> tuple[NDArray[np.int32], NDArray[np.uint8]]:
    """Return where each string of an Arrow array starts, and the bytes of all, without a copy."""
    _, offsets, data = cells.buffers()
    starts = np.frombuffer(offsets, np.int32, len(cells) + 1, 4 * cells.offset)
    return starts, np.frombuffer(data or b"", np.uint8)


def to_flags(array: pa.Array) -> Flags:
    """Convert an Arrow array of booleans to a NumPy array."""
    return np.asarray(array.to_numpy(zero_copy_only=False), dtype=bool)


def is_whole(values: Floats) -> bool:
    """Whether no value has a fraction. Missing values do not count."""
    flat = values.ravel(order="K")
    return not any((flat[piece] > np.floor(flat[piece])).any() for piece in pieces(len(flat)))


def plain(value: float) -> str:
    """A number as a person would type it."""
    return f"{value:.15g}"
