"""Edits on a slow connection, in two tabs, and in a tab that is about to close."""

import numpy as np
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.select import Select

from .test_surveys import control


def slow_down(page, milliseconds=300):
    page.driver.execute_cdp_cmd("Network.enable", {})
    speeds = {"offline": False, "downloadThroughput": -1, "uploadThroughput": -1}
    page.driver.execute_cdp_cmd(
        "Network.emulateNetworkConditions", speeds | {"latency": milliseconds}
    )


def click_quickly(page, *selectors):
    """Without waiting for the server in between."""
    for at in [page.centre(selector) for selector in selectors]:
        for kind in "Moved", "Pressed", "Released":
            page.mouse(kind, at)


def stored(page):
    script = "return (await fetch(new URL(`../../_ui/a/${args[0]}`, base))).json()"
    return page.run(script, page.analysis_id())


def warns_on_leaving(page):
    return page.run("return !dispatchEvent(new Event('beforeunload', { cancelable: true }))")


def named(name):
    return f'[data-focus="{name}"]'


def test_quick_edits_of_a_variable_all_count(page):
    page.example("wg93").button("Variables")
    control(page, "1 is passive")
    slow_down(page)
    meaning = named("The order has a meaning")
    moves = named("Move 1 down"), named("Move 1 down"), named("Move 5 up")
    click_quickly(page, named("Tick 3"), named("1 is passive"), named("2 is passive"), *moves)
    click_quickly(page, meaning, meaning, named("Name of 4"))
    page.keys(Keys.END, "th")
    page.keys(Keys.ENTER)
    assert control(page, "Tick 3").is_selected()
    variable = stored(page)["analysis"]["survey"]["variables"]["A"]
    assert variable["passive"] == ["1", "2"]
    assert variable["order"] == ["2", "3", "1", "5", "4th"]
    assert variable["ordered"] is True


def test_quick_edits_of_the_map_all_count_and_a_refusal_among_them_is_shown(page):
    page.example("doctorates").button("Map options")
    slow_down(page)
    ranking, fade = "[data-option='display.ranking']", "[data-option='display.fade']"
    click_quickly(page, fade, fade, fade, ranking, ranking)
    boxes = [f"[data-panel=dimensions] input[value='{dim}']" for dim in (3, 2, 1, 4)]
    click_quickly(page, *boxes)
    Select(page.find("select[data-option=scaling]")).select_by_value("row")
    page.settle()
    analysis = stored(page)["analysis"]
    assert (analysis["display"]["fade"], analysis["display"]["ranking"]) == (True, False)
    assert (analysis["dims"], analysis["scaling"]) == ([1, 4], "row")
    assert "at least one dimension" in page.text("#toast")


def test_a_drag_keeps_hold_of_its_point_when_an_earlier_edit_arrives(page):
    page.example("doctorates").mode("map", "move")
    start = page.marks()["Chemistry"]
    slow_down(page, 1000)
    page.run("queue.dispatch({ type: 'set_role', keys: ['r:Engineering'], role: 'excluded' })")
    page.hold(start, start + [30, 20])
    page.settle()
    slow_down(page, 0)
    page.mouse("Released", start + [30, 20])
    page.settle()
    assert [list(move["points"]) for move in stored(page)["analysis"]["moves"]] == [["Chemistry"]]


def test_closing_warns_only_while_work_is_unsaved(page):
    page.example("doctorates")
    assert not warns_on_leaving(page)
    slow_down(page, 1000)
    page.find("#title input").send_keys(" by field")
    assert warns_on_leaving(page)
    page.settle()
    assert not warns_on_leaving(page)
    assert stored(page)["analysis"]["title"].endswith(" by field")
    slow_down(page, 0)
    assert not warns_on_leaving(page.visit())
    page.press("[data-command=type-table]")
    page.keys("Blue")
    assert warns_on_leaving(page)


def test_closing_warns_while_an_export_is_being_made(page):
    page.example("doctorates").button("Export")
    slow_down(page, 1500)
    click_quickly(page, "[data-command=export][data-value=xlsx]")
    page.until(lambda: warns_on_leaving(page))
    page.until(lambda: not warns_on_leaving(page))
    assert page.downloaded("*.xlsx")


def test_a_tab_says_that_its_analysis_was_deleted_when_one_comes_back(page):
    page.example("doctorates")
    script = "await (await load('server/requests')).send(`_ui/library/${args[0]}/delete`, {})"
    page.run(script, page.analysis_id())
    page.run("dispatchEvent(new Event('focus'))")
    page.wait_for_text("#toast", "it was deleted")


def drag_label(page, label):
    page.mode("map", "move")
    box = np.array(page.labels()[label])
    middle = (box[:2] + box[2:]) / 2
    page.drag(middle, middle + [25, -25])
    page.until(lambda: f"r:{label}" in stored(page)["analysis"]["marking"]["labels"])


def test_a_tab_catches_up_when_one_comes_back_and_otherwise_keeps_both_versions(page):
    address = page.example("doctorates").driver.current_url
    first = page.driver.current_window_handle
    page.driver.switch_to.new_window("tab")
    second = page.driver.current_window_handle
    page.open(address).choose("scaling", "row")
    drag_label(page, "Chemistry")

    page.driver.switch_to.window(first)
    # The test's browser has every tab in focus all the time.
    page.run("dispatchEvent(new Event('focus'))")
    page.wait_for_text("#toast", "changed in another tab")
    page.settle()
    assert page.find("select[data-option=scaling]").get_attribute("value") == "row"
    drag_label(page, "Anthropology")
    assert set(stored(page)["analysis"]["marking"]["labels"]) == {"r:Chemistry", "r:Anthropology"}

    page.driver.switch_to.window(second)
    page.run("dispatchEvent(new Event('focus'))")
    page.wait_for_text("#toast", "changed in another tab")
    page.set_dims(1, 2)
    page.driver.switch_to.window(first)
    page.menu("Map options", "Flip up and down")
    page.choose("scaling", "column")
    assert "Both are kept" in page.text("#parted")
    assert page.find("#parted a").get_attribute("href") == address != page.driver.current_url
    assert page.find("#title input").get_attribute("value").endswith("(second version)")
    mine, theirs = stored(page)["analysis"], stored(page.open(address))["analysis"]
    assert (mine["flips"], mine["scaling"], mine["dims"]) == ([2], "column", [1, 2, 3])
    assert (theirs["flips"], theirs["scaling"], theirs["dims"]) == ([], "row", [1, 2])
