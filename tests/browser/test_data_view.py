"""The Data view and the bar of variables to cross, by mouse and by keyboard."""

import numpy as np
import pandas as pd
import pytest
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.select import Select

from tests import reference

from .page import SHIFT

TABLE = reference.table("doctorates")
POLICY = "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:"


def cell(row, column):
    return f'[row-id="{row}"] [col-id="{f"c{column}" if isinstance(column, int) else column}"]'


def heading(column):
    return f".ag-header-cell[col-id=c{column}]"


def ready(page):
    page.settle()
    page.until(lambda: page.all('[data-pane="view/data"][aria-busy=false] .ag-cell'))
    page.settle()


def show(page, tab="Data"):
    page.button(tab)
    ready(page)


def reads(page, selector, text):
    page.until(lambda: page.text(selector).strip() == text, 10)


def click(page, selector, modifiers=0):
    page.click(page.centre(selector), modifiers)


def focused(page):
    return page.run(
        """const at = document.activeElement;
        return [at.closest("[row-id]")?.getAttribute("row-id"), at.getAttribute("col-id")];"""
    )


def upload(page, tmp_path, frame, **options):
    frame.to_csv(tmp_path / "table.csv", **options)
    page.upload(tmp_path / "table.csv")


@pytest.fixture
def data(page):
    show(page.example("doctorates"))
    return page


def test_the_grid_loads_when_first_shown_and_needs_no_eval(page):
    def scripts():
        names = page.run("return performance.getEntriesByType('resource').map((e) => e.name)")
        return [
            name.rpartition("/")[2] for name in names if "ag_grid" in name or "async-co" in name
        ]

    page.example("doctorates")
    assert scripts() == []
    page.run(
        """const policy = { httpEquiv: "Content-Security-Policy", content: args[0] };
        document.head.append(Object.assign(document.createElement("meta"), policy));""",
        POLICY,
    )
    show(page)
    assert scripts() == ["dash_ag_grid.min.js", "async-community.js"]
    reads(page, cell("margin", "margin"), f"{TABLE.sum(axis=None):,}")


def test_what_is_shown_and_its_order_survive_a_reload(page):
    places = page.example("doctorates").values()
    row, column = (min(labels, key=lambda label: places[label][0]) for labels in TABLE.axes)
    show(page)
    show(page, "Row profiles")
    Select(page.find("#data-order")).select_by_visible_text("By dimension 1")
    reads(page, cell(0, "label"), row)
    page.reload()
    reads(page, heading(0), column)
    reads(page, cell(0, 0), f"{TABLE.loc[row, column] / TABLE.loc[row].sum():.1%}")


def test_the_selection_goes_both_ways(data):
    click(data, cell(2, 1))
    assert data.selected() == {TABLE.index[2], TABLE.columns[1]}
    click(data, heading(0))
    data.keys(Keys.RIGHT, Keys.RIGHT)
    data.keys(" ", holding=Keys.SHIFT)
    assert data.selected() == {TABLE.columns[0], TABLE.columns[2]}
    data.button("Explore")
    data.select("Anthropology")
    show(data)
    reads(data, "[col-id=label][aria-selected=true]", "Anthropology")
    assert not data.all(".ag-header-cell[aria-selected=true]")


def test_counts_are_edited_by_keyboard_and_undone(data):
    before = data.run("return scene.dimensions[0].share")
    click(data, cell(0, 0))
    data.keys("1,000", Keys.ENTER, "7", Keys.ENTER)
    reads(data, cell("margin", 0), f"{TABLE.iloc[2:, 0].sum() + 1007:,}")
    assert focused(data) == ["2", "c0"]
    assert data.run("return scene.dimensions[0].share") != before
    data.keys("z", holding=Keys.CONTROL)
    reads(data, cell(1, 0), f"{TABLE.iloc[1, 0]:,}")
    data.keys(Keys.TAB)
    assert focused(data)[1] is None
    data.button("Discard edits")
    reads(data, cell(0, 0), f"{TABLE.iloc[0, 0]:,}")


def test_a_block_of_counts_is_pasted_whole_or_not_at_all(data):
    click(data, cell(1, 6))
    for text, message in [
        ("1\t2\t3\n", "room for 11 × 2, not for 1 × 3"),
        ("1\t2\n3\tmany\n", f"At {TABLE.index[2]} and {TABLE.columns[7]}: “many”"),
    ]:
        data.paste(text)
        data.wait_for_text("#toast", message)
        reads(data, cell(1, 6), f"{TABLE.iloc[1, 6]:,}")
    data.paste("1,000\t20\r\n30\t40\r\n")
    total = TABLE.sum(axis=None) - TABLE.iloc[1:3, 6:].sum(axis=None) + 1090
    reads(data, cell("margin", "margin"), f"{total:,}")
    reads(data, cell(2, 6), "30")
    data.keys("z", holding=Keys.CONTROL)
    reads(data, cell("margin", "margin"), f"{TABLE.sum(axis=None):,}")


def test_a_bad_entry_is_explained_and_taken_back(page, tmp_path):
    upload(page, tmp_path, pd.DataFrame([[5, 0], [2, 9]], ["a", "b"], ["x", "y"]))
    show(page)
    for typed, message in [
        ("many", "“many” is not a number"),
        ("1,5", "“1,5” is not a number"),
        ("-3", "cannot be negative"),
        ("0", "at least two non-empty rows"),
    ]:
        click(page, cell(0, 0))
        page.keys(typed, Keys.ENTER)
        page.wait_for_text("#toast", message)
        reads(page, cell(0, 0), "5")
    page.button("Transpose")
    assert page.text("#toast") == ""
    click(page, cell("margin", 0))
    page.keys(Keys.ENTER)
    page.wait_for_text("#toast", "Change a count instead")


def test_rename_merge_and_transpose_with_awkward_labels(page, tmp_path):
    rows, columns = ["Total", "a.b", "<b>x</b>", "none"], ["a.b", "<i>y</i>", "label"]
    counts = [[9, 2, 4], [3, 8, 1], [2, 5, 17], [0, 0, 1]]
    upload(page, tmp_path, pd.DataFrame(counts, rows, columns))
    show(page)
    reads(page, cell(2, "label"), "<b>x</b>")
    reads(page, heading(1), "<i>y</i>")
    click(page, cell(3, 2))
    page.keys("0", Keys.ENTER)
    reads(page, cell(3, "label"), "none (empty)")
    click(page, heading(0))
    page.keys(Keys.ENTER)
    page.keys("label", Keys.ENTER)
    assert "already a column" in page.find("[open] #new-name").get_property("validationMessage")
    page.keys(Keys.BACKSPACE * 5, "first", Keys.ENTER)
    reads(page, heading(0), "first")
    reads(page, cell(1, "label"), "a.b")
    assert focused(page) == [None, "c0"]
    click(page, cell(0, "label"))
    for row in 1, 3:
        click(page, cell(row, "label"), SHIFT)
    page.button("Merge")
    reads(page, cell(0, "margin"), "27")
    assert page.selected() == {"Total + a.b + none"}
    page.button("Transpose")
    reads(page, heading(1), "<b>x</b>")
    reads(page, cell(2, 1), "17")
    page.browser.set_viewport(390, 844)
    page.until(lambda: not page.all(".ag-pinned-right-header .margin"))


def test_a_long_table_is_paged_and_keeps_its_place_through_an_edit(page, tmp_path):
    counts = np.random.default_rng(0).poisson(20, (450, 60))
    upload(page, tmp_path, pd.DataFrame(counts).add_prefix("c").add_prefix("r", axis=0))
    page.run("const s = await load('state/selection'); s.select(s.pointsOf(['r:r440']), 'map');")
    show(page)
    reads(page, "[col-id=label][aria-selected=true]", "r440")
    page.button("Previous rows")
    page.wait_for_text("#data-pages", "201–400 of 450 rows")
    reads(page, cell(0, 0), str(counts[200, 0]))
    click(page, cell(0, 0))
    page.keys(Keys.END)
    page.keys(Keys.LEFT, Keys.UP, Keys.UP)
    assert focused(page) == ["197", "c49"]
    at = page.centre(cell(197, 49))
    page.keys("500", Keys.ENTER)
    counts[397, 49] = 500
    reads(page, cell(197, "margin"), f"{counts[397].sum():,}")
    assert focused(page) == ["198", "c49"]
    np.testing.assert_array_equal(page.centre(cell(197, 49)), at)


def test_respondents_are_crossed_and_listed(page, tmp_path):
    random = np.random.default_rng(1)
    answers = {"drink": ["milk", "tea", None], "pet": ["cat", "dog"], "town": ["Ayr", "Ely", "Rye"]}
    cases = pd.DataFrame({name: random.choice(each, 90) for name, each in answers.items()})
    cases["weight"] = random.uniform(0.5, 2, 90).round(2)
    upload(page, tmp_path, cases, index=False)
    page.choose("method", "table")
    assert "Left out for a missing answer" in page.text("#notices > p")
    show(page)
    page.choose("table.crosstab.columns", "town")
    page.wait_for_text(".ag-header", "Rye")
    page.choose("table.crosstab.weight", "")
    reads(page, cell("margin", "margin"), str(cases["drink"].count()))
    page.button("Count missing answers")
    reads(page, cell(2, "margin"), str(cases["drink"].isna().sum()))
    page.choose("table.crosstab.weight", "weight")
    reads(page, cell("margin", "margin"), f"{cases['weight'].sum():.2f}")
    sums = cases.fillna("~").groupby(["drink", "town"])["weight"].sum()
    shown = page.text(".ag-center-cols-container .number").split()
    assert shown == [f"{value:.2f}" for value in sums]
    click(page, cell(0, 0))
    page.keys(Keys.ENTER)
    editor = page.find("#data-holder .ag-cell input")
    assert editor.accessible_name == "Count of milk and Ayr"
    assert editor.get_property("value") == f"{sums.iloc[0]:g}"
    page.keys(Keys.ESCAPE)
    show(page, "Respondents")
    page.wait_for_text("#data-pages", "90 respondents")
    reads(page, cell(4, 2), cases["town"][4])
    click(page, cell(4, 2))
    page.keys(Keys.ENTER)
    assert not page.all("#data-holder .ag-cell input")
