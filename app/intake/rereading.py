"""Reading a stored file with the user's overrides: to look at it, or to open it."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import corrlib

from ..model.analysis import first_analysis
from ..model.base import digest
from ..model.dataset import Dataset
from ..model.refusal import Refusal
from ..model.state import State
from ..storage.records import owns
from ..storage.services import Services
from ..storage.store import Record, Upload
from .opening import dataset_of, limits_of, open_dataset, title_of

# A workaround for an error is tried before it is offered, if the file is quick to read.
_MOST_BYTES_TRIED = 2_000_000


def can_reread(record: Record, owner: str | None) -> bool:
    """Whether this browser may see the file behind a record."""
    return record.upload_id is not None and (record.owner is None or owns(record, owner))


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

    def open(self, owner: str | None, *, confirmed: bool) -> Record | None:
        """Store the reading with an analysis. None if it has a question to be answered first."""
        dataset, _ = self._read()
        if not confirmed and any(notice.needs_confirmation for notice in self._notices(dataset)):
            return None
        settled = tuple(replace(notice, needs_confirmation=False) for notice in dataset.notices)
        record = open_dataset(
            self.services,
            replace(dataset, notices=settled),
            self._state(dataset),
            owner=owner,
            upload_id=self.upload.id,
        )
        self.services.cache.forget(self.upload.id)
        return record

    def preview(self, refusal: Exception | None = None) -> dict[str, Any]:
        """What the preview shows. Its shape is `Preview` in assets/js/intake/types.d.ts."""
        notices: list[corrlib.Notice] = []
        in_effect: dict[str, object] = {}
        summary = ""
        try:
            dataset, in_effect = self._read()
            notices, summary = self._notices(dataset), _summary(dataset)
            self._state(dataset)
        except (corrlib.DataError, Refusal) as error:
            refusal = error
        cells = refusal.cells if isinstance(refusal, corrlib.DataError) else ()
        asked = [cell for notice in notices if notice.needs_confirmation for cell in notice.cells]
        grid = None
        # A file without cells has been refused above, for the same reason.
        with suppress(corrlib.DataError), self.upload.open() as file:
            grid = corrlib.preview(
                file,
                include=[*cells, *asked],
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
        }

    def _read(self) -> tuple[Dataset, dict[str, object]]:
        """Cached, so that opening what the preview showed does not read it again."""

        def read() -> tuple[Dataset, dict[str, object]]:
            with self.upload.open() as file:
                reading = corrlib.read(
                    file, limits=limits_of(self.services.settings), **self.overrides
                )
            return dataset_of(reading, self.overrides), reading.options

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

    def _state(self, dataset: Dataset) -> State:
        if self.record is None:
            return State(analysis=first_analysis(dataset, title_of(self.upload.name)))
        earlier = self.services.dataset(self.record.dataset_id)
        if earlier.options == self.overrides and earlier.frame.equals(dataset.frame):
            return State.model_validate(self.record.state)
        # Edits and moves name rows and columns that other data may not have.
        return State(analysis=first_analysis(dataset, self.record.title))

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


def _summary(dataset: Dataset) -> str:
    rows, columns = dataset.frame.shape
    if dataset.kind == "table":
        return f"A table of {rows:,} rows and {columns:,} columns"
    questions = len(dataset.active)
    return f"{rows:,} respondents and {questions:,} question{'' if questions == 1 else 's'}"
