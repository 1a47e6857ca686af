"""Read what published tables print among their counts: footnote flags, and dots for "none"."""

from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from ..base.grid import Grid, with_other_words
from ..base.guesses import Guesses, offer
from ..base.numbers import Flags, Form, to_flags
from ..base.wording import agree, cell_name, quote
from ..base.words import Words
from .block import Block

_FLAG = r"\s?[*†‡¹²³⁴⁵⁶⁷⁸⁹]+|\s?[(\[][a-zA-Z]{1,2}[)\]]|\s\d\)|\s(?:[a-z]{1,3}|[A-Z]{1,6})"
_FLAGGED = rf"^(?P<number>\d(?:[\d.,'’\s\pZ]*?\d)??%?)(?P<mark>{_FLAG})$"
_MULTIPLIER = r"(?i)\d\s(?:k|m|mn|bn|mio|mrd|tsd|mil)$"
_MOST_CELLS = 1_000_000


def read_flags_and_dots(block: Block, guesses: Guesses) -> Block:
    """Let "52*" stand for 52, and a dot for zero, where they stand among counts."""
    grid = block.grid
    if grid.codes.size > _MOST_CELLS:
        return block
    in_block = np.zeros(grid.codes.shape, dtype=bool)
    in_block[np.ix_(block.lines, block.columns[1:])] = True
    grid = _without_flags(grid, in_block, guesses)
    grid = _dots_as_dashes(grid, in_block)
    return block if grid is block.grid else replace(block, grid=grid)


def _without_flags(grid: Grid, in_block: Flags, guesses: Guesses) -> Grid:
    words = grid.words
    if not (in_block & (grid.forms == Form.TEXT))[1:].any():
        return grid
    found = pc.extract_regex(words.text, _FLAGGED)
    numbers = Words.of(pc.struct_field(found, "number"))
    is_flagged = (words.forms == Form.TEXT) & (numbers.forms >= Form.PLAIN)
    is_flagged &= ~to_flags(pc.match_substring_regex(words.text, _MULTIPLIER))
    flagged, plain = is_flagged[grid.codes] & in_block, (grid.forms >= Form.PLAIN) & in_block
    # Labels such as "5 kg" have no number before them on their line, and few in their column.
    is_started = np.maximum.accumulate(plain.any(axis=1))[:, None]
    has_counts = plain.sum(axis=0) > flagged.sum(axis=0)
    is_sure = flagged & (np.maximum.accumulate(plain, axis=1) | (is_started & has_counts))
    marks = pc.struct_field(found, "mark")
    is_known = to_flags(pc.is_in(marks, marks.take(grid.codes[is_sure])))
    flagged = is_sure | (flagged & is_known[grid.codes] & is_started & plain.any(axis=0))
    cells = np.argwhere(flagged)
    if not len(cells):
        return grid
    texts = sorted(set(grid.texts(*cells.T)))
    others = len(cells) - 1
    more = f", and likewise in {others:,} more {agree(others, 'cell', 'cells')}" if others else ""
    missing = [*guesses.given.get("missing", ()), *texts]
    below_header = plain.copy()
    below_header[in_block.any(axis=1).argmax()] = False  # the header may hold years
    may_be_unit = (flagged.any(axis=0) & ~has_counts).any()
    if may_be_unit:  # passing this option back to `read` answers the question below
        guesses.used["blanks"] = guesses.given.get("blanks", "zero")
    if not set(texts) <= set(guesses.given.get("missing", ())):
        guesses.tell(
            f"The mark after the number in {quote(grid.text(*cells[0]))} "
            f"({cell_name(*cells[0])}) was ignored{more}.",
            *(
                offer(f"Leave out those {axis}s", missing=missing, blanks=f"drop_{axis}s")
                for axis, along in (("row", 1), ("column", 0))
                if (below_header.any(axis=along) & ~flagged.any(axis=along)).sum() >= 2
            ),
            ask=may_be_unit and "blanks" not in guesses.given,
            cells=cells,
        )
    return with_other_words(grid, flagged, replace(numbers, text=words.text))


def _dots_as_dashes(grid: Grid, in_block: Flags) -> Grid:
    """Read dots as zero if there are many and no 0 is written, as in vegetation tables."""
    words = grid.words
    dots = to_flags(pc.equal(words.text, "."))[grid.codes] & in_block
    has_zeros = ((words.values == 0)[grid.codes] & in_block).any()
    if has_zeros or dots.sum() < max(4, 0.15 * in_block.sum()):
        return grid
    return with_other_words(grid, dots, replace(words, forms=np.full_like(words.forms, Form.DASH)))
