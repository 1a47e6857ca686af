"""The Report view and the Export menu."""

from itertools import combinations
from pathlib import Path

import pandas as pd
from selenium.webdriver.common.keys import Keys

import corrlib
from benchmarks.tables import structured_table
from tests import reference
from tests.labels import AWKWARD, awkward_table

from .test_stability import has_ended, job_process, wait_for_progress


def test_the_report_follows_its_options_and_keeps_them(page):
    page.example("doctorates").button("Report")
    page.wait_for_text("#report", "Chi-square 1,686.08")
    page.choose("report.level", "detailed")
    page.choose("report.decimals", "5")
    page.find("#report-title input").send_keys(" again", Keys.ENTER)
    page.wait_for_text("#report h1", "US science doctorates again")
    page.reload()
    page.wait_for_text("#report", "70.549%")
    page.button("Departures from independence", "#report-contents")
    assert page.driver.switch_to.active_element.text == "Departures from independence"


def test_files_are_saved_and_a_project_opens_for_someone_else(page, other_page):
    page.example("doctorates").select("Physics")
    page.menu("Export", "Results as CSV")
    assert len(pd.read_csv(page.downloaded("US-science-doctorates-results.csv"))) == 20
    page.menu("Export", "Project file")
    other_page.upload(page.downloaded("US-science-doctorates.spreadplot"))
    assert other_page.selected() == {"Physics"}


def test_a_long_export_shows_progress_and_stops_on_cancel_or_leaving(page, server, tmp_path):
    structured_table(20_000, 8).to_csv(tmp_path / "long.csv")
    page.upload(tmp_path / "long.csv")
    for stop in lambda: page.button("Cancel", "#jobs"), page.reload:
        page.menu("Export", "Results as Excel workbook")
        wait_for_progress(page, "#jobs")
        assert "Results as Excel workbook: preparing the file" in page.text("#jobs")
        process = job_process(server)
        stop()
        page.until(lambda process=process: has_ended(process))
        assert not page.all("#jobs > *")
    page.menu("Export", "Results as CSV")
    assert len(pd.read_csv(page.downloaded("long-results.csv"))) == 20_008
    assert not list(Path(page.browser.download_path).glob("*.xlsx"))


def test_labels_stay_text_on_the_page(page, tmp_path):
    awkward_table().iloc[:13].to_csv(tmp_path / "données.csv")
    page.upload(tmp_path / "données.csv").button("Report")
    page.wait_for_text("#report", AWKWARD[9])
    assert not page.all("#report script, #report img")
    page.button("Save as HTML")
    page.driver.get(page.downloaded("données-report.html").as_uri())
    assert AWKWARD[8] in page.text("table")
    assert page.driver.title == "données"


def test_no_two_labels_of_a_figure_overlap(page, tmp_path):
    script = """
    return [...document.querySelector("svg").querySelectorAll("text")].map((text) => {
      const { left, top, right, bottom } = text.getBoundingClientRect();
      return [text.textContent, left, top, right, bottom];
    });
    """
    for name in "doctorates", "nels", "authors":
        corrlib.ca(reference.table(name)).report().save(tmp_path / f"{name}.html")
        page.driver.get((tmp_path / f"{name}.html").as_uri())
        boxes = page.driver.execute_script(script)
        assert len(boxes) > 25
        for a, b in combinations(boxes, 2):
            shared = min(a[3], b[3]) - max(a[1], b[1]), min(a[4], b[4]) - max(a[2], b[2])
            assert min(shared) < 1, (a[0], b[0])
