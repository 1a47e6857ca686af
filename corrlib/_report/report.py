"""The report, and the formats in which it can be written."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from .._core.labels import is_whole, quote
from .._core.messages import DataError
from .content import LEVELS, Block, Section, Table, Text, table_of
from .writers.html import as_document, as_fragment
from .writers.spreadsheets import as_csv, as_workbook
from .writers.text import as_text

FORMATS = ("txt", "html", "xlsx", "csv")
MOST_DECIMALS = 10


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Report:
    """An analysis in words, tables and figures. Made by `fit.report`.

    Attributes
    ----------
    title, level, decimals
        The options that `fit.report` was given.
    """

    title: str
    level: str
    decimals: int
    _sections: tuple[Section, ...]
    #: Gives the first of the sections again. Those that `with_section` added follow them.
    _write: Callable[[], tuple[Section, ...]]
    _added: tuple[Section, ...] = ()

    @property
    def table_names(self) -> tuple[str, ...]:
        """The names that `table` and `to_csv` take."""
        return tuple(self._tables)

    def table(self, name: str = "Points") -> pd.DataFrame:
        """One of the tables, whole and at full precision."""
        return self._find(name).whole().copy()

    def with_section(
        self,
        title: str,
        text: str | Iterable[str] = (),
        tables: Mapping[str, pd.DataFrame] | None = None,
    ) -> "Report":
        """This report with one more section, of paragraphs and named tables, in every format."""
        if taken := [name for name in tables or {} if name in self._tables]:
            raise DataError(f"The report already has a table called {quote(taken)}.")
        blocks: tuple[Block, ...] = (
            *map(Text, [text] if isinstance(text, str) else text),
            *(table_of(name, frame.copy()) for name, frame in (tables or {}).items()),
        )
        section = Section(title, blocks)
        return replace(self, _sections=(*self._sections, section), _added=(*self._added, section))

    def to_text(self) -> str:
        """Plain text, without the figures."""
        return as_text(self.title, self._sections, self.decimals)

    def to_html(self, *, fragment: bool = False) -> str:
        """A page with its figures that needs no other file; or one element to put in a page."""
        return (as_fragment if fragment else as_document)(self.title, self._sections, self.decimals)

    def to_csv(self, table: str = "Points") -> str:
        """One table at full precision; by default, a line for every point."""
        return as_csv(self._find(table))

    def to_bytes(self, format: str) -> bytes:
        """The content of a "txt", "html", "xlsx" or "csv" file."""
        if format == "txt":
            return self.to_text().encode()
        if format == "html":
            return self.to_html().encode()
        if format == "xlsx":
            return as_workbook(self.title, self._sections, self.decimals)
        if format == "csv":
            # Without the byte order mark, Excel misreads every accent.
            return self.to_csv().encode("utf-8-sig")
        raise DataError(f"A report can be saved as {', '.join(FORMATS)}; got {format!r}.")

    def save(self, path: str | PathLike[str]) -> None:
        """Write a file in the format of its extension: .txt, .html, .xlsx or .csv.

        Examples
        --------
        >>> corrlib.ca([[30, 10], [10, 30]]).report().save("report.html")
        """
        extension = Path(path).suffix.lower().removeprefix(".")
        Path(path).write_bytes(self.to_bytes("html" if extension == "htm" else extension))

    def __reduce__(self) -> tuple[Any, ...]:
        # Tables and pictures hold functions that cannot be pickled, so they are written again.
        return written, (self.title, self.level, self.decimals, self._write, self._added)

    def __repr__(self) -> str:
        return self.to_text()

    def _repr_html_(self) -> str:
        return self.to_html(fragment=True)

    @property
    def _tables(self) -> dict[str, Table]:
        blocks = (block for section in self._sections for block in section.blocks)
        return {block.name: block for block in blocks if isinstance(block, Table)}

    def _find(self, name: str) -> Table:
        if name not in self._tables:
            raise DataError(
                f"This {self.level} report has no table called {quote([name])}. "
                f"It has: {', '.join(self._tables)}."
            )
        return self._tables[name]


def written(
    title: str,
    level: str,
    decimals: int,
    write: Callable[[], tuple[Section, ...]],
    added: tuple[Section, ...] = (),
) -> Report:
    sections = (*write(), *added)
    return Report(
        title=title, level=level, decimals=decimals, _sections=sections, _write=write, _added=added
    )


def check_options(level: str, decimals: int) -> None:
    if level not in LEVELS:
        raise DataError(f"level must be one of {', '.join(LEVELS)}; got {level!r}.")
    if not is_whole(decimals) or not 0 <= decimals <= MOST_DECIMALS:
        raise DataError(
            f"decimals must be a whole number from 0 to {MOST_DECIMALS}; got {decimals!r}."
        )
