"""A report as plain text."""

import textwrap
from collections.abc import Iterator, Sequence

from ..._core.formatting import cells_wide, printable, shorten
from ..content import Section, Table, Text
from .printing import printed

_WIDTH = 100
_LONGEST_LABEL = 60
_GAP = "  "


def as_text(title: str, sections: Sequence[Section], decimals: int) -> str:
    parts = [_heading(title, "=")]
    for section in sections:
        body = []
        for block in section.blocks:
            if isinstance(block, Text):
                body.append(_wrap(f"Note: {block.text}" if block.warning else block.text))
            elif isinstance(block, Table) and block.printed:
                body += _table(block, decimals)
        if body:
            parts += ["\n" + _heading(section.title, "-"), *body]
    return "\n\n".join(parts) + "\n"


def _heading(text: str, rule: str) -> str:
    text = printable(text)
    return f"{text}\n{rule * min(_WIDTH, cells_wide(text))}"


def _wrap(text: str) -> str:
    return textwrap.fill(printable(text), _WIDTH, break_on_hyphens=False)


def _table(table: Table, decimals: int) -> Iterator[str]:
    """A wide table continues below, with its labels repeated."""
    heads, columns, abridgement = printed(table, decimals)
    yield _wrap(" ".join(filter(None, [f"{table.name}.", table.note, abridgement])))
    labels = _aligned([heads[0], *columns[0]], left=True)
    run = [labels]
    for head, column in zip(heads[1:], columns[1:], strict=True):
        cells = _aligned([head, *column], left=False)
        if len(run) > 1 and cells_wide(_GAP.join(each[0] for each in [*run, cells])) > _WIDTH:
            yield _lines(run)
            run = [labels]
        run.append(cells)
    yield _lines(run)


def _aligned(cells: list[str], *, left: bool) -> list[str]:
    cells = [shorten(cell, _LONGEST_LABEL) for cell in cells]
    width = max(map(cells_wide, cells))
    padded = ((cell, " " * (width - cells_wide(cell))) for cell in cells)
    return [cell + padding if left else padding + cell for cell, padding in padded]


def _lines(columns: list[list[str]]) -> str:
    return "\n".join(_GAP.join(line).rstrip() for line in zip(*columns, strict=True))
