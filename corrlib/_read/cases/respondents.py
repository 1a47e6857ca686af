"""Read a file that has one respondent per line."""

from functools import partial

import numpy as np
import pandas as pd

from ..._core.messages import DataError
from ..base import role_words
from ..base.arrays import Positions, as_slice, parallel_map
from ..base.guesses import Guesses, offer
from ..base.labels import fill_down_texts, make_unique
from ..base.limits import enforce, enforce_label
from ..base.memory_budget import VARIABLE
from ..base.numbers import Form
from ..base.results import Reading
from ..base.wording import agree, column_letters, listing, named, numbered, quote, spelt_alike
from ..recognise.block import Block, check_widths, report_skipped_lines, share_repeated
from ..recognise.decimal_mark import choose_decimal
from .answers import pool_write_ins, read_errors, read_ticks, settle_missing
from .column_types import Variable
from .roles import Survey


def read_cases(block: Block, guesses: Guesses) -> Reading:
    """Turn a block of cells into typed columns, and choose the questions among them."""
    header_rows = guesses.given.get("header_rows")
    if header_rows is None:
        header_rows = _count_header_rows(block, guesses)
    report_skipped_lines(block, block.lines[0], header_rows, guesses)
    header, lines = block.lines[:header_rows], block.lines[header_rows:]
    check_widths(block, lines, guesses)
    lines = _only_respondents(block, header, lines, guesses)
    if len(lines) < 2:
        raise DataError("The file holds no table: it has fewer than two lines of data.")
    cause = f"The file has {len(block.columns):,} variables. Delete those that you do not need."
    block.grid.check_room(guesses.budget, VARIABLE * len(block.columns), cause)
    variables = _variables(block, header, lines, guesses)
    read_errors(variables, lines, guesses)
    settle_missing(variables, block.grid.quotes_texts, guesses)
    numeric = np.array([v.position for v in variables if v.is_numeric], dtype=np.intp)
    decimal = choose_decimal(block.grid, lines, numeric, guesses)
    given = {v: guesses.given_role(v.position, v.name) for v in variables}
    read_ticks([v for v in variables if given[v] in (None, "question", "supplementary")], guesses)
    for variable in variables:
        if not given[variable]:
            pool_write_ins(variable, decimal, guesses)
    survey = Survey(variables, block.grid, decimal, guesses)
    _check_analysable(survey, lines, guesses)

    columns = {v.name: _typed(v, survey, lines, guesses) for v in variables}
    active = [variable.name for variable in survey.active]
    for variable in survey.having("question") if guesses.given.get("split_answers") else ():
        if survey.holds[variable] == "several":
            active += _add_yes_no_columns(variable, columns)
    frame = pd.DataFrame(columns, copy=False)
    enforce(guesses.limits, "max_categories", sum(len(frame[n].cat.categories) for n in active))
    _tell_spellings(frame, active, guesses)
    return Reading(
        kind="cases",
        frame=frame,
        active=frame[active],
        notices=guesses.questions_first(),
        options=guesses.in_effect(),
        identifier=survey.identifier.name if survey.identifier else None,
        weight=survey.weight.name if survey.weight else None,
        roles=guesses.role_table(),
        supplementary_columns=[variable.name for variable in survey.having("supplementary")],
    )


def _typed(variable: Variable, survey: Survey, lines: Positions, guesses: Guesses) -> object:
    """A column as categories, numbers or text."""
    role, content = survey.roles[variable], survey.holds[variable]
    if variable in survey.active:
        return variable.as_categories(survey.decimal)
    if content == "platform":
        content = variable.content(survey.decimal)
    if role == "weight" or (content == "number" and role != "id"):
        return _as_numbers(variable, lines, survey.decimal, guesses)
    if role == "supplementary" or (content == "question" and role != "id"):
        return variable.as_categories(survey.decimal)
    return variable.as_text()


def _count_header_rows(block: Block, guesses: Guesses) -> int:
    grid, lines, columns = block.grid, block.lines, block.columns[:100]
    if grid.has_names:
        return 1
    if _starts_with_respondent(block):
        guesses.tell(
            f"Line {lines[0] + 1} looks like a respondent, so the columns were named by letter.",
            offer("Use it as the header", header_rows=1),
            ask=True,
            cells=((lines[0], column) for column in columns),
        )
        return 0
    rest = lines[4:300]
    samples = [[text for text in grid.texts(rest, column) if text] for column in columns]
    # A closed question has few different answers.
    is_closed = np.array([0 < len(set(texts)) <= len(texts) / 3 for texts in samples])
    forms = grid.forms[np.ix_(rest, columns)]
    numeric = (forms >= Form.PLAIN).any(axis=0) & ~(forms == Form.TEXT).any(axis=0)
    is_tick = np.array([len(set(texts)) == 1 and len(texts) < len(rest) for texts in samples])
    is_named = grid.forms[lines[0], columns] > 0
    spanned = ~is_named & np.logical_or.accumulate(is_named)
    count, sure = 1, True
    # A further header line has none of the answers that the respondents give.
    for line in lines[1:4] if len(rest) else ():
        cells = grid.texts(line, columns)
        has_numbers = (grid.forms[line, columns] >= Form.PLAIN).any()
        is_text = grid.forms[line, columns] == Form.TEXT
        # Under a question that spans columns, it names the items. An option to tick is named by
        # the one answer in its column.
        has_items = count == 1 and spanned.any() and is_text[spanned].all() and not has_numbers
        answers = np.array([cell in texts for cell, texts in zip(cells, samples, strict=True)])
        if (answers & ~is_tick if has_items else answers).any():
            break
        names = grid.texts(lines[0], columns)
        repeats_name = any(cell and cell == name for cell, name in zip(cells, names, strict=True))
        # A line of units has them, or a dash, over the numbers, and nothing over the answers.
        is_units = not grid.forms[line, columns[~numeric]].any() and (is_closed & ~numeric).any()
        certain = repeats_name or ((is_text[numeric].any() or is_units) and not has_numbers)
        certain |= has_items and not grid.forms[line, columns[0]] and len(samples[0]) == len(rest)
        if not certain and not (has_items and answers.any()) and (is_text & is_closed).sum() < 2:
            break
        count, sure = count + 1, sure and bool(certain)
    if count > 1:
        extra = lines[1:count]
        kept = sorted({*guesses.kept("row"), *extra.tolist()})  # not dropped as repeated headers
        one, many = "is an extra header line", "are extra header lines"
        guesses.tell(
            f"{numbered(extra.tolist())} {agree(len(extra), one, many)}, not answers.",
            offer("Read as answers", header_rows=1, keep_rows=kept),
            ask=not sure,
            cells=((line, column) for line in extra for column in columns),
        )
    return count


def _starts_with_respondent(block: Block) -> bool:
    """Whether the first line's texts come again as answers, and not as "jog" does in "no jog"."""
    grid, (first, *rest) = block.grid, block.lines[:300]
    share = share_repeated(grid, first, block.lines[4:] if len(rest) > 11 else block.lines)
    if share <= 0.5:
        return False
    columns, lines = np.flatnonzero(grid.forms[first])[:50], np.array(rest)
    names = [name.casefold() for name in grid.texts(first, columns)]
    answers = (grid.texts(lines[grid.forms[lines, j] == Form.TEXT], j) for j in columns)
    stems = sum(
        bool(texts) and all(name in text.casefold() for text in texts)
        for name, texts in zip(names, answers, strict=True)
    )
    return share - stems / len(names) > 0.25 or len(set(names)) < len(names)


def _only_respondents(
    block: Block, header: Positions, lines: Positions, guesses: Guesses
) -> Positions:
    """Drop the lines that the user excludes, totals, and headers that come again."""
    grid = block.grid
    strays = lines[:0]
    if len(header) and len(block.columns) > 1:
        first = grid.forms[:, block.columns[0]]
        strays = lines[first[as_slice(lines)] == first[header[0]]]
        names = {j: grid.text(header[0], j) for j in block.columns[:100]}
        for column, name in names.items():
            strays = strays[grid.matches(strays, column, name)] if len(strays) else strays
        # If every name is also an answer, such a line is someone who gave them all.
        if len(strays) and all(grid.matches(lines, *n).sum() > len(strays) for n in names.items()):
            strays = strays[:0]
    totals = [
        int(line)
        for line, text in zip(lines[-3:], grid.texts(lines[-3:], block.columns[0]), strict=True)
        if (role_words.TOTAL.search(text) or role_words.STATISTIC.search(text))
        and grid.matches(lines, block.columns[0], text).sum() == 1
    ]
    strays = np.union1d(strays, lines[np.isin(lines, [*totals, *guesses.dropped("row")])])
    strays = strays[~np.isin(strays, guesses.kept("row"))]
    if not len(strays):
        return lines
    guesses.tell(
        f"{numbered(strays.tolist())} "
        f"{agree(len(strays), 'was', 'were')} left out as not being answers.",
        guesses.decide("row", strays, keep=False),
        cells=((line, block.columns[0]) for line in strays),
    )
    return lines[~np.isin(lines, strays)]


def _variables(
    block: Block, header: Positions, lines: Positions, guesses: Guesses
) -> list[Variable]:
    grid = block.grid
    columns = block.columns[~np.isin(block.columns, guesses.dropped("column"))]
    names = grid.texts(header[0], columns) if len(header) else [""] * len(columns)
    if len(header) > 1 and "" in names:
        # One question over several columns, with its items on the second line.
        following = [*names[1:], "end"]
        spans = [not name or not after for name, after in zip(names, following, strict=True)]
        parts = zip(fill_down_texts(names), grid.texts(header[1], columns), spans, strict=True)
        names = [" / ".join(filter(None, [a, b])) if spanned else a for a, b, spanned in parts]
    names = [name or f"Column {column_letters(j)}" for name, j in zip(names, columns, strict=True)]
    for name, column in zip(names, columns.tolist(), strict=True):
        enforce_label(guesses.limits, name, ((line, column) for line in header.tolist()))
    unique = make_unique(names)
    if renamed := [new for new, old in zip(unique, names, strict=True) if new != old]:
        guesses.tell(
            f"{named('column', renamed)} got a number, because the name was already in use."
        )
    positions = columns.tolist()
    for column in np.setdiff1d(block.columns, columns).tolist():
        name = grid.text(header[0], column) if len(header) else ""
        guesses.assign(column, name, "ignored", "You left it out.")
    dropped = {column: name for column, (name, _, _) in guesses.roles.items()}
    guesses.given_roles(dropped | dict(zip(positions, unique, strict=True)))  # refuses others
    variables = []
    factorize = partial(grid.factorize, as_slice(lines))
    factors = parallel_map(factorize, positions, len(lines) * len(columns))
    for name, column, (codes, words, _) in zip(unique, positions, factors, strict=True):
        missing = words.forms == Form.BLANK
        variables.append(Variable(name, column, codes, words, grid.orders.get(column), missing))
    return variables


def _as_numbers(variable: Variable, lines: Positions, decimal: str, guesses: Guesses) -> object:
    values = variable.per_word(decimal)
    unread = np.isnan(values) & ~variable.missing
    if unread.any():
        faulty = lines[unread[variable.codes]]
        example = variable.words.text[int(unread.argmax())].as_py()
        guesses.tell(
            f"Column {quote(variable.name)} holds numbers; {len(faulty):,} "
            f"{agree(len(faulty), 'cell', 'cells')} of text, such as {quote(example)}, "
            f"{agree(len(faulty), 'was', 'were')} read as missing.",
            cells=((line, variable.position) for line in faulty),
        )
    return values[variable.codes]


def _add_yes_no_columns(variable: Variable, columns: dict[str, object]) -> list[str]:
    """Add a yes/no column for each option of a question, and return their names."""
    wanted = [f"{variable.name}: {option}" for option in variable.options]
    names = make_unique([*columns, *wanted])[len(columns) :]
    for name, holds in zip(names, variable.options.values(), strict=True):
        codes = np.where(variable.missing, -1, holds)[variable.codes]
        columns[name] = pd.Categorical.from_codes(codes, pd.Index(["no", "yes"]))
    return names


def _tell_spellings(frame: pd.DataFrame, active: list[str], guesses: Guesses) -> None:
    """Point out answers such as "Yes" and "yes.", which stay separate categories."""
    pairs = [
        f"{pair} in {quote(name)}"
        for name in active
        for pair in spelt_alike(frame[name].cat.categories[:1000].tolist())
    ]
    if pairs:
        guesses.tell(f"Answers that differ only in spelling were kept apart: {listing(pairs)}.")


def _check_analysable(survey: Survey, lines: Positions, guesses: Guesses) -> None:
    usable = sum(content in ("question", "number", "several") for content in survey.holds.values())
    if usable < 2 and "kind" not in guesses.given:
        raise DataError(
            "The file holds no table of counts, and fewer than two columns of answers. Check the "
            "separator and the header rows."
        )
    enforce(guesses.limits, "max_categories", sum(v.distinct for v in survey.active))
    for variable in survey.active:
        longest = max(variable.answers(), key=len, default="")
        if len(longest) > guesses.limits.max_label_length:
            first = lines[variable.codes == variable.words.text.index(longest).as_py()][0]
            enforce_label(guesses.limits, longest, [(int(first), variable.position)])
