"""The report says what R says, in every format, and users' labels stay text."""

import csv
import io
import re
from html.parser import HTMLParser
from xml.etree import ElementTree

import numpy as np
import openpyxl
import pandas as pd
import pytest
from scipy import sparse, stats

import corrlib
from corrlib._report.writers import spreadsheets as sheets
from tests import reference
from tests.corrlib.ca_helpers import assert_close, fit_case, structured
from tests.labels import AWKWARD, awkward_table

FORMATS = "txt", "html", "xlsx", "csv"


@pytest.fixture(scope="module")
def fit():
    return corrlib.ca(reference.table("doctorates"))


def words(report):
    return " ".join(report.to_text().split())


def figures(report):
    page = report.to_html().replace(' xmlns="http://www.w3.org/2000/svg"', "")
    found = map(ElementTree.fromstring, re.findall("<svg.*?</svg>", page, re.DOTALL))
    return {svg.get("aria-label"): svg for svg in found}


def sheet(report, name, **keywords):
    return pd.read_excel(io.BytesIO(report.to_bytes("xlsx")), name, engine="calamine", **keywords)


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", ["ca_doctorates", "ca_doctorates_sup_rows_cols", "ca_nels_subset_cols"]
)
def test_the_files_hold_the_numbers_of_r(name):
    case = reference.peer(name)
    fit, results = fit_case(case), case["results"]
    fit = fit.flip(*reference.opposite_dims(fit.rows.principal, results["row_principal"]))
    report = fit.report()
    from_csv = pd.read_csv(io.BytesIO(report.to_bytes("csv")), index_col=[0, 1], dtype={1: str})
    for points in (
        from_csv,
        sheet(report, "Points", dtype={"Label": str}).set_index(["Set", "Label"]),
    ):
        for key, kind in ("row", "row"), ("col", "column"), ("sup_row", "supplementary row"):
            for part, head in ("principal", "Principal"), ("cos2", "Cos2"), ("principal", "Map"):
                if (expected := results.get(f"{key}_{part}")) is not None:
                    actual = points.loc[kind].loc[expected.index, [f"{head} 1", f"{head} 2"]]
                    assert_close(actual, expected.iloc[:, :2], 1e-8)
        reference.assert_matches(points.loc["row"]["Mass"], results["row_mass"], 1e-8)
    eigenvalues = results["eigenvalues"]
    assert_close(sheet(report, "Inertia")["Inertia"][: len(eigenvalues)], eigenvalues, 1e-8)


def test_the_tables_of_cells_follow_their_definitions(fit):
    table, report = reference.table("doctorates"), fit.report("detailed")
    test = stats.chi2_contingency(table)
    assert_close(report.table("Counts"), table)
    assert_close(report.table("Percentages"), table / table.sum().sum())
    assert_close(report.table("Row profiles"), table.div(table.sum(axis=1), axis=0))
    assert_close(report.table("Column profiles"), table / table.sum())
    assert_close(report.table("Expected"), test.expected_freq)
    assert_close(report.table("Observed minus expected"), table - test.expected_freq)
    assert_close(report.table("Chi-square by cell").sum().sum(), test.statistic)
    assert_close(report.table("Pearson residuals") ** 2, report.table("Chi-square by cell"))
    assert_close(
        report.table("Inertia by cell").sum(axis=1), report.table("Rows")["Share of inertia"]
    )


def test_supplementary_points_have_their_counts_and_profiles():
    table = reference.table("doctorates")
    report = corrlib.ca(table, supplementary_rows="Physics", supplementary_columns="1960").report()
    column, row = table["1960"].drop("Physics"), table.loc["Physics"].drop("1960")
    assert_close(report.table("Supplementary column counts").loc["1960"], column)
    assert_close(report.table("Supplementary row profiles").loc["Physics"], row / row.sum())
    hollow = figures(report)["Map of dimensions 1 and 2"].findall("*[@fill='#ffffff'][title]")
    assert {(each.tag, each[0].text) for each in hollow} == {
        ("circle", "Physics"),
        ("polygon", "1960"),
    }


def test_each_level_adds_to_the_one_before(fit):
    brief, normal, detailed = (
        set(fit.report(each).table_names) for each in ("brief", "normal", "detailed")
    )
    assert {"Inertia", "Rows", "Columns"} < brief < normal < detailed
    assert {"Counts", "Row profiles", "Row coordinates"} < normal - brief
    assert {"Chi-square by cell", "Row contributions", "Row squared cosines"} < detailed - normal


def test_text_has_the_title_the_test_and_the_decimals(fit):
    text = words(fit.report(title="Degrees", decimals=5))
    assert text.startswith("Degrees =")
    assert "Chi-square 1,686.08, df = 77, p < 0.0001." in text
    assert "Dim 1 0.09644 0.0092998" in text
    assert "70.549%" in text
    for paragraph in fit.summary().paragraphs:
        assert "".join(phrase.text for phrase in paragraph.phrases) in text
    assert max(map(len, fit.report("detailed", decimals=8).to_text().splitlines())) <= 100


def test_the_map_has_one_scale_and_names_every_point(fit):
    view = fit.flip(1).map("row", (1, 3))
    svg = figures(fit.flip(1).report(view=view))["Map of dimensions 1 and 3"]
    marks = {
        c[0].text: (float(c.get("cx")), -float(c.get("cy"))) for c in svg.findall("circle[title]")
    }
    pixels, places = np.array([marks[label] for label in view.rows.index]), view.rows.to_numpy()
    scale = np.ptp(pixels[:, 0]) / np.ptp(places[:, 0])
    np.testing.assert_allclose(pixels - pixels[0], scale * (places - places[0]), atol=0.1)
    named = {text.text for text in figures(fit.report())["Map of dimensions 1 and 2"].iter("text")}
    assert named >= {*fit.rows.labels, *fit.columns.labels}


def test_a_revised_map_says_so_and_gives_the_moves(fit):
    view = fit.map().move(rows={"Physics": (0.3, -0.2)})
    report = fit.report(view=view)
    assert "This is a revised map" in words(report)
    assert "Revised map of dimensions 1 and 2" in figures(report)
    assert_close(
        report.table().loc["row", "Physics"][["Revised map 1", "Revised map 2"]], [0.3, -0.2]
    )
    assert_close(report.table("Column coordinates"), np.hstack([view.columns, fit.map().columns]))
    assert "evised" not in fit.report().to_html()


def test_what_is_not_counts_gets_no_test(fit):
    for report in (
        corrlib.ca(fit.table / 7).report("detailed"),
        fit.report("detailed", is_counts=False),
    ):
        assert "the chi-square test does not apply" in words(report)
        assert not re.search(r"\bp [<=]|df =", words(report))
        assert "Chi-square by cell" not in report.table_names


def test_a_square_table_gets_its_two_parts():
    table = reference.table("occupational_status")
    report, shares = corrlib.ca(table).report(), table.to_numpy() / table.sum().sum()
    mass = (shares.sum(axis=0) + shares.sum(axis=1)) / 2
    skew = ((shares - shares.T) ** 2 / 4 / np.outer(mass, mass)).sum()
    assert_close(report.table("Skew inertia")["Inertia"].sum(), skew)
    assert {"Symmetric part", "Skew part"} < figures(report).keys()


@pytest.mark.slow
@pytest.mark.parametrize(
    "table",
    [
        [[30, 10], [10, 30]],
        [[1, 2], [2, 4]],
        [[5, 0, 0], [0, 5, 0], [0, 0, 5]],
        [[1, 2], [0, 0], [3, 1]],
    ],
)
def test_the_smallest_tables_are_reported_in_every_format(table):
    report = corrlib.ca(table).report("detailed")
    assert all(report.to_bytes(format) for format in FORMATS)
    assert not re.search(r"\b(nan|inf)\b", report.to_html() + report.to_text() + report.to_csv())


@pytest.mark.slow
def test_a_large_table_is_abridged_but_every_point_is_saved(monkeypatch):
    monkeypatch.setattr(sheets, "MOST_CELLS", 400)
    monkeypatch.setattr(sheets, "SHEET_ROWS", 200)
    fit = corrlib.ca(sparse.csr_array(structured(300, 40)), n_dims=2)
    report = fit.report()
    assert "Abridged to the 100 of 300 rows" in words(report)
    assert "the 30 of 40 columns" in report.to_html()
    assert "Only the first 2 were computed" in words(report)
    assert f'"row">{fit.rows.contribution_to((1, 2)).idxmax()}<' in report.to_html()
    assert len(pd.read_csv(io.StringIO(report.to_csv()))) == 340
    book = sheet(report, None)
    assert len(book["Points"]) + len(book["Points 2"]) == 340
    assert "the 20 of 300 rows" in book["Report"].to_csv()


def test_labels_stay_text_in_spreadsheets():
    report = corrlib.ca(awkward_table()).report("detailed", title=AWKWARD[11], notes=AWKWARD)
    book = openpyxl.load_workbook(io.BytesIO(report.to_bytes("xlsx")))
    cells = [cell for each in book for line in each for cell in line]
    assert {cell.data_type for cell in cells} == {"s", "n"}
    assert not any(cell.hyperlink for cell in cells)
    assert list(sheet(report, "Rows", dtype=str).iloc[:, 0]) == AWKWARD
    assert book["Report"]["A1"].value == AWKWARD[11]

    for name in "Points", "Counts":
        for delimiter in ",;":
            for line in csv.reader(io.StringIO(report.to_csv(name)), delimiter=delimiter):
                for cell in line:
                    assert not cell.startswith(tuple("=+-@")) or re.match(r"-[\d.e-]+(,|$)", cell)
    points = pd.read_csv(io.StringIO(report.to_csv()))
    assert points["Map 1"].min() < 0
    assert {"'=1+2", "-5", "東京 café"} < set(points["Label"])


def test_labels_stay_text_in_html_and_on_a_terminal():
    report = corrlib.ca(awkward_table()).report("detailed", title=AWKWARD[10], notes=AWKWARD)
    tags, texts, parser = set(), set(), HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.update([tag, *dict(attributes)])
    parser.handle_data = texts.add
    parser.feed(report.to_html())
    assert not tags & {"script", "img", "src", "onerror", "t", "a"}
    assert texts > set(AWKWARD[:13])
    assert len(figures(report)) == 3
    for text in report.to_text(), report.to_csv(), report.to_html():
        assert text.replace("\n", "").isprintable()


def test_a_section_of_ones_own_reaches_every_format(fit):
    extra = pd.DataFrame({"Group": ["=a", None], "Size": [3, 4]}, index=["x", "y"])
    report = fit.report("brief").with_section("More", "Two groups.", {"Groups: [all]": extra})
    assert "Two groups. Groups: [all]. Group Size x =a 3 y 4" in words(report)
    assert "<td>=a</td><td>3</td>" in report._repr_html_()
    assert report.to_csv("Groups: [all]") == ",Group,Size\nx,'=a,3\ny,,4\n"
    assert list(sheet(report, "Groups   all")["Size"]) == [3, 4]


def test_saving_goes_by_the_extension(fit, tmp_path):
    for name, start in ("a.TXT", b"Corr"), ("a.htm", b"<!DOCTYPE"), ("a.xlsx", b"PK"):
        fit.report().save(tmp_path / name)
        assert (tmp_path / name).read_bytes().startswith(start)
    with pytest.raises(corrlib.DataError, match="txt, html, xlsx, csv; got 'pdf'"):
        fit.report().save(tmp_path / "a.pdf")
    assert not (tmp_path / "a.pdf").exists()


def test_bad_options_are_named(fit):
    for options in (
        {"level": "long"},
        {"decimals": -1},
        {"decimals": 2.5},
        {"view": fit.flip(1).map()},
    ):
        with pytest.raises(corrlib.DataError, match=f"{next(iter(options))} must be"):
            fit.report(**options)
    with pytest.raises(corrlib.DataError, match="no table called “Counts”"):
        fit.report("brief").table("Counts")
