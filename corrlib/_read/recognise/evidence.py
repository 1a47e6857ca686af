"""What speaks for each shape of file. A piece of evidence has a name, points and a test."""

import re
from collections.abc import Callable

from ..base import role_words
from ..base.labels import fill_down_texts
from ..base.numbers import is_whole
from .presence import is_tick_column
from .samples import ColumnSample


class Wide:
    """What labels the lines of a table or a survey, and how many columns hold what.

    `words` are columns of repeated texts. Of the columns of `numbers`, `codes` look like answers:
    `scales`, 0 and 1, or 0 to the `top` that most share. `amounts` are the rest, if they prevail.
    """

    def __init__(self, columns: list[ColumnSample]) -> None:
        self.lines = len(columns[0].texts)
        self.labels = labels = _label_columns(columns)
        headings = [text for c in labels for text in (c.name, c.texts[0])]
        self.of_people = any(map(role_words.PERSON.search, headings))
        self.of_places = any(map(role_words.PLACE_OR_THING.search, headings)) and not self.of_people
        self.has_id = not self.of_places and any(c.is_identifier for c in labels)
        self.is_nameless = not any(c.name or not c.is_numeric for c in labels)
        self.has_names = any(map(_holds_names, labels)) and not (self.has_id or self.of_people)

        self.rest = rest = columns[len(labels) :]
        ticks = [c for c in rest if not c.is_numeric and is_tick_column(c.texts)]
        texts = [c for c in rest if not (c.is_numeric or is_tick_column(c.texts))]
        self.words = sum(c.repeats and not c.is_constant for c in texts)
        self.is_list = not self.words and len(labels) < 2 and any(c.is_numeric for c in rest)
        numeric = [c for c in rest if c.is_numeric and not role_words.WEIGHT.search(c.name)]
        self.numbers = len(numeric) + len(ticks)
        self.fractions = sum(not c.codes and not is_whole(c.numbers) for c in numeric)
        # The items of a scale end on the same code. Small counts end anywhere.
        tops = [max(c.codes) for c in numeric if c.codes]
        top = max(set(tops), key=tops.count, default=1)
        if tops.count(top) < 0.7 * len(numeric):
            top = max(tops, default=1) if self.of_people else 1
        from_zero = [c for c in numeric if min(c.codes, default=1) == 0 and is_whole(c.numbers)]
        binary = len(ticks) + sum(c.codes in ({0}, {1}, {0, 1}) for c in numeric)
        self.long_codes = sum(_has_long_codes(c) for c in numeric)
        self.scales = self.long_codes + sum(_is_scale(c, top) for c in numeric)
        codes = binary + self.scales + sum(1 < max(c.codes) <= top for c in from_zero)
        self.top, self.codes = top, codes
        self.are_codes = codes >= 0.7 * self.numbers > 0
        self.start_at_zero = self.are_codes and self.scales < codes / 2
        filled = sum(int((c.numbers != 0).sum()) for c in numeric)
        filled += sum(self.lines - c.texts.count("") for c in ticks)
        self.is_sparse = filled < 0.35 * self.lines * self.numbers
        self.is_sparse &= self.words < 3 or self.has_names or self.of_places
        # Among rare counts, many columns happen to have only 0 and 1.
        answers = codes if (self.words or self.scales) and not self.is_sparse else self.scales
        is_most = self.numbers - codes > max(self.words, answers)
        self.amounts = self.numbers - codes if is_most and not self.are_codes else 0


def _holds_names(column: ColumnSample) -> bool:
    """Whether its texts name the lines, as "Oak" and "Isle 1" do, and "V01" and dates do not."""
    is_numbered = re.match(r".?.?\d+$" if column.name else r".?.?0\d+$", column.texts[0])
    return not (column.is_numeric or is_numbered or role_words.DATE.match(column.texts[0]))


def _is_scale(column: ColumnSample, top: float) -> bool:
    codes = column.codes
    if not 1 < len(codes) < len(column.numbers):
        return False
    if not is_whole(column.numbers):  # half points, unless 0.5 stands for a trace among zeros
        return bool((column.numbers > 0).sum() > 0.75 * len(column.texts))
    has_no_floor = 0 not in codes or min(codes) < 0  # counts start at zero
    return has_no_floor and (len(codes) <= 7 or max(codes) <= top)


def _has_long_codes(column: ColumnSample) -> bool:
    """Whether a few large numbers come again and again, as genotypes do and counts never."""
    numbers = column.numbers[column.numbers != 0]
    return 1 < column.distinct <= len(numbers) / 3 and numbers.min() > 100 and is_whole(numbers)


def _label_columns(columns: list[ColumnSample]) -> list[ColumnSample]:
    """The leading columns that together name each line."""
    first, size = columns[0], len(columns[0].texts)
    if first.is_numeric:
        is_varied = not first.repeats and not first.codes
        if any(_holds_names(c) and not c.repeats for c in columns[1:2]):
            return columns[:2]  # a line number or a group, and then names
        return [first] if first.is_serial or first.is_identifier or is_varied else []
    for count in range(1, min(4, len(columns))):
        leading = columns[:count]
        if leading[-1].is_numeric:
            break
        outer = (fill_down_texts(column.texts) for column in leading[:-1])
        distinct = len(set(zip(*outer, leading[-1].texts, strict=True)))
        if distinct > (0.7 if count == 1 else 0.95) * size:
            return leading
    return []


#: Points above zero speak for respondents, and points below zero for a table.
FOR_RESPONDENTS: dict[str, tuple[int, Callable[[Wide], bool]]] = {
    "too few columns of numbers for a table": (20, lambda w: w.numbers < 2 and not w.is_list),
    "labels and one column of numbers": (-20, lambda w: w.numbers < 2 and w.is_list),
    "many columns of answers in words": (5, lambda w: w.words >= max(2, w.numbers / 2)),
    "answers in words beside codes": (4, lambda w: w.words >= 2 and w.codes > 0.6 * w.numbers),
    "short scales": (4, lambda w: w.are_codes and not w.start_at_zero),
    "scales from zero": (2, lambda w: w.start_at_zero and w.top > 1 and w.numbers > 4),
    "long codes": (3, lambda w: w.long_codes > w.numbers / 2),
    "an ID": (3, lambda w: w.has_id or w.of_people),
    "people, and answers": (2, lambda w: w.of_people and (w.are_codes or w.words > 0)),
    "a header is a question": (3, lambda w: any(c.name.endswith(("?", "？")) for c in w.rest)),
    "measurements of nameless cases": (
        3,
        lambda w: (
            (w.lines >= 20 and not w.has_names and not w.are_codes)
            and w.fractions + w.scales >= w.numbers / 3
            and (w.words > 0 or w.fractions < w.numbers)
        ),
    ),
    "hundreds of IDs, with measurements and codes": (
        4,
        lambda w: w.has_id and w.lines >= max(300, 6 * w.numbers) and w.fractions * w.scales > 0,
    ),
    "answers without labels": (2, lambda w: not w.labels and (w.are_codes or w.words >= 2)),
    "far more nameless lines than columns of codes": (
        2,
        lambda w: w.start_at_zero and w.is_nameless and w.lines >= max(30, 4 * w.numbers),
    ),
    "zeros, and no answers in words": (-1, lambda w: w.start_at_zero and not w.words),
    "mostly zeros": (-2, lambda w: w.is_sparse and not (w.has_id or w.of_people)),
    "mostly zeros in many columns": (-2, lambda w: w.is_sparse and w.numbers >= 15),
    "the lines have names": (-2, lambda w: w.has_names),
    "few lines": (-2, lambda w: w.lines < (30 if w.has_names else 20) and not w.has_id),
    "under 10 lines": (-3, lambda w: w.lines < 10 and not w.has_id),
    "places or things, and no scales": (-4, lambda w: w.of_places and w.scales < 0.7 * w.numbers),
    "amounts": (-4, lambda w: w.amounts > 0),
    "many amounts": (-2, lambda w: w.amounts > 4 + 2 * w.words + w.scales),
}


class Long:
    """The two keys and the count that a file would have in long form."""

    def __init__(self, found: list[ColumnSample], columns: list[ColumnSample]) -> None:
        self.first, self.second, self.count = first, second, count = found
        self.lines = lines = len(count.texts)
        self.pairs = len(set(zip(fill_down_texts(first.texts), second.texts, strict=True)))
        # Among respondents, this many lines would soon bring a pair twice.
        cells = first.distinct * second.distinct
        self.is_listed = self.pairs == lines and (lines == cells or lines**2 >= 6 * cells)
        self.in_words = not first.is_numeric and not second.is_numeric
        used = {c.position for c in found}
        unused = [c for c in columns if c.is_numeric and not (c.is_constant or c.position in used)]
        self.leaves_numbers = len(unused) > 2
        self.is_named = [bool(role_words.COUNT.search(c.name)) for c in found] == [0, 0, 1]
        self.is_index = count.is_serial and (lines >= 10 or count.position < first.position)
        # A sorted file can show each value of one key only once in a sample.
        fewest, most = sorted([first.distinct, second.distinct])
        is_sorted = lines > 1000 and fewest <= 3 and not second.is_numeric
        self.is_crossed = (most < lines or is_sorted) and (first.repeats or second.repeats)
        self.keys_repeat = first.repeats and (second.repeats or lines > 1000)


#: Points above zero speak for long form, and points below zero against it.
FOR_LONG_FORM: dict[str, tuple[int, Callable[[Long], bool]]] = {
    "the count is called one": (9, lambda f: f.is_named and not f.leaves_numbers),
    "keys in words": (3, lambda f: f.in_words),
    "each pair comes once": (2, lambda f: f.pairs == f.lines and (f.in_words or f.keys_repeat)),
    "each pair comes once, beyond chance": (2, lambda f: f.is_listed and not f.leaves_numbers),
    "a key in numbers": (-1, lambda f: not f.in_words),
    "pairs repeat": (-3, lambda f: f.pairs < 0.75 * f.lines),
    "pairs repeat, and the count is not last": (
        -1,
        lambda f: f.pairs < 0.75 * f.lines and f.count.position < f.second.position,
    ),
    "it may be a scale": (
        -3,
        lambda f: f.in_words and 1 < len(f.count.codes) <= 7 and not f.is_listed,
    ),
    "other columns of numbers": (-3, lambda f: f.leaves_numbers),
    "the count is called a weight": (
        -9,
        lambda f: f.pairs < f.lines and bool(role_words.WEIGHT.search(f.count.name)),
    ),
    "the keys are not crossed": (-20, lambda f: not f.is_crossed),
    "the first key is an ID": (-20, lambda f: f.first.is_identifier or f.first.is_serial),
    "the count is an ID": (-20, lambda f: f.count.is_identifier or (f.is_index and not f.is_named)),
}
