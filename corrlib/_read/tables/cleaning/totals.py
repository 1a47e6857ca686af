"""Leave out totals and subtotals, and ask about rows that only look like them."""

from collections.abc import Callable

import numpy as np

from ...base import role_words
from ...base.guesses import Cell, Guesses
from ...base.numbers import Flags, plain
from ...base.wording import cell_name, quote
from .sums import SMALL, Match, Matrix, SumFinder, tiling
from .table_side import Side

# Bits of evidence: below CHANCE an agreement means nothing, and from CERTAIN on it is no accident.
_CHANCE, _CERTAIN = 3, 11


def has_total(matrix: Matrix) -> bool:
    """Whether some row is beyond doubt the sum of others."""
    height, width = matrix.shape
    finder = SumFinder(matrix, np.ones(width, dtype=bool))
    rows = np.flatnonzero(finder.sizes > 0)
    if len(rows) < 3:
        return False
    matches = finder.matches(rows, np.zeros(height, dtype=bool), ())
    return any(m.is_exact and len(m.parts) > 1 and m.evidence >= _CHANCE for m in matches)


class Totals:
    """The search for totals along one side. `matrix` has that side as its rows."""

    def __init__(
        self,
        matrix: Matrix,
        side: Side,
        across: Side,
        guesses: Guesses,
        *,
        blank: Flags | None = None,
        rounded: bool = False,
    ) -> None:
        self._side, self._across, self._guesses = side, across, guesses
        self._finder = SumFinder(matrix, across.alive, blank)
        self._columns = np.flatnonzero(across.alive)
        self._rounded = rounded
        self._open = side.open_to_guessing(guesses)
        # Rows that the user keeps stay in the search: a kept total would spoil the other sums.
        self._in_play = side.alive & (self._finder.sizes > 0)
        self._hinted = np.zeros(len(side.alive), dtype=bool)
        rows = np.flatnonzero(self._in_play)
        if len(rows) > 5000:  # a total is among the larger rows
            rows = rows[np.argpartition(self._finder.sizes[rows], -5000)[-5000:]]
        self._hinted[rows] = role_words.found_in(role_words.TOTAL, side.typed_at(rows))
        self._found: list[Match] = []
        self._searched: tuple[int, list[Match]] = 0, []  # rows in play, and the matches among them
        self._scattered_found = self._searched
        self.is_confirmed: Flags = np.zeros(len(side.alive), dtype=bool)

    def remove(self) -> None:
        """Take out the sure totals, then the doubtful ones, and report both."""
        for match in tiling(self._matches(), np.flatnonzero(self._in_play)):
            self._in_play[match.row] = False
            self._found.append(match)
        while (
            self._take(self._matches(), self._is_sure)
            or self._take(self._scattered(), self._is_sure)
            or self._take(self._matches(), self._is_likely, one=True)
            or self._take(self._scattered(), self._is_likely, one=True)
        ):
            pass
        sure = [m for m in self._found if self._is_sure(m) and self._open[m.row]]
        for match in sure:
            self.is_confirmed[match.parts] = True
        rows = np.array(sorted(match.row for match in sure), dtype=np.intp)
        noun = "total" if any(match.is_grand for match in sure) else "subtotal"
        others = f"other {self._side.axis}s"
        self._side.leave_out(
            rows,
            f"is a {noun}, the sum of {others}, and was left out.",
            f"are {noun}s, the sums of {others}, and were left out.",
            self._guesses,
            role="total",
        )
        for match in self._found:
            if not self._is_sure(match) and self._open[match.row]:
                self._ask_about(match)
        self._ask_about_containers(sure)
        self._ask_about_coincidences()
        self._judge_by_name()
        self._ask_about_outsiders()

    def _matches(self) -> list[Match]:
        rows = np.flatnonzero(self._in_play)
        if len(rows) < 2 or not len(self._columns):
            return []
        if self._searched[0] == len(rows):
            return self._searched[1]
        inner = self._side.typed_at(rows[:SMALL], innermost=True)
        matches = list(self._finder.matches(rows, self._hinted, inner))
        if matches and self._finder.is_proportional(rows):
            matches = [match for match in matches if self._hinted[match.row]]
        matches = list(filter(self._matters, matches))
        self._searched = len(rows), matches
        return matches

    def _scattered(self) -> list[Match]:
        """Find sums of rows that are not neighbours. Most are chance, since so many are tried."""
        rows = np.flatnonzero(self._in_play)
        if self._scattered_found[0] != len(rows):
            found = self._finder.scattered(rows, self._hinted)
            matches = [m for m in found if self._stands_out(m) and self._matters(m)]
            is_void = matches and self._finder.is_proportional(rows)
            self._scattered_found = len(rows), [] if is_void else matches
        return self._scattered_found[1]

    @staticmethod
    def _stands_out(match: Match) -> bool:
        """Whether a match is beyond chance. A rounded sum needs more evidence than an exact one."""
        return not len(match.wrong) and match.evidence >= (_CHANCE if match.is_exact else _CERTAIN)

    def _matters(self, match: Match) -> bool:
        """Whether to act on a match. Among a few points to add, only a clear total counts."""
        if match.stated.max() <= 1 and self._finder.unit == 1:
            return bool(self._hinted[match.row])  # a species found where several others are
        is_plain = self._hinted[match.row] or (match.is_exact and match.evidence >= _CERTAIN)
        return bool(is_plain or not self._guesses.given.get("fragment"))

    def _take(
        self, matches: list[Match], accept: Callable[[Match], bool], *, one: bool = False
    ) -> bool:
        """Remove the accepted matches, innermost first. Return whether there were any."""
        taken = False
        accepted = filter(accept, matches)
        for match in sorted(accepted, key=lambda m: (m.is_grand, len(m.wrong), -m.evidence)):
            if self._in_play[match.row] and self._in_play[match.parts].all():
                self._in_play[match.row] = False
                self._found.append(match)
                taken = True
                if one:
                    break
        return taken

    def _is_sure(self, match: Match) -> bool:
        is_hundred = match.is_grand and bool((match.stated == 100).all())
        if not (match.is_exact or ((self._rounded or is_hundred) and not len(match.wrong))):
            return False
        if self._hinted[match.row]:
            return match.is_grand or match.evidence > 0 or self._finder.sizes.size <= 50
        if len(match.parts) == 1:
            # A group of one: believed only where other subtotals stand on the same side.
            after = match.row > match.parts[0]
            alike = (m for m in self._found if len(m.parts) > 1 and not m.is_grand)
            in_pattern = any((m.row > m.parts[0]) == after for m in alike)
            in_group = any(match.row in m.parts for m in self._found if not m.is_grand)
            is_copy = in_pattern and not in_group and not self._hinted[match.parts[0]]
            return is_copy and match.evidence >= _CHANCE
        return match.evidence >= _CERTAIN or is_hundred

    def _is_likely(self, match: Match) -> bool:
        """Whether it is a total with a slip, a rounded one, or an unnamed one in a tiny table."""
        if len(match.parts) < 2:
            return False
        mostly_right = len(match.wrong) <= len(match.stated) / 2
        close = bool((abs(match.stated - match.summed) <= 0.05 * match.stated).all())
        if self._hinted[match.row]:
            return (mostly_right or close) and (match.is_grand or match.evidence > -5 or close)
        if match.is_grand and not any(found.is_grand for found in self._found):
            at_edge = not match.parts[0] < match.row < match.parts[-1]
            at_edge &= match.evidence >= _CHANCE
            nearly = close and len(match.parts) > 2
            nearly |= mostly_right and match.evidence >= _CHANCE
            return nearly or (match.is_exact and at_edge)
        return mostly_right and match.evidence >= _CERTAIN

    def _ask_about(self, match: Match) -> None:
        axis = self._side.axis
        parts = f"the other {axis}s" if match.is_grand else f"{len(match.parts)} other {axis}s"
        parts = parts if len(match.parts) > 1 else f"one other {axis}"
        cells: list[Cell] = []
        if match.is_exact:
            text = f"equals the sum of {parts} and was left out as a total, but that may be chance."
        else:
            off = match.wrong if len(match.wrong) else np.flatnonzero(match.stated != match.summed)
            column = self._columns[off[0]]
            place = f"{self._across.axis} {quote(self._across.label(column))}"
            if self._side.runs_down != self._across.runs_down:
                own = int(self._side.positions[match.row])
                crossing = self._across.positions[self._columns[off]].tolist()
                cells = [(own, p) if self._side.runs_down else (p, own) for p in crossing]
                place += f" (cell {cell_name(*cells[0])})"
            text = (
                f"looks like the sum of {parts} and was left out, but in {place} it says "
                f"{plain(match.stated[off[0]])} where they add up to "
                f"{plain(match.summed[off[0]])}. The total or a count is wrong, or was rounded."
            )
        self._side.leave_out(
            np.array([match.row]), text, text, self._guesses, ask=True, cells=cells, role="total"
        )

    def _ask_about_containers(self, totals: list[Match]) -> None:
        """Find rows above a total throughout, as ballots cast are above valid votes."""
        rows = np.flatnonzero(self._in_play & self._open)
        for total in totals if len(rows) <= SMALL and len(self._columns) >= 5 else ():
            for row in np.setdiff1d(rows[abs(rows - total.row) <= 3], total.parts):
                own = self._finder.add([row])
                if not self._in_play[row] or (own < total.stated).any():
                    continue
                text = f"seems to contain the total {quote(self._side.label(total.row))}"
                if (own <= 1.2 * total.stated).all():
                    self._in_play[row] = False
                    self._leave_out(row, f"{text}, and was left out.")
                elif len(total.parts) > len(rows) / 2 and not self._hinted[row]:
                    self._in_play[row] = False
                    self._keep(row, f"{text}, but was kept.", ask=True)

    def _ask_about_coincidences(self) -> None:
        rows = {
            match.row
            for match in [*self._matches(), *self._scattered()]
            if match.is_exact
            and len(match.parts) > 1
            and self._open[match.row]
            and (match.evidence >= _CHANCE or match.is_grand)
        }
        for row in sorted(rows)[:10]:
            self._keep(
                row,
                f"equals the sum of some other {self._side.axis}s. That may be chance, so it "
                "was kept.",
                ask=True,
            )

    def _judge_by_name(self) -> None:
        """Deal with rows that are called a total but are not the sum of anything."""
        rows = np.flatnonzero(self._in_play)
        sizes, axis = self._finder.sizes, self._side.axis
        named = rows[self._hinted[rows] & self._open[rows]]
        plain_rows = rows[~self._hinted[rows]]
        if len(named) > max(10, len(plain_rows)) or not len(plain_rows):
            return  # the word is part of the subject, as in "Total sales, north"
        for row in named:
            stated = self._finder.add([row])
            rivals = plain_rows[np.argsort(-sizes[plain_rows])[:50]]
            highest = np.max([self._finder.add([rival]) for rival in rivals], axis=0)
            if np.mean(stated >= highest) >= 0.75 and sizes[row] >= sizes[rivals[0]]:
                text = (
                    f"is larger than the other {axis}s but is not their sum. It was left out as "
                    "a total; if it is one, something is missing or counted twice."
                )
                self._leave_out(row, text)
            else:
                neighbours = plain_rows[np.argsort(abs(plain_rows - row))[:2]]
                text = f"is not the sum of the other {axis}s, so it was kept as a category."
                is_large = sizes[row] > 0.8 * sizes[neighbours].sum()
                is_word = self._side.label(row) == "all" and rows[0] < row < rows[-1]
                self._keep(row, text, ask=is_large and not is_word)

    def _ask_about_outsiders(self) -> None:
        """Rows that the total leaves out, or that say "of which", may be counted twice."""
        side, rows = self._side, np.flatnonzero(self._in_play & self._side.alive)
        if len(rows) > SMALL or any(match.is_grand for match in self._found):
            return
        is_summed = np.isin(rows, [row for match in self._found for row in match.parts])
        labels = side.typed_at(rows, innermost=True)
        is_outside = np.array([bool(role_words.OF_WHICH.match(t)) for t in labels], dtype=bool)
        reason = "part of another"
        if len(self._found) == 1 and self._hinted[self._found[0].row] and is_summed.mean() > 0.6:
            is_outside, reason = ~is_summed, f"no part of {quote(side.label(self._found[0].row))}"
        outsiders = rows[is_outside & ~is_summed & self._open[rows]]
        wholes = np.setdiff1d(rows, outsiders)

        def is_contained(row: int) -> bool:
            before = wholes[wholes < row][-1:]
            return bool(len(before) and (self._finder.add([row]) <= self._finder.add(before)).all())

        inside = np.array(list(filter(is_contained, outsiders)), dtype=np.intp)
        side.leave_out(
            inside,
            f"seems to be {reason}, and was left out so that nothing is counted twice.",
            f"seem to be {reason}, and were left out so that nothing is counted twice.",
            self._guesses,
            ask=True,
        )
        one, many = f"seems to be {reason}, but was kept.", f"seem to be {reason}, but were kept."
        side.keep(np.setdiff1d(outsiders, inside), one, many, self._guesses, ask=True)

    def _leave_out(self, row: int, text: str) -> None:
        self._side.leave_out(np.array([row]), text, text, self._guesses, ask=True, role="total")

    def _keep(self, row: int, text: str, *, ask: bool) -> None:
        self._side.keep(np.array([row]), text, text, self._guesses, ask=ask)
