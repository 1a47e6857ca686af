"""The overrides of `read`: their names, types and validation."""

from collections.abc import Callable, Mapping, Sequence
from difflib import get_close_matches
from typing import Literal, TypedDict, cast

from ..._core.messages import DataError


class Options(TypedDict, total=False):
    """The settings of one reading. Lines and columns count from 0, as in `Notice.cells`."""

    sheet: str
    encoding: str
    separator: str
    decimal: str
    skip_rows: int
    skip_footer: int
    header_rows: int
    label_columns: int
    kind: Literal["table", "long", "cases"]
    keep_rows: Sequence[int]
    drop_rows: Sequence[int]
    keep_columns: Sequence[int]
    drop_columns: Sequence[int]
    blanks: Literal["zero", "drop_rows", "drop_columns"]
    duplicates: Literal["keep", "sum", "first"]
    brackets: Literal["outside", "inside"]
    is_counts: bool
    count_column: int
    missing: Sequence[str]
    active: Sequence[str]
    identifier: str | Literal[False]
    weight: str | Literal[False]
    split_answers: bool
    fragment: bool


_Rule = tuple[Callable[[object], bool], str]


def _is_index(value: object) -> bool:
    return type(value) is int and 0 <= value < 2**31


def _is_text(value: object) -> bool:
    return isinstance(value, str)


def _is_encoding(value: object) -> bool:
    try:
        return isinstance(value, str) and isinstance(b"abcd".decode(value, "ignore"), str)
    except (LookupError, ValueError):
        return False


def _is_separator(value: object) -> bool:
    if not isinstance(value, str):
        return False
    return len(value) == 1 and not value.isalnum() and value.isascii() and value not in '"\r\n\0'


def _one_of(*choices: str) -> _Rule:
    return (lambda value: value in choices), " or ".join(map(repr, choices))


def _list_of(is_item: Callable[[object], bool], items: str) -> _Rule:
    return (lambda v: isinstance(v, list | tuple) and all(map(is_item, v))), f"a list of {items}"


_INDEX: _Rule = (_is_index, "a whole number, 0 or more")
_FLAG: _Rule = (lambda value: isinstance(value, bool), "true or false")
_COLUMN: _Rule = (lambda value: value is False or _is_text(value), "a column's name, or false")
_POSITIONS = _list_of(_is_index, "positions counted from 0")
_RULES: dict[str, _Rule] = {
    "sheet": (_is_text, "the name of a sheet"),
    "encoding": (_is_encoding, "the name of a text encoding, such as 'utf-8' or 'cp1252'"),
    "separator": (_is_separator, "one character, such as ',' or ';', or ' ' for runs of spaces"),
    "decimal": _one_of(".", ","),
    "skip_rows": _INDEX,
    "skip_footer": _INDEX,
    "header_rows": _INDEX,
    "label_columns": _INDEX,
    "kind": _one_of("table", "long", "cases"),
    "keep_rows": _POSITIONS,
    "drop_rows": _POSITIONS,
    "keep_columns": _POSITIONS,
    "drop_columns": _POSITIONS,
    "blanks": _one_of("zero", "drop_rows", "drop_columns"),
    "duplicates": _one_of("keep", "sum", "first"),
    "brackets": _one_of("outside", "inside"),
    "is_counts": _FLAG,
    "count_column": _INDEX,
    "missing": _list_of(_is_text, "texts"),
    "active": _list_of(_is_text, "column names"),
    "identifier": _COLUMN,
    "weight": _COLUMN,
    "split_answers": _FLAG,
    "fragment": _FLAG,
}


def validate(overrides: Mapping[str, object]) -> Options:
    """Check the overrides. None stands for "guess" and is dropped."""
    valid: dict[str, object] = {}
    for name, value in overrides.items():
        if name not in _RULES:
            close = get_close_matches(name, _RULES, n=1)
            hint = f"Did you mean {close[0]!r}?" if close else f"Known: {', '.join(_RULES)}."
            raise DataError(f"There is no reading option {name[:40]!r}. {hint}")
        if value is None:
            continue
        accepts, expected = _RULES[name]
        if not accepts(value):
            raise DataError(f"The option {name} must be {expected}, not {repr(value)[:60]}.")
        valid[name] = list(value) if isinstance(value, list | tuple) else value
    return cast(Options, valid)
