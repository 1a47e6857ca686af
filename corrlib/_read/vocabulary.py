"""Look up millions of cells in a short list of texts, such as the answers of a survey."""

import numpy as np
from numpy.typing import NDArray

from .numbers import Flags
from .words import Codes

LONGEST = 127  # bytes
_SLOT_BITS = 18


class Vocabulary:
    """A hash table in arrays. Each cell is compared in full with the text that its hash names."""

    def __init__(self, texts: list[bytes]) -> None:
        # At least one zero follows each text, so a longer cell cannot pass for it.
        self._size = max(map(len, texts)) // 8 * 8 + 8
        self._known = self._padded(texts)
        self._masks = self._padded([b"\xff" * length for length in range(self._size + 1)])
        self._factors = (
            np.random.default_rng(0).integers(2**64, size=self._size // 8, dtype="u8") | 1
        )
        self._slots = np.zeros(2**_SLOT_BITS, dtype=np.int32)
        self._slots[self._hash(self._known)] = np.arange(len(texts))

    def _padded(self, texts: list[bytes]) -> NDArray[np.uint64]:
        return np.array(texts, f"S{self._size}").view(np.uint64).reshape(len(texts), -1)

    def _hash(self, cells: NDArray[np.uint64]) -> NDArray[np.int64]:
        mixed = cells[:, 0] * self._factors[0]
        for part, factor in zip(cells.T[1:], self._factors[1:], strict=True):
            mixed += part * factor
        return np.asarray(mixed >> (64 - _SLOT_BITS)).view(np.int64)

    def find(self, text: bytes, starts: Codes, lengths: Codes) -> tuple[Codes, Flags]:
        """Each cell's place in the list, and which cells were not found.

        `text` ends with `LONGEST` zero bytes, and has no others.
        """
        windows = np.ndarray(len(text) - self._size + 1, f"V{self._size}", text, strides=(1,))
        cells = windows[starts.ravel()].view(np.uint64).reshape(starts.size, -1)
        cells &= self._masks.take(lengths.ravel(), axis=0, mode="clip")
        codes = self._slots.take(self._hash(cells), mode="clip")
        differs = cells != self._known.take(codes, axis=0, mode="clip")
        unknown = np.zeros(len(codes), dtype=bool)
        unknown[np.flatnonzero(differs) // cells.shape[1]] = True
        return codes.reshape(starts.shape), unknown.reshape(starts.shape)
