import numpy as np

from tests.servers import Server

from .page import Page


def picture(page):
    page.hover([5, 5])
    return {
        "marks": [page.marks(panel) for panel in ("map", "spin", "residuals")],
        "labels": page.labels(),
        "selected": page.selected(),
        "readout": page.text(".readout"),
    }


def explore(page):
    page.example("doctorates").set_dims(1, 2, 4)
    page.choose("scaling", "symbiplot")
    page.menu("Map options", "Flip up and down")
    page.mode("map", "move")
    start = page.marks()["Chemistry"]
    page.drag(start, start + [50, 40])
    page.mode("map", "select")
    page.select("Biology", "Chemistry")
    page.keys("+")
    page.button("Yaw left")


def test_a_link_shows_the_same_picture_elsewhere_after_a_restart(page, other_page, server):
    explore(page)
    link = page.share(with_selection=True)
    sent = picture(page)
    assert len(link.rpartition("/")[2]) >= 22
    page.button("Reset")
    server.restart()
    np.testing.assert_equal(picture(other_page.open(link)), sent)


def test_a_recipient_explores_and_shares_without_changing_the_original(page, other_page):
    link = page.example("caithness").share()
    original = picture(page)
    other_page.open(link).choose("scaling", "row")
    changed = picture(other_page)
    second = other_page.share()
    other_page.reload()
    np.testing.assert_equal(picture(other_page), changed)
    page.reload()
    np.testing.assert_equal(picture(page), original)
    np.testing.assert_equal(picture(page.open(link)), original)
    np.testing.assert_equal(picture(page.open(second)), changed)


def test_a_reload_loses_nothing_not_even_undo(page):
    explore(page)
    before = picture(page)
    page.reload()
    np.testing.assert_equal(picture(page), before)
    page.button("Undo")
    assert page.text(".readout") == ""


def test_the_view_is_kept_for_a_later_visit(page):
    explore(page)
    before, address = picture(page), page.driver.current_url
    page.visit()

    def revisit():
        # As in a new tab, only the server remembers.
        page.visit().run("sessionStorage.clear()")
        return page.open(address).selected()

    page.until(lambda: revisit() == before["selected"])
    np.testing.assert_equal(picture(page), before)


def test_the_dialog_says_that_a_loopback_link_is_local(page):
    page.example("caithness").button("Share")
    page.wait_for_text("#share-dialog", "works only on this computer")
    assert "--host" in page.text("#share-dialog")


def test_the_warning_goes_by_the_link_even_if_others_can_reach_the_server(page, tmp_path):
    with Server(tmp_path, {"SPREADPLOT_ALLOWED_HOSTS": "lab.example"}) as server:
        Page(page.browser, server.url).example("caithness").button("Share")
        page.wait_for_text("#share-dialog", "works only on this computer")
        assert "replace 127.0.0.1 with" in page.text("#share-dialog")
        page.visit()


def test_a_wrong_link_explains_itself(page):
    page.visit("/a/nothing-here")
    assert "no analysis at this address" in page.text("#toast")
