"""The signs that set a column apart from the counts. Rows are judged as columns, turned over."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from math import exp, factorial, log2

import numpy as np

from ..base import role_words as words
from ..base.numbers import Flags, Floats, is_whole
from .columns import NUMBERED, WHOLES, Columns

_LETTER = re.compile(r"[(\[][a-z][)\]]$")
_PAIRS = {("x", "y"), ("y", "x"), ("lat", "long"), ("long", "lat"), ("east", "north")}


@dataclass(frozen=True)
class Sign:
    """A test of every column, and what it says of one that passes."""

    test: Callable[[Columns], Flags]
    finding: str


def _sign(finding: str) -> Callable[[Callable[[Columns], Flags]], Sign]:
    return lambda test: Sign(test, finding)


def _if_few(found: Flags) -> Flags:
    """What most columns have sets none apart."""
    return found & bool(found.sum() <= len(found) / 2)


def _name_sign(hint: re.Pattern[str], what: str) -> Sign:
    return Sign(lambda columns: _if_few(columns.named(hint)), f"is named like {what}")


def _value_sign(finding: str) -> Callable[[Callable[[Floats, Floats], object]], Sign]:
    return lambda test: Sign(lambda columns: _if_few(columns.near_edges(test)), finding)


def _support(finding: str) -> Callable[[Callable[[Floats, Floats], object]], Sign]:
    """A sign that counts may show too, and that only bears out a name."""
    return lambda test: Sign(lambda columns: columns.near_edges(test), finding)


group_name = _name_sign(words.GROUP, "a group")
year_name = _name_sign(words.YEAR, "a year")
code_name = _name_sign(words.CODE, "a code")
id_name = _name_sign(words.IDENTIFIER, "an ID")


@_sign("is named like a measurement")
def measure_name(columns: Columns) -> Flags:
    """Where nearly all are, the table is one of measurements."""
    return columns.named(words.MEASURE) & bool(columns.is_named_apart.mean() <= 0.7)


@_sign("is named like a measurement")
def vague_name(columns: Columns) -> Flags:
    """Such as "Depth", which may be a category too. "Age 18-24" and "Area 2" are."""
    return _if_few(columns.named(words.MAYBE_MEASURE)) & ~columns.named(NUMBERED)


@_sign("is named like a measurement, but stands among the counts")
def inner_name(columns: Columns) -> Flags:
    """In lower case, "temperature" is more likely a word that was counted."""
    is_word = np.array([name.islower() for name in columns.names])
    return np.asarray(measure_name.test(columns) & ~is_word)


@_sign("has a unit in its name")
def unit_name(columns: Columns) -> Flags:
    """Beside a name with "(f)", "(m)" means male, not metres."""
    has_unit, has_letter = columns.named(words.UNIT), columns.named(_LETTER)
    return _if_few(has_unit & ~has_letter if (has_letter & ~has_unit).any() else has_unit)


@_sign("is one of a pair of coordinates")
def coordinate_name(columns: Columns) -> Flags:
    """Among names that are mostly letters, x and y are two more."""
    pairs = [pair in _PAIRS for pair in pairwise(name.lower() for name in columns.names)]
    is_in_pair = np.array([*pairs, False]) | np.array([False, *pairs])
    others = np.array(columns.names)[~is_in_pair & ~columns.is_total]
    has_words = sum(len(name) > 1 for name in others) > max(1, len(others) / 2)
    return np.asarray(is_in_pair & (has_words and len(pairs) > 3))


@_sign("is a statistic that stands beside each count")
def companion_name(columns: Columns) -> Flags:
    """With few names to each group, "SE" is a standard error, not south-east."""
    uses = Counter(columns.names)
    is_repeated = np.array([uses[name] > 1 for name in columns.names])
    is_paired = is_repeated & (1 < len(uses) <= 4)
    return np.asarray(is_paired & (columns.named(words.COMPANION) | unit_name.test(columns)))


@_sign("looks like a statistic, not a count")
def statistic_name(columns: Columns) -> Flags:
    """Such as a mean, first or among the last."""
    found = _if_few(columns.named(words.STATISTIC))
    found[1:-3] = False
    return found


@_sign("looks like a base, not a category")
def base(columns: Columns) -> Flags:
    """It must be able to hold each of the others. Among letters or winds, N is one more."""
    found = _if_few(columns.named(words.BASE))
    if sum(len(name) <= 2 and name.isupper() for name in columns.names) > 2:
        found &= np.array(columns.names) != "N"
    rest = columns.cells[~found & ~columns.is_total].max(axis=0, initial=0)
    return np.asarray(found & (columns.cells >= rest).all(axis=1))


@_sign("is the only one above 1, as a base among proportions is")
def alone_above_one(columns: Columns) -> Flags:
    """It holds whole numbers, and at least two others do not."""
    found = (columns.cells > 1).any(axis=1)
    is_clear = found.sum() == 1 and np.count_nonzero(columns.fractions) >= 2
    return np.asarray(found & (columns.fractions == 0) & is_clear)


@_sign("is a net of other answers")
def net(columns: Columns) -> Flags:
    """Among counts, a net holds at least two others. It may be a fisher's."""
    found, cells = columns.named(words.NET), columns.cells
    for j in () if columns.is_percent else np.flatnonzero(found)[:50]:
        is_large = cells[j].sum() > np.median(cells.sum(axis=1))
        found[j] = is_large and (cells <= cells[j]).all(axis=1).sum() > 2
    return found


@_sign("holds shares, not counts")
def shares(columns: Columns) -> Flags:
    """Fractions that add up to a whole, beside whole numbers that do not."""
    is_share = np.isclose(columns.cells.sum(axis=1)[:, None], WHOLES, rtol=0.005).any(axis=1)
    is_share &= ~columns.named(words.MEASURE)  # fifteen values of pH add up to about 100
    is_share &= ~columns.is_named_apart
    is_fractional = columns.fractions > 0
    return np.asarray(_if_few(is_fractional) & is_share & (not (is_share & ~is_fractional).any()))


@_sign("holds the percentages of all the others together")
def margin(columns: Columns) -> Flags:
    """The margin of a table of percentages is not their sum, but lies among them."""
    is_named, cells = columns.named(words.TOTAL), columns.cells
    plain = cells[~is_named]
    if not (columns.is_percent or columns.are_profiles) or len(plain) < 2:
        return np.zeros_like(is_named)
    is_between = (plain.min(axis=0) <= cells) & (cells <= plain.max(axis=0))
    return np.asarray(is_named & is_between.all(axis=1))


@_sign("is close to the average of the others, as a total of percentages is")
def central(columns: Columns) -> Flags:
    """The first or the last profile, if it is much nearer to the mean than any other."""
    found, cells = np.zeros(len(columns.names), dtype=bool), columns.cells
    if columns.are_profiles and not columns.is_total.any() and min(cells.shape) > 2:
        distances = np.linalg.norm(cells - cells.mean(axis=0), axis=1)
        found[[0, -1]] = (distances[[0, -1]] < np.sort(distances)[1] / 4) & (len(cells) > 4)
    return found


def _is_middle(column: Floats, others: Floats) -> bool:
    return any(abs(column - middle(others, axis=0)).max() <= 0.5 for middle in (np.mean, np.median))


@_sign("is the average of the others")
def average(columns: Columns) -> Flags:
    """Last columns that are the mean or the median of those before, to the nearest whole number."""
    found, cells = np.zeros(len(columns.names), dtype=bool), columns.cells
    sums = cells[~columns.is_total].sum(axis=1)
    if cells.shape[1] < 3 or np.allclose(sums, sums[:1], rtol=0.02):
        return found
    for j in range(len(cells))[-3:]:
        before = cells[:j][(~columns.is_total & ~found)[:j]]
        if len(before) >= 3 and _is_middle(cells[j, :3], before[:, :3]):  # a quick test first
            scatter = np.median(abs(before - np.median(before, axis=0)), axis=0)
            bits = np.log2(1 + 2 * scatter).sum()  # against chance; none where most are zero
            found[j] = bits >= 12 and _is_middle(cells[j], before)
    return found


@_sign("holds fractions where the counts are whole")
def fractions(columns: Columns) -> Flags:
    """If many columns have fractions, each must be clearly whole or clearly fractional."""
    share, length = columns.fractions, columns.cells.shape[1]
    found = (share > 0.4) & (np.count_nonzero(columns.cells, axis=1) > max(2, length / 2))
    if np.count_nonzero(share) <= len(share) / 4:
        return np.asarray(found)
    is_count = (share == 0) & (np.ptp(columns.cells, axis=1) > 0)
    is_count &= ~(columns.is_total | columns.is_named_apart | columns.named(words.BASE))
    is_sharp = length > 3 and np.array_equal(share > 0, found)
    return np.asarray(found & (is_sharp and is_count.sum() >= max(2, len(share) / 4)))


@_sign("holds negative numbers")
def negatives(columns: Columns) -> Flags:
    """One or two among many are a mistake, to be refused."""
    count = (columns.cells < 0).sum(axis=1)
    return np.asarray(_if_few(count > 0) & (count >= max(2, 0.15 * columns.cells.shape[1])))


@_sign("has no value in the row of totals")
def unsummed(columns: Columns) -> Flags:
    """Nobody adds up altitudes."""
    return np.isin(np.arange(len(columns.names)), columns.unsummed)


@_sign("is cut off from the counts by a column of text")
def enclosed(columns: Columns) -> Flags:
    """Counts stand together."""
    return np.isin(np.arange(len(columns.names)), columns.enclosed)


@_sign("comes first and is named like a measurement")
def leading_name(columns: Columns) -> Flags:
    """Further on, "Depth" or "Slope" is as likely to be a category."""
    return np.asarray(vague_name.test(columns) & (np.arange(len(columns.names)) == 0))


@_sign("has hardly a zero where the counts have many")
def no_zeros(columns: Columns) -> Flags:
    """So has a common species: this only bears out another sign."""
    zeros = (columns.values == 0).mean(axis=1)
    return np.asarray((zeros <= 0.05) & (np.median(zeros) >= 0.2))


@_value_sign("holds the same number throughout")
def constant(column: Floats, others: Floats) -> object:
    """A 1 everywhere is a common species."""
    is_telling = len(column) >= (6 if column[0] >= 10 else 8)
    is_apart = column[0] > 1 and others.max() > 9 and np.ptp(others, axis=1).any()
    return not np.ptp(column) and is_telling and is_apart


@_value_sign("says in every row how many others there are")
def width(column: Floats, others: Floats) -> object:
    """As in a file of mothur."""
    return len(others) >= 10 and (column == len(others)).all()


@_support("holds numbers that could be years")
def year_range(column: Floats, _: Floats) -> object:
    """Whole numbers from 1000 to 2100."""
    return column.min() >= 1000 and column.max() <= 2100 and is_whole(column)


@_support("is above all the counts")
def above_all(column: Floats, others: Floats) -> object:
    """Its least number is above their largest."""
    return column.min() > others.max()


@_value_sign("stays in a narrow range far from zero, as a measurement does")
def narrow(column: Floats, others: Floats) -> object:
    """Counts rise and fall with the size of the row, unless all rows were cut to one size."""
    rest = others.sum(axis=0)
    is_steady = len(column) >= 8 and column.min() >= 200 and np.ptp(column) < 0.2 * column.min()
    return is_steady and rest.max() > 3 * rest.min() and np.ptp(column + rest) > np.ptp(column)


@_value_sign("holds years")
def years(column: Floats, others: Floats) -> object:
    """Recent years, where no other column stays so close to them."""
    is_recent = column.min() >= 1800 and column.max() <= 2040 and is_whole(column)
    is_alike = ((others > 1400) & (others < 2600)).all(axis=1).any()
    return is_recent and len(column) >= 4 and not is_alike and np.ptp(column) <= 15 * len(column)


@_support("has another whole number in every row")
def distinct(column: Floats, _: Floats) -> object:
    """As a code has."""
    return len(np.unique(column)) == len(column) and is_whole(column)


@_support("rises throughout, or has numbers of one length")
def regular(column: Floats, _: Floats) -> object:
    """As IDs do."""
    return (np.diff(column) > 0).all() or (
        column.min() >= 100 and not np.ptp(np.log10(column) // 1)
    )


@_value_sign("runs in equal steps")
def equal_steps(column: Floats, others: Floats) -> object:
    """As serial numbers and distances along a line do, unless the table is made up that way."""
    steps = np.diff(column)
    is_even = len(column) >= 6 and steps[0] > 0 and (steps == steps[0]).all()
    return is_even and len(others) >= 3 and np.ptp(np.diff(others), axis=1).all()


@_value_sign("holds each number from 1 up once, as a rank does")
def ranks(column: Floats, others: Floats) -> object:
    """Small counts can do that by chance, in a short column."""
    size = len(column)
    is_telling = size >= 8 or (size >= 4 and np.median(others) > 2 * size)
    is_alone = others.max() > size
    return is_telling and is_alone and np.array_equal(np.sort(column), np.arange(1, size + 1))


@_support("repeats a few codes")
def few_codes(column: Floats, others: Floats) -> object:
    """In a table of presence and absence, every column does."""
    is_few = 2 <= len(np.unique(column)) <= max(2, 0.6 * len(column))
    return is_few and is_whole(column) and max(column.max(), others.max()) > 1


def _code_bits(column: Floats, others: Floats) -> float:
    """How unlikely it is, in bits, that counts are all of 1 to k and never anything else."""
    levels, uses = np.unique(column, return_counts=True)
    count, mean = len(levels), column.mean()
    are_codes = 2 <= count <= 12 and uses.min() >= 2 and (levels == np.arange(1, count + 1)).all()
    if not are_codes or np.median(others.max(axis=1)) < 2 * count:
        return 0
    chance = sum(exp(-mean) * mean**k / factorial(k) for k in range(1, count + 1))
    is_ordered = (np.diff(column) >= 0).all() or (column == np.resize(levels, len(column))).all()
    return float(len(column) * (is_ordered * log2(count) - log2(chance)))


_GROUPS = "numbers groups from 1 up, as a block or a treatment does"
sure_groups = _value_sign(_GROUPS)(lambda column, others: _code_bits(column, others) >= 15)
likely_groups = _value_sign(_GROUPS)(lambda column, others: _code_bits(column, others) >= 8)


@_value_sign("says how many of the others are not zero")
def richness(column: Floats, others: Floats) -> object:
    """The number of species."""
    return len(column) >= 5 and np.ptp(column) and (column == (others > 0).sum(axis=0)).all()


@_value_sign("is a sum of multiples of the others, as a score is")
def score(column: Floats, others: Floats) -> object:
    """As points are of wins and draws."""
    if len(others) > 12 or len(column) < len(others) + 2 or np.median(column) < 10:
        return False
    solution, _, rank, _ = np.linalg.lstsq(others.T, column)
    factors = solution.round()
    is_weighted = factors.min() >= 0 and factors.max() > 1 and np.count_nonzero(factors) > 1
    return is_weighted and rank == len(others) and np.array_equal(factors @ others, column)


@_value_sign("is over a hundred times all the others together, as a base or a measurement is")
def far_larger(column: Floats, others: Floats) -> object:
    """A dominant species seldom is, and not in every row."""
    rest = others.sum(axis=0)
    return len(others) >= 3 and (column > 10 * rest).all() and column.sum() > 100 * rest.sum() > 0


@_sign("is far above the counts in every row, as a year or a measurement is")
def out_of_scale(columns: Columns) -> Flags:
    """A dominant category may be too, but it rises and falls with the rest of its row."""
    cells = columns.cells
    usual = np.quantile(cells.max(axis=1), 0.6, method="lower")
    found = (cells.min(axis=1) > 5 * usual) & (cells.shape[1] >= 8) & (len(cells) >= 5)
    rest = cells[~found & ~columns.is_total].sum(axis=0)
    for j in np.flatnonzero(found) if np.ptp(rest) else ():
        found[j] = not np.ptp(cells[j]) or np.corrcoef(cells[j], rest)[0, 1] < 0.5
    # One that could be a subtotal of some of the others is left to the search for those.
    return np.asarray(found & (cells > rest).any(axis=1))


@_sign("is named like a measurement, as its neighbour is")
def vague_pair(columns: Columns) -> Flags:
    """Such as "slope" beside "aspect"."""
    vague = vague_name.test(columns)
    return np.asarray(vague & (np.append(vague[1:], False) | np.append(False, vague[:-1])))
