"""A report as HTML that needs no other file and runs no script."""

from collections.abc import Sequence
from html import escape
from importlib import resources

from ..._core.formatting import printable
from ..content import Block, Picture, Section, Table, Text
from ..progress import STEP, Progress
from .printing import MOST_COLUMNS, MOST_ROWS, printed

_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"


def _escaped(text: object) -> str:
    """Users' text, as it may stand in an element or an attribute."""
    return escape(printable(text))


def as_fragment(title: str, sections: Sequence[Section], decimals: int) -> str:
    """One element with its own styles, for a notebook or another page."""
    style = resources.files(__package__).joinpath("page.css").read_text(encoding="utf-8")
    parts = [f'<article class="corrlib-report"><style>{style}</style><h1>{_escaped(title)}</h1>']
    progress = Progress(sum(_cells(block) for section in sections for block in section.blocks))
    for section in sections:
        body = ""
        for block in section.blocks:
            body += _block(block, decimals)
            progress.advance(_cells(block))
        if body:
            parts.append(f"<section><h2>{_escaped(section.title)}</h2>{body}</section>")
    return "\n".join([*parts, "</article>"])


def as_document(title: str, sections: Sequence[Section], decimals: int) -> str:
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f'<link rel="icon" href="data:,"><title>{_escaped(title)}</title></head>\n'
        f"<body>{as_fragment(title, sections, decimals)}</body></html>\n"
    )


def _cells(block: Block) -> int:
    """A block's share of the work. A figure counts as one step."""
    if isinstance(block, Table) and block.printed:
        return min(MOST_ROWS, len(block.rows.labels)) * min(MOST_COLUMNS, len(block.columns.labels))
    return STEP if isinstance(block, Picture) else 0


def _block(block: Block, decimals: int) -> str:
    match block:
        case Text(warning=True):
            return f'<p class="report-warning"><b>Note:</b> {_escaped(block.text)}</p>'
        case Text():
            return f"<p>{_escaped(block.text)}</p>"
        case Picture():
            return _picture(block)
        case Table():
            return _table(block, decimals) if block.printed else ""


def _picture(picture: Picture) -> str:
    figure = picture.draw()
    opening = '<figure class="report-half">' if picture.half_width else "<figure>"
    caption = _escaped(" ".join([figure.caption, *map(str, figure.notices)]))
    return f"{opening}{figure.to_bytes('svg').decode()}<figcaption>{caption}</figcaption></figure>"


def _table(table: Table, decimals: int) -> str:
    heads, columns, abridgement = printed(table, decimals)
    head = "".join(f'<th scope="col">{escape(text)}</th>' for text in heads[1:])
    lines = "\n".join(
        f'<tr><th scope="row">{escape(label)}</th>'
        + "".join(f"<td>{escape(cell)}</td>" for cell in cells)
        + "</tr>"
        for label, *cells in zip(*columns, strict=True)
    )
    name, note = _escaped(table.name), _escaped(f"{table.note} {abridgement}".strip())
    wide = " report-wide" if len(heads) > 11 else ""
    return (
        f'<div class="report-table{wide}"><h3>{name}</h3>{f"<p>{note}</p>" if note else ""}'
        f'<div role="group" tabindex="0" aria-label="{name}"><table>'
        f"<thead><tr><td></td>{head}</tr></thead><tbody>{lines}</tbody></table></div></div>"
    )
