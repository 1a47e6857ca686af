"""The app as a user meets it: real mouse, touch and key events, and what is drawn where."""

import json
import time
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path

import numpy as np
from selenium.webdriver.common.action_chains import ActionChains
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.select import Select

SHIFT = 8

# The page's own modules, loaded again by address, are the very ones it runs.
_SCRIPT = """
const done = arguments[arguments.length - 1], args = arguments;
const base = document.querySelector("script[type=module]").src;
const load = (name) => import(new URL(name + ".js", base));
const frame = () => new Promise(requestAnimationFrame);
(async () => {
  const names = ["plots/plot", "state/scene", "state/queue", "state/selection", "state/view"];
  const [{ plots }, { currentScene }, queue, { selection }, { view }] =
    await Promise.all(names.map(load));
  const scene = currentScene();
  BODY
})().then((value) => done({ value }), (error) => done({ error: error.stack }));
"""

# Gives the middle of `target`, after scrolling to it if need be. A covered target is an error.
_AIM = """
if (!target) return null;
const middle = () => {
  const box = target.getClientRects()[0];
  return [box.x + box.width / 2, box.y + box.height / 2];
};
const top = () => document.elementFromPoint(...middle());
if (!target.contains(top())) target.scrollIntoView({ block: "center", inline: "center" });
if (!target.contains(top())) throw new Error(`${target.outerHTML} is under ${top()?.outerHTML}`);
return middle();
"""
_SHOWN = """
const shown = (each) =>
  each.checkVisibility({ visibilityProperty: true }) && each.getBoundingClientRect().width > 0;
"""


class Page:
    def __init__(self, browser, url):
        self.browser, self.driver, self.url = browser, browser.driver, url

    def run(self, body, *arguments):
        """Run JavaScript. It may await, and use `plots`, `scene`, `queue`, `selection`, `view`."""
        result = self.driver.execute_async_script(_SCRIPT.replace("BODY", body), *arguments)
        assert "error" not in result, result["error"]
        return result.get("value")

    def until(self, condition, seconds=30):
        """Return the condition's first true value. Long waits ask less often, to save the CPU."""
        start = time.monotonic()
        while not (value := condition()):
            waited = time.monotonic() - start
            assert waited < seconds, f"The condition did not hold within {seconds} seconds."
            time.sleep(min(0.02 + waited / 10, 0.2))
        return value

    def settle(self):
        """Wait until every change has been answered and drawn."""
        script = "do { await queue.settled(); await frame(); await frame() } while (queue.isBusy())"
        self.run(script)

    def analysis_id(self):
        return self.run("return (await load('server/session')).session.id")

    def visit(self, address="", page="start"):
        self.driver.get(address if "://" in address else self.url + address)
        self.until(lambda: self.all(f"body[data-page={page}]"))
        self.settle()
        return self

    def open(self, address):
        return self.visit(address, "workspace")

    def reload(self):
        self.driver.refresh()
        self.until(lambda: self.all("body[data-page=workspace]"))
        self.settle()

    @contextmanager
    def opening(self):
        """Wait afterwards until another analysis is on the screen."""
        before = self.analysis_id()
        yield
        self.until(lambda: self.analysis_id() not in ("", before))
        self.settle()

    def example(self, name):
        self.visit()
        with self.opening():
            self.press(f"[data-command=example][data-value={name}]")
        return self

    def pick(self, path):
        self.find("#file").send_keys(str(Path(path).resolve()))

    def upload(self, path):
        self.visit()
        with self.opening():
            self.pick(path)
        return self

    def all(self, selector):
        return self.driver.find_elements("css selector", selector)

    def find(self, selector):
        return self.until(lambda: self.all(selector))[0]

    def text(self, selector):
        script = "return [...document.querySelectorAll(arguments[0])].map((each) => each.innerText)"
        return "\n".join(self.driver.execute_script(script, selector))

    def wait_for_text(self, selector, text):
        self.until(lambda: text in self.text(selector))

    def press(self, selector):
        """Click the first visible match."""
        script = """
        const all = [...document.querySelectorAll(arguments[0])];
        const opaque = (each) => each.checkVisibility({ opacityProperty: true });
        const target = all.find((each) => shown(each) && opaque(each));
        """
        self._click_target(script, selector)

    def button(self, name, within="body"):
        """Click the visible button, tab, phrase or menu that has this name."""
        script = """
        const all = document.querySelector(arguments[1]).querySelectorAll("button, summary, a");
        const named = (each) => (each.ariaLabel ?? each.textContent).trim() === arguments[0];
        const target = [...all].find((each) => named(each) && shown(each));
        """
        self._click_target(script, name, within)

    def _click_target(self, script, *arguments):
        # WebDriver's own click does the same, in three times the CPU time.
        self.click(
            self.until(lambda: self.driver.execute_script(_SHOWN + script + _AIM, *arguments))
        )

    def menu(self, name, item):
        self.button(name)
        self.button(item)
        self.close_menu()

    def close_menu(self):
        if self.all("details.menu[open]"):
            self.press("details.menu[open] > summary")

    def choose(self, option, value):
        Select(self.find(f'select[data-option="{option}"]')).select_by_value(value)
        self.settle()

    def option(self, path, value, panel="Map"):
        """Choose from a list in a panel's options."""
        self.button(f"{panel} options")
        self.choose(path, value)
        self.close_menu()

    def mode(self, panel, mode):
        self.press(f"[data-panel={panel}] [data-command=mode][data-value={mode}]")

    def set_dims(self, *dims):
        boxes = self.all("[data-panel=dimensions] input")
        chosen = {dim for dim, box in enumerate(boxes, start=1) if box.is_selected()}
        for dim in [*(set(dims) - chosen), *(chosen - set(dims))]:
            self.press(f'[data-panel=dimensions] input[value="{dim}"]')

    def keys(self, *keys, holding=None):
        chain = ActionChains(self.driver)
        if holding:
            chain.key_down(holding).send_keys(*keys).key_up(holding).perform()
        else:
            chain.send_keys(*keys).perform()
        self.settle()

    def copy(self, text):
        permissions = ["clipboardReadWrite", "clipboardSanitizedWrite"]
        self.driver.execute_cdp_cmd("Browser.grantPermissions", {"permissions": permissions})
        self.run("await navigator.clipboard.writeText(args[0])", text)

    def paste(self, text):
        self.copy(text)
        self.keys("v", holding=Keys.CONTROL)

    def mouse(self, kind, at, *, down=False, modifiers=0, **more):
        event = {"type": f"mouse{kind}", "x": float(at[0]), "y": float(at[1])}
        if kind in ("Pressed", "Released") or down:
            event |= {"button": "left", "clickCount": 1, "buttons": int(kind != "Released")}
        self.driver.execute_cdp_cmd(
            "Input.dispatchMouseEvent", event | {"modifiers": modifiers} | more
        )

    def hover(self, at):
        self.mouse("Moved", at)
        self.settle()

    def click(self, at, modifiers=0):
        for kind in ("Moved", "Pressed", "Released"):
            self.mouse(kind, at, modifiers=modifiers)
        self.settle()

    def hold(self, *path, steps=4, modifiers=0):
        """Press at the first position and travel through the others, without letting go."""
        self.mouse("Moved", path[0])
        self.mouse("Pressed", path[0], modifiers=modifiers)
        for start, end in pairwise(path):
            for at in np.linspace(start, end, steps + 1)[1:]:
                self.mouse("Moved", at, down=True, modifiers=modifiers)

    def drag(self, *path, modifiers=0):
        self.hold(*path, modifiers=modifiers)
        self.mouse("Released", path[-1], modifiers=modifiers)
        self.settle()

    def touch(self, kind, *points):
        touches = [{"x": float(x), "y": float(y)} for x, y in points]
        event = {"type": f"touch{kind}", "touchPoints": touches}
        self.driver.execute_cdp_cmd("Input.dispatchTouchEvent", event)

    def shapes(self, panel, layer="marks"):
        """What a layer of a plot holds, in window pixels, with the labels each shape stands for."""
        script = """
        const plot = plots.get(args[0]), box = plot.element.getBoundingClientRect();
        return JSON.stringify(plot.layers[args[1]].map((shape) => ({
          ...shape, x: shape.x + box.left + (shape.w ?? 0) / 2,
          y: shape.y + box.top + (shape.h ?? 0) / 2,
          names: shape.points?.map((point) => scene.points.label[point]) })));
        """
        return json.loads(self.run(script, panel, layer))

    def marks(self, panel="map", layer="marks"):
        """Window positions by label; a cell goes by (row, column)."""
        named = [shape for shape in self.shapes(panel, layer) if shape.get("names")]
        return {
            names[0] if len(names) == 1 else tuple(names): np.array([shape["x"], shape["y"]])
            for shape in named
            for names in [shape["names"]]
        }

    def lit(self, panel):
        return set(self.marks(panel, "highlights"))

    def values(self, panel="map"):
        """Each mark's coordinates, read off the numbers printed along the axes."""
        texts = [each for each in self.shapes(panel, "axes") if each["kind"] == "text"]
        lines = []
        for anchor, axis in ("middle", "x"), ("end", "y"):
            ticks = [
                (each[axis], float(each["text"].replace("−", "-")))
                for each in texts
                if each.get("anchor") == anchor and each.get("size") == 10
            ]
            lines += [np.polyfit(*np.transpose(ticks), 1)] if ticks else []
        return {
            name: np.array(
                [np.polyval(line, pixel) for line, pixel in zip(lines, at, strict=False)]
            )
            for name, at in self.marks(panel).items()
        }

    def labels(self, panel="map"):
        """The label texts of a plot, with their boxes (left, top, right, bottom) as rendered."""
        script = """
        return [...plots.get(args[0]).element.querySelectorAll("text.halo")].map((text) => {
          const box = text.getBBox(), plot = text.ownerSVGElement.getBoundingClientRect();
          const { e, f } = text.getCTM();
          const [x, y] = [box.x + e + plot.left, box.y + f + plot.top];
          return [text.textContent, [x, y, x + box.width, y + box.height]];
        });
        """
        return dict(self.run(script, panel))

    def centre(self, selector):
        script = """
        const box = arguments[0].getBoundingClientRect();
        return [box.x + box.width / 2, box.y + box.height / 2];
        """
        return np.array(self.driver.execute_script(script, self.find(selector)))

    def cut_off(self, selector):
        """The texts of those visible matches that stick out of a box that clips them."""
        script = """
        const cut = (each) => {
          const own = each.getBoundingClientRect();
          for (let outer = each; outer !== document.body; outer = outer.parentElement) {
            const { overflow, contain, display } = getComputedStyle(outer);
            if (display === "contents" || (overflow === "visible" && contain === "none")) continue;
            const box = outer.getBoundingClientRect();
            if (own.right > box.right + 1 || own.bottom > box.bottom + 1) return true;
          }
          return each.scrollWidth > each.clientWidth + 1;
        };
        const all = [...document.querySelectorAll(args[0])];
        return all.filter((each) => each.checkVisibility() && cut(each)).map((e) => e.textContent);
        """
        return self.run(script, selector)

    def selected(self):
        script = "return [...selection.points].map((point) => scene.points.label[point])"
        return set(self.run(script))

    def select(self, *labels):
        """Click these points on the map."""
        marks = self.marks()
        for count, label in enumerate(labels):
            self.click(marks[label], SHIFT if count else 0)

    def share(self, with_selection=False):
        self.button("Share")
        self.until(lambda: self.all("#share-dialog[open]"))
        if with_selection:
            self.press("#share-selection")
            self.wait_for_text("#share-dialog", "Your selection")
        link = self.find("#share-link").get_attribute("value")
        self.button("Close", "#share-dialog")
        return link

    def downloaded(self, pattern):
        return self.until(lambda: list(Path(self.browser.download_path).glob(pattern)))[0]

    def errors(self):
        """What the console has complained of since the last call."""
        return [entry["message"] for entry in self.driver.get_log("browser")]
