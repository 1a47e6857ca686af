import numpy as np
import psutil
import pytest
from selenium.webdriver.common.keys import Keys

import corrlib

from .. import reference
from .expected import assert_shows, signs_of, solved_columns

DOCTORATES = reference.table("doctorates")
STEP = np.array([-70, -90])


@pytest.fixture
def moving(page):
    page.example("doctorates").mode("map", "move")
    return page


def dashed_line(page):
    return next(shape["xy"] for shape in page.shapes("scree") if shape.get("dash"))


def assert_same(actual, expected, tolerance=0.01):
    assert actual.keys() == expected.keys()
    for label, place in expected.items():
        np.testing.assert_allclose(actual[label], place, atol=tolerance, err_msg=label)


def test_a_drag_gives_rs_least_squares_solution(moving):
    page = moving
    case = next(
        c for c in reference.peer("revision")["cases"] if c["case"] == "row_scaling_move_row"
    )
    results = case["results"]
    page.set_dims(1, 2)
    page.choose("scaling", "row")
    page.button("Columns", ".legend")
    signs = signs_of(page.values(), results["row_before"])
    pixels, values = page.marks(), page.values()
    scale = (pixels["Chemistry"] - pixels["Others"]) / (values["Chemistry"] - values["Others"])
    shift = signs * case["options"]["new_coordinates"] - values["Anthropology"]
    page.drag(pixels["Anthropology"], pixels["Anthropology"] + shift * scale)
    page.button("Columns", ".legend")
    assert_shows(page.values(), results["weighted_other_set"], signs, tolerance=1e-3)
    after, before = results["weighted_explained"], results["explained_before"]
    assert f"explains {after:.1%}, was {before:.1%}" in page.text(".revised")


def test_everything_follows_during_the_drag_and_nothing_jumps_at_its_end(moving):
    page = moving
    panels = "map", "spin", "residuals"
    before = {panel: page.marks(panel) for panel in panels}
    axes = [page.shapes(panel, "axes") for panel in ("map", "residuals")]
    start = before["map"]["Chemistry"]
    assert dashed_line(page)[1::2] == [None] * 3
    page.hold(start, start + STEP)
    page.until(lambda: page.run("return (await load('state/drag')).live.frame !== null"))
    page.settle()
    np.testing.assert_allclose(page.marks()["Chemistry"], start + STEP, atol=0.01)
    np.testing.assert_equal(page.marks()["Biology"], before["map"]["Biology"])
    for panel, item in zip(panels, ("1960", "1960", ("Chemistry", "1960")), strict=True):
        assert np.linalg.norm(page.marks(panel)[item] - before[panel][item]) > 0.5
    assert [page.shapes(panel, "axes") for panel in ("map", "residuals")] == axes
    assert None not in dashed_line(page)
    ghosts = [(each["x"], each["y"]) for each in page.shapes("map") if each.get("alpha") == 0.25]
    assert tuple(start) in ghosts

    page.mouse("Released", start + STEP)
    page.settle()
    np.testing.assert_allclose(page.marks()["Chemistry"], start + STEP, atol=0.01)
    assert page.shapes("map", "axes") == axes[0]
    assert "Revised by hand" in page.text("[data-panel=map]")


@pytest.mark.parametrize("scaling", corrlib.SCALINGS)
def test_a_column_can_be_moved_in_every_scaling(moving, scaling):
    page = moving
    page.choose("scaling", scaling)
    before, values = page.marks(), page.values()
    page.drag(before["1960"], before["1960"] + [40, 25])
    np.testing.assert_allclose(page.marks()["1960"], before["1960"] + [40, 25], atol=0.01)
    if page.find(".zoomed").is_displayed():
        page.button("Show all")
    after = page.values()
    assert after.keys() == values.keys()
    np.testing.assert_allclose(after["1965"], values["1965"], atol=1e-5)
    assert abs(after["Chemistry"] - values["Chemistry"]).max() > 1e-3


def test_a_selection_moves_together_by_arrow_keys(moving):
    page = moving
    page.set_dims(1, 2)
    page.choose("scaling", "row")
    page.button("Columns", ".legend")
    page.select("Chemistry", "Agriculture")
    before = page.marks()
    page.keys(Keys.ARROW_DOWN, Keys.ARROW_DOWN, Keys.ARROW_RIGHT)
    moved = {label: before[label] + [4, 8] for label in ("Chemistry", "Agriculture")}
    assert_same(page.marks(), before | moved)
    page.button("Columns", ".legend")
    values = page.values()
    assert_shows(values, solved_columns(DOCTORATES, values), signs=1)


def test_a_finger_moves_a_point(moving):
    page = moving
    start = page.marks()["Anthropology"]
    page.touch("Start", start + 5)
    for part in (0.3, 0.6, 1):
        page.touch("Move", start + 5 + part * STEP)
    page.touch("End")
    page.until(lambda: page.run("return queue.undoHistory.past.length"))
    page.settle()
    np.testing.assert_allclose(page.marks()["Anthropology"], start + STEP, atol=0.1)


def test_undo_redo_reset_and_escape(moving):
    page = moving
    home = page.marks()
    page.drag(home["Chemistry"], home["Chemistry"] + STEP)
    first = page.marks()
    page.drag(first["1965"], first["1965"] + [0, 40])
    second = page.marks()
    page.button("Undo")
    assert_same(page.marks(), first)
    page.keys("y", holding=Keys.CONTROL)
    assert_same(page.marks(), second)
    page.hold(second["Others"], second["Others"] + 40)
    page.keys(Keys.ESCAPE)
    page.mouse("Released", second["Others"] + 40)
    assert_same(page.marks(), second)
    page.button("Reset")
    assert_same(page.marks(), home)
    assert "Revised" not in page.text("[data-panel=map]")
    page.keys("z", holding=Keys.CONTROL)
    assert_same(page.marks(), second)


def test_moves_survive_a_flip_and_another_scaling(moving):
    page = moving
    page.drag(page.marks()["Chemistry"], page.marks()["Chemistry"] + STEP)
    revised, readout = page.values(), page.text(".readout")
    page.menu("Map options", "Flip left and right")
    assert_same(page.values(), {label: at * [-1, 1] for label, at in revised.items()}, 1e-5)
    page.choose("scaling", "column")
    assert page.text(".readout") == readout
    assert_same({"1960": page.values()["1960"]}, {"1960": revised["1960"] * [-1, 1]}, 1e-4)


def test_the_point_does_not_wait_for_the_server_and_late_answers_are_dropped(moving, server):
    page = moving
    page.run("(await load('state/drag')).moved.on((what) => { window.last = what; })")
    start = page.marks()["Chemistry"]
    process = psutil.Process(server.process.pid)
    process.suspend()
    try:
        page.hold(start, start + STEP)
        page.settle()
        np.testing.assert_allclose(page.marks()["Chemistry"], start + STEP, atol=0.01)
        page.mouse("Released", start + STEP)
    finally:
        process.resume()
    page.settle()
    assert page.run("return window.last") == "grabbed"
    np.testing.assert_allclose(page.marks()["Chemistry"], start + STEP, atol=0.01)


def test_when_the_server_goes_away_in_mid_drag_the_page_says_so_and_recovers(moving, server):
    page = moving
    before = page.marks()
    start = before["Chemistry"]
    page.hold(start, start + STEP / 2)
    server.kill()
    page.mouse("Moved", start + STEP, down=True)
    page.until(page.find("#outage").is_displayed)
    page.mouse("Released", start + STEP)
    server.start()
    page.until(lambda: not page.find("#outage").is_displayed())
    page.settle()
    page.reload()
    np.testing.assert_allclose(page.marks()["Chemistry"], start + STEP, atol=0.01)
