"""Seeing and changing the roles of a file's columns."""

import numpy as np
import pandas as pd
from selenium.webdriver.common.keys import Keys

from .. import reference
from ..corrlib.read.helpers import INPUTS
from .test_intake import labels, previewed

CTRL, SHIFT = 2, 8


def roles(page):
    previewed(page)
    return dict(each.split("\n") for each in (h.get_property("innerText") for h in heads(page)))


def heads(page):
    return page.all("#preview-dialog [data-column]")


def pick(page, column, modifiers=0):
    head = f"[data-column='{column}']"
    page.run("document.querySelector(args[0]).scrollIntoView({ inline: 'center' })", head)
    page.click(page.centre(head), modifiers)


def give(page, role):
    page.button(role, "#preview-dialog .roles")
    return roles(page)


def test_several_columns_get_a_role_and_show_beside_the_counts(page):
    page.upload(INPUTS / "measurements_beside_species.csv").choose("scaling", "row")
    page.button("How the file was read")
    assert list(roles(page).values())[:5] == ["Labels", *["Describes the rows"] * 3, "Counts"]
    altitude = heads(page)[1]
    assert altitude.get_attribute("title") == altitude.get_attribute("aria-description") != ""
    assert "Weight" not in page.text("#preview-dialog .roles")
    pick(page, 4)
    pick(page, 6, SHIFT)
    pick(page, 5, CTRL)
    found = give(page, "Supplementary")
    assert [found[name] for name in "EFG"] == ["Supplementary", "Counts", "Supplementary"]

    # The focus is back on F. Select H and I, and go on to the sixth role.
    page.keys(Keys.RIGHT, Keys.RIGHT)
    page.keys(Keys.RIGHT, holding=Keys.SHIFT)
    page.keys(*[Keys.TAB] * 6, Keys.ENTER)
    assert [roles(page)[name] for name in "GHIJ"] == ["Supplementary", *["Ignored"] * 2, "Counts"]
    with page.opening():
        page.button("Analyse", "#preview-dialog")
    assert {"Baetis", "Perla", "Altitude_m"} & labels(page) == {"Baetis"}
    page.button("Data")
    page.wait_for_text("#data-holder", "Baetis (supplementary)")
    assert page.text("[col-id=variable-0]").split("\n")[0] == "Altitude_m (not\xa0analysed)"
    assert page.text("[row-id='0'] [col-id=variable-2]") == "6.1"
    assert page.find("[data-option=scaling]").get_attribute("value") == "row"
    assert page.errors() == []


def test_a_refused_wide_file_is_mended_by_a_role(page, tmp_path):
    counts = np.random.default_rng(0).poisson(9, (12, 70))
    table = pd.DataFrame(counts).add_prefix("Species ").add_prefix("Site ", axis=0)
    table.iloc[3, 64] = -4
    table.to_csv(tmp_path / "wide.csv")
    page.visit().pick(tmp_path / "wide.csv")
    assert "cannot be analysed" in previewed(page)
    pick(page, 65)
    assert give(page, "Describes the rows")["BN"] == "Describes the rows"
    assert "12 rows and 69 columns" in previewed(page)

    page.find("#preview-dialog .about select").send_keys(Keys.DOWN)
    page.until(lambda: "AE" in roles(page))
    pick(page, 40)
    page.button("Other roles")
    assert give(page, "Weight")["AO"] == "Weight"
    assert "cannot be analysed" in previewed(page)
    pick(page, 40)
    found = give(page, "Auto")
    assert (found["AO"], found["BN"]) == ("Counts", "Describes the rows")
    with page.opening():
        page.button("Analyse", "#preview-dialog")
    assert {"Species 39", "Species 64"} & labels(page) == {"Species 39"}


def test_taps_on_a_phone_make_two_questions_supplementary(page):
    page.upload(reference.FOLDER / "tables/wg93.csv").button("How the file was read")
    page.browser.set_viewport(390, 844)
    assert "Counts" not in page.text("#preview-dialog .roles")
    for column in 1, 2:
        page.touch("Start", page.centre(f"[data-column='{column}']"))
        page.touch("End")
        page.find(f"[data-column='{column}'][aria-pressed=true]")
    assert list(give(page, "Supplementary").values())[:4] == [
        "ID",
        *["Supplementary"] * 2,
        "Question",
    ]
    with page.opening():
        page.button("Analyse", "#preview-dialog")
    variables = page.run("return queue.currentAnalysis().survey.variables")
    assert [variables[name]["role"] for name in "ABC"] == [
        "supplementary",
        "supplementary",
        "active",
    ]
