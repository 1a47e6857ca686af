"""Apply what an SPSS or Stata file says of its variables: their labels and missing values."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from itertools import chain
from typing import Any

import pandas as pd
import pyarrow as pa

from ..base.grid import Grid
from ..base.guesses import Guesses
from ..base.memory_budget import Budget
from ..base.numbers import plain
from ..base.wording import agree, listing, quote
from .text.decoding import decodes, guess_code_page
from .typed_columns import columns_to_grid

_Decode = Callable[[str], str]

RAW = "ISO-8859-1"  # gives each byte as one character, so that the encoding can be chosen later


def labelled_grid(
    frame: pd.DataFrame, meta: Any, stated: str | None, guesses: Guesses, budget: Budget
) -> Grid:
    """Build a grid from what pyreadstat read as `RAW`. `stated` is the file's encoding, if any."""
    decode = _decoder(frame, meta, stated, guesses)
    columns, orders = [], {}
    declared: dict[str, None] = {}
    for position, name in enumerate(frame.columns):
        values, labels = frame[name], meta.variable_value_labels.get(name, {})
        is_missing = values.isin(meta.missing_user_values.get(name, []))
        for span in meta.missing_ranges.get(name, []):
            is_missing |= values.between(span["lo"], span["hi"])
        declared |= dict.fromkeys(_name_codes(values[is_missing].unique(), labels, decode))
        column = pa.array(values.mask(is_missing), from_pandas=True)
        if labels or meta.readstat_variable_types[name] == "string":
            encoded = column.dictionary_encode()
            codes = encoded.dictionary.to_pylist()
            texts = pa.array(_name_codes(codes, labels, decode), pa.string())
            column = pa.DictionaryArray.from_arrays(encoded.indices, texts)
            if labels:
                orders[position] = _name_codes(sorted(codes), labels, decode)
        columns.append(column)
    if declared:
        them = f"{listing([quote(text) for text in declared])} as missing"
        guesses.tell(
            f"The file declares {them}, and {agree(len(declared), 'it was', 'they were')} read so."
        )
    short = list(map(decode, frame.columns))
    names = _long_names(short, [decode(label or "").strip() for label in meta.column_labels])
    _rename_in_overrides(dict(zip(short, names, strict=True)), guesses)
    grid = columns_to_grid(names, columns, budget)
    grid.orders, grid.short_names = orders, dict(enumerate(short))
    return grid


def _decoder(frame: pd.DataFrame, meta: Any, stated: str | None, guesses: Guesses) -> _Decode:
    """Choose the encoding from all texts of the file. Old files state none, or a wrong one."""
    strings = (frame[n].unique() for n, t in meta.readstat_variable_types.items() if t == "string")
    labels = (labels.values() for labels in meta.value_labels.values())
    texts = chain(frame.columns, meta.column_labels, *labels, *strings)
    raw = "\n".join(t for t in texts if isinstance(t, str) and not t.isascii()).encode(RAW)
    encoding = guesses.given.get("encoding") or stated or "utf-8"
    if "encoding" not in guesses.given and not decodes(raw, encoding):
        encoding = guesses.used["encoding"] = guess_code_page(raw, guesses)
    return lambda text: text if text.isascii() else text.encode(RAW).decode(encoding, "replace")


def _name_codes(codes: Iterable[Any], labels: Mapping[Any, str], decode: _Decode) -> list[str]:
    """Return each code's label. One without a label of its own shows the code."""
    uses, names = Counter(labels.values()), []
    for code in codes:
        number = plain(code) if isinstance(code, float) else str(code)
        label = labels.get(code, "").strip(" ")
        names.append(
            decode(f"{label} ({number})" if uses[label] > 1 and label else label or number)
        )
    return names


def _long_names(short: list[str], labels: list[str]) -> list[str]:
    """Name each variable by its label. A label that would not tell it apart gets the name too."""
    uses = Counter([*short, *labels])
    return [
        name if label in ("", name) else label if uses[label] == 1 else f"{label} ({name})"
        for name, label in zip(short, labels, strict=True)
    ]


def _rename_in_overrides(names: dict[str, str], guesses: Guesses) -> None:
    """Let the overrides name a variable by its short name as well."""

    def rename(value: Any) -> Any:
        if isinstance(value, Mapping):
            return {role: rename(columns) for role, columns in value.items()}
        return (
            list(map(rename, value)) if isinstance(value, list | tuple) else names.get(value, value)
        )

    for option in "active", "identifier", "weight", "roles":
        if option in guesses.given:
            guesses.given[option] = rename(guesses.given[option])
