"""Dropping, pasting and typing data, and answering for how they were read."""

import pytest
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.select import Select

from ..corrlib.read.helpers import EXPECTED, INPUTS
from ..servers import Server
from .page import Page

CELLS = '\tx\ty\tz\r\n"a\nb"\t30\t10\t4\r\n5" nail\t10\t30\t9\r\nÉ\t20\t20\t35\r\n'
CELL_LABELS = {"a b", '5" nail', "É", *"xyz"}


def drop(page, path):
    data = {"items": [], "files": [str(path)], "dragOperationsMask": 1}
    for kind in ("dragEnter", "dragOver", "drop"):
        event = {"type": kind, "x": 600, "y": 300, "data": data}
        page.driver.execute_cdp_cmd("Input.dispatchDragEvent", event)


def previewed(page):
    page.find("#preview-dialog[open][aria-busy=false]")
    return page.text("#preview-dialog")


def override(page, name, text):
    Select(page.find(f"#preview-dialog [name={name}]")).select_by_visible_text(text)
    return previewed(page)


def marked(page):
    return {cell.get_attribute("data-cell") for cell in page.all("[data-mark]:has([role=img])")}


def labels(page):
    return set(page.run("return scene.points.label"))


def cell(page, name):
    return page.find(f"#sheet-dialog [aria-label={name}]").get_attribute("value")


def test_a_guess_is_reversed_in_one_click_and_back_returns(page):
    page.visit()
    with page.opening():
        drop(page, INPUTS / "pandas_margins.csv")
    assert page.all("dialog[open]") == []
    assert page.find("#notices").size["height"] < 36
    assert "Column 'All'" not in page.text("#notices")
    assert "r:All" not in page.run("return scene.points.key")
    with page.opening():
        page.button("Keep it as a row", "#notices")
    assert "r:All" in page.run("return scene.points.key")
    with page.opening():
        page.driver.back()
    assert "All" not in labels(page)
    page.browser.set_viewport(390, 844)
    assert page.find("#notices > .link").is_displayed()
    assert page.find(".bar .actions").location["y"] < 20
    page.button("1 more")
    assert "Column 'All'" in page.text("#notices")
    page.button("Dismiss the notices")
    page.choose("scaling", "row")
    assert page.text("#notices") == ""


def test_a_question_marks_its_cells_and_the_open_analysis_waits(page):
    before = labels(page.example("caithness"))
    drop(page, INPUTS / "blank_zero_or_missing.csv")
    assert "5 rows" in previewed(page)
    assert marked(page) == {"D3", "B5"}
    page.keys(Keys.ESCAPE)
    assert labels(page) == before
    page.pick(INPUTS / "blank_zero_or_missing.csv")
    page.button("Leave out those rows")
    assert "3 rows" in previewed(page)
    assert labels(page) == before
    with page.opening():
        page.button("Analyse", "#preview-dialog")
    assert {"Library", "Pool", "Jan"} & labels(page) == {"Jan"}


def test_overrides_change_the_preview_as_they_are_set(page):
    expected = EXPECTED["fr_semicolon_cp1252.csv"]
    page.upload(INPUTS / "fr_semicolon_cp1252.csv").button("How the file was read")
    assert "Crêperie" in previewed(page)
    assert "Crкperie" in override(page, "encoding", "Cyrillic")
    assert "cannot be analysed" in override(page, "separator", "Bar")
    page.button("Guess everything again")
    assert "5 rows and 4 columns" in previewed(page)
    page.find("[name=skip_footer]").send_keys("1")
    assert "4 rows and 4 columns" in previewed(page)
    with page.opening():
        page.button("Analyse", "#preview-dialog")
    assert labels(page) == {*expected["rows"][:-1], *expected["columns"]}


def test_another_sheet_is_chosen_in_the_preview(page):
    page.upload(INPUTS / "notes_first_sheet.xlsx").button("How the file was read")
    assert "Encoding" not in previewed(page)
    assert "cannot be analysed" in override(page, "sheet", "Read me")
    assert "A table of" in override(page, "sheet", "Counts")


def test_a_long_question_leaves_room_for_its_answers_in_the_list(page):
    page.upload(INPUTS / "google_forms.csv")
    answers = "[role=option] .fitted > :last-child"
    page.wait_for_text(answers, "More than 1,000")
    assert page.cut_off(answers) == []


def test_a_refused_cell_is_corrected_in_a_copy(page):
    page.visit().pick(INPUTS / "text_in_count_cell.csv")
    assert "1O" in previewed(page)
    assert marked(page) == {"D3"}
    page.keys(Keys.ENTER)
    page.keys("10")
    with page.opening():
        page.keys(Keys.ENTER, holding=Keys.CONTROL)
    assert "Ward 2" in labels(page)
    assert page.run("return scene.title") == "text_in_count_cell"


def test_a_file_from_a_program_asks_on_its_page_and_a_link_only_tells(page, other_page):
    script = """
    const body = new FormData();
    body.append("file", new File([args[0]], "finds.csv"));
    const answer = await fetch("/api/datasets", { method: "POST", body, credentials: "omit" });
    return (await answer.json()).url;
    """
    page.open(page.visit().run(script, (INPUTS / "total_does_not_add_up.csv").read_text()))
    assert "142" in previewed(page)
    with page.opening():
        page.keys(Keys.ENTER)
    page.reload()
    assert "Keep it as a row" in page.text("#notices")
    other_page.open(page.share())
    assert "142" not in other_page.text("#notices")  # it quotes a row that was left out
    assert other_page.all("#notices .link, dialog[open]") == []
    assert not other_page.find("[data-command=review-file]").is_displayed()


@pytest.mark.parametrize("way", ["keys", "button"])
def test_pasted_cells_open(page, way):
    page.visit()
    with page.opening():
        page.copy(CELLS)
        page.keys("v", holding=Keys.CONTROL) if way == "keys" else page.button("Paste cells")
    assert {" ".join(label.split()) for label in labels(page)} == CELL_LABELS


def test_a_pasted_word_is_no_table_and_the_button_then_offers_the_sheet(page):
    page.visit().paste("hello")
    page.wait_for_text("#toast", "not a table")
    page.button("Paste cells")
    page.wait_for_text("#sheet-dialog[open]", "paste them here")


def test_a_typed_table_outlasts_an_error_and_a_reload(page):
    page.visit().button("Type a table")
    for row in ["", "x", "y"], ["a", "30", "10"], ["b", "-10", "30"], ["c", "20", "20"]:
        page.keys(Keys.TAB.join(row), Keys.ENTER)
    page.button("Analyse", "#sheet-dialog")
    assert "Negative" in previewed(page)
    assert marked(page) == {"B3"}
    assert not {"Separator", "Encoding"} & set(page.text("#preview-dialog .overrides").split("\n"))
    page.keys(Keys.ESCAPE)
    page.visit().button("Type a table")
    assert [cell(page, name) for name in ("C1", "B3", "C4")] == ["y", "-10", "20"]
    page.keys(Keys.DOWN, Keys.DOWN, Keys.RIGHT, "10")
    with page.opening():
        page.button("Analyse", "#sheet-dialog")
    # Principal coordinates: (share of x - 1/2) / (1/2).
    places = {label: abs(at[0]) for label, at in page.values().items() if label in "abc"}
    assert places == pytest.approx({"a": 0.5, "b": 0.5, "c": 0}, abs=1e-4)


def test_the_sheet_grows_round_a_pasted_block_and_undoes(page):
    page.visit().button("Type a table")
    page.keys(*[Keys.DOWN] * 11, *[Keys.RIGHT] * 8)
    page.paste(CELLS)
    assert [cell(page, name) for name in ("I13", "I14", "L15", "M17")] == [
        "a b",
        '5" nail',
        "35",
        "",
    ]
    page.button("Clear")
    assert cell(page, "L15") == ""
    page.keys("z", holding=Keys.CONTROL)
    with page.opening():
        page.button("Analyse", "#sheet-dialog")
    assert labels(page) == CELL_LABELS


def test_a_slow_upload_shows_progress_and_can_be_cancelled(page, tmp_path):
    path = tmp_path / "slow.csv"
    path.write_text("pet,home\n" + "cat,flat\ndog,house\ncat,house\n" * 30_000)
    before = labels(page.example("caithness"))
    slow = {"offline": False, "latency": 0, "downloadThroughput": -1, "uploadThroughput": 100_000}
    page.driver.execute_cdp_cmd("Network.enable", {})
    page.driver.execute_cdp_cmd("Network.emulateNetworkConditions", slow)
    page.pick(path)
    page.wait_for_text("#progress-dialog[open]", "Uploading slow.csv")
    page.until(lambda: 0 < page.find("progress").get_property("value") < 1)
    page.button("Cancel", "#progress-dialog")
    ended = "return performance.getEntriesByName(new URL('/_ui/uploads', location).href).length"
    page.until(lambda: page.run(ended))
    assert (page.all("dialog[open]"), page.text("#toast"), labels(page)) == ([], "", before)


def test_a_file_past_the_limit_is_not_sent(browser, tmp_path):
    path = tmp_path / "large.csv"
    path.write_bytes(b"1" * 1_500_000)
    with Server(tmp_path / "home", {"SPREADPLOT_MAX_UPLOAD_MB": "1"}) as server:
        page = Page(browser, server.url).visit()
        page.pick(path)
        page.wait_for_text("#toast", "large.csv is 1.5 MB, and the limit is 1 MB.")


def test_a_folder_and_an_empty_file_get_plain_messages(page, tmp_path):
    drop(page.visit(), tmp_path)
    page.wait_for_text("#toast", "folder")
    (tmp_path / "empty.csv").touch()
    drop(page, tmp_path / "empty.csv")
    assert "empty" in previewed(page)
