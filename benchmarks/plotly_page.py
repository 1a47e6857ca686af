"""A bare Dash page with one Plotly graph: the yardstick for opening and for redrawing."""

import statistics
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import waitress
from dash import Dash, dcc

from tests.browser.page import Page

_REDRAW = """
const [count, done] = arguments, graph = document.querySelector(".js-plotly-plot"), times = [];
const random = () => Array.from({ length: count }, Math.random);
const text = Array.from({ length: count }, (_, i) => (i < 150 ? `Point ${i}` : ""));
const layout = () => ({ width: 806, height: 444, yaxis: { scaleanchor: "x" } });
(async () => {
  for (let turn = 0; turn < 15; turn++) {
    const data = [{ x: random(), y: random(), text, mode: "markers+text" }];
    await new Promise(requestAnimationFrame);
    const start = performance.now();
    await Plotly.react(graph, data, layout());
    await new Promise((resolve) => setTimeout(resolve));
    times.push(performance.now() - start);
  }
  done(times);
})();
"""


@contextmanager
def serving() -> Iterator[str]:
    """Serve the page on a free loopback port, and give its address."""
    app = Dash(__name__, add_log_handler=False)
    trace = {"x": list(range(20)), "y": list(range(20)), "mode": "markers"}
    app.layout = dcc.Graph(figure={"data": [trace]})
    server = waitress.create_server(app.server, host="127.0.0.1", port=0, threads=16)
    threading.Thread(target=server.run, daemon=True).start()
    yield f"http://127.0.0.1:{server.effective_port}/"


def redraw(page: Page, address: str, points: int) -> float:
    """Milliseconds for Plotly to draw a scatter of the map's size, with as many labels."""
    page.driver.get(address)
    page.find(".scatterlayer .point")
    return float(statistics.median(page.driver.execute_async_script(_REDRAW, points)))
