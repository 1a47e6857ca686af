"""Split a block into headers, row labels, and the columns beside them."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..._core.messages import DataError
from ..base import role_words
from ..base.arrays import Positions
from ..base.guesses import Guesses, offer
from ..base.labels import are_blank
from ..base.numbers import PERCENT, Flags, Form
from ..base.options import Role
from ..base.wording import column_letters, quote
from ..recognise.block import Block, check_widths, report_skipped_lines
from ..recognise.samples import ColumnSample
from ..roles.decision import Verdict
from ..roles.labels import Candidate, choose_labels, tell_apart
from .body import Body
from .cleaning.table_side import Side
from .headers import header_lines
from .inner_headers import first_table, without_inner_headers
from .row_variables import apply_verdicts

_MOST_CANDIDATES = 300


def find_body(block: Block, samples: list[ColumnSample], guesses: Guesses) -> Body:
    """Label both sides, and set apart the columns that hold text or whose role is given."""
    grid = block.grid
    header = header_lines(block, samples, guesses)
    lines = block.lines[block.lines > header[-1]] if len(header) else block.lines
    report_skipped_lines(block, (header if len(header) else lines)[0], len(header), guesses)
    lines = without_inner_headers(block, header, first_table(block, lines, guesses), guesses)
    if grid.widths is not None:
        check_widths(block, lines[grid.widths[lines] > 1], guesses)  # one cell is a heading
    sample = lines[:: len(lines) // 1000 + 1]
    forms = grid.look_up(grid.words.forms, sample, block.columns)
    is_text = (forms == Form.TEXT).sum(axis=0) > (forms >= Form.DASH).sum(axis=0)

    anchor = int(header[-1]) if len(header) else int(lines.min(initial=len(grid.codes)))
    levels = [grid.labels(i, block.columns) for i in header]
    every = Side("column", levels, block.columns, anchor, runs_down=False)
    given = _given_roles(every, guesses)
    names = every.typed_at(np.arange(len(is_text))[:_MOST_CANDIDATES], innermost=True)
    candidates = [
        Candidate(grid, sample, int(j), name if len(header) else None, bool(text))
        for j, name, text in zip(block.columns, names, is_text, strict=False)
    ]
    labels = _label_columns(block, header, candidates, given, guesses)

    is_label = np.isin(block.columns, labels)
    levels = [level.filter(~is_label) for level in levels]
    columns = Side("column", levels, block.columns[~is_label], anchor, runs_down=False)
    levels = [_row_labels(block, lines, j, is_only=len(labels) == 1) for j in labels]
    rows = Side("row", levels, lines, max(labels, default=0), runs_down=True)
    corner = [next(filter(None, grid.texts(header[::-1], j)), "") for j in labels]
    row_name, _, column_name = " / ".join(filter(None, corner)).partition("\\")
    rows.name, columns.name = row_name.strip() or None, column_name.strip() or None
    for j, name in zip(labels, corner, strict=True):
        guesses.assign(j, name, "label", "It names the rows.")
    body = Body(grid, rows, columns, labels)
    _apply_given(body, given, guesses)
    columns.leave_out_as_asked(guesses)
    others = [candidate for candidate in candidates if candidate.position not in labels]
    apply_verdicts(
        body, columns, _without_counts(body, others, is_text[~is_label], guesses), guesses
    )
    return body


def _given_roles(every: Side, guesses: Guesses) -> dict[int, Role]:
    if "roles" not in guesses.given:
        return {}
    given = guesses.given_roles(dict(zip(every.positions.tolist(), every.typed, strict=True)))
    for position, role in given.items():
        if role in ("question", "weight"):
            column = quote(every.label(int(np.searchsorted(every.positions, position))))
            raise DataError(f"Column {column} cannot be a {role}: only respondents have one.")
    return given


def _label_columns(
    block: Block,
    header: Positions,
    candidates: list[Candidate],
    given: dict[int, Role],
    guesses: Guesses,
) -> list[int]:
    chosen = [j for j, role in given.items() if role == "label"]
    known = [candidate for candidate in candidates if candidate.position in chosen]
    if known and tell_apart(known):
        return chosen
    free = [candidate for candidate in candidates if candidate.position not in given]
    count = guesses.given.get("label_columns")
    if count is None:
        forms = block.grid.forms[header[-1:], :][:, block.columns].ravel()
        are_numbers = len(forms) and forms[0] == Form.TEXT and (forms[1:] >= Form.PLAIN).all()
        if given and not any(candidate.is_text for candidate in free) and candidates[0].is_text:
            return chosen  # the labels were given another role, and no count takes their place
        labels = choose_labels(free, bool(are_numbers), guesses)
        if labels == block.columns[: len(labels)].tolist():
            guesses.used["label_columns"] = len(labels)
    else:
        leading = [c for c in free if c.position in block.columns[:count]]
        if len(leading) == 2 and not leading[0].is_text and leading[1].is_distinct:
            leading = leading[1:]  # a code beside a name
        later = [c for c in free if c.is_text and tell_apart([c])][:1]
        labels = [candidate.position for candidate in leading or later]
    return sorted({*chosen, *labels})


def _row_labels(block: Block, lines: Positions, column: int, *, is_only: bool) -> pa.Array:
    """A column's labels. A total is often named in the first column, with a blank label."""
    labels = block.grid.labels(lines, column)
    if is_only and column > block.columns[0] and (blank := are_blank(labels)).any():
        return pc.if_else(blank, block.grid.labels(lines, int(block.columns[0])), labels)
    return labels


def _apply_given(body: Body, given: dict[int, Role], guesses: Guesses) -> None:
    columns = body.columns
    verdicts = {}
    for index in np.flatnonzero(np.isin(columns.positions, list(given))).tolist():
        role = given[columns.positions[index]]
        columns.is_fixed[index] = True
        columns.is_supplementary[index] = role == "supplementary"
        columns.roles[index] = role, "You chose this role."
        if role not in ("count", "supplementary"):
            verdicts[index] = Verdict(role, "has the role that you chose", is_sure=True)
    apply_verdicts(body, columns, verdicts, guesses)


def _without_counts(
    body: Body, candidates: list[Candidate], is_text: Flags, guesses: Guesses
) -> dict[int, Verdict]:
    """Judge the columns whose text or place rules out counts."""
    grid, columns, lines = body.grid, body.columns, body.rows.positions[:1000]
    is_open = columns.open_to_guessing(guesses)
    verdicts = {}
    for index in np.flatnonzero(is_text & is_open).tolist():
        position = int(columns.positions[index])
        has_numbers = (grid.forms[lines, position] >= Form.PLAIN).any()
        if has_numbers and (~is_text).sum() < 2:
            continue  # so that the error names the cell with text
        if grid.texts(lines, position) == grid.texts(lines, body.rows.anchor) and body.labels:
            columns.alive[index] = False
            columns.roles[index] = "id", "It repeats the row labels."
        else:
            finding = "holds text among its numbers" if has_numbers else "holds text"
            verdicts[index] = Verdict("row_variable", finding, is_sure=not has_numbers)
        if index and not grid.forms[:1000, position - 1].any():
            _ask_about_neighbour(body, index, guesses)
    # Labels at the far end say nothing about the columns before them.
    before = int(np.searchsorted(columns.positions, body.rows.anchor))
    before = before if before < len(is_text) / 2 else 0
    are_padded = [candidate.is_padded for candidate in candidates[:3]]
    for index, column in enumerate(candidates[: max(3, before)]):
        is_code = column.is_padded and not all(are_padded) and len(set(map(len, column.texts))) == 1
        if index in verdicts or not is_open[index] or not (is_code or index < before):
            continue
        if len(set(column.texts)) == 1:
            finding = f"holds one number throughout, before {quote(body.rows.name or 'the labels')}"
            verdicts[index] = Verdict("ignored", finding, is_sure=True)
        elif column.is_line_number:
            columns.alive[index] = False
            columns.roles[index] = "id", "It numbers the lines."
        elif is_code or role_words.IDENTIFIER.search(column.name or ""):
            role: Role = "id" if column.is_distinct else "row_variable"
            verdicts[index] = Verdict(role, "looks like codes, not counts", index < before)
        else:
            verdicts[index] = Verdict("row_variable", "stands before the labels", is_sure=True)
    return verdicts


def _ask_about_neighbour(body: Body, index: int, guesses: Guesses) -> None:
    """Ask whether a column of text after a blank one starts another table beside the first."""
    grid, lines = body.grid, body.rows.positions[:100]
    own, start, rest = np.split(body.columns.positions, [index, index + 1])
    own_percent, rest_percent = (
        (grid.look_up(grid.words.units, lines, part) == PERCENT).sum() > len(lines) * len(part) / 2
        for part in (own, rest)
    )
    is_settled = guesses.dropped("column") or guesses.kept("column")
    if not len(rest) or is_settled or (rest_percent and not own_percent):
        return  # percentages beside counts are left out anyway
    guesses.decide("column", start, keep=False)  # so that the options settle the question
    guesses.tell(
        f"Another table may start in column {column_letters(start[0])}. Its counts were "
        "read as more columns of the first.",
        offer("Leave them out", drop_columns=[*start.tolist(), *rest.tolist()]),
        ask=True,
        cells=((line, start[0]) for line in lines),
    )
