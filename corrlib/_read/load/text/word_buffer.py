"""One stretch of memory for all the words of a large file.

Joining the lists of several threads in fresh memory can take as long as reading them. Here each
thread writes into its own part, and the gaps are closed in place. Room for the worst case costs
nothing: memory that is never written to is never mapped.
"""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from ...base.arrays import Codes
from ...base.numbers import Floats, Forms, string_buffers
from ...base.words import Words


def strings(count: int, content: NDArray[np.uint8], edges: Codes) -> pa.Array:
    """View the first `count` strings as an Arrow array. `edges` are their offsets in `content`."""
    return pa.StringArray.from_buffers(count, pa.py_buffer(edges), pa.py_buffer(content))


@dataclass(frozen=True)
class WordBuffer:
    """Room for words: their text as Arrow stores it, and their readings."""

    content: NDArray[np.uint8]
    edges: Codes
    values: Floats
    forms: Forms

    @classmethod
    def in_parts(cls, sizes: list[tuple[int, int]]) -> tuple["WordBuffer", list["WordBuffer"]]:
        """Return a buffer and its parts. `sizes` has each part's number of words and of bytes."""
        counts, lengths = np.transpose(sizes)
        word_ends, byte_ends = np.cumsum(counts + 1), np.cumsum(lengths)
        total = word_ends[-1]
        content, edges = np.empty(byte_ends[-1], np.uint8), np.empty(total, np.int32)
        whole = cls(content, edges, np.empty(total), np.empty(total, np.uint8))
        per_word = (np.split(each, word_ends[:-1]) for each in (edges, whole.values, whole.forms))
        return whole, list(map(cls, np.split(content, byte_ends[:-1]), *per_word))

    def pack(self, lists: list[Words]) -> Words:
        """Join lists of words in this buffer. Order them so that none overwrites a later one."""
        units = np.zeros(sum(len(words.text) for words in lists), np.uint8)
        count = size = self.edges[0] = 0
        for words in lists:
            edges, content = string_buffers(words.text)
            low, high, stop = int(edges[0]), int(edges[-1]), count + len(words.text)
            self.content[size : size + high - low] = content[low:high]
            self.edges[count + 1 : stop + 1] = edges[1:]
            self.edges[count + 1 : stop + 1] += size - low
            self.values[count:stop] = words.values
            self.forms[count:stop] = words.forms
            if words.units.any():
                units[count:stop] = words.units
            count, size = stop, size + high - low
        text = strings(count, self.content, self.edges)
        return Words(text, self.forms[:count], self.values[:count], units)
