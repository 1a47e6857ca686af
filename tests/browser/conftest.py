"""Two browsers that share nothing. A browser that cannot start is an error, never a skip."""

import pytest

from .chromium import ONE_RENDERER, Chromium
from .page import Page


@pytest.fixture(scope="session")
def first_chromium():
    with Chromium(flags=ONE_RENDERER) as chromium:
        yield chromium


@pytest.fixture(scope="session")
def second_chromium():
    with Chromium(flags=ONE_RENDERER) as chromium:
        yield chromium


def visit(chromium, tmp_path_factory):
    chromium.set_downloads(tmp_path_factory.mktemp("downloads"))
    yield chromium
    # Afterwards and not before, since a page left spinning would slow the tests that follow.
    chromium.reset()


@pytest.fixture
def browser(first_chromium, tmp_path_factory):
    """A first-time visitor. Downloads go to `browser.download_path`, which starts empty."""
    yield from visit(first_chromium, tmp_path_factory)


@pytest.fixture
def other_browser(second_chromium, tmp_path_factory):
    """Another person, such as the one who is sent a link."""
    yield from visit(second_chromium, tmp_path_factory)


def as_page(browser, server):
    page = Page(browser, server.url)
    yield page
    # A refused request is reported on the page. Anything else in the console is a fault.
    assert [error for error in page.errors() if "Failed to load resource" not in error] == []


@pytest.fixture
def page(browser, server):
    yield from as_page(browser, server)


@pytest.fixture
def other_page(other_browser, server):
    yield from as_page(other_browser, server)
