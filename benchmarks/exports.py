"""Time whole exports as xlsx, from the fit to the file's bytes, in CPU seconds.

Run `python -m benchmarks.exports`. The yardstick is XlsxWriter alone, writing the same cells one
by one. The export's time is the median of three.
"""

import io
import time
from collections.abc import Callable
from typing import Any

import xlsxwriter
from python_calamine import CalamineWorkbook

import corrlib

from .tables import structured_survey, structured_table

Sheets = dict[str, list[list[Any]]]
REPEATS = 3


def read(content: bytes) -> Sheets:
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def cell_by_cell(sheets: Sheets) -> bytes:
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"constant_memory": True}) as book:
        for name, lines in sheets.items():
            sheet = book.add_worksheet(name)
            for row, line in enumerate(lines):
                sheet.write_row(row, 0, line)
    return file.getvalue()


def timed(work: Callable[[], bytes]) -> tuple[float, bytes]:
    start = time.process_time()
    content = work()
    return time.process_time() - start, content


def measure(name: str, fit: Callable[[], Any]) -> None:
    runs = [timed(lambda: fit().report("detailed").to_bytes("xlsx")) for _ in range(REPEATS)]
    seconds, content = sorted(runs)[REPEATS // 2]
    sheets = read(content)
    cells = sum(len(line) for lines in sheets.values() for line in lines)
    yardstick, _ = timed(lambda: cell_by_cell(sheets))
    print(
        f"| {name} | {cells:,} | {len(content) / 1e6:.1f} MB | {seconds:.2f} s "
        f"| {yardstick:.2f} s | {yardstick / seconds:.1f} |",
        flush=True,
    )


def main() -> None:
    small, large = structured_table(5_000, 8), structured_table(50_000, 8)
    survey = structured_survey(5_000)
    print("| Data | Cells | File | Export | XlsxWriter alone | Ratio |\n|---|---|---|---|---|---|")
    measure("Table, 5,000 × 8", lambda: corrlib.ca(small))
    measure("Table, 50,000 × 8", lambda: corrlib.ca(large))
    measure("Survey, 5,000 × 20", lambda: corrlib.mca(survey))


if __name__ == "__main__":
    main()
