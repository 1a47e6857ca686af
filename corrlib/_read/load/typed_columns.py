"""Formats with named, typed columns: Parquet, SPSS and Stata."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..base.grid import Grid, GridBuilder
from ..base.limits import enforce
from ..base.memory_budget import Budget, cost
from ..base.words import Words

# Bytes for a value that becomes a Python object: an item of a list, or a cell from SPSS or Stata.
OBJECT_BYTES = 64
_MOST_ANSWERS = 100  # a column of more texts, or of one, is written out for every respondent
TOO_MUCH_TEXT = "The file holds a great deal of text. Save it without its longest texts."


def check_shape(height: int, width: int, memory: int, budget: Budget) -> None:
    enforce(budget.limits, "max_columns", width)
    enforce(budget.limits, "max_cells", height * width)
    budget.check(memory, height * width, "The file is packed very tightly. Save it as CSV.")


def _text_length(column: pa.Array) -> int:
    """The bytes that texts which are stored once would take if each cell had its own."""
    if pa.types.is_dictionary(column.type):
        lengths = pc.binary_length(as_text(column.dictionary))
        return int(pc.sum(lengths.take(column.indices)).as_py() or 0)
    if pa.types.is_struct(column.type):
        return sum(map(_text_length, column.flatten()))
    return _text_length(column.values) if pa.types.is_nested(column.type) else 0


def _check_texts(columns: list[pa.Array], budget: Budget) -> None:
    """Any one column may be written out for a moment. All but the questions stay so."""
    lengths = list(map(_text_length, columns))
    kept = sum(
        length
        for length, column in zip(lengths, columns, strict=True)
        if not pa.types.is_dictionary(column.type)
        or not 1 < len(column.dictionary) <= _MOST_ANSWERS
    )
    memory = kept + cost(characters=max(lengths, default=0))
    budget.check(memory, sum(map(len, columns)), TOO_MUCH_TEXT)


def as_text(values: pa.Array) -> pa.Array:
    if pa.types.is_floating(values.type):
        values = pc.if_else(pc.is_nan(values), None, values)
    if pa.types.is_nested(values.type):
        cells = values.to_pylist()
        joined = [";".join(map(str, c)) if isinstance(c, list) else c and str(c) for c in cells]
        return pa.array([text or "" for text in joined], pa.string())
    return pc.cast(values, pa.string()).fill_null("")


def columns_to_grid(names: list[str], columns: list[pa.Array], budget: Budget) -> Grid:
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
            builder.add(lines, as_text(column), position, typed=typed)
    grid = builder.build()
    grid.has_names = True
    return grid
