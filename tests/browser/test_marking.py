"""Preparing the map: labels, groups and the sets' names."""

import gzip
import json
from pathlib import Path

import numpy as np
import pytest
from selenium.webdriver.common.keys import Keys

from benchmarks.tables import structured_table
from tests.servers import Server

from .page import Page

STORES = Path(__file__).parents[1] / "app/stores"
SELECTION = "[data-panel=numbers]"


def middle(page, label):
    box = np.array(page.labels()[label])
    return (box[:2] + box[2:]) / 2


def offset(page, label):
    """From a point to the centre of its label's box."""
    script = """
    const { placed } = plots.get("map").labels;
    const { dx, dy } = placed.find(({ point }) => scene.points.label[point] === args[0]);
    return [dx, dy];
    """
    return np.array(page.run(script, label))


def notice(page):
    return page.shapes("map", "labels")[-1]["text"]


def test_a_label_is_dragged_in_any_mode_mirrored_renamed_and_hidden(page):
    everything = set(page.example("doctorates").labels())
    for mode in "lasso", "brush", "zoom", "move", "select":
        page.mode("map", mode)
        before, start = offset(page, "Chemistry"), middle(page, "Chemistry")
        page.drag(start, start + [12, -8])
        assert offset(page, "Chemistry") == pytest.approx(before + [12, -8], abs=0.1)
        assert (set(page.labels()), page.selected()) == (everything, set())
    page.button("Undo")
    assert offset(page, "Chemistry") == pytest.approx(before)
    page.click(middle(page, "Chemistry"))
    page.keys(Keys.ARROW_UP, holding=Keys.ALT)
    page.menu("Map options", "Flip left and right")
    assert offset(page, "Chemistry") == pytest.approx((before + [0, -4]) * [-1, 1])

    for kind in "Pressed", "Released":
        page.mouse(kind, middle(page, "Chemistry"), clickCount=2)
    page.find(".form-dialog[open]")
    long = "Chemistry, with biochemistry and <b>chemical</b> engineering"
    page.keys(long, Keys.ENTER)
    lines = [text for text in page.labels() if text not in everything]
    assert " ".join(lines) == long
    assert max(map(len, lines)) <= 26
    assert long in page.text("[data-panel=labels]")

    page.menu("Labels", "Hide these labels")
    assert set(page.labels()) == everything - {"Chemistry"}
    page.menu("Map options", "Bring back hidden labels")
    assert set(lines) < set(page.labels())
    page.select("Physics", "1960")
    page.menu("Labels", "Label only these")
    page.keys(Keys.ESCAPE)
    assert set(page.labels()) == {"Physics", "1960"}


def test_groups_and_names_reach_a_link_that_is_not_faded(page, other_page):
    page.example("doctorates").select("Physics", "Chemistry")
    page.button("Make a group")
    page.keys("Hard sciences")
    for choice in "[aria-label=Wine]", "[aria-label=Star]", "[name=hull]":
        page.press(f".form-dialog {choice}")
    page.button("Save")
    page.select("Mathematics")
    page.menu("Groups", "Add to “Hard sciences”")
    page.menu("Map options", "Name the sets")
    page.keys("Fields", Keys.TAB, "Years", Keys.ENTER)

    other_page.open(page.share())
    assert other_page.selected() == set()
    assert other_page.text(".legend").split("\n") == ["Fields", "Years", "Hard sciences"]
    members = {"Physics", "Chemistry", "Mathematics"}
    other_page.button("Scores")
    for panel in "map", "spin", "scores":
        stars = [each for each in other_page.shapes(panel) if each.get("glyph") == "star"]
        assert {each["names"][0] for each in stars} == members
        assert {each["color"] for each in stars} == {"#882255"}
    assert [each["color"] for each in other_page.shapes("map") if each.get("fill")] == ["#882255"]
    other_page.button("Hard sciences", ".legend")
    assert other_page.selected() == members

    page.menu("Groups", "Edit “Hard sciences”")
    page.button("Remove the group")
    assert "Hard sciences" not in page.text(".legend")


def test_the_map_counts_its_missing_labels_and_labels_the_top_columns(page, tmp_path):
    table = structured_table(150, 40)
    table.to_csv(tmp_path / "large.csv")
    page.upload(tmp_path / "large.csv")
    assert notice(page).startswith(f"{190 - len(page.labels())} labels missing: enlarge")
    page.button("Map options")
    page.choose("display.label_set", "columns")
    page.press(".label-count input")
    page.keys("15", Keys.ENTER)
    page.close_menu()
    points = page.run("return scene.points")
    shares = dict(zip(points["label"], points["contribution"], strict=True))
    assert set(page.labels()) == set(sorted(table.columns, key=shares.get)[-15:])
    assert "missing" not in notice(page)


def test_a_released_links_label_is_where_it_was_dragged(browser, tmp_path):
    content = gzip.decompress((STORES / "zoomed-0002.sqlite.gz").read_bytes())
    (tmp_path / "spreadplot.sqlite").write_bytes(content)
    link = json.loads((STORES / "zoomed-0002.json").read_text())["records"]["table link"]["id"]
    with Server(tmp_path) as server:
        page = Page(browser, server.url).open(f"/a/{link}")
        drawn = middle(page, "Engineering") - page.marks()["Engineering"]
        assert drawn == pytest.approx([20, -15], abs=1.5)
        page.reload()
        assert offset(page, "Engineering").tolist() == [20, -15]


def test_long_labels_wrap_at_words_but_stay_cut_in_a_stored_analysis(page, tmp_path):
    long = "A statement that is much too long to stand on a single line"
    (tmp_path / "long.csv").write_text(f",x,y,z\n{long},30,9,4\nb,8,31,6\nc,5,7,29\n")
    page.upload(tmp_path / "long.csv")
    assert not any("…" in text for text in page.labels())
    # This is the value that a stored analysis without the field gets.
    page.run("await queue.dispatch({ type: 'set', path: 'display.wrap_labels', value: false })")
    page.settle()
    assert any("…" in text for text in page.labels())
    page.menu("Map options", "Wrap long labels")
    assert " ".join(text for text in page.labels() if text in long and len(text) > 1) == long
