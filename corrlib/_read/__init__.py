"""Read a table or a survey from a file.

Each stage has a folder: `load` turns bytes into a grid of text cells, `recognise` finds the data
in the grid and their kind, and `tables` or `cases` builds the result. `base` has what they share.
A step takes the user's override if there is one. Otherwise it guesses, and says so in a notice.
"""

from collections.abc import Iterable
from itertools import islice

import numpy as np

from .._core.messages import DataError
from .base.guesses import MAX_MARKED_CELLS, Guesses
from .base.limits import Limits
from .base.options import validate
from .base.results import Preview, Reading
from .cases.respondents import read_cases
from .load.file_bytes import Source
from .load.formats import load
from .recognise.block import find_block
from .recognise.count_and_percent import take_counts_from_pairs
from .recognise.footnote_flags import read_flags_and_dots
from .recognise.presence import TICKS, read_presence
from .recognise.samples import sample_columns
from .recognise.shape import choose_kind
from .tables.long_form import read_long_form
from .tables.table import read_table

__all__ = ["Limits", "Preview", "Reading", "preview", "read"]

_PREVIEW_CHARACTERS = 200


def read(source: Source, /, *, limits: Limits | None = None, **overrides: object) -> Reading:
    """Read a table of counts, or one respondent per line, from a file.

    Parameters
    ----------
    source
        A path or a binary file: delimited text, xlsx, xls, ods, Parquet, SPSS or Stata. The
        content decides, not the name. A file that can seek is left where it was.
    limits
        The largest input to accept.
    **overrides
        Settings to use in place of a guess; None leaves one to be guessed. For the format:
        `sheet`, `encoding`, `separator`, `decimal`. For the layout: `kind`, `skip_rows`,
        `skip_footer`, `header_rows`, `label_columns`, `keep_rows`, `drop_rows`, `keep_columns`,
        `drop_columns`, `count_column`. For the cells: `blanks`, `missing`, `duplicates`,
        `brackets`, `is_counts`, `fragment`. For respondents: `active`, `identifier`, `weight`,
        `split_answers`. `roles` maps roles to lists of columns, by header or by position from 0:
        "label", "count", "row_variable", "supplementary", "total", "question", "weight", "id"
        or "ignored".

    Raises
    ------
    DataError
        If the file or an override cannot be used. The message names the cause and the cell.

    Examples
    --------
    >>> import io
    >>> reading = read(io.BytesIO(b"Tree;Sun;Shade;Bog\\nOak;21;24;2\\nAsh;59;37;5\\nYew;3;19;1"))
    >>> reading.frame.shape, reading.options["separator"]
    ((3, 3), ';')
    """
    guesses = _new_guesses(limits, overrides)
    grid = load(source, guesses)

    grid = take_counts_from_pairs(grid, guesses)  # cells such as "12 (34%)"
    block = find_block(grid, guesses)  # without titles and footnotes
    samples = sample_columns(block)
    guesses.used["kind"] = kind = choose_kind(samples, guesses)
    if kind == "cases":
        return read_cases(block, guesses)

    has_ticks = kind == "table" and any(not TICKS.isdisjoint(c.texts[:200]) for c in samples)
    if has_ticks and (presence := read_presence(block, guesses)):  # cells such as "x"
        return read_table(presence, sample_columns(presence), guesses)
    unflagged = read_flags_and_dots(block, guesses)  # cells such as "52*"
    if unflagged is not block:
        block, samples = unflagged, sample_columns(unflagged)
    if kind == "long":
        return read_long_form(block, samples, guesses)
    return read_table(block, samples, guesses)


def preview(
    source: Source,
    /,
    *,
    include: Iterable[tuple[int, int]] = (),
    max_lines: int = 50,
    max_columns: int = 30,
    limits: Limits | None = None,
    **overrides: object,
) -> Preview:
    """Show part of a file as text cells, also when `read` refuses what they hold.

    Parameters
    ----------
    source, limits, **overrides
        As for `read`. Only `sheet`, `encoding` and `separator` have an effect.
    include
        Cells to show as well, such as those of a `Notice` or a `DataError`. The first 200 count.
    max_lines, max_columns
        How much to show from the top left corner. Cells are cut to 200 characters.

    Raises
    ------
    DataError
        If there are no cells to show: the file is empty, binary, damaged or too large.

    Examples
    --------
    >>> import io
    >>> preview(io.BytesIO(b"Tree,Sun,Shade\\nOak,21,many\\nAsh,59,37"), max_lines=2).cells
    (('Tree', 'Sun', 'Shade'), ('Oak', '21', 'many'))
    """
    guesses = _new_guesses(limits, overrides)
    guesses.is_preview = True
    grid = load(source, guesses)

    height, width = grid.codes.shape
    marked = list(islice(include, MAX_MARKED_CELLS))
    nearby = {line + step for line, _ in marked for step in (-1, 0, 1)}
    lines = sorted(i for i in nearby.union(range(min(max_lines, height))) if 0 <= i < height)
    wanted = {column for _, column in marked}.union(range(min(max_columns, width)))
    columns = sorted(j for j in wanted if 0 <= j < width)
    rows = (grid.texts(line, np.array(columns, dtype=np.intp)) for line in lines)
    return Preview(
        cells=tuple(tuple(text[:_PREVIEW_CHARACTERS] for text in row) for row in rows),
        lines=tuple(lines),
        columns=tuple(columns),
        shape=(height, width),
        sheets=grid.sheets,
        options=guesses.used,
    )


def _new_guesses(limits: Limits | None, overrides: dict[str, object]) -> Guesses:
    if not isinstance(limits, Limits | None):
        raise DataError("The option limits must be a corrlib.Limits.")
    return Guesses(validate(overrides), limits or Limits())
