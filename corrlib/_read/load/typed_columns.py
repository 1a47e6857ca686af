"""Build a grid from named, typed Arrow columns, such as Parquet, SPSS and Stata files give."""

import uuid

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..base.grid import Grid, GridBuilder
from ..base.limits import enforce
from ..base.memory_budget import Budget, cost
from ..base.words import Words, encode

# Bytes for a value that becomes a Python object: an item of a list, or a cell from SPSS or Stata.
OBJECT_BYTES = 64
_MOST_ANSWERS = 100  # a column with 2 to this many different texts is kept as categories
TOO_MUCH_TEXT = "The file holds a great deal of text. Save it without its longest texts."


def check_shape(height: int, width: int, memory: int, budget: Budget) -> None:
    """Refuse a file whose declared size is too large, before it is loaded."""
    enforce(budget.limits, "max_columns", width)
    enforce(budget.limits, "max_cells", height * width)
    budget.check(memory, height * width, "The file is packed very tightly. Save it as CSV.")


def _text_length(column: pa.Array) -> int:
    """The bytes that a column's shared texts would take if each cell had its own copy."""
    if pa.types.is_dictionary(column.type):
        lengths = pc.binary_length(as_text(column.dictionary))
        return int(pc.sum(lengths.take(column.indices)).as_py() or 0)
    if isinstance(column, pa.ExtensionArray):
        return _text_length(column.storage)
    if pa.types.is_struct(column.type):
        return sum(map(_text_length, column.flatten()))
    return _text_length(column.values) if pa.types.is_nested(column.type) else 0


def _check_texts(columns: list[pa.Array], budget: Budget) -> None:
    """Refuse too much text. Categories are expanded one column at a time, other text for good."""
    lengths = list(map(_text_length, columns))
    sizes = [len(c.dictionary) if pa.types.is_dictionary(c.type) else 0 for c in columns]
    kept = sum(n for n, size in zip(lengths, sizes, strict=True) if not 1 < size <= _MOST_ANSWERS)
    memory = kept + cost(characters=max(lengths, default=0))
    budget.check(memory, sum(map(len, columns)), TOO_MUCH_TEXT)


def as_text(values: pa.Array) -> pa.Array:
    """Convert values of any type to strings. A missing value is blank."""
    if isinstance(values, pa.ExtensionArray):
        return as_text(values.storage)
    if pa.types.is_floating(values.type):
        values = pc.if_else(pc.is_nan(values), None, values)
    if pa.types.is_nested(values.type):
        return pa.array(map(_spell, values.to_pylist()), pa.string())
    if "binary" in str(values.type):
        encoded = values.cast(pa.large_binary()).dictionary_encode()
        texts = pa.array(map(_spell, encoded.dictionary.to_pylist()), pa.string())
        values = texts.take(encoded.indices)
    return pc.cast(values, pa.string()).fill_null("")


def _spell(value: object) -> str:
    """Join a list with semicolons. Bytes that are no text become a UUID, or else hexadecimal."""
    if isinstance(value, list):
        return ";".join(map(_spell, value))
    if not isinstance(value, bytes):
        return "" if value is None else str(value)
    if (text := value.decode(errors="surrogateescape")).isprintable():
        return text
    return str(uuid.UUID(bytes=value)) if len(value) == 16 else value.hex()


def columns_to_grid(names: list[str], columns: list[pa.Array], budget: Budget) -> Grid:
    """Return a grid with the names on its first line and the columns below them."""
    _check_texts(columns, budget)
    builder = GridBuilder(budget)
    builder.add_rows([0], [names])
    lines = np.arange(1, max(map(len, columns), default=0) + 1)
    for position, column in enumerate(columns):
        if pa.types.is_dictionary(column.type):
            text = pa.concat_arrays([as_text(column.dictionary), pa.array([""])])
            codes = column.indices.cast(pa.int32()).fill_null(len(text) - 1).to_numpy()
            builder.add_encoded(lines, Words.of(text), codes, position)
        else:
            tests = pa.types.is_integer, pa.types.is_floating, pa.types.is_decimal
            typed = any(test(column.type) for test in tests)
            builder.add_encoded(lines, *encode(as_text(column), typed=typed), position)
    grid = builder.build()
    grid.has_names = True
    return grid
