"""A file's bytes, in memory or mapped, and quick questions about all of them."""

import codecs
from collections.abc import Iterator
from mmap import mmap

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from ..base.arrays import for_each

# Both have `find` and slices. A map has no other method of bytes, and its `in` is slow.
Content = bytes | mmap


def _blocks(data: Content) -> Iterator[NDArray[np.uint8]]:
    """Pieces small enough to stay in the processor's cache."""
    view = np.frombuffer(data, np.uint8)
    return (view[start : start + 2**18] for start in range(0, len(view), 2**18))


def text_start(data: Content) -> int:
    """Where UTF-8 text starts, after any byte-order mark."""
    return 3 if data[:3] == codecs.BOM_UTF8 else 0


def count(data: Content, character: str) -> int:
    """How often an ASCII character occurs."""
    return sum(int(np.count_nonzero(block == ord(character))) for block in _blocks(data))


def is_utf8(data: Content) -> bool:
    """Whether the bytes are valid UTF-8, found without decoding them."""
    middle = data.find(b"\n", len(data) // 2) + 1
    halves = memoryview(data)[:middle], memoryview(data)[middle:]
    return all(for_each(_is_utf8, halves, len(data) // 10))


def _is_utf8(text: memoryview) -> bool:
    edges = pa.py_buffer(np.array([0, len(text)], dtype=np.int64))
    try:
        pa.LargeStringArray.from_buffers(1, edges, pa.py_buffer(text)).validate(full=True)
    except pa.ArrowInvalid:
        return False
    return True
