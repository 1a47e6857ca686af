from datetime import date, timedelta

from selenium.webdriver.common.keys import Keys

from ..servers import Server
from .page import Page


def test_the_page_contacts_no_other_host(page):
    page.example("doctorates").button("Data")
    page.find(".ag-cell")
    page.button("Report")
    page.button("Explore")
    page.menu("Export", "Figure for a paper or a slide")
    page.find("#figure-preview img")
    page.button("PNG")
    page.downloaded("*.png")
    page.button("Close", "#figure-dialog")
    page.share()
    fetched = page.run("return performance.getEntriesByType('resource').map((each) => each.name)")
    assert len(fetched) > 20
    assert [each for each in fetched if not each.startswith((page.url, "data:", "blob:"))] == []
    # What the policy blocked would be reported here.
    assert page.errors() == []


def test_the_start_page_lists_renames_revokes_and_deletes(page, other_page):
    assert not page.visit().find("#library").is_displayed()
    link = page.example("caithness").share()
    assert page.share() == link
    title, address = page.run("return scene.title"), page.driver.current_url
    assert "press Share" in other_page.visit(address).text("#toast")
    other_page.open(link).choose("scaling", "row")
    other_page.visit().wait_for_text("#library", "from a shared link, and ends with it")

    page.visit().button(f"Rename {title}")
    page.keys("<b>Eyes</b>", Keys.ENTER)
    page.wait_for_text("#library a", "<b>Eyes</b>")
    page.button(f"Revoke the link {title}")
    assert "every copy" in page.text("#removal-dialog")
    page.button("Revoke", "#removal-dialog")
    page.until(lambda: len(page.all("#library li")) == 1)
    assert "withdrawn" in other_page.visit(link).text("#toast")

    page.button("Delete <b>Eyes</b>")
    page.keys(Keys.ENTER)
    assert page.open(address).run("return scene.title") == "<b>Eyes</b>"
    page.visit().button("Delete <b>Eyes</b>")
    page.button("Delete", "#removal-dialog")
    page.until(lambda: not page.find("#library").is_displayed())


def test_the_share_dialog_says_what_is_sent_and_sets_an_expiry(page):
    page.example("caithness").button("Share")
    page.wait_for_text("#share-dialog", "The table of 4 rows and 5 columns")
    page.press("#share-expires")
    page.until(lambda: page.find("#share-date:enabled"))
    last = date.fromisoformat(page.find("#share-date").get_attribute("value"))
    assert last - date.today() >= timedelta(days=29)
    page.keys(Keys.TAB, Keys.ARROW_RIGHT, Keys.ARROW_RIGHT, Keys.ARROW_UP)
    page.wait_for_text("#share-dialog", "Saved")
    page.visit().wait_for_text("#library li li", str(last.year + 1))


def test_the_printed_address_gives_the_library_to_any_browser(page, other_page, server):
    page.visit().wait_for_text("#lost", "Your library")
    id = page.example("caithness").analysis_id()
    page.visit(server.library_address).find(f"#library [data-id='{id}']")
    assert page.text("#lost") == ""
    history = page.driver.execute_cdp_cmd("Page.getNavigationHistory", {})["entries"]
    assert [entry["url"] for entry in history if "key" in entry["url"].partition("?")[2]] == []
    assert (page.driver.current_url, page.run("return document.referrer")) == (f"{page.url}/", "")

    elsewhere = server.library_address.replace("127.0.0.1", "localhost")
    other_page.driver.get(elsewhere[:-1])
    other_page.wait_for_text("#problem", "wrong")
    other_page.visit(elsewhere).press(f"#library [data-id='{id}'] a")
    other_page.find("body[data-page=workspace]")


def test_a_password_admits_colleagues_and_a_link_admits_a_guest(browser, other_browser, tmp_path):
    settings = {"SPREADPLOT_PASSWORD": "open sesame", "SPREADPLOT_OPEN_LINKS": "true"}
    with Server(tmp_path, settings) as server:
        page, guest = Page(browser, server.url), Page(other_browser, server.url)
        page.driver.get(server.url)
        page.find("#password").send_keys("open barley", Keys.ENTER)
        page.wait_for_text("#problem", "not the password")
        page.find("#password").send_keys("open sesame", Keys.ENTER)
        page.find("body[data-page=start]")
        link = page.example("caithness").share()
        guest.open(link).choose("scaling", "row")
        guest.reload()
        assert guest.run("return queue.currentAnalysis().scaling") == "row"
        assert not guest.find("[data-command=share]").is_displayed()
        guest.find("[data-home]").click()
        guest.find("#password")
        page.visit()
        page.until(lambda: page.find("#sign-out").is_displayed())
        page.find("#sign-out button").click()
        page.find("#password")
        assert link.rpartition("/")[2] not in server.log
        assert "Warning" not in server.log
    for each in page, guest:
        assert [error for error in each.errors() if "Failed to load resource" not in error] == []


def test_a_server_that_others_can_reach_warns_without_a_password(tmp_path):
    with Server(tmp_path, {"SPREADPLOT_ALLOWED_HOSTS": "plots.example"}) as server:
        assert "SPREADPLOT_PASSWORD" in server.log
