"""Write a sample as R, pandas and spreadsheets do."""

import csv
import io
from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd
import xlsxwriter

from .sample import Column, Sample, Value


def _lines(sample: Sample) -> list[Column]:
    return [list(sample.columns), *map(list, zip(*sample.columns.values(), strict=True))]


def _number(value: float, decimal: str) -> str:
    return f"{value:.15g}".replace(".", decimal)


def _r(sample: Sample, rng: np.random.Generator, separator: str, decimal: str) -> bytes:
    """R quotes every text and row name, writes NA, and by default numbers rows without names."""
    header, *lines = _lines(sample)
    is_named = sample.has_row_names or rng.random() < 0.5
    if sample.has_row_names:
        header, lines = header[1:], [[str(line[0]), *line[1:]] for line in lines]
    elif is_named:
        sample.traits.append("line numbers")
        lines = [[str(i + 1), *line] for i, line in enumerate(lines)]
    if is_named and separator in ",;":  # write.table leaves the corner out
        header = ["", *header]

    def cell(value: Value) -> str:
        if value is None:
            return "NA"
        if value in ("TRUE", "FALSE"):
            return str(value)
        return f'"{value}"' if isinstance(value, str) else _number(value, decimal)

    return "".join(separator.join(map(cell, line)) + "\n" for line in [header, *lines]).encode()


def _pandas(sample: Sample, rng: np.random.Generator) -> bytes:
    frame = pd.DataFrame(sample.columns)
    if sample.has_row_names:
        frame = frame.set_index(frame.columns[0])
        return (frame if rng.random() < 0.5 else frame.rename_axis(None)).to_csv().encode()
    if is_numbered := rng.random() < 0.4:
        sample.traits.append("line numbers")
    return frame.to_csv(index=is_numbered).encode()


def _sheet(sample: Sample) -> list[Column]:
    """A spreadsheet's cells. Every line is as wide as the table."""
    lines = _lines(sample)
    if sample.has_row_names:
        lines[0][0] = None
    blanks: Column = [None] * (len(lines[0]) - 1)
    above, below = ([[text, *blanks] for text in texts] for texts in (sample.above, sample.below))
    return [*above, *lines, *below]


def _sheet_text(sample: Sample, separator: str) -> str:
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(
        [_number(cell, sample.decimal) if isinstance(cell, float) else cell for cell in line]
        for line in _sheet(sample)
    )
    return text.getvalue()


def _spreadsheet_csv(sample: Sample, rng: np.random.Generator) -> bytes:
    encoding = str(rng.choice(["utf-8-sig", sample.code_page]))
    sample.traits.append(encoding)
    return _sheet_text(sample, ";" if sample.decimal == "," else ",").encode(encoding)


def _xlsx(sample: Sample, rng: np.random.Generator) -> bytes:
    file = io.BytesIO()
    top, left = (1, 1) if rng.random() < 0.2 else (0, 0)
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for i, line in enumerate(_sheet(sample)):
            sheet.write_row(top + i, left, line)
    return file.getvalue()


Writer = Callable[[Sample, np.random.Generator], bytes]

PROGRAMS: dict[str, Writer] = {
    "write.csv": partial(_r, separator=",", decimal="."),
    "write.csv2": partial(_r, separator=";", decimal=","),
    "write.table": partial(_r, separator=" ", decimal="."),
    "to_csv": _pandas,
}
SPREADSHEETS: dict[str, Writer] = {
    "spreadsheet CSV": _spreadsheet_csv,
    "xlsx": _xlsx,
    "pasted": lambda sample, _: _sheet_text(sample, "\t").encode(),
}
