"""Read a table of presence and absence, in which a sign such as "x" stands for 1."""

from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..base.grid import with_other_words
from ..base.guesses import Guesses
from ..base.numbers import Flags, Floats, Form, to_flags
from ..base.wording import quote
from .block import Block

TICKS = set("xXхХ×✕✗✘+*•●■○〇✓✔√")
_ABSENCES = {"", ".", "·", "0"}
_MOST_CELLS = 10_000_000
_MOST_LABELS = 3  # lines of header, and columns of labels


def is_tick_column(texts: list[str]) -> bool:
    """Whether a column has one sign such as "x", and gaps. Two headers and a total may be there."""
    signs = set(texts[2:-1] or texts) - _ABSENCES - {"-", "–"}
    return signs <= TICKS and len(set(map(str.lower, signs))) <= 1 and not TICKS.isdisjoint(texts)


def read_presence(block: Block, guesses: Guesses) -> Block | None:
    """Return the block with its ticks as 1 and the rest as 0. None if it is not such a table."""
    grid = block.grid
    if grid.codes.size > _MOST_CELLS:
        return None
    words, cells = grid.words, grid.codes[np.ix_(block.lines, block.columns)]
    is_tick = to_flags(pc.is_in(words.text, pa.array(TICKS)))
    is_absent = to_flags(pc.is_in(words.text, pa.array(_ABSENCES))) | (words.forms == Form.DASH)
    region = _find_body(is_tick[cells], is_absent[cells], words.values[cells])
    if region is None:
        return None
    body = cells[region]
    ticks, gaps = is_tick[body], is_absent[body]
    signs = set(words.text.take(np.unique(body[ticks])).to_pylist())
    # Two different signs say more than "present".
    if len({sign.casefold() for sign in signs}) != 1 or not gaps.any():
        return None
    if min(ticks.any(axis=0).sum(), ticks.any(axis=1).sum()) < 2:
        return None
    # Answers need two texts in a column. If they have them, the lines may be respondents.
    may_be_cases = (gaps & (words.forms != Form.BLANK)[body]).any(axis=0).sum() >= 2
    as_cases = [guesses.offer_afresh("Read as respondents", kind="cases")] if may_be_cases else []
    guesses.tell(
        f"{quote(min(signs))} was read as 1, for present, and the cells without it as 0.",
        *as_cases,
        ask=may_be_cases and "kind" not in guesses.given,
    )
    marked = np.zeros(grid.codes.shape, dtype=bool)
    marked[np.ix_(block.lines[region[0]], block.columns[region[1]])] = ticks | gaps
    forms = np.full_like(words.forms, Form.PLAIN)
    numbers = replace(words, forms=forms, values=is_tick.astype(float))
    return replace(block, grid=with_other_words(grid, marked, numbers))


def _find_body(ticks: Flags, gaps: Flags, values: Floats) -> tuple[slice, slice] | None:
    """Find the part below the headers and beside the labels with only ticks, gaps and totals."""
    is_own = ticks | gaps
    is_own[-1] |= values[-1] == ticks[1:].sum(axis=0)
    is_own[:, -1] |= values[:, -1] == ticks[:, 1:].sum(axis=1)
    is_own[-1, -1] |= values[-1, -1] == ticks[1:, 1:].sum()
    if (~is_own & ~np.isnan(values))[1:, 1:].any():
        return None  # among counts, an "x" is a withheld number
    steps = range(1, _MOST_LABELS + 1)
    regions = (np.s_[top:, left:] for top in steps for left in steps)
    return next((region for region in regions if is_own[region].all()), None)
