"""docs/limits.md gives the figures that the code enforces, and refusals are in plain words."""

import csv
import re
from dataclasses import asdict
from functools import reduce
from pathlib import Path
from pkgutil import resolve_name

import pytest
from pydantic import TypeAdapter, ValidationError
from spreadplot.model.bounds import past_bound
from spreadplot.model.state import State
from spreadplot.settings import Settings, variable

import corrlib

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs" / "limits.md").read_text(encoding="utf-8")
ROWS = {cells[0]: cells[1:] for cells in (line[2:-2].split(" | ") for line in PAGE.splitlines())}

CONSTANTS = {
    "For any file": "corrlib._read.base.memory_budget:FLOOR",
    "For a packed table": "corrlib._read.base.memory_budget:PER_FILLED_CELL,TABLE_EXPANSION",
    "A cell, blank": "corrlib._read.base.memory_budget:CELL",
    "A line": "corrlib._read.base.memory_budget:LINE",
    "A byte of text": "corrlib._read.base.memory_budget:CHARACTER",
    "A cell of a sheet": "corrlib._read.load.workbooks.sheet_extent:SHEET_CELL",
    "A filled cell of a sheet": "corrlib._read.load.workbooks.sheet_extent:FILLED_SHEET_CELL",
    "A cell from SPSS": "corrlib._read.load.typed_columns:OBJECT_BYTES",
    "A column of a sparse": "corrlib._read.base.memory_budget:SPARSE_COLUMN",
    "Any other value": "corrlib._read.load.parquet:_VALUE_BYTES",
    "A row of a table": "corrlib._read.base.memory_budget:ROW",
    "A variable of a survey": "corrlib._read.base.memory_budget:VARIABLE",
    "All of it": "spreadplot.exports.project:FLOOR,EXPANSION",
    "`project.json`": "spreadplot.exports.project:MANIFEST_FLOOR,MANIFEST_EXPANSION",
    "Names, labels and other values": "spreadplot.exports.project:MANIFEST_VALUES",
    "Different values": "spreadplot.model.table_choices:MOST_CATEGORIES",
    "Cells in a file of added": "spreadplot.model.table_choices:MOST_ADDED_CELLS",
    "Added points times": "spreadplot.model.table_choices:MOST_APPENDED_CELLS",
    "Columns on one page": "spreadplot.intake.rereading:PAGE_COLUMNS",
    "Columns with an unusual": "spreadplot.intake.rereading:MOST_UNUSUAL_COLUMNS",
    "Points of each set": "spreadplot.studies.drawn_points:MOST_POINTS",
    "Respondents": "spreadplot.studies.survey.base:MOST_RESPONDENTS",
    "Residuals": "spreadplot.studies.worked_map:MOST_CELLS",
    "Ellipses": "spreadplot.scene.styling:MOST_ELLIPSES",
    "Variables in the matrix": "spreadplot.studies.survey.figures:_MOST_VARIABLES",
    "Categories in `corrlib.mca`": "corrlib._methods.mca.data.sample:MOST_CATEGORIES",
    "Points to cluster": "corrlib._core.clusters:MOST_CLUSTERED",
    "Points in a table": "corrlib._core.distances:_MOST_POINTS",
    "Categories of a square": "corrlib._methods.square:_LARGEST",
    "Cells of a table that": "corrlib._stability.chance:_MOST_CELLS",
    "The total of": "corrlib._stability.chance:_LARGEST_TOTAL",
    "Replicates in Python": "corrlib._stability.batches:MOST_REPLICATES",
    "Cells of a sparse": "corrlib._core.decomposition:MOST_DENSE_CELLS",
    "Pixels of a PNG": "corrlib._figures.style:MOST_PIXELS",
    "Cells of the Data": "spreadplot.exports.sheet:MOST_CELLS",
    "Rows of that sheet": "spreadplot.exports.sheet:MOST_ROWS",
    "Columns of that sheet": "spreadplot.exports.sheet:MOST_COLUMNS",
    "Long computations": "spreadplot.web.access.rate_limits:_MOST_JOBS_AT_ONCE",
    "Bytes in a request": "spreadplot.web.server:_MOST_REQUEST_BYTES",
}
# Paths into the schema of a stored state.
BOUNDS = {
    "Bins of": "Variable.edges.maxItems",
    "Dimensions of a joint": "SurveyChoices.joint_dims.maximum",
    "Edits to": "TableChoices.edits.maxItems",
    "A count that": "SetCount.value.maximum",
    "Characters in a name": "Merge.name.maxLength",
    "Characters in a label": "SetCount.row.maxLength",
    "Characters in a title": "Analysis.title.maxLength",
    "Labels in one": "View.selection.maxItems",
    "Moves of": "Analysis.moves.maxItems",
    "Dragged, renamed": "Marking.labels.maxProperties",
    "Groups of points": "Marking.groups.maxItems",
    "Outlines": "View.regions.maxItems",
    "Corners": "Region.outline.maxItems",
    "Zoom steps": "View.zooms.maxItems",
    "The number of a dimension": "Analysis.dims.items.maximum",
    "The number of labels": "Display.labels.maximum",
    "The stretch": "Display.stretch.minimum,maximum",
    "Clusters": "ClusterChoices.count.minimum,maximum",
    "Bootstrap": "StabilityChoices.replicates.minimum,maximum",
    "Width and height": "FigureChoices.width_mm.minimum,maximum",
    "Font size": "FigureChoices.font_size.minimum,maximum",
    "Dots per inch": "FigureChoices.dpi.minimum,maximum",
    "Decimals": "Report.decimals.minimum,maximum",
}
SCHEMA = State.model_json_schema()["$defs"]


def figures(start):
    """The numbers in the row that has this name, or else starts so."""
    name = start if start in ROWS else next(row for row in ROWS if row.startswith(start))
    found = re.findall(r"(\d[\d,.]*)( MB)?", " ".join(ROWS[name]))
    return [float(number.replace(",", "")) * (1e6 if unit else 1) for number, unit in found]


def bounds(path):
    model, field, *steps, keys = path.split(".")
    schema = reduce(dict.get, steps, SCHEMA[model]["properties"][field])
    return [schema.get("anyOf", [schema])[0][key] for key in keys.split(",")]


def test_the_page_gives_the_constants():
    for row, place in CONSTANTS.items():
        module, names = place.split(":")
        assert figures(row) == [resolve_name(f"{module}:{name}") for name in names.split(",")], row
    sheet = (ROOT / "assets/js/intake/sheet.js").read_text(encoding="utf-8")
    assert f"MOST_CELLS = {figures('Cells in the sheet')[0]:.0f};" in sheet
    assert f"{csv.field_size_limit():,} characters" in PAGE
    assert f"{resolve_name('corrlib._methods.mca.data.files:_CHUNK_BYTES'):,} bytes" in PAGE


def test_the_page_gives_every_limit_of_the_reader_and_the_server():
    for name, value in asdict(corrlib.Limits()).items():
        assert figures(f"`{name}`") == [value]
    for name, field in Settings.model_fields.items():
        if name.startswith("max_") or name.endswith("_per_hour"):
            assert figures(f"`{variable(name)}`") == [field.default]


def test_the_page_gives_the_bounds_of_an_analysis():
    for row, path in BOUNDS.items():
        assert figures(row) == bounds(path), row
    assert figures("The seed")[1] + 1 == bounds("StabilityChoices.seed.exclusiveMaximum")[0]
    # Each character of the packed class stands for six respondents.
    assert figures("Respondents in") == [6 * bounds("SurveyChoices.within.maxLength")[0]]
    manifest = TypeAdapter(resolve_name("spreadplot.exports.project:_Manifest")).json_schema()
    assert figures("Notices") == [manifest["properties"]["notices"]["maxItems"]]


MOVE = {"side": "rows", "scaling": "symmetric", "dims": [1], "points": {}}


@pytest.mark.parametrize(
    ("analysis", "words"),
    [
        ({"moves": [MOVE] * 501}, "There can be at most 500 moves of points."),
        ({"title": "w" * 201}, "The title can have at most 200 characters."),
        ({"stability": {"replicates": 10_001}}, "The number of replicates can be at most 10,000."),
        ({"display": {"stretch": 0}}, "The stretch must be at least 0.01."),
        (
            {"survey": {"variables": {"q": {"names": {"old": "w" * 1001}}}}},
            "A name can have at most 1,000 characters.",
        ),
        ({"scaling": "other"}, None),
    ],
)
def test_a_passed_bound_is_put_in_plain_words(analysis, words):
    with pytest.raises(ValidationError) as refusal:
        State(analysis=analysis)
    assert past_bound(refusal.value.errors()[0]) == words
