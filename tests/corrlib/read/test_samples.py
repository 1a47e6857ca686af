"""The sample files give the outcomes in expected.json."""

import json

import numpy as np
import pandas as pd
import pytest

import corrlib

from .helpers import EXPECTED, INPUTS, questions, read, told

# The facts that each message must hold. The wording is free.
FACTS = {
    "blank_zero_or_missing.csv": ["D3", "Library", "Mar", "B5", "Pool", "Jan", "missing"],
    "brand_percent_base_net.csv": ["percentages", "chi-square", "Base (n)", "NET"],
    "census_thousands_named_total.csv": ["Whole country", "total"],
    "comma_thousands_or_decimal.csv": ["1,250", "B2", "1250", "1.25"],
    "de_title_footnotes_dashes.csv": ["title", "footnote", "Insgesamt", "'-'", "thousands"],
    "duplicate_labels.csv": ["Other", "4 and 7"],
    "empty_row_and_column.tsv": ["Q4", "Drosera.rot"],
    "excel_pivot.xlsx": ["Grand Total", "blank", "agrees with the totals"],
    "fr_weighted_decimal_comma.csv": ["Row 'Ensemble'", "Column 'Ensemble'", "not whole"],
    "google_forms.csv": ["Timestamp", "books' (2)", "several answers"],
    "ja_shift_jis.csv": ["Row '合計'", "Column '合計'"],
    "likert_codes.csv": ["1 to 5", "answer codes", "'id'"],
    "long_format.csv": ["machine", "defect", "'count'", "'Lathe' / 'Dent'", "added up"],
    "merged_headers.xlsx": ["Lines 1 and 2"],
    "negative_value.csv": ["-4", "Wednesday", "Salad", "C4"],
    "notes_first_sheet.xlsx": ["Counts", "Read me"],
    "numbered_rows.csv": ["Layer", "row labels"],
    "one_column.csv": ["Votes", "two columns"],
    "pandas_margins.csv": ["Row 'All'", "Column 'All'"],
    "qualtrics_three_headers.csv": ["Lines 2 and 3", "StartDate", "Progress", "ResponseId"],
    "ragged_line.csv": ["Line 4", "Bed", "5 cells", "have 4", "comma"],
    "spss_crosstab.xlsx": ["title", "Row 'Total'", "Column 'Total'"],
    "survey_id_weight.csv": ["respondent_id", "case weight", "'NA' in 'region'"],
    "text_column_in_table.csv": ["Period"],
    "text_in_count_cell.csv": ["1O", "Ward 2", "Cuts", "D3"],
    "total_does_not_add_up.csv": ["Total", "Hoard", "C6", "142", "115"],
    "total_is_a_category.csv": ["Total", "kept"],
    "two_columns.csv": ["one dimension"],
    "unlabelled_matrix.dat": ["numbered"],
    "election_nested_totals.csv": ["Registered", "Ballots cast", "Valid votes", "left out"],
    "every_column_a_ranking.csv": ["ranking"],
    "excel_error_cell.xlsx": ["#N/A", "Trap 5", "Nebria", "D6"],
    "excel_pivot_filters_offset.xlsx": ["skipped", "Row 'Grand Total'", "Column 'Grand Total'"],
    "fr_stata_mac_roman.dta": ["encoding", "Mac", "'id'"],
    "genotype_codes.csv": ["codes", "Vole"],
    "group_code_beside_counts.csv": ["Treatment", "describes the rows"],
    "half_point_ratings.csv": ["Viewer ID", "Stars"],
    "ko_cp949_drinks.csv": ["Korean"],
    "measurements_beside_species.csv": ["Altitude_m", "Depth_cm", "Water pH", "the rows"],
    "mothur_otus.shared": ["Group", "'label'", "numOtus", "left out"],
    "parquet_uuid_list_struct.parquet": ["ticket_id", "tags", "timing"],
    "postcode_is_no_measurement.csv": ["Postcode"],
    "presence_numbered_sites.csv": ["absence", "presence", "Quadrat"],
    "spss_labels_missing_weight.sav": ["gross", "Don't know", "Refused", "'id'"],
    "supplementary_na_corner.csv": ["Flooding", "Parking", "Under 35", "supplementary"],
    "survey_mostly_zero_one.csv": ["Age"],
    "text_group_before_labels.csv": ["Management", "describes the rows"],
    "three_questions_not_long_form.csv": ["Obedience grade", "Dog"],
    "tick_grid_x_or_blank.csv": ["'ID'", "not ticked"],
    "write_in_answers.csv": ["How did you hear", "18"],
    "xy_beside_counts.csv": ["'x' and 'y'", "describe the rows"],
    "year_beside_word_counts.csv": ["Year", "describes the rows"],
    "yes_or_blank.csv": ["Patient ID", "not ticked"],
    "zh_gbk_fish.csv": ["Chinese"],
}


def of_kind(*kinds):
    return [name for name, expected in EXPECTED.items() if expected["kind"] in kinds]


READABLE = of_kind("table", "cases", "ambiguous")


@pytest.mark.parametrize("name", of_kind("table"))
def test_table(name):
    reading, expected = corrlib.read(INPUTS / name), EXPECTED[name]
    assert reading.kind == "table"
    assert list(reading.frame.index) == expected["rows"]
    assert list(reading.frame.columns) == expected["columns"]
    np.testing.assert_array_equal(reading.frame, np.array(expected["counts"], dtype=float))
    if "row_variables" in expected:
        assert list(reading.row_variables) == expected["row_variables"]
        assert list(reading.row_variables.index) == expected["rows"]
    assert reading.supplementary_rows == expected.get("supplementary_rows", [])
    assert reading.supplementary_columns == expected.get("supplementary_columns", [])


@pytest.mark.parametrize("name", of_kind("cases"))
def test_cases(name):
    reading, expected = corrlib.read(INPUTS / name), EXPECTED[name]
    assert reading.kind == "cases"
    assert len(reading.frame) == len(reading.active) == expected["n"]
    assert set(reading.active) == set(expected["variables"])
    for column, categories in expected["variables"].items():
        found = set(reading.active[column].cat.categories)
        typed = {category for category in categories if not category.startswith("(")}
        assert typed <= found, column  # the others are made up, in any words
        assert len(found) == len(categories), column
    for column, count in expected.get("missing", {}).items():
        assert reading.active[column].isna().sum() == count, column
    if "weight" in expected:
        assert reading.weight == expected["weight"]


@pytest.mark.parametrize("name", READABLE)
def test_notices_hold_the_facts_and_only_ambiguous_files_ask(name):
    reading = corrlib.read(INPUTS / name)
    if not EXPECTED[name].get("may_ask"):
        assert bool(questions(reading)) == (EXPECTED[name]["kind"] == "ambiguous")
    assert [word for word in EXPECTED[name].get("untrue", ()) if word in told(reading)] == []
    if EXPECTED[name].get("notice", "") is None:
        assert not reading.notices
    else:
        assert [fact for fact in FACTS[name] if fact not in told(reading)] == []


@pytest.mark.parametrize("name", of_kind("error"))
def test_error_names_the_cause_and_the_preview_shows_its_cells(name):
    with pytest.raises(corrlib.DataError) as caught:
        corrlib.read(INPUTS / name)
    assert [fact for fact in FACTS[name] if fact not in str(caught.value)] == []
    assert caught.value.cells
    shown = corrlib.preview(INPUTS / name, include=caught.value.cells, max_lines=0, max_columns=0)
    for line, column in caught.value.cells:
        assert shown.cells[shown.lines.index(line)][shown.columns.index(column)]


def outcome(reading):
    return (
        reading.frame.to_json(orient="split"),
        reading.frame.columns.name,
        list(reading.active),
        (list(reading.row_variables), reading.supplementary_rows, reading.supplementary_columns),
        (reading.is_counts, reading.weight, reading.identifier),
        told(reading),
    )


@pytest.mark.parametrize("name", READABLE)
def test_every_alternative_gives_another_reading(name):
    reading = corrlib.read(INPUTS / name)
    for notice in reading.notices:
        assert notice.alternatives or not notice.needs_confirmation
        for alternative in notice.alternatives:
            options = json.loads(json.dumps(alternative.options))
            if options.get("sheet") == "Read me":
                with pytest.raises(corrlib.DataError, match="no table"):
                    corrlib.read(INPUTS / name, **options)
                continue
            other = corrlib.read(INPUTS / name, **options)
            assert outcome(other) != outcome(reading), alternative.label
            assert notice.text not in told(other), alternative.label


@pytest.mark.parametrize("name", READABLE)
def test_the_options_in_effect_repeat_the_reading_without_a_question(name):
    reading = corrlib.read(INPUTS / name)
    again = corrlib.read(INPUTS / name, **json.loads(json.dumps(reading.options)))
    pd.testing.assert_frame_equal(again.frame, reading.frame)
    pd.testing.assert_frame_equal(again.active, reading.active)
    assert not questions(again)


def test_names_of_the_sides_and_kind_of_cells():
    frame = corrlib.read(INPUTS / "spss_crosstab.xlsx").frame
    assert (frame.index.name, frame.columns.name) == ("Shift", "Sleep quality")
    assert corrlib.read(INPUTS / "plain.csv").is_counts
    assert not corrlib.read(INPUTS / "brand_percent_base_net.csv").is_counts


def test_a_measurement_whose_values_add_up_to_100_is_no_share():
    frame = pd.read_csv(INPUTS / "measurements_beside_species.csv")
    frame.loc[0, "Water pH"] = None
    assert frame["Water pH"].sum() == pytest.approx(100, abs=0.5)
    assert "Water pH" in read(frame.to_csv(index=False)).row_variables
