"""How fluid the page is, in headless Chromium with real pointer events.

python -m benchmarks.browser [PART ...]
"""

import argparse
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import pandas as pd

from tests.browser.chromium import Chromium
from tests.browser.page import Page
from tests.servers import Server

from . import gestures, plotly_page
from .slow_network import delayed
from .tables import structured_sparse, structured_survey, structured_table

Line = tuple[str, str]


def _open_table(page: Page, folder: Path, rows: int, columns: int) -> None:
    path = folder / f"{rows}x{columns}.csv"
    structured_table(rows, columns).to_csv(path)
    page.upload(path)


def doctorates(page: Page, _: Path) -> Iterator[Line]:
    page.example("doctorates")
    yield "Hover to all panels", gestures.response(page, click=False)
    yield "Click to all panels", gestures.response(page, click=True)
    yield "Spin", gestures.spin(page)
    yield "Drag", gestures.drag(page)
    with delayed(int(page.url.rpartition(":")[2]), 0.08) as address:
        distant = Page(page.browser, address).example("doctorates")
        yield "Drag, 80 ms of added delay", gestures.drag(distant)


def medium(page: Page, folder: Path) -> Iterator[Line]:
    _open_table(page, folder, 450, 50)
    yield "Drag, 500 points", gestures.drag(page)


def large(page: Page, folder: Path) -> Iterator[Line]:
    _open_table(page, folder, 4950, 50)
    yield "Hover to all panels, 5,000 points", gestures.response(page, click=False)
    yield "Click to all panels, 5,000 points", gestures.response(page, click=True)
    yield "Spin, 5,000 points", gestures.spin(page)
    yield "Brush, 5,000 points", gestures.brush(page)


def survey(page: Page, folder: Path) -> Iterator[Line]:
    path = folder / "survey.csv"
    structured_survey(100_000).to_csv(path, index=False)
    yield "Upload to first map, 100,000 × 20 survey", gestures.upload(page, path)
    yield "Hover to all panels, that survey", gestures.response(page, click=False)
    yield "Drag a category, that survey", gestures.drag(page)


def long_form(page: Page, folder: Path) -> Iterator[Line]:
    path, cells = folder / "long.csv", structured_sparse(100_000, 20_000).tocoo()
    lines = {"document": cells.row, "word": cells.col, "count": cells.data.astype(int)}
    frame = pd.DataFrame(lines).astype({"document": str, "word": str})
    frame.assign(document="d" + frame["document"], word="w" + frame["word"]).to_csv(
        path, index=False
    )
    yield f"Upload to first map, {cells.nnz:,} lines of long form", gestures.upload(page, path, 1)
    yield "Drag, that 100,000 × 20,000 table", gestures.drag(page)


def against_plotly(page: Page, folder: Path) -> Iterator[Line]:
    link = page.example("doctorates").share()
    with plotly_page.serving() as bare:
        ours = gestures.opening(page, link, "[data-plot=map] text.halo")
        theirs = gestures.opening(page, bare, ".scatterlayer .point")
        yield "Open a shared link", f"{ours:.0f} ms, {ours / theirs:.2f} × a bare Dash page"
        for rows, columns in (12, 8), (4950, 50):
            _open_table(page, folder, rows, columns)
            ours, theirs = gestures.redraw(page), plotly_page.redraw(page, bare, rows + columns)
            times = f"{ours:.1f} ms; Plotly takes {theirs / ours:.1f} × as long"
            yield f"Redraw the map, {rows + columns:,} points", times


PARTS: dict[str, Callable[[Page, Path], Iterator[Line]]] = {
    part.__name__: part for part in (doctorates, medium, large, survey, long_form, against_plotly)
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    names = parser.parse_args().parts or PARTS
    with tempfile.TemporaryDirectory() as name, Server(Path(name)) as server, Chromium() as browser:
        for part in names:
            for work, result in PARTS[part](Page(browser, server.url), Path(name)):
                print(f"{work:52}{result}", flush=True)


if __name__ == "__main__":
    main()
