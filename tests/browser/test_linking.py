import numpy as np
import pytest
from selenium.webdriver.common.keys import Keys

from .. import reference
from .expected import assert_shows, coordinates

DOCTORATES = reference.table("doctorates")
RESULTS = reference.peer("ca_doctorates")["results"]
LIST = "[data-panel=labels]"


def test_hover_shows_the_same_item_everywhere(page):
    page.example("doctorates").hover(page.marks()["Chemistry"])
    assert page.lit("map") == page.lit("spin") == {"Chemistry"}
    assert page.lit("residuals") == {("Chemistry", year) for year in DOCTORATES.columns}
    assert page.text(f"{LIST} .hovered") == "Chemistry"
    page.hover(page.centre(f"{LIST} [title='1960']"))
    assert page.lit("map") == page.lit("spin") == {"1960"}
    page.hover(page.marks("spin")["Anthropology"])
    assert page.lit("map") == {"Anthropology"}
    page.hover([5, 5])
    assert page.lit("map") == page.lit("residuals") == set()


def test_a_cell_selects_its_row_and_column_and_they_select_it(page):
    cells = page.example("doctorates").marks("residuals")
    rightmost = max(cells, key=lambda cell: cells[cell][0])
    page.click(cells[rightmost])
    page.hover([5, 5])
    assert page.lit("map") == page.lit("spin") == set(rightmost)
    assert set(page.text(f"{LIST} [aria-selected=true]").split("\n")) == set(rightmost)
    page.select("Anthropology", "1965")
    page.hover([5, 5])
    assert page.lit("residuals") == {("Anthropology", "1965")}
    page.wait_for_text("[data-panel=numbers]", "Their cell holds 82,")


def test_the_selections_numbers_stand_beside_the_map(page):
    page.example("doctorates").select("Chemistry")
    _, *numbers = page.text("[data-panel=numbers] tbody tr").split()
    shown = [abs(float(each.replace("−", "-").rstrip("%"))) for each in numbers]
    plane, eigenvalues = ["dim1", "dim2"], RESULTS["eigenvalues"].iloc[:2]
    contribution = RESULTS["row_contribution"].loc["Chemistry", plane] @ eigenvalues
    assert shown == [
        round(100 * RESULTS["row_mass"]["Chemistry"], 1),
        *RESULTS["row_principal"].loc["Chemistry"].iloc[:3].abs().round(3),
        round(100 * contribution / eigenvalues.sum(), 1),
        round(100 * RESULTS["row_cos2"].loc["Chemistry", plane].sum(), 1),
    ]


def test_dimensions_two_three_and_five_drive_map_spin_and_residuals(page):
    page.example("doctorates").set_dims(2, 3, 5)
    expected = coordinates("ca_doctorates", (2, 3, 5))
    assert_shows(page.values(), expected.iloc[:, :2])

    # The spin panel is a view of the three: each pixel is linear in them, and needs all three.
    spun = page.marks("spin")
    design = np.column_stack([expected, np.ones(len(expected))])
    pixels = np.array([spun[label] for label in expected.index])
    view = np.linalg.lstsq(design, pixels, rcond=None)[0]
    np.testing.assert_allclose(design @ view, pixels, atol=0.05)
    assert np.linalg.norm(view[:3], axis=1).min() > 100
    assert view[:3, 0] @ view[:3, 1] == pytest.approx(0, abs=1e-3 * view[:3, 0] @ view[:3, 0])

    assert "Observed − expected (share of total)" in page.text("[data-panel=residuals]")
    names = list(expected.columns)
    independent = np.outer(RESULTS["row_mass"], RESULTS["col_mass"])
    centred = DOCTORATES / RESULTS["n"] - independent
    fitted = independent * (RESULTS["row_principal"][names] @ RESULTS["col_standard"][names].T)
    for cell, shown in page.values("residuals").items():
        assert shown == pytest.approx([centred.loc[cell], (centred - fitted).loc[cell]], abs=1e-7)


def test_a_click_on_the_scree_toggles_a_dimension(page):
    page.example("doctorates")
    first = next(bar for bar in page.shapes("scree") if bar.get("action", {}).get("dim") == 1)
    page.click([first["x"], first["y"]])
    expected = coordinates("ca_doctorates", (2, 3))
    assert_shows(page.values(), expected)
    assert not page.find("[data-panel=dimensions] input[value='1']").is_selected()
    assert "choose a third dimension" in page.text("[data-panel=spin]")
    page.click([first["x"], first["y"]])
    assert_shows(page.values(), coordinates("ca_doctorates", (1, 2)))


def test_the_last_dimension_cannot_be_dropped(page):
    page.example("doctorates").set_dims(4)
    page.press("[data-panel=dimensions] input[value='4']")
    assert "at least one dimension" in page.text("#toast")
    assert page.find("[data-panel=dimensions] input[value='4']").is_selected()


def test_the_list_searches_and_selects_by_mouse_and_keyboard(page):
    page.example("doctorates").press(f"{LIST} [title=Physics]")
    assert page.selected() == {"Physics"}
    page.find(f"{LIST} input").send_keys("OLOGY", Keys.ENTER)
    page.settle()
    found = {"Biology", "Psychology", "Sociology", "Anthropology"}
    assert set(page.text(f"{LIST} [role=option]").split("\n")) == page.selected() == found
    page.keys(Keys.TAB, Keys.HOME, Keys.ARROW_DOWN, Keys.ENTER)
    assert page.lit("map") == {"Psychology"}
