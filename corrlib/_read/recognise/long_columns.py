"""Find the columns of a file whose lines are the cells of a table."""

from collections.abc import Hashable, Mapping, Sequence
from math import prod
from typing import TypeVar

from ..base import role_words
from .samples import ColumnSample

_Name = TypeVar("_Name")
_MOST_KEYS = 30


def long_columns(
    columns: list[ColumnSample], count_column: int | None = None
) -> list[ColumnSample]:
    """The row, column and count columns of long form; empty if there are no such three."""
    columns = [column for column in columns if column.distinct]
    if len(columns) > 3 and columns[0].is_serial:
        columns = columns[1:]
    numeric = [column for column in columns if column.is_numeric]
    named = [column for column in numeric if role_words.COUNT.search(column.name)]
    if count_column is not None:
        named = numeric = [column for column in columns if column.position == count_column]
    if not numeric:
        return []
    count = (named or numeric)[-1]
    keys = [column for column in columns if column is not count]
    if len(keys) > 2 and len(named) == 1:
        keys = [key for key in keys if not key.is_numeric or key.position < count.position]
        keys = keys[:2] + [key for key in keys[2:] if not key.is_remark]
    return [*keys, count] if len(keys) == 2 else _find_among_extras(columns, count_column)


def _find_among_extras(columns: list[ColumnSample], count_column: int | None) -> list[ColumnSample]:
    """Find the three columns of long form among constants, codes beside labels, and flags."""
    varied = [column for column in columns if not column.is_constant]
    numeric = [column for column in varied if column.is_numeric]
    named = [column for column in numeric if role_words.AMOUNT.search(column.name)]
    if count_column is not None:
        named = [column for column in varied if column.position == count_column]
    # Several columns of numbers that nothing singles out are a table with two columns of labels.
    counts = named or [column for column in numeric if not column.repeats]
    changes_later = any(c.distinct < 2 and all(c.texts) for c in varied)
    if len(counts) != 1 or counts[0].is_identifier or changes_later:
        return []
    others = [c for c in varied if c is not counts[0] and c.texts.count("") < len(c.texts) / 2]
    # Of a code and its label, the label has more letters.
    others.sort(key=lambda column: -sum(map(str.isalpha, "".join(column.texts[:50]))))
    keys = crossed_keys({column.position: column.texts for column in others})
    return [c for c in columns if c.position in keys] + counts if len(keys) == 2 else []


def crossed_keys(columns: Mapping[_Name, Sequence[Hashable]]) -> list[_Name]:
    """Return the columns whose combinations each come once, if that is unlikely to be chance.

    A column that follows from another, as a code from its label, is no key. Of two that follow
    from each other, the earlier is kept.
    """
    size = len(next(iter(columns.values()), ()))
    distinct = {name: len(set(cells)) for name, cells in columns.items()}
    candidates = [name for name in columns if 1 < distinct[name] <= size / 2]
    if len(candidates) > _MOST_KEYS:
        return []
    keys: list[_Name] = []
    for name in sorted(candidates, key=lambda name: -distinct[name]):
        pairs = ((key, zip(columns[key], columns[name], strict=True)) for key in keys)
        if all(len(set(both)) > distinct[key] for key, both in pairs):
            keys.append(name)
    combinations = len(set(zip(*(columns[key] for key in keys), strict=True)))
    # If the lines were respondents, this many pairs of them would be expected to answer alike.
    twins = size**2 / 2 / prod(distinct[key] for key in keys)
    is_crossed = len(keys) > 1 and combinations == size and twins >= 3
    return [name for name in columns if name in keys] if is_crossed else []
