"""Reading a stored file with the user's overrides: to look at it, or to open it."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from operator import attrgetter
from typing import Any, NamedTuple

import pandas as pd

import corrlib

from ..model.analysis import first_analysis
from ..model.base import digest
from ..model.dataset import Dataset
from ..model.refusal import Refusal
from ..model.state import State
from ..storage.records import owns
from ..storage.services import Services
from ..storage.store import Record, Upload
from .carrying_over import carried_over
from .opening import dataset_of, limits_of, open_dataset, title_of

# A workaround for an error is tried before it is offered, if the file is quick to read.
_MOST_BYTES_TRIED = 2_000_000
#: The columns on one page of the preview, and how many with an unusual role are shown besides.
PAGE_COLUMNS, MOST_UNUSUAL_COLUMNS = 30, 100


def can_reread(record: Record, owner: str | None) -> bool:
    """Whether this browser may see the file behind a record."""
    return record.upload_id is not None and (record.owner is None or owns(record, owner))


class _Read(NamedTuple):
    dataset: Dataset
    in_effect: dict[str, object]
    #: `Reading.roles`.
    roles: pd.DataFrame


@dataclass(frozen=True)
class Attempt:
    """One way to read an upload. `record` is the analysis that was made of it before, if any."""

    services: Services
    upload: Upload
    overrides: dict[str, Any]
    record: Record | None = None

    def but(self, changes: Mapping[str, object]) -> "Attempt":
        """With more overrides; None withdraws one."""
        if "limits" in changes:
            raise Refusal("The limits are set by whoever runs the server.", 400)
        if unknown := changes.keys() & {"include", "source"}:
            raise Refusal(f"There is no option called “{unknown.pop()}”.", 400)
        merged = sorted({**self.overrides, **changes}.items())
        return replace(self, overrides={name: v for name, v in merged if v is not None})

    def open(self, owner: str | None, *, confirmed: bool) -> tuple[Record, str] | None:
        """Store the reading with an analysis, and say what that lacks of the earlier one.

        None if it has a question to be answered first.
        """
        dataset = self._read().dataset
        if not confirmed and any(notice.needs_confirmation for notice in self._notices(dataset)):
            return None
        settled = tuple(replace(notice, needs_confirmation=False) for notice in dataset.notices)
        state, lost = self._state(dataset)
        record = open_dataset(
            self.services,
            replace(dataset, notices=settled),
            state,
            owner=owner,
            upload_id=self.upload.id,
        )
        self.services.cache.forget(self.upload.id)
        return record, lost

    def preview(self, refusal: Exception | None = None, page: int = 0) -> dict[str, Any]:
        """What the preview shows. Its shape is `Preview` in assets/js/intake/types.d.ts."""
        notices: list[corrlib.Notice] = []
        in_effect: dict[str, object] = {}
        roles = pd.DataFrame(columns=["name", "role", "reason"])
        summary = lost = ""
        is_open = False
        try:
            dataset, in_effect, roles = self._read()
            notices, summary = self._notices(dataset), _summary(dataset)
            _, lost = self._state(dataset)
            is_open = self._is_open(dataset)
        except (corrlib.DataError, Refusal) as error:
            refusal = error
        cells = refusal.cells if isinstance(refusal, corrlib.DataError) else ()
        asked = [cell for notice in notices if notice.needs_confirmation for cell in notice.cells]
        # One cell is enough to bring its column in.
        wanted = [(0, column) for column in self._columns_to_show(roles, page)]
        grid = None
        # A file without cells has been refused above, for the same reason.
        with suppress(corrlib.DataError), self.upload.open() as file:
            grid = corrlib.preview(
                file,
                include=[*cells[:1], *wanted, *cells[1:], *asked],
                max_columns=1 if page else PAGE_COLUMNS,
                limits=limits_of(self.services.settings),
                **self.overrides,
            )
        problem = None
        if refusal:
            ways = tuple(self._workarounds(str(refusal), cells, grid)) if grid and cells else ()
            problem = corrlib.Notice(text=str(refusal), cells=cells, alternatives=ways)
        return {
            "name": self.upload.name,
            "overrides": self.overrides,
            "in_effect": {**(grid.options if grid else {}), **in_effect},
            "summary": summary,
            "problem": problem,
            "notices": notices,
            "grid": grid,
            "page": page,
            "page_columns": PAGE_COLUMNS,
            "roles": roles[roles.index.isin(grid.columns if grid else ())].to_dict("index"),
            "lost": lost,
            "is_open": is_open,
        }

    def _is_open(self, dataset: Dataset) -> bool:
        """Even with the same overrides, an earlier release may have read the file otherwise."""
        if self.record is None:
            return False
        earlier = self.services.dataset(self.record.dataset_id)
        return _is_analysed_alike(earlier, dataset) and earlier.row_variables.equals(
            dataset.row_variables
        )

    def _columns_to_show(self, roles: pd.DataFrame, page: int) -> list[int]:
        """Those of a later page, and those with an unusual role, wherever they are."""
        if roles.empty:
            unusual = _positions_in(self.overrides.get("roles"))
        else:
            unusual = roles.index[roles["role"] != roles["role"].mode()[0]].tolist()
        on_page = range(page * PAGE_COLUMNS, (page + 1) * PAGE_COLUMNS) if page else ()
        return [*on_page, *unusual[:MOST_UNUSUAL_COLUMNS]]

    def _read(self) -> _Read:
        """Cached, so that opening what the preview showed does not read it again."""

        def read() -> _Read:
            with self.upload.open() as file:
                reading = corrlib.read(
                    file, limits=limits_of(self.services.settings), **self.overrides
                )
            return _Read(dataset_of(reading, self.overrides), reading.options, reading.roles)

        key = digest("reading", self.overrides)
        return self.services.cache.remember(self.upload.id, key, read, shared=False)

    def _notices(self, dataset: Dataset) -> list[corrlib.Notice]:
        """A question that was answered for the earlier analysis is not asked again."""
        earlier = self.services.dataset(self.record.dataset_id).notices if self.record else ()
        answered = {notice.text for notice in earlier if not notice.needs_confirmation}
        return [
            replace(notice, needs_confirmation=False) if notice.text in answered else notice
            for notice in dataset.notices
        ]

    def _state(self, dataset: Dataset) -> tuple[State, str]:
        """What the reading opens with, and a sentence on what that lacks of the earlier work."""
        if self.record is None:
            return State(analysis=first_analysis(dataset, title_of(self.upload.name))), ""
        state = State.model_validate(self.record.state)
        before = self.services.study(self.record.dataset_id, state.analysis)
        if _is_analysed_alike(before.dataset, dataset):
            return state, ""
        analysis, lost = carried_over(before, dataset)
        return State(analysis=analysis.but(title=self.record.title)), lost

    def _workarounds(
        self, message: str, cells: tuple[tuple[int, int], ...], grid: corrlib.Preview
    ) -> Iterator[corrlib.Alternative]:
        """What can be done about the cells of an error without changing the file."""
        lines, columns = ({cell[axis] for cell in cells} for axis in (0, 1))
        texts = {
            grid.cells[grid.lines.index(line)][grid.columns.index(column)].strip()
            for line, column in cells
            if line in grid.lines and column in grid.columns
        }
        ways: dict[str, dict[str, object]] = {}
        for noun, name, places in ("line", "drop_rows", lines), ("column", "drop_columns", columns):
            which = f"this {noun}" if len(places) == 1 else f"these {len(places)} {noun}s"
            ways[f"Leave out {which}"] = {name: sorted({*self.overrides.get(name, ()), *places})}
        if len(texts) == 1 and not any(map(str.isdigit, text := texts.pop())) and text:
            missing = [*self.overrides.get("missing", ()), text]
            ways[f"Read '{text[:20]}' as zero"] = {"missing": missing, "blanks": "zero"}
        for label, options in ways.items():
            if self.upload.size > _MOST_BYTES_TRIED or self.but(options)._gets_past(message):
                yield corrlib.Alternative(label=label, options=options)

    def _gets_past(self, message: str) -> bool:
        """Whether the file is read, or is at least stopped by some other cell."""
        try:
            self._read()
        except corrlib.DataError as error:
            return bool(error.cells) and str(error) != message
        return True


def _positions_in(roles: object) -> list[int]:
    """The positions in an override that the reader may have refused."""
    lists = roles.values() if isinstance(roles, dict) else ()
    return [at for each in lists if isinstance(each, list) for at in each if type(at) is int]


def _is_analysed_alike(earlier: Dataset, later: Dataset) -> bool:
    """Whether an analysis of the one holds for the other, as when only row variables differ."""
    parts = attrgetter(
        "active", "weight", "identifier", "is_counts", "supplementary_rows", "supplementary_columns"
    )
    return parts(earlier) == parts(later) and earlier.frame.equals(later.frame)


def _summary(dataset: Dataset) -> str:
    rows, columns = dataset.frame.shape
    if dataset.kind == "table":
        parts = [f"A table of {rows:,} rows and {columns:,} columns"]
        besides = {
            "supplementary row": len(dataset.supplementary_rows),
            "supplementary column": len(dataset.supplementary_columns),
        }
        if extra := [_counted(count, noun) for noun, count in besides.items() if count]:
            parts.append(f", including {' and '.join(extra)}")
        if described := dataset.row_variables.shape[1]:
            verb = "describes" if described == 1 else "describe"
            parts.append(f"; {_counted(described, 'more column')} {verb} the rows")
        return "".join(parts)
    text = f"{rows:,} respondents and {_counted(len(dataset.active), 'question')}"
    if count := len(dataset.supplementary_columns):
        text += f", with {_counted(count, 'supplementary variable')}"
    return text


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
