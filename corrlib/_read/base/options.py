"""The overrides of `read`: their names, types and validation."""

from collections.abc import Callable, Mapping, Sequence
from difflib import get_close_matches
from typing import Annotated, Literal, TypedDict, cast, get_args

from ..._core.messages import DataError

#: A test of a value, and words that say what it accepts.
_Rule = tuple[Callable[[object], bool], str]

Role = Literal[
    "label",
    "count",
    "row_variable",
    "supplementary",
    "total",
    "question",
    "weight",
    "id",
    "ignored",
]
ROLES: tuple[Role, ...] = get_args(Role)
#: The columns that have each role, by header or by position.
Roles = Mapping[Role, Sequence[str | int]]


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


def _are_roles(value: object) -> bool:
    is_list, _ = _list_of(lambda column: _is_text(column) or _is_index(column), "columns")
    return isinstance(value, Mapping) and all(r in ROLES and is_list(c) for r, c in value.items())


def _one_of(*choices: str) -> _Rule:
    return (lambda value: value in choices), " or ".join(map(repr, choices))


def _list_of(is_item: Callable[[object], bool], items: str) -> _Rule:
    return (lambda v: isinstance(v, list | tuple) and all(map(is_item, v))), f"a list of {items}"


_ENCODING = _is_encoding, "the name of a text encoding, such as 'utf-8' or 'cp1252'"
_SEPARATOR = _is_separator, "one character, such as ',' or ';', or ' ' for runs of spaces"
_ROLES = _are_roles, f"a mapping of roles ({', '.join(ROLES)}) to lists of headers or positions"
_Index = Annotated[int, (_is_index, "a whole number, 0 or more")]
_Flag = Annotated[bool, (lambda value: isinstance(value, bool), "true or false")]
_COLUMN: _Rule = (lambda value: value is False or _is_text(value), "a column's name, or false")
_Positions = Annotated[Sequence[int], _list_of(_is_index, "positions counted from 0")]


class Options(TypedDict, total=False):
    """Each override with its type and its rule. Lines and columns count from 0."""

    sheet: Annotated[str, (_is_text, "the name of a sheet")]
    encoding: Annotated[str, _ENCODING]
    separator: Annotated[str, _SEPARATOR]
    decimal: Annotated[str, _one_of(".", ",")]
    skip_rows: _Index
    skip_footer: _Index
    header_rows: _Index
    label_columns: _Index
    kind: Annotated[Literal["table", "long", "cases"], _one_of("table", "long", "cases")]
    roles: Annotated[Roles, _ROLES]
    keep_rows: _Positions
    drop_rows: _Positions
    keep_columns: _Positions
    drop_columns: _Positions
    blanks: Annotated[str, _one_of("zero", "drop_rows", "drop_columns")]
    duplicates: Annotated[str, _one_of("keep", "sum", "first")]
    brackets: Annotated[str, _one_of("outside", "inside")]
    is_counts: _Flag
    count_column: _Index
    missing: Annotated[Sequence[str], _list_of(_is_text, "texts")]
    active: Annotated[Sequence[str], _list_of(_is_text, "column names")]
    identifier: Annotated[str | Literal[False], _COLUMN]
    weight: Annotated[str | Literal[False], _COLUMN]
    split_answers: _Flag
    fragment: _Flag


_RULES = {name: get_args(annotated)[1] for name, annotated in Options.__annotations__.items()}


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
        if isinstance(value, Mapping):
            valid[name] = _one_role_each(value)
        else:
            valid[name] = list(value) if isinstance(value, list | tuple) else value
    return cast(Options, valid)


def _one_role_each(roles: Roles) -> Roles:
    seen: dict[str | int, Role] = {}
    for role, columns in roles.items():
        for column in columns:
            if (other := seen.setdefault(column, role)) != role:
                raise DataError(f"Column {repr(column)[:60]} has two roles: {other} and {role}.")
    return {role: list(columns) for role, columns in roles.items()}
