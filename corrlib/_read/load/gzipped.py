"""Unpack gzip. The content is measured as it comes out, so that too large a file stops early."""

import gzip
import io
import zlib
from collections.abc import Callable

import numpy as np

from ..._core.messages import DataError
from ..base.limits import enforce
from ..base.memory_budget import Budget, cost
from .file_bytes import is_utf8
from .text.separators import SPACES

_CHUNK_BYTES = 2**20
_KEPT_BYTES = 40_000_000  # what lies beyond this is first only measured, then unpacked again
_LONG_LINE_COST = 30  # per byte: a line that is split in Python has an object for each cell


def gunzip(data: bytes, budget: Budget, separator_of: Callable[[bytes], str | None]) -> bytes:
    """Return the unpacked bytes. `separator_of` takes their start, and returns None if not text."""
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
            chunk = file.read(_CHUNK_BYTES)
            check, kept = _SizeCheck(budget, separator_of(chunk)), io.BytesIO()
            while chunk:
                check.add(chunk)
                if check.size <= _KEPT_BYTES:
                    kept.write(chunk)
                chunk = file.read(_CHUNK_BYTES)
            file.seek(kept.tell())
            while chunk := file.read(_CHUNK_BYTES):
                kept.write(chunk)
            return kept.getvalue()
    except (OSError, EOFError, zlib.error) as error:
        raise DataError("The compressed file is damaged or incomplete.") from error


class _SizeCheck:
    """Counts the bytes, lines and cells unpacked so far, and refuses the file at a limit."""

    def __init__(self, budget: Budget, separator: str | None) -> None:
        self._budget, self._separator = budget, separator
        self.size = self._cells = self._filled = self._lines = 0
        self._unquoted_cells = self._characters = 0
        self._in_quotes = False
        # These measure a line that runs over whole chunks.
        self._line_bytes = self._line_cells = self._longest_line = 0

    def add(self, chunk: bytes) -> None:
        self.size += len(chunk)
        enforce(self._budget.limits, "max_unpacked_bytes", self.size)
        if self._separator is None:
            self._budget.check(self.size, 0, "The file is packed very tightly. Unpack it first.")
            return
        whole_lines = chunk[chunk.find(b"\n") + 1 : chunk.rfind(b"\n") + 1]
        self._characters += len(chunk)
        if not whole_lines.isascii() and not is_utf8(whole_lines):
            # In UTF-8, a letter of a code page takes up to three bytes.
            self._characters += 2 * int(np.count_nonzero(np.frombuffer(chunk, np.uint8) > 127))
        # Without its zero bytes, UTF-16 has the same separators as UTF-8.
        self._count(chunk.replace(b"\0", b""), self._separator)
        memory = cost(cells=self._cells, lines=self._lines, characters=self._characters)
        self._budget.check(
            memory + _LONG_LINE_COST * self._longest_line,
            self._filled,
            f"The file is packed very tightly: its first {self.size / 1e6:,.0f} MB hold "
            f"{self._cells:,} cells on {self._lines + 1:,} lines. Unpack it first.",
        )

    def _count(self, chunk: bytes, separator: str) -> None:
        text = np.frombuffer(chunk, np.uint8)
        is_line_end = text == ord("\n" if b"\n" in chunk else "\r")
        is_end = is_line_end | (text == separator.encode()[-1])
        ends_filled = is_end[1:] & ~is_end[:-1] & (text[:-1] != ord("\r"))
        lines, filled = int(np.count_nonzero(is_line_end)), int(np.count_nonzero(ends_filled))
        cells = unquoted = filled if separator == SPACES else int(np.count_nonzero(is_end))
        if self._in_quotes or b'"' in chunk:
            is_quoted = np.logical_xor.accumulate(text == ord('"')) ^ self._in_quotes
            unquoted = min(cells, int(np.count_nonzero(is_end & ~is_quoted)))
            self._in_quotes = bool(is_quoted[-1]) if len(text) else self._in_quotes
        self._lines += lines
        self._cells += cells
        self._filled += filled
        self._unquoted_cells += unquoted
        self._line_bytes = 0 if lines else self._line_bytes + len(chunk)
        self._line_cells = 0 if lines else self._line_cells + unquoted
        self._longest_line = max(self._longest_line, self._line_bytes)
        enforce(self._budget.limits, "max_columns", self._line_cells)
        if separator != SPACES:  # spaces also stand inside labels, so their count is too high
            enforce(self._budget.limits, "max_cells", self._unquoted_cells)
