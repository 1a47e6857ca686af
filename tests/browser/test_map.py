import io
from itertools import combinations

import numpy as np
import pytest
from PIL import Image
from selenium.webdriver.common.keys import Keys

from benchmarks.tables import structured_table

from .. import reference
from .expected import assert_shows, coordinates, signs_of
from .page import SHIFT

PANELS = "map", "spin", "residuals", "scree", "dimensions", "labels"


def overlapping(labels):
    return [
        (first, second)
        for (first, a), (second, b) in combinations(labels.items(), 2)
        if min(a[2], b[2]) - max(a[0], b[0]) > 0.5 and min(a[3], b[3]) - max(a[1], b[1]) > 0.5
    ]


def test_an_example_fills_the_window_with_six_panels_and_rs_coordinates(page):
    page.example("doctorates")
    for name in PANELS:
        box = page.find(f"[data-panel={name}]").rect
        assert min(box["width"], box["height"]) > 150
        assert box["x"] + box["width"] <= 1366
        assert box["y"] + box["height"] <= 768
    assert page.run("return document.documentElement.scrollHeight") == 768
    assert_shows(page.values(), coordinates("ca_doctorates", (1, 2)))
    share = reference.peer("ca_doctorates")["results"]["explained"]["dim1"]
    assert f"Dim 1 ({share:.1%})" in page.text("[data-panel=map]")


@pytest.mark.parametrize("rows", [12, 400])
def test_the_screen_has_ink_where_the_marks_are_with_few_points_or_many(page, tmp_path, rows):
    structured_table(rows, 6).to_csv(tmp_path / "table.csv")
    marks = page.upload(tmp_path / "table.csv").marks()
    screen = Image.open(io.BytesIO(page.driver.get_screenshot_as_png())).convert("RGB")
    for side, color in ("Row", (0, 114, 178)), ("Column", (213, 94, 0)):
        outermost = max((at for label, at in marks.items() if side in label), key=lambda at: at[0])
        assert screen.getpixel(tuple(outermost.astype(int))) == pytest.approx(color, abs=12)


@pytest.mark.parametrize("size", [(1366, 768), (1920, 1080), (390, 800)])
def test_one_unit_is_the_same_length_on_both_axes_at_any_size(page, size):
    page.browser.set_viewport(*size)
    page.example("doctorates")
    pixels, values = page.marks(), page.values()
    across, up = abs((pixels["1960"] - pixels["Others"]) / (values["1960"] - values["Others"]))
    assert across == pytest.approx(up, rel=1e-6)
    assert page.run("return document.documentElement.scrollWidth") <= size[0]
    assert overlapping(page.labels()) == []


def test_scalings_and_flips_move_the_points(page):
    page.example("doctorates")
    page.choose("scaling", "row")
    expected = coordinates("ca_doctorates", (1, 2), columns="standard")
    signs = signs_of(page.values(), expected)
    assert_shows(page.values(), expected)
    page.menu("Map options", "Flip left and right")
    assert_shows(page.values(), expected, signs * [-1, 1])
    page.menu("Map options", "Flip up and down")
    page.choose("scaling", "column")
    assert_shows(page.values(), coordinates("ca_doctorates", (1, 2), rows="standard"), -signs)


def test_click_shift_click_box_and_lasso_select(page):
    marks = page.example("doctorates").marks()
    page.click(marks["Chemistry"])
    page.click(marks["1965"], SHIFT)
    assert page.selected() == {"Chemistry", "1965"}
    page.click(marks["Chemistry"], SHIFT)
    assert page.selected() == {"1965"}
    page.drag(marks["Mathematics"] + [15, -10], marks["Engineering"] + [-15, 12])
    assert page.selected() == {"Mathematics", "Engineering"}
    page.mode("map", "lasso")
    # A triangle whose bounding box holds more points than it does.
    corners = marks["Anthropology"] + [30, -20], marks["Anthropology"] + [30, 130]
    page.drag(*corners, marks["Others"] + [-25, 5], marks["Anthropology"] + [-10, -20])
    assert page.selected() == {"Anthropology", "Others"}
    page.click(marks["1960"] + [200, 0])
    assert page.selected() == set()


def test_the_brush_follows_the_pointer_without_a_request_and_a_click_keeps_it(page):
    marks = page.example("doctorates").marks()
    page.mode("map", "brush")
    requests = "return performance.getEntriesByType('resource').length"
    before = page.run(requests)
    page.hover(marks["1960"])
    assert page.selected() == page.lit("spin") == {"1960"}
    page.hover(marks["Physics"])
    assert page.selected() == {"Physics", "1970"}
    assert page.run(requests) == before
    page.click(marks["Anthropology"])
    page.hover(marks["1960"])
    page.hover([5, 5])
    assert page.selected() == {"Anthropology"}


def test_zooms_step_back_one_at_a_time_or_all_at_once(page):
    home = page.example("doctorates").marks()
    page.mode("map", "zoom")
    page.drag(home["Agriculture"] - 20, home["1973"] + 30)
    first = page.marks()
    assert "Biology" in first
    assert "1960" not in first
    assert_shows(page.values(), coordinates("ca_doctorates", (1, 2)).loc[list(first)])
    page.click(first["Biology"])
    assert len(page.marks()) < len(first)
    page.button("Back")
    np.testing.assert_equal(page.marks(), first)
    page.click(first["Biology"])
    page.button("Show all")
    np.testing.assert_equal(page.marks(), home)


def test_hiding_a_set_rescales_to_the_other(page):
    page.example("doctorates").choose("scaling", "row")
    crowded = page.marks()
    page.button("Columns", ".legend")
    rows = page.marks()
    assert set(rows) == set(page.marks("spin")) == set(reference.table("doctorates").index)

    def span(marks):
        return np.linalg.norm(marks["Chemistry"] - marks["Anthropology"])

    assert span(rows) > 4 * span(crowded)


def test_crowded_labels_never_overlap_and_a_zoom_brings_more(page, tmp_path):
    random = np.random.default_rng(1)
    counts = random.poisson(random.gamma(30, size=(260, 6)) * random.gamma(1, size=(260, 1)) + 2)
    lines = [f"Species number {i},{','.join(map(str, row))}" for i, row in enumerate(counts)]
    (tmp_path / "many.csv").write_text("\n".join([",A,B,C,D,E,F", *lines]))
    page.upload(tmp_path / "many.csv")
    labels = page.labels()
    assert overlapping(labels) == []
    assert page.text("[data-panel=numbers] tbody th").split("\n")[0] in labels
    assert page.shapes("map", "labels")[0]["xy"], "no leader lines"
    page.mode("map", "zoom")
    middle = np.median(list(page.marks().values()), axis=0)
    page.drag(middle - 25, middle + 25)
    assert overlapping(page.labels()) == []
    assert len(set(page.labels()) - set(labels)) > 10


def test_coincident_points_fan_out_and_are_picked_singly(page, tmp_path):
    table = ",x,y,z\nfirst,10,20,5\nsecond,30,60,15\nthird,70,140,35\nfar,40,5,9\noff,3,9,30\n"
    (tmp_path / "same.csv").write_text(table)
    marks = page.upload(tmp_path / "same.csv").marks()
    stacked = "first", "second", "third"
    np.testing.assert_allclose(marks["first"], marks["third"], atol=0.01)
    assert set(stacked) <= set(page.labels())
    page.click(marks["first"])
    fanned = page.marks()
    for label in stacked:
        page.click(fanned[label])
        assert page.selected() == {label}
    page.click(marks["far"])
    np.testing.assert_equal(page.marks(), marks)


def test_the_keyboard_steps_through_points_selects_and_zooms(page):
    home = page.example("doctorates").marks()
    page.find("[data-plot=map]").send_keys(Keys.ARROW_RIGHT, Keys.ARROW_RIGHT, Keys.ENTER)
    page.settle()
    assert page.selected() == {"Mathematics"}
    assert "Mathematics" in page.find("#announcer").get_attribute("textContent")
    page.keys("+")
    assert len(page.marks()) < len(home)
    page.keys("-", Keys.ESCAPE)
    assert len(page.marks()) == len(home)
    assert page.selected() == set()


def test_a_panel_can_be_enlarged(page):
    page.example("doctorates").button("Enlarge Residuals")
    assert np.ptp([x for x, _ in page.marks("residuals").values()]) > 1000
    page.keys(Keys.ESCAPE)
    assert np.ptp([x for x, _ in page.marks("residuals").values()]) < 320


def test_every_control_has_a_name(page):
    page.example("doctorates")
    script = """
    const name = (each) => each.ariaLabel || each.labels?.[0]?.textContent || each.textContent;
    const controls = document.querySelectorAll("button, input, select, summary, a, [tabindex]");
    return [...controls].filter((each) => !name(each)?.trim() && each.checkVisibility())
      .map((each) => each.outerHTML);
    """
    assert page.run(script) == []
