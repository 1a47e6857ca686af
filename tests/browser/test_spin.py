import time

import numpy as np
import pytest
from selenium.webdriver.common.keys import Keys


def offsets(page):
    marks = page.marks("spin")
    return np.array([marks[label] for label in sorted(marks)])


def stroke(page, *, pause):
    """Drag to the right, with the events' own times saying how long the pointer then rested."""
    start, now = page.centre("[data-plot=spin]") - [60, 0], time.time()
    page.mouse("Pressed", start, timestamp=now)
    for step in range(1, 6):
        page.mouse("Moved", start + [10 * step, 0], down=True, timestamp=now + 0.016 * step)
    page.mouse("Released", start + [50, 0], timestamp=now + 0.085 + pause)
    page.settle()


def test_a_drag_turns_the_cloud_and_a_flick_keeps_it_spinning(page):
    before = offsets(page.example("doctorates"))
    stroke(page, pause=0.5)
    turned = offsets(page)
    np.testing.assert_allclose(turned[:, 1], before[:, 1], atol=1e-6)
    assert abs(turned[:, 0] - before[:, 0]).max() > 5
    page.settle()
    np.testing.assert_equal(offsets(page), turned)

    stroke(page, pause=0)
    released = offsets(page)
    page.until(lambda: abs(offsets(page) - released).max() > 10)
    page.click(page.centre("[data-plot=spin]"))
    stopped = offsets(page)
    page.settle()
    np.testing.assert_equal(offsets(page), stopped)


@pytest.mark.parametrize(
    ("button", "kept"),
    [
        ("Pitch up", lambda at: at[:, 0]),
        ("Yaw left", lambda at: at[:, 1]),
        ("Roll clockwise", lambda at: np.hypot(*at.T)),
    ],
)
def test_each_button_turns_about_its_own_axis(page, button, kept):
    page.example("doctorates")

    def places():
        marks = page.marks("spin")
        return np.array([marks[label] - marks["1960"] for label in sorted(marks)])

    before = places()
    page.button(button)
    np.testing.assert_allclose(kept(places()), kept(before), atol=1e-6)
    assert abs(places() - before).max() > 2


def test_nearer_points_are_larger_and_drawn_last(page):
    sizes = [mark["r"] for mark in page.example("doctorates").shapes("spin")]
    assert sizes[-1] > 1.2 * sizes[0]


def test_select_brush_and_keys_work_in_the_spin_panel(page):
    marks = page.example("doctorates").marks("spin")
    page.mode("spin", "select")
    page.drag(marks["1960"] - 12, marks["1960"] + 12)
    assert page.lit("map") == {"1960"}
    page.mode("spin", "brush")
    page.hover(marks["Anthropology"] + [20, 0])
    assert "Anthropology" in page.lit("map")
    page.mode("spin", "rotate")
    page.keys(Keys.ARROW_RIGHT)
    assert page.marks("spin")["Anthropology"][0] != marks["Anthropology"][0]


def test_a_hover_leaves_the_other_labels_clear_of_the_axis_names(page):
    page.example("doctorates").hover(page.marks()["Chemistry"])
    page.until(lambda: "Chemistry" in page.labels("spin"))
    script = """
    return [...plots.get("spin").element.querySelectorAll("text")]
      .filter((text) => text.textContent.startsWith("Dim "))
      .map((text) => text.getBoundingClientRect())
      .map(({ left, top, right, bottom }) => [left, top, right, bottom]);
    """
    names = page.run(script)
    others = [box for label, box in page.labels("spin").items() if label != "Chemistry"]
    assert len(names) == 3
    assert others
    for a in others:
        for b in names:
            assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1]
