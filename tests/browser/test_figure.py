"""The figure dialog, and the Data tab's two buttons."""

from pathlib import Path
from xml.etree import ElementTree

import pandas as pd
import pytest
from PIL import Image
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.select import Select

GRAVES = Path(__file__).parents[1] / "jobs/graves.tsv"


def preview(page):
    """The width of the preview over its height, once it is up to date."""
    page.settle()
    image = page.find("#figure-preview[aria-busy=false] img")
    width = page.until(lambda: image.get_property("naturalWidth"))
    return width / image.get_property("naturalHeight")


def field(option):
    return f"[data-figure-option={option}] input"


def enter(page, option, text):
    page.press(field(option))
    page.keys("a", holding=Keys.CONTROL)
    page.keys(text, Keys.TAB)


def test_a_figure_is_prepared_previewed_saved_and_copied(page):
    page.example("doctorates").menu("Export", "Figure for a paper or a slide")
    preview(page)
    assert page.cut_off("#figure-dialog :is(button, label)") == []
    Select(page.find("#figure-size")).select_by_value("slide")
    assert preview(page) == pytest.approx(16 / 9, abs=0.01)
    enter(page, "title", "<b>Degrees</b>")
    enter(page, "width_mm", "5")
    page.wait_for_text("#figure-dialog", "at least 30")
    assert page.find(field("width_mm")).get_property("value") == "5"
    enter(page, "width_mm", "101,6")
    enter(page, "height_mm", "101.6")
    enter(page, "font_size", "18")
    assert preview(page) == pytest.approx(1)
    assert "label" in page.text("#figure-notices")
    enter(page, "font", "No Such Font")
    page.wait_for_text("#figure-dialog", "is not installed")
    enter(page, "font", "DejaVu Sans")
    enter(page, "font_size", "8")
    enter(page, "title", "<i>Degrees</i>")
    preview(page)

    page.button("SVG")
    assert "<i>Degrees</i>" in ElementTree.parse(page.downloaded("*-map.svg")).getroot().itertext()
    page.button("PNG")
    assert Image.open(page.downloaded("*-map.png")).size == (1200, 1200)
    page.copy("")
    page.button("Copy picture")
    page.wait_for_text("#toast", "picture is copied")
    script = """
    const [item] = await navigator.clipboard.read();
    return (await createImageBitmap(await item.getType("image/png"))).width;
    """
    assert page.run(script) == 1200
    page.button("Copy caption")
    assert page.run("return navigator.clipboard.readText()") == page.text("#figure-caption") != ""

    page.keys(Keys.ESCAPE)
    page.button("Undo")
    page.reload()
    page.menu("Scree options", "Save as a figure")
    assert preview(page) == pytest.approx(1)
    assert "Inertia of each dimension" in page.text("#figure-caption")
    values = [page.find(field(name)).get_property("value") for name in ("font_size", "title")]
    assert values == ["8", "<b>Degrees</b>"]


def test_the_sorted_table_is_saved_as_a_sheet_and_a_picture(page):
    page.upload(GRAVES).button("Data")
    page.find(".ag-cell")
    Select(page.find("#data-order")).select_by_value("1")
    page.button("Save sheet")
    sheet = pd.read_excel(page.downloaded("*-table.xlsx"), index_col=0, engine="calamine")
    scores = sheet["Dim 1"].dropna()
    assert len(scores) > 30
    assert scores.is_monotonic_increasing
    page.button("Save picture")
    preview(page)
    page.button("SVG")
    texts = ElementTree.parse(page.downloaded("*-table.svg")).iterfind(".//{*}text")
    heights = {each.text: float(each.get("y")) for each in texts}
    assert sorted(scores.index, key=heights.get) == list(scores.index)
