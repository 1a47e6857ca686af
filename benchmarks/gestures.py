"""Gestures, timed by the page's own clock."""

import itertools
import json
import statistics
import time
import urllib.request
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import websocket

from tests.browser.page import Page

_SECONDS = 3
_MOUSE_HZ = 125

# Counts frames, and after each one compares the grabbed mark with the last pointer event.
_WATCH = """
const { moved, live } = await load("state/drag"), map = plots.get("map");
const watch = window.watch = { frames: 0, draws: 0, solved: 0, behind: 0, late: 0, on: true };
let pointer = null, released = false;
map.element.addEventListener("pointermove", (event) => { pointer = map.pointer.position(event); });
map.element.addEventListener("pointerup", () => { released = true; });
moved.on((what) => { if (what === "solved" && released) watch.late++; });
const plot = plots.get(args[0]), draw = plot.draw;
let drawn = null;
plot.draw = () => {
  watch.draws++;
  if (live.frame !== drawn) watch.solved++;
  drawn = live.frame;
  draw.call(plot);
};
const channel = new MessageChannel();
let shown = null;
channel.port1.onmessage = () => {
  const mark = map.marks.get([...selection.points][0]);
  if (args[1] && shown && !released && Math.hypot(mark.x - shown[0], mark.y - shown[1]) > 1) {
    watch.behind++;
  }
};
const tick = () => {
  if (!watch.on) return void (plot.draw = draw);
  watch.frames++;
  shown = pointer;
  channel.port2.postMessage(0);
  requestAnimationFrame(tick);
};
requestAnimationFrame(tick);
watch.start = performance.now();
"""
_STOP = "watch.on = false; return { ...watch, seconds: (performance.now() - watch.start) / 1000 }"


@contextmanager
def _devtools(page: Page) -> Iterator[websocket.WebSocket]:
    """A connection to the tab. Unlike WebDriver, it does not wait for each event's handling."""
    address = page.driver.capabilities["goog:chromeOptions"]["debuggerAddress"]
    with urllib.request.urlopen(f"http://{address}/json") as answer:
        tab = next(t for t in json.load(answer) if t["id"] == page.driver.current_window_handle)
    url = tab["webSocketDebuggerUrl"]
    with closing(websocket.create_connection(url, suppress_origin=True)) as socket:
        yield socket


def _circle(page: Page, panel: str, centre: Any, *, down: bool) -> dict[str, float]:
    """Move the mouse in circles at a real mouse's rate, and return what the page counted."""
    held = {"button": "left", "buttons": 1} if down else {}
    with _devtools(page) as socket:
        page.run(_WATCH, panel, down)
        start = time.perf_counter()
        for step in range(_SECONDS * _MOUSE_HZ):
            time.sleep(max(0, start + step / _MOUSE_HZ - time.perf_counter()))
            x, y = centre + 25 * np.array([np.cos(step / 12), np.sin(step / 12)])
            event = {"type": "mouseMoved", "x": x, "y": y, **held}
            socket.send(
                json.dumps({"id": step, "method": "Input.dispatchMouseEvent", "params": event})
            )
        counted: dict[str, float] = page.run(_STOP)
    return counted


def _lone_points(page: Page) -> list[Any]:
    """The ten movable points of the map that are furthest from their neighbours."""
    named = page.run(
        "const { points, sets } = scene;"
        "return points.label.filter((_, point) => sets[points.set[point]].movable);"
    )
    marks = page.marks()
    places = np.array([marks[label] for label in named if label in marks])
    gaps = [np.partition(np.hypot(*(places - place).T), 1)[1] for place in places]
    return list(places[np.argsort(gaps)[-10:]])


def drag(page: Page) -> str:
    page.reload()
    page.mode("map", "move")
    start, middle = _lone_points(page)[-1], page.centre("[data-plot=map]")
    centre = start + 60 * (middle - start) / np.linalg.norm(middle - start)
    page.hold(start, centre)
    counted = _circle(page, "map", centre, down=True)
    page.mouse("Released", centre)
    page.settle()
    late = page.run("return watch.late")
    page.button("Reset")
    frames, seconds = counted["frames"], counted["seconds"]
    return (
        f"{frames / seconds:.0f} frames/s, point behind in {counted['behind']} of {frames}; "
        f"other set {counted['solved'] / seconds:.0f} updates/s; {late} after release"
    )


def brush(page: Page) -> str:
    page.mode("map", "brush")
    counted = _circle(page, "map", np.median(list(page.marks().values()), axis=0), down=False)
    page.mode("map", "select")
    return f"{counted['draws'] / counted['seconds']:.0f} frames/s"


def spin(page: Page) -> str:
    page.find("[data-plot=spin]").send_keys(" ")
    page.run(_WATCH, "spin", False)
    time.sleep(_SECONDS)
    counted = page.run(_STOP)
    page.keys(" ")
    return f"{counted['draws'] / counted['seconds']:.0f} frames/s"


def response(page: Page, *, click: bool) -> str:
    """From the input event until the frame that shows it everywhere has been painted."""
    page.run(
        """
        const signal = (await load("state/selection"))[args[0]], map = plots.get("map").element;
        window.delays = [];
        let input = 0;
        map.addEventListener(args[1], (event) => { input = event.timeStamp; }, true);
        signal.on(async () => {
          const since = input;
          await frame();
          setTimeout(() => delays.push(performance.now() - since));
        });
        """,
        *(("selected", "pointerup") if click else ("hovered", "pointermove")),
    )
    for place in itertools.islice(itertools.cycle(_lone_points(page)), 30):
        if click:
            page.click(place)
        else:
            page.hover(place)
    delays = page.run("return delays")
    page.reload()
    page.run("(await load('state/selection')).select([], '')")
    return f"median {statistics.median(delays):.0f} ms, slowest {max(delays):.0f} ms"


def redraw(page: Page) -> float:
    """Milliseconds to draw the whole map again, labels and rasterising included."""
    script = """
    const map = plots.get("map"), times = [];
    for (let turn = 0; turn < 15; turn++) {
      await frame();
      const start = performance.now();
      map.redraw();
      map.draw();
      await new Promise((resolve) => setTimeout(resolve));
      times.push(performance.now() - start);
    }
    return times;
    """
    return float(statistics.median(page.run(script)))


def upload(page: Page, path: Path, turns: int = 3) -> str:
    """From picking a file until its map has been drawn."""
    script = """
    document.querySelector("#file").addEventListener("change", (event) => {
      const watch = new MutationObserver(() => {
        if (!document.querySelector("[data-plot=map] text.halo")) return;
        window.took = performance.now() - event.timeStamp;
        watch.disconnect();
      });
      watch.observe(document.body, { childList: true, subtree: true });
    });
    """
    times = []
    for _ in range(turns):
        page.visit().run(script)
        page.pick(path)
        times.append(page.until(lambda: page.run("return window.took"), 120) / 1000)
    page.settle()
    return f"median {statistics.median(times):.1f} s, slowest {max(times):.1f} s"


def opening(page: Page, address: str, drawn: str) -> float:
    """Median milliseconds from navigation until something is drawn, with a warm HTTP cache."""
    source = f"""
    new MutationObserver(() => {{
      if (document.querySelector({json.dumps(drawn)})) window.drawnAt ??= performance.now();
    }}).observe(document, {{ childList: true, subtree: true }});
    """
    added = page.driver.execute_cdp_cmd("Page.addScriptToEvaluateOnNewDocument", {"source": source})
    times = []
    for _ in range(8):
        page.driver.get("about:blank")
        page.driver.get(address)
        times.append(page.until(lambda: page.driver.execute_script("return window.drawnAt")))
    page.driver.execute_cdp_cmd("Page.removeScriptToEvaluateOnNewDocument", added)
    return float(statistics.median(times[1:]))
