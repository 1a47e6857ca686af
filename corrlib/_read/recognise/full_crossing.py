"""Recognise lines that are the cells of a table, as statistical offices publish them."""

from collections.abc import Hashable, Mapping, Sequence
from math import prod
from typing import TypeVar

_Name = TypeVar("_Name")
_MOST_KEYS = 30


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
