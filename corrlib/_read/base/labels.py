"""Work on lists of labels. Long lists stay in Arrow arrays, since Python's strings are slow."""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from . import compiled
from .arrays import Codes, Positions, first_uses
from .numbers import Flags, string_buffers, to_flags

_MANY = 10_000


def are_blank(labels: pa.Array) -> Flags:
    """Which labels are empty."""
    return np.asarray(np.diff(string_buffers(labels)[0]) == 0)


def varies(labels: pa.Array) -> bool:
    """Whether there are two different labels."""
    return any(pc.any(pc.not_equal(part, labels[0])).as_py() for part in (labels[:100], labels))


def fill_down(labels: pa.Array) -> pa.Array:
    """Repeat each label over the blanks after it, as a merged cell does."""
    places = np.where(are_blank(labels), 0, np.arange(len(labels)))
    return labels.take(np.maximum.accumulate(places))


def join_levels(levels: list[pa.Array]) -> pa.Array:
    """Join levels into labels such as "Women / 60+". Skip blank parts and repeated parts."""
    labels = levels[0]
    for index, level in enumerate(levels[1:], start=1):
        is_new = ~are_blank(level)
        for outer in levels[:index]:
            is_new &= to_flags(pc.not_equal(level, outer))
        link = pc.if_else(is_new & ~are_blank(labels), " / ", "")
        labels = pc.binary_join_element_wise(labels, pc.if_else(is_new, level, ""), link)
    return labels


def are_distinct(labels: pa.Array) -> bool:
    """Whether no label comes twice."""
    return not len(_repeats(labels)[0])


def number_distinct(labels: pa.Array) -> tuple[Codes, Positions]:
    """Number the different labels in order of appearance. Also return where each first stands."""
    again, originals = _repeats(labels)
    is_first = np.ones(len(labels), dtype=bool)
    is_first[again] = False
    numbers = np.cumsum(is_first, dtype=np.int32) - 1
    numbers[again] = numbers[originals]
    return numbers, np.flatnonzero(is_first)


def _repeats(labels: pa.Array) -> tuple[Positions, Positions]:
    """Return the position of each label that came before, and the position where it first came."""
    places = _possible_repeats(labels)
    encoded = labels.take(places).dictionary_encode()
    numbers = encoded.indices.to_numpy()
    originals = places[first_uses(numbers, len(encoded.dictionary))[numbers]]
    return places[originals < places], originals[originals < places]


def _possible_repeats(labels: pa.Array) -> Positions:
    """Find the labels that share a hash. Sorting hashes is five times as fast as a hash table."""
    if len(labels) < _MANY or not compiled.IS_COMPILED:
        return np.arange(len(labels))
    keys, bits = np.empty(len(labels), dtype=np.uint64), len(labels).bit_length()
    compiled.scanner.hash_with_places(*string_buffers(labels), bits, keys)
    keys.sort()
    pairs = np.flatnonzero(keys[1:] ^ keys[:-1] < 2**bits)
    is_suspect = np.zeros(len(labels), dtype=bool)
    is_suspect[keys[np.concatenate([pairs, pairs + 1])] % 2**bits] = True
    return np.flatnonzero(is_suspect)


def fill_down_texts(texts: list[str]) -> list[str]:
    """Do what `fill_down` does, for a short Python list."""
    filled = [""]
    for text in texts:
        filled.append(text or filled[-1])
    return filled[1:]


def make_unique(labels: Sequence[str]) -> list[str]:
    """Number the repeats, as in "Other (2)", without taking a label that is in use."""
    taken = set(labels)
    if len(taken) == len(labels):
        return list(labels)
    last_number: dict[str, int] = {}
    unique = []
    for label in labels:
        name = label
        if label in last_number:
            while name in taken:
                last_number[label] += 1
                name = f"{label} ({last_number[label]})"
            taken.add(name)
        else:
            last_number[label] = 1
        unique.append(name)
    return unique
