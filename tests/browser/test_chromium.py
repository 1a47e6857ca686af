"""The browser set-up that the other tests rely on."""

from pathlib import Path

import pytest
from dash.testing.wait import until
from selenium.webdriver import ActionChains

from .static_site import static_site

PAGE = """<!doctype html><link rel="icon" href="data:,">
<a href="data:,saved" download="file.txt" style="position: fixed; right: 0; bottom: 0">Save</a>"""
REMEMBERED = "return [document.cookie, localStorage.length, sessionStorage.length]"


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    (folder / "index.html").write_text(PAGE)
    with static_site(folder) as url:
        yield url


def test_a_reset_forgets_the_visitor(browser, page):
    browser.driver.get(page)
    browser.driver.execute_script(
        "document.cookie = 'a=1'; localStorage.a = sessionStorage.a = 1; console.error('old')"
    )
    browser.set_viewport(390, 844)
    assert browser.driver.execute_script(REMEMBERED) == ["a=1", 1, 1]
    assert browser.driver.execute_script("return [innerWidth, innerHeight]") == [390, 844]
    browser.driver.get("about:blank")

    browser.reset()
    browser.driver.get(page)
    assert browser.driver.execute_script(REMEMBERED) == ["", 0, 0]
    assert browser.driver.execute_script("return [innerWidth, innerHeight]") == [1366, 768]
    assert browser.driver.execute_script("return document.hasFocus() && !document.hidden")
    assert browser.get_logs() == []


def test_the_mouse_reaches_the_far_corner_and_downloads_arrive(browser, page):
    browser.driver.get(page)
    ActionChains(browser.driver).click(browser.find_element("a")).perform()
    saved = Path(browser.download_path, "file.txt")
    until(lambda: saved.exists() and saved.stat().st_size, timeout=20)
    assert saved.read_text() == "saved"
