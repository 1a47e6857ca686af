import numpy as np
import pytest

from .. import reference
from .expected import assert_shows, coordinates


@pytest.fixture
def file(tmp_path):
    def write(text):
        path = tmp_path / "table.csv"
        path.write_text(text, encoding="utf-8")
        return path

    return write


def test_a_dropped_file_opens(page):
    page.visit()
    data = {"items": [], "files": [str(reference.FOLDER / "tables/smoke.csv")]}
    with page.opening():
        for kind in ("dragEnter", "dragOver", "drop"):
            event = {"type": kind, "x": 600, "y": 300, "data": data | {"dragOperationsMask": 1}}
            page.driver.execute_cdp_cmd("Input.dispatchDragEvent", event)
    assert_shows(page.values(), coordinates("ca_smoke", (1, 2)))


def test_two_columns_give_a_map_with_one_axis_on_which_points_move(page, file):
    page.upload(file(",yes,no\na,30,10\nb,10,30\nc,20,20\n"))
    # Principal coordinates: (share of yes - 1/2) / (1/2).
    places = {label: abs(at[0]) for label, at in page.values().items() if label in "abc"}
    assert places == pytest.approx({"a": 0.5, "b": 0.5, "c": 0}, abs=1e-4)
    assert "Dim 2" not in page.text("[data-panel=map]")
    assert "nothing to turn" in page.text("[data-panel=spin]")
    page.mode("map", "move")
    start = page.marks()["c"]
    page.drag(start, start + [50, -40])
    np.testing.assert_allclose(page.marks()["c"], start + [50, 0], atol=0.01)


def test_with_two_dimensions_the_spin_panel_says_why_it_is_flat(page, file):
    page.upload(file(",x,y,z\na,30,10,4\nb,10,30,9\nc,20,20,35\n"))
    assert "only two dimensions" in page.text("[data-panel=spin]")


def test_an_independent_table_has_nothing_to_map(page, file):
    page.upload(file(",x,y,z\na,10,20,40\nb,20,40,80\nc,50,100,200\n"))
    assert "nothing to map" in page.text("[data-panel=map]")


def test_zero_rows_and_columns_are_set_aside_with_a_notice(page, file):
    page.upload(file(",x,never,y,z\na,30,0,10,4\nnobody,0,0,0,0\nb,10,0,30,9\nc,20,0,20,35\n"))
    assert set(page.marks()) == set("abcxyz")
    page.button("1 more")
    assert "nobody" in page.text("#notices")
    assert "never" in page.text("#notices")


@pytest.mark.parametrize("bad", ["-4", "1O"])
def test_a_bad_cell_is_named_and_the_analysis_stays(page, file, bad):
    before = page.example("caithness").marks()
    page.pick(file(f",x,y,z\na,30,10,4\nb,10,{bad},9\nc,20,20,35\nd,7,8,19\n"))
    page.wait_for_text("body", "C3")
    np.testing.assert_equal(page.marks(), before)


def test_labels_show_exactly_as_typed(page, file):
    labels = ["NA", "007", "< HS", "<b>x</b>", "<img src=x onerror=alert(1)>", "$a^2$ &amp;"]
    rows = [f"{label},{3 + i * i},{40 - 5 * i},{9 + 7 * (i % 3)}" for i, label in enumerate(labels)]
    page.upload(file("\n".join([",1960,2020-01,None", *rows])))
    everything = {*labels, "1960", "2020-01", "None"}
    assert set(page.labels()) == everything
    assert set(page.text("[role=option]").split("\n")) == everything
    page.select("<b>x</b>")
    assert page.text(".tooltip strong") == page.text(".numbers tbody th") == "<b>x</b>"
    assert page.all("#workspace b, #workspace img") == []
