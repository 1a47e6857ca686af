"""Find the rows of a matrix that are sums of other rows. Pure arithmetic; no file, no messages."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import comb

import numpy as np
from scipy import sparse

from ...._core.caching import cached_property
from ...base.arrays import Positions
from ...base.numbers import Flags, Floats, is_whole
from .subset_sums import closest_subset

Matrix = Floats | sparse.csr_array | sparse.csc_array

SMALL = 300  # up to this many rows, near misses and far-off runs are looked for too
_MOST_CHECKS = 5000
_MOST_PARTS_TRIED = 500  # over all rows; each costs a step of the beam search


@dataclass(frozen=True)
class Match:
    """A row that equals, or nearly equals, the sum of its parts.

    Attributes
    ----------
    wrong
        The columns in which it is off by more than rounding.
    evidence
        In bits, how unlikely the agreement is by chance, allowing for the number of ways tried.
    """

    row: int
    parts: Positions
    is_grand: bool
    stated: Floats
    summed: Floats
    wrong: Positions
    is_exact: bool
    evidence: float


class SumFinder:
    """Compares rows by one random projection first, and cell by cell only if that agrees."""

    def __init__(self, matrix: Matrix, columns: Flags, blank: Flags | None = None) -> None:
        self._matrix, self._blank = matrix, blank
        self._columns = np.flatnonzero(columns)
        weights = np.random.default_rng(0).uniform(1, 2, len(columns)) * columns
        self.sizes: Floats = matrix @ weights
        self._spots: Floats | None = None
        if isinstance(matrix, np.ndarray) and len(self._columns) > 1000:
            self._spots = matrix[:, self._columns[:: len(self._columns) // 100]]
        cells = matrix if isinstance(matrix, np.ndarray) else matrix.data
        self.unit = _last_digit(cells[:200, :200] if cells.ndim == 2 else cells[:40_000])

    def add(self, rows: Positions | Sequence[int]) -> Floats:
        """The sum of some rows."""
        if len(rows) > 1000:
            chosen = np.zeros(self._matrix.shape[0])
            chosen[rows] = 1
            return np.asarray(chosen @ self._matrix)[self._columns]
        return np.asarray(self._by_rows[np.asarray(rows)].sum(axis=0))[self._columns]

    @cached_property
    def _by_rows(self) -> Floats | sparse.csr_array:
        """Taking a row from a sparse matrix that is stored by columns would read all of it."""
        return self._matrix if isinstance(self._matrix, np.ndarray) else self._matrix.tocsr()

    def is_proportional(self, rows: Positions) -> bool:
        """Whether all rows have one profile. Then any row can be a sum, as 3 is of 1 and 2."""
        first = self.add(rows[:1]) / self.sizes[rows[0]]
        return all(np.allclose(self.add([row]) / self.sizes[row], first, atol=0) for row in rows)

    def matches(self, rows: Positions, hinted: Flags, inner: Sequence[str]) -> Iterator[Match]:
        """Yield the likely sums among `rows`. `hinted` rows get a closer look.

        `inner` are the innermost labels of `rows`.
        """
        for count, (index, parts, ways) in enumerate(self._candidates(rows, hinted[rows], inner)):
            if count > _MOST_CHECKS:
                return
            if hinted[rows[index]] or self._passes_spot_check(rows[index], parts):
                yield self._compare(int(rows[index]), parts, len(parts) == len(rows) - 1, ways)

    def scattered(self, rows: Positions, hinted: Flags) -> Iterator[Match]:
        """Yield the rows that may be the sum of some others, wherever those stand."""
        count = len(rows)
        if not 3 < count <= SMALL:
            return
        for i, parts in (dict(self._any_parts(rows)) | dict(self._two_or_three(rows))).items():
            if 1 < len(parts) < count - 1:
                ways = comb(count - 1, len(parts)) * (1 if hinted[rows[i]] else count)
                yield self._compare(int(rows[i]), rows[parts], False, float(ways))

    def _any_parts(self, rows: Positions) -> Iterator[tuple[int, Positions]]:
        """Search for the parts of the largest rows, also where the numbers were rounded."""
        columns = self._columns[:: len(self._columns) // 100 + 1]
        cells = self._by_rows[rows[:, None], columns]
        cells = cells if isinstance(cells, np.ndarray) else cells.toarray()
        budget = _MOST_PARTS_TRIED
        for i in np.argsort(-self.sizes[rows]).tolist():
            smaller = np.flatnonzero((cells <= cells[i]).all(axis=1) & cells.any(axis=1))
            smaller = smaller[smaller != i]
            reach = cells[smaller].sum(axis=0) + self.unit * len(smaller)
            if 2 <= len(smaller) <= budget and (reach >= cells[i]).all():
                budget -= len(smaller)
                parts = smaller[closest_subset(cells[smaller], cells[i], self.unit)]
                if abs(cells[parts].sum(axis=0) - cells[i]).max() <= self.unit * len(parts):
                    yield i, parts

    def _two_or_three(self, rows: Positions) -> Iterator[tuple[int, Positions]]:
        """Try every pair and triple, for exact sums."""
        count, sizes = len(rows), self.sizes[rows]
        first, second = np.triu_indices(count, 1)
        order = np.argsort(sizes[first] + sizes[second])
        first, second = first[order], second[order]
        pairs = sizes[first] + sizes[second]
        # What a pair must add up to: a row less one other row or, on the diagonal, all of it.
        wanted = sizes[:, None] - sizes + np.diag(sizes)
        nearest = _nearest(pairs, wanted.ravel()).reshape(count, count)
        agrees = abs(pairs[nearest] - wanted) <= 1e-13 * sizes[:, None]
        third = np.arange(count)
        agrees &= (first[nearest] != third) & (second[nearest] != third)
        for i in np.flatnonzero(agrees.any(axis=1)).tolist():
            j = i if agrees[i, i] else int(agrees[i].argmax())
            yield i, np.array(sorted({first[nearest[i, j]], second[nearest[i, j]], j} - {i}))

    def _passes_spot_check(self, row: int, parts: Positions) -> bool:
        """In a wide table, try a few columns before all of them."""
        if self._spots is None:
            return True
        stated, summed = self._spots[row], self._spots[parts].sum(axis=0)
        used = (stated + summed) > 0
        if used.sum() < 20:
            return True
        error = abs(stated - summed)[used]
        rounding = self.unit * len(parts) / 2 + self.unit
        return bool(np.mean(error <= rounding) > 0.3 or (error <= 0.05 * stated[used]).all())

    def _candidates(
        self, rows: Positions, hinted: Flags, inner: Sequence[str]
    ) -> Iterator[tuple[int, Positions, float]]:
        """Yield a row's index, the rows it may sum, and the number of such guesses."""
        count, sizes = len(rows), self.sizes[rows]
        ends = np.concatenate([[0], np.cumsum(sizes)])
        # An empty corner halves the size of a total.
        for i in np.flatnonzero(sizes >= ends[-1] / 3.5).tolist():
            is_edge = i in (0, count - 1)
            if abs(ends[-1] - 2 * sizes[i]) <= (1.5 if is_edge or hinted[i] else 0.3) * sizes[i]:
                yield i, np.delete(rows, i), 2 if is_edge else count
        for step in -1, 1:
            for i, low, high in _runs_beside(sizes, ends, hinted, step):
                yield i, rows[low:high], 2 * count
        if count > SMALL:
            return
        starts, stops = np.triu_indices(count + 1, 2)
        runs = ends[stops] - ends[starts]
        order = np.argsort(runs)
        lows, highs = (np.searchsorted(runs[order], sizes + e * ends[-1]) for e in (-1e-13, 1e-13))
        for i in np.flatnonzero(highs > lows).tolist():
            same = order[lows[i] : highs[i]]
            for run in np.sort(same[(stops[same] < i) | (starts[same] > i + 1)])[:1]:
                yield i, rows[starts[run] : stops[run]], count**3 / 2
        # Under two levels of labels, "All / young" sums the other "young".
        namesakes: dict[str, list[int]] = defaultdict(list)
        for i, label in enumerate(inner):
            namesakes[label].append(i)
        for group in namesakes.values():
            if 2 < len(group) < count:
                largest = max(group, key=lambda i: sizes[i])
                yield largest, rows[[i for i in group if i != largest]], count

    def _compare(self, row: int, parts: Positions, is_grand: bool, ways: float) -> Match:
        stated, summed = self.add([row]), self.add(parts)
        error = abs(stated - summed)
        if self._blank is not None and (self._blank[row, self._columns] & (summed > 0)).sum() == 1:
            error[self._blank[row, self._columns]] = 0  # the corner is often left empty
        exact = error <= 1e-12 * stated
        rounding = self.unit * min((len(parts) + 1) / 2, 1.5 * np.sqrt(len(parts))) * (1 + 1e-9)
        right = exact | (error <= rounding)
        # A count of x scatters by about its root, so hitting it is worth half its bits.
        bits = 0.5 * np.log2(1 + 4 * stated / self.unit)
        if right.all():
            evidence = np.maximum(bits - np.log2(1 + 2 * error.max() / self.unit), 0).sum()
        else:
            evidence = bits[exact].sum() - np.log2(len(stated)) * np.count_nonzero(~exact)
            if self.unit < 1:
                evidence += np.maximum(bits[right & ~exact] - 2, 0).sum()
        return Match(
            row=row,
            parts=parts,
            is_grand=is_grand,
            stated=stated,
            summed=summed,
            wrong=np.flatnonzero(~right),
            is_exact=bool(exact.all() or (right.all() and self.unit < 1)),
            evidence=float(evidence - np.log2(ways)),
        )


def _runs_beside(
    sizes: Floats, ends: Floats, hinted: Flags, step: int
) -> Iterator[tuple[int, int, int]]:
    """Yield rows with the run just before (`step` -1) or just after whose sum comes close."""
    count, noise = len(sizes), 1e-13 * ends[-1]
    index = np.arange(count)
    if count > SMALL:  # most rows are neither their neighbour's copy nor as large as two
        excess = sizes - np.roll(sizes, -step)
        may_sum = (abs(excess) <= noise) | (excess >= np.roll(sizes, -2 * step) - noise)
        index = np.flatnonzero(may_sum | hinted)
    own, is_hinted = sizes[index], hinted[index]
    near = index + (step > 0)
    low, high = (_nearest(ends, ends[near] + step * own), near)[::-step]
    # A group of one has a copy for its subtotal, which no rounding can change.
    is_loose = is_hinted | ((count <= SMALL) & (high - low > 1))
    close = abs(ends[high] - ends[low] - own) <= np.where(is_loose, 0.3 * own, noise)
    found = np.flatnonzero(close & (high > low) & (high - low < count - 1))
    for i in found[np.argsort(-own[found])][: _MOST_CHECKS // 2]:
        yield int(index[i]), int(low[i]), int(high[i])


def tiling(matches: list[Match], rows: Positions) -> list[Match]:
    """Subtotals that, with their groups, cover all rows but perhaps a grand total at one end.

    Each could be chance in a table of small numbers, but not all: they share their evidence.
    """
    for step in (1, -1) if len(rows) <= SMALL else ():
        order = rows[::step]
        place = {int(row): index for index, row in enumerate(order)}
        groups = {
            place[match.parts[::step][0]]: match
            for match in matches
            if match.is_exact
            and len(match.parts) > 1
            and not match.is_grand
            and place[match.row] == place[match.parts[::step][0]] + len(match.parts)
        }
        for start in 0, 1:
            chain, end = [], start
            while end in groups:
                chain.append(groups[end])
                end += len(groups[end].parts) + 1
            if len(chain) > 1 and end - start >= len(rows) - 1:
                evidence = sum(match.evidence + np.log2(len(rows)) for match in chain) - 2
                return [replace(match, evidence=evidence) for match in chain]
    return []


def _nearest(rising: Floats, targets: Floats) -> Positions:
    # Unlike searchsorted, interp starts each search where the last one ended.
    places: Floats = np.interp(targets, rising, np.arange(float(len(rising))))
    return np.rint(places).astype(np.intp)


def _last_digit(values: Floats) -> float:
    """The place value to which numbers were rounded, such as 0.1."""
    for digits in range(6):
        if is_whole(np.round(values * 10**digits, 6)):
            return float(10**-digits)
    return 1e-6
