"""The panels work from static files, with a stand-in backend and no Spreadplot server."""

import shutil
from pathlib import Path

import pytest
from numpy.testing import assert_allclose

from .page import Page
from .static_site import static_site

HERE = Path(__file__).parent
ASSETS = HERE.parents[1] / "assets"


@pytest.fixture
def page(browser, tmp_path):
    # The folders that talk to the server are left out, so importing one would fail.
    for folder in "base", "drawing", "state", "controls", "plots", "panels":
        shutil.copytree(ASSETS / "js" / folder, tmp_path / "js" / folder)
    shutil.copytree(ASSETS / "css", tmp_path / "css")
    shutil.copy(HERE / "standalone/index.html", tmp_path)
    shutil.copy(HERE / "standalone/entry.js", tmp_path / "js")
    shutil.copy(HERE.parent / "js/scene.json", tmp_path)
    with static_site(tmp_path) as url:
        page = Page(browser, url).open("")
        yield page
        assert page.errors() == []


def test_a_scene_is_drawn_selected_and_dragged_without_a_server(page):
    assert set(page.labels()) == {"Cat", "Dog", "Fish", "Town", "Farm"}
    assert_allclose(page.values()["Dog"], [1, 0.5], atol=1e-6)

    page.select("Dog")
    assert page.lit("map") == {"Dog"}
    page.wait_for_text("[data-panel=numbers]", "About r:Dog")

    page.mode("map", "move")
    start = page.marks()
    end = start["Dog"] + [-40, 20]
    page.hold(start["Dog"], end)
    page.wait_for_text(".readout", "explains 75.0%")
    page.settle()
    assert_allclose(page.marks()["Town"], start["Town"] + [-20, 10], atol=0.1)
    page.mouse("Released", end)
    page.wait_for_text(".readout", "explains 50.0%")

    page.press("[data-panel=dimensions] input")
    assert page.text("#toast") == "This page can only move points."
    assert page.find("[data-panel=dimensions] input").is_selected()
