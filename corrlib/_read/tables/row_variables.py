"""Act on the roles of a table's columns and rows, and keep those that describe the rows."""

from collections import defaultdict

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from ..base import role_words
from ..base.arrays import Positions
from ..base.grid import Grid
from ..base.guesses import Guesses, offer
from ..base.labels import are_distinct
from ..base.numbers import Floats, Form
from ..base.wording import agree
from ..roles.columns import Columns
from ..roles.decision import Verdict, decide
from .body import Body
from .cleaning.table_side import Side

_MOST_CELLS = 200_000  # are looked at, in an even sample
_MOST_JUDGED = 2000  # of more, only the first and last thirty


def set_apart_non_counts(body: Body, side: Side, guesses: Guesses, *, is_percent: bool) -> None:
    """Judge the columns, or the rows, by their names and numbers."""
    across = body.rows if side is body.columns else body.columns
    own, crossing = np.flatnonzero(side.alive), np.flatnonzero(across.alive)
    if len(own) < 3 or not len(crossing) or (guesses.given.get("fragment") and len(crossing) < 3):
        return
    own = own if len(own) <= _MOST_JUDGED else np.concatenate([own[:30], own[-30:]])
    crossing = crossing[:: len(crossing) // min(500, _MOST_CELLS // len(own)) + 1]
    is_total = role_words.found_in(role_words.TOTAL, across.typed_at(crossing))
    is_total &= not is_total.all()
    sums, crossing = _numbers(body, side, own, crossing[is_total]), crossing[~is_total]
    values = _numbers(body, side, own, crossing)
    if np.isnan(values).mean() > 0.05 and not (values == 0).any():
        values = np.nan_to_num(values)  # the file leaves its zeros blank
    columns = Columns(side.typed_at(own, innermost=True), values, is_percent)
    if side is body.columns:
        # A sparse row that is called "all" has blanks too, but is not above the others.
        is_margin = not (sums.max(axis=1, initial=0) < columns.cells.max(axis=1)).any()
        is_passed = np.isnan(sums).all(axis=1) & columns.cells.any(axis=1) & is_margin
        columns.unsummed = np.flatnonzero(is_passed).tolist()
        columns.enclosed = _enclosed(side, own)
    # Whatever it looks like, a part of the total is a category.
    dropped = np.flatnonzero(np.isin(side.positions, guesses.dropped(side.axis)))[:50]
    totals = np.nan_to_num(_numbers(body, side, dropped, crossing))
    has_total = columns.is_sum.any() or (totals == columns.cells.sum(axis=0)).all(axis=1).any()
    if has_total and values.shape[1] > 1:
        return
    is_open = side.open_to_guessing(guesses)
    verdicts = {int(own[j]): v for j, v in decide(columns).items() if is_open[own[j]]}
    if side.alive.sum() - sum(verdict.role != "count" for verdict in verdicts.values()) < 2:
        verdicts = {j: Verdict("count", v.finding, is_sure=False) for j, v in verdicts.items()}
    apply_verdicts(body, side, verdicts, guesses)


def _enclosed(columns: Side, own: Positions) -> list[int]:
    """The few columns among `own` that lie between a row variable and the nearer edge."""
    places = np.searchsorted(
        own, [j for j, (role, _) in columns.roles.items() if role == "row_variable"]
    )
    few = min(3, len(own) // 4)
    first = places[places <= few].max(initial=0)
    last = places[places >= len(own) - few].min(initial=len(own))
    return [*range(first), *range(last, len(own))]


def _numbers(body: Body, side: Side, own: Positions, crossing: Positions) -> Floats:
    """The numbers of some columns or rows, one in each row of the result."""
    rows, columns = (own, crossing) if side is body.rows else (crossing, own)
    words = body.grid.words
    codes = body.grid.codes[np.ix_(body.rows.positions[rows], body.columns.positions[columns])]
    codes = codes if side is body.rows else codes.T
    forms, values = words.forms[codes], words.values[codes]
    # Until the decimal mark is known, 1,250 is no evidence of a fraction, unless 1,25 is there too.
    for either, fraction in (Form.EITHER_DOT, Form.DOT), (Form.EITHER_COMMA, Form.COMMA):
        is_grouped = (forms == either) & ~((forms == fraction) & (values % 1 != 0)).any()
        values[is_grouped] = np.round(values[is_grouped] * 1000)
    return np.where(forms == Form.DASH, 0, values)


def apply_verdicts(body: Body, side: Side, verdicts: dict[int, Verdict], guesses: Guesses) -> None:
    """Give each its role, with one notice for those that are alike."""
    alike: dict[tuple[Verdict, bool], list[int]] = defaultdict(list)
    for index, verdict in sorted(verdicts.items()):
        if side is body.columns and not side.is_fixed[index]:
            side.roles[index] = verdict.role, f"It {verdict.finding}."
        is_plain = side is body.columns and verdict.role == "row_variable" and verdict.is_sure
        is_text = is_plain and body.holds_text(index)
        alike[Verdict("row_variable", "", True) if is_plain else verdict, is_text].append(index)
    for (verdict, is_text), members in alike.items():
        indices, positions = np.array(members), side.positions[members]
        was, it = agree(len(members), "was", "were"), agree(len(members), "It", "They")
        subject = side.describe(indices)
        found = f"{agree(len(members), subject, f'Each of the {subject[0].lower()}{subject[1:]}')} "
        found += verdict.finding
        ask, other = not verdict.is_sure, None
        if verdict.role == "count":
            text, other = (
                f"{found}. {it} {was} kept as counts.",
                guesses.decide(side.axis, positions, keep=True),
            )
        elif side is body.rows or (
            verdict.role != "row_variable" and not side.is_fixed[members[0]]
        ):
            text = f"{found}. {it} {was} left out."
            other = guesses.decide(side.axis, positions, keep=False)
            ask |= side is body.rows and verdict.role == "row_variable"
        elif verdict.role != "row_variable":
            text = f"{subject} {was} left out."
        else:
            describe = agree(len(members), "describes", "describe")
            opening = f"{found}. {it}" if ask else f"{subject} {describe} the rows, and"
            text = f"{opening} {was} kept beside the counts, not analysed with them."
            if ask:
                guesses.settle("row_variable", positions)
            if is_text:
                other = guesses.offer_role(
                    "Add to the row labels", "label", [*body.labels, *positions]
                )
        side.alive[indices] = verdict.role == "count"
        other = other or guesses.offer_role("Read as counts", "count", positions)
        ways = [other]
        if verdict.role == "count" and side is body.columns:
            describes = agree(len(members), "It describes", "They describe")
            ways.append(guesses.offer_role(f"{describes} the rows", "row_variable", positions))
        guesses.tell(text, *ways, ask=ask, cells=side.cells(indices[:200]))


def find_supplementary(body: Body, guesses: Guesses) -> None:
    """Where only a block of cells is missing, make its rows and columns supplementary."""
    rows, columns, forms = body.rows, body.columns, body.grid.words.forms
    is_given = columns.is_supplementary.any()
    last = rows.positions[rows.alive][-1], columns.positions[columns.alive][-1]
    form = Form.MISSING if is_given else body.grid.forms[last]
    if form not in (Form.MISSING, Form.BLANK) or (not is_given and "blanks" in guesses.given):
        return
    missing = body.look_up_flags((forms == form) | ((forms == Form.BLANK) & is_given))
    if is_given:
        rows.is_supplementary = np.asarray(missing[:, columns.is_supplementary].all(axis=1))
        if not missing[:, ~columns.is_supplementary].any() and rows.is_supplementary.any():
            guesses.tell(_supplementary_text(body))
        else:
            rows.is_supplementary &= body.look_up_flags(forms == form).any(axis=1)
        return
    down, along = np.asarray(missing.any(axis=1)), np.asarray(missing.any(axis=0))
    for side, flags in (rows, down), (columns, along):
        names = side.typed_at(np.flatnonzero(flags)[:100])
        is_end = (np.diff(flags[side.alive].astype(int)) >= 0).all()
        is_summary = role_words.found_in(role_words.TOTAL, names).any()
        if not is_end or is_summary or (side.alive & ~flags).sum() < 2:
            return
    # Blanks may be zeros, and one missing cell is no block.
    is_large = min(down.sum(), along.sum()) >= 2 or (form == Form.MISSING and missing.sum() >= 2)
    if is_large and missing[np.ix_(down, along)].all() and not columns.is_fixed[along].any():
        rows.is_supplementary, columns.is_supplementary = down, along
        guesses.settle("supplementary", columns.positions[along])
        guesses.tell(
            _supplementary_text(body),
            offer("Read those cells as zero", blanks="zero"),
            ask=form == Form.BLANK or min(down.sum(), along.sum()) < 2,
            cells=(cell for cell, _ in body.places(missing)),
        )


def _supplementary_text(body: Body) -> str:
    rows, columns = (
        s.describe(np.flatnonzero(s.is_supplementary)) for s in (body.rows, body.columns)
    )
    return (
        f"{rows} and c{columns[1:]} have no values where they cross, and were made supplementary."
    )


def lines_of_groups(grid: Grid, lines: Positions, column: int) -> Positions:
    """The line that has each line's group, where a group's name is written once above blanks."""
    is_named = grid.forms[lines, column] != Form.BLANK
    if is_named.all() or not is_named[0] or not are_distinct(grid.labels(lines[is_named], column)):
        return lines
    return np.maximum.accumulate(np.where(is_named, lines, 0))


def variable(grid: Grid, lines: Positions, column: int, decimal: str) -> Floats | pd.Categorical:
    """A column's cells on some lines: floats if all are numbers, and categories otherwise."""
    words = grid.words.take(grid.codes[lines, column])
    is_absent = np.isin(words.forms, [Form.BLANK, Form.MISSING, Form.DASH])
    is_padded = pc.any(pc.match_substring_regex(words.text[:200], r"^0\d")).as_py()
    if (words.forms == Form.TEXT).any() or is_padded:
        texts = pd.Series(words.text, dtype="str").mask(words.forms == Form.BLANK)
        return pd.Categorical(texts, categories=texts.dropna().unique())
    if (words.forms == Form.DOT).any() != (words.forms == Form.COMMA).any():
        decimal = "." if (words.forms == Form.DOT).any() else ","  # whole counts do not show it
    return np.where(is_absent, np.nan, words.numbers(decimal))
